"""The manual's examples that need a server, run as they are printed but on free ports."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

import pytest

import queries
from benchmarks.serving import Server
from tests.remote.support import free_port, listening, oxigraph_server
from tests.support import ROOT

TYPES = {"Content-Type": "text/turtle", "Accept": "application/n-triples"}
ZOO = "http://example.org/zoo#"


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch, no_proxy):
    """An empty folder with the example, where `eremite` is this checkout's."""
    (tmp_path / "eremite").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m endpoint "$@"\n')
    (tmp_path / "eremite").chmod(0o755)
    (tmp_path / "queries").symlink_to(queries.ONTOLOGY.parent)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PATH", f"{tmp_path}:{Path(sys.executable).parent}", prepend=os.pathsep)


def blocks(page, ports):
    text = (ROOT / "docs" / page).read_text()
    text = re.sub(r"(?<=127\.0\.0\.1:)\d+", lambda port: str(ports.get(int(port[0]), 0)), text)
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text)


def recipe(name, ports=None):
    """Save the block whose first line is a comment with that name."""
    found = blocks("deployment.md", ports or {})
    [text] = [text for _, text in found if text.startswith(f"# {name}\n")]
    Path(name).write_text(text)
    return name


def shell(*arguments):
    return subprocess.run(["sh", *arguments], capture_output=True, text=True, timeout=200)


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_requests_of_the_endpoints_page():
    with Server("--writable") as server:
        found = blocks("endpoint.md", {8000: server.port})
        results = [shell("-ec", text) for language, text in found if language == "bash"]
    assert [(result.returncode, result.stderr) for result in results] == [(0, "")] * 3
    assert all(result.stdout for result in results)


def test_the_check_in_ci():
    Path("good.ofn").write_text("Ontology(SubClassOf(<urn:Lion> <urn:Animal>))")
    script = recipe("check.sh")
    assert shell(script, "queries/zoo.ttl").returncode == 1
    assert shell(script, "missing.ttl").returncode == 2
    assert not Path("hierarchy.nt").exists()
    assert shell(script, "good.ofn").returncode == 0
    assert "<urn:Lion>" in Path("hierarchy.nt").read_text()


def test_the_nightly_materialisation():
    inferred = "/store?graph=urn:example:inferred"
    with oxigraph_server() as store:
        script = recipe("nightly.sh", {7878: store.port})
        store.send("PUT", "/store?default", queries.ONTOLOGY.read_bytes(), TYPES)
        result = shell(script)
        assert result.returncode == 0, result.stderr
        first = store.send("GET", inferred, None, TYPES).text
        assert re.search(f"<{ZOO}amara> \\S+ <{ZOO}Carnivore>", first)
        assert not re.search(f"<{ZOO}amara> \\S+ <{ZOO}Lion>", first)

        store.send("POST", "/store?default", f"<{ZOO}amara> a <{ZOO}Zebra> .", TYPES)
        assert shell(script).returncode == 1
        assert store.send("GET", inferred, None, TYPES).text == first


@pytest.fixture
def workers():
    port = free_port()
    recipe("wsgi.py")
    with listening(["sh", recipe("workers.sh", {8000: port})], port) as client:
        yield client


def assert_read_only_endpoint(client, root):
    query = urlencode({"query": "ASK { :amara a :Carnivore }"})
    assert client.send("GET", f"{root}/sparql?{query}").answer()
    assert client.send("GET", f"{root}/health").status == 200
    assert "<https://example.org/zoo/sparql>" in client.send("GET", f"{root}/sparql").text
    assert client.send("DELETE", f"{root}/store?default").status == 403


def test_the_workers(workers):
    assert_read_only_endpoint(workers, "")
    assert workers.send("GET", "/sparql", None, {"Host": "example.org"}).status == 200
    assert workers.send("GET", "/sparql", None, {"Host": "example.com"}).status == 403


@pytest.mark.skipif(not (NGINX := shutil.which("nginx")), reason="nginx is not installed")
def test_the_proxy(workers, tmp_path):
    port = free_port()
    site = recipe("site.conf", {8000: workers.port, 8080: port})
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    Path("nginx.conf").write_text(
        "daemon off; pid nginx.pid; events {}"
        f"http {{ access_log off; {folders} include {site}; }}"
    )
    with listening([NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"], port) as proxy:
        assert_read_only_endpoint(proxy, "/zoo")
