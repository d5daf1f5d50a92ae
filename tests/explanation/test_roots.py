"""Root unsatisfiable classes come first, and derived ones point to them."""

import pytest

from reasoner import Explainer, Reasoner, load, owl
from reasoner.errors import InconsistentOntologyError
from tests.differential.generator import FLAVOURS, NAMESPACE, generate
from tests.modules.support import axioms


def outline(ontology):
    def short(name):
        return name.iri.rpartition("#")[2]

    return " ".join(
        "<".join(map(short, [each.conclusion.sub, *each.roots]))
        for each in Explainer(ontology).unsatisfiable()
    )


def clash(name):
    return f"SubClassOf(:{name} :P) SubClassOf(:{name} ObjectComplementOf(:P))"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{clash('Z')} SubClassOf(:B :Z) SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "Z A<Z B<Z"),
        (f"{clash('Y')} {clash('Z')} SubClassOf(:A :Z) SubClassOf(:B :Z) SubClassOf(:B :Y)",
         "Z Y A<Z B<Z<Y"),
        # No single axiom shows that A depends on Z.
        (f"{clash('Z')} SubClassOf(:A ObjectMinCardinality(1 :r)) ObjectPropertyRange(:r :Z)",
         "Z A<Z"),
        # In a cycle, the root is the class with the shorter reason.
        (f"{clash('Z')} EquivalentClasses(:A :Z)", "Z A<Z"),
        # Two classes may share one reason.
        ("EquivalentClasses(:A :B) DisjointClasses(:A :B) SubClassOf(:C :B)", "B A C<B"),
    ],
)  # fmt: skip
def test_roots_and_derived_classes(text, expected):
    assert outline(axioms(text)) == expected


def test_pizza(shared):
    assert (
        outline(load(shared / "ontologies" / "pizza-hermit.owl"))
        == "CheeseyVegetableTopping IceCream"
    )


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_no_root_holds_a_shorter_reason_of_another_class(flavour):
    derived = 0
    for seed in range(20):
        ontology = [*generate(flavour, seed), *axioms("DisjointClasses(:A :B) SubClassOf(:C :A)")]
        ontology += axioms("SubClassOf(:C :B)")
        whole = Reasoner(ontology)
        if not whole.is_consistent():
            with pytest.raises(InconsistentOntologyError):
                Explainer(ontology).unsatisfiable()
            continue
        found = Explainer(ontology).unsatisfiable()
        empty = [each.conclusion.sub for each in found]
        assert sorted(empty, key=repr) == sorted(
            (name for name in whole.equivalent_classes(owl.OWL_NOTHING) if NAMESPACE in name.iri),
            key=repr,
        )
        roots = [each for each in found if not each.roots]
        assert found[: len(roots)] == roots
        assert {root for each in found for root in each.roots} <= set(empty[: len(roots)])
        for (reason,) in (root.justifications for root in roots):
            for i in range(len(reason)):
                assert all(map(Reasoner(reason[:i] + reason[i + 1 :]).is_satisfiable, empty))
        derived += len(found) - len(roots)
    assert derived > 0
