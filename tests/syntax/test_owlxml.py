import io

import pytest

from reasoner import owl
from reasoner.errors import UnsupportedError
from reasoner.syntax import functional, owlxml
from tests.syntax.shorthand import HOME, axioms, ontology, refusal

START = f'<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="{HOME[:-1]}">'


def document(body):
    return f'{START}<Prefix name="h" IRI="{HOME}"/>\n{body}\n</Ontology>'


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            '<SubClassOf><Class IRI="#A"/><Class abbreviatedIRI="h:B"/></SubClassOf>',
            "SubClassOf(:A :B)",
        ),
        (
            '<Declaration xml:base="http://example.org/x/y"><Class IRI="A"/></Declaration>'
            '<Declaration><Class IRI="A"/></Declaration>',
            "Declaration(Class(<http://example.org/x/A>)) Declaration(Class(<http://example.org/A>))",
        ),
        (
            '<HasKey><Class IRI="#A"/><ObjectProperty IRI="#r"/><DataProperty IRI="#p"/></HasKey>',
            "HasKey(:A (:r) (:p))",
        ),
        (
            '<ClassAssertion><DataMaxCardinality cardinality=" +2"><DataProperty IRI="#p"/>'
            '<DatatypeRestriction><Datatype abbreviatedIRI="xsd:int"/>'
            '<FacetRestriction facet="xsd:minInclusive"><Literal datatypeIRI="xsd:int">1</Literal>'
            "</FacetRestriction></DatatypeRestriction></DataMaxCardinality>"
            '<AnonymousIndividual nodeID="x"/></ClassAssertion>',
            "ClassAssertion(DataMaxCardinality(2 :p"
            ' DatatypeRestriction(xsd:int xsd:minInclusive "1"^^xsd:int)) _:x)',
        ),
        (
            '<AnnotationAssertion><AnnotationProperty IRI="#n"/><IRI> #A </IRI>'
            "<Literal datatypeIRI="
            '"http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral"> a@b <![CDATA[<]]></Literal>'
            "</AnnotationAssertion>",
            'AnnotationAssertion(:n :A " a@b <")',
        ),
    ],
)
def test_axioms(body, expected):
    assert set(owlxml.read(document(body))) == axioms(expected)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ('<SubClassOf><Class IRI="#A"/></SubClassOf>', "expected a class expression in SubClassOf"),
        ('<SubClassOf><Datatype IRI="#A"/>', "in SubClassOf, but found Datatype"),
        ("<Declaration><Class/></Declaration>", "expected the attribute IRI on Class"),
        ('<Declaration><Class IRI="#A"><Class/>', "expected the end of Class"),
        ("<Declaration>A</Declaration>", "but found the text 'A'"),
        ("<Subclass/>", "expected an axiom or the end of Ontology, but found Subclass"),
        ('<Declaration xmlns="urn:other"/>', "expected an element of OWL"),
        ('<Declaration><Class abbreviatedIRI="x:A"/>', "the prefix 'x:' of 'x:A' is not declared"),
    ],
)
def test_errors(body, reason):
    line, _, message = refusal(owlxml.read, document(body))
    assert line == 2
    assert reason in message


def test_description_graphs_come_back():
    graph = ontology(
        "DescriptionGraph(Annotation(:n :A) :g Nodes(NodeAssertion(:A 1) NodeAssertion(:B 2))"
        " Edges(EdgeAssertion(:r 1 2)) MainClasses(:A))"
    )
    for syntax in (functional, owlxml):
        syntax.write(graph, stream := io.StringIO())
        assert syntax.read(stream.getvalue()).axioms == graph.axioms


def test_a_character_that_xml_forbids():
    remark = owl.Annotation(owl.AnnotationProperty(HOME + "n"), owl.Literal("bell\a"))
    with pytest.raises(UnsupportedError, match=r"cannot hold the character U\+0007 in 'bell"):
        owlxml.write(owl.Ontology(annotations=(remark,)), io.StringIO())
