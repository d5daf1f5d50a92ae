"""The matches of a tree-shaped pattern in the outline: an upper bound of its certain answers.

A pattern is built from *conditions*. Each takes an element, and gives a row for every way to bind
the variables inside it. A condition without variables gives the empty row, or nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache
from typing import Final, cast

from mypy_extensions import i64

from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST, DATA_AT_MOST
from reasoner.memo import Memo, kept
from reasoner.packed.numbers import Concept, Individual, Range, Role
from reasoner.packed.ticker import Ticker
from reasoner.retrieval.outline import Element, Outline, Subtrees
from reasoner.retrieval.values import ValueRetrieval
from reasoner.saturation.saturation import Saturation

Match = tuple[i64, ...]
Condition = Callable[[Element], Collection[Match]]

NO_CONCEPT: Final = 0
"""As a value, any that an element may be forced to have, and that the ontology never spells."""
_HOLDS: Final[Collection[Match]] = ((),)


class Conditions:
    """Makes the conditions of one pattern, for one thread.

    A restriction such as ∃p.xsd:integer leaves an element *free* to choose a value, so that some
    model misses those that the pattern asks for. There are at most `avoided` of them.
    """

    def __init__(
        self,
        outline: Outline,
        clauses: Clauses,
        saturation: Saturation,
        values: ValueRetrieval,
        spell: Callable[[Range], int],
        avoided: int,
    ) -> None:
        self.memo = Memo()
        self._outline = outline
        self._model = outline.model
        self._clauses = clauses
        self._saturation = saturation
        self._values = values
        self._spell = spell
        self._avoided = avoided
        self._ticker = Ticker()

    def all_of(self, parts: Sequence[Condition]) -> Condition:
        def matches(element: Element) -> Collection[Match]:
            rows = _HOLDS
            for part in parts:
                more = part(element)
                if not more:
                    return ()
                if more is not _HOLDS:
                    rows = more if rows is _HOLDS else list(self._product(rows, more))
            return rows

        return parts[0] if len(parts) == 1 else matches

    def instance_of(self, concept: Concept) -> Condition:
        return lambda element: _HOLDS if self._outline.may_be_in(element, concept) else ()

    def related_to(self, role: Role, individual: Individual) -> Condition:
        target, successors = self._model.lower.same.representative(individual), self._successors
        return self._shared(role, lambda one: _HOLDS if target in successors(one, role)[0] else ())

    def related_to_variable(self, role: Role) -> Condition:
        individuals, successors = self.individuals, self._successors
        return self._shared(role, lambda one: list(zip(individuals(successors(one, role)[0]))))

    def related_to_some(self, role: Role, filler: Condition) -> Condition:
        filler = cache(filler)

        def matches(element: Element) -> Collection[Match]:
            named, unnamed = self._successors(element, role)
            rows: set[Match] = set()
            for successor in (*named, *unnamed):
                more = filler(successor)
                if more is _HOLDS:
                    return _HOLDS
                self._ticker.tick(1 + len(more))
                rows.update(more)
            return rows

        return self._shared(role, matches)

    def has_value(self, role: Role, literal: int) -> Condition:
        canonical = self._model.abstraction.values.canonical
        wanted = canonical(literal)

        def matches(element: Element) -> Collection[Match]:
            terms = self._values_of(element, role)
            return _HOLDS if any(t == NO_CONCEPT or canonical(t) == wanted for t in terms) else ()

        return matches

    def has_some_value(self, role: Role) -> Condition:
        rows = self.has_shared_value(role)
        return lambda element: _HOLDS if rows(element) else ()

    def has_variable_value(self, role: Role) -> Condition:
        return lambda element: [(t,) for t in self._values_of(element, role) if t != NO_CONCEPT]

    def has_shared_value(self, role: Role) -> Condition:
        """With the values that have no literal. A free one is minus the element's region."""

        def matches(element: Element) -> Collection[Match]:
            rows: list[Match] = list(zip(self._values_of(element, role)))
            if isinstance(element, Subtrees):
                data = self._unnamed_data()
            else:
                data = list(self._model.label(element).data)
            constants = self._clauses.ranges.constants
            if any(wanted not in constants for wanted in self._needed(data, role)):
                rows.append((-self._outline.region(element),))
            return rows

        return matches

    def individuals(self, representatives: Collection[i64]) -> list[Individual]:
        """The individuals of the ontology that these stand for."""
        same = self._model.lower.same
        found = cast(list[Individual], list(representatives))
        if not all(map(same.is_alone, found)):
            found = [member for one in found for member in same.members(one)]
        return found if min(found, default=0) >= ANONYMOUS else [i for i in found if i >= ANONYMOUS]

    def _shared(self, role: Role, condition: Condition) -> Condition:
        """A condition on the successors by the role, which all with the same ones evaluate once."""
        if self._clauses.concepts.roles[role].is_simple:
            return condition
        remembered = cache(condition)
        return lambda element: remembered(self._outline.stand_in(element, role))

    def _successors(
        self, element: Element, role: Role
    ) -> tuple[Collection[int], Collection[Subtrees]]:
        self._ticker.tick(64)
        return self._outline.successors(element, role)

    def _product(self, rows: Iterable[Match], more: Collection[Match]) -> Iterator[Match]:
        for row in rows:
            self._ticker.tick(len(more))
            yield from (row + rest for rest in more)

    def _values_of(self, element: Element, role: Role) -> Sequence[int]:
        self._ticker.tick(64)
        if isinstance(element, Subtrees):
            return self._unnamed_values(role)
        return self._values.upper_bound(element, role, self._avoided)

    @kept
    def _unnamed_values(self, role: Role) -> Sequence[int]:
        data, constants = self._unnamed_data(), self._clauses.ranges.constants
        found = [wanted for wanted in self._needed(data, role) if wanted in constants]
        with self._clauses.lock:
            found += self._saturation.solver().unavoidable_values(data, role, self._avoided)
        return list(set(map(self._spell, found)))

    @kept
    def _unnamed_data(self) -> list[Concept]:
        table, kinds = self._clauses.concepts.table, (DATA_AT_LEAST, DATA_AT_MOST)
        return sorted(c for c in self._outline.unnamed_concepts() if table[c].kind in kinds)

    def _needed(self, data: Iterable[Concept], role: Role) -> Iterator[Range]:
        """The data ranges of those restrictions that give the role a value."""
        table, roles = self._clauses.concepts.table, self._clauses.concepts.roles
        for need in map(table.__getitem__, data):
            if need.kind == DATA_AT_LEAST and roles[need.role].is_under(role):
                yield need.data_range()
