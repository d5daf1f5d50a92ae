"""List colouring: variables with small finite domains, in groups that must differ."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping

from reasoner.budget import current_budget
from reasoner.datatypes.matching import Domain, can_match


def can_colour(domains: Mapping[int, Domain], groups: list[set[int]]) -> bool:
    """Whether each variable can take a value of its domain, different within each group."""
    if not all(can_match(domains[variable] for variable in group) for group in groups):
        return False
    if any(len(group) == len(domains) for group in groups):
        return True
    rivals: dict[int, set[int]] = {variable: set() for variable in domains}
    for group in groups:
        for variable in group:
            rivals[variable] |= group
    for variable, others in rivals.items():
        others.remove(variable)
    for component in _components(rivals):
        # Search is hopeless on too many pigeons, and they may have come as pairs.
        cliques = list(_cliques(component, rivals))
        if not all(can_match(domains[variable] for variable in clique) for clique in cliques):
            return False
        if len(cliques) > 1 and not _Search(component, domains, rivals).succeeds():
            return False
    return True


def _components(rivals: dict[int, set[int]]) -> Iterator[set[int]]:
    left = set(rivals)
    while left:
        found = [left.pop()]
        for variable in found:
            found.extend(rivals[variable] & left)
            left -= rivals[variable]
        yield set(found)


def _cliques(variables: set[int], rivals: dict[int, set[int]]) -> Iterator[list[int]]:
    """Maximal cliques that cover the variables, found greedily."""
    by_degree = sorted(variables, key=lambda variable: -len(rivals[variable]))
    covered: set[int] = set()
    for start in by_degree:
        if start not in covered:
            current_budget().check()
            clique, candidates = [start], rivals[start]
            for variable in by_degree:
                if variable in candidates:
                    clique.append(variable)
                    candidates = candidates & rivals[variable]
            covered.update(clique)
            yield clique


class _Search:
    """Backtracking with forward checking, on the variable with the fewest values first."""

    def __init__(
        self, variables: set[int], domains: Mapping[int, Domain], rivals: dict[int, set[int]]
    ) -> None:
        self._rivals = rivals
        self._open = {variable: set(domains[variable]) for variable in variables}

    def succeeds(self) -> bool:
        budget = current_budget()
        choices: list[Iterator[bool]] = []
        while self._open:
            choices.append(self._choose(min(self._open, key=lambda each: len(self._open[each]))))
            while not next(choices[-1], False):
                choices.pop()
                if not choices:
                    return False
            budget.check()
        return True

    def _choose(self, variable: int) -> Iterator[bool]:
        """Give the variable each value in turn. Resuming takes the last one back."""
        domain = self._open.pop(variable)
        tried = set()
        for value in domain:
            # Values that the same variables can still take are interchangeable.
            takers = frozenset(other for other, left in self._open.items() if value in left)
            if takers not in tried:
                tried.add(takers)
                yield from self._reserve(value, takers & self._rivals[variable])
        self._open[variable] = domain

    def _reserve(self, value: Hashable, losers: frozenset[int]) -> Iterator[bool]:
        for loser in losers:
            self._open[loser].remove(value)
        yield True
        for loser in losers:
            self._open[loser].add(value)
