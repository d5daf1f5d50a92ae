"""Blocking: a node is not expanded if an earlier one, whose subtree it could copy, is."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.options import Options
from reasoner.packed.numbers import Role
from reasoner.packed.table import HASH_MASK, scramble
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node

_SPARE_SIGNATURES: Final = 4096


def leans_on_parent(graph: Graph, node: Node, parent: Node) -> bool:
    """Whether the parent may be what satisfies one of the node's at-least restrictions."""
    for edge in graph.edges_between(node, parent):
        for concept in node.at_leasts:
            need = graph.table[concept]
            if graph.roles[edge.role].is_under(need.role) and graph.has(parent, need.filler):
                return True
    return False


def _counts_parent(graph: Graph, node: Node, parent: Node) -> bool:
    for edge in graph.edges_between(node, parent):
        for concept in node.at_mosts:
            limit = graph.table[concept]
            if graph.roles[edge.role].is_under(limit.role) and graph.has(parent, limit.counted):
                return True
    return False


@final
class Blocking:
    """A node is blocked by an earlier one with the same label, and so are its descendants.

    In the model, a copy of the blocker's subtree takes the place of the blocked node. A clause has
    at most one role atom, so the copy breaks none at the edge to the new parent: the labels at both
    ends are those that were checked. Only number restrictions can tell the two parents apart. So
    parents and edges are compared just where one of those counts the parent, or is satisfied by it.
    """

    def __init__(self, graph: Graph, options: Options) -> None:
        self._graph: Final = graph
        self._is_anywhere = options.blocking == "anywhere"
        self._is_single = options.uses("single-blocking")
        self._by_signature: dict[int, Node] = {}
        """Entries are checked when they are used, so backtracking need not remove them."""

    def is_blocked(self, node: Node) -> bool:
        """Look afresh at the node and its ancestors. `release` corrects a mistaken yes."""
        path: list[Node] = []
        parent = node.parent
        while parent is not None:
            path.append(node)
            node = parent
            parent = node.parent
        self._graph.ticker.tick(len(path))
        for i in range(len(path) - 1, -1, -1):
            self._update(path[i])
        return len(path) > 0 and path[0].is_blocked

    def release(self) -> bool:
        """Compute blocking exactly, and put the waiting nodes that it frees on the agenda."""
        graph = self._graph
        has_released = False
        for number in range(graph.agenda.first_changed, len(graph.nodes)):
            node = graph.nodes[number]
            if node.is_alive and node.parent is not None:
                graph.ticker.tick(1)
                self._update(node)
                if node.is_waiting and not node.is_blocked:
                    graph.trail.set_waiting(node, False)
                    graph.agenda.touch(node)
                    has_released = True
        graph.agenda.first_changed = len(graph.nodes)
        return has_released

    def refresh(self) -> None:
        """Compute blocking exactly in a finished model. Undoing a test does not restore it."""
        for node in self._graph.nodes:
            if node.is_alive and node.parent is not None:
                self._graph.ticker.tick(1)
                self._update(node)

    def forget(self) -> None:
        """Drop the entries of undone nodes, when they are the majority."""
        if len(self._by_signature) > 2 * len(self._graph.nodes) + _SPARE_SIGNATURES:
            kept = self._by_signature.items()
            self._by_signature = {key: node for key, node in kept if not node.is_undone}

    def blocker(self, node: Node) -> Node | None:
        """The node that blocks this one directly."""
        if not self._takes_part(node):
            return None
        if not self._is_anywhere:
            ancestor = node.parent
            while ancestor is not None and not self._blocks(ancestor, node):
                ancestor = ancestor.parent
            return ancestor
        signature = self._signature(node)
        other = self._by_signature.get(signature)
        if other is not None and self._blocks(other, node):
            return other
        self._by_signature[signature] = node
        return None

    def _update(self, node: Node) -> None:
        parent = node.parent
        assert parent is not None
        is_blocked = parent.is_blocked or self.blocker(node) is not None
        if is_blocked != node.is_blocked:
            node.is_blocked = is_blocked
            self._graph.agenda.note_change(node)

    def _takes_part(self, node: Node) -> bool:
        parent = node.parent
        if parent is None:
            return False
        if self._graph.concepts.graphs:
            for edge in self._graph.edges_between(node, parent):
                if self._graph.roles[edge.role].is_structural:
                    return False
        return True

    def _pair(self, node: Node) -> Node | None:
        """The parent, if blocking must compare it."""
        graph, parent = self._graph, node.parent
        assert parent is not None
        if self._is_single and not (
            leans_on_parent(graph, node, parent) or _counts_parent(graph, node, parent)
        ):
            return None
        return parent

    def _signature(self, node: Node) -> i64:
        parent = self._pair(node)
        if parent is None:
            return node.hash
        signature = (node.hash + scramble(parent.hash)) & HASH_MASK
        for edge in self._graph.edges_between(node, parent):
            signature = (signature + scramble(-edge.role - 2)) & HASH_MASK
        return signature

    def _blocks(self, blocker: Node, node: Node) -> bool:
        if not (
            blocker.number < node.number
            and blocker.is_alive
            and not blocker.is_blocked
            and self._takes_part(blocker)
            and self._same_label(blocker, node)
        ):
            return False
        parent = node.parent
        assert parent is not None
        if (
            parent is not blocker.parent
            and parent.parent is None
            and self._graph.edges_between(blocker, parent)
        ):
            # The copy would meet that root by two edges, which nothing has checked together.
            return False
        above, parent = self._pair(blocker), self._pair(node)
        if above is None or parent is None:
            return above is parent
        return self._same_label(above, parent) and self._roles(blocker, above) == self._roles(
            node, parent
        )

    def _roles(self, node: Node, parent: Node) -> set[Role]:
        return {edge.role for edge in self._graph.edges_between(node, parent)}

    def _same_label(self, first: Node, second: Node) -> bool:
        if first.hash != second.hash or len(first.concepts) != len(second.concepts):
            return False
        for concept in first.concepts:
            if not self._graph.has(second, concept):
                return False
        return True
