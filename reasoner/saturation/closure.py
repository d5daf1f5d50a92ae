"""The rules that stay inside one context."""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.automata import Automata
from reasoner.clauses.concepts import (
    AT_LEAST,
    BOTTOM,
    CHOICE,
    DATA_AT_LEAST,
    NOMINAL,
    SELF,
    TOP,
    Concept,
    Concepts,
)
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context


@final
class Closure:
    """Holds the label of the context at work, so that membership is one array access."""

    def __init__(self, concepts: Concepts, automata: Automata, known: dict[int, vec[i64]]) -> None:
        self._known = known
        self._concepts = concepts
        self._automata = automata
        self._marks = Marks()
        self.literals = Stack()
        self._fired: i64 = 0
        self.has_clash = False

    def load(self, context: Context) -> None:
        self._marks.clear()
        self.literals.size = 0
        self.has_clash = False
        for literal in context.literals:
            self._marks.add(literal)
            self.literals.push(literal)
        self._fired = self.literals.size
        self.derive(TOP)
        for literal in context.inbox:
            self.derive(literal)
        context.inbox = vec[i64]()

    def store(self, context: Context) -> None:
        if self.literals.size > len(context.literals):
            context.literals = self.literals.copy()
        context.is_unsatisfiable = self.has_clash

    def has(self, literal: i64) -> bool:
        return self._marks.has(literal)

    def derive(self, literal: i64) -> None:
        if not self._marks.has(literal):
            self._marks.add(literal)
            self.literals.push(literal)
            if self._marks.has(literal ^ 1):
                self.has_clash = True

    def is_closed(self) -> bool:
        return self._fired == self.literals.size or self.has_clash

    def close(self, context: Context) -> None:
        table = self._concepts.table
        while not self.is_closed():
            while not self.is_closed():
                literal = self.literals.items[self._fired]
                self._fired += 1
                concept = table[literal]
                if concept.is_deferred:
                    self._automata.unfold(literal)
                context.sort_in(literal, concept)
                self._fire(context, literal, concept)
            for role in context.loops:
                self._follow_loop(context, role)
                self._follow_loop(context, role ^ 1)
            for choice in context.choices:
                self.is_undecided(choice)

    def is_undecided(self, choice: i64) -> bool:
        """C ⊑ A ⊔ B    C ⊑ ¬A
        ────────────────────
               C ⊑ B
        """
        left: i64 = 0
        last: i64 = BOTTOM
        for disjunct in self._concepts.table[choice].operands:
            if self.has(disjunct):
                return False
            if not self.has(disjunct ^ 1):
                left += 1
                last = disjunct
        if left < 2:
            self.derive(last)
        return left > 1

    def _fire(self, context: Context, literal: i64, concept: Concept) -> None:
        """C ⊑ A    C ⊑ B    A ⊓ B ⊑ D
        ───────────────────────────
                  C ⊑ D
        """
        for head in concept.implied:
            self.derive(head)
        conjoined = concept.conjoined
        if len(conjoined) > 8 * self.literals.size:
            for i in range(self.literals.size):
                head = self._concepts.conjoined(literal, self.literals.items[i])
                if head >= 0:
                    self.derive(head)
        else:
            for i in range(i64(0), len(conjoined), 2):
                if self._marks.has(conjoined[i]):
                    self.derive(conjoined[i + 1])
        if concept.is_counted or concept.kind > CHOICE:
            self._fire_restriction(context, literal, concept)

    def _fire_restriction(self, context: Context, literal: i64, concept: Concept) -> None:
        kind = concept.kind
        if concept.is_counted:
            context.matters_to_counts = True
        if kind == AT_LEAST or kind == DATA_AT_LEAST:
            for head in self._concepts.roles[concept.role].domains:
                self.derive(head)
        elif kind == SELF:
            context.loops = append(context.loops, concept.role)
        elif kind == NOMINAL:
            context.nominal = literal
            if literal in self._known:
                for head in self._known[literal]:
                    self.derive(head)

    def _follow_loop(self, context: Context, role: i64) -> None:
        """C ⊑ ∃r.Self    C ⊑ ∀r.D
        ───────────────────────
                C ⊑ D
        """
        concepts = self._concepts
        given = Stack()
        context.pass_on(concepts, role, given)
        for i in range(given.size):
            self.derive(given.items[i])
        for sup in concepts.roles[role].supers:
            self.derive(concepts.has_self(sup))
