"""`owl:real` and its subsets, in four spaces.

They are the integers, the other decimals, the other rationals, and the irrational numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from reasoner.datatypes.families.numerals import (
    WHITESPACE,
    fractions,
    ratio,
    read_decimal,
    read_integer,
    write_decimal,
)
from reasoner.datatypes.lines import (
    BOUNDS,
    INFINITY,
    Cut,
    Line,
    Scale,
    closed,
    half_line,
    integers,
    next_integer,
    width,
)
from reasoner.datatypes.sets import Region
from reasoner.datatypes.values import Point, Rational, Value, space_of
from reasoner.owl import Literal
from reasoner.owl.vocabulary import OWL, XSD

_INTEGER_TYPES = {
    "integer": (-INFINITY, INFINITY),
    "nonNegativeInteger": (0, INFINITY),
    "positiveInteger": (1, INFINITY),
    "nonPositiveInteger": (-INFINITY, 0),
    "negativeInteger": (-INFINITY, -1),
    "long": (-(2**63), 2**63 - 1),
    "int": (-(2**31), 2**31 - 1),
    "short": (-(2**15), 2**15 - 1),
    "byte": (-(2**7), 2**7 - 1),
    "unsignedLong": (0, 2**64 - 1),
    "unsignedInt": (0, 2**32 - 1),
    "unsignedShort": (0, 2**16 - 1),
    "unsignedByte": (0, 2**8 - 1),
}


class _Integers:
    def place(self, value: int) -> Cut:
        return value, 0

    def size(self, low: Cut, high: Cut) -> Any:
        return width(next_integer(low), next_integer(high))

    def members(self, low: Cut, high: Cut) -> Iterator[Value]:
        return integers(next_integer(low), next_integer(high))


class _Dense:
    """A space with infinitely many values between any two numbers."""

    def __init__(self, space: str) -> None:
        self._space = space

    def place(self, value: Rational | Point) -> Cut:
        # An irrational number is only ever an example: one too little above its key to tell.
        return (value.key, 1) if isinstance(value, Point) else (value, 0)

    def size(self, low: Cut, high: Cut) -> Any:
        return INFINITY if low[0] < high[0] else int(space_of(low[0]) == self._space)

    def members(self, low: Cut, high: Cut) -> Iterator[Value]:
        if low[0] == high[0]:
            return iter([low[0]] * self.size(low, high))
        numbers = fractions(low[0], high[0], 3 if self._space == "rational" else 10)
        if self._space == "irrational":
            return (Point(self._space, number) for number in numbers)
        return numbers


_SCALES: dict[str, Scale] = {
    "integer": _Integers(),
    **{space: _Dense(space) for space in ("decimal", "rational", "irrational")},
}


def parse(name: str, lexical: str) -> Value | None:
    text = lexical.strip(WHITESPACE)
    if name == "decimal":
        return read_decimal(text)
    if name == "rational":
        numerator, _, denominator = text.partition("/")
        above, below = read_integer(numerator), read_integer(denominator)
        return (
            ratio(above, below) if above is not None and below and denominator.isdigit() else None
        )
    number = read_integer(text)
    if number is None or name == "real":
        return None
    least, most = _INTEGER_TYPES[name]
    return number if least <= number <= most else None


def spell(value: Rational) -> Literal:
    space = space_of(value)
    if space == "rational":
        return Literal("/".join(map(write_decimal, value.as_integer_ratio())), OWL + space)
    return Literal(write_decimal(value), XSD + space)


def region(name: str) -> Region:
    if name in _INTEGER_TYPES:
        return {"integer": Line(_SCALES["integer"], closed(*_INTEGER_TYPES[name]))}
    spaces = list(_SCALES)[: {"decimal": 2, "rational": 3, "real": 4}[name]]
    return {space: Line(_SCALES[space]) for space in spaces}


def facets(name: str) -> tuple[str, ...]:
    return tuple(BOUNDS)


def restrict(name: str, facet: str, value: Value) -> Region | str:
    if isinstance(value, (str, Point)):
        return "an integer, a decimal or a rational"
    kept = half_line(facet, (value, BOUNDS[facet]))
    return {space: Line(scale, kept) for space, scale in _SCALES.items()}
