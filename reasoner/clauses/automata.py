"""∀r.C for a composite role r, as the states of its automaton (Horrocks, Kutz and Sattler, 2006).

A state is a concept that says what is left to read: ∀s.∀t.C has s and t to read before C holds.
It gets its clauses when a label first holds it, since most states of a large role hierarchy are
never reached. Its ε-moves are followed then too, and never fill a label.

Automata that are composed in this way repeat themselves. With `part_of ∘ in_taxon ⊑ in_taxon`, the
state ∀in_taxon.C *absorbs* part_of: reading that role leads back to it. So it need not remember
that part_of is transitive, nor follow a chain that consists of absorbed roles alone. Leaving those
states out changes no language, and most successors then get one state instead of dozens.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.clauses.concepts import ALL, STATE, Concepts
from reasoner.clauses.roles import RoleHierarchy
from reasoner.packed.numbers import Concept, Role


@final
class _Language:
    """The chains that imply a role: prefix* (the role | a subrole's chain | middle) suffix*.

    Of equivalent roles it names only the first, so that they share their states.
    """

    def __init__(self, hierarchy: RoleHierarchy, role: Role) -> None:
        self.is_transitive = False
        self.prefixes: Final[list[list[Role]]] = []
        self.middles: Final[list[list[Role]]] = []
        self.suffixes: Final[list[list[Role]]] = []
        roles = hierarchy.roles
        chains = [chain for chain in hierarchy.chains if roles[chain.sup].is_under(role)]
        for inclusion in chains:
            if roles[role].is_under(inclusion.sup):
                self._add(hierarchy, role, [hierarchy.representative(r) for r in inclusion.chain])
        highest: list[Role] = []
        for inclusion in chains:
            sub = hierarchy.representative(inclusion.sup)
            if roles[role].is_under(sub) or any(roles[sub].is_under(other) for other in highest):
                continue
            if not (self.is_transitive and all(roles[r].is_under(role) for r in inclusion.chain)):
                highest = [other for other in highest if not roles[other].is_under(sub)]
                highest.append(sub)
        self.middles.extend([[sub] for sub in highest])
        self.repeats: Final = list(self.suffixes)
        """What may be read again and again after the role."""
        if self.is_transitive:
            self.repeats.append([role])

    def _add(self, hierarchy: RoleHierarchy, role: Role, chain: list[Role]) -> None:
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


@final
class Automata:
    """Gives deferred concepts their clauses."""

    def __init__(self, concepts: Concepts, prunes: bool) -> None:
        self._concepts: Final = concepts
        self._prunes = prunes
        self._languages: Final[dict[Role, _Language]] = {}

    def unfold(self, concept: Concept) -> None:
        concepts = self._concepts
        concepts.table[concept].is_deferred = False
        moves: dict[Concept, list[Role]] = {}
        closure: list[Concept] = [concept]
        origins: dict[Concept, list[Concept]] = {concept: []}
        for state in closure:  # It grows.
            for following in self._step(concept, state, origins[state], moves):
                if following not in origins:
                    origins[following] = [*origins[state], state]
                    closure.append(following)
        for target, roles in moves.items():
            reached = concepts.table[target]
            if not reached.is_active and (reached.kind == ALL or reached.kind == STATE):
                reached.is_active = reached.is_deferred = True
            for role in roles:
                concepts.carry(concept, role, target)

    def _step(
        self,
        concept: Concept,
        state: Concept,
        origins: list[Concept],
        moves: dict[Concept, list[Role]],
    ) -> list[Concept]:
        """Note the state's own move, and return its ε-moves.

        The origins are the states whose ε-moves led here. A loop of this state is left out if one
        of them absorbs it, since the way through that origin comes back here.
        """
        concepts = self._concepts
        record = concepts.table[state]
        if record.kind != ALL and record.kind != STATE:
            concepts.imply(concept, state)
            return []
        role, filler = concepts.hierarchy.representative(record.role), record.filler
        if concepts.roles[role].is_simple:
            self._move(moves.setdefault(filler, []), role)
            return []
        recursion = concepts.hierarchy.left_recursions.get(role)
        if recursion is not None:
            if record.kind == STATE:
                return self._extend_recursion(recursion, role, filler)
            return self._start_recursion(recursion, state, moves)
        language = self._language(role)
        if record.kind == STATE:
            starts: list[Concept] = [filler]
            if language.is_transitive and self._unabsorbed([[role]], origins):
                starts.append(concepts.only(role, filler))
            return starts + self._before(self._unabsorbed(language.suffixes, origins), state)
        if self._unabsorbed(language.repeats, [filler]):
            filler = concepts.state(role, filler)
        self._move(moves.setdefault(filler, []), role)
        middles = [
            chain
            for chain in language.middles
            if len(chain) == 1 or filler not in origins or not self._absorbs(filler, chain)
        ]
        prefixes = self._unabsorbed(language.prefixes, origins)
        return self._before(prefixes, state) + self._before(middles, filler)

    def _start_recursion(
        self, recursion: list[Role], start: Concept, moves: dict[Concept, list[Role]]
    ) -> list[Concept]:
        """Begin ∀r.C where r and other roles each start the others' chains.

        Expanding r from the top would never end, so its word is built from the bottom: first a
        word of any of these roles that needs no other. A state then holds the role that has been
        read so far, and ∀r.C as its goal.
        """
        concepts, hierarchy = self._concepts, self._concepts.hierarchy
        starts: list[Concept] = []
        for role in recursion:
            read = concepts.state(hierarchy.representative(role), start)
            self._move(moves.setdefault(read, []), role)
            for inclusion in hierarchy.chains:
                if inclusion.sup == role and inclusion.chain[0] not in recursion:
                    starts += self._before([inclusion.chain], read)
                elif inclusion.sup not in recursion and hierarchy.roles[inclusion.sup].is_under(
                    role
                ):
                    starts.append(concepts.only(inclusion.sup, read))
        return starts

    def _extend_recursion(self, recursion: list[Role], read: Role, start: Concept) -> list[Concept]:
        """After a word of one of those roles, the goal may be reached, or a chain may go on."""
        concepts, hierarchy = self._concepts, self._concepts.hierarchy
        role, goal = hierarchy.roles[read], concepts.table[start]
        following: list[Concept] = [goal.filler] if role.is_under(goal.role) else []
        for inclusion in hierarchy.chains:
            if inclusion.sup in recursion and role.is_under(inclusion.chain[0]):
                longer = concepts.state(hierarchy.representative(inclusion.sup), start)
                following += self._before([inclusion.chain[1:]], longer)
        return following

    def _unabsorbed(self, chains: list[list[Role]], states: list[Concept]) -> list[list[Role]]:
        return [chain for chain in chains if not any(self._absorbs(s, chain) for s in states)]

    def _absorbs(self, state: Concept, chain: list[Role]) -> bool:
        """Whether each role of the chain is under one that leads from the state back to it."""
        record, roles = self._concepts.table[state], self._concepts.roles
        if not self._prunes or (record.kind != ALL and record.kind != STATE):
            return False
        language = self._language(self._concepts.hierarchy.representative(record.role))
        loops = language.prefixes if record.kind == ALL else language.repeats
        for role in chain:
            if not any(len(loop) == 1 and roles[role].is_under(loop[0]) for loop in loops):
                return False
        return True

    def _move(self, roles: list[Role], role: Role) -> None:
        """Keep only the most general roles of the moves into one state."""
        table = self._concepts.roles
        for other in roles:
            if table[role].is_under(other):
                return
        roles[:] = [other for other in roles if not table[other].is_under(role)]
        roles.append(role)

    def _before(self, chains: list[list[Role]], state: Concept) -> list[Concept]:
        starts: list[Concept] = []
        for chain in chains:
            start = state
            for role in reversed(chain):
                start = self._concepts.only(role, start)
            starts.append(start)
        return starts

    def _language(self, role: Role) -> _Language:
        language = self._languages.get(role)
        if language is None:
            language = self._languages[role] = _Language(self._concepts.hierarchy, role)
        return language
