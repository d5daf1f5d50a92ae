"""A stack of integers that keeps its memory."""
# Compiled by mypyc.

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.packed.numbers import Concept


@final
class Stack:
    """Assigning a smaller `size` drops the top items."""

    def __init__(self) -> None:
        self.items = vec[i64]()
        self.size: i64 = 0

    def push(self, item: i64) -> None:
        if self.size < len(self.items):
            self.items[self.size] = item
        else:
            self.items = append(self.items, item)
        self.size += 1

    def pop(self) -> i64:
        self.size -= 1
        return self.items[self.size]

    def insert(self, item: i64) -> None:
        """Add to a stack that is kept as a sorted set."""
        place: i64 = 0
        end = self.size
        while place < end:
            middle = (place + end) >> 1
            if self.items[middle] == item:
                return
            if self.items[middle] < item:
                place = middle + 1
            else:
                end = middle
        self.push(item)
        later = self.size - 1
        while later > place:
            self.items[later] = self.items[later - 1]
            later -= 1
        self.items[place] = item

    def merge(self, ascending: vec[Concept]) -> None:
        """Add a sorted set of concepts to a stack that is kept as one."""
        own = self.size - 1
        self._reserve(len(ascending))
        items, size = self.items, self.size
        place: i64 = 0
        for item in ascending:
            while place <= own and items[place] < item:
                place += 1
            if place > own or items[place] != item:
                size += 1
        self.size = size
        place, other = size - 1, len(ascending) - 1
        while place > own:
            if own >= 0 and items[own] >= ascending[other]:
                other -= 1 if items[own] == ascending[other] else 0
                items[place] = items[own]
                own -= 1
            else:
                items[place] = ascending[other]
                other -= 1
            place -= 1

    def assign(self, concepts: vec[Concept]) -> None:
        """Hold these, and nothing else."""
        self.size = 0
        self._reserve(len(concepts))
        items = self.items
        for i in range(i64(len(concepts))):
            items[i] = concepts[i]
        self.size = len(concepts)

    def sort(self) -> None:
        """Shell's method, which needs no room and is quick on some hundreds of items."""
        items, gap = self.items, self.size
        while gap > 1:
            gap = i64(1) if gap < 8 else gap * 3 // 8 | 1
            for i in range(gap, self.size):
                item, place = items[i], i
                while place >= gap and items[place - gap] > item:
                    items[place] = items[place - gap]
                    place -= gap
                items[place] = item

    def drop_repeats(self) -> None:
        """Make a sorted stack a set."""
        size = min(self.size, 1)
        for i in range(i64(1), self.size):
            if self.items[i] != self.items[size - 1]:
                self.items[size] = self.items[i]
                size += 1
        self.size = size

    def copy(self) -> vec[i64]:
        return self.items[: self.size]

    def _reserve(self, more: i64) -> None:
        while len(self.items) < self.size + more:
            self.items = append(self.items, 0)
