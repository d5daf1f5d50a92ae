"""Horn clauses that recognise a concept: the bodies that absorption gives to clauses."""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from librt.vecs import append
from mypy_extensions import i64

from reasoner.clauses.concepts import (
    AND,
    AT_LEAST,
    BOTTOM,
    DATA_AT_LEAST,
    NAME,
    NOMINAL,
    OR,
    SELF,
    TOP,
    Concepts,
)


@final
class Triggers:
    """Adds clauses that any label can fire, so it may be used only while the TBox is read."""

    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self._guards: dict[int, int] = {}
        self._triggers: dict[int, int] = {}
        self.data: list[tuple[int, int]] = []
        """Each ∃p.D to recognise, with its trigger. The data values decide when it fires."""
        self.unactivated: list[int] = []
        """The literals that these clauses derive, and whose own clauses are still to be made."""

    def guard(self, literal: i64) -> i64:
        """The strongest consequence that has a trigger. Built from ⊓, ⊔ and ∃, it is itself."""
        concept = self._concepts.table[literal]
        kind = concept.kind
        if kind == NAME or kind == NOMINAL or kind == SELF or literal == BOTTOM:
            return literal
        known = self._guards.get(literal)
        if known is None:
            concepts = self._concepts
            if kind == AND:
                known = concepts.conjunction([self.guard(part) for part in concept.operands])
            elif kind == OR:
                known = concepts.disjunction([self.guard(part) for part in concept.operands])
            elif kind == AT_LEAST:
                known = concepts.some(concept.role, self.guard(concept.filler))
            elif kind == DATA_AT_LEAST:
                known = concepts.data_at_least(1, concept.role, concept.filler)
            else:
                known = TOP
            self._guards[literal] = known
        return known

    def define(self, literal: i64, definition: i64) -> None:
        """Give a lazily unfolded class the guards of its definition."""
        self._guards[literal] = self.guard(definition)
        self._guards[literal ^ 1] = self.guard(definition ^ 1)

    def trigger(self, guard: i64) -> i64:
        """A literal that is derived wherever the guard holds."""
        concepts = self._concepts
        concept = concepts.table[guard]
        kind = concept.kind
        if kind == NAME or kind == NOMINAL or kind == SELF or guard == BOTTOM:
            return guard
        known = self._triggers.get(guard)
        if known is not None:
            return known
        if kind == AND:
            found: i64 = TOP
            for part in concept.operands:
                found = concepts.conjoin(found, self.trigger(part))
            self._triggers[guard] = found
            return found
        atom = concepts.fresh()
        self._triggers[guard] = atom
        concepts.imply(guard, atom)
        if kind == OR:
            for part in concept.operands:
                concepts.imply(self.trigger(part), atom)
        elif concept.filler == TOP:
            self._recognise_edges(concept.role, atom)
        elif kind == DATA_AT_LEAST:
            self.data.append((guard, atom))
        elif concepts.roles[concept.role].is_simple:
            concepts.carry(self.trigger(concept.filler), concept.role ^ 1, atom)
        else:
            backward = concepts.only(concept.role ^ 1, atom)
            concepts.imply(self.trigger(concept.filler), backward)
            self.unactivated.append(backward)
        return atom

    def _recognise_edges(self, role: i64, atom: i64) -> None:
        """Role absorption: ∃r.⊤ follows from an edge, or from a chain that starts otherwise."""
        concepts = self._concepts
        roles = concepts.roles
        for sub in roles[role].subs:
            roles[sub].domains = append(roles[sub].domains, atom)
        if roles[role].is_simple:
            return
        for inclusion in concepts.hierarchy.chains:
            if roles[inclusion.sup].is_under(role) and not roles[inclusion.chain[0]].is_under(role):
                path: i64 = TOP
                for step in reversed(inclusion.chain):
                    path = concepts.some(step, path)
                concepts.imply(self.trigger(path), atom)
