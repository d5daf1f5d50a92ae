"""Sets of values in an ordered space, as unions of intervals."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, count
from operator import and_, not_
from typing import Any, Protocol

from reasoner.datatypes.steps import Steps
from reasoner.datatypes.values import Point, Value

INFINITY: Any = float("inf")
"""The number of members of an infinite set, and the end of a line."""

Cut = tuple[Any, int]
"""The place just before a number, (x, 0), or just after it, (x, 1)."""
FIRST: Cut = (-INFINITY, 1)
LAST: Cut = (INFINITY, 0)

LOWER_BOUNDS = {"minInclusive": 0, "minExclusive": 1}
UPPER_BOUNDS = {"maxExclusive": 0, "maxInclusive": 1}
BOUNDS = LOWER_BOUNDS | UPPER_BOUNDS
"""The facets of ordered datatypes, with the side of the bound on which each cuts."""


def half_line(facet: str, cut: Cut) -> Steps[bool]:
    """What a bounding facet keeps of a line that is cut there."""
    return Steps(facet in UPPER_BOUNDS, [(cut, facet in LOWER_BOUNDS)])


def closed(least: Any, most: Any) -> Steps[bool]:
    """The closed interval."""
    return Steps(False, [((least, 0), True), ((most, 1), False)])


def intervals(steps: Steps[bool], low: Cut = FIRST, high: Cut = LAST) -> Iterator[tuple[Cut, Cut]]:
    """The intervals between the two cuts on which the function is true."""
    return ((start, stop) for start, stop, inside in steps.pieces(low, high) if inside)


def next_integer(cut: Cut) -> Any:
    """The least integer after the cut; at an end of the line, that infinity."""
    number, side = cut
    if isinstance(number, float):
        return number
    return number // 1 + 1 if side else -(-number // 1)


def width(start: Any, stop: Any) -> Any:
    """The number of integers in a half-open range, whose ends may be infinite."""
    if start >= stop:
        return 0
    return INFINITY if start == -INFINITY or stop == INFINITY else stop - start


def integers(start: Any, stop: Any) -> Iterator[int]:
    """The integers in a half-open range, whose ends may be infinite."""
    if start == -INFINITY:
        return count() if stop == INFINITY else count(stop - 1, -1)
    return count(start) if stop == INFINITY else iter(range(start, stop))


def capped(sizes: Iterator[Any], limit: int) -> int:
    """The sum of the sizes, or the limit as soon as that is reached."""
    total: int = 0
    for size in sizes:
        if size >= limit - total:
            return limit
        total += size
    return total


class Scale(Protocol):
    """How the values of a space lie on the line of numbers. Several may share a place."""

    def place(self, value: Any) -> Cut:
        """The last cut before the value."""

    def size(self, low: Cut, high: Cut) -> Any:
        """The number of values between the cuts, or `INFINITY`."""

    def members(self, low: Cut, high: Cut) -> Iterator[Value]:
        """The values between the cuts."""


class Ranks:
    """A scale of points that are numbered by their keys."""

    def __init__(self, space: str, start: int, stop: int) -> None:
        self._space, self._start, self._stop = space, start, stop

    def place(self, value: Point) -> Cut:
        return value.key, 0

    def size(self, low: Cut, high: Cut) -> Any:
        return width(*self._range(low, high))

    def members(self, low: Cut, high: Cut) -> Iterator[Value]:
        return (Point(self._space, rank) for rank in range(*self._range(low, high)))

    def _range(self, low: Cut, high: Cut) -> tuple[int, int]:
        return max(self._start, next_integer(low)), min(self._stop, next_integer(high))


class Heap:
    """An infinite space without facets, whose values all share one place."""

    def __init__(self, example: Callable[[int], Value]) -> None:
        self._example = example

    def place(self, value: Value) -> Cut:
        return 0, 0

    def size(self, low: Cut, high: Cut) -> Any:
        return INFINITY

    def members(self, low: Cut, high: Cut) -> Iterator[Value]:
        return map(self._example, count())


WHOLE = Steps(True)


class Line:
    """The values of a scale that lie in some intervals."""

    def __init__(self, scale: Scale, steps: Steps[bool] = WHOLE) -> None:
        self._scale = scale
        self._steps = steps

    def __and__(self, other: Line) -> Line:
        steps = self._steps.merge(other._steps, and_)
        return self if steps == self._steps else Line(self._scale, steps)

    def __invert__(self) -> Line:
        return Line(self._scale, self._steps.map(not_))

    def __contains__(self, value: Value) -> bool:
        return self._steps.at(self._scale.place(value))

    def __iter__(self) -> Iterator[Value]:
        return chain.from_iterable(self._scale.members(*ends) for ends in intervals(self._steps))

    def count(self, limit: int) -> int:
        return capped((self._scale.size(*ends) for ends in intervals(self._steps)), limit)
