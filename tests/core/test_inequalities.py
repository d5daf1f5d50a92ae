from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reasoner.constraints.inequalities import solve

COUNT, MOST = 4, 3
bounds = st.lists(st.tuples(st.sets(st.integers(0, COUNT - 1)), st.integers(0, MOST)), max_size=5)


def meets(values, at_least, at_most):
    def total(variables):
        return sum(values[variable] for variable in variables)

    return all(total(some) >= n for some, n in at_least) and all(
        total(some) <= n for some, n in at_most
    )


@settings(max_examples=300, deadline=None)
@given(bounds, bounds)
def test_against_brute_force(at_least, at_most):
    found = solve(COUNT, at_least, at_most)
    if found is None:
        assert not any(meets(v, at_least, at_most) for v in product(range(MOST + 1), repeat=COUNT))
    else:
        assert min(found) >= 0
        assert meets(found, at_least, at_most)


@pytest.mark.parametrize("total", [1, 2, 1001, 10**15, 10**15 + 1])
def test_a_solution_in_halves_is_none(total):
    sides = [(pair, total) for pair in combinations(range(3), 2)]
    assert solve(3, sides, sides) == (None if total % 2 else [total // 2] * 3)


def test_no_variables():
    assert solve(0, [([], 0)], [([], 2)]) == []
    assert solve(0, [([], 1)], []) is None
