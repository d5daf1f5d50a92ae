"""Hierarchies, and questions about class expressions and individuals."""

from itertools import pairwise

import pytest

from reasoner import Reasoner, owl
from reasoner.errors import InconsistentOntologyError
from tests.core.support import axiom, axioms, cases, check, entity, expression, reasoner, short

PETS = """
    Pet EquivalentTo Cat or Dog; Cat DisjointWith Dog; Chimera SubClassOf Cat and Dog
    Keeper EquivalentTo r some Pet; CatLover EquivalentTo r some Cat and r only Cat
    Breeder SubClassOf r min 2 Dog; a r c; c Type Cat; b Type Breeder; d Type Pet and not Cat
    e Type r max 1; e r c; a p 7
"""


@cases("""
    # a property that nothing can have
    r Domain A; r Range inverse r only (not A); p Range xsd:int; p Range xsd:string
    ⊨ r SubPropertyOf owl:bottomObjectProperty; p SubPropertyOf owl:bottomDataProperty
    # an inclusion by counting
    r SubPropertyOf t; s SubPropertyOf t; Functional: t; r Domain s some Thing
    ⊨ r SubPropertyOf s
    ⊭ s SubPropertyOf r
    # an inclusion by nominals
    r Domain {a, b}; r Range {c}; a s c; b s c; a t c
    ⊨ r SubPropertyOf s
    ⊭ r SubPropertyOf t
    # an inclusion by a chain through an individual without a name
    r Range s some Thing; r o s o inverse s SubPropertyOf t
    ⊨ r SubPropertyOf t
    ⊭ s SubPropertyOf t
    # an inclusion by cases
    r Range s Self or t Self; r o s SubPropertyOf u; r o t SubPropertyOf u; r o s SubPropertyOf v
    ⊨ r SubPropertyOf u
    ⊭ r SubPropertyOf v
    # a property that relates everything
    Thing SubClassOf {a}; a r a; s SubPropertyOf t
    ⊨ owl:topObjectProperty SubPropertyOf r; s SubPropertyOf r
    ⊭ owl:topObjectProperty SubPropertyOf t
    # an inclusion of data properties by counting
    p SubPropertyOf p1; q SubPropertyOf p1; Functional: p1; p Domain q some rdfs:Literal
    ⊨ p SubPropertyOf q
    ⊭ q SubPropertyOf p
    # an inclusion of data properties by a finite range
    p Range xsd:boolean; p Domain q min 2 xsd:boolean
    ⊨ p SubPropertyOf q
""")
def test_properties_are_classified_by_reasoning(case):
    check(case)


@pytest.mark.parametrize(
    ("asked", "parents", "equivalents", "children", "instances", "direct_instances"),
    [
        ("Pet", "Thing", "Pet", "Cat Dog", "c d", ""),
        ("Pet and not Cat", "Pet", "Dog", "Chimera Nothing", "d", "d"),
        ("r some Cat", "Keeper", "", "CatLover", "a e", "a"),
        ("r only Cat", "Thing", "", "CatLover", "e", ""),
        ("r min 2", "Thing", "", "Breeder", "b", ""),
        ("Cat and r some Dog", "Cat Keeper", "", "Chimera Nothing", "", ""),
        ("inverse r value a", "Thing", "", "Chimera Nothing", "c", "c"),
        ("{c, d}", "Pet", "", "Chimera Nothing", "c d", "c d"),
        ("not {c}", "Thing", "", "Dog", "d", ""),
        ("{o}", "Thing", "", "Chimera Nothing", "", ""),
        ("p some xsd:int[> 5]", "Thing", "", "Chimera Nothing", "a", "a"),
        ("owl:topObjectProperty some Cat", "", "Thing", "Keeper Pet", "a b c d e", ""),
        ("Cat and Dog", "Breeder Cat CatLover Dog", "Chimera Nothing", "", "", ""),
        ("Unknown", "Thing", "Unknown", "Chimera Nothing", "", ""),
    ],
)
def test_class_expressions(asked, parents, equivalents, children, instances, direct_instances):
    pets, asked = reasoner(PETS), expression(asked)
    assert short(pets.superclasses(asked, direct=True)) == parents
    assert short(pets.equivalent_classes(asked)) == equivalents
    assert short(pets.subclasses(asked, direct=True)) == children
    assert short(pets.instances(asked)) == instances
    assert short(pets.instances(asked, direct=True)) == direct_instances


def test_types():
    pets = reasoner(PETS)
    assert short(pets.types(entity("e"))) == "CatLover Keeper Thing"
    assert short(pets.types(entity("d").iri, direct=True)) == "Dog"
    assert short(pets.types(entity("o"))) == "Thing"


def test_bounds_enclose_the_answer():
    open_ended = reasoner("""
        a Type A; b Type s some (D or E); s some D SubClassOf A; s some E SubClassOf A
        c Type not A; a r b; c Type r value a or r value b
    """)
    known, possible = open_ended.instance_bounds(entity("A"))
    assert (short(known), short(possible)) == ("a", "b")
    known, possible = open_ended.pair_bounds(entity("r"))
    assert known == open_ended.object_pairs(entity("r")) == {(entity("a"), entity("b"))}
    assert [subject for subject, _ in possible] == [entity("c")]


def test_values_keep_the_spelling_that_was_asserted():
    spelled = reasoner('a p "01"^^xsd:int; b p 1; c Type p some xsd:int[> 0, < 2]; d SameAs b')
    found = {(short([one]), value.lexical) for one, value in spelled.data_pairs(entity("p"))}
    assert found == {("a", "01"), ("b", "1"), ("c", "01"), ("d", "01")}


@pytest.mark.parametrize(
    "question",
    [
        *("class_hierarchy", "object_property_hierarchy", "data_property_hierarchy"),
        *("superclasses A", "subclasses A", "equivalent_classes A", "instances A"),
        *("types a", "same_individuals a", "object_pairs r", "data_pairs p"),
    ],
)
def test_an_inconsistent_ontology_has_no_answers(question):
    method, *names = question.split()
    with pytest.raises(InconsistentOntologyError):
        getattr(reasoner("a Type A and not A"), method)(*map(entity, names))


@pytest.mark.parametrize(
    "conclusion", ["e Type CatLover", "Breeder SubClassOf Keeper", "Chimera SubClassOf Nothing"]
)
def test_a_trace_entails_its_axiom_and_leaves_out_what_was_idle(conclusion):
    idle = "X SubClassOf Y; Y DisjointWith Z; s Domain X"
    traced = reasoner(f"{PETS}; {idle}").trace(axiom(conclusion))
    assert Reasoner(traced).entails(axiom(conclusion))
    assert set(traced).isdisjoint(axioms(idle))


def test_there_is_no_trace_of_what_does_not_follow():
    assert reasoner(PETS).trace(axiom("a Type CatLover")) is None


def test_a_long_chain_of_definitions_needs_no_deep_stack():
    r, names = entity("r"), [entity(f"A{i}") for i in range(5000)]
    only = owl.ObjectAllValuesFrom(entity("s"), entity("B"))
    definitions = [
        owl.EquivalentClasses([a, owl.ObjectIntersectionOf([only, owl.ObjectSomeValuesFrom(r, b)])])
        for a, b in pairwise(names)
    ]
    assert Reasoner(definitions).entails(axiom("A0 SubClassOf r some (r some A2)"))
