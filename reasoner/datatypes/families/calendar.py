"""The proleptic Gregorian calendar for any year. Months and days count from the start of year 0."""

from __future__ import annotations

from itertools import accumulate

DAY = 86400

_DAYS_BEFORE = [0, *accumulate([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])]
_CYCLE_MONTHS, _CYCLE_DAYS = 4800, 146097


def first_day(month: int) -> int:
    """The day on which a month starts."""
    year, within = divmod(month, 12)
    last = year if within > 1 else year - 1
    leap_days = last // 4 - last // 100 + last // 400 + 1
    return 365 * year + leap_days + _DAYS_BEFORE[within]


def month_of(day: int) -> int:
    """The month in which a day falls."""
    month = day * _CYCLE_MONTHS // _CYCLE_DAYS + 1
    while first_day(month) > day:
        month -= 1
    return month
