"""Step functions: the one representation of intervals, character classes and length ranges."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, TypeVar

T = TypeVar("T")
U = TypeVar("U")
V = TypeVar("V")


class Steps(Generic[T]):
    """A function on an ordered set that changes its level at finitely many cuts."""

    __slots__ = ("cuts", "levels")

    def __init__(self, first: T, changes: Iterable[tuple[Any, T]] = ()) -> None:
        """`changes` has the cuts in rising order, each with the level from there on."""
        self.cuts: list[Any] = []
        self.levels = [first]
        for cut, level in changes:
            if level != self.levels[-1]:
                self.cuts.append(cut)
                self.levels.append(level)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Steps) and (self.cuts, self.levels) == (other.cuts, other.levels)

    def __hash__(self) -> int:
        return hash((*self.cuts, *self.levels))

    def at(self, position: Any) -> T:
        """The level at the position."""
        return self.levels[bisect_right(self.cuts, position)]

    def map(self, function: Callable[[T], U]) -> Steps[U]:
        """Apply the function, once to each distinct level."""
        image = {level: function(level) for level in set(self.levels)}
        first, *rest = map(image.__getitem__, self.levels)
        return Steps(first, zip(self.cuts, rest, strict=True))

    def merge(self, other: Steps[U], function: Callable[[T, U], V]) -> Steps[V]:
        """Combine two step functions, position by position."""
        cuts = sorted({*self.cuts, *other.cuts})
        pairs = ((cut, (self.at(cut), other.at(cut))) for cut in cuts)
        return Steps((self.levels[0], other.levels[0]), pairs).map(lambda pair: function(*pair))

    def pieces(self, start: Any, stop: Any) -> Iterator[tuple[Any, Any, T]]:
        """The stretches (from, to, level) that make up the half-open range from start to stop."""
        index = bisect_right(self.cuts, start)
        while start < stop:
            end = min(self.cuts[index], stop) if index < len(self.cuts) else stop
            yield start, end, self.levels[index]
            start, index = end, index + 1
