"""Where saturation proves an inclusion, its trace has the proof and leaves out the rest."""

import pytest

from reasoner import Reasoner
from tests.modules.support import axiom, axioms

# It is all in the module of A, and saturation fires all of it.
ASIDE = (
    "SubClassOf(:A ObjectSomeValuesFrom(:v :X)) SubClassOf(:X :Y) SubClassOf(:Y :Z)"
    " EquivalentClasses(:W ObjectSomeValuesFrom(:v :Z))"
)


@pytest.mark.parametrize(
    ("conclusion", "proof"),
    [
        (
            "SubClassOf(:A :D)",
            "SubClassOf(:A :B) SubClassOf(:A :C) SubClassOf(ObjectIntersectionOf(:B :C) :D)",
        ),
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:r :D))",
            "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectSomeValuesFrom(:r :C))"
            " SubClassOf(:C ObjectSomeValuesFrom(:r :B)) SubClassOf(:C :D)"
            " TransitiveObjectProperty(:r)",
        ),
        (
            "SubClassOf(:A owl:Nothing)",
            "SubClassOf(:A :E) SubClassOf(:E ObjectAllValuesFrom(:r :C)) DisjointClasses(:B :C)"
            " SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
        ),
        (
            "EquivalentClasses(:A :B)",
            "SubClassOf(:A ObjectSomeValuesFrom(:r :C)) ObjectPropertyDomain(:r :B)"
            " SubClassOf(:B :A)",
        ),
    ],
)
def test_a_trace_follows_the_proof(conclusion, proof):
    aside = axioms(ASIDE)
    trace = Reasoner(axioms(proof) + aside).trace(axiom(conclusion))
    assert set(trace) >= set(axioms(proof))
    assert set(trace).isdisjoint(aside[1:])


def test_reasoning_by_cases_leaves_a_trace_too():
    proof = axioms("SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)")
    reasoner = Reasoner(proof + axioms("SubClassOf(:X :Y)"))
    assert reasoner.trace(axiom("SubClassOf(:A :D)")) == proof
    assert reasoner.trace(axiom("SubClassOf(:D :A)")) is None
