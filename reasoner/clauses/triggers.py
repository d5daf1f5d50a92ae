"""Horn clauses that recognise a concept: the bodies that absorption gives to clauses."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append

from reasoner.clauses.concepts import (
    AND,
    AT_LEAST,
    DATA_AT_LEAST,
    NAME,
    NOMINAL,
    OR,
    SELF,
    Concepts,
)
from reasoner.clauses.numbering import BOTTOM, TOP, complement, inverse
from reasoner.packed.numbers import Concept, Role


@final
class Triggers:
    """Adds clauses that any label can fire, so it may be used only while the TBox is read."""

    def __init__(self, concepts: Concepts) -> None:
        self._concepts: Final = concepts
        self._guards: Final[dict[Concept, Concept]] = {}
        self._triggers: Final[dict[Concept, Concept]] = {}
        self.data: Final[list[tuple[Concept, Concept]]] = []
        """Each ∃p.D to recognise, with its trigger. The data values decide when it fires."""
        self.unactivated: Final[list[Concept]] = []
        """The concepts that these clauses derive, and whose own clauses are still to be made."""

    def guard(self, concept: Concept) -> Concept:
        """The strongest consequence that has a trigger. Built from ⊓, ⊔ and ∃, it is itself."""
        record = self._concepts.table[concept]
        kind = record.kind
        if kind == NAME or kind == NOMINAL or kind == SELF or concept == BOTTOM:
            return concept
        known = self._guards.get(concept)
        if known is None:
            concepts = self._concepts
            if kind == AND:
                known = concepts.conjunction([self.guard(part) for part in record.operands])
            elif kind == OR:
                known = concepts.disjunction([self.guard(part) for part in record.operands])
            elif kind == AT_LEAST:
                known = concepts.some(record.role, self.guard(record.filler))
            elif kind == DATA_AT_LEAST:
                known = concepts.data_at_least(1, record.role, record.data_range())
            else:
                known = TOP
            self._guards[concept] = known
        return known

    def define(self, concept: Concept, definition: Concept) -> None:
        """Give a lazily unfolded class the guards of its definition."""
        self._guards[concept] = self.guard(definition)
        self._guards[complement(concept)] = self.guard(complement(definition))

    def trigger(self, guard: Concept) -> Concept:
        """A concept that is derived wherever the guard holds."""
        concepts = self._concepts
        record = concepts.table[guard]
        kind = record.kind
        if kind == NAME or kind == NOMINAL or kind == SELF or guard == BOTTOM:
            return guard
        known = self._triggers.get(guard)
        if known is not None:
            return known
        if kind == AND:
            found: Concept = TOP
            for part in record.operands:
                found = concepts.conjoin(found, self.trigger(part))
            self._triggers[guard] = found
            return found
        atom = concepts.fresh()
        self._triggers[guard] = atom
        concepts.imply(guard, atom)
        if kind == OR:
            for part in record.operands:
                concepts.imply(self.trigger(part), atom)
        elif record.filler == TOP:
            self._recognise_edges(record.role, atom)
        elif kind == DATA_AT_LEAST:
            self.data.append((guard, atom))
        elif concepts.roles[record.role].is_simple:
            concepts.carry(self.trigger(record.filler), inverse(record.role), atom)
        else:
            backward = concepts.only(inverse(record.role), atom)
            concepts.imply(self.trigger(record.filler), backward)
            self.unactivated.append(backward)
        return atom

    def _recognise_edges(self, role: Role, atom: Concept) -> None:
        """Role absorption: ∃r.⊤ follows from an edge, or from a chain that starts otherwise."""
        concepts = self._concepts
        roles = concepts.roles
        for sub in roles[role].subs:
            roles[sub].domains = append(roles[sub].domains, atom)
        if roles[role].is_simple:
            return
        for inclusion in concepts.hierarchy.chains:
            if roles[inclusion.sup].is_under(role) and not roles[inclusion.chain[0]].is_under(role):
                path: Concept = TOP
                for step in reversed(inclusion.chain):
                    path = concepts.some(step, path)
                concepts.imply(self.trigger(path), atom)
