"""A context that counts as a model must be one: its links break no clause at either end."""

import random
from itertools import combinations

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from reasoner import Budget, Reasoner
from reasoner.clauses.numbering import NO_CONCEPT, inverse
from tests.core.support import PATIENCE, axioms, cases, check, each, entity, reasoner, without

CASES = """
    # a guessed successor gets what its core leaves out
    A SubClassOf inverse r some A; A SubClassOf inverse r only B; B SubClassOf r only B
    A DisjointWith C; B SubClassOf C or D
    ⊨ A SubClassOf D
    # the same, where every guess clashes
    A SubClassOf inverse r some A; A SubClassOf inverse r only B; B SubClassOf r only B
    B SubClassOf C or D; B SubClassOf E or F; (C or D) and (E or F) SubClassOf Nothing
    a Type s some A
    ⊨ false
    # a context that is its own successor gets what its core leaves out
    A SubClassOf inverse r some A; A SubClassOf inverse r only B; A SubClassOf inverse r only E
    B and E SubClassOf r only B
    X SubClassOf s some E; X SubClassOf s only A; s some B SubClassOf Y
    ⊨ X SubClassOf Y
"""


@cases(CASES)
def test_small_cores_lose_nothing(case):
    check(case)


@pytest.mark.parametrize("earlier", range(1, 5))
@pytest.mark.parametrize("later", range(3))
def test_the_guesses_after_anchoring_follow_links_that_earlier_guesses_followed(earlier, later):
    text = """
        a Type s some W; Named SubClassOf t value a; W SubClassOf r some Part
        G SubClassOf r some Part; Part SubClassOf inverse r only X; X and G SubClassOf P or Q
        P and G SubClassOf Z; Q and G SubClassOf Z
    """
    text += each("W SubClassOf U{i} or V{i}", earlier) + each("K SubClassOf L{i} or M{i}", later)
    assert entity("Z") in reasoner(text).class_hierarchy().ancestors(entity("G"))


def tangle(seed):
    """Few names and many universal restrictions, so that contexts are their own successors."""
    rng = random.Random(seed)
    names = "ABCDE"[: rng.randint(3, 5)]
    roles = ["r", "inverse r", *rng.choice([[], ["s"]])]
    shapes = 7 * ["{} SubClassOf {r} only {}"] + ["{} SubClassOf P or Q", "{} DisjointWith P"]
    shapes += 2 * ["{0} SubClassOf {r} some {0}", "{} SubClassOf {r} some {}"]
    shapes += 2 * ["{0} SubClassOf {r} only {0}", "{0} and {1} SubClassOf {r} only {0}"]
    shapes += 2 * ["{} SubClassOf {} or {}"]
    shapes += rng.choice(
        [[], ["{} SubClassOf {r} max 1 {}", "s SubPropertyOf r"], ["{} SubClassOf {r} Self"]]
    )
    lines = [
        rng.choice(shapes).format(*rng.sample(names, 3), r=rng.choice(roles))
        for _ in range(rng.randint(6, 14))
    ]
    return axioms("\n".join(lines))


def broken_links(saturation, concepts):
    """The links of its models that lack something at either end, and how many there are in all."""
    models = [each for each in saturation.contexts.all if each.cached_labels[:1] == [each]]
    links = [(source, link) for source in models for link in source.links]
    broken = [
        (list(source.core), list(link.target.core))
        for source, link in links
        if link.target.nominal == NO_CONCEPT
        for sender, role, receiver in [
            (source, link.role, link.target),
            (link.target, inverse(link.role), source),
        ]
        if not set(concepts.passed_on(sender.universals, role, 0)) <= set(receiver.concepts)
    ]
    return broken, len(links)


@pytest.mark.parametrize("disabled", [[], ["cautious-expansion"]])
@pytest.mark.parametrize(
    "block", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 10))]
)
def test_every_link_of_a_model_holds_in_both_directions(block, disabled):
    looked_at = 0
    for seed in range(1000 * block, 1000 * (block + 1)):
        asked = Reasoner(tangle(seed), without(*disabled))
        with Budget(timeout=PATIENCE):
            asked.class_hierarchy()
            sound, names = asked._knowledge.terminology.saturation, asked._knowledge.names
            # The tableau asks for cores that no link has led to.
            for pair in combinations(names.classes.values(), 2):
                sound.guess_model(sound._of_concepts(vec[i64](pair)))
        for saturation in filter(None, [sound, sound._guesser]):
            broken, count = broken_links(saturation, asked._knowledge.clauses.concepts)
            assert broken == [], seed
            looked_at += count
    assert looked_at > 5000
