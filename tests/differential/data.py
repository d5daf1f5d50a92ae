"""Random literals and data ranges, over so few values that the ranges overlap and run out."""

from reasoner import owl
from reasoner.owl.vocabulary import XSD

INTEGERS = [owl.Literal(str(number), XSD + "integer") for number in range(4)]
OTHERS = [
    owl.Literal("true", XSD + "boolean"),
    owl.Literal("false", XSD + "boolean"),
    owl.Literal("1.5", XSD + "decimal"),
    owl.Literal("1.0", XSD + "double"),
    owl.Literal("x"),
]
SAME_VALUE = {
    owl.Literal("1.0", XSD + "decimal"): INTEGERS[1],
    owl.Literal("2", XSD + "byte"): INTEGERS[2],
}
DATATYPES = ["integer", "integer", "decimal", "nonNegativeInteger", "boolean", "string"]


def literal(rng):
    return rng.choice(rng.choices([INTEGERS, OTHERS, list(SAME_VALUE)], [8, 2, 1])[0])


def data_range(rng, depth=1):
    match rng.choices(range(7), [1, 4, 6, 3, depth, depth, depth])[0]:
        case 0:
            return owl.RDFS_LITERAL
        case 1:
            return owl.Datatype(XSD + rng.choice(DATATYPES))
        case 2:
            return _interval(rng)
        case 3:
            return owl.DataOneOf(dict.fromkeys(literal(rng) for _ in range(rng.randint(1, 3))))
        case 4:
            return owl.DataComplementOf(data_range(rng, depth - 1))
        case kind:
            first, second = data_range(rng, depth - 1), data_range(rng, depth - 1)
            combine = owl.DataUnionOf if kind == 5 else owl.DataIntersectionOf
            return first if first == second else combine([first, second])


def _interval(rng):
    low, high = (INTEGERS[i] for i in sorted(rng.choices(range(len(INTEGERS)), k=2)))
    lower = owl.FacetRestriction(XSD + rng.choice(["minInclusive"] * 3 + ["minExclusive"]), low)
    upper = owl.FacetRestriction(XSD + rng.choice(["maxInclusive"] * 3 + ["maxExclusive"]), high)
    datatype = owl.Datatype(XSD + rng.choice(["integer"] * 4 + ["decimal"]))
    return owl.DatatypeRestriction(datatype, rng.choice([[lower], [upper], *[[lower, upper]] * 2]))
