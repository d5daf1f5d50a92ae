"""Sets of small integers."""
# Compiled by mypyc.

from typing import final

from librt.vecs import append, extend, vec
from mypy_extensions import i64


@final
class Bits:
    """A dense set: one bit for each number up to its largest member."""

    def __init__(self) -> None:
        self._words = vec[i64]()

    def add(self, number: i64) -> None:
        while len(self._words) <= number >> 5:
            self._words = append(self._words, 0)
        self._words[number >> 5] |= 1 << (number & 31)

    def has(self, number: i64) -> bool:
        word = number >> 5
        return word < len(self._words) and (self._words[word] >> (number & 31)) & 1 != 0


@final
class Marks:
    """A set that is emptied in one step."""

    def __init__(self) -> None:
        self._stamps = vec[i64]()
        self._stamp: i64 = 1

    def clear(self) -> None:
        self._stamp += 1

    def add(self, number: i64) -> None:
        if number >= len(self._stamps):
            self._stamps = extend(self._stamps, vec[i64]([0] * (number + 64)))
        self._stamps[number] = self._stamp

    def has(self, number: i64) -> bool:
        return number < len(self._stamps) and self._stamps[number] == self._stamp
