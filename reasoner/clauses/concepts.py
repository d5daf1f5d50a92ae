"""Concepts in negation normal form, each stored once, with the clauses that it fires."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.numbering import (
    BOTTOM,
    NO_CONCEPT,
    NO_ROLE,
    TOP,
    complement,
    forward,
    inverse,
)
from reasoner.clauses.roles import RoleHierarchy, RoleRecord
from reasoner.packed.numbers import Concept, Individual, Range, Role
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.packed.table import NONE, Table

# The kinds of concept. The first need nothing but their clauses.
INERT: Final = 0
"""A negated atom, which says only that the atom must not be derived."""
NAME: Final = 1
DEFINED: Final = 2
"""A class, or its negation, that stands for the concept `filler`."""
AND: Final = 3
OR: Final = 4
ALL: Final = 5
STATE: Final = 6
"""The end of a path of `role`, from which `filler` follows. The path may go on."""
# The others each have a rule of the tableau.
CHOICE: Final = 7
"""What absorption leaves of a disjunction."""
AT_LEAST: Final = 8
AT_MOST: Final = 9
NOMINAL: Final = 10
"""The individual `number`."""
SELF: Final = 11
DATA_AT_LEAST: Final = 12
"""This and the next have a `data_range` in place of a filler."""
DATA_AT_MOST: Final = 13


def concepts_in(stack: Stack) -> vec[Concept]:
    return cast(vec[Concept], stack.copy())


@final
class ConceptRecord:
    """What a concept is made of, and the clauses that have it in their body."""

    def __init__(self, kind: i64, role: Role, filler: Concept, number: i64) -> None:
        self.kind = kind
        self.role = role
        self.filler = filler
        self.number = number
        self.operands = vec[Concept]()
        self.implied = vec[Concept]()
        """Each B of a clause this(x) → B(x)."""
        self.partners = vec[Concept]()
        """Each B of a clause this(x) ∧ B(x) → C(x)."""
        self.joint_heads = vec[Concept]()
        """The C of each of those."""
        self.carried_along = vec[Role]()
        """Each r of a clause this(x) ∧ r(x, y) → B(y)."""
        self.carried_heads = vec[Concept]()
        """The B of each of those."""
        self.narrows = vec[Concept]()
        """The choices that have its negation as a disjunct."""
        self.counted: Concept = TOP
        """For an at-most restriction, the concept whose bearers count."""
        self.is_counted = False
        self.is_active = kind <= NAME or kind == NOMINAL or kind == SELF
        """Whether its clauses exist, or will by `is_deferred`. Only then may a label hold it."""
        self.is_deferred = False
        """Whether its automaton is still to be unfolded."""
        self.needs_solver = kind == DATA_AT_MOST
        """Whether it can make the data restrictions of a label fail, or leave a value undecided."""
        self.guard: Concept = TOP
        """A concept without which a node of a complete model is no instance."""
        self.is_used = False
        """Whether any label has held it."""
        self.axiom: i64 = -1
        """The number of the axiom that it comes from."""

    def individual(self) -> Individual:
        """That of a nominal."""
        return Individual(self.number)

    def data_range(self) -> Range:
        """That of a data restriction."""
        return Range(self.filler)

    def add_partner(self, partner: Concept, head: Concept) -> None:
        self.partners = append(self.partners, partner)
        self.joint_heads = append(self.joint_heads, head)

    def heads_for(self, role: RoleRecord) -> vec[Concept]:
        """What it gives to a neighbour by the role."""
        heads = vec[Concept]()
        for i in range(i64(len(self.carried_along))):
            if role.is_under(self.carried_along[i]):
                heads = append(heads, self.carried_heads[i])
        return heads


@final
class Concepts:
    """Makes concepts. A concept asserts nothing until it is activated."""

    def __init__(self, hierarchy: RoleHierarchy) -> None:
        self.hierarchy: Final = hierarchy
        self.roles: Final = hierarchy.roles
        self.table: Final[list[ConceptRecord]] = []
        self.conjunctions: Final = Table()
        """The C of each clause A(x) ∧ B(x) → C(x), under the smaller and the larger concept."""
        self.has_limits = False
        """Whether any at-most restriction is active."""
        self.graphs: Final[dict[Concept, str]] = {}
        """The atom of the instances of each description graph, with the graph's name."""
        self.nominals: Final[dict[Individual, Concept]] = {}
        self._given: Final = Stack()
        self._seen: Final = Marks()
        self._heads: Final[list[vec[Concept]]] = [vec[Concept]()]
        self._restrictions: Final[dict[tuple[int, int, int, int], Concept]] = {}
        self._junctions: Final[dict[tuple[int, ...], Concept]] = {}
        self.fresh()

    def all(self) -> list[tuple[Concept, ConceptRecord]]:
        """Each concept that has been made so far, with its record."""
        return [(Concept(number), record) for number, record in enumerate(self.table)]

    def fresh(self) -> Concept:
        """A new atom."""
        atom = self._pair(
            ConceptRecord(NAME, NO_ROLE, TOP, 0), ConceptRecord(INERT, NO_ROLE, TOP, 0)
        )
        self.table[atom].guard = atom
        return atom

    def conjunction(self, operands: list[Concept]) -> Concept:
        flat: set[Concept] = set()
        for operand in operands:
            if self.table[operand].kind == AND:
                for inner in self.table[operand].operands:
                    flat.add(inner)
            elif operand != TOP:
                flat.add(operand)
        for operand in flat:
            if operand == BOTTOM or complement(operand) in flat:
                return BOTTOM
        if len(flat) < 2:
            return flat.pop() if flat else TOP
        return self._junction(AND, OR, sorted(flat))

    def disjunction(self, operands: list[Concept]) -> Concept:
        return complement(self.conjunction([complement(operand) for operand in operands]))

    def choice(self, operands: list[Concept]) -> Concept:
        """A disjunction to branch on. A new one starts with its disjuncts in this order."""
        return self._junction(CHOICE, INERT, operands)

    def some(self, role: Role, filler: Concept) -> Concept:
        return self.at_least(1, role, filler)

    def only(self, role: Role, filler: Concept) -> Concept:
        return complement(self.at_least(1, role, complement(filler)))

    def at_least(self, number: i64, role: Role, filler: Concept) -> Concept:
        if number == 0 or filler == BOTTOM:
            return TOP if number == 0 else BOTTOM
        if number == 1:
            return self._restriction(AT_LEAST, ALL, role, filler, 1)
        return self._restriction(AT_LEAST, AT_MOST, role, filler, number)

    def data_at_least(self, number: i64, role: Role, range: Range) -> Concept:
        return self._restriction(DATA_AT_LEAST, DATA_AT_MOST, role, Concept(range), number)

    def nominal(self, individual: Individual) -> Concept:
        self.nominals[individual] = self._restriction(NOMINAL, INERT, NO_ROLE, TOP, individual)
        return self.nominals[individual]

    def has_self(self, role: Role) -> Concept:
        """∃r.Self, which a role shares with its inverse."""
        if self.roles[role].loop == NO_CONCEPT:
            loop = self._restriction(SELF, INERT, forward(role), TOP, 0)
            self.roles[role].loop = self.roles[inverse(role)].loop = loop
        return self.roles[role].loop

    def state(self, role: Role, filler: Concept) -> Concept:
        return self._restriction(STATE, INERT, role, filler, 0)

    def imply(self, body: Concept, head: Concept) -> None:
        """body(x) → head(x)"""
        if head != TOP and head != body:
            record = self.table[body]
            record.implied = append(record.implied, head)

    def carry(self, body: Concept, role: Role, head: Concept) -> None:
        """body(x) ∧ role(x, y) → head(y)"""
        record = self.table[body]
        record.carried_along = append(record.carried_along, role)
        record.carried_heads = append(record.carried_heads, head)
        if not self.roles[role].carries:
            for sub in self.roles[role].subs:
                self.roles[sub].carries = True

    def carried(self, concept: Concept, role: Role) -> vec[Concept]:
        """Each B of a clause concept(x) ∧ r(x, y) → B(y) that an edge of this role matches."""
        place = self.roles[role].carried.get(concept)
        if place != 0:
            return self._heads[place - 1]
        heads = self.table[concept].heads_for(self.roles[role])
        if len(heads):
            self._heads.append(heads)
        self.roles[role].carried.set(concept, len(self._heads) if len(heads) else 1)
        return heads

    def passed_on(self, universals: vec[Concept], role: Role, start: i64) -> vec[Concept]:
        """Sorted, what a neighbour by the role gets from its range and `universals[start:]`."""
        given, seen = self._given, self._seen
        given.size = 0
        seen.clear()
        for head in self.roles[inverse(role)].domains:
            seen.add(head)
            given.insert(head)
        for i in range(start, len(universals) if self.roles[role].carries else 0):
            for head in self.carried(universals[i], role):
                if not seen.has(head):
                    seen.add(head)
                    given.push(head)
        given.sort()
        return concepts_in(given)

    def conjoin(self, first: Concept, second: Concept, is_empty: bool = False) -> Concept:
        """A concept that the two imply together. With `is_empty` they imply ⊥."""
        head = self.conjoined(first, second)
        if head == NO_CONCEPT:
            head = BOTTOM if is_empty else self.fresh()
            self.conjunctions.add(min(first, second), max(first, second), head)
            self.table[first].add_partner(second, head)
            self.table[second].add_partner(first, head)
        elif is_empty:
            self.imply(head, BOTTOM)
        return head

    def conjoined(self, first: Concept, second: Concept) -> Concept:
        """What the two imply together, or `NO_CONCEPT`."""
        if first == TOP or first == second:
            return second
        if second == TOP:
            return first
        row = self.conjunctions.find(min(first, second), max(first, second))
        return NO_CONCEPT if row == NONE else Concept(self.conjunctions.value(row))

    def _pair(self, positive: ConceptRecord, negative: ConceptRecord) -> Concept:
        self.table.append(positive)
        self.table.append(negative)
        return Concept(len(self.table) - 2)

    def _restriction(
        self, kind: i64, dual: i64, role: Role, filler: Concept, number: i64
    ) -> Concept:
        key = (int(kind), int(role), int(filler), int(number))
        known = self._restrictions.get(key)
        if known is None:
            negative = ConceptRecord(
                dual, role, complement(filler) if dual == ALL else filler, number - 1
            )
            known = self._pair(ConceptRecord(kind, role, filler, number), negative)
            self._restrictions[key] = known
        return known

    def _junction(self, kind: i64, dual: i64, operands: list[Concept]) -> Concept:
        key = tuple([int(kind), *(sorted(operands) if kind == CHOICE else operands)])  # noqa: C409
        known = self._junctions.get(key)
        if known is None:
            positive, negative = (
                ConceptRecord(kind, NO_ROLE, TOP, 0),
                ConceptRecord(dual, NO_ROLE, TOP, 0),
            )
            for operand in operands:
                positive.operands = append(positive.operands, operand)
                negative.operands = append(negative.operands, complement(operand))
            known = self._junctions[key] = self._pair(positive, negative)
        return known
