"""Decimal numerals of any length, and the decimals in an interval."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from reasoner.datatypes.lines import INFINITY, Cut, next_integer
from reasoner.datatypes.values import Rational, reduced

WHITESPACE = " \t\r\n"

_MOST_DIGITS = 600
"""Python may be set to refuse converting an `int` with more digits than 640."""


def read_integer(text: str) -> int | None:
    """The value of digits with an optional sign."""
    digits = text[1:] if text.startswith(("+", "-")) else text
    if not (digits.isascii() and digits.isdigit()):
        return None
    if len(digits) <= _MOST_DIGITS:
        return int(text)
    from decimal import Decimal

    return int(Decimal(text))


def read_decimal(text: str) -> Rational | None:
    """The value of a numeral with an optional sign and point."""
    whole, _, places = text.partition(".")
    digits = read_integer(whole + places) if places.isdigit() or not places else None
    return ratio(digits, 10 ** len(places)) if digits and places else digits


def ratio(above: Rational, below: int) -> Rational:
    """The exact quotient."""
    from fractions import Fraction

    return reduced(Fraction(above, below))


def write_decimal(number: Rational) -> str:
    """The shortest numeral of a decimal number."""
    if isinstance(number, int):
        if number.bit_length() <= 3 * _MOST_DIGITS:
            return str(number)
        from decimal import Decimal

        return str(Decimal(number))
    places = number.denominator.bit_length()
    digits = write_decimal(abs(number) * 10**places // 1).zfill(places + 1)
    return f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def dense_size(low: Cut, high: Cut) -> Any:
    """The number of decimals between two cuts at decimals."""
    return INFINITY if low[0] < high[0] else 1


def decimals(low: Cut, high: Cut) -> Iterator[Rational]:
    """The decimals between two cuts at decimals."""
    return fractions(low[0], high[0], 10) if low[0] < high[0] else iter([low[0]])


def fractions(least: Any, most: Any, base: int) -> Iterator[Rational]:
    """Ever more numbers strictly between two others, with a power of the base as denominator."""
    if least == -INFINITY:
        least = 0 if most == INFINITY else most - 1
    if most == INFINITY:
        most = least + 1
    for places in count(1):
        unit = base**places
        for above in range(next_integer((least * unit, 1)), next_integer((most * unit, 0))):
            if above % base:
                yield ratio(above, unit)
