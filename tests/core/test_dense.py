"""Random ontologies that each press on one short cut, against the tableau without any."""

import random
import re

import pytest

from reasoner import Budget, Reasoner
from reasoner.errors import LimitError
from tests.core.support import WAYS, axioms, without
from tests.differential.facts import candidates, retrieved

BLOCK = 50
PLAIN = without("saturation", "counting", "single-blocking", "lazy-definitions", "model-reuse")

# A word in braces stands for any of its entry's alternatives.
WORDS = {
    "A": "A|B|C|D|E",
    "L": "{A}|{A}|{A}|not {A}|Thing",
    "r": "r|r|s|t|inverse r|inverse s|inverse t",
    "R": "r|r|r|r|s|inverse r",
    "a": "a|b|c",
    "few": "1|1|2|2|3",
    "many": "4|5|6|7",
    "horn": "{r} some {A}|{r} some {A}|{r} some ({A} and {r} some {A})|{r} only {L}|{r} max 1 {A}",
    "count": "{R} min {many} {L}|{R} min {many} ({L} or {L})|{R} max {many} {L}|{R} max {many}",
    "roles": "{r} SubPropertyOf {r}|{r} SubPropertyOf {r}|Functional: {r}",
    "fact": "{a} Type {L}|{a} {R} {a}|{a} {R} {a}|a DifferentFrom b",
}
THEMES = {
    "merges in the saturation": {
        "{A} SubClassOf {horn}": 8,
        "{roles}": 3,
        "{r} some {A} SubClassOf {A}|{A} and {A} SubClassOf {A}|{A} SubClassOf {r} Self": 2,
    },
    "cached labels and blocks": {
        "{A} SubClassOf {horn}|{A} SubClassOf ({horn}) or ({horn})|{A} SubClassOf {L} or {L}": 8,
        "{A} SubClassOf {r} max {few} {L}|{A} SubClassOf {r} min 2 {L}": 2,
        "{roles}|{A} EquivalentTo {horn}": 2,
    },
    "nominals that count": {
        "{A} SubClassOf {horn}|{A} SubClassOf {R} some {A}": 5,
        "{A} SubClassOf {R} value {a}|{a} Type inverse r max {few} {L}": 4,
        "{roles}|{fact}": 3,
    },
    "nominals that are pointed at": {
        "{A} SubClassOf {r} value {a}|{A} SubClassOf {r} some ({ {a} } and {L})": 3,
        "{A} SubClassOf {horn}|{A} EquivalentTo {horn}|{A} EquivalentTo {r} value {a}": 5,
        "{a} Type {L}|{a} Type {L} or {L}|{a} Type {horn}|{a} {r} {a}|{a} Type { {a}, {a} }": 3,
        "{roles}|{A} SubClassOf {L} or {L}|{r} Range {A}|{A}(?x) -> {A}(?x)": 2,
    },
    "arithmetic": {
        "A SubClassOf {count}|A SubClassOf {count}|{A} SubClassOf {count}": 4,
        "{A} SubClassOf {L} or {L}|{A} SubClassOf {R} only {L}|{A} SubClassOf {R} some {A}": 3,
        "{fact}|a {R} {a}|a Type A|s SubPropertyOf r|{A} SubClassOf {R} value {a}": 4,
    },
}


def expand(rng, alternatives):
    return re.sub(
        r"\{(\w+)\}", lambda word: expand(rng, WORDS[word[1]]), rng.choice(alternatives.split("|"))
    )


def ontology(theme, seed):
    rng = random.Random(seed)
    return "\n".join(expand(rng, kind) for kind, n in THEMES[theme].items() for _ in range(n))


def answers(text, options, seconds):
    given = axioms(text)
    try:
        with Budget(timeout=seconds):
            return retrieved(Reasoner(given, options), candidates(given))
    except LimitError:
        return None


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize(
    "block", [pytest.param(i, marks=[pytest.mark.slow] * (i > 0)) for i in range(20)]
)
def test_the_short_cuts_change_no_answer(theme, block):
    compared = 0
    for seed in range(block * BLOCK, (block + 1) * BLOCK):
        text = ontology(theme, seed)
        expected = answers(text, PLAIN, 0.3)
        found = None if expected is None else answers(text, WAYS["default"], 2)
        if None not in (expected, found):
            assert found == expected, text
            compared += 1
    assert compared > BLOCK / 3, "too many ran out of time for the test to mean much"
