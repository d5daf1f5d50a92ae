"""`xsd:dateTime` and `xsd:date`, for any year: XML Schema 1.1, sections 3.3.7 and 3.3.9."""

from __future__ import annotations

import re
from datetime import date
from decimal import Decimal
from typing import Final, NamedTuple

from entailment.sparql.functions.terms import WHITESPACE, ExpressionError, literal
from reasoner.owl import Literal
from reasoner.owl.terms import Term
from reasoner.owl.vocabulary import XSD

DATE_TIME: Final = XSD + "dateTime"
DATE: Final = XSD + "date"

_DAY: Final = r"(?P<year>-?(?:[1-9][0-9]{3,600}|0[0-9]{3}))-(?P<month>[0-9]{2})-(?P<day>[0-9]{2})"
_TIME: Final = (
    r"T(?P<time>(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
)
_ZONE: Final = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
SPELLINGS: Final = {
    DATE_TIME: re.compile(f"{_DAY}{_TIME}{_ZONE}?"),
    XSD + "dateTimeStamp": re.compile(f"{_DAY}{_TIME}{_ZONE}"),
    DATE: re.compile(f"{_DAY}(?P<time>){_ZONE}?"),
}
_DAYS_IN_CYCLE: Final = 146_097
_WIDEST_ZONE: Final = 14 * 60


class Moment(NamedTuple):
    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: Decimal
    zone: str
    """As written, or empty."""
    minutes: int
    """The whole minutes on the time line, with UTC for a missing zone."""


def parse(term: Literal) -> Moment | None:
    spelling = SPELLINGS.get(term.datatype)
    found = spelling and spelling.fullmatch(term.lexical.strip(WHITESPACE))
    if not found:
        return None
    # The calendar repeats every 400 years, so Python's few thousand years serve for all.
    cycles, year = divmod(int(found["year"]), 400)
    time, zone = found["time"] or "00:00:00", found["zone"] or ""
    carry, hour = divmod(int(time[:2]), 24)
    try:
        ordinal = date(year + 400, int(found["month"]), int(found["day"])).toordinal() + carry
    except ValueError:
        return None
    day, minute = date.fromordinal(ordinal), int(time[3:5])
    minutes = ((cycles * _DAYS_IN_CYCLE + ordinal) * 24 + hour) * 60 + minute - _offset(zone)
    year = day.year + (cycles - 1) * 400
    return Moment(year, day.month, day.day, hour, minute, Decimal(time[6:]), zone, minutes)


def moment(term: Term) -> Moment:
    value = parse(literal(term))
    if value is None:
        raise ExpressionError
    return value


def comparable(left: Moment, right: Moment) -> tuple[tuple[int, Decimal], tuple[int, Decimal]]:
    """Places on the time line. It is an error if their order depends on a missing zone."""
    first, second = (left.minutes, left.second), (right.minutes, right.second)
    if bool(left.zone) != bool(right.zone):
        (minutes, seconds), later = sorted([first, second])
        if (minutes + _WIDEST_ZONE, seconds) >= later:
            raise ExpressionError
    return first, second


def timezone(term: Term) -> Literal:
    zone = moment(term).zone
    if not zone:
        raise ExpressionError
    offset = _offset(zone)
    amounts = zip(divmod(abs(offset), 60), "HM", strict=True)
    text = "".join(f"{amount}{unit}" for amount, unit in amounts if amount) or "0S"
    return Literal(f"{'-' if offset < 0 else ''}PT{text}", XSD + "dayTimeDuration")


def _offset(zone: str) -> int:
    return int(zone[:3]) * 60 + int(zone[0] + zone[4:]) if len(zone) > 1 else 0
