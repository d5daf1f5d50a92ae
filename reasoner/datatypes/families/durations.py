"""Durations: pairs of months and seconds that do not differ in sign, in one space."""

from __future__ import annotations

import re
from collections.abc import Iterator
from operator import and_, not_
from typing import Any

from reasoner.budget import current_budget
from reasoner.datatypes.families.calendar import DAY, first_day
from reasoner.datatypes.families.numerals import (
    WHITESPACE,
    decimals,
    dense_size,
    read_decimal,
    write_decimal,
)
from reasoner.datatypes.lines import (
    BOUNDS,
    FIRST,
    INFINITY,
    LAST,
    LOWER_BOUNDS,
    WHOLE,
    Cut,
    capped,
    closed,
    half_line,
    integers,
    intervals,
    width,
)
from reasoner.datatypes.sets import Region
from reasoner.datatypes.steps import Steps
from reasoner.datatypes.values import Point, Value, reduced
from reasoner.owl import Literal
from reasoner.owl.vocabulary import XSD

_MONTHS = r"((?P<years>[0-9]+)Y)?((?P<months>[0-9]+)M)?"
_SECONDS = (
    r"((?P<days>[0-9]+)D)?(T(?=.)((?P<hours>[0-9]+)H)?((?P<minutes>[0-9]+)M)?"
    r"((?P<seconds>[0-9]+(\.[0-9]*)?|\.[0-9]+)S)?)?"
)
_LEXICAL = {
    "duration": f"-?P(?=.){_MONTHS}{_SECONDS}",
    "yearMonthDuration": f"-?P(?=.){_MONTHS}",
    "dayTimeDuration": f"-?P(?=.){_SECONDS}",
}

_REFERENCE_MONTHS = [12 * 1696 + 8, 12 * 1697 + 1, 12 * 1903 + 2, 12 * 1903 + 6]
"""XML Schema orders two durations if they end in the same order from each of these."""
_MOST_YEARS = 10_000
"""A bound on `xsd:duration` takes a step for each month up to it."""

_NONE = Steps(False)
_SIGNS = ((0, 1, FIRST, LAST), (1, INFINITY, (0, 0), LAST), (-INFINITY, 0, FIRST, (0, 1)))
"""Ranges of months, and the seconds that can go with them."""


class _Durations:
    """For each number of months, a set of numbers of seconds."""

    def __init__(self, steps: Steps[Steps[bool]]) -> None:
        self._steps = steps

    def __and__(self, other: _Durations) -> _Durations:
        return _Durations(self._steps.merge(other._steps, lambda a, b: a.merge(b, and_)))

    def __invert__(self) -> _Durations:
        return _Durations(self._steps.map(lambda seconds: seconds.map(not_)))

    def __contains__(self, value: Point) -> bool:
        months, seconds = value.key
        return self._steps.at(months).at((seconds, 0))

    def __iter__(self) -> Iterator[Value]:
        for start, stop, low, high in self._boxes():
            for months in integers(start, stop):
                yield from (Point("duration", (months, each)) for each in decimals(low, high))

    def count(self, limit: int) -> int:
        sizes = (
            min(width(start, stop), limit) * min(dense_size(low, high), limit)
            for start, stop, low, high in self._boxes()
        )
        return capped(sizes, limit)

    def _boxes(self) -> Iterator[tuple[Any, Any, Cut, Cut]]:
        for least, most, first, last in _SIGNS:
            for start, stop, seconds in self._steps.pieces(least, most):
                yield from ((start, stop, *ends) for ends in intervals(seconds, first, last))


def parse(name: str, lexical: str) -> Value | None:
    match = re.fullmatch(_LEXICAL[name], lexical.strip(WHITESPACE))
    if match is None:
        return None
    fields = match.groupdict("0")

    def total(**units: int) -> Any:
        amounts = (
            size * (read_decimal(fields.get(unit, "0")) or 0) for unit, size in units.items()
        )
        return reduced(sum(amounts)) * (-1 if match[0].startswith("-") else 1)

    months, seconds = total(years=12, months=1), total(days=DAY, hours=3600, minutes=60, seconds=1)
    return Point("duration", (months, seconds))


def spell(value: Point) -> Literal:
    months, seconds = map(abs, value.key)
    date = _fields(Y=months // 12, M=months % 12, D=seconds // DAY)
    time = _fields(H=seconds % DAY // 3600, M=seconds % 3600 // 60, S=seconds % 60)
    text = f"{date}T{time}" if time else date or "T0S"
    name = "dayTimeDuration" if not months else "duration" if seconds else "yearMonthDuration"
    return Literal(f"{'-' * (min(value.key) < 0)}P{text}", XSD + name)


def _fields(**amounts: Any) -> str:
    return "".join(write_decimal(amount) + unit for unit, amount in amounts.items() if amount)


def region(name: str) -> Region:
    if name == "dayTimeDuration":
        return {"duration": _Durations(Steps(_NONE, [(0, WHOLE), (1, _NONE)]))}
    return {"duration": _Durations(Steps(WHOLE if name == "duration" else closed(0, 0)))}


def facets(name: str) -> tuple[str, ...]:
    return tuple(BOUNDS)


def restrict(name: str, facet: str, value: Value) -> Region | str:
    if not (isinstance(value, Point) and value.space == "duration"):
        return f"a value of xsd:{name}"
    if value not in region(name)["duration"]:
        return f"a value of xsd:{name}"
    months, seconds = value.key
    is_lower = facet in LOWER_BOUNDS
    # Further from zero than these months, or on its other side, the seconds do not matter.
    unsure = range(months, months + 1)
    if name == "duration":
        if abs(months) + abs(seconds) // (31 * DAY) > 12 * _MOST_YEARS:
            return f"at most {_MOST_YEARS:,} years"
        reach = abs(months) + abs(seconds) // (28 * DAY) + 1
        unsure = range(-reach, 1) if min(value.key) < 0 else range(reach + 1)
    changes = []
    for other in unsure:
        current_budget().check()
        leads = _leads(months, other)
        strictly = (seconds + max(leads), 1) if is_lower else (seconds + min(leads), 0)
        cut = (seconds, BOUNDS[facet]) if other == months else strictly
        changes.append((other, half_line(facet, cut)))
    changes.append((unsure.stop, Steps(is_lower)))
    return {"duration": _Durations(Steps(Steps(not is_lower), changes))}


def compare(first: Point, second: Point) -> int | None:
    """The sign of the difference, or None if XML Schema leaves the two unordered."""
    if first == second:
        return 0
    differences = [
        lead + first.key[1] - second.key[1] for lead in _leads(first.key[0], second.key[0])
    ]
    return 1 if min(differences) > 0 else -1 if max(differences) < 0 else None


def _leads(months: int, other: int) -> list[int]:
    """How many seconds longer the first number of months lasts, from each reference."""
    return [DAY * (first_day(at + months) - first_day(at + other)) for at in _REFERENCE_MONTHS]
