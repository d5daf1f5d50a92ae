"""From inclusions between literals to clauses, with as much as possible in their bodies."""
# Compiled by mypyc.

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from librt.vecs import append
from mypy_extensions import i64

from reasoner.clauses.concepts import (
    ALL,
    AND,
    AT_LEAST,
    AT_MOST,
    BOTTOM,
    CHOICE,
    DATA_AT_LEAST,
    DATA_AT_MOST,
    DEFINED,
    NAME,
    NOMINAL,
    OR,
    TOP,
    Concepts,
)
from reasoner.clauses.triggers import Triggers

if TYPE_CHECKING:
    from reasoner.clauses.ranges import Ranges

_PAIRWISE_DISJOINT: Final = 8


@final
class Absorption:
    """Until `seal`, any inclusion may be added. After it, literals may only be activated."""

    def __init__(self, concepts: Concepts, ranges: Ranges, negates_disjuncts: bool) -> None:
        self._concepts = concepts
        self._ranges = ranges
        self._negates_disjuncts = negates_disjuncts
        self.triggers = Triggers(concepts)
        self.axiom: i64 = -1
        """The number of the axiom being read."""
        self.bodies: list[int] = []
        """In pairs, the body of each inclusion's clause and the number of its axiom."""
        self.has_nominals = False
        """Whether the TBox can make an anonymous individual equal to a named one."""
        self._is_sealed = False
        self._todo: list[int] = []
        self._choices: list[int] = []
        self._values: list[int] = []

    def include(self, sub: i64, sup: i64) -> None:
        """sub ⊑ sup"""
        concepts = self._concepts
        lower, upper = concepts.table[sub], concepts.table[sup]
        if lower.kind == NAME and sub != TOP and (upper.kind == NAME or upper.kind == AT_LEAST):
            self._conclude(sub, sup)
            self._note(sub)
        elif lower.kind == OR:
            for part in lower.operands:
                self.include(part, sup)
        elif upper.kind == AND and self.triggers.guard(sub) == sub:
            for part in upper.operands:
                self.include(sub, part)
        else:
            clause = concepts.disjunction([sub ^ 1, sup])
            if concepts.table[clause].kind == AND:
                for part in concepts.table[clause].operands:
                    self.include(TOP, part)
            elif clause != TOP:
                self._note(self._absorb(TOP, self._disjuncts(clause)))
        self._drain()

    def separate(self, members: list[int]) -> None:
        """Make the members pairwise disjoint."""
        if len(members) <= _PAIRWISE_DISJOINT:
            for i, member in enumerate(members):
                for other in members[:i]:
                    self.include(member, other ^ 1)
            return
        # Each member implies the binary digits of its position, so any two clash in a digit.
        digits = [self._concepts.fresh() for _ in range((len(members) - 1).bit_length())]
        for i, member in enumerate(members):
            body = self.recognise(member)
            self._note(body)
            for place, digit in enumerate(digits):
                self._concepts.imply(body, digit ^ (i >> place & 1))

    def recognise(self, literal: i64) -> i64:
        """A literal that every instance of this one gets, and in some model no other."""
        if self.triggers.guard(literal) == literal:
            atom = self.triggers.trigger(literal)
            self._drain()
        else:
            atom = self._concepts.fresh()
            self.include(literal, atom)
        return atom

    def activate(self, literal: i64) -> i64:
        """Make the clauses that give the literal its meaning, and return it."""
        if not self._concepts.table[literal].is_active:
            self._need(literal)
        self._drain()
        return literal

    def seal(self) -> None:
        self._drain()
        self._is_sealed = True
        self._ranges.watch(self.triggers.data)
        self._todo.extend(self._values)
        for restriction, _ in self.triggers.data:
            self._need(restriction)
            self._need(restriction ^ 1)
        self._drain()

    def _note(self, body: i64) -> None:
        self.bodies.append(body)
        self.bodies.append(self.axiom)

    def _conclude(self, body: i64, head: i64) -> None:
        self._concepts.imply(body, head)
        self._need(head)

    def _need(self, literal: i64) -> None:
        concept = self._concepts.table[literal]
        if not concept.is_active:
            concept.is_active = True
            concept.axiom = self.axiom
            self._todo.append(literal)
        elif concept.kind == NOMINAL and not self._is_sealed:
            self.has_nominals = True

    def _drain(self) -> None:
        waiting = self.triggers.unactivated
        while True:
            if self._todo:
                self._unfold(self._todo.pop())
            elif waiting:
                self._need(waiting.pop())
            elif self._choices and self._is_sealed:
                self._complete(self._choices.pop())
            else:
                return

    def _unfold(self, literal: i64) -> None:
        """The structural transformation: the clauses of literal ⊑ its concept."""
        concepts = self._concepts
        concept = concepts.table[literal]
        kind = concept.kind
        if kind == AT_LEAST:
            self._need(concept.filler)
        elif kind == AND:
            for part in concept.operands:
                self._conclude(literal, part)
        elif kind == OR:
            self._absorb(literal, self._disjuncts(literal))
        elif kind == DEFINED:
            self._conclude(literal, concept.filler)
        elif kind == ALL:
            self._need(concept.filler)
            if concepts.roles[concept.role].is_simple:
                concepts.carry(literal, concept.role, concept.filler)
            else:
                concept.is_deferred = True
        elif kind == AT_MOST:
            self._count(literal)
        elif kind == CHOICE:
            self._choices.append(literal)
            for part in concept.operands:
                self._need(part)
                negation = concepts.table[part ^ 1]
                negation.narrows = append(negation.narrows, literal)
        elif kind == DATA_AT_LEAST:
            self._recognise_values(literal)

    def _count(self, literal: i64) -> None:
        """Settle which neighbours an at-most restriction counts."""
        concepts = self._concepts
        concept = concepts.table[literal]
        concepts.has_limits = True
        filler = concept.filler
        if self._has_trigger(filler):
            concept.counted = self.triggers.trigger(filler)
        else:
            concept.counted = filler
            undecided = concepts.choice([filler ^ 1, filler])
            self._conclude(literal, concepts.only(concept.role, undecided))
        concepts.table[concept.counted].is_counted = concept.counted != TOP

    def _recognise_values(self, literal: i64) -> None:
        """Fire the trigger of each ∃p.D that the values of this restriction may fall under."""
        if not self._is_sealed:
            self._values.append(literal)
            return
        concept = self._concepts.table[literal]
        concept.needs_solver = len(self._concepts.roles[concept.role].disjoint) > 0 or (
            len(self._ranges.watched_constants) > 0 and concept.filler not in self._ranges.constants
        )
        # Should a limit strike in the datatypes, the next call takes the literal up again.
        self._todo.append(literal)
        watchers = self._ranges.watchers(literal)
        self._todo.pop()
        for restriction, trigger, is_sure in watchers:
            self._conclude(
                literal, trigger if is_sure else self._concepts.choice([restriction ^ 1, trigger])
            )

    def _disjuncts(self, literal: i64) -> list[int]:
        concept = self._concepts.table[literal]
        return list(concept.operands) if concept.kind == OR else [literal]

    def _has_trigger(self, literal: i64) -> bool:
        if self._is_sealed:
            kind = self._concepts.table[literal].kind
            return kind == NAME or kind == NOMINAL
        return self.triggers.guard(literal) == literal

    def _absorb(self, body: i64, disjuncts: list[int]) -> i64:
        """Add body → ⊔ disjuncts, and return the body that it ends with."""
        concepts, triggers = self._concepts, self.triggers
        conditions: list[int] = []
        heads: list[int] = []
        for disjunct in disjuncts:
            if self._has_trigger(disjunct ^ 1):
                conditions.append(disjunct ^ 1)
            else:
                heads.append(disjunct)
        if not heads:
            # The data solver checks ∀p.D without a choice, but recognising ∃p.¬D takes one.
            for condition in conditions:
                concept = concepts.table[condition]
                if concept.kind == DATA_AT_LEAST and concept.filler != TOP:
                    heads.append(condition ^ 1)
                    conditions.remove(condition)
                    break
        is_global = body == TOP and not conditions
        if is_global and len(heads) == 1 and concepts.table[heads[0]].kind == ALL:
            universal = concepts.table[heads[0]]
            source = concepts.some(universal.role ^ 1, TOP)
            return self._absorb(TOP, [source ^ 1, *self._disjuncts(universal.filler)])
        if not self._is_sealed and (is_global or len(heads) > 1):
            conditions.extend([self._guard(head ^ 1) for head in heads])
        parts: list[int] = [body] if body != TOP else []
        parts.extend([triggers.trigger(condition) for condition in conditions])
        body = TOP
        for part in parts[:-1]:
            body = concepts.conjoin(body, part)
        if parts and not heads and body != TOP:
            concepts.conjoin(body, parts[-1], is_empty=True)
            return body
        if parts:
            body = concepts.conjoin(body, parts[-1])
        if len(heads) > 1:
            self._conclude(body, concepts.choice(sorted(heads, key=self._cost)))
        else:
            self._conclude(body, heads[0] if heads else BOTTOM)
        return body

    def _guard(self, literal: i64) -> i64:
        concept = self._concepts.table[literal]
        if concept.kind == DATA_AT_LEAST:
            return self._concepts.data_at_least(1, concept.role, TOP)
        return self.triggers.guard(literal)

    def _cost(self, literal: int) -> int:
        """What adds least to a model comes first, and classes, which add subsumers, last."""
        kind = self._concepts.table[literal].kind
        if kind == ALL or kind == AT_MOST or kind == DATA_AT_MOST:
            return 0
        return 2 if kind == NAME else 1

    def _complete(self, choice: i64) -> None:
        """Let a choice imply what all its disjuncts imply, and prepare their negations."""
        concepts = self._concepts
        common: set[int] | None = None
        for disjunct in concepts.table[choice].operands:
            if common is None or common:
                implied = self._closure(disjunct)
                common = implied if common is None else common & implied
            concept = concepts.table[disjunct]
            if self._negates_disjuncts and (
                DEFINED <= concept.kind <= ALL or (concept.kind == AT_LEAST and concept.number == 1)
            ):
                self._need(disjunct ^ 1)
        for literal in sorted(common or ()):
            concepts.imply(choice, literal)

    def _closure(self, literal: i64) -> set[int]:
        reached: set[int] = {literal}
        todo: list[int] = [literal]
        while todo:
            for implied in self._concepts.table[todo.pop()].implied:
                if implied not in reached:
                    reached.add(implied)
                    todo.append(implied)
        return reached
