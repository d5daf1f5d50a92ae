import pytest

from reasoner.budget import Budget
from reasoner.datatypes import builtins
from reasoner.errors import InputError, LimitError
from reasoner.owl.vocabulary import SWRLB
from tests.datatypes.notation import value


def solve(name, *arguments):
    return builtins.evaluate(SWRLB + name, [None if a is None else value(a) for a in arguments])


@pytest.mark.parametrize(
    ("first", "second", "relation"),
    [
        (1, "1.0^^double", "="),
        ("0.1^^decimal", "0.1^^float", "="),
        ("0.1^^double", "0.1^^float", "<"),
        ("0^^float", "-0^^float", "="),
        ("1/3^^rational", "0.34^^decimal", "<"),
        (10**400, "1e308^^double", ">"),
        ("NaN^^double", "NaN^^double", "?"),
        ("Z", "a", "<"),
        ("1", 1, "?"),
        ("true^^boolean", "false^^boolean", ">"),
        ("true^^boolean", 1, "?"),
        ("a@en^^PlainLiteral", "a@de^^PlainLiteral", "?"),
        ("2001-01-01T12:00:00Z^^dateTime", "2001-01-01T13:00:00+01:00^^dateTime", "="),
        ("2001-01-01T12:00:00Z^^dateTime", "2001-01-01T13:00:00^^dateTime", "?"),
        ("2001-01-01^^date", "2001-01-02Z^^date", "<"),
        ("P1M^^duration", "P27D^^duration", ">"),
        ("0F^^hexBinary", "0f^^hexBinary", "="),
    ],
    ids=lambda part: str(part)[:30],
)
def test_comparisons(first, second, relation):
    holds_for = {"equal": "=", "notEqual": "<>?", "lessThan": "<", "lessThanOrEqual": "<="}
    holds_for |= {"greaterThan": ">", "greaterThanOrEqual": ">="}
    for name, relations in holds_for.items():
        assert bool(solve(name, first, second)) == (relation in relations), name


@pytest.mark.parametrize(
    ("name", "result", "operands"),
    [
        ("add", 6, [1, 2, 3]),
        ("add", 1, ["0.5^^decimal", "1/2^^rational"]),
        ("add", "3^^double", [1, "1^^float", "1^^double"]),
        ("add", None, [1, "1"]),
        ("subtract", "-0.5^^float", [1, "1.5^^float"]),
        ("subtract", None, [1]),
        ("multiply", "INF^^float", ["1e30^^float", "1e30^^float"]),
        ("divide", "0.125^^decimal", [1, 8]),
        ("divide", f"0.{'3' * 34}^^decimal", [1, 3]),
        ("divide", "1/6^^rational", ["1/3^^rational", 2]),
        ("divide", None, [1, 0]),
        ("divide", "-INF^^double", [1, "-0^^double"]),
        ("divide", "NaN^^double", [0, "0^^double"]),
        ("integerDivide", -3, [-7, 2]),
        ("integerDivide", 3, ["7.5^^float", 2]),
        ("integerDivide", None, ["INF^^float", 2]),
        ("mod", -1, [-7, 2]),
        ("mod", "1.5^^double", ["7.5^^double", -2]),
        ("mod", None, [1, 0]),
        ("pow", 1024, [2, 10]),
        ("pow", "0.25^^decimal", [2, -2]),
        ("pow", "3^^double", [9, "0.5^^decimal"]),
        ("pow", "NaN^^double", [-9, "0.5^^decimal"]),
        ("pow", "-INF^^double", ["-1e300^^double", 3]),
        ("unaryPlus", 1, [1]),
        ("unaryMinus", "-0^^float", ["0^^float"]),
        ("abs", 2, [-2]),
        ("ceiling", "-0^^double", ["-0.5^^double"]),
        ("floor", -1, ["-0.5^^decimal"]),
        ("round", -2, ["-2.5^^decimal"]),
        ("round", "3^^float", ["2.5^^float"]),
        ("round", "INF^^float", ["INF^^float"]),
        ("roundHalfToEven", 2, ["2.5^^decimal"]),
        ("roundHalfToEven", "3567.81^^decimal", ["3567.812^^decimal", 2]),
        ("sin", "0^^double", [0]),
        ("cos", "1^^double", [0]),
        ("tan", "NaN^^double", ["INF^^double"]),
        ("booleanNot", "false^^boolean", ["1^^boolean"]),
        ("stringConcat", "room 101", ["room", " ", 101]),
        ("substring", " car", ["motor car", 6]),
        ("substring", "234", ["12345", "1.5^^decimal", "2.6^^decimal"]),
        ("substring", "12", ["12345", 0, 3]),
        ("substring", "", ["12345", "-INF^^double", "INF^^double"]),
        ("stringLength", 2, ["é😀@fr^^PlainLiteral"]),
        ("stringLength", None, [12]),
        ("normalizeSpace", "a b", [" a\n\t b "]),
        ("upperCase", "STRASSE", ["Straße"]),
        ("lowerCase", "abc", ["ABc"]),
        ("translate", "AAA", ["--aaa--", "aba-", "ABC"]),
        ("substringBefore", "t", ["tattoo", "attoo"]),
        ("substringBefore", "", ["tattoo", "x"]),
        ("substringAfter", "too", ["tattoo", "tat"]),
        ("replace", "abbraccaddabbra", ["abracadabra", "a(.)", "a$1$1"]),
        ("replace", "$b\\", ["Ab", "a(b)", r"\$$1$2\\", "i"]),
        ("replace", None, ["abc", "x*", "y"]),
    ],
    ids=lambda part: str(part)[:30],
)
def test_functions(name, result, operands):
    expected = [] if result is None else [(value(result), *map(value, operands))]
    assert solve(name, None, *operands) == expected


@pytest.mark.parametrize(
    ("name", "holding", "failing"),
    [
        ("stringEqualIgnoreCase", ["Straße", "STRASSE"], ["a", "b"]),
        ("contains", ["tattoo", "tt"], ["tattoo", "TT"]),
        ("containsIgnoreCase", ["tattoo", "TT"], ["tattoo", "x"]),
        ("startsWith", ["urn:a^^anyURI", "urn:"], [12, "1"]),
        ("endsWith", ["tattoo", "oo"], ["tattoo", "ta"]),
        ("matches", ["abracadabra", "bra$"], ["abra\n", "bra$"]),
        ("matches", ["a\nB", "^ b", "imx"], ["a\nb", "a.b"]),
        ("matches", ["xα", r"^[a-z-[aeiou]]\p{IsGreek}"], ["e", "[a-z-[aeiou]]"]),
        ("add", ["3^^double", 1, 2], [4, 1, 2]),
    ],
)
def test_conditions(name, holding, failing):
    assert solve(name, *holding) == [tuple(map(value, holding))]
    assert solve(name, *failing) == []


def test_tokenize_gives_each_token():
    assert [row[0] for row in solve("tokenize", None, "a, b,a", r"(,)\s*")] == ["a", "b"]
    assert solve("tokenize", "b", "a b", " ") and not solve("tokenize", "c", "a b", " ")


def test_some_built_ins_are_solved_for_any_argument():
    assert solve("equal", 1, None) == [(1, 1)]
    assert solve("add", 6, 1, None, 3) == [(6, 1, 2, 3)]
    assert solve("subtract", 2, None, 3) == solve("subtract", 2, 5, None) == [(2, 5, 3)]
    assert solve("unaryMinus", 2, None) == [(2, -2)]
    assert solve("add", 6, "a", None) == []


def test_what_can_be_evaluated():
    assert builtins.is_builtin(SWRLB + "add")
    assert not builtins.is_builtin(SWRLB + "listConcat") and not builtins.is_builtin("add")
    assert builtins.can_evaluate(SWRLB + "multiply", [False, True, True])
    assert not builtins.can_evaluate(SWRLB + "multiply", [True, False, True])
    assert not builtins.can_evaluate(SWRLB + "lessThan", [False, True])
    assert not builtins.can_evaluate(SWRLB + "equal", [False, False])


def test_a_malformed_pattern_is_an_error():
    with pytest.raises(InputError, match="malformed"):
        solve("matches", "a", "(")


def test_runaway_work_meets_a_limit():
    with pytest.raises(LimitError, match="bits"):
        solve("pow", None, 10, 10**12)
    with pytest.raises(LimitError, match="time limit"), Budget(timeout=0.05):
        solve("matches", "a" * 100 + "!", r"^(a|aa)+\1$")
