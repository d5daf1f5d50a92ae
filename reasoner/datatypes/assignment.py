"""Can variables take values of their sets, so that certain ones differ?"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from reasoner.budget import current_budget
from reasoner.datatypes.sets import ValueSet


def can_assign(sets: Sequence[ValueSet], distinct_groups: Iterable[Collection[int]] = ()) -> bool:
    """Whether each variable i can take a value of `sets[i]`, different within each group."""
    if any(values.is_empty() for values in sets):
        return False
    listed = [group for group in distinct_groups if len(group) > 1]
    groups = [set(group) for group in listed]
    if sum(map(len, groups)) < sum(map(len, listed)):
        return False  # A variable cannot differ from itself.
    groups = _without_free_variables(sets, groups)
    if not groups:
        return True
    from reasoner.datatypes.colouring import can_colour

    # What is left has fewer values than rivals, so it is cheap to list.
    variables = sorted(set().union(*groups))
    domains = {each: frozenset(each.take(len(variables))) for each in {sets[i] for i in variables}}
    return can_colour({variable: domains[sets[variable]] for variable in variables}, groups)


def _without_free_variables(sets: Sequence[ValueSet], groups: list[set[int]]) -> list[set[int]]:
    """Drop each variable with more values than rivals: it can choose last, whatever they take."""
    budget = current_budget()
    memberships: dict[int, list[set[int]]] = {}
    for group in groups:
        for variable in group:
            memberships.setdefault(variable, []).append(group)
    while True:
        before = len(memberships)
        for variable, own in list(memberships.items()):
            budget.check()
            rivals = min(sum(len(group) - 1 for group in own), len(memberships) - 1)
            if sets[variable].count(rivals + 1) > rivals:
                del memberships[variable]
                for group in own:
                    group.remove(variable)
        if len(memberships) in (0, before):
            return [group for group in groups if len(group) > 1]
