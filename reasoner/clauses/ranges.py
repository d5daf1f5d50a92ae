"""Data ranges as numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import TYPE_CHECKING

from reasoner import owl
from reasoner.clauses.concepts import Concepts
from reasoner.clauses.numbering import (
    ANY_VALUE,
    NO_RANGE,
    NO_VALUE,
    complement_range,
    is_complement_range,
    positive_range,
)
from reasoner.errors import UnsupportedError
from reasoner.packed.numbers import Concept, Range, Role

if TYPE_CHECKING:
    from reasoner.datatypes import Value, ValueSet

Case = frozenset[str]
"""The opaque datatypes that a value is taken to be in. Nothing else is known about them."""

NO_OPAQUE: Case = frozenset()


class Ranges:
    """The data ranges of an ontology."""

    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self.definitions: dict[owl.Datatype, owl.DataRange] = {}
        self.constants: dict[Range, Value] = {}
        self.watched_constants: dict[Role, dict[Range, Concept]] = {}
        """By role and constant, each concept ∃p.{v} that a clause has in its body."""
        self._watched: dict[Role, list[tuple[Concept, Concept]]] = {}
        self.count = 2
        """How many have been numbered, with their complements."""
        self._numbers: dict[owl.DataRange, Range] = {owl.RDFS_LITERAL: ANY_VALUE}
        self._ranges: dict[Range, owl.DataRange] = {ANY_VALUE: owl.RDFS_LITERAL}
        self._constant_numbers: dict[Value, Range] = {}
        self.opaque: dict[Range, Case] = {}
        """The opaque datatypes in each range that has any."""
        self._values: dict[tuple[Range, Case], ValueSet] = {}
        self.unknown = self._register(owl.Datatype("_:unknown"))
        """A range that may hold any values."""
        self.opaque[self.unknown] = frozenset(["_:unknown"])

    def number(self, given: owl.DataRange) -> Range:
        known = self._numbers.get(given)
        if known is None:
            known = self._numbers[given] = self._new_number(self._expanded(given, ()))
        return known

    def numbers(self) -> list[Range]:
        """The ranges that are no constants."""
        return [number for number in self._ranges if number not in self.opaque]

    def constant(self, literal: owl.Literal) -> Range:
        from reasoner.datatypes import is_known, value_of

        number = self.constant_of(value_of(literal))
        if not is_known(literal.datatype):
            if owl.Datatype(literal.datatype) in self.definitions:
                raise UnsupportedError(
                    f"a defined datatype has no literals\n  <{literal.datatype}>"
                )
            self.opaque[number] = frozenset([literal.datatype])
        return number

    def find_constant(self, literal: owl.Literal) -> Range:
        """The number of its value, or `NO_RANGE` if that has none yet."""
        from reasoner.datatypes import value_of

        return self._constant_numbers.get(value_of(literal), NO_RANGE)

    def constant_of(self, value: Value) -> Range:
        number = self._constant_numbers.get(value)
        if number is None:
            number = self._constant_numbers[value] = self._fresh()
            self.constants[number] = value
        return number

    def cases(self, ranges: Iterable[Range], constant: Range | None = None) -> Iterator[Case]:
        """All that a value, or this constant, can be as far as these ranges tell."""
        given = NO_OPAQUE if constant is None else self.opaque.get(constant, NO_OPAQUE)
        unknown = {
            name
            for number in ranges
            if positive_range(number) not in self.constants
            for name in self.opaque.get(positive_range(number), ())
            if name not in given
        }
        for size in range(len(unknown) + 1):
            for chosen in combinations(sorted(unknown), size):
                yield given.union(chosen)

    def values(self, number: Range, case: Case = NO_OPAQUE) -> ValueSet:
        from reasoner.datatypes import ValueSet

        if positive_range(number) in self.constants:
            single = ValueSet.of([self.constants[positive_range(number)]])
            return ~single if is_complement_range(number) else single
        key = number, case & self.opaque.get(positive_range(number), NO_OPAQUE)
        values = self._values.get(key)
        if values is None:
            if is_complement_range(number):
                values = ~self.values(complement_range(number), case)
            else:
                values = _evaluate(self._ranges[number], case)
            self._values[key] = values
        return values

    def holds(self, number: Range, constant: Range) -> bool | None:
        """Whether the range holds the constant. None if an opaque datatype leaves it open."""
        if positive_range(number) in (ANY_VALUE, constant):
            return not is_complement_range(number)
        value = self.constants[constant]
        if positive_range(number) in self.constants:
            return (
                None
                if constant in self.opaque or positive_range(number) in self.opaque
                else is_complement_range(number)
            )
        if constant in self.opaque:
            named = _names(self._ranges[positive_range(number)], value, self.opaque[constant])
            return None if named is None else named != is_complement_range(number)
        if positive_range(number) not in self.opaque:
            return value in self.values(number)
        found = {value in self.values(number, case) for case in self.cases([number], constant)}
        return found.pop() if len(found) == 1 else None

    def holds_literal(self, number: Range, literal: owl.Literal) -> bool | None:
        """Like `holds`. Data has millions of literals, so this numbers only the opaque ones."""
        from reasoner.datatypes import is_known, value_of

        if positive_range(number) in self.opaque or not is_known(literal.datatype):
            return self.holds(number, self.constant(literal))
        if positive_range(number) in self.constants:
            return (self.find_constant(literal) == positive_range(number)) != is_complement_range(
                number
            )
        return value_of(literal) in self.values(number)

    def holds_datatype(self, number: Range, datatype: str) -> bool | None:
        """Whether the range holds all values of the datatype or none. Otherwise None."""
        from reasoner.datatypes import is_known, values_of

        if positive_range(number) in self.opaque or not is_known(datatype):
            return None
        space = values_of(owl.Datatype(datatype))
        if (space & self.values(number)).is_empty():
            return False
        return (space & self.values(complement_range(number))).is_empty() or None

    def overlap(self, first: Range, second: Range) -> bool:
        """Whether some value may be in both."""
        if first in self.constants:
            return self.holds(second, first) is not False
        return any(
            not (self.values(first, case) & self.values(second, case)).is_empty()
            for case in self.cases([first, second])
        )

    def is_opaque(self, number: Range) -> bool:
        return (
            positive_range(number) in self.opaque and positive_range(number) not in self.constants
        )

    def may_hold(self, number: Range, count: int) -> bool:
        """False if the range is known to have fewer values."""
        if number in self.constants:
            return count <= 1
        return (
            number == ANY_VALUE
            or self.is_opaque(number)
            or self.values(number).count(count) >= count
        )

    def watch(self, restrictions: list[tuple[Concept, Concept]]) -> None:
        """Note each ∃p.D that clauses have in their bodies, with its trigger."""
        for restriction, trigger in restrictions:
            record = self._concepts.table[restriction]
            if record.data_range() in self.constants:
                self.watched_constants.setdefault(record.role, {})[record.data_range()] = (
                    restriction
                )
            else:
                self._watched.setdefault(record.role, []).append((restriction, trigger))

    def is_watched(self, role: Role) -> bool:
        """Whether any clause looks at which values the role has."""
        supers = self._concepts.roles[role].supers
        return any(sup in self._watched or sup in self.watched_constants for sup in supers)

    def watched_values(self, role: Role, value: Value) -> list[Concept]:
        """Each watched ∃p.{v} that follows from this value of the role."""
        constant = self._constant_numbers.get(value, NO_RANGE)
        watched = (self.watched_constants.get(sup, {}) for sup in self._concepts.roles[role].supers)
        return [restrictions[constant] for restrictions in watched if constant in restrictions]

    def watched_ranges(self, role: Role) -> list[tuple[Concept, Concept]]:
        """Each other watched ∃p.D that a value of the role may fall under, with its trigger."""
        supers = self._concepts.roles[role].supers
        return [watcher for sup in supers for watcher in self._watched.get(sup, ())]

    def watchers(self, concept: Concept) -> list[tuple[Concept, Concept, bool]]:
        """Each watched ∃p.D that may follow from ≥n q.E, what to derive, and if it must follow.

        Whether an open E is forced into a watched constant is left to the data solver: most
        ontologies that watch constants watch hundreds.
        """
        record = self._concepts.table[concept]
        found: list[tuple[Concept, Concept, bool]] = []
        if record.data_range() in self.constants:
            value = self.constants[record.data_range()]
            found += [(same, same, True) for same in self.watched_values(record.role, value)]
        for restriction, trigger in self.watched_ranges(record.role):
            watched = self._concepts.table[restriction].data_range()
            if self.overlap(record.data_range(), watched):
                found.append(
                    (
                        restriction,
                        trigger,
                        not self.overlap(record.data_range(), complement_range(watched)),
                    )
                )
        return found

    def _new_number(self, expanded: owl.DataRange) -> Range:
        from reasoner.datatypes import is_known

        if isinstance(expanded, owl.DataComplementOf):
            return complement_range(self.number(expanded.operand))
        opaque = frozenset(
            part.iri
            for part in expanded.walk()
            if isinstance(part, owl.Datatype) and not is_known(part.iri)
        )
        if isinstance(expanded, owl.DataOneOf):
            members = {self.constant(literal) for literal in expanded.literals}
            if len(members) == 1:
                return members.pop()
        values = _evaluate(expanded, NO_OPAQUE)
        if not opaque:
            some = values.take(2) if values.count(2) < 2 else None
            if some is not None:
                return self.constant_of(some[0]) if some else NO_VALUE
            if (~values).is_empty():
                return ANY_VALUE
        number = self._register(expanded)
        if opaque:
            self.opaque[number] = opaque
        return number

    def _register(self, expanded: owl.DataRange) -> Range:
        number = self._fresh()
        self._ranges[number] = expanded
        return number

    def _fresh(self) -> Range:
        """The next number. The one after it is that of its complement."""
        self.count += 2
        return Range(self.count - 2)

    def _expanded(self, given: owl.DataRange, within: tuple[owl.Datatype, ...]) -> owl.DataRange:
        def definition(part: owl.Construct) -> owl.Construct | None:
            if isinstance(part, owl.DatatypeRestriction):
                from reasoner.datatypes.facets import as_meant

                return as_meant(part, self.definitions)
            if not isinstance(part, owl.Datatype) or part not in self.definitions:
                return None
            if part in within:
                raise UnsupportedError(f"the datatype <{part.iri}> is defined by itself")
            return self._expanded(self.definitions[part], (*within, part))

        return owl.substitute(given, definition)


def _evaluate(given: owl.DataRange, case: Case) -> ValueSet:
    from reasoner.datatypes import ValueSet, is_known, values_of

    if isinstance(given, owl.Datatype) and not is_known(given.iri):
        return ValueSet.everything() if given.iri in case else ValueSet.of(())
    if isinstance(given, owl.DataComplementOf):
        return ~_evaluate(given.operand, case)
    if isinstance(given, owl.DataIntersectionOf | owl.DataUnionOf):
        is_union = isinstance(given, owl.DataUnionOf)
        values = ValueSet.of(()) if is_union else ValueSet.everything()
        for operand in given.operands:
            part = _evaluate(operand, case)
            values = values | part if is_union else values & part
        return values
    return values_of(given)


def _names(given: owl.DataRange, value: Value, datatype: Case) -> bool | None:
    """What the range's text alone says of an opaque literal, which might denote any value."""
    from reasoner.datatypes import value_of

    if isinstance(given, owl.DataComplementOf):
        inner = _names(given.operand, value, datatype)
        return None if inner is None else not inner
    if isinstance(given, owl.DataIntersectionOf | owl.DataUnionOf):
        decisive = isinstance(given, owl.DataUnionOf)
        found = {_names(operand, value, datatype) for operand in given.operands}
        return decisive if decisive in found else None if None in found else not decisive
    if isinstance(given, owl.DataOneOf):
        return value in map(value_of, given.literals) or None
    is_own = isinstance(given, owl.Datatype) and given.iri in datatype
    return is_own or given == owl.RDFS_LITERAL or None
