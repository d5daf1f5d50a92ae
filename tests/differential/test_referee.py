"""Which questions go to the referees, how they are put, and what the rulings amount to."""

import pytest

from reasoner import Reasoner
from tests.core.support import axiom, axioms
from tests.differential.facts import CONTRADICTION, INCONSISTENT
from tests.differential.peers import TASKS
from tests.differential.referee import Difference, differences, negation

ONTOLOGY = axioms("A SubClassOf B; C SubClassOf Nothing; a Type A")
FACTS = frozenset([*ONTOLOGY, *axioms("C SubClassOf A; C SubClassOf B; a Type B")])


def disputes(ours, **peers):
    found = differences("case", ONTOLOGY, ours, dict.fromkeys(TASKS, peers))
    return [(each.question, *each.opponents) for each in found]


def test_agreement_and_silence_are_no_dispute():
    assert disputes(FACTS, hermit=FACTS, konclude=None) == []


def test_a_missed_inconsistency_is_one_dispute():
    found = disputes(INCONSISTENT, hermit=INCONSISTENT, konclude=FACTS)
    assert found == [(CONTRADICTION, "konclude")]


def test_one_dispute_does_not_hide_another_peers():
    lost = axiom("a Type B")
    found = disputes(FACTS, hermit=FACTS - {lost}, konclude=INCONSISTENT)
    assert found[0] == (CONTRADICTION, "konclude")
    assert found[1:] == [(lost, "hermit")]


def test_a_missed_emptiness_is_one_dispute():
    theirs = frozenset(axioms("A SubClassOf B; a Type A; a Type B"))
    assert disputes(FACTS, konclude=theirs) == [(axiom("C SubClassOf Nothing"), "konclude")]


@pytest.mark.parametrize(
    ("rulings", "kind", "is_settled"),
    [
        ([False, None], "suspect", False),
        ([True, False, False, True], "split", False),
        ([True, False, True], "outvoted", True),
        ([True, None], "overruled", False),
        ([True, True], "overruled", True),
    ],
)
def test_rulings(rulings, kind, is_settled):
    difference = Difference(
        "case", [], "classes", CONTRADICTION, True, {}, dict(enumerate(rulings))
    )
    assert (difference.kind, difference.is_settled) == (kind, is_settled)


@pytest.mark.parametrize(
    ("premises", "question", "follows"),
    [
        ("A SubClassOf B and C", "A SubClassOf B", True),
        ("A SubClassOf B or C", "A SubClassOf B", False),
        (
            "HasKey(owl:Thing (:r) ()); A SubClassOf r value c; a r c; a Type B",
            "A SubClassOf B",
            False,
        ),
        ("a Type A and B", "a Type A", True),
        ("a Type A or B", "a Type A", False),
        ("r SubPropertyOf s; s SubPropertyOf t", "r SubPropertyOf t", True),
        ("r Domain t some Thing", "r SubPropertyOf t", False),
        ("r Domain Nothing", "SubObjectPropertyOf(:r owl:bottomObjectProperty)", True),
        ("r Domain A", "SubObjectPropertyOf(:r owl:bottomObjectProperty)", False),
        ("p Range {1}; p Domain q value 1", "p SubPropertyOf q", True),
        ("p Range {1, 2}; p Domain q value 1", "p SubPropertyOf q", False),
        ("p Domain Nothing", "SubDataPropertyOf(:p owl:bottomDataProperty)", True),
        ("p Domain A", "SubDataPropertyOf(:p owl:bottomDataProperty)", False),
    ],
)
def test_the_negation_is_inconsistent_exactly_if_the_question_follows(premises, question, follows):
    denial = [*axioms(premises), *negation(axiom(question))]
    assert Reasoner(denial).is_consistent() != follows
