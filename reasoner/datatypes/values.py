"""Data values. Two are equal in Python exactly when they are identical in OWL 2.

The data domain is split into disjoint *spaces*. A string without a language is a `str`, and a
rational number is an `int` or, failing that, a `Fraction`. Any other value is a `Point`, since
Python would take `True` and `1.0` for `1`.
"""

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from fractions import Fraction


class Point(NamedTuple):
    """A value: the name of its space, and what identifies it there."""

    space: str
    key: Any


Rational: TypeAlias = "int | Fraction"
Value: TypeAlias = "str | int | Fraction | Point"

TRUE = Point("boolean", 1)
FALSE = Point("boolean", 0)


def space_of(value: Value) -> str:
    """The name of the space that holds the value."""
    if isinstance(value, str):
        return "string"
    if isinstance(value, int):
        return "integer"
    if isinstance(value, Point):
        return value.space
    # A denominator divides some power of ten only if it divides this one.
    below = value.denominator
    return "rational" if pow(10, below.bit_length(), below) else "decimal"


def reduced(number: Rational) -> Rational:
    """The number as a value: an `int` if it is whole."""
    return number.numerator if number.denominator == 1 else number


def is_text(text: str) -> bool:
    """Whether all characters are those of XML 1.1, of which strings are made."""
    return text.isprintable() or not any(
        char in "\0\ufffe\uffff" or "\ud800" <= char <= "\udfff" for char in set(text)
    )
