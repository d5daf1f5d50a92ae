"""The nodes to which a rule may apply, in the order in which they are looked at."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.packed.stack import Stack
from reasoner.tableau.nodes import Node


@final
class Agenda:
    """A queue that keeps its past, so that going back to a decision is two assignments."""

    def __init__(self) -> None:
        self.numbers: Final = Stack()
        """The nodes that are still to be looked at start at `next`."""
        self.next: i64 = 0
        self.first_changed: i64 = 0
        """No blockable node before this one has changed since blocking was last computed."""

    def is_empty(self) -> bool:
        return self.next == self.numbers.size

    def first(self) -> i64:
        """The number of the node whose turn it is."""
        return self.numbers.items[self.next]

    def touch(self, node: Node) -> None:
        """Put the node on the agenda."""
        place = node.queued_at
        if not (
            self.next <= place < self.numbers.size and self.numbers.items[place] == node.number
        ):
            node.queued_at = self.numbers.size
            self.numbers.push(node.number)
        self.note_change(node)

    def postpone(self, node: Node) -> None:
        """Move the node that is first on the agenda to its end."""
        self.next += 1
        self.touch(node)

    def note_change(self, node: Node) -> None:
        if node.number < self.first_changed and node.parent is not None:
            self.first_changed = node.number
