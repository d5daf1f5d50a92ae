"""`xsd:float` and `xsd:double`: two finite spaces, apart from each other and from `owl:real`.

The key of a value is its rank: +0 is 0, -0 is -1, and NaN comes after positive infinity.
"""

from __future__ import annotations

import re
from math import copysign, inf, isfinite, isnan, nan
from struct import Struct

from reasoner.datatypes.families.numerals import WHITESPACE, write_decimal
from reasoner.datatypes.lines import BOUNDS, Line, Ranks, closed, half_line
from reasoner.datatypes.sets import Region
from reasoner.datatypes.steps import Steps
from reasoner.datatypes.values import Point, Rational, Value
from reasoner.owl import Literal
from reasoner.owl.vocabulary import XSD

_FORMATS = {"float": Struct(">f"), "double": Struct(">d")}
_INFINITIES = {name: int.from_bytes(layout.pack(inf)) for name, layout in _FORMATS.items()}
_SCALES = {name: Ranks(name, ~rank, rank + 2) for name, rank in _INFINITIES.items()}
_LEXICAL = re.compile(r"[+-]?(([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|INF)|NaN")


def nearest(name: str, number: float) -> Point:
    """The value of the datatype that is nearest to a Python float."""
    if isnan(number):
        return Point(name, _INFINITIES[name] + 1)
    try:
        rank = int.from_bytes(_FORMATS[name].pack(abs(number)))
    except OverflowError:
        rank = _INFINITIES[name]
    return Point(name, rank if copysign(1, number) > 0 else ~rank)


def promoted(name: str, number: Rational) -> Point:
    """The value of the datatype that is nearest to an exact number."""
    try:
        return nearest(name, float(number))
    except OverflowError:
        return nearest(name, inf if number > 0 else -inf)


def as_float(value: Point) -> float:
    """The value as a Python float."""
    name, rank = value
    if rank > _INFINITIES[name]:
        return nan
    layout = _FORMATS[name]
    magnitude: float = layout.unpack(max(rank, ~rank).to_bytes(layout.size))[0]
    return -magnitude if rank < 0 else magnitude


def parse(name: str, lexical: str) -> Point | None:
    text = lexical.strip(WHITESPACE)
    if not _LEXICAL.fullmatch(text):
        return None
    number = float(text)
    if name == "float" and isfinite(number):
        # Rounding twice errs if the first time lands halfway between two floats.
        below, above = (nearest(name, number * (1 + side * 2**-52)) for side in (-1, 1))
        if below != above:
            from decimal import Decimal

            halfway = (abs(as_float(below)) + min(abs(as_float(above)), 2.0**128)) / 2
            if side := Decimal(text).copy_abs().compare(Decimal.from_float(halfway)):
                return above if side > 0 else below
    return nearest(name, number)


def spell(value: Point) -> Literal:
    number = as_float(value)
    if not isfinite(number):
        return Literal({inf: "INF", -inf: "-INF"}.get(number, "NaN"), XSD + value.space)
    spellings = (f"{number:.{places}E}" for places in range(1, 17))
    shortest = next(text for text in spellings if parse(value.space, text) == value)
    mantissa, _, exponent = shortest.partition("E")
    return Literal(f"{mantissa}E{int(exponent)}", XSD + value.space)


def region(name: str) -> Region:
    return {name: Line(_SCALES[name])}


def facets(name: str) -> tuple[str, ...]:
    return tuple(BOUNDS)


def restrict(name: str, facet: str, value: Value) -> Region | str:
    if not (isinstance(value, Point) and value.space == name):
        example = write_decimal(value) if isinstance(value, int) else "1.5"
        return f'a value of that datatype, such as "{example}"^^xsd:{name}'
    infinity, side = _INFINITIES[name], BOUNDS[facet]
    if value.key > infinity:
        return {name: Line(_SCALES[name], Steps(False))}
    # The two zeros are different values, but neither is less than the other.
    cut = ((0, 1) if side else (-1, 0)) if value.key in (0, -1) else (value.key, side)
    ordered = Line(_SCALES[name], closed(~infinity, infinity))
    return {name: ordered & Line(_SCALES[name], half_line(facet, cut))}
