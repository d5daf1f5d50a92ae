"""Expressions and axioms that stand alone."""

import pytest

from reasoner import owl
from reasoner.errors import InputError
from reasoner.syntax.manchester import Names, read_axiom, read_expression, render, tokens
from tests.syntax.shorthand import HOME, ontology

ONTOLOGY = ontology("""
    SubClassOf(obo:GO_0000001 ObjectSomeValuesFrom(:partOf :Cell))
    SubClassOf(:Twin <urn:other#Twin>) SubClassOf(:Cheese :Bank) SubClassOf(:Shore :some)
    DataPropertyAssertion(:age :ann "3"^^xsd:integer) ObjectPropertyAssertion(:type :ann :Cell)
    AnnotationAssertion(rdfs:label obo:GO_0000001 "Parkinson's  body"@la)
    AnnotationAssertion(rdfs:label :partOf "part of"@en)
    AnnotationAssertion(rdfs:label :partOf "Teil von"@de)
    AnnotationAssertion(rdfs:label :Cheese "Queijo"@pt)
    AnnotationAssertion(rdfs:label :Bank "bank") AnnotationAssertion(rdfs:label :Shore "bank")
""")
NAMES = Names(ONTOLOGY)


@pytest.mark.parametrize(
    ("axiom", "text"),
    [
        (
            "SubClassOf(obo:GO_0000001 ObjectSomeValuesFrom(:partOf :Cell))",
            r"'Parkinson\'s body' SubClassOf 'part of' some Cell",
        ),
        ("SubClassOf(:Twin <urn:other#Twin>)", ":Twin SubClassOf <urn:other#Twin>"),
        ("DisjointClasses(:Bank :Shore :Cheese)", "DisjointClasses: Bank, Shore, Cheese"),
        ("EquivalentClasses(ObjectComplementOf(:some) :Cell)", "Cell EquivalentTo not 'some'"),
        ("ClassAssertion(DataMinCardinality(1 :age) :ann)", "ann Type age min 1"),
        ("NegativeObjectPropertyAssertion(:type :ann :Cell)", "not (ann type Cell)"),
        ("TransitiveObjectProperty(:partOf)", "Transitive: 'part of'"),
        ("FunctionalDataProperty(:age)", "Functional: age"),
        ("DataPropertyRange(:age xsd:byte)", "age Range xsd:byte"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(:type ObjectInverseOf(:type)) :type)",
            "type o inverse (type) SubPropertyOf type",
        ),
    ],
)
def test_both_ways(axiom, text):
    (axiom,) = ontology(axiom)
    assert render(axiom, NAMES) == text
    assert read_axiom(text, NAMES) == axiom


@pytest.mark.parametrize(
    "text",
    [
        "GO:0000001 SubClassOf partOf some Cell",
        "GO_0000001 subclassof: 'Teil von' some :Cell",
        f"Class: obo:GO_0000001 SubClassOf: <{HOME}partOf> some {HOME}Cell",
        "(partOf some Cell) SuperClassOf GO_0000001",
    ],
)
def test_other_spellings(text):
    assert read_axiom(text, NAMES) == ONTOLOGY.axioms[0]


def test_language_and_short_names():
    expression = ONTOLOGY.axioms[0].sup
    assert render(expression, Names(ONTOLOGY, language="de")) == "'Teil von' some Cell"
    assert render(expression, Names(ONTOLOGY, labels=False)) == render(expression)
    assert render(expression) == "partOf some Cell"


def test_tokens_carry_their_entities():
    assert tokens(ONTOLOGY.axioms[0].sup, NAMES) == [
        ("'part of'", "name", owl.ObjectProperty(HOME + "partOf")),
        (" ", "punctuation", None),
        ("some", "keyword", None),
        (" ", "punctuation", None),
        ("Cell", "name", owl.Class(HOME + "Cell")),
    ]


def test_find():
    assert NAMES.find("part of") == NAMES.find("'part of'") == [owl.ObjectProperty(HOME + "partOf")]
    assert NAMES.find("Cell") == [owl.Class(HOME + "Cell"), owl.NamedIndividual(HOME + "Cell")]
    assert NAMES.find("Thing") == [owl.OWL_THING]


def test_only_a_whole_iri_may_be_new():
    assert read_expression(f"<{HOME}New>", NAMES) == owl.Class(HOME + "New")
    with pytest.raises(InputError, match="nothing is called ':New'"):
        read_expression(":New", NAMES)


@pytest.mark.parametrize(
    ("read", "text", "column", "reason"),
    [
        (
            read_expression,
            "Cell and Chese",
            10,
            "nothing is called 'Chese'; did you mean 'Cheese'?",
        ),
        (read_expression, "Twin", 1, "'Twin' is ambiguous; write one of <"),
        (read_expression, "bank", 1, "'bank' is ambiguous"),
        (
            read_expression,
            "Cell and partOf",
            10,
            "expected a class, but 'partOf' is an object prop",
        ),
        (read_expression, "age some Cell", 10, "expected a datatype, but 'Cell' is a class"),
        (read_expression, "Cell Cheese", 6, "expected 'and', 'or' or the end"),
        (read_expression, "", 1, "expected a class expression, but found the end"),
        (read_axiom, "Cheese", 7, "expected a keyword such as SubClassOf"),
        (read_axiom, "Cheese is Cell", 8, "expected a keyword such as SubClassOf"),
    ],
)
def test_errors(read, text, column, reason):
    with pytest.raises(InputError) as caught:
        read(text, NAMES)
    assert (caught.value.column, caught.value.reason[: len(reason)]) == (column, reason)
