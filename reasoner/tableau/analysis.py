"""Conflict analysis (Marques-Silva and Sakallah, 1999), for the nodes of a tableau.

A nogood is a cut through the implication graph between a clash and the decisions behind it. This
one has a single fact from the last decision's level, the *first unique implication point*.

Blockable nodes come and go, so a nogood cannot name them. Where the last decision was about a
named root, the cut goes through facts of named roots alone. Where it was about a blockable node x,
the cut goes through facts of x alone, and the proof from there on may use only the descendants of
x. Those exist because of x's own facts, and nothing else in the proof singles x out. So the nogood
holds for any individual whatever, and is kept for later tests.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, cast, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.clauses.numbering import NOBODY, membership
from reasoner.packed.numbers import Membership, Reasons
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.tableau.activity import Activity
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.nogoods import ANYONE, Nogood
from reasoner.tableau.reasons import CERTAIN, is_certain, level_of, vertex_of

_MOST_MEMBERS: Final = 200


@final
class Analysis:
    """Finds the nogood of a clash, and tells `activity` which facts took part."""

    def __init__(self, graph: Graph, activity: Activity) -> None:
        self._graph: Final = graph
        self._activity: Final = activity
        self._implications: Final = graph.reasons
        self._is_general = False
        self.newest: i64 = 0
        """The vertex of the nogood's newest member but the first."""
        self.implicated: i64 = 0
        """The node of its first member."""
        self._level: i64 = 0
        self._pending: i64 = 0
        """How many vertices of the last level are marked and not yet resolved."""
        self._last: Final = Marks()
        self._seen: Final = Marks()
        self._earlier: Final = Stack()
        """The reasons from earlier levels that are still to be cut."""
        self._members: Final = Stack()
        self._levels: Final = Stack()

    def nogood(self, clash: Reasons, subject: Node) -> Nogood | None:
        """`subject` is the node of the last decision behind the clash. None if no cut will do."""
        self.newest = 0
        self._is_general = subject.parent is not None
        self._level = level_of(clash)
        self._pending = self._earlier.size = self._members.size = self._levels.size = 0
        self._last.clear()
        self._seen.clear()
        self._reach(clash)
        if not (self._cut_last_level(vertex_of(clash), subject) and self._cut_earlier(subject)):
            return None
        return Nogood(cast(vec[Membership], self._members.copy()), self._levels.size)

    def _cut_last_level(self, vertex: i64, subject: Node) -> bool:
        """Resolve the newest vertex of the last level, until a single fact is left of it."""
        while True:
            if self._last.has(vertex):
                if self._pending == 1 and self._may_cut(vertex, subject):
                    self.implicated = self._implications.node_of(vertex)
                    self._cut(vertex, self._level)
                    return True
                self._pending -= 1
                if not self._resolve(vertex, subject):
                    return False
            vertex -= 1

    def _cut_earlier(self, subject: Node) -> bool:
        while self._earlier.size and self._members.size <= _MOST_MEMBERS:
            reasons = Reasons(self._earlier.pop())
            vertex = vertex_of(reasons)
            if not self._may_cut(vertex, subject):
                if not self._resolve(vertex, subject):
                    return False
            elif not self._is_implied(vertex):
                self._cut(vertex, level_of(reasons))
        return self._members.size <= _MOST_MEMBERS

    def _is_implied(self, fact: i64) -> bool:
        """Whether the fact holds for every individual."""
        return self._implications.first_premise(fact) == CERTAIN

    def _may_cut(self, vertex: i64, subject: Node) -> bool:
        if not self._implications.is_fact(vertex):
            return False
        node = self._graph.nodes[self._implications.node_of(vertex)]
        return node is subject if self._is_general else node.individual != NOBODY and node.is_alive

    def _cut(self, fact: i64, level: i64) -> None:
        """The two newest members come first, since they are the first to be undone."""
        node, members = self._graph.nodes[self._implications.node_of(fact)], self._members
        concept = self._implications.concept_of(fact)
        self._activity.bump(node, concept)
        members.push(membership(ANYONE if self._is_general else node.individual, concept))
        self._levels.insert(level)
        if members.size > 1 and fact > self.newest:
            self.newest, items = fact, members.items
            items[1], items[members.size - 1] = items[members.size - 1], items[1]

    def _resolve(self, vertex: i64, subject: Node) -> bool:
        """Replace a vertex by its premises. False if it has none, or the proof may not use it."""
        implications = self._implications
        self._graph.ticker.tick(1)
        if implications.is_assumption(vertex):
            return False
        if implications.is_fact(vertex):
            node = self._graph.nodes[implications.node_of(vertex)]
            self._activity.bump(node, implications.concept_of(vertex))
            if self._is_general and not node.is_at_or_below(subject):
                return False
        self._reach(implications.first_premise(vertex))
        self._reach(implications.second_premise(vertex))
        return True

    def _reach(self, reasons: Reasons) -> None:
        """What no decision caused holds throughout the test, but not for every individual."""
        vertex = vertex_of(reasons)
        if reasons == CERTAIN or self._seen.has(vertex):
            return
        self._seen.add(vertex)
        if level_of(reasons) == self._level:
            self._last.add(vertex)
            self._pending += 1
        elif self._is_general or not is_certain(reasons):
            self._earlier.push(reasons)
