"""Inequalities. A *group* of n pairwise different nodes takes n rows instead of n² pairs."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, pop
from mypy_extensions import i64

from reasoner.packed.numbers import Reasons, Row
from reasoner.packed.table import NONE, Table
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import ABSENT, ImplicationGraph

_NO_GROUP: Final = -1


def asserted_group(group: i64) -> i64:
    """The number that a group of the data has in a graph, where `new_group` never gives it."""
    return 2 * group + 1


@final
class Groups:
    """Which nodes are in which groups, and why."""

    def __init__(self, nodes: list[Node], reasons: ImplicationGraph) -> None:
        self._nodes: Final = nodes
        self._reasons: Final = reasons
        self.rows: Final = Table()

    def add(self, node: Node, group: i64, reasons: Reasons) -> None:
        self.rows.add(node.number, group, reasons)
        node.groups = append(node.groups, group)

    def undo(self, end: Row) -> None:
        while self.rows.end > end:
            self.rows.drop_last()
            node = self._nodes[self.rows.first(self.rows.end)]
            node.groups, _ = pop(node.groups)

    def new_group(self) -> i64:
        """A number for a group, whose first member must join before the next is asked for."""
        return 2 * self.rows.end

    def why_in(self, node: Node, group: i64) -> Reasons:
        """The reasons that a node is in a group, or `ABSENT`."""
        row = self.rows.find(node.number, group)
        return ABSENT if row == NONE else Reasons(self.rows.value(row))

    def are_different(self, first: Node, second: Node) -> bool:
        return self._shared(first, second) != _NO_GROUP

    def why_different(self, first: Node, second: Node) -> Reasons:
        """The reasons of an inequality between two nodes, or `ABSENT`."""
        group = self._shared(first, second)
        if group == _NO_GROUP:
            return ABSENT
        return self._reasons.union(self.why_in(first, group), self.why_in(second, group))

    def _shared(self, first: Node, second: Node) -> i64:
        if len(first.groups) > len(second.groups):
            first, second = second, first
        for group in first.groups:
            if self.why_in(second, group) != ABSENT:
                return group
        return _NO_GROUP
