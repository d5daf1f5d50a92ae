"""The smallest signatures for which each kind of axiom is not local."""

from itertools import combinations

import pytest

from reasoner import owl
from reasoner.modules.locality import is_local
from tests.modules.support import axiom, named

ALWAYS, NEVER = "", None
X, Y = "Variable(:x)", "Variable(:y)"

# The axiom; the signatures that make it not ⊥-local; those that make it not ⊤-local.
CASES = [
    ("SubClassOf(:A :B)", "A", "B"),
    ("SubClassOf(:A owl:Thing)", NEVER, NEVER),
    ("SubClassOf(owl:Nothing :A)", NEVER, NEVER),
    ("SubClassOf(owl:Thing :A)", ALWAYS, "A"),
    ("SubClassOf(:A owl:Nothing)", "A", ALWAYS),
    ("SubClassOf(ObjectIntersectionOf(:A :B) ObjectUnionOf(:C :D))", "A B", "C D"),
    ("SubClassOf(ObjectUnionOf(:A :B) ObjectIntersectionOf(:C :D))", "A|B", "C|D"),
    ("SubClassOf(:A ObjectComplementOf(:B))", "A B", ALWAYS),
    ("SubClassOf(ObjectComplementOf(:A) :B)", ALWAYS, "A B"),
    ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "A", "r|B"),
    ("SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:r) :A) :B)", "r A", "B"),
    ("SubClassOf(ObjectSomeValuesFrom(owl:topObjectProperty :A) :B)", "A", "B"),
    ("SubClassOf(ObjectSomeValuesFrom(owl:bottomObjectProperty :A) :B)", NEVER, NEVER),
    ("SubClassOf(:A ObjectAllValuesFrom(:r :B))", "A r", "B"),
    ("SubClassOf(ObjectAllValuesFrom(:r :A) :B)", ALWAYS, "B"),
    ("SubClassOf(ObjectAllValuesFrom(owl:topObjectProperty :A) :B)", "A", "B"),
    ("SubClassOf(:A ObjectMinCardinality(0 :r :B))", NEVER, NEVER),
    ("SubClassOf(:A ObjectMinCardinality(1 :r :B))", "A", "r|B"),
    ("SubClassOf(:A ObjectMinCardinality(2 :r :B))", "A", ALWAYS),
    ("SubClassOf(ObjectMinCardinality(0 :r :A) :B)", ALWAYS, "B"),
    ("SubClassOf(:A ObjectMaxCardinality(1 :r :B))", "A r B", ALWAYS),
    ("SubClassOf(ObjectMaxCardinality(0 :r :A) :B)", ALWAYS, "r B|A B"),
    ("SubClassOf(ObjectMaxCardinality(1 :r :A) :B)", ALWAYS, "B"),
    ("SubClassOf(:A ObjectExactCardinality(0 :r :B))", "A r B", ALWAYS),
    ("SubClassOf(ObjectExactCardinality(1 :r :A) :B)", "r A", "B"),
    ("SubClassOf(ObjectHasSelf(:r) ObjectHasValue(:s :a))", "r", "s"),
    ("SubClassOf(ObjectOneOf(:a) :A)", ALWAYS, "A"),
    ("SubClassOf(:A ObjectOneOf(:a))", "A", ALWAYS),
    ("SubClassOf(:A DataSomeValuesFrom(:p xsd:int))", "A", "p"),
    ("SubClassOf(:A DataSomeValuesFrom(:p :T))", "A", ALWAYS),
    ("SubClassOf(:A DataSomeValuesFrom(:p DataComplementOf(rdfs:Literal)))", "A", ALWAYS),
    ("SubClassOf(:A DataMinCardinality(3 :p xsd:boolean))", "A", ALWAYS),
    ("SubClassOf(:A DataMinCardinality(3 :p))", "A", "p"),
    ("SubClassOf(:A DataAllValuesFrom(:p xsd:int))", "A p", ALWAYS),
    ("SubClassOf(:A DataMaxCardinality(1 :p))", "A p", ALWAYS),
    ('SubClassOf(DataExactCardinality(1 :p) DataHasValue(:q "v"))', "p", "p q"),
    ("EquivalentClasses(:A ObjectIntersectionOf(:B :C))", "A|B C", "A|B|C"),
    ("DisjointClasses(:A :B :C :D)", "A B|A C|A D|B C|B D|C D", ALWAYS),
    ("DisjointClasses(:A :A)", "A", ALWAYS),
    ("DisjointUnion(:A :B :C)", "A|B|C", ALWAYS),
    ("SubObjectPropertyOf(:r :s)", "r", "s"),
    ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)", "r s", "t"),
    ("SubObjectPropertyOf(owl:topObjectProperty :r)", ALWAYS, "r"),
    ("EquivalentObjectProperties(:r :s)", "r|s", "r|s"),
    ("InverseObjectProperties(:r :s)", "r|s", "r|s"),
    ("DisjointObjectProperties(:r :s)", "r s", ALWAYS),
    ("ObjectPropertyDomain(:r :A)", "r", "A"),
    ("ObjectPropertyRange(:r :A)", "r", "A"),
    ("FunctionalObjectProperty(:r)", "r", ALWAYS),
    ("InverseFunctionalObjectProperty(:r)", "r", ALWAYS),
    ("ReflexiveObjectProperty(:r)", ALWAYS, "r"),
    ("IrreflexiveObjectProperty(:r)", "r", ALWAYS),
    ("SymmetricObjectProperty(:r)", "r", "r"),
    ("AsymmetricObjectProperty(:r)", "r", ALWAYS),
    ("TransitiveObjectProperty(:r)", "r", "r"),
    ("SubDataPropertyOf(:p :q)", "p", "q"),
    ("EquivalentDataProperties(:p :q)", "p|q", "p|q"),
    ("DisjointDataProperties(:p :q)", "p q", ALWAYS),
    ("DataPropertyDomain(:p :A)", "p", "A"),
    ("DataPropertyRange(:p xsd:int)", "p", ALWAYS),
    ("DataPropertyRange(:p rdfs:Literal)", NEVER, NEVER),
    ("FunctionalDataProperty(:p)", "p", ALWAYS),
    ("DatatypeDefinition(:T xsd:int)", "T", "T"),
    ("HasKey(:A (:r) (:p))", "A r p", ALWAYS),
    ("ClassAssertion(:A :a)", ALWAYS, "A"),
    ("ClassAssertion(ObjectComplementOf(:A) :a)", "A", ALWAYS),
    ("ObjectPropertyAssertion(:r :a :b)", ALWAYS, "r"),
    ('DataPropertyAssertion(:p :a "v")', ALWAYS, "p"),
    ("NegativeObjectPropertyAssertion(:r :a :b)", "r", ALWAYS),
    ('NegativeDataPropertyAssertion(:p :a "v")', "p", ALWAYS),
    ("SameIndividual(:a :b)", ALWAYS, ALWAYS),
    ("DifferentIndividuals(:a :b)", ALWAYS, ALWAYS),
    (
        f"DLSafeRule(Body(ClassAtom(:A {X}) ObjectPropertyAtom(:r {X} {Y}))"
        f" Head(ClassAtom(:B {Y}) ObjectPropertyAtom(:s {Y} {X})))",
        "A r",
        "B|s",
    ),
    (f"DLSafeRule(Body(DataPropertyAtom(:p {X} {Y})) Head())", "p", ALWAYS),
    (f"DLSafeRule(Body(ClassAtom(:A {X})) Head(SameIndividualAtom({X} :a)))", "A", ALWAYS),
    ("Declaration(Class(:A))", NEVER, NEVER),
    ('AnnotationAssertion(rdfs:label :A "a")', NEVER, NEVER),
]


def check(statement, smallest, top):
    minimal = [] if smallest is NEVER else [set(named(each)) for each in smallest.split("|")]
    entities = owl.signature([statement])
    for size in range(len(entities) + 1):
        for signature in map(set, combinations(entities, size)):
            expected = not any(each <= signature for each in minimal)
            assert is_local(statement, signature, top) == expected, (signature, top)


@pytest.mark.parametrize(("text", "bottom", "top"), CASES)
def test_the_signatures_that_an_axiom_matters_for(text, bottom, top):
    check(axiom(text), bottom, top=False)
    check(axiom(text), top, top=True)


def test_a_description_graph_comes_with_its_main_classes_and_its_properties():
    hand, finger, part = named("Hand Finger part")
    graph = owl.DescriptionGraph("urn:hand", [hand, finger], [(part, 0, 1)], [hand])
    check(graph, "Hand|part", top=False)
    check(graph, ALWAYS, top=True)
