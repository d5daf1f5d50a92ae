"""Learnt clauses: sets of facts that have been shown to contradict each other.

They follow from the other rules, so forgetting one, or missing a match, changes no answer.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.numbering import NOBODY, TOP, class_of, member_of, membership
from reasoner.packed.numbers import Concept, Individual, Membership, Reasons
from reasoner.packed.sets import Bits
from reasoner.tableau.choices import exclude, is_excluded
from reasoner.tableau.graph import NO_CLASH, Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import CERTAIN

ANYONE: Final = Individual((1 << 31) - 1)
"""In place of an individual, the variable of a general nogood."""

_FIRST_CAPACITY: Final = 2000


@final
class Nogood:
    """A *general* one, A(x) ∧ B(x) ∧ … → ⊥, holds for every node of every test.

    Any other is about named roots, A(a) ∧ B(b) ∧ … → ⊥, and holds only in the test that learnt it.
    """

    def __init__(self, members: vec[Membership], levels: i64) -> None:
        self.is_unit = len(members) == 1
        if self.is_unit:
            members = append(members, membership(member_of(members[0]), TOP))
        self.members = members
        """The first two are watched."""
        self.levels = levels
        """From how many decisions its members came. The fewer, the more use it tends to be."""
        self.is_general = member_of(members[0]) == ANYONE
        self.has_fired = True
        """Whether it has, since the last time that some were forgotten."""

    def first_concept(self) -> Concept:
        return class_of(self.members[0])

    def swap_watches(self) -> None:
        self.members[0], self.members[1] = self.members[1], self.members[0]


@final
class Nogoods:
    """Those of one tableau. Each is looked at only when one of its two watched members is derived.

    All nodes share the watches of a general nogood. They are right for the node at work.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph: Final = graph
        self._all: list[Nogood] = []
        self._watches: dict[Membership, list[Nogood]] = {}
        self._concepts = Bits()
        """At least those of the watched members."""
        self._capacity: i64 = _FIRST_CAPACITY
        self._has_ground = False

    def add(self, nogood: Nogood) -> None:
        if len(self._all) >= self._capacity:
            self._capacity += _FIRST_CAPACITY // 8
            self._all.sort(key=lambda old: (old.levels > 2 and not old.has_fired, old.levels))
            self._keep(self._all[: len(self._all) // 2])
            for old in self._all:
                old.has_fired = False
        self._register(nogood)

    def end_test(self) -> None:
        """Keep only the general ones."""
        if self._has_ground:
            self._has_ground = False
            self._keep([nogood for nogood in self._all if nogood.is_general])

    def apply(self, nogood: Nogood, anyone: Node) -> None:
        """Draw the conclusion of a nogood, if all its members but the first hold."""
        for place in range(i64(1), len(nogood.members)):
            if not self._holds(nogood.members[place], anyone):
                return
        self._fire(nogood, nogood.members[0], anyone)

    def apply_units(self) -> None:
        """After a restart, exclude again what cannot hold at all."""
        for nogood in self._all:
            if nogood.is_unit and not nogood.is_general:
                if nogood.first_concept() == TOP:
                    nogood.swap_watches()
                self.apply(nogood, self._graph.nodes[0])

    def notice(self, node: Node, concept: Concept) -> None:
        """Apply the nogoods that watch a new fact."""
        if self._concepts.has(concept):
            self._visit(membership(ANYONE, concept), node)
            if node.individual != NOBODY:
                self._visit(membership(node.individual, concept), node)

    def _visit(self, fact: Membership, node: Node) -> None:
        watchers = self._watches.get(fact)
        if watchers is None:
            return
        self._graph.ticker.tick(len(watchers))
        place: i64 = 0
        while place < len(watchers) and self._graph.clash == NO_CLASH:
            nogood = watchers[place]
            if nogood.members[0] == fact:
                nogood.swap_watches()
            if self._move_watch(nogood, node):
                watchers[place] = watchers[-1]
                watchers.pop()
            else:
                self._fire(nogood, nogood.members[0], node)
                place += 1

    def _move_watch(self, nogood: Nogood, node: Node) -> bool:
        """Replace the second watch by a member that does not hold, if there is one."""
        members = nogood.members
        for place in range(i64(2), len(members)):
            if not self._holds(members[place], node):
                members[1], members[place] = members[place], members[1]
                self._watch(members[1], nogood)
                return True
        return False

    def _fire(self, nogood: Nogood, last: Membership, anyone: Node) -> None:
        """A₁(x₁) … Aₙ(xₙ)    A₁(x₁) ∧ … ∧ Aₙ(xₙ) ∧ B(y) → ⊥
        ─────────────────────────────────────────────────
                              ¬B(y)
        """
        graph, concept = self._graph, class_of(last)
        node = self._node(last, anyone)
        if node is None or is_excluded(graph, node, concept):
            return
        is_clash = graph.has(node, concept)
        nogood.has_fired = True
        reasons: Reasons = CERTAIN
        for fact in nogood.members:
            holder = self._node(fact, anyone)
            if holder is None or not (fact == last or graph.has(holder, class_of(fact))):
                return
            if is_clash or fact != last:
                reasons = graph.also(reasons, holder, class_of(fact))
        if is_clash:
            graph.fail(reasons)
        else:
            exclude(graph, node, concept, reasons)

    def _node(self, fact: Membership, anyone: Node) -> Node | None:
        individual = member_of(fact)
        is_at_hand = individual == ANYONE or individual == anyone.individual
        node = anyone if is_at_hand else self._graph.individuals.get(individual)
        return node if node is not None and node.is_alive else None

    def _holds(self, fact: Membership, anyone: Node) -> bool:
        node = self._node(fact, anyone)
        return node is not None and self._graph.has(node, class_of(fact))

    def _keep(self, nogoods: list[Nogood]) -> None:
        self._all, self._watches, self._concepts = [], {}, Bits()
        for nogood in nogoods:
            self._register(nogood)

    def _register(self, nogood: Nogood) -> None:
        self._all.append(nogood)
        self._has_ground = self._has_ground or not nogood.is_general
        self._watch(nogood.members[0], nogood)
        self._watch(nogood.members[1], nogood)

    def _watch(self, fact: Membership, nogood: Nogood) -> None:
        self._concepts.add(class_of(fact))
        watchers = self._watches.get(fact)
        if watchers is None:
            self._watches[fact] = [nogood]
        else:
            watchers.append(nogood)
