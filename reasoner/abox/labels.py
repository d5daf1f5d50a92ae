"""The labels of individuals. Each is stored once, and what is computed from it is remembered."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import AT_LEAST, INERT, NOMINAL, SELF, concepts_in
from reasoner.clauses.numbering import BOTTOM, TOP, arc, arc_target, complement, inverse
from reasoner.packed.numbers import Arc, Concept, Individual, Role
from reasoner.packed.sequences import UNKNOWN, Sequences
from reasoner.packed.stack import Stack
from reasoner.packed.table import NONE, Table
from reasoner.saturation.label import Label
from reasoner.saturation.saturation import Saturation

_NOT_COMPUTED: Final = -1


@final
class SharedLabel(Label):
    """A sorted set of concepts: the label of any number of individuals, or a part of one."""

    def __init__(self) -> None:
        super().__init__()
        self.number: i64 = 0
        self.nominals: list[Individual] = []
        """The individuals whose nominals it has."""
        self.loops: Final[list[Role]] = []
        """The roles of its Self restrictions."""
        self.values: Final[list[Arc]] = []
        """For each ∃r.{a} in it, the pair of r and a."""
        self.closure: i64 = _NOT_COMPUTED

    def has(self, concept: Concept) -> bool:
        start: i64 = 0
        end = len(self.concepts)
        while start < end:
            middle = (start + end) >> 1
            if self.concepts[middle] < concept:
                start = middle + 1
            else:
                end = middle
        return start < len(self.concepts) and self.concepts[start] == concept


@final
class Labels:
    """The shared labels over one set of clauses. They depend on no assertion."""

    def __init__(self, clauses: Clauses, saturation: Saturation) -> None:
        self.concepts: Final = clauses.concepts
        self._automata: Final = clauses.automata
        self._saturation: Final = saturation
        self.all: Final[list[SharedLabel]] = []
        self._numbers: Final = Sequences()
        self._messages: Final = Table()
        self._roles: Final = Table()
        self._inclusions: Final = Table()
        self._admissions: Final = Table()
        self._unions: Final = Table()
        self.pointing: Final[dict[Individual, list[SharedLabel]]] = {}
        """By individual a, the labels that have some ∃r.{a}."""
        self.empty: Final = self.of(Stack())
        """It has the number 0."""

    def of(self, concepts: Stack) -> SharedLabel:
        """The label with these sorted concepts."""
        number = self._numbers.find(concepts)
        if number != UNKNOWN:
            return self.all[number]
        # Making an object may start the collector, and so let another thread in. Therefore all is
        # made first, and the label gets its number and its places in one go.
        label = self._sorted_in(concepts_in(concepts))
        individuals = {arc_target(value) for value in label.values}
        registers = [self.pointing.setdefault(individual, []) for individual in individuals]
        label.number = self._numbers.number(concepts)
        if label.number == len(self.all):
            self.all.append(label)
            for register in registers:
                register.append(label)
        return self.all[label.number]

    def of_unsorted(self, concepts: vec[Concept]) -> SharedLabel:
        ordered = Stack()
        for concept in concepts:
            ordered.push(concept)
        ordered.sort()
        ordered.drop_repeats()
        return self.of(ordered)

    def union(self, first: SharedLabel, second: SharedLabel) -> SharedLabel:
        row = self._unions.find(first.number, second.number)
        if row == NONE:
            both = Stack()
            both.merge(first.concepts)
            both.merge(second.concepts)
            row = self._unions.add(first.number, second.number, self.of(both).number)
        return self.all[self._unions.value(row)]

    def closed(self, label: SharedLabel) -> SharedLabel:
        """All that the saturation derives from the label. If that is a clash, it has ⊥."""
        if label.closure == _NOT_COMPUTED:
            core = Stack()
            for concept in label.concepts:
                core.push(concept)
            context = self._saturation.of_core(core)
            found = vec[Concept]([TOP, BOTTOM]) if context.is_unsatisfiable else context.concepts
            closure = self.of_unsorted(found)
            label.closure = closure.closure = closure.number
        return self.all[label.closure]

    def includes(self, label: SharedLabel, part: SharedLabel) -> bool:
        if part.number == 0 or part is label:
            return True
        row = self._inclusions.find(label.number, part.number)
        if row == NONE:
            missing: i64 = 0
            for concept in part.concepts:
                missing += 0 if label.has(concept) else 1
            row = self._inclusions.add(label.number, part.number, missing)
        return self._inclusions.value(row) == 0

    def admits(self, label: SharedLabel, concept: Concept) -> bool:
        """Whether an element of a model with this label is an instance of the concept.

        A model gives an atom to just the elements whose labels have it. So a negated atom holds
        wherever the atom is absent, and a label need not list it.
        """
        if label.has(concept):
            return True
        return self.concepts.table[concept].kind == INERT and not label.has(complement(concept))

    def admits_all(self, label: SharedLabel, part: SharedLabel) -> bool:
        if part.number == 0:
            return True
        row = self._admissions.find(label.number, part.number)
        if row == NONE:
            missing: i64 = 0
            for concept in part.concepts:
                missing += 0 if self.admits(label, concept) else 1
            row = self._admissions.add(label.number, part.number, missing)
        return self._admissions.value(row) == 0

    def message(self, label: SharedLabel, role: Role) -> SharedLabel:
        """What an individual with this label gives to each of its neighbours by the role.

        A(x)    r(x, y)    A ⊑ ∀r.B        (∃s.B)(x)    (≤1 f)(x)    r(x, y)    r, s ⊑ f
        ──────────────────────────        ─────────────────────────────────────────────
                   B(y)                                       B(y)
        """
        row = self._messages.find(label.number, role)
        if row == NONE:
            given = Stack()
            label.pass_on(self.concepts, role, given)
            for need in self._absorbed_needs(label, role):
                given.insert(self.concepts.table[need].filler)
            row = self._messages.add(label.number, role, self.of(given).number)
        return self.all[self._messages.value(row)]

    def edge_role(self, source: SharedLabel, role: Role, target: SharedLabel) -> Role:
        """The intersection of the roles that an edge has, given the labels at its ends.

        (∃s.B)(x)    (≤1 f)(x)    r(x, y)    r, s ⊑ f
        ─────────────────────────────────────────────
                          s(x, y)
        """
        if len(source.at_mosts):
            role = self._with_absorbed_roles(source, role)
        if len(target.at_mosts):
            role = inverse(self._with_absorbed_roles(target, inverse(role)))
        return role

    def limits(self, label: SharedLabel, role: Role) -> bool:
        """Whether an at-most restriction of the label may count a neighbour by the role."""
        for limit in label.at_mosts:
            if self.concepts.roles[role].is_under(self.concepts.table[limit].role):
                return True
        return False

    def loop(self, role: Role) -> SharedLabel:
        """What an edge from an individual to itself gives to it."""
        return self.of_unsorted(vec[Concept]([self.concepts.has_self(role)]))

    def _with_absorbed_roles(self, label: SharedLabel, role: Role) -> Role:
        row = self._roles.find(label.number, role)
        if row == NONE:
            both = role
            for need in self._absorbed_needs(label, role):
                both = self.concepts.hierarchy.meet(both, self.concepts.table[need].role)
            row = self._roles.add(label.number, role, both)
        return Role(self._roles.value(row))

    def _absorbed_needs(self, label: SharedLabel, role: Role) -> list[Concept]:
        """The at-least restrictions that only the one neighbour by this role can satisfy."""
        table, roles = self.concepts.table, self.concepts.roles
        needs: list[Concept] = []
        for restriction in label.at_mosts:
            limit = table[restriction]
            if limit.number == 1 and limit.counted == TOP and roles[role].is_under(limit.role):
                needs += [n for n in label.at_leasts if roles[table[n].role].is_under(limit.role)]
        return needs

    def _sorted_in(self, concepts: vec[Concept]) -> SharedLabel:
        label = SharedLabel()
        label.concepts = concepts
        for concept in concepts:
            record = self.concepts.table[concept]
            if record.is_deferred:
                self._automata.unfold(concept)
            label.sort_in(concept, record)
            if record.kind == NOMINAL:
                label.nominals.append(record.individual())
            elif record.kind == SELF:
                label.loops.append(record.role)
            elif record.kind == AT_LEAST and self.concepts.table[record.filler].kind == NOMINAL:
                label.values.append(
                    arc(record.role, self.concepts.table[record.filler].individual())
                )
        return label
