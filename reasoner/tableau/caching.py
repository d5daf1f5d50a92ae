"""Keeps labels of a finished model as cached labels for later tests."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.concepts import NOMINAL
from reasoner.clauses.numbering import NO_CONCEPT
from reasoner.packed.numbers import Concept
from reasoner.saturation.contexts import Context
from reasoner.tableau.at_least import AtLeast
from reasoner.tableau.at_most import Neighbours
from reasoner.tableau.blocking import Blocking, leans_on_parent
from reasoner.tableau.graph import Graph, Mark
from reasoner.tableau.nodes import Node

_MOST_LABELS: Final = 4


@final
class Caching:
    """A label is kept only if the part of the model that it needs can be copied freely.

    That part is the node's subtree, with the blockers of its blocked nodes, and with its parent if
    that satisfies one of its at-least restrictions. A named individual exists only once, so a node
    is *tied*, and not kept, if that part holds one. `CachedLabels` checks the edge by which a copy
    is attached.
    """

    def __init__(
        self, graph: Graph, neighbours: Neighbours, blocking: Blocking, at_least: AtLeast
    ) -> None:
        self._graph: Final = graph
        self._neighbours: Final = neighbours
        self._blocking: Final = blocking
        self._at_least: Final = at_least
        self.latest: dict[Context, Node] = {}
        """The cached labels that the last model has given, each with the node that it copies."""

    def record(
        self, base: Mark, root: Node | None, context: Context | None, is_anchored: bool
    ) -> None:
        """Look at the nodes that came after the base. `root` was made for a test of `context`."""
        first, self.latest = base.nodes, {}
        tied = (
            set() if is_anchored and self._only_points_at(base, root) else self._tied(first, root)
        )
        if root is not None and context is not None and root.is_alive and root.number not in tied:
            self._keep(root, context)
        for number in range(first, len(self._graph.nodes)):
            node = self._graph.nodes[number]
            parent = node.parent
            if (
                parent is not None
                and node.origin != NO_CONCEPT
                and node.is_alive
                and not node.is_blocked
                and number not in tied
            ):
                found = self._at_least.cached_labels.context(parent, node.origin)
                if found is not None:
                    self._keep(node, found)

    def _only_points_at(self, base: Mark, root: Node | None) -> bool:
        """Whether the base is as it was, and would be with more copies of the new nodes."""
        graph = self._graph
        for row in graph.facts.rows_from(base.facts):
            if graph.node_at(row).number < base.nodes:
                return False
        for node in graph.nodes[base.nodes :]:
            if node.parent is None and node is not root:
                return False
        for edge in graph.edges[base.edges :]:
            if edge.source.number < base.nodes and edge.target.is_alive:
                role = graph.roles[edge.role]
                if edge.target.number < base.nodes or len(role.disjoint):
                    return False
                for concept in edge.source.at_mosts:
                    if role.is_under(graph.table[concept].role):
                        return False
        return graph.dead_roots == base.dead_roots

    def _tied(self, first: i64, root: Node | None) -> set[int]:
        """The nodes whose model needs a named individual, or a node from before the test."""
        graph = self._graph
        tied: set[int] = set()
        needed_by: dict[int, list[int]] = {}
        for number in range(first, len(graph.nodes)):
            node = graph.nodes[number]
            parent = node.parent
            if not node.is_alive or (parent is not None and parent.is_blocked):
                continue
            if parent is None and (node is not root or self._has_nominal(node)):
                tied.add(number)
                continue
            for other in self._needs(node):
                if other.number < first:
                    tied.add(number)
                else:
                    needed_by.setdefault(other.number, []).append(number)
        todo = list(tied)
        while todo:
            for dependant in needed_by.get(todo.pop(), []):
                if dependant not in tied:
                    tied.add(dependant)
                    todo.append(dependant)
        return tied

    def _needs(self, node: Node) -> list[Node]:
        parent = node.parent
        blocker = self._blocking.blocker(node) if node.is_blocked else None
        needs = [] if blocker is None else [blocker]
        if parent is not None and leans_on_parent(self._graph, node, parent):
            needs.append(parent)
        for edge in node.edges:
            if edge.target is not parent and edge.target.is_alive:
                needs.append(edge.target)
        return needs

    def _has_nominal(self, node: Node) -> bool:
        for concept in node.concepts:
            if self._graph.table[concept].kind == NOMINAL:
                return True
        return False

    def _keep(self, node: Node, context: Context) -> None:
        if not context.is_open or len(context.cached_labels) >= _MOST_LABELS:
            return
        cached = Context.copy_of(node)
        cached.full = self._full(node)
        for other in context.cached_labels:
            if other.universals == cached.universals and other.full == cached.full:
                return
        context.cached_labels.append(cached)
        self.latest[cached] = node

    def _full(self, node: Node) -> vec[Concept]:
        """The copy drops a parent that the node does not need, which leaves room for a new one."""
        graph, parent = self._graph, node.parent
        dropped = None if parent is None or leans_on_parent(graph, node, parent) else parent
        full = vec[Concept]()
        for concept in node.at_mosts:
            limit = graph.table[concept]
            demand: i64 = 0
            for edge in self._neighbours.matching(node, limit.role, limit.counted):
                if edge.target is not dropped:
                    demand += 1
            for need in self._at_least.unsatisfied(node):
                if graph.roles[graph.table[need].role].is_under(limit.role):
                    demand = min(demand + graph.table[need].number, limit.number)
            if demand >= limit.number:
                full = append(full, concept)
        return full
