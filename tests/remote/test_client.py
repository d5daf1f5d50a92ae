"""The client against scripted servers: what it sends, and what it does when they fail."""

from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest

from endpoint.remote import RemoteError, Target, client, read_store
from reasoner.budget import Budget
from reasoner.errors import InputError, LimitError

LINE = b"<urn:a> <urn:p> <urn:b> .\n"
TRIPLE = ("urn:a", "urn:p", "urn:b")
GRAPH = (200, {"Content-Type": "application/n-triples"}, LINE)
HANG_UP, SILENCE = "hang up", "silence"


class Handler(BaseHTTPRequestHandler):
    def respond(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.seen.append((self.command, self.path, self.headers, body))
        step = self.server.script.pop(0) if len(self.server.script) > 1 else self.server.script[0]
        if step == SILENCE:
            self.server.ended.wait()
        elif step != HANG_UP:
            status, headers, body = step
            self.send_response_only(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_HEAD = do_PUT = respond


@pytest.fixture
def scripted(monkeypatch, no_proxy):
    """Makes servers that give the responses in turn, and the last one from then on."""
    monkeypatch.setattr(client, "_PAUSES", (0, 0, 0))

    def start(*script):
        server = cleanup.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        server.script, server.seen, server.ended = list(script), [], Event()
        server.url = f"http://127.0.0.1:{server.server_port}/data"
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        cleanup.callback(server.shutdown)
        cleanup.callback(server.ended.set)
        return server

    with ExitStack() as cleanup:
        yield start


def read(url, patience=60):
    return [quad[:3] for quad in read_store(url, patience, "r").quads()]


def status(code, headers=None, body=b""):
    return code, headers or {}, body


@pytest.mark.parametrize(
    ("query", "graph", "sent"),
    [
        ("?default", None, "/data?default"),
        ("?graph=urn%3Ag", "urn:g", "/data?graph=urn%3Ag"),
        ("", "http://e/é#a&b", "/data?graph=http%3A%2F%2Fe%2F%C3%A9%23a%26b"),
    ],
)
def test_a_graph_is_replaced_by_one_put(scripted, query, graph, sent):
    server = scripted(status(204))
    Target(server.url + query, graph, 60).replace([TRIPLE])
    [(method, path, headers, body)] = server.seen
    assert (method, path, body) == ("PUT", sent, LINE)
    assert headers["Content-Type"] == "application/n-triples"
    assert "Authorization" not in headers


def test_nothing_is_sent_unless_all_triples_are_known(scripted):
    def triples():
        yield from [TRIPLE] * 10_000
        raise LimitError("late")

    server = scripted(status(204))
    with pytest.raises(LimitError):
        Target(server.url + "?default", None, 60).replace(triples())
    assert server.seen == []


def test_a_failure_that_may_pass_is_retried_with_the_whole_body(scripted):
    server = scripted(status(503), HANG_UP, status(429), status(201))
    Target(server.url + "?default", None, 60).replace([TRIPLE])
    assert [body for *_, body in server.seen] == [LINE] * 4


@pytest.mark.parametrize(
    ("response", "attempts", "message"),
    [
        (status(503, body=b"try\nlater"), 4, "503 Service Unavailable: try later"),
        (status(400, body=b"bad graph"), 1, "400 Bad Request: bad graph"),
        (status(500, {"Content-Type": "text/html"}, b"<html>"), 1, "Server Error$"),
        (status(401), 1, "set EREMITE_TO_TOKEN"),
        (status(302, {"Location": "/login"}), 1, "points to /login"),
    ],
)
def test_a_refusal_is_reported(scripted, response, attempts, message):
    server = scripted(response)
    with pytest.raises(RemoteError, match=message):
        Target(server.url + "?default", None, 60).replace([TRIPLE])
    assert len(server.seen) == attempts


def test_a_download_that_ends_early_is_not_taken_for_the_graph(scripted):
    short = status(200, {"Content-Length": 2 * len(LINE)}, LINE)
    with pytest.raises(RemoteError, match="cut short"):
        read(scripted(short).url)
    assert read(scripted(short, GRAPH).url) == [TRIPLE]


def test_silence_is_a_limit(scripted):
    server = scripted(SILENCE)
    with pytest.raises(LimitError, match="silent"):
        read(server.url, patience=0.05)
    with pytest.raises(LimitError, match="time limit"), Budget(0.05):
        read(server.url)


def test_each_store_gets_only_its_own_credentials(scripted, monkeypatch):
    monkeypatch.setenv("EREMITE_FROM_TOKEN", "reader")
    monkeypatch.setenv("EREMITE_TO_USER", "admin")
    monkeypatch.setenv("EREMITE_TO_PASSWORD", "pä:ss")
    other = scripted(GRAPH)
    moved = [status(307, {"Location": place}) for place in ("/moved", other.url)]
    server = scripted(*moved, status(204))
    assert read(server.url) == [TRIPLE]
    Target(server.url + "?default", None, 60).replace([])
    sent = [headers["Authorization"] for _, _, headers, _ in server.seen + other.seen]
    assert sent == ["Bearer reader", "Bearer reader", "Basic YWRtaW46cMOkOnNz", None]


def test_a_redirect_cannot_name_a_file_or_go_round(scripted, tmp_path):
    (tmp_path / "a.nt").write_bytes(LINE)
    with pytest.raises(InputError, match="not an http"):
        read(scripted(status(302, {"Location": (tmp_path / "a.nt").as_uri()})).url)
    with pytest.raises(RemoteError, match="too many redirects"):
        read(scripted(status(302, {"Location": "/again"})).url)


def test_a_secret_is_never_repeated(scripted, monkeypatch):
    server = scripted(GRAPH)
    with pytest.raises(InputError, match="environment") as refusal:
        read(server.url.replace("//", "//me:hush@"))
    assert "hush" not in str(refusal.value)
    monkeypatch.setenv("EREMITE_FROM_TOKEN", "hush\nhush")
    with pytest.raises(InputError, match="EREMITE_FROM_TOKEN") as refusal:
        read(server.url)
    assert "hush" not in str(refusal.value)
    assert server.seen == []


@pytest.mark.parametrize(
    ("query", "graph", "message"),
    [("?default", "urn:g", "another graph"), ("?graph=http://e/a#b", None, "%23")],
)
def test_an_unclear_target_is_refused(scripted, query, graph, message):
    with pytest.raises(InputError, match=message):
        Target(scripted(status(204)).url + query, graph, 60)
