"""What the W3C's tests of the Graph Store Protocol leave out."""

import gzip
import io

import pytest
from rdflib import RDFS, Graph, URIRef
from rdflib.compare import isomorphic

from endpoint.server.negotiation import GRAPHS
from tests.server.support import TURTLE, ZOO, client_of, graph_of, holds

G = "/store?graph=urn:g"
OLD = "<urn:a> <urn:p> <urn:old> ."
NEW = "<urn:a> <urn:p> <urn:new> ."
AWKWARD = '<http://e/a> <http://e/p> [ <http://e/p> "é \\" \\n <&>"@en, "01"^^<http://e/t> ] .'


@pytest.fixture
def client():
    client = client_of(writable=True)
    assert client.put(G, data=OLD, headers=TURTLE).status_code == 201
    return client


def lines(client, path):
    return client.get(path, headers={"Accept": "application/n-quads"}).text.splitlines()


@pytest.mark.parametrize("media_type", [offer.media_type for offer in GRAPHS])
def test_a_graph_survives_each_format(client, media_type):
    client.put(G, data=AWKWARD, headers=TURTLE)
    response = client.get(G, headers={"Accept": media_type})
    assert response.mimetype == media_type
    assert client.put("/store/b", data=response.data, content_type=media_type).status_code == 201
    assert isomorphic(graph_of(client.get("/store/b")), Graph().parse(data=AWKWARD))


def test_writes_are_reasoned_with_but_only_asserted_triples_come_back(client):
    fact = f"<urn:leo> a <{ZOO}Lion> ."
    assert client.post("/store?default", data=fact, headers=TURTLE).status_code == 204
    assert holds(client, "<urn:leo> a :Carnivore")
    assert len([line for line in lines(client, "/store?default") if "urn:leo" in line]) == 1
    clash = client.post("/store?default", data=fact.replace("Lion", "Zebra"), headers=TURTLE)
    assert clash.status_code == 409
    assert client.delete("/store?default").status_code == 204
    assert lines(client, "/store?default") == []


def test_each_post_has_its_own_blank_nodes(client):
    for _ in range(2):
        client.post(G, data="_:b <urn:p> 1 .", headers=TURTLE)
    assert len(lines(client, G)) == 3


def test_a_path_is_the_name_of_the_graph_and_the_base(client):
    assert client.put("/store/a//é b", data="<> <urn:p> 1 .", headers=TURTLE).status_code == 201
    name = "<http://localhost/store/a//%C3%A9%20b>"
    assert holds(client, f"GRAPH {name} {{ {name} ?p 1 }}", entailment="simple")


def test_the_whole_dataset_goes_out_and_in(client):
    other = client_of(writable=True)
    other.delete("/store?default")
    dump = client.get("/store")
    assert other.post("/store", data=dump.data, content_type=dump.mimetype).status_code == 204
    assert lines(other, G) == [OLD]
    assert len(lines(other, "/store")) == len(dump.text.splitlines())


def test_parts_without_a_type_are_recognised(client):
    parts = {"file": (io.BytesIO(NEW.encode()), "new.bin"), "field": OLD}
    assert client.put(G, data=parts).status_code == 204
    assert sorted(lines(client, G)) == [NEW, OLD]


def test_what_the_reader_sets_aside_is_reported(client):
    response = client.put(G, json={"@id": "urn:a", "urn:p": {"@id": "urn:new"}, "colour": "red"})
    assert response.status_code == 200
    assert "colour" in response.text
    assert lines(client, G) == [NEW]


def test_the_hierarchy_is_there_only_to_read(client):
    path = "/store?graph=urn:eremite:hierarchy"
    link = URIRef(ZOO + "Lion"), RDFS.subClassOf, URIRef(ZOO + "Carnivore")
    assert link in graph_of(client.get(path))
    assert "eremite" not in client.get("/store").text
    for method in ("PUT", "POST", "DELETE"):
        assert client.open(path, method=method, data=NEW, headers=TURTLE).status_code == 403


PART = f'--b\r\nContent-Disposition: form-data; name="a"; filename="a"\r\n\r\n{NEW}\r\n'


@pytest.mark.parametrize(
    ("path", "body", "media_type", "status", "message"),
    [
        (G, f"{NEW}\n<urn:a> oops", "text/turtle", 400, "line 2"),
        (G, b'<urn:a> <urn:p> "\xff" .', "text/turtle", 400, "UTF-8"),
        (G, NEW.replace(" .", " <urn:h> ."), "application/n-quads", 400, "another graph"),
        (G, NEW, "image/png", 415, "text/turtle"),
        (G, NEW, "application/x-www-form-urlencoded", 415, "text/turtle"),
        (G, gzip.compress(NEW.encode(), mtime=0), "text/turtle", 415, "compressed"),
        (G, NEW, "multipart/form-data; boundary=b", 400, "malformed"),
        (G, PART + PART, "multipart/form-data; boundary=b", 400, "malformed"),
        (G + "&default", NEW, "text/turtle", 400, "one way"),
        (G + "&graph=urn:h", NEW, "text/turtle", 400, "once"),
        ("/store?graph=g", NEW, "text/turtle", 400, "absolute IRI"),
        ("/store?graph=urn:g> <urn:h", NEW, "text/turtle", 400, "absolute IRI"),
        ("/store", NEW, "text/turtle", 400, "?default"),
    ],
)
def test_a_refused_put_changes_nothing(client, path, body, media_type, status, message):
    before = lines(client, "/store")
    response = client.put(path, data=body, content_type=media_type)
    assert response.status_code == status
    assert message in response.text
    assert lines(client, "/store") == before


def test_a_misspelt_parameter_does_not_mean_the_whole_store(client):
    for method in ("GET", "POST"):
        response = client.open("/store?grahp=urn:g", method=method, data=NEW, headers=TURTLE)
        assert response.status_code == 400


def test_a_body_cannot_make_the_server_read_its_files(client, tmp_path):
    secret = tmp_path / "secret.json"
    secret.write_text('{"@context": {"p": "urn:hush"}}')
    entity = (
        f'<!DOCTYPE r [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
        '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        "<r:Description><r:value>&e;</r:value></r:Description></r:RDF>"
    )
    context = f'{{"@context": "{secret.as_uri()}", "p": 1}}'
    for body, media_type in ((entity, "application/rdf+xml"), (context, "application/ld+json")):
        assert client.post(G, data=body, content_type=media_type).status_code == 400
    assert lines(client, G) == [OLD]
