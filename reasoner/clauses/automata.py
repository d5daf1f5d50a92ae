"""∀r.C for a composite role r, as the states of its automaton (Horrocks, Kutz and Sattler, 2006).

A state is a literal that says what is left to read: ∀s.∀t.C has s and t to read before C holds.
It gets its clauses when a label first holds it, since most states of a large role hierarchy are
never reached. Its ε-moves are followed then too, and never fill a label.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from reasoner.clauses.concepts import ALL, STATE, Concepts
from reasoner.clauses.roles import RoleHierarchy


@final
class _Language:
    """The chains that imply a role: prefix* (the role | a subrole's chain | middle) suffix*."""

    def __init__(self, hierarchy: RoleHierarchy, role: i64) -> None:
        self.is_transitive = False
        self.prefixes: list[list[int]] = []
        self.middles: list[list[int]] = []
        self.suffixes: list[list[int]] = []
        roles = hierarchy.roles
        chains = [chain for chain in hierarchy.chains if roles[chain.sup].is_under(role)]
        for inclusion in chains:
            chain = inclusion.chain
            if roles[role].is_under(inclusion.sup):
                first = hierarchy.are_equivalent(chain[0], role)
                last = hierarchy.are_equivalent(chain[-1], role)
                if first and last:
                    self.is_transitive = True
                elif first:
                    self.suffixes.append(chain[1:])
                elif last:
                    self.prefixes.append(chain[:-1])
                else:
                    self.middles.append(chain)
        highest: list[int] = []
        for inclusion in chains:
            sub = inclusion.sup
            if roles[role].is_under(sub) or any(roles[sub].is_under(other) for other in highest):
                continue
            if not (self.is_transitive and all(roles[r].is_under(role) for r in inclusion.chain)):
                highest = [other for other in highest if not roles[other].is_under(sub)]
                highest.append(sub)
        self.middles.extend([[sub] for sub in highest])


@final
class Automata:
    """Gives deferred literals their clauses."""

    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self._languages: dict[int, _Language] = {}

    def unfold(self, literal: i64) -> None:
        concepts = self._concepts
        concepts.table[literal].is_deferred = False
        moves: dict[int, list[int]] = {}
        closure: list[int] = [literal]
        seen: set[int] = {literal}
        for state in closure:
            for following in self._step(literal, state, moves):
                if following not in seen:
                    seen.add(following)
                    closure.append(following)
        for target, roles in moves.items():
            reached = concepts.table[target]
            if not reached.is_active and (reached.kind == ALL or reached.kind == STATE):
                reached.is_active = reached.is_deferred = True
            for role in roles:
                concepts.carry(literal, role, target)

    def _step(self, literal: i64, state: int, moves: dict[int, list[int]]) -> list[int]:
        """Note the state's own move, and return its ε-moves."""
        concepts = self._concepts
        concept = concepts.table[state]
        role, filler = concept.role, concept.filler
        if concept.kind == STATE:
            language = self._language(role)
            again: list[int] = [concepts.only(role, filler)] if language.is_transitive else []
            return [filler, *again, *self._before(language.suffixes, state)]
        if concept.kind != ALL:
            concepts.imply(literal, state)
            return []
        if concepts.roles[role].is_simple:
            self._move(moves.setdefault(filler, []), role)
            return []
        language = self._language(role)
        if language.is_transitive or language.suffixes:
            filler = concepts.state(role, filler)
        self._move(moves.setdefault(filler, []), role)
        return self._before(language.prefixes, state) + self._before(language.middles, filler)

    def _move(self, roles: list[int], role: i64) -> None:
        """Keep only the most general roles of the moves into one state."""
        table = self._concepts.roles
        for other in roles:
            if table[role].is_under(other):
                return
        roles[:] = [other for other in roles if not table[other].is_under(role)]
        roles.append(role)

    def _before(self, chains: list[list[int]], state: i64) -> list[int]:
        starts: list[int] = []
        for chain in chains:
            start = state
            for role in reversed(chain):
                start = self._concepts.only(role, start)
            starts.append(start)
        return starts

    def _language(self, role: i64) -> _Language:
        language = self._languages.get(role)
        if language is None:
            language = self._languages[role] = _Language(self._concepts.hierarchy, role)
        return language
