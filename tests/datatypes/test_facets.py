"""Restrictions that XML Schema allows and OWL 2 does not."""

import pytest

from reasoner import Reasoner
from reasoner.errors import InputError
from reasoner.explanation import Explainer
from tests.profiles.documents import undeclared

DEFINITIONS = """
    DatatypeDefinition(:Short DatatypeRestriction(xsd:string xsd:maxLength "3"^^xsd:int))
    DatatypeDefinition(:Code :Short)
    DatatypeDefinition(:Mass DatatypeRestriction(xsd:double xsd:minInclusive "0"^^xsd:int))
    DatatypeDefinition(:Either DataUnionOf(xsd:int xsd:string))
"""


def admits(restriction, literal, definitions=DEFINITIONS):
    axioms = f"""{definitions} DataPropertyAssertion(:p :a {literal})
        DataPropertyRange(:p DatatypeRestriction({restriction}))"""
    return Reasoner(undeclared(axioms)).is_consistent()


@pytest.mark.parametrize(
    ("restriction", "datatype", "inside", "outside"),
    [
        ('xsd:double xsd:minInclusive "0"^^xsd:integer', "double", "-0", "-1e-300"),
        ('xsd:float xsd:maxInclusive "0.1"^^xsd:decimal', "float", "0.1", "0.10000001"),
        ('xsd:float xsd:maxInclusive "0.1"^^xsd:double', "float", "0.1", "0.10000001"),
        ('xsd:double xsd:maxExclusive "0.1"^^xsd:float', "double", "0.09", "0.1"),
        ('xsd:decimal xsd:minInclusive "1e-1"^^xsd:double', "decimal", "0.1", "0.0999"),
        ('xsd:int xsd:minExclusive " 1.5E2"^^xsd:float', "int", "151", "150"),
        ('xsd:positiveInteger xsd:minExclusive "0"', "int", "1", "0"),
        ('xsd:date xsd:minInclusive "2000-01-01"', "date", "2000-01-01", "1999-12-31"),
        ('xsd:string xsd:maxLength "2"', "string", "ab", "abc"),
        (':Code xsd:pattern "a*"', "string", "aaa", "aaaa"),
        (':Code xsd:pattern "a*"', "string", "a", "b"),
        (':Mass xsd:maxExclusive "5"^^xsd:int', "double", "0", "5"),
        (':Mass xsd:maxExclusive "5"^^xsd:int', "double", "4.9", "-1"),
    ],
)
def test_a_restriction_is_read_as_meant(restriction, datatype, inside, outside):
    assert admits(restriction, f'"{inside}"^^xsd:{datatype}')
    assert not admits(restriction, f'"{outside}"^^xsd:{datatype}')


@pytest.mark.parametrize(
    ("restriction", "message"),
    [
        ('xsd:double xsd:minInclusive "low"', 'not "low"'),
        ('xsd:double xsd:minInclusive "1"^^xsd:boolean', "needs a value of that datatype"),
        ('xsd:double xsd:minInclusive "1.5"^^xsd:int', "ill-typed"),
        ('xsd:decimal xsd:maxInclusive "INF"^^xsd:double', 'not "INF"'),
        ('xsd:decimal xsd:maxInclusive "1e-99999999999999999999"^^xsd:double', "needs an integer"),
        ('xsd:dateTime xsd:maxInclusive "2000-01-01"^^xsd:date', "needs a value of xsd:dateTime"),
        ('rdfs:Literal xsd:minInclusive "1"', "it has none"),
        (':Either xsd:pattern "a"', "has no facets, being defined as DataUnionOf"),
    ],
)
def test_a_restriction_without_a_clear_meaning_is_refused(restriction, message):
    with pytest.raises(InputError, match=message):
        admits(restriction, '"a"')


def test_a_datatype_cannot_restrict_itself():
    with pytest.raises(InputError, match="defined by itself"):
        admits(
            ':D xsd:pattern "a"',
            '"a"',
            'DatatypeDefinition(:D DatatypeRestriction(:D xsd:pattern "a"))',
        )


def test_a_restricted_opaque_datatype_is_an_unknown_part_of_it():
    short, long = (f'DatatypeRestriction(:U xsd:pattern "{text}")' for text in ("a", "aa"))
    reasoner = Reasoner(undeclared(f"DataPropertyRange(:p {short})"))
    for wider, follows in ((short, True), (":U", True), (long, False), ("xsd:string", False)):
        assert reasoner.entails(undeclared(f"DataPropertyRange(:p {wider})")) == follows


def test_a_justification_has_the_definitions_that_a_restriction_needs():
    ontology = undeclared(f"""{DEFINITIONS} DataPropertyAssertion(:p :a "aaaa")
        DataPropertyRange(:p DatatypeRestriction(:Code xsd:pattern "a*"))""")
    (justification,) = Explainer(ontology).inconsistency().justifications
    assert set(justification) == {*ontology.axioms[:2], *ontology.axioms[-2:]}
