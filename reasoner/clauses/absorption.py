"""From inclusions between concepts to clauses, with as much as possible in their bodies."""
# Compiled by mypyc.

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.concepts import (
    ALL,
    AND,
    AT_LEAST,
    AT_MOST,
    CHOICE,
    DATA_AT_LEAST,
    DATA_AT_MOST,
    DEFINED,
    NAME,
    NOMINAL,
    OR,
    ConceptRecord,
    Concepts,
)
from reasoner.clauses.numbering import ANY_VALUE, BOTTOM, TOP, complement, inverse
from reasoner.clauses.triggers import Triggers
from reasoner.options import Options
from reasoner.packed.numbers import Concept

if TYPE_CHECKING:
    from reasoner.clauses.ranges import Ranges

_PAIRWISE_DISJOINT: Final = 8


@final
class Absorption:
    """Until `seal`, any inclusion may be added. After it, concepts may only be activated."""

    def __init__(self, concepts: Concepts, ranges: Ranges, options: Options) -> None:
        self._concepts: Final = concepts
        self._ranges: Final = ranges
        self._negates_disjuncts = options.uses("semantic-branching")
        self._orders_disjuncts = options.uses("disjunct-ordering")
        self.triggers: Final = Triggers(concepts)
        self.axiom: i64 = -1
        """The number of the axiom being read."""
        self.bodies: Final[list[tuple[Concept, int]]] = []
        """The body of each inclusion's clause, with the number of its axiom."""
        self.has_nominals = False
        """Whether the TBox can make an anonymous individual equal to a named one."""
        self._is_sealed = False
        self._todo: Final[list[Concept]] = []
        self._choices: Final[list[Concept]] = []
        self._values: Final[list[Concept]] = []

    def include(self, sub: Concept, sup: Concept) -> None:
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
            clause = concepts.disjunction([complement(sub), sup])
            if concepts.table[clause].kind == AND:
                for part in concepts.table[clause].operands:
                    self.include(TOP, part)
            elif clause != TOP:
                self._note(self._absorb(TOP, self._disjuncts(clause)))
        self._drain()

    def separate(self, members: list[Concept]) -> None:
        """Make the members pairwise disjoint."""
        if len(members) <= _PAIRWISE_DISJOINT:
            for i, member in enumerate(members):
                for other in members[:i]:
                    self.include(member, complement(other))
            return
        # Each member implies the binary digits of its position, so any two clash in a digit.
        digits = [self._concepts.fresh() for _ in range((len(members) - 1).bit_length())]
        for i, member in enumerate(members):
            body = self.recognise(member)
            self._note(body)
            for place, digit in enumerate(digits):
                self._concepts.imply(body, complement(digit) if i >> place & 1 else digit)

    def recognise(self, concept: Concept) -> Concept:
        """A concept that every instance of this one gets, and in some model no other."""
        if self.triggers.guard(concept) == concept:
            atom = self.triggers.trigger(concept)
            self._drain()
        else:
            atom = self._concepts.fresh()
            self.include(concept, atom)
        return atom

    def activate(self, concept: Concept) -> Concept:
        """Make the clauses that give the concept its meaning, and return it."""
        if not self._concepts.table[concept].is_active:
            self._need(concept)
        self._drain()
        return concept

    def seal(self) -> None:
        self._drain()
        self._is_sealed = True
        self._ranges.watch(self.triggers.data)
        self._todo.extend(self._values)
        for restriction, _ in self.triggers.data:
            self._need(restriction)
            self._need(complement(restriction))
        self._drain()

    def _note(self, body: Concept) -> None:
        self.bodies.append((body, self.axiom))

    def _conclude(self, body: Concept, head: Concept) -> None:
        self._concepts.imply(body, head)
        self._need(head)

    def _need(self, concept: Concept) -> None:
        record = self._concepts.table[concept]
        if not record.is_active:
            record.is_active = True
            record.axiom = self.axiom
            self._todo.append(concept)
        elif record.kind == NOMINAL and not self._is_sealed:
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

    def _unfold(self, concept: Concept) -> None:
        """The structural transformation: the clauses of concept ⊑ its concept."""
        concepts = self._concepts
        record = concepts.table[concept]
        kind = record.kind
        if kind == AT_LEAST:
            self._need(record.filler)
        elif kind == AND:
            for part in record.operands:
                self._conclude(concept, part)
        elif kind == OR:
            self._absorb(concept, self._disjuncts(concept))
        elif kind == DEFINED:
            self._conclude(concept, record.filler)
        elif kind == ALL:
            self._need(record.filler)
            if concepts.roles[record.role].is_simple:
                concepts.carry(concept, record.role, record.filler)
            else:
                record.is_deferred = True
        elif kind == AT_MOST:
            self._count(concept)
        elif kind == CHOICE:
            self._choices.append(concept)
            for part in record.operands:
                self._need(part)
                negation = concepts.table[complement(part)]
                negation.narrows = append(negation.narrows, concept)
        elif kind == DATA_AT_LEAST:
            self._recognise_values(concept)

    def _count(self, concept: Concept) -> None:
        """Settle which neighbours an at-most restriction counts."""
        concepts = self._concepts
        record = concepts.table[concept]
        concepts.has_limits = True
        filler = record.filler
        if self._has_trigger(filler):
            record.counted = self.triggers.trigger(filler)
        else:
            record.counted = filler
            undecided = concepts.choice([complement(filler), filler])
            self._conclude(concept, concepts.only(record.role, undecided))
        concepts.table[record.counted].is_counted = record.counted != TOP

    def _recognise_values(self, concept: Concept) -> None:
        """Fire the trigger of each ∃p.D that the values of this restriction may fall under."""
        if not self._is_sealed:
            self._values.append(concept)
            return
        record = self._concepts.table[concept]
        record.needs_solver = len(self._concepts.roles[record.role].disjoint) > 0 or (
            len(self._ranges.watched_constants) > 0
            and record.data_range() not in self._ranges.constants
        )
        # Should a limit strike in the datatypes, the next call takes the concept up again.
        self._todo.append(concept)
        watchers = self._ranges.watchers(concept)
        self._todo.pop()
        for restriction, trigger, is_sure in watchers:
            self._conclude(
                concept,
                trigger if is_sure else self._concepts.choice([complement(restriction), trigger]),
            )

    def _disjuncts(self, concept: Concept) -> list[Concept]:
        record = self._concepts.table[concept]
        return list(record.operands) if record.kind == OR else [concept]

    def _has_trigger(self, concept: Concept) -> bool:
        if self._is_sealed:
            kind = self._concepts.table[concept].kind
            return kind == NAME or kind == NOMINAL
        return self.triggers.guard(concept) == concept

    def _absorb(self, body: Concept, disjuncts: list[Concept]) -> Concept:
        """Add body → ⊔ disjuncts, and return the body that it ends with."""
        concepts, triggers = self._concepts, self.triggers
        conditions: list[Concept] = []
        heads: list[Concept] = []
        for disjunct in disjuncts:
            if self._has_trigger(complement(disjunct)):
                conditions.append(complement(disjunct))
            else:
                heads.append(disjunct)
        if not heads:
            # The data solver checks ∀p.D without a choice, but recognising ∃p.¬D takes one.
            for condition in conditions:
                record = concepts.table[condition]
                if record.kind == DATA_AT_LEAST and record.data_range() != ANY_VALUE:
                    heads.append(complement(condition))
                    conditions.remove(condition)
                    break
        is_global = body == TOP and not conditions
        if is_global and len(heads) == 1 and concepts.table[heads[0]].kind == ALL:
            universal = concepts.table[heads[0]]
            source = concepts.some(inverse(universal.role), TOP)
            return self._absorb(TOP, [complement(source), *self._disjuncts(universal.filler)])
        if not self._is_sealed and (is_global or len(heads) > 1):
            conditions.extend([self._guard(complement(head)) for head in heads])
        parts: list[Concept] = [body] if body != TOP else []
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

    def _guard(self, concept: Concept) -> Concept:
        record = self._concepts.table[concept]
        if record.kind == DATA_AT_LEAST:
            return self._concepts.data_at_least(1, record.role, ANY_VALUE)
        return self.triggers.guard(concept)

    def _cost(self, concept: Concept) -> int:
        """What adds least to a model comes first, and classes, which add subsumers, last."""
        kind = self._concepts.table[concept].kind
        if kind == ALL or kind == AT_MOST or kind == DATA_AT_MOST:
            return 0
        return 2 if kind == NAME else 1

    def _complete(self, choice: Concept) -> None:
        """Let a choice imply what all its disjuncts imply, and prepare their negations."""
        concepts = self._concepts
        common: set[Concept] | None = None
        for disjunct in concepts.table[choice].operands:
            if common is None or common:
                implied = self._closure(disjunct)
                common = implied if common is None else common & implied
            record = concepts.table[disjunct]
            if self._negates_disjuncts and (
                DEFINED <= record.kind <= ALL or (record.kind == AT_LEAST and record.number == 1)
            ):
                self._need(complement(disjunct))
        for concept in sorted(common or ()):
            concepts.imply(choice, concept)
        if self._orders_disjuncts:
            self._order(concepts.table[choice])

    def _order(self, choice: ConceptRecord) -> None:
        """Among disjuncts of the same `_cost`, let those that imply least come first.

        They are least likely to clash later. The order of the axioms would otherwise decide, and
        one unlucky disjunct in a union near the top of a hierarchy spoils most guesses below it.
        """
        costs = [self._cost(part) for part in choice.operands]
        if len(set(costs)) < len(costs):
            ranked = sorted(
                [(costs[i], self._weight(part), i, part) for i, part in enumerate(choice.operands)]
            )
            choice.operands = vec[Concept]([part for _, _, _, part in ranked])

    def _weight(self, concept: Concept) -> int:
        """How many concepts it brings to an individual, or to the successor that it asks for."""
        record = self._concepts.table[concept]
        return len(self._closure(record.filler if record.kind == AT_LEAST else concept))

    def _closure(self, concept: Concept) -> set[Concept]:
        reached: set[Concept] = {concept}
        todo: list[Concept] = [concept]
        while todo:
            for implied in self._concepts.table[todo.pop()].implied:
                if implied not in reached:
                    reached.add(implied)
                    todo.append(implied)
        return reached
