"""Where a path may lead through anonymous individuals that the stored model does not describe.

Those form trees, whose edges have the roles of at-least restrictions. This takes the tree that has
every such edge below every node, and so finds all the paths of the real one, and some more.
"""

from __future__ import annotations

from collections.abc import Iterable

from reasoner.budget import current_budget
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import AT_LEAST, AT_MOST, SELF
from reasoner.clauses.numbering import both_ways, inverse
from reasoner.packed.numbers import Concept, Role


class Excursions:
    """A *state* is a concept of a role's automaton, which says what is left of the path."""

    def __init__(self, clauses: Clauses) -> None:
        self._clauses = clauses
        self._concepts = concepts = clauses.concepts
        roles: dict[int, set[Role]] = {AT_LEAST: set(), AT_MOST: set(), SELF: set()}
        for record in concepts.table[:]:
            if record.is_active and record.kind in roles:
                roles[record.kind].add(record.role)
        self._loops = sorted(roles[SELF] | {inverse(role) for role in roles[SELF]})
        self._edges = self._merged(roles[AT_LEAST], roles[AT_MOST])
        self._anywhere: dict[Concept, set[Concept]] = {}
        self._returning: dict[Concept, set[Concept]] = {}

    def moves(self, state: Concept, roles: Iterable[Role]) -> set[Concept]:
        """The states after an edge that has these roles."""
        if self._concepts.table[state].is_deferred:
            self._clauses.automata.unfold(state)
        return {head for role in roles for head in self._concepts.carried(state, role)}

    def back(self, state: Concept, role: Role) -> set[Concept]:
        """The states at an individual after a path down an edge of the role, and up it again."""
        below = (inner for first in self.moves(state, [role]) for inner in self._at_start(first))
        return {last for inner in below for last in self.moves(inner, [inverse(role)])}

    def beyond(self, state: Concept, role: Role) -> set[Concept]:
        """The states anywhere in a tree that is entered by an edge of the role."""
        return {last for first in self.moves(state, [role]) for last in self.reached(first)}

    def reached(self, start: Concept) -> set[Concept]:
        """The states anywhere in a tree, for a path that starts anywhere in it."""
        if start not in self._anywhere:
            roles = {way for edge in self._edges for r in edge for way in both_ways(r)}
            states, seen = [start], {start}
            for state in states:  # It grows.
                current_budget().check()
                new = self.moves(state, [*roles, *self._loops]) | self._implied(state)
                states += new - seen
                seen |= new
            self._anywhere[start] = seen
        return self._anywhere[start]

    def _at_start(self, start: Concept) -> set[Concept]:
        """The states that a path can be in when it is back at the node where it started."""
        if start not in self._returning:
            states = self.reached(start)
            found = {state: self._returning.get(state, {state}) for state in states}
            todo = [state for state in states if state not in self._returning]
            downs = {
                s: [(self.moves(s, e), [inverse(r) for r in e]) for e in self._edges] for s in todo
            }
            has_grown = True
            while has_grown:
                has_grown = False
                for state in todo:
                    current_budget().check()
                    steps = self._implied(state) | self.moves(state, self._loops)
                    for firsts, up in downs[state]:
                        inner = {each for first in firsts for each in found[first]}
                        steps.update(*(self.moves(each, up) for each in inner))
                    wider = found[state].union(*(found[step] for step in steps))
                    has_grown |= len(wider) > len(found[state])
                    found[state] = wider
            self._returning.update(found)
        return self._returning[start]

    def _implied(self, state: Concept) -> set[Concept]:
        self.moves(state, ())
        return set(self._concepts.table[state].implied)

    def _merged(self, needed: set[Role], limited: set[Role]) -> list[list[Role]]:
        """The roles that one edge may have. Merges join those under one at-most restriction."""
        roles = self._concepts.roles
        groups = {role: {role} for need in needed for role in (need, inverse(need))}
        for limit in limited:
            for way in both_ways(limit):
                under = [role for role in groups if roles[role].is_under(way)]
                joined = {member for role in under for member in groups[role]}
                groups.update(dict.fromkeys(joined, joined))
        return [list(edge) for edge in {frozenset(groups[role]) for role in needed}]
