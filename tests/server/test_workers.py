"""`eremite serve --workers N`, with real processes."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection
from multiprocessing import Pipe
from threading import Event

import psutil
import pytest

import queries
from benchmarks.serving import Server
from endpoint.server.settings import Settings
from endpoint.server.workers.replica import Cluster, Replica, Revision
from endpoint.server.workers.sharing import SharedInteger
from entailment import KnowledgeBase
from tests.server.support import ENDLESS, TURTLE, eventually
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads the sockets of processes")

QUERY = {"Content-Type": "application/sparql-query"}
ENDLESS_UPDATE = f"INSERT {{ <urn:sum> <urn:is> ?sum }} WHERE {{ {ENDLESS} }}"
MANY_TRIPLES = "".join(f"<urn:s{n}> <urn:p> <urn:o> .\n" for n in range(10_001))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    store = tmp_path_factory.mktemp("store")
    with Server(queries.ONTOLOGY, "--workers", "2", "--writable", "--store", store) as running:
        yield running
        assert "Traceback" not in running.log()


def workers(server):
    found = set()
    for process in server.processes()[1:]:
        with suppress(psutil.NoSuchProcess):
            found |= {process} if process.status() != psutil.STATUS_ZOMBIE else set()
    return found


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def ask(connection, pattern):
    connection.request("POST", "/sparql", f"ASK {{ {pattern} }}", QUERY)
    return json.load(connection.getresponse())["boolean"]


def connections_of(worker):
    try:
        return worker.net_connections()
    except psutil.NoSuchProcess:
        return []  # A worker that has been replaced ends at any moment.


def worker_of(server, connection):
    port = connection.sock.getsockname()[1]
    [worker] = [
        worker
        for worker in workers(server)
        if any(each.raddr and each.raddr.port == port for each in connections_of(worker))
    ]
    return worker


@contextmanager
def connection_to_each(server):
    eventually(lambda: len(workers(server)) == 2)
    found = {}
    with ExitStack() as cleanup:

        def reaches_both():
            connection = cleanup.enter_context(closing(HTTPConnection("127.0.0.1", server.port)))
            assert ask(connection, "")
            found[worker_of(server, connection)] = connection
            return len(found) == 2

        eventually(reaches_both)
        yield list(found.values())


def test_every_worker_shows_an_acknowledged_write_at_once(server):
    with connection_to_each(server) as connections:
        for number in range(10):
            for verb in ("INSERT", "DELETE"):
                assert server.update(f"{verb} DATA {{ :lion{number} a :Lion }}").status == 204
                answers = [ask(each, f":lion{number} a :Carnivore") for each in connections]
                assert answers == [verb == "INSERT"] * 2


def test_the_workers_agree_on_new_blank_nodes_and_values(server):
    update = "INSERT { GRAPH <urn:new> { [] <urn:id> ?id } } WHERE { BIND(STRUUID() AS ?id) }"
    with connection_to_each(server) as connections:
        assert server.update(update).status == 204
        for connection in connections:
            connection.request("GET", "/store?graph=urn:new&format=nt")
        first, second = (connection.getresponse().read() for connection in connections)
    assert first == second
    assert first.startswith(b"_:")


def test_the_response_to_a_write_is_that_of_a_single_process(server):
    refusal = server.update("INSERT DATA { :amara a :Zebra }")
    assert (refusal.status, "inconsistent" in refusal.text) == (409, True)
    problem = server.update("INSERT DATA {", {"Accept": "application/problem+json"})
    assert json.loads(problem.text)["line"] == 1
    assert server.update("CLEAR ALL", {"Origin": "http://other.example"}).status == 403
    made = server.send("POST", "/store", "<urn:a> <urn:p> 1 .", TURTLE)
    assert made.status == 201
    assert "urn:a" in server.send("GET", made.headers["Location"].removeprefix(server.url)).text
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    chunked = server.send("POST", "/sparql", iter([b"update=CLEAR+", b"GRAPH+<urn:x>"]), form)
    assert (chunked.status, chunked.headers["Content-Type"]) == (204, None)


def test_a_write_stops_at_its_limit_whether_it_runs_or_waits(server):
    assert "time limit of 0.2 s" in server.update(ENDLESS_UPDATE, timeout=0.2).text
    headers = {"Content-Type": "application/sparql-update"}
    with connection_to_each(server) as (first, second):
        first.request("POST", "/sparql", ENDLESS_UPDATE, headers)

        # Should this write come first, it is refused. A 204 would close the connection, and the
        # next one might reach the other worker.
        def gives_up(text="INSERT DATA { :amara a :Zebra }"):
            second.request("POST", "/sparql?timeout=0.2", text, headers)
            answer = second.getresponse().read()
            assert b"time limit" in answer or b"inconsistent" in answer
            return b"time limit" in answer

        eventually(gives_up)
        assert gives_up("INSERT DATA { :late a :Lion }")
        assert ask(second, ":amara a :Carnivore")
    # The client of the endless write has gone, which ends it.
    assert server.update("INSERT DATA { :next a :Lion }", timeout=30).status == 204
    assert not server.query("ASK { :late a :Lion }").answer()


def test_a_worker_that_dies_is_replaced_by_one_that_is_up_to_date(server):
    assert server.update("INSERT DATA { :before a :Lion }").status == 204
    victim = workers(server).pop()
    victim.kill()
    eventually(lambda: has_ended(victim))
    assert server.update("INSERT DATA { :after a :Lion }").status == 204
    with connection_to_each(server) as connections:
        assert all(ask(each, ":before a :Animal . :after a :Animal") for each in connections)


def test_a_large_write_renews_the_workers_and_no_request_is_lost(server):
    old, acknowledged, done = workers(server), Event(), Event()

    def keep_asking():
        has_seen = False
        with closing(HTTPConnection("127.0.0.1", server.port)) as connection:
            while not (done.is_set() and has_seen):
                must_see = has_seen or acknowledged.is_set()
                has_seen = ask(connection, "GRAPH <urn:large> { <urn:s7> <urn:p> <urn:o> }")
                assert has_seen or not must_see

    with ThreadPoolExecutor(2) as pool, closing(HTTPConnection("127.0.0.1", server.port)) as slow:
        try:
            slow.request("POST", "/sparql", ENDLESS, QUERY)
            readers = [pool.submit(keep_asking) for _ in range(2)]
            reply = server.send("PUT", "/store?graph=urn:large", MANY_TRIPLES, TURTLE)
            acknowledged.set()
            assert reply.status == 201
            assert len(workers(server) - old) == 2
            assert worker_of(server, slow) in old  # It still works on its request.
        finally:
            done.set()
        for reader in readers:
            reader.result()
    eventually(lambda: not workers(server) & old)


def test_a_replica_shows_a_change_only_when_it_is_published():
    cluster = Cluster(Settings(), KnowledgeBase(), None, SharedInteger(), [])
    primary, theirs = Pipe()
    replica, quad = Replica(cluster, 0, theirs, 0), ("urn:a", "urn:p", "urn:b", None)
    primary.send(Revision(1, [quad], []))
    assert replica.follow(10)
    assert primary.recv() == 1
    assert quad not in replica.snapshot().dataset
    cluster.published.set(1)
    assert quad in replica.snapshot().dataset


def test_a_replica_that_cannot_repeat_a_change_retires():
    cluster = Cluster(Settings(max_memory=1), KnowledgeBase(), None, SharedInteger(), [])
    primary, theirs = Pipe()
    primary.send(Revision(1, [("urn:a", "urn:p", "urn:b", None)], []))
    assert not Replica(cluster, 0, theirs, 0).follow(10)
    assert not primary.poll()


@pytest.mark.slow
def test_a_worker_that_is_stuck_cannot_hold_up_writes_for_ever(server):
    stuck = workers(server).pop()
    stuck.suspend()
    assert server.update("INSERT DATA { :patient a :Lion }").status == 204
    eventually(lambda: has_ended(stuck))
    with connection_to_each(server) as connections:
        assert all(ask(each, ":patient a :Animal") for each in connections)


def test_the_memory_limit_is_for_all_processes_together():
    with Server("--workers", "2") as server:
        largest = max(process.memory_info().rss for process in server.processes())
    # Each process stays well under this limit, but eight of them with pages of their own do not.
    with Server("--workers", "8", "--max-memory", f"{(largest >> 20) + 12}M") as server:
        eventually(lambda: "memory limit" in server.query("ASK { ?x a :Carnivore }").text)
        assert all(each.memory_info().rss < largest + (12 << 20) for each in server.processes())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_the_server(number):
    with Server("--workers", "2") as server:
        assert server.query("ASK {}").answer()
        processes = server.processes()
        # Ctrl-C reaches all processes.
        for process in processes if number == signal.SIGINT else processes[:1]:
            process.send_signal(number)
        assert server.process.wait(100) == (0 if number == signal.SIGINT else -number)
        eventually(lambda: all(map(has_ended, processes)))
        assert "Traceback" not in server.log()


def test_without_fork_there_is_one_worker():
    program = "import os, endpoint.cli; del os.fork; endpoint.cli.main()"
    command = [sys.executable, "-c", program, "serve", "--port", "0", "--workers", "4"]
    env = {name: value for name, value in os.environ.items() if not name.startswith("EREMITE_")}
    with subprocess.Popen(command, cwd=ROOT, env=env, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert "no fork, so there is one worker" in process.stderr.readline()
            assert any("Ready" in line for line in process.stderr)
            assert psutil.Process(process.pid).children() == []
        finally:
            process.kill()
