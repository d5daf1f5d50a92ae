import random
from itertools import combinations, product

from reasoner.datatypes import ValueSet, can_assign
from tests.datatypes.notation import values


def all_different(sets):
    return can_assign(sets, [range(len(sets))])


def test_counting():
    assert all_different([values("boolean")] * 2)
    assert not all_different([values("boolean")] * 3)
    assert all_different([values("byte")] * 256)
    assert not all_different([values("byte")] * 257)
    assert all_different([values("integer")] * 1000)
    assert not all_different([values("integer", ge=1, le=999)] * 1000)


def test_different_domains_are_matched():
    staircase = [values("integer", ge=1, le=top) for top in range(1, 301)]
    assert all_different(staircase)
    assert not all_different([*staircase, values("integer", ge=1, le=150), values("boolean")])


def test_pigeons_that_come_as_pairs():
    assert not can_assign([values("integer", ge=1, le=59)] * 60, combinations(range(60), 2))


def test_groups_that_overlap():
    groups = [range(256), range(128, 384)]
    assert can_assign([values("byte")] * 384, groups)
    # Each end needs what the middle leaves, so the two ends cannot differ.
    assert not can_assign([values("byte")] * 257, [range(256), range(1, 257), [0, 256]])


def test_cycles_of_booleans():
    def cycle(n):
        return can_assign([values("boolean")] * n, [(i, (i + 1) % n) for i in range(n)])

    assert cycle(200) and not cycle(201)


def test_degenerate_cases():
    assert can_assign([], [])
    assert not can_assign([ValueSet.of([])], [])
    assert not can_assign([values("integer")], [(0, 0)])


def test_random_problems_against_brute_force():
    rng = random.Random(1)
    outcomes = []
    for _ in range(1500):
        n = rng.randint(2, 7)
        domains = [rng.sample(range(4), rng.randint(1, 3)) for _ in range(n)]
        groups = [rng.sample(range(n), rng.randint(2, min(n, 4))) for _ in range(rng.randint(1, 7))]
        expected = any(
            all(len({choice[i] for i in group}) == len(group) for group in groups)
            for choice in product(*domains)
        )
        assert can_assign(list(map(ValueSet.of, domains)), groups) == expected, (domains, groups)
        outcomes.append(expected)
    assert 300 < sum(outcomes) < 1200
