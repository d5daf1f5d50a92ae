"""The rules that stay inside one context."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.automata import Automata
from reasoner.clauses.concepts import (
    AT_LEAST,
    CHOICE,
    DATA_AT_LEAST,
    NOMINAL,
    SELF,
    ConceptRecord,
    Concepts,
    concepts_in,
)
from reasoner.clauses.numbering import BOTTOM, NO_CONCEPT, TOP, both_ways, complement
from reasoner.packed.numbers import Concept, Role
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context


@final
class Closure:
    """Holds the label of the context at work, so that membership is one array access."""

    def __init__(
        self, concepts: Concepts, automata: Automata, known: dict[Concept, vec[Concept]]
    ) -> None:
        self._known: Final = known
        self._concepts: Final = concepts
        self._automata: Final = automata
        self._marks: Final = Marks()
        self._label: Final = Stack()
        self._fired: i64 = 0
        self.has_clash = False

    def load(self, context: Context) -> None:
        """Make the context the one at work, and derive what waits in its inbox."""
        self._marks.clear()
        self._marks.add_all(context.concepts)
        self._label.assign(context.concepts)
        self.has_clash = False
        self._fired = self._label.size
        self.derive(TOP)
        for concept in context.inbox:
            self.derive(concept)
        context.inbox = vec[Concept]()

    def store(self, context: Context) -> None:
        if self._label.size > len(context.concepts):
            context.concepts = concepts_in(self._label)
        context.is_unsatisfiable = self.has_clash

    def size(self) -> i64:
        return self._label.size

    def has(self, concept: Concept) -> bool:
        return self._marks.has(concept)

    def derive(self, concept: Concept) -> None:
        """C ⊑ A    C ⊑ ¬A
        ───────────────
             C ⊑ ⊥
        """
        if not self._marks.has(concept):
            self._marks.add(concept)
            self._label.push(concept)
            if self._marks.has(complement(concept)):
                self.has_clash = True

    def is_closed(self) -> bool:
        return self._fired == self._label.size or self.has_clash

    def close(self, context: Context) -> None:
        """Apply the rules of this class until nothing new follows, or there is a clash."""
        table = self._concepts.table
        while not self.is_closed():
            while not self.is_closed():
                concept = Concept(self._label.items[self._fired])
                self._fired += 1
                record = table[concept]
                if record.is_deferred:
                    self._automata.unfold(concept)
                context.sort_in(concept, record)
                self._fire(context, concept, record)
            if len(context.loops):
                self._follow_loops(context)
            for choice in context.choices:
                self.is_undecided(choice)

    def is_undecided(self, choice: Concept) -> bool:
        """C ⊑ A ⊔ B    C ⊑ ¬A
        ────────────────────
               C ⊑ B
        """
        left: i64 = 0
        last: Concept = BOTTOM
        for disjunct in self._concepts.table[choice].operands:
            if self.has(disjunct):
                return False
            if not self.has(complement(disjunct)):
                left += 1
                last = disjunct
        if left < 2:
            self.derive(last)
        return left > 1

    def _fire(self, context: Context, concept: Concept, record: ConceptRecord) -> None:
        """C ⊑ A    A ⊑ D        C ⊑ A    C ⊑ B    A ⊓ B ⊑ D
        ──────────────        ───────────────────────────
            C ⊑ D                        C ⊑ D
        """
        for head in record.implied:
            self.derive(head)
        partners = record.partners
        if len(partners) > 4 * self._label.size:
            for i in range(self._label.size):
                head = self._concepts.conjoined(concept, Concept(self._label.items[i]))
                if head != NO_CONCEPT:
                    self.derive(head)
        else:
            for i in range(i64(len(partners))):
                if self._marks.has(partners[i]):
                    self.derive(record.joint_heads[i])
        if record.is_counted or record.kind > CHOICE:
            self._fire_restriction(context, concept, record)

    def _fire_restriction(self, context: Context, concept: Concept, record: ConceptRecord) -> None:
        """C ⊑ ∃r.D    ∃r.⊤ ⊑ A        C ⊑ {a}    A(a)
        ────────────────────        ───────────────
               C ⊑ A                     C ⊑ A
        """
        kind = record.kind
        if record.is_counted:
            context.matters_to_counts = True
        if kind == AT_LEAST or kind == DATA_AT_LEAST:
            for head in self._concepts.roles[record.role].domains:
                self.derive(head)
        elif kind == SELF:
            self._add_loop(context, record.role)
        elif kind == NOMINAL:
            context.nominal = concept
            if concept in self._known:
                for head in self._known[concept]:
                    self.derive(head)

    def _add_loop(self, context: Context, role: Role) -> None:
        """C ⊑ ∃r.Self    r ⊑ s        C ⊑ ∃r.Self    ∃r.⊤ ⊑ A or ∃r⁻.⊤ ⊑ A
        ────────────────────        ──────────────────────────────────────
            C ⊑ ∃s.Self                            C ⊑ A
        """
        concepts = self._concepts
        context.loops = append(context.loops, role)
        context.looped_universals = 0
        for sup in concepts.roles[role].supers:
            self.derive(concepts.has_self(sup))
        for way in both_ways(role):
            for head in concepts.roles[way].domains:
                self.derive(head)

    def _follow_loops(self, context: Context) -> None:
        """C ⊑ ∃r.Self    C ⊑ ∀r.D
        ───────────────────────
                C ⊑ D
        """
        concepts = self._concepts
        for place in range(context.looped_universals, len(context.universals)):
            record = concepts.table[context.universals[place]]
            for i in range(i64(len(record.carried_along))):
                loop = concepts.roles[record.carried_along[i]].loop
                if loop != NO_CONCEPT and self.has(loop):
                    self.derive(record.carried_heads[i])
        context.looped_universals = len(context.universals)
