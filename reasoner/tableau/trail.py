"""The changes to the state of nodes, logged so that they can be undone."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.packed.stack import Stack
from reasoner.tableau.agenda import Agenda
from reasoner.tableau.nodes import UNEXAMINED, Node

# The changes to a node that the trail undoes.
_KILLED: Final = 0
_WAITING: Final = 1
_DECIDED: Final = 2
_EXAMINED: Final = 3
_WOKEN: Final = 4
_GUESSED: Final = 5
_CLUSTER_WOKEN: Final = 6
_ABSORBED: Final = 7


@final
class Trail:
    """Facts and edges need no trail, since their own tables are logs. The flags of a node do."""

    def __init__(self, nodes: list[Node], agenda: Agenda) -> None:
        self._nodes: Final = nodes
        self._agenda: Final = agenda
        self._log: Final = Stack()

    def size(self) -> i64:
        return self._log.size

    def undo(self, size: i64) -> None:
        while self._log.size > size:
            self._revert(self._nodes[self._log.pop()], self._log.pop(), self._log.pop())

    def kill(self, node: Node) -> None:
        node.is_alive = False
        self._record(node, _KILLED)
        self._agenda.note_change(node)

    def set_waiting(self, node: Node, is_waiting: bool) -> None:
        if node.is_waiting != is_waiting:
            node.is_waiting = is_waiting
            self._record(node, _WAITING)

    def set_decided(self, node: Node, count: i64) -> None:
        if node.decided != count:
            self._record(node, _DECIDED, node.decided)
            node.decided = count

    def set_examined(self, node: Node, count: i64) -> None:
        if node.examined != count:
            self._record(node, _EXAMINED, node.examined)
            node.examined = count

    def set_awake(self, node: Node) -> None:
        self._record(node, _WOKEN)
        node.is_awake = True
        self.set_examined(node, UNEXAMINED)
        self._agenda.touch(node)

    def set_guessed(self, node: Node) -> None:
        self._record(node, _GUESSED)
        node.has_guessed = True

    def set_cluster_woken(self, node: Node) -> None:
        self._record(node, _CLUSTER_WOKEN)
        node.has_woken_cluster = True

    def absorb(self, kept: Node, lost: Node) -> None:
        """Note that a root now stands for the individuals of another too."""
        self._record(kept, _ABSORBED)
        absorbed = kept.absorbed = kept.absorbed or []
        absorbed.append(lost)
        self.set_examined(kept, UNEXAMINED)

    def _record(self, node: Node, change: i64, before: i64 = 0) -> None:
        self._log.push(before)
        self._log.push(change)
        self._log.push(node.number)

    def _revert(self, node: Node, change: i64, before: i64) -> None:
        if change == _KILLED:
            node.is_alive, node.merged_into = True, None
        elif change == _WAITING:
            node.is_waiting = not node.is_waiting
        elif change == _DECIDED:
            node.decided = before
        elif change == _EXAMINED:
            node.examined = before
        elif change == _WOKEN:
            node.is_awake = False
        elif change == _GUESSED:
            node.has_guessed = False
        elif change == _CLUSTER_WOKEN:
            node.has_woken_cluster = False
        elif node.absorbed:
            node.absorbed.pop()
        self._agenda.note_change(node)
