"""Comparisons, which go by XPath: numbers of any kind by magnitude, and instants by time."""

from __future__ import annotations

from typing import Any

from reasoner.datatypes.builtins.arithmetic import promote
from reasoner.datatypes.values import Point, Value, space_of

_INSTANTS = {"dateTime", "date", "time", "gYear", "gYearMonth"}


def compare(first: Value, second: Value) -> int | None:
    """The sign of the difference, or None for values without an order."""
    if promoted := promote(first, second):
        return _sign(*promoted[1])
    if isinstance(first, str) and isinstance(second, str):
        return _sign(first, second)
    kind, other = (space_of(value).removeprefix("zoned ") for value in (first, second))
    if kind != other or not (isinstance(first, Point) and isinstance(second, Point)):
        return None
    if kind in _INSTANTS:
        from reasoner.datatypes.families import instants

        return instants.compare(first, second)
    if kind == "duration":
        from reasoner.datatypes.families import durations

        return durations.compare(first, second)
    if kind in ("boolean", "anyURI") or (kind == "langString" and first.key[1] == second.key[1]):
        return _sign(first.key, second.key)
    return 0 if first == second else None


def equal(first: Value, second: Value) -> bool:
    """Whether the values are equal, though perhaps not identical."""
    return compare(first, second) == 0


def _sign(first: Any, second: Any) -> int | None:
    return 0 if first == second else -1 if first < second else 1 if first > second else None


TESTS = {
    "equal": (equal, 2, 2),
    "notEqual": (lambda a, b: not equal(a, b), 2, 2),
    "lessThan": (lambda a, b: compare(a, b) == -1, 2, 2),
    "lessThanOrEqual": (lambda a, b: compare(a, b) in (-1, 0), 2, 2),
    "greaterThan": (lambda a, b: compare(a, b) == 1, 2, 2),
    "greaterThanOrEqual": (lambda a, b: compare(a, b) in (0, 1), 2, 2),
}
