import itertools

import pytest

from reasoner.datatypes import ValueSet, literal_of
from reasoner.errors import UnsupportedError
from tests.datatypes.notation import MANY, between, same, value, values


@pytest.mark.parametrize(
    ("name", "size"),
    [
        *[("byte", 2**8), ("short", 2**16), ("int", 2**32), ("long", 2**64)],
        *[("unsignedByte", 2**8), ("unsignedShort", 2**16), ("unsignedInt", 2**32)],
        *[("unsignedLong", 2**64), ("boolean", 2), ("positiveInteger", MANY), ("real", MANY)],
        ("float", 2**32 - 2**24 + 3),
        ("double", 2**64 - 2**53 + 3),
    ],
)
def test_sizes(name, size):
    assert values(name).count(MANY) == size


def test_a_huge_range_is_counted_without_being_listed():
    huge = values("integer", gt=0, le=10**30)
    assert huge.count(MANY) == 10**30
    assert (huge & ~ValueSet.of([2, 0, "a"])).count(MANY) == 10**30 - 1
    assert (huge & ~ValueSet.of([2])).take(3) == [1, 3, 4]
    assert values("integer", lt=10**400, gt=10**400 - 3).count(9) == 2


def test_the_numbers_nest_strictly():
    names = ["byte", "short", "int", "long", "integer", "decimal", "rational", "real"]
    for smaller, larger in itertools.pairwise(names):
        assert (values(smaller) & ~values(larger)).is_empty()
        assert not (values(larger) & ~values(smaller)).is_empty()
    assert same(values("nonNegativeInteger") & values("nonPositiveInteger"), ValueSet.of([0]))
    assert same(values("negativeInteger") | values("nonNegativeInteger"), values("integer"))


def test_bounds_may_be_any_rational():
    assert values("integer", gt="-3/2^^rational", lt="1.5^^decimal").take(9) == [-1, 0, 1]
    assert values("integer", gt=1, lt=2).is_empty()
    assert values("decimal", gt=1, lt=2).count(MANY) == MANY
    third = {"ge": "1/3^^rational", "le": "1/3^^rational"}
    assert values("decimal", **third).is_empty()
    assert values("real", **third).take(2) == [value("1/3^^rational")]


def test_irrational_numbers_have_no_literal():
    irrational = values("real", gt=0, lt=1) & ~values("rational")
    examples = irrational.take(20)
    assert len(set(examples)) == 20 and all(each in irrational for each in examples)
    with pytest.raises(ValueError, match="irrational"):
        literal_of(examples[0])


def test_floats_doubles_and_reals_are_disjoint():
    assert (values("float") & values("double")).is_empty()
    assert ((values("float") | values("double")) & values("real")).is_empty()


@pytest.mark.parametrize(("name", "tiniest"), [("float", "1.4E-45"), ("double", "4.9E-324")])
def test_zeros_infinities_and_nan(name, tiniest):
    def of(*lexicals):
        return ValueSet.of(value(f"{lexical}^^{name}") for lexical in lexicals)

    assert same(between(name, "0", "-0"), of("0", "-0"))
    assert values(name, gt=f"-0^^{name}", lt=f"{tiniest}^^{name}").is_empty()
    assert same(values(name, lt=f"0^^{name}", ge=f"-{tiniest}^^{name}"), of(f"-{tiniest}"))
    assert same(values(name, ge=f"INF^^{name}"), of("INF"))
    assert same(values(name) & ~between(name, "-INF", "INF"), of("NaN"))
    assert values(name, le=f"NaN^^{name}").is_empty()


def test_floats_are_finitely_many():
    assert between("float", "1", "2").count(MANY) == 2**23 + 1
    assert between("double", "-2", "-1").count(MANY) == 2**52 + 1


@pytest.mark.parametrize(
    ("name", "facets", "message"),
    [
        ("integer", {"length": 1}, "xsd:integer has no facet xsd:length .* xsd:minInclusive"),
        ("decimal", {"totalDigits": 1}, "no facet xsd:totalDigits"),
        ("boolean", {"pattern": "true"}, "it has none"),
        ("Literal", {"ge": 1}, "it has none"),
        ("gDay", {"ge": 1}, "only built-in datatypes"),
        ("integer", {"ge": "1^^double"}, "needs an integer"),
        ("double", {"ge": 5}, r'such as "5"\^\^xsd:double'),
        ("string", {"length": -1}, "non-negative"),
        ("string", {"langRange": "en"}, "no facet rdf:langRange"),
        ("PlainLiteral", {"langRange": "e n"}, "language range"),
        ("date", {"ge": "2001^^gYear"}, "a value of xsd:date"),
        ("dayTimeDuration", {"ge": "P1Y^^duration"}, "a value of xsd:dayTimeDuration"),
        ("duration", {"ge": "P10001Y^^duration"}, "at most 10,000 years"),
    ],
)
def test_a_bad_facet_is_refused(name, facets, message):
    with pytest.raises(UnsupportedError, match=message):
        values(name, **facets)
