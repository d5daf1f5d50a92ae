"""Normalisation, absorption, lazy definitions and the saturation that they make possible."""

import pytest

from reasoner import Reasoner
from tests.core.support import WAYS, cases, check, counts, each, entity, reasoner, short, without

HORN = {
    "EL": "A SubClassOf r some B; B SubClassOf C; D EquivalentTo r some C",
    "binary": "A SubClassOf B and C and E; B and C and E SubClassOf D",
    "domain": "A SubClassOf r some Thing; r SubPropertyOf s; s Domain D",
    "range": "A SubClassOf r some B; r Range C; r some (B and C) SubClassOf D",
    "union on the left": "A SubClassOf r some B; r some (B or C) or E SubClassOf D",
    "negation": "A SubClassOf B; not D SubClassOf not B",
    "written as a disjunction": "A SubClassOf r some B; Thing SubClassOf D or r only (not B)",
    "inverse": "A SubClassOf r some B; B SubClassOf inverse r only D",
    "chain": "A SubClassOf r some (s some B); r o s SubPropertyOf t; t some B SubClassOf D",
    "Self": "A SubClassOf r Self and r only D",
    "at most": "A SubClassOf r some B and r some C and r max 1; r some (B and C) SubClassOf D",
    "functional inverse": "A SubClassOf r some (inverse r some D); InverseFunctional: r",
    "data": "A SubClassOf p some xsd:int[> 5]; p some xsd:integer[> 0] SubClassOf D",
}


@pytest.mark.parametrize("name", HORN)
def test_a_horn_ontology_needs_no_test_but_that_of_consistency(name):
    hierarchy, spent = counts(HORN[name], WAYS["default"], Reasoner.class_hierarchy)
    assert hierarchy.subsumes(entity("D"), entity("A"))
    assert (spent["tests"], spent["branches"]) == (1, 0)


@pytest.mark.parametrize("name", HORN)
def test_without_saturation_it_needs_tests_but_still_no_branch(name):
    hierarchy, spent = counts(HORN[name], without("saturation"), Reasoner.class_hierarchy)
    assert hierarchy.subsumes(entity("D"), entity("A"))
    assert spent["tests"] > len(hierarchy)
    assert spent["branches"] == 0


@pytest.mark.parametrize(
    "inclusion",
    [
        "B and r only C SubClassOf D",
        "s some B SubClassOf C or D",
        "s min 2 B SubClassOf D",
        "{o} SubClassOf C or {a0}",
        "s Domain C or D",
        "s Range C or D",
    ],
)
def test_a_disjunction_is_only_where_its_absorbed_part_holds(inclusion):
    data = each("a{i} r a{j}; a{i} Type A", 20)
    assert counts(data + inclusion, WAYS["all off"])[1]["branches"] <= 1


def test_a_lazy_definition_puts_no_choice_on_the_individuals():
    text = "V EquivalentTo A and r only B; o Type A and r only Nothing\n" + each("a{i} Type A", 20)
    assert counts(text, WAYS["default"])[1]["branches"] == 0
    assert counts(text, without("lazy-definitions"))[1]["branches"] >= 20
    assert short(reasoner(text).instances(entity("V"))) == "o"


@pytest.mark.parametrize("size", [2, 8, 9, 17])
def test_each_two_of_many_disjoint_classes_clash_and_none_is_empty(size):
    names = [f"A{i}" for i in range(size - 1)] + ["r only B"]
    pairs = {f"P{i}x{j}": (names[i], names[j]) for i in range(size) for j in range(i + 1)}
    text = "; ".join(f"{name} SubClassOf {a} and {b}" for name, (a, b) in pairs.items())
    found = reasoner(f"DisjointClasses: {', '.join(names)}; {text}")
    empty = {entity(name) for name, (a, b) in pairs.items() if a != b}
    assert found.equivalent_classes(entity("Nothing")) == empty | {entity("Nothing")}


@cases("""
    # all disjuncts have a consequence
    A SubClassOf B or C; B SubClassOf D; C SubClassOf D
    ⊨ A SubClassOf D
    ⊭ A SubClassOf B
    # a choice in a successor decides the predecessor
    A SubClassOf r some (B or C); r some B SubClassOf D; C SubClassOf inverse r only D
    ⊨ A SubClassOf D
    # excluded middle
    A SubClassOf C; not A SubClassOf C
    ⊨ Thing SubClassOf C
    # a defined class is found below another
    V EquivalentTo A and r only B; W EquivalentTo A and r only (B or C); X SubClassOf V
    ⊨ V SubClassOf W; X SubClassOf W
    ⊭ W SubClassOf V
    # a defined class that another axiom needs
    V EquivalentTo r only B; s some V SubClassOf C; A SubClassOf s some (r only Nothing)
    ⊨ A SubClassOf C
    # a defined class with a superclass of its own
    V EquivalentTo r only B; V SubClassOf C; a Type r max 0
    ⊨ a Type C
    # a defined class that is counted
    V EquivalentTo r only B; A SubClassOf s max 1 V and s min 2 (r only Nothing)
    ⊨ A SubClassOf Nothing
    # a definition by the negation of another
    V EquivalentTo r only B; W EquivalentTo A and not V; X SubClassOf A and r some (not B)
    ⊨ X SubClassOf W
    # two definitions of one class
    V EquivalentTo r only B; V EquivalentTo s only C; a Type s only C; a s b; a r c
    ⊨ c Type B
    # a definition by its own negation
    V EquivalentTo not W; W EquivalentTo V or (r only Nothing and r some Thing)
    ⊨ false
    # a cyclic definition
    V EquivalentTo r only V; A SubClassOf r only (r only Nothing); B SubClassOf r only B
    ⊨ A SubClassOf V
    ⊭ B SubClassOf V
    # a nominal that only the negation of a definition asserts
    V EquivalentTo not {a}; a Type not A
    ⊨ A SubClassOf V
    ⊭ Thing SubClassOf V
    # a disjoint union
    A DisjointUnionOf B, C, D; E SubClassOf A and not B and not C
    ⊨ E SubClassOf D; B SubClassOf A; B DisjointWith D
    # cardinalities that are quantifiers
    Transitive: r; A SubClassOf r min 1 (r min 1 B); C EquivalentTo r max 0 B
    ⊨ A DisjointWith C; Thing SubClassOf r min 0 B
""")
def test_entailments(case):
    check(case)
