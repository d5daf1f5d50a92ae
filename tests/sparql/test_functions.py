"""Operators, functions and casts. `-` is an error."""

import re

import pytest

from entailment.sparql import Limits, ResultTooLargeError
from reasoner import Budget
from reasoner.errors import LimitError
from tests.sparql.support import rows, run

TRUE = r"""
1 = 1.0 && 1 = 1e0 && "01"^^xsd:byte = 1 && 0.1 + 0.2 = 0.3 && 0.1e0 + 0.2e0 != 0.3e0
"0.1"^^xsd:float = 0.1 && "0.1"^^xsd:float != 0.1e0
99999999999999999999999999999999999 + 1 = 100000000000000000000000000000000000
"NaN"^^xsd:double != "NaN"^^xsd:double && !("NaN"^^xsd:double < 1) && !"NaN"^^xsd:float
"a"@en = "a"@EN && sameTerm("a"@en, "a"@EN) && "a"@en != "a" && 1 != "1" && !sameTerm(1, 01)
"x"^^:t = "x"^^:t && "x"^^:t != :t && false < true && "B" < "a"
?unbound || true
!(?unbound && false)
1 IN (?unbound, 1.0) && 1 NOT IN () && :a IN (:b, :a)
!"300"^^xsd:byte && !isNumeric("300"^^xsd:byte) && !"" && "a"@en
"2020-01-01T12:00:00+02:00"^^xsd:dateTime = "2020-01-01T10:00:00.0Z"^^xsd:dateTime
"1999-12-31T24:00:00"^^xsd:dateTime = "2000-01-01T00:00:00"^^xsd:dateTime
"-0001-12-31T00:00:00Z"^^xsd:dateTime < "12000-01-01T00:00:00Z"^^xsd:dateTimeStamp
"2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T14:00:01Z"^^xsd:dateTime
"2020-02-29"^^xsd:date < "2020-03-01"^^xsd:date
NOW() = NOW() && YEAR(NOW()) > 2000 && RAND() < 1 && UUID() != UUID()
BNODE() != BNODE() && BNODE("a") = BNODE("a") && BNODE("a") != BNODE("b")
LANGMATCHES("en-GB", "EN") && !LANGMATCHES("eng", "en") && !LANGMATCHES("", "*")
REGEX("Ab"@en, "^a", "i") && REGEX("a\nb", "^b$", "m") && REGEX("a\nb", "a.b", "s")
!REGEX("a\n", "a$") && !REGEX("a\rb", "a.b") && !REGEX("ß", "ss", "i")
REGEX("ab", "a b", "x") && REGEX("a b", "a[ ]b", "x") && REGEX("a.(", ".(", "q")
REGEX("x", "[a-z-[aeiou]]") && !REGEX("e", "[a-z-[aeiou]]") && REGEX("&", "[a&&b]")
REGEX("α", "\\p{IsGreek}") && REGEX("a-1", "^\\i\\c*$") && REGEX("aa", "(a)\\1")
REGEX("A_b", "(?i)^a\\w+$") && REGEX("a-b", "a-[b]") && REGEX("aaa", "^(?:a){2,}$")
"""

VALUES = r"""
7 / 2 → "3.5"^^xsd:decimal
4 / 2 → "2"^^xsd:decimal
1 / 3 → "0.333333333333333333333333"^^xsd:decimal
1 - 2 - 3 → -4
0 * -1 → 0
1 / 0 → -
-1e0 / 0 → "-INF"^^xsd:double
0e0 / 0 → "NaN"^^xsd:double
1e6 * 1.5 → "1.5E6"^^xsd:double
"0.1"^^xsd:float * 1 → "0.1"^^xsd:float
"3e38"^^xsd:float * 2 → "INF"^^xsd:float
ABS("-3"^^xsd:byte) → 3
ROUND(-2.5) → "-2"^^xsd:decimal
ROUND(2.5e0) → "3"^^xsd:double
ROUND(0.49999999999999994e0) → "0"^^xsd:double
CEIL(-0.5e0) → "-0"^^xsd:double
FLOOR(-0.5) → "-1"^^xsd:decimal
1 + "1" → -
"1_0"^^xsd:integer + 1 → -
"x"^^:t = "y"^^:t → -
:a < :b → -
"2020-01-01T00:00:00"^^xsd:dateTime < "2020-01-01T14:00:00Z"^^xsd:dateTime → -
?unbound || false → -
1 IN (?unbound, 2) → -
IF(:a, 1, 2) → -
COALESCE(1 / 0, ?unbound, 3) → 3
:unknown(1) → -
STR(BNODE()) → -
DATATYPE("a"@en) → rdf:langString
IRI("http://e/a") → :a
IRI("http://e/a b") → -
IRI("?x") → -
IRI("_:x") → -
STRDT("a", rdf:langString) → -
STRLANG("a", "en\" x") → -
STRLEN("a😀") → 2
SUBSTR("hello"@en, 2, 2) → "el"@en
SUBSTR("hello", 0, 3) → "he"
SUBSTR("hello", 2, -1) → ""
SUBSTR("hello", 1.5, 2.6) → "ell"
STRBEFORE("abc"@en, "b") → "a"@en
STRAFTER("abc"@en, "x") → ""
STRAFTER("abc"@en, "b"@fr) → -
CONCAT("a"@en, "b"@en) → "ab"@en
CONCAT("a"@en, "b") → "ab"
CONCAT() → ""
ENCODE_FOR_URI("é /~"@fr) → "%C3%A9%20%2F~"
MD5("a") → "0cc175b9c0f1b6a831c399e269772661"
REPLACE("abc"@en, "(a)|(b)", "[$1$2$3\\$]") → "[a$][b$]c"@en
REPLACE("a", "(a)", "$12") → "a2"
REPLACE("a.", ".", "$1", "q") → "a$1"
REPLACE("a", "a", "$") → -
REPLACE("a", "x*", "b") → -
REGEX("a", "(") → -
REGEX("a", "a", "z") → -
REGEX("a", "(?R)") → -
DAY("2020-02-29T24:00:00"^^xsd:dateTime) → 1
DAY("2021-02-29T00:00:00"^^xsd:dateTime) → -
YEAR("-0044-03-15"^^xsd:date) → -44
SECONDS("2020-01-01T00:00:01.250"^^xsd:dateTime) → "1.25"^^xsd:decimal
TIMEZONE("2020-01-01T00:00:00-00:30"^^xsd:dateTime) → "-PT30M"^^xsd:dayTimeDuration
TIMEZONE("2020-01-01T00:00:00"^^xsd:dateTime) → -
xsd:integer(-2.9e0) → -2
xsd:integer(" 07 ") → 7
xsd:integer("1.5") → -
xsd:integer("INF"^^xsd:double) → -
xsd:integer(1, 2) → -
xsd:byte(300) → -
xsd:int(true) → "1"^^xsd:int
xsd:decimal(1e-7) → "0.0000001"^^xsd:decimal
xsd:double("inf") → -
xsd:boolean(0.0) → "false"^^xsd:boolean
xsd:boolean("yes") → -
xsd:string(1.50) → "1.5"
xsd:dateTime("2020-02-29Z"^^xsd:date) → "2020-02-29T00:00:00Z"^^xsd:dateTime
xsd:date("2020-02-29T10:00:00+01:00"^^xsd:dateTime) → "2020-02-29+01:00"^^xsd:date
xsd:dateTime("2020-02-29") → -
"""


@pytest.mark.parametrize("expression", TRUE.strip().splitlines())
def test_truths(expression):
    assert run(f"ASK {{ FILTER({expression}) }}") is True


@pytest.mark.parametrize("line", VALUES.strip().splitlines())
def test_values(line):
    expression, value = line.split(" → ")
    assert rows(f"SELECT ({expression} AS ?x) {{}}") == [value]


def test_iri_resolves_against_the_base():
    assert rows("BASE <http://e/x> SELECT (IRI('a') AS ?x) {}") == [":a"]


def test_equal_solutions_get_values_of_their_own():
    found = rows("SELECT (STRUUID() AS ?u) (BNODE('a') AS ?b) { VALUES ?x { 1 1 1 } }")
    assert len({word for line in found for word in line.split()}) == 6
    assert re.fullmatch(r'"[0-9a-f-]{36}" _:\w+', found[0])


def test_a_number_longer_than_python_converts():
    digits = "9" * 5000
    assert run(f"ASK {{ FILTER({digits} + 1 = 1{'0' * 5000}) }} LIMIT {digits}")


@pytest.mark.parametrize("call", ["REGEX(?x, PATTERN)", "REPLACE(?x, PATTERN, '')"])
def test_a_regular_expression_obeys_the_time_limit(call):
    call = call.replace("PATTERN", r"'^(a|aa)+\\1$'")
    run("ASK {}")
    with Budget(timeout=0.2), pytest.raises(LimitError, match="time limit"):
        run(f"ASK {{ BIND('{'a' * 200}!' AS ?x) FILTER({call}) }}")


@pytest.mark.parametrize("pattern", ["((a{999}){999}){999}", "(" * 40 + "a" + ")+" * 40])
def test_a_regular_expression_too_large_to_compile_is_a_limit(pattern):
    with pytest.raises(LimitError, match="too large"):
        run(f"ASK {{ FILTER REGEX('a', '{pattern}') }}")


@pytest.mark.parametrize(
    ("first", "step"),
    [("'ab'", "CONCAT(?x, ?x)"), ("99", "?x * ?x"), ("'aa'", "REPLACE(?x, 'a', ?x)")],
)
def test_a_value_that_keeps_doubling_is_a_limit(first, step):
    binds = " ".join(f"BIND({step.replace('?x', f'?x{i}')} AS ?x{i + 1})" for i in range(40))
    with pytest.raises(LimitError, match="would"):
        run(f"ASK {{ BIND({first} AS ?x0) {binds} }}")


def test_computed_terms_are_bounded():
    query = "SELECT (COUNT(?u) AS ?n) { VALUES ?x {" + " 1" * 100 + "} BIND(UUID() AS ?u) }"
    assert rows(query) == ["100"]
    with pytest.raises(ResultTooLargeError, match="computed values"):
        run(query, limits=Limits(max_computed_bytes=5000))
