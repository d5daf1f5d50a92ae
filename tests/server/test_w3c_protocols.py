"""The W3C tests of the SPARQL Protocol and the Graph Store Protocol, from their manifests."""

import io
from functools import cache
from http import HTTPStatus
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

import pytest
from rdflib import RDF, RDFS, Graph, Namespace
from rdflib.compare import isomorphic
from rdflib.query import Result

from benchmarks.serving import Server
from tests.support import SHARED

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")


@cache
def manifests():
    graph = Graph()
    for folder in ("protocol", "graph-store-protocol"):
        for path in (SHARED / "w3c/sparql/sparql11" / folder).glob("manifest*.ttl"):
            graph.parse(path)
    return graph


def cases():
    """By type, since one of the tests is missing from its manifest's list of entries."""
    kinds = (MF.ProtocolTest, MF.GraphStoreProtocolTest)
    return sorted(case for kind in kinds for case in manifests().subjects(RDF.type, kind))


@pytest.fixture(scope="module")
def server(shared, tmp_path_factory):
    store = tmp_path_factory.mktemp("store")
    with Server("--writable", "--store", store, "--entailment", "simple") as running:
        yield running


def test_the_manifests_are_read_in_full(shared):
    assert len(cases()) == 34 + 14


@pytest.mark.parametrize("case", cases(), ids=lambda case: case.fragment)
def test_w3c(server, case):
    manifest = manifests()
    assert server.update("DROP ALL").status == 204
    for data in manifest.objects(case, UT.graphData):
        path = Path(url2pathname(urlsplit(manifest.value(data, UT.graph)).path))
        target = f"/store?graph={quote(manifest.value(data, RDFS.label))}"
        types = {"Content-Type": "application/n-triples"}
        assert server.send("PUT", target, path.read_bytes(), types).status == 201

    replacements = {
        "http://www.example/gsp": f"{server.url}/store",
        "http%3A%2F%2Fwww.example%2Fgsp": quote(f"{server.url}/store", safe=""),
        "/gsp": "/store",
    }
    steps = list(manifest.items(manifest.value(manifest.value(case, MF.action), HT.requests)))
    assert steps
    for step in steps:
        path = substituted(manifest.value(step, HT.absolutePath), replacements)
        reply = server.send(
            str(manifest.value(step, HT.methodName)),
            path.replace("/sparql/", "/sparql", 1) if path.startswith("/sparql/") else path,
            body_of(step, replacements),
            headers_of(step),
        )
        check(reply, manifest.value(step, HT.resp), replacements)


def check(reply, expected, replacements):
    manifest = manifests()
    statuses = {status.fragment for status in manifest.objects(expected, MF.expectedStatus)}
    names = {HTTPStatus(reply.status).phrase.replace(" ", ""), f"StatusCode{reply.status // 100}xx"}
    assert names & statuses, reply.text
    for name, value in headers_of(expected).items():
        assert reply.headers[name] == value
    if variable := manifest.value(expected, MF.expectedLocation):
        replacements[str(variable)] = reply.headers["Location"]

    media_type = reply.headers.get_content_type()
    if (body := body_of(expected, replacements)) is not None:
        got = Graph().parse(data=reply.text, format=media_type)
        assert isomorphic(got, Graph().parse(data=body, format="turtle"))
    form = str(manifest.value(expected, MF.expectedFormat))
    if form == "RDF":
        assert media_type in ("text/turtle", "application/n-triples", "application/rdf+xml")
        Graph().parse(data=reply.text, format=media_type)
    elif form in ("boolean", "tabular"):
        result = Result.parse(io.BytesIO(reply.text.encode()), content_type=media_type)
        assert result.type == ("ASK" if form == "boolean" else "SELECT")
    if (answer := manifest.value(expected, MF.expectedBoolean)) is not None:
        assert reply.answer() is answer.value


def substituted(text, replacements):
    for old, new in replacements.items():
        text = text.replace(old, new)
    return text


def headers_of(message):
    value = manifests().value
    fields = manifests().items(value(message, HT.headers) or RDF.nil)
    return {str(value(field, HT.fieldName)): str(value(field, HT.fieldValue)) for field in fields}


def body_of(message, replacements):
    value = manifests().value
    if (body := value(message, HT.body)) is None:
        return None
    return substituted(value(body, CNT.chars), replacements).encode(
        value(body, CNT.characterEncoding)
    )
