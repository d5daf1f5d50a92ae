"""Every kind of axiom as a conclusion, each for a reason other than being asserted."""

import pytest

from reasoner import owl
from reasoner.errors import InputError
from tests.core.support import axioms, cases, check, reasoner, short


@cases("""
    # classes
    A EquivalentTo B or C; B SubClassOf r some Thing; C SubClassOf r max 0; D EquivalentTo C or B
    ⊨ EquivalentClasses(:A :D ObjectUnionOf(:A :B)); DisjointClasses: B, C, not A
    ⊨ D DisjointUnionOf B, C
    ⊭ EquivalentClasses: A, D, B
    ⊭ DisjointClasses: B, C, A
    ⊭ A DisjointUnionOf B, D
    ⊭ Thing DisjointUnionOf B, C
    # domains and ranges
    r SubPropertyOf inverse s; s Domain A; s Range B; p SubPropertyOf q; q Domain A
    q Range xsd:integer[>= 0]; p Range xsd:byte
    ⊨ r Range A; r Domain B; p Domain A or B; p Range xsd:unsignedByte
    ⊭ r Domain A
    ⊭ p Domain B
    ⊭ q Range xsd:unsignedByte
    # inclusions of object properties
    r SubPropertyOf s; s SubPropertyOf inverse t; t SubPropertyOf inverse r; s o s SubPropertyOf u
    ⊨ r EquivalentTo s; r InverseOf t; r o inverse t SubPropertyOf u
    ⊭ r EquivalentTo t
    ⊭ r InverseOf s
    ⊭ r o t SubPropertyOf u
    # functionality
    r Range {o}; p Range {1, "1.0"^^xsd:decimal}; q Range xsd:boolean
    ⊨ Functional: r; InverseFunctional: inverse r; Functional: p
    ⊭ InverseFunctional: r
    ⊭ Functional: q
    # a property between disjoint classes
    r Domain A; r Range not A; s Domain not A
    ⊨ Irreflexive: r; Asymmetric: r; Transitive: r; r DisjointWith s
    ⊭ Symmetric: r
    ⊭ Reflexive: r
    ⊭ Irreflexive: s
    ⊭ Asymmetric: s
    ⊭ Transitive: s
    # the identity
    Thing SubClassOf r Self and r max 1; r SubPropertyOf s
    ⊨ Reflexive: s; Symmetric: r; Transitive: r
    ⊭ Symmetric: s
    ⊭ r DisjointWith s
    # data properties
    p Range xsd:int; q Range xsd:string; p SubPropertyOf p1; Functional: p1
    p1 Domain p some xsd:int
    ⊨ p DisjointWith q; p EquivalentTo p1
    ⊭ p DisjointWith p1
    ⊭ q DisjointWith q1
    ⊭ p EquivalentTo q
    # a data property with one value
    p Range {"x"}; p Domain q value "x"
    ⊨ p SubPropertyOf q
    ⊭ q SubPropertyOf p
    # datatype definitions
    DatatypeDefinition(:small DataIntersectionOf(xsd:byte xsd:nonPositiveInteger xsd:unsignedInt))
    ⊨ DatatypeDefinition(:small DataOneOf("0"^^xsd:int))
    ⊭ DatatypeDefinition(:small xsd:byte)
    ⊭ DatatypeDefinition(:other xsd:byte)
    # keys
    A HasKey p; B SubClassOf A; q SubPropertyOf p; InverseFunctional: r
    ⊨ B HasKey q; Thing HasKey r
    ⊨ HasKey(:A () (:p :p1)); HasKey(:A () (:p1 :p)); HasKey(:A (:s) (:p))
    ⊭ Thing HasKey p
    ⊭ A HasKey p1
    ⊭ A HasKey s
    # a key on values that no literal denotes
    p Range owl:real and not owl:rational
    ⊭ A HasKey p
    # assertions
    a Type r only {b} and r some B and p some xsd:int[> 1, < 3] and p max 1; c Type not B
    ⊨ a r b; b inverse r a; not (a r c); a p 2; not (a p 3); DifferentIndividuals: b, c
    ⊭ not (b r a)
    ⊭ not (b p 2)
    ⊭ DifferentIndividuals: a, b, c
    # equality
    a Type {b}; c Type {b}
    ⊨ SameIndividual: a, b, c
    ⊭ SameIndividual: a, b, d
    # new names
    A SubClassOf B
    ⊨ X SubClassOf X or Y; o Type Thing; o SameAs o
    ⊭ X SubClassOf B
    ⊭ o Type B
    # what is not logical
    ⊨ Declaration(Class(:A)); AnnotationAssertion(rdfs:label :A "a")
""")
def test_axioms(case):
    check(case)


@cases("""
    # one that is only known to exist
    a Type r some (B and s some C)
    ⊨ a r _:x; _:x Type B; _:x s _:y; _:y Type C
    ⊨ _:x Type C
    ⊭ a r _:x; _:x Type C
    # the same one in all axioms
    a Type r some B and r some C and s some B
    ⊨ a r _:x; _:x Type B; a r _:y; _:y Type C
    ⊭ a r _:x; _:x Type B; _:x Type C
    ⊭ a r _:x; a s _:x
    # between two named individuals
    a Type r some (s value b); c Type r some Thing
    ⊨ a r _:x; _:x s b
    ⊭ c r _:x; _:x s b
    # a different one in each model
    a Type B or r some B
    ⊨ _:x Type B
    # a satisfiable class need have no instance
    A SubClassOf B
    ⊨ _:x Type Thing
    ⊭ _:x Type A
    # values, loops, equalities and negations
    a r a; a p 1; a Type r max 1; b DifferentFrom a
    ⊨ _:x r _:x; _:x p 1; _:x SameAs a; _:x DifferentFrom b; not (_:x r b)
    ⊭ _:x p 2
    ⊭ _:x r _:x; _:x SameAs b
    # one of the ontology stands for itself
    _:x Type A; a Type B
    ⊨ _:x Type A
    ⊨ _:y Type B
    ⊭ _:x Type B
""")
def test_anonymous_individuals(case):
    check(case)


@cases("""
    # all individuals are related
    a Type owl:topObjectProperty only A; b Type Thing
    ⊨ Thing SubClassOf A; b Type A
    # only the question mentions it
    a Type A; B SubClassOf r some C
    ⊨ Thing SubClassOf owl:topObjectProperty some A; B SubClassOf owl:topObjectProperty some C
    ⊨ a owl:topObjectProperty b; r SubPropertyOf owl:topObjectProperty
    ⊨ Reflexive: owl:topObjectProperty; Symmetric: owl:topObjectProperty
    ⊭ Thing SubClassOf owl:topObjectProperty some B
    ⊭ Functional: owl:topObjectProperty
    # a property above the top one
    owl:topObjectProperty SubPropertyOf r; r Domain A; a Type B; b Type B
    ⊨ Thing SubClassOf A; a r b; s SubPropertyOf r
    # the top property in a chain
    r o owl:topObjectProperty SubPropertyOf s; a Type r some Thing; b Type Thing
    ⊨ a s b
    ⊭ b s a
    # a denial of the top property
    not (a owl:topObjectProperty b)
    ⊨ false
    # an assertion of the bottom property
    r SubPropertyOf owl:bottomObjectProperty; a r b
    ⊨ false
    # the bottom properties
    p SubPropertyOf owl:bottomDataProperty; A SubClassOf p some xsd:int
    ⊨ A SubClassOf Nothing; owl:bottomObjectProperty SubPropertyOf r; p SubPropertyOf q
    ⊨ not (a owl:bottomDataProperty 1); Irreflexive: owl:bottomObjectProperty
    # the top data property has every value
    A SubClassOf owl:topDataProperty only xsd:int; B SubClassOf owl:topDataProperty min 5 xsd:int
    ⊨ A SubClassOf Nothing; a owl:topDataProperty 1; p SubPropertyOf owl:topDataProperty
    ⊭ B SubClassOf Nothing
    ⊭ p DisjointWith owl:topDataProperty
""")
def test_top_and_bottom_properties(case):
    check(case)


def test_the_meanings_of_a_punned_name_are_independent():
    punned = reasoner("""
        SameIndividual(:A :B); ClassAssertion(:C :A); SubClassOf(:A :D); ClassAssertion(:A :A)
        SubObjectPropertyOf(:A :C); ObjectPropertyAssertion(:A :A :C)
    """)
    assert punned.entails(axioms("ClassAssertion(:D :B); ObjectPropertyAssertion(:C :B :C)"))
    for wrong in axioms("SubClassOf(:B :D); SubClassOf(:A :C); SubObjectPropertyOf(:B :C)"):
        assert not punned.entails(wrong)
    iri = punned.axioms[2].sub.iri
    assert short(punned.types(iri)) == "A C D Thing"
    assert short(punned.superclasses(iri)) == "D Thing"
    assert punned.instances(iri) == set(punned.axioms[0].operands)


def test_an_inconsistent_ontology_entails_everything():
    inconsistent = reasoner("a Type Nothing")
    assert inconsistent.entails(axioms("A SubClassOf B; _:x r b; Functional: p"))
    assert not inconsistent.is_satisfiable(owl.OWL_THING)


@pytest.mark.parametrize(
    ("conclusion", "reason"),
    [
        ("_:x r _:y; _:y r _:z; _:z r _:x", "must form trees"),
        ("_:x r _:y; _:x s _:y", "must form trees"),
        ("_:x DifferentFrom _:y", "must form trees"),
        ("A SubClassOf r value _:x", "must form trees"),
        ("A(?x) -> B(?x)", "cannot be a conclusion"),
        ("A SubClassOf t max 1", "needs a simple property"),
        ('a p "x"^^xsd:int', "in the conclusion DataPropertyAssertion"),
    ],
)
def test_a_conclusion_that_cannot_be_decided_is_an_error_and_does_no_harm(conclusion, reason):
    asked = reasoner("Transitive: t; a t b; b t c")
    with pytest.raises(InputError, match=reason):
        asked.entails(axioms(conclusion))
    assert asked.entails(axioms("a t c"))
