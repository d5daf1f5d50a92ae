"""Boolean combinations of all kinds of set, against the same combinations of their members."""

import random

from reasoner.datatypes import ValueSet, values_of
from reasoner.owl import DataComplementOf, DataIntersectionOf, DataOneOf, DataUnionOf
from tests.datatypes.notation import MANY, data_range, literal, value, values

LEAVES = [
    *map(data_range, ["Literal", "boolean", "byte", "decimal", "real", "float", "token"]),
    *map(data_range, ["PlainLiteral", "XMLLiteral", "date", "dateTimeStamp", "dayTimeDuration"]),
    data_range("integer", ge=0, le=3),
    data_range("rational", gt=1, le="5/2^^rational"),
    data_range("float", ge="-0^^float", le="3e-45^^float"),
    data_range("string", pattern="[ab]{1,2}"),
    data_range("PlainLiteral", maxLength=1),
    data_range("langString", langRange="en"),
    data_range("hexBinary", length=0),
    data_range("date", ge="2000-01-01^^date", lt="2000-01-02^^date"),
    data_range("time", gt="23:00:00Z^^time"),
    data_range("duration", ge="P1M^^duration", le="P2M^^duration"),
    DataOneOf(map(literal, [1, 2, "a", "true^^boolean", "2.5^^decimal", "0^^float"])),
    DataOneOf(map(literal, [2, "ab", "a@en^^PlainLiteral", "P1M^^duration", "2000-01-01^^date"])),
]
SAMPLES = {sample for leaf in LEAVES for sample in values_of(leaf).take(8)}


def random_range(rng, depth):
    """A data range, and the samples in it."""
    if depth == 0:
        leaf = rng.choice(LEAVES)
        return leaf, {sample for sample in SAMPLES if sample in values_of(leaf)}
    (a, in_a), (b, in_b) = random_range(rng, depth - 1), random_range(rng, rng.randrange(depth))
    return rng.choice(
        [
            (DataIntersectionOf([a, b]), in_a & in_b),
            (DataUnionOf([a, b]), in_a | in_b),
            (DataIntersectionOf([a, DataComplementOf(b)]), in_a - in_b),
            (DataComplementOf(a), SAMPLES - in_a),
        ]
    )


def test_random_combinations():
    rng = random.Random(3)
    for _ in range(600):
        combined, expected = random_range(rng, rng.randint(1, 4))
        found = values_of(combined)
        assert {sample for sample in SAMPLES if sample in found} == expected, combined
        taken = found.take(30)
        assert len(set(taken)) == len(taken) == found.count(30), combined
        assert all(each in found for each in taken), combined
        assert len(taken) == 30 or expected <= set(taken), combined
        assert (found & ~found).is_empty()


def test_the_data_domain_is_larger_than_all_datatypes():
    rest = ValueSet.everything() & ~(values("real") | values("PlainLiteral"))
    assert rest.count(MANY) == MANY
    assert (~values("Literal")).is_empty()


def test_enumerations_go_by_value():
    ones = values_of(DataOneOf(map(literal, [1, "1.0^^decimal", "1^^float", "1^^boolean", "1"])))
    assert ones.count(9) == 4
    assert (values("boolean") & ~ones).take(9) == [value("false^^boolean")]
