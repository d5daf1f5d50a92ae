"""A stack of integers that keeps its memory."""
# Compiled by mypyc.

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64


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

    def copy(self) -> vec[i64]:
        return self.items[: self.size]
