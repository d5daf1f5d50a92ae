"""The data restrictions of one individual.

Data values have no edges of their own, so they need no nodes: an individual's restrictions can be
met or not, whatever the rest of the model is. The ranges cut the values into regions that no
restriction tells apart, and what remains is how many values of each region get which properties.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from reasoner.budget import current_budget
from reasoner.clauses.concepts import DATA_AT_LEAST, Concepts
from reasoner.clauses.numbering import (
    ANY_VALUE,
    NO_CONCEPT,
    NO_VALUE,
    complement,
    complement_range,
    is_complement_range,
    positive_range,
)
from reasoner.clauses.ranges import Case, Ranges
from reasoner.constraints.inequalities import Bound, solve
from reasoner.datatypes import ValueSet
from reasoner.packed.numbers import Concept, Range, Role

ANY_PROPERTY = Role(0)
"""As the role of an at-most restriction, it counts the values of all properties."""

_MOST_VERDICTS = 50_000
_MOST_TO_MINIMISE = 16


class Restriction(NamedTuple):
    """≥n p.D, called a need, or ≤n p.D, called a limit."""

    number: int
    role: Role
    range: Range
    concept: Concept


class Region(NamedTuple):
    """Values that are alike, and the number of the constant if it is one."""

    values: ValueSet
    constant: Range | None


Group = tuple[list[Restriction], list[Restriction]]
"""Needs that compete for values, and the limits on them."""


class DataSolver:
    """Decides sets of data restrictions."""

    def __init__(self, concepts: Concepts, ranges: Ranges) -> None:
        self._concepts = concepts
        self._ranges = ranges
        self._verdicts: dict[tuple[Concept, ...], tuple[list[Concept], Concept]] = {}

    def check(self, concepts: tuple[Concept, ...]) -> tuple[list[Concept], Concept]:
        """The concepts that conflict, if any, and a watched ∃p.{v} still to decide, if any."""
        verdict = self._verdicts.get(concepts)
        if verdict is None:
            if len(self._verdicts) > _MOST_VERDICTS:
                self._verdicts = {}
            conflict = self._conflict(concepts)
            verdict = self._verdicts[concepts] = (
                conflict,
                NO_CONCEPT if conflict else self._undecided_value(concepts),
            )
        return verdict

    def scarce_values(
        self, concepts: Iterable[Concept], role: Role, plenty: int
    ) -> Iterator[Range]:
        """The constants that the role may be forced to take, beside those asserted for it.

        A region of more than `plenty` values can always give one that nothing else mentions.
        """
        ranges = self._ranges
        for needs, limits in self._groups(concepts):
            unsettled = [
                need.range
                for need in needs
                if need.range not in ranges.constants and self._is_under(need.role, role)
            ]
            if not unsettled or self._by_constants(needs, limits):
                continue
            most = plenty + sum(need.number for need in needs)
            for region in self.regions([r.range for r in needs + limits]):
                if region.values.count(most + 1) <= most:
                    for value in region.values.take(most):
                        constant = ranges.constant_of(value)
                        if any(ranges.holds(wanted, constant) is not False for wanted in unsettled):
                            yield constant

    def unavoidable_values(
        self, restrictions: list[Concept], role: Role, asserted: int
    ) -> list[Range]:
        """At least the constants that the role is forced to take, whatever values are asserted.

        `asserted` is the number of those, which may use up or bar as many values of a region.
        """
        ranges, records = self._ranges, [self._concepts.table[each] for each in restrictions]
        needs = [record for record in records if record.kind == DATA_AT_LEAST]
        wanted = [
            need.data_range()
            for need in needs
            if need.data_range() not in ranges.constants and self._is_under(need.role, role)
        ]
        most = asserted + sum(need.number for need in needs)
        constants = (
            ranges.constant_of(value)
            for region in self.regions([record.data_range() for record in records])
            if region.values.count(most + 1) <= most
            for value in region.values.take(most)
        )
        return [c for c in constants if any(ranges.holds(w, c) is not False for w in wanted)]

    def regions(self, numbers: Sequence[Range]) -> list[Region]:
        """The coarsest partition of all values that refines each of the ranges."""
        from reasoner.datatypes import ValueSet

        ranges = self._ranges
        plain = dict.fromkeys(positive_range(number) for number in numbers if number > NO_VALUE)
        constants = [number for number in plain if number in ranges.constants]
        parts = [~ValueSet.of([ranges.constants[number] for number in constants])]
        for number in plain:
            for case in () if number in ranges.constants else ranges.cases([number]):
                current_budget().check()
                inside, outside = (
                    ranges.values(number, case),
                    ranges.values(complement_range(number), case),
                )
                halves = [half for part in parts for half in (part & inside, part & outside)]
                parts = [half for half in halves if not half.is_empty()]
        singles = [Region(ranges.values(number), number) for number in constants]
        return singles + [Region(part, None) for part in parts]

    def _undecided_value(self, concepts: tuple[Concept, ...]) -> Concept:
        for role, watched in self._ranges.watched_constants.items():
            for constant in self.scarce_values(concepts, role, len(watched)):
                concept = watched.get(constant)
                if (
                    concept is not None
                    and concept not in concepts
                    and complement(concept) not in concepts
                ):
                    return concept
        return NO_CONCEPT

    def _conflict(self, concepts: Iterable[Concept]) -> list[Concept]:
        for needs, limits in self._groups(concepts):
            if not self._is_feasible(needs, limits):
                conflict = [restriction.concept for restriction in needs + limits]
                for concept in conflict[::-1] if len(conflict) <= _MOST_TO_MINIMISE else ():
                    rest = [other for other in conflict if other != concept]
                    if not all(self._is_feasible(*group) for group in self._groups(rest)):
                        conflict = rest
                return conflict
        return []

    def _is_under(self, sub: Role, sup: Role) -> bool:
        return sup == ANY_PROPERTY or self._concepts.roles[sub].is_under(sup)

    def _exclude(self, first: Role, second: Role) -> bool:
        return self._concepts.roles[first].excludes(self._concepts.roles[second])

    def _groups(self, concepts: Iterable[Concept]) -> Iterator[Group]:
        """Split the restrictions into independent problems, without the limits that cannot bind."""
        needs: list[Restriction] = []
        limits: list[Restriction] = []
        for concept in concepts:
            record = self._concepts.table[concept]
            restriction = Restriction(record.number, record.role, record.data_range(), concept)
            (needs if record.kind == DATA_AT_LEAST else limits).append(restriction)
        # An opaque literal is some value, and only a restriction that names it can say more.
        ranges = self._ranges
        opaque = [n for n in needs if n.range in ranges.constants and n.range in ranges.opaque]
        for need in opaque:
            bans = [m for m in limits if m.number == 0 and ranges.holds(m.range, need.range)]
            yield [other for other in opaque if other.range == need.range], bans
        needs = [need._replace(range=ANY_VALUE) if need in opaque else need for need in needs]
        groups = {need: [need] for need in needs}
        binding: dict[Restriction, list[Restriction]] = {need: [] for need in needs}

        def join(members: list[Restriction]) -> None:
            joined = list(dict.fromkeys(need for member in members for need in groups[member]))
            groups.update(dict.fromkeys(joined, joined))

        for limit in limits:
            counted = [need for need in needs if self._is_under(need.role, limit.role)]
            if sum(need.number for need in counted) > limit.number:
                for need in counted:
                    binding[need].append(limit)
                if limit.number > 0:
                    join(counted)
        for need in needs:
            if len(self._concepts.roles[need.role].disjoint):
                join([need, *(other for other in needs if self._exclude(need.role, other.role))])
        # A value is in an opaque datatype or not, whichever property has it.
        is_opaque = ranges.is_opaque
        if any(is_opaque(need.range) for need in needs):
            join([n for n in needs if any(is_opaque(r.range) for r in (n, *binding[n]))])
        for need, group in groups.items():
            if need is group[0]:
                yield group, list(dict.fromkeys(limit for n in group for limit in binding[n]))

    def _by_constants(self, needs: list[Restriction], limits: list[Restriction]) -> bool | None:
        """Whether the asserted values alone are a solution. None where others might make one."""
        ranges = self._ranges
        if any(ranges.is_opaque(limit.range) for limit in limits) and any(
            ranges.holds(limit.range, need.range) is None
            for limit in limits
            for need in needs
            if need.range in ranges.constants
        ):
            return None
        roles_of: dict[Range, list[Role]] = {}
        for need in needs:
            if need.range in ranges.constants:
                roles_of.setdefault(need.range, []).append(need.role)

        def count(restriction: Restriction) -> int:
            return sum(
                any(self._is_under(role, restriction.role) for role in roles)
                and ranges.holds(restriction.range, constant) is True
                for constant, roles in roles_of.items()
            )

        if any(count(limit) > limit.number for limit in limits) or any(
            self._exclude(a, b) for roles in roles_of.values() for a in roles for b in roles
        ):
            return False
        others = [need for need in needs if need.range not in ranges.constants]
        return all(count(need) >= need.number for need in others) or None

    def _by_common_values(self, needs: list[Restriction], limits: list[Restriction]) -> bool | None:
        """Whether all needs can be met by the same values. None where others might do."""
        ranges = self._ranges
        if any(ranges.is_opaque(restriction.range) for restriction in needs + limits) or any(
            len(self._concepts.roles[need.role].disjoint) for need in needs
        ):
            return None
        wanted = [need.range for need in needs] + [
            complement_range(r.range) for r in limits if r.number == 0
        ]
        most = max(need.number for need in needs)
        if reduce(and_, map(ranges.values, wanted)).count(most) == most:
            return all(limit.number == 0 or limit.number >= most for limit in limits) or None
        has_no_choice = len(needs) == 1 or any(
            (limit.number, limit.range) == (1, ANY_VALUE)
            and all(self._is_under(need.role, limit.role) for need in needs)
            for limit in limits
        )
        return False if has_no_choice else None

    def _is_feasible(self, needs: list[Restriction], limits: list[Restriction]) -> bool:
        if len(needs) == 1 and not limits and not self._exclude(needs[0].role, needs[0].role):
            return True
        decided = self._by_constants(needs, limits)
        if decided is None:
            decided = self._by_common_values(needs, limits)
        if decided is not None:
            return decided
        demand = sum(need.number for need in needs)
        numbers = [restriction.range for restriction in needs + limits]
        kinds: list[frozenset[Restriction]] = []
        capacities: list[Bound] = []
        for region in self.regions(numbers):
            size = region.values.count(demand)
            found = {
                kind: None
                for case in self._ranges.cases(numbers, region.constant)
                for kind in self._kinds(region, case, needs, limits, size < demand)
            }
            if found and size < demand:
                capacities.append((range(len(kinds), len(kinds) + len(found)), size))
            kinds.extend(found)

        def bounds(restrictions: list[Restriction]) -> list[Bound]:
            return [
                ([i for i, kind in enumerate(kinds) if restriction in kind], restriction.number)
                for restriction in restrictions
            ]

        at_most = [bound for bound in bounds(limits) if bound[0]] + capacities
        return solve(len(kinds), bounds(needs), at_most) is not None

    def _kinds(
        self,
        region: Region,
        case: Case,
        needs: list[Restriction],
        limits: list[Restriction],
        is_scarce: bool,
    ) -> Iterator[frozenset[Restriction]]:
        """For each useful choice of properties for a value, the restrictions that it counts for."""
        met = [need for need in needs if self._covers(need.range, region, case)]
        counting = [limit for limit in limits if met and self._covers(limit.range, region, case)]
        # Properties that cost the same are taken together.
        bundles: dict[object, tuple[list[Role], set[Restriction]]] = {}
        for need in met:
            costs = [limit for limit in counting if self._is_under(need.role, limit.role)]
            if all(limit.number > 0 for limit in costs):
                is_alone = len(self._concepts.roles[need.role].disjoint) > 0
                key = need.role if is_alone else frozenset(costs)
                roles, restrictions = bundles.setdefault(key, ([], set()))
                roles.append(need.role)
                restrictions.update(costs, [need])
        # One value for two bundles gains nothing, unless values are scarce or a limit counts both.
        choices = [(frozenset(roles), frozenset(kind)) for roles, kind in bundles.values()]
        seen = set(choices)
        for taken, kind in choices:
            current_budget().check()
            if not any(self._exclude(a, b) for a in taken for b in taken):
                yield kind
                for roles, more in bundles.values():
                    wider = taken.union(roles), kind.union(more)
                    if wider not in seen and (is_scarce or not kind.isdisjoint(more)):
                        seen.add(wider)
                        choices.append(wider)

    def _covers(self, number: Range, region: Region, case: Case) -> bool:
        ranges = self._ranges
        if number == ANY_VALUE or positive_range(number) in ranges.constants:
            return (positive_range(number) in (ANY_VALUE, region.constant)) != is_complement_range(
                number
            )
        if region.constant is not None:
            return ranges.constants[region.constant] in ranges.values(number, case)
        return not (region.values & ranges.values(number, case)).is_empty()
