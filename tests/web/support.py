"""The ontologies of these tests, and the ways to ask about them."""

from rdflib import Graph

from entailment import KnowledgeBase

X = "http://example.org/x#"
PREFIXES = f"""
@prefix : <{X}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""

PETS = """
:Pet a owl:Class ; owl:equivalentClass [ owl:unionOf ( :Cat :Dog ) ] .
:Cat a owl:Class ; rdfs:label "cat"@en , "chat"@fr ; skos:altLabel "Félin" ; owl:disjointWith :Dog .
:Dog a owl:Class ; rdfs:label "dog"@en ; owl:equivalentClass :Hound .
:Kitten a owl:Class ; rdfs:label "little cat"@en ; rdfs:subClassOf :Cat .
:CatDog a owl:Class ; rdfs:subClassOf :Cat , :Dog .
:Aardvark a owl:Class ; owl:deprecated true .
:owns a owl:ObjectProperty ; rdfs:subPropertyOf :keeps ; owl:propertyDisjointWith :fears .
:keeps a owl:ObjectProperty . :fears a owl:ObjectProperty .
:adopts a owl:ObjectProperty ; rdfs:subPropertyOf :owns .
:age a owl:DatatypeProperty ; rdfs:subPropertyOf :number . :number a owl:DatatypeProperty .
:tom a :Kitten ; :age 1 ; owl:sameAs :thomas .
:ann :owns :tom .
"""
INCONSISTENT = PETS + ":tom a :Dog ."


def knowledge(turtle):
    return KnowledgeBase.from_graph(Graph(bind_namespaces="none").parse(data=PREFIXES + turtle))


def get(client, route, **parameters):
    response = client.get(f"/api/{route}", query_string=parameters)
    assert response.status_code == 200, response.text
    return response.json


def mark(name, inferred):
    """A name as these tests write it: with a star if it is only inferred."""
    return name + "*" * bool(inferred)


def item(page, name):
    """The first row of the tree with that name."""
    return page.get_by_role("treeitem", name=name, exact=True).first


def row(page, label):
    """What a sheet has under a label."""
    return page.locator(".row", has=page.get_by_role("heading", name=label, exact=True))


def title(page):
    return page.get_by_role("heading", level=1)


def search(page, text):
    page.get_by_role("combobox", name="Search").fill(text)
    page.keyboard.press("Enter")


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Download {label}").click()
    return download.value.path().read_bytes().decode()
