"""Who may read and write, and how much."""

from base64 import b64encode

import pytest

from entailment import KnowledgeBase
from reasoner.errors import InputError
from tests.server.support import BACKTRACKING, ENDLESS, TOKEN, TURTLE, ask, client_of, holds, update

FACT = "<urn:a> <urn:p> <urn:b>"
WRITES = [
    {"method": "POST", "path": "/sparql", "data": {"update": f"INSERT DATA {{ {FACT} }}"}},
    {
        "method": "POST",
        "path": "/sparql",
        "query_string": {"update": "CLEAR ALL"},
        "data": {"a": 1},
    },
    {
        "method": "POST",
        "path": "/sparql",
        "data": "CLEAR ALL",
        "content_type": "application/sparql-update",
    },
    {"method": "POST", "path": "/store?default", "data": f"{FACT} .", "content_type": "text/plain"},
    {"method": "POST", "path": "/store", "data": f"{FACT} .", "content_type": "text/turtle"},
    {"method": "PUT", "path": "/store/g", "data": f"{FACT} .", "content_type": "text/turtle"},
    {"method": "DELETE", "path": "/store?default"},
]


def small(**settings):
    return client_of(KnowledgeBase([("urn:a", "urn:p", "urn:old", None)]), **settings)


def basic(password):
    return {"Authorization": "Basic " + b64encode(f"anyone:{password}".encode()).decode()}


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.mark.parametrize("write", WRITES)
@pytest.mark.parametrize(
    ("settings", "headers", "status"),
    [
        ({"writable": False}, {}, 403),
        ({"writable": False, "token": TOKEN}, bearer(TOKEN), 403),
        ({"token": TOKEN}, {}, 401),
        ({"token": TOKEN}, bearer(TOKEN[:-1]), 401),
        ({"token": TOKEN}, bearer("é"), 401),
        ({"token": TOKEN}, basic(""), 401),
        ({"token": TOKEN}, {"Authorization": "Basic !"}, 401),
        ({"token": TOKEN}, {**basic(TOKEN), "Origin": "http://example.org"}, 403),
        ({}, {"Origin": "http://example.org"}, 403),
        ({}, {"Origin": "http://localhost:9"}, 403),
        ({}, {"Origin": "null"}, 403),
        ({}, {"Referer": "http://example.org/page"}, 403),
        ({}, {"Sec-Fetch-Site": "same-site"}, 403),
        ({}, {"Host": "example.org", "Origin": "http://example.org"}, 403),
        ({"allow_hosts": ["example.org"]}, {"Host": "example.org"}, 403),
    ],
)
def test_a_write_is_refused(write, settings, headers, status):
    client = small(**{"writable": True, **settings})
    assert client.open(**write, headers=headers).status_code == status
    assert client.get("/store").text == "<urn:a> <urn:p> <urn:old> .\n"


@pytest.mark.parametrize("write", WRITES)
@pytest.mark.parametrize(
    ("token", "headers"),
    [
        (None, {}),
        (None, {"Origin": "http://localhost"}),
        (None, {"Sec-Fetch-Site": "same-origin"}),
        (TOKEN, bearer(TOKEN)),
        ("pä:ss", basic("pä:ss")),
    ],
)
def test_a_write_is_taken(write, token, headers):
    client = small(writable=True, token=token, entailment="simple")
    assert client.open(**write, headers=headers).status_code in (201, 204)
    assert client.get("/store").text != "<urn:a> <urn:p> <urn:old> .\n"


def test_another_machine_cannot_write_without_a_token():
    elsewhere = {"REMOTE_ADDR": "192.0.2.1"}
    assert small(writable=True).open(**WRITES[0], environ_base=elsewhere).status_code == 403


@pytest.mark.parametrize("path", ["/sparql", "/sparql?query=ASK{}", "/store?default", "/store"])
def test_reads_may_need_the_token_too(path):
    assert small(token=TOKEN).get(path).status_code == 200
    client = small(token=TOKEN, protect_reads=True)
    refusal = client.get(path)
    assert refusal.status_code == 401
    assert [h.split()[0] for h in refusal.headers.getlist("WWW-Authenticate")] == [
        "Basic",
        "Bearer",
    ]
    assert client.get(path, headers=basic(TOKEN)).status_code == 200
    assert client.get("/health").status_code == 200


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("127.0.0.1", 200),
        ("[::1]:8000", 200),
        ("Zoo.example:443", 200),
        ("example.org", 403),
        ("localhost.example.org", 403),
        ("127.0.0.1.example.org:8000", 403),
        ("[", 403),
    ],
)
def test_the_host_header_is_checked(host, status):
    assert ask(small(allow_hosts=["zoo.example"]), "ASK {}", {"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("host", "status"), [("my_zoo:80", 200), ("a>b", 400), ("a b", 400), ("", 400)]
)
def test_the_host_becomes_part_of_an_iri_only_if_it_is_well_formed(host, status):
    response = ask(small(allow_hosts=["*"]), "SELECT (<a> AS ?x) {}", {"Host": host}, format="csv")
    assert response.status_code == status
    assert (f"http://{host}/a" in response.text) == (status == 200)


def test_pages_of_other_origins_may_read():
    page = {"Origin": "http://example.org", "Sec-Fetch-Site": "cross-site"}
    client = small()
    for query in ("ASK {}", "malformed"):
        response = client.post("/sparql", data={"query": query}, headers=page)
        assert response.headers["Access-Control-Allow-Origin"] == "*"
    preflight = {**page, "Access-Control-Request-Method": "PUT"}
    assert "POST" in client.options("/sparql", headers=preflight).access_control_allow_methods
    methods = client.options("/store", headers=preflight).access_control_allow_methods
    assert set(methods) == {"GET", "HEAD"}


def test_the_origins_can_be_listed():
    client = small(cors_origins=["http://a.example"])
    origins = ("http://a.example", "http://b.example")
    allowed = [ask(client, "ASK {}", {"Origin": o}).access_control_allow_origin for o in origins]
    assert allowed == ["http://a.example", None]


@pytest.mark.parametrize(
    ("settings", "query", "status", "message"),
    [
        ({"max_query": 100}, "ASK {}" + " " * 100, 413, "--max-query"),
        ({}, "ASK " + "{" * 5000 + "}" * 5000, 413, "nest"),
        ({"max_result": 1000}, "SELECT * { ?s ?p ?o }", 413, "--max-result"),
        ({"max_result": 1000}, "CONSTRUCT WHERE { ?s ?p ?o }", 413, "--max-result"),
        ({"max_rows": 5000}, "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", 413, "5,000"),
        ({"timeout": 0.1}, BACKTRACKING, 503, "time limit of 0.1 s"),
        ({"max_memory": 1 << 20}, "ASK {}", 503, "memory limit"),
    ],
    ids=range(7),
)
def test_a_limit_is_an_error_that_names_it(settings, query, status, message):
    response = ask(client_of(**settings), query, entailment="simple")
    assert response.status_code == status
    assert message in response.text


def test_a_request_can_lower_the_time_limit_but_not_raise_it():
    client = small(timeout=0.2)
    assert "limit of 0.1 s" in ask(client, ENDLESS, timeout=0.1).text
    assert "limit of 0.2 s" in ask(client, ENDLESS, timeout=1000).text


def test_a_large_body_is_refused():
    client = small(writable=True, max_body=100)
    for response in (
        update(client, f"INSERT DATA {{ {FACT} }}" + " " * 100),
        client.post("/store?default", data=f"{FACT} ." + " " * 100, headers=TURTLE),
        client.post(  # As gunicorn passes on a body in chunks.
            "/store?default",
            data=f"{FACT} ." + " " * 100,
            headers={**TURTLE, "Transfer-Encoding": "chunked"},
            environ_overrides={"wsgi.input_terminated": True},
        ),
    ):
        assert response.status_code == 413
        assert "100 bytes (--max-body)" in response.text
    assert not holds(client, FACT, entailment="simple")


@pytest.mark.parametrize(
    "settings",
    [
        {"token": ""},
        {"protect_reads": True},
        {"timeout": 0},
        {"allow_services": "http://a.example"},
    ],
)
def test_unsafe_settings_are_refused(settings):
    with pytest.raises(InputError):
        small(**settings)
