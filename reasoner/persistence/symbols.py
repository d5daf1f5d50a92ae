"""Concepts, roles and data ranges, in a form that means the same over clauses that are made again.

Those that the TBox made are *sealed*. They keep their numbers, and a digest shows that the numbers
still mean the same. The later ones were numbered in the order in which assertions and questions
came, so they are saved by their structure. They are made again in their old order and before any
other. That keeps sorted labels sorted, and gives each disjunction the clauses that it had.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from mypy_extensions import i64

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.clauses import concepts as c
from reasoner.clauses.numbering import forward, positive, positive_range, renumbered
from reasoner.datatypes import literal_of, value_of
from reasoner.owl.rendering import render
from reasoner.packed.numbers import Concept, Range, Role
from reasoner.packed.table import FIRST_ROW
from reasoner.persistence.sections import Saved, UnusableError
from reasoner.questions.terminology import Terminology

_PARTS_OF_RANGES: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(owl.Datatype, owl.DatatypeRestriction, owl.FacetRestriction, owl.Literal),
        *(owl.DataIntersectionOf, owl.DataUnionOf, owl.DataComplementOf, owl.DataOneOf),
    )
}


def sealed_digest(terminology: Terminology) -> str:
    """It covers the axioms in their order, and all of the sealed part that no later use changes."""
    clauses, sealed = terminology.clauses, terminology.sealed
    hierarchy, names = clauses.hierarchy, clauses.names
    with clauses.lock:
        tables = clauses.normaliser.classes, hierarchy.object_numbers, hierarchy.data_numbers
        classes, object_roles, data_roles = (list(table.items()) for table in tables)
        ranges = list(clauses.ranges._ranges.items())
    parts: list[Iterable[object]] = [
        sealed,
        map(render, clauses.axioms),
        clauses.absorption.bodies,
        (
            (record.kind, record.role, record.filler, record.number, *record.operands)
            for record in clauses.concepts.table[: sealed.concepts : 2]
        ),
        (each for each in classes if each[1] < sealed.concepts),
        (each for each in object_roles + data_roles if each[1] < sealed.roles),
        ((number, render(range_)) for number, range_ in ranges if number < sealed.ranges),
        names.literals.items(),
    ]
    digest = hashlib.sha256()
    for part in parts:
        current_budget().check()
        digest.update(ascii(list(part)).encode())
    return digest.hexdigest()


def saved_symbols(
    terminology: Terminology, concepts: Iterable[Concept], roles: Iterable[Role]
) -> Saved:
    """The structure of these concepts and roles, and of all their parts, unless they are sealed."""
    with terminology.clauses.lock:
        describer = _Describer(terminology)
    todo = list(concepts)
    while todo:
        todo += describer.add_concept(positive(todo.pop()))
    for role in roles:
        describer.add_role(role)
    return [
        sorted(each.items()) for each in (describer.roles, describer.ranges, describer.concepts)
    ]


class _Describer:
    """Each description is of an even number. The odd one after it is its complement or inverse."""

    def __init__(self, terminology: Terminology) -> None:
        self._clauses = clauses = terminology.clauses
        self._sealed = terminology.sealed
        self.concepts: dict[Concept, Saved] = {}
        self.roles: dict[i64, Saved] = {}
        self.ranges: dict[Range, Saved] = {}
        hierarchy, joins = clauses.hierarchy, clauses.concepts.conjunctions
        self._properties = {n: ("object", iri) for iri, n in hierarchy.object_numbers.items()}
        self._properties |= {n: ("data", iri) for iri, n in hierarchy.data_numbers.items()}
        self._atoms: dict[i64, Saved] = {
            joins.value(row): ("both", joins.first(row), joins.second(row))
            for row in joins.rows_from(FIRST_ROW)
        }
        self._atoms |= {n: ("class", iri) for iri, n in clauses.normaliser.classes.items()}
        self._atoms |= {n: ("marker", key) for key, n in clauses._markers.items() if key >= 0}

    def add_concept(self, number: Concept) -> list[Concept]:
        """Describe a concept, and return the concepts that the description mentions."""
        if number < self._sealed.concepts or number in self.concepts:
            return []
        record = self._clauses.concepts.table[number]
        if record.kind == c.NAME:
            if number not in self._atoms:
                raise UnusableError("the model has an atom that no axiom accounts for")
            atom = self.concepts[number] = self._atoms[number]
            return list(atom[1:]) if atom[0] == "both" else []
        operands = list(record.operands)
        self.concepts[number] = record.kind, record.role, record.filler, record.number, operands
        self.add_role(record.role)
        if record.kind == c.DATA_AT_LEAST:
            self._add_range(positive_range(record.data_range()))
            return []
        return [record.filler, *operands]

    def add_role(self, role: Role) -> None:
        number, roles = forward(role), self._clauses.hierarchy.roles
        if number < self._sealed.roles or number in self.roles:
            return
        if number in self._properties:
            self.roles[number] = self._properties[number]
            return
        parts = sorted(above for above in roles[number].supers if not roles[above].is_meet)
        self.roles[number] = "meet", parts
        for part in parts:
            self.add_role(part)

    def _add_range(self, number: Range) -> None:
        ranges = self._clauses.ranges
        if number < self._sealed.ranges:
            return
        if number not in ranges.constants:
            self.ranges[number] = _flattened(ranges._ranges[number])
            return
        try:
            literal = literal_of(ranges.constants[number])
        except ValueError as error:
            raise UnusableError(str(error)) from error
        if value_of(literal) != ranges.constants[number]:
            raise UnusableError("the model has a value that no literal denotes")
        self.ranges[number] = _flattened(literal)


class Symbols:
    """Makes the saved symbols in clauses that are just sealed, and translates their old numbers."""

    def __init__(self, terminology: Terminology, saved: Saved) -> None:
        self._clauses = terminology.clauses
        self._concepts: dict[int, Concept] = {}
        self._roles: dict[int, Role] = {}
        self._ranges: dict[int, Range] = {}
        terminology.begin({})
        roles, ranges, concepts = saved
        for number, description in roles:
            self._roles[number] = self._made_role(*description)
        for number, description in ranges:
            made, table = _construct(description), self._clauses.ranges
            is_constant = isinstance(made, owl.Literal)
            self._ranges[number] = table.constant(made) if is_constant else table.number(made)
        for number, description in concepts:
            self._concepts[number] = self._made_concept(description)
        numbers: list[Concept] = [
            Concept(terminology.sealed.concepts - 2),
            *self._concepts.values(),
        ]
        if any(
            later <= earlier or later != positive(later) for earlier, later in pairwise(numbers)
        ):
            raise UnusableError("its concepts have come out in another order")

    def concept(self, old: int) -> Concept:
        return Concept(renumbered(old, self._concepts))

    def role(self, old: int) -> Role:
        return Role(renumbered(old, self._roles))

    def activate(self, record: Concept) -> None:
        """Give a concept its clauses, as it had them when a label first held it."""
        table = self._clauses.concepts.table
        # The states of an automaton get theirs from the automaton, and not from absorption.
        while self._leads_to_state(record):
            if not table[record].is_active:
                table[record].is_active = table[record].is_deferred = True
            record = table[record].filler
        self._clauses.activate(record)

    def _leads_to_state(self, record: Concept) -> bool:
        table = self._clauses.concepts.table
        while table[record].kind == c.ALL:
            record = table[record].filler
        return table[record].kind == c.STATE

    def _made_role(self, sort: str, content: Saved) -> Role:
        hierarchy = self._clauses.hierarchy
        if sort == "object":
            return hierarchy.number(owl.ObjectProperty(content))
        if sort == "data":
            return hierarchy.data_number(owl.DataProperty(content))
        meet, *others = map(self.role, content)
        for other in others:
            meet = hierarchy.meet(meet, other)
        return meet

    def _made_concept(self, description: Saved) -> Concept:
        clauses, concepts = self._clauses, self._clauses.concepts
        match description:
            case "class", iri:
                return clauses.normaliser.concept(owl.Class(iri))
            case "marker", individual:
                return clauses.marker(individual)
            case "both", first, second:
                return concepts.conjoin(self.concept(first), self.concept(second))
            case c.AND, _, _, _, operands:
                return concepts.conjunction(list(map(self.concept, operands)))
            case c.CHOICE, _, _, _, operands:
                return concepts.choice(list(map(self.concept, operands)))
            case c.AT_LEAST, role, filler, count, _:
                return concepts.at_least(count, self.role(role), self.concept(filler))
            case c.DATA_AT_LEAST, role, filler, count, _:
                range_ = Range(renumbered(filler, self._ranges))
                return concepts.data_at_least(count, self.role(role), range_)
            case c.STATE, role, filler, _, _:
                return concepts.state(self.role(role), self.concept(filler))
            case c.SELF, role, _, _, _:
                return concepts.has_self(self.role(role))
            case c.NOMINAL, _, _, individual, _:
                return concepts.nominal(individual)
        raise UnusableError("it has an unknown kind of concept")


def _flattened(part: object) -> Saved:
    """A data range or a literal as nested lists."""
    if isinstance(part, owl.Construct):
        return {type(part).__name__: _flattened(part.parts())}
    return list(map(_flattened, part)) if isinstance(part, tuple) else part


def _construct(saved: Saved) -> Any:
    if isinstance(saved, dict):
        ((name, parts),) = saved.items()
        return _PARTS_OF_RANGES[name](*_construct(parts))
    return tuple(map(_construct, saved)) if isinstance(saved, list) else saved
