"""Dependency sets: the decisions that a fact rests on."""
# Compiled by mypyc.

from typing import Final, final

from mypy_extensions import i64

from reasoner.packed.stack import Stack

CERTAIN: Final = 0
"""The empty set."""


@final
class Reasons:
    """A set is a list of decision levels, highest first. Sets share their tails.

    They lie on a stack, so that undoing a decision frees all sets made since.
    """

    def __init__(self) -> None:
        self.cells = Stack()
        self._levels = Stack()
        self.add(0, CERTAIN)

    def add(self, level: i64, rest: i64) -> i64:
        """The set with a level above all of `rest`."""
        self.cells.push(level)
        self.cells.push(rest)
        return self.cells.size - 2

    def highest(self, reasons: i64) -> i64:
        return self.cells.items[reasons]

    def rest(self, reasons: i64) -> i64:
        return self.cells.items[reasons + 1]

    def union(self, first: i64, second: i64) -> i64:
        if first == second or second == CERTAIN:
            return first
        if first == CERTAIN:
            return second
        return self._merge(first, second)

    def truncate(self, size: i64, kept: i64) -> i64:
        """Free the sets made since `cells` had this size, except one. Return its new number."""
        while kept >= size:
            self._levels.push(self.highest(kept))
            kept = self.rest(kept)
        self.cells.size = size
        return self._build(kept)

    def _merge(self, first: i64, second: i64) -> i64:
        left, right = first, second
        left_adds = right_adds = False
        while left != right and left != CERTAIN and right != CERTAIN:
            one, other = self.highest(left), self.highest(right)
            self._levels.push(max(one, other))
            if one >= other:
                left = self.rest(left)
                left_adds = left_adds or one > other
            if other >= one:
                right = self.rest(right)
                right_adds = right_adds or other > one
        if not right_adds and (right == CERTAIN or right == left):
            self._levels.size = 0
            return first
        if not left_adds and (left == CERTAIN or left == right):
            self._levels.size = 0
            return second
        return self._build(right if left == CERTAIN else left)

    def _build(self, tail: i64) -> i64:
        while self._levels.size:
            tail = self.add(self._levels.pop(), tail)
        return tail
