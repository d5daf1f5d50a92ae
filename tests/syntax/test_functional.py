import io
from pathlib import Path

import pytest

from reasoner import owl
from reasoner.errors import UnsupportedError
from reasoner.owl.vocabulary import XSD
from reasoner.syntax import functional
from tests.syntax.shorthand import HOME, ontology, refusal

EVERYTHING = Path(__file__).with_name("samples") / "everything.ofn"
A, B = owl.Class(HOME + "A"), owl.Class(HOME + "B")
r, p = owl.ObjectProperty(HOME + "r"), owl.DataProperty(HOME + "p")
a = owl.NamedIndividual(HOME + "a")


def test_the_sample_has_every_construct():
    read = functional.read(EVERYTHING.read_text())
    found = {type(part) for axiom in read for part in axiom.walk()}
    kinds = [kind for kind in vars(owl).values() if isinstance(kind, type)]
    leaves = {k for k in kinds if issubclass(k, owl.Construct) and not k.__subclasses__()}
    assert leaves - found == {owl.DescriptionGraph}


@pytest.mark.parametrize(
    ("text", "axiom"),
    [
        ("SubClassOf(:A :B)", owl.SubClassOf(A, B)),
        (f"SubClassOf # why\n ( <{HOME}A><{HOME}B> )", owl.SubClassOf(A, B)),
        ("Declaration(NamedIndividual(:a))", owl.Declaration(a)),
        (
            "SubClassOf(:A ObjectMinCardinality(2 ObjectInverseOf(:r)))",
            owl.SubClassOf(A, owl.ObjectMinCardinality(2, r.inverse(), owl.OWL_THING)),
        ),
        ("HasKey(:A () (:p))", owl.HasKey(A, [], [p])),
        ("ClassAssertion(:A :A)", owl.ClassAssertion(A, owl.NamedIndividual(A.iri))),
        (
            "DescriptionGraph(:g Nodes(NodeAssertion(:A :x) NodeAssertion(:B :y))"
            " Edges(EdgeAssertion(:r :y :x)) MainClasses(:A))",
            owl.DescriptionGraph(HOME + "g", [A, B], [(r, 1, 0)], [A]),
        ),
    ],
)
def test_axioms(text, axiom):
    assert ontology(text).axioms == (axiom,)


@pytest.mark.parametrize(
    ("text", "literal"),
    [
        (r'"a \"b\" \\"', owl.Literal('a "b" \\')),
        (r'"\d+ # (no comment)"', owl.Literal(r"\d+ # (no comment)")),
        ('"chat"@fr', owl.Literal("chat", language="fr")),
        ('"chat@fr"^^rdf:PlainLiteral', owl.Literal("chat", language="fr")),
        ('"a@b@"^^rdf:PlainLiteral', owl.Literal("a@b")),
        ('"01" ^^ xsd:int', owl.Literal("01", XSD + "int")),
    ],
)
def test_literals(text, literal):
    assert ontology(f"DataPropertyAssertion(:p :a {text})").axioms[0].value == literal


def test_header_relative_iris_and_blank_nodes():
    text = "Ontology(<o> <o/2> Import(<../i>) ClassAssertion(<#a b> _:x))"
    read = functional.read(text, None, "http://example.org/a/doc", "d1_")
    assert (read.iri, read.version_iri) == ("http://example.org/a/o", "http://example.org/a/o/2")
    assert read.imports == ("http://example.org/i",)
    named = owl.Class("http://example.org/a/doc#a b")
    assert read.axioms == (owl.ClassAssertion(named, owl.AnonymousIndividual("_:d1_x")),)


@pytest.mark.parametrize(
    ("body", "column", "reason"),
    [
        ("SubClassOf(<A>)", 15, "expected a class expression in SubClassOf, but found the end"),
        ("SubClassOf(<A> <B> <C>)", 20, "expected the end of SubClassOf, but found '<C>'"),
        ("SubClassOf(<A> <B> <A>)", 20, "expected the end of SubClassOf, but found '<A>'"),
        (
            "SubClasOf(<A> <B>)",
            1,
            "expected an axiom or the end of Ontology, but found 'SubClasOf'",
        ),
        ("SubClassOf(x:A <B>)", 12, "the prefix 'x:' of 'x:A' is not declared"),
        ("SubClassOf(<A> DataOneOf())", 16, "expected a class expression in SubClassOf"),
        ("ClassAssertion(ObjectMinCardinality(-1 <r>) <a>)", 37, "expected a non-negative integer"),
        ('DataPropertyAssertion(<p> <a> "1)', 31, 'expected a closing "'),
        ("SubClassOf(<A <B>)", 12, "expected a '>' to close this IRI"),
        (") SubClassOf(<A> <B>)", 3, "expected nothing after the ')' that ends Ontology"),
    ],
)
def test_errors(body, column, reason):
    line, found, message = refusal(functional.read, f"Ontology(<o> <v>\n{body}\n)")
    assert (line, found, message[: len(reason)]) == (2, column, reason)


def test_an_iri_that_brackets_cannot_hold():
    with pytest.raises(UnsupportedError, match="cannot hold the IRI 'urn:a>b'"):
        functional.write(owl.Ontology([owl.Declaration(owl.Class("urn:a>b"))]), io.StringIO())
