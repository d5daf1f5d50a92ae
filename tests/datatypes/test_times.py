from datetime import date
from itertools import product

import pytest

from reasoner.datatypes import ValueSet
from reasoner.datatypes.builtins.comparison import compare
from reasoner.datatypes.families.calendar import first_day, month_of
from tests.datatypes.notation import MANY, between, same, value, values

ZONES = 2 * 14 * 60 + 1
NOON = "2001-06-01T12:00:00"


def test_the_calendar_is_pythons():
    offset = date(1, 1, 1).toordinal() - first_day(12)
    for month in range(12 * 1590, 12 * 2010):
        assert first_day(month) + offset == date(month // 12, month % 12 + 1, 1).toordinal()
    for month in range(-5000, 5000):
        assert (month_of(first_day(month) - 1), month_of(first_day(month))) == (month - 1, month)


def test_an_instant_is_one_value_in_each_zone():
    instant = between("dateTime", NOON + "Z", NOON + "Z")
    assert instant.count(MANY) == ZONES
    assert value("2001-06-01T13:00:00+01:00^^dateTime") in instant
    assert between("dateTime", NOON, NOON).take(2) == [value(f"{NOON}^^dateTime")]
    assert between("dateTime", NOON, NOON + ".001").count(MANY) == MANY


def test_without_a_zone_a_time_is_ordered_only_beyond_fourteen_hours():
    later = values("dateTime", ge=f"{NOON}Z^^dateTime")
    assert value("2001-06-02T02:00:00^^dateTime") not in later
    assert value("2001-06-02T02:00:00.1^^dateTime") in later
    earlier = values("dateTime", le=f"{NOON}^^dateTime")
    assert value("2001-05-31T22:00:00Z^^dateTime") not in earlier
    assert value("2001-05-31T21:59:59Z^^dateTime") in earlier
    either = later | values("dateTime", le=f"{NOON}Z^^dateTime")
    assert same(either & values("dateTimeStamp"), values("dateTimeStamp"))
    assert value(f"{NOON}^^dateTime") not in either


def test_the_kinds_are_disjoint():
    names = ["dateTime", "date", "time", "gYear", "gYearMonth", "duration"]
    for first, second in product(names, repeat=2):
        assert (values(first) & values(second)).is_empty() == (first != second)


def test_dates_months_and_years_are_discrete():
    assert values("date", gt="2000-02-28Z^^date", lt="2000-02-29Z^^date").count(MANY) == ZONES - 1
    assert between("date", "2000-02-28", "2000-02-28").count(MANY) == 1
    assert between("date", "2000-01-01Z", "2000-01-01Z").count(MANY) == 1
    assert between("gYear", "-0001", "0002").count(MANY) == 4 + 2 * ZONES
    assert between("gYearMonth", "1999-12", "2000-02").count(MANY) == 3 + ZONES
    assert values("gYear", gt="2000^^gYear").count(MANY) == MANY


def test_times_do_not_wrap_round():
    assert values("time", lt="00:00:00+14:00^^time").is_empty()
    assert values("time", le="00:00:00+14:00^^time").count(MANY) == 1
    assert between("time", "12:00:00Z", "12:00:00Z").count(MANY) == 24 * 60
    assert value("23:00:00-03:00^^time") in values("time", gt="02:00:00Z^^time")


def test_the_two_kinds_of_duration_share_zero():
    shared = values("yearMonthDuration") & values("dayTimeDuration")
    assert same(shared, ValueSet.of([value("PT0S^^duration")]))
    assert between("yearMonthDuration", "-P1Y", "P1000000Y").count(MANY) == 12_000_013
    assert between("dayTimeDuration", "PT1S", "PT2S").count(MANY) == MANY
    assert between("duration", "P1M", "P1M").count(MANY) == 1


@pytest.mark.parametrize(
    ("first", "second", "sign"),
    [
        *[
            ("P1Y", "P364D", 1),
            ("P1Y", "P365D", None),
            ("P1Y", "P366D", None),
            ("P1Y", "P367D", -1),
        ],
        *[("P1M", "P27D", 1), ("P1M", "P28D", None), ("P1M", "P31D", None), ("P1M", "P32D", -1)],
        *[("P5M", "P149D", 1), ("P5M", "P153D", None), ("P5M", "P154D", -1)],
    ],
)
def test_the_order_of_durations(first, second, sign):
    assert compare(value(f"{first}^^duration"), value(f"{second}^^duration")) == sign


@pytest.mark.parametrize("bound", ["PT0S", "P1M", "P59D", "P2M30D", "-P1M", "-P61D", "-P1M1D"])
def test_bounds_on_durations_follow_that_order(bound):
    bound += "^^duration"
    for facet, signs in {"ge": (0, 1), "gt": (1,), "le": (-1, 0), "lt": (-1,)}.items():
        kept = values("duration", **{facet: bound})
        for sign, months, days in product(("", "-"), range(6), [0, 1, *range(27, 33), 59, 61, 99]):
            other = value(f"{sign}P{months}M{days}D^^duration")
            assert (other in kept) == (compare(other, value(bound)) in signs)
