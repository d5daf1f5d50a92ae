import random
import re
from itertools import pairwise, product

import pytest

from reasoner.budget import Budget
from reasoner.datatypes import ValueSet, literal_of, value_of
from reasoner.errors import InputError, LimitError
from reasoner.owl import Literal
from tests.datatypes.notation import MANY, same, value, values

CHARACTERS = 1_112_061


def pattern(text, **facets):
    return values("string", pattern=text, **facets)


def test_the_strings_nest_strictly():
    names = ["language", "NCName", "Name", "NMTOKEN", "token", "normalizedString", "string"]
    for smaller, larger in pairwise([*names, "PlainLiteral"]):
        assert (values(smaller) & ~values(larger)).is_empty()
        assert not (values(larger) & ~values(smaller)).is_empty()
    assert same(values("PlainLiteral"), values("string") | values("langString"))


def test_spaces_of_words_are_disjoint():
    names = ["string", "langString", "anyURI", "hexBinary", "base64Binary", "XMLLiteral"]
    for first, second in product(names, repeat=2):
        assert (values(first) & values(second)).is_empty() == (first != second)


def test_lengths():
    assert values("string", length=0).take(2) == [""]
    assert values("anyURI", maxLength=2).count(MANY) == 1 + CHARACTERS + CHARACTERS**2
    assert values("string", minLength=3, maxLength=2).is_empty()
    assert values("language", maxLength=1).count(MANY) == 52
    assert "😀" in values("string", length=1)
    assert values("hexBinary", maxLength=1).count(MANY) == 257
    assert values("base64Binary", length=0).take(2) == [value("^^base64Binary")]
    assert value("D7c=^^base64Binary") in values("base64Binary", length=2)


def test_huge_lengths_build_no_states():
    assert values("string", length=10**12).count(MANY) == MANY
    assert pattern("(ab)*", length=10**12 + 1).is_empty()
    assert pattern("(ab)*", minLength=10**12, maxLength=10**15).count(MANY) == 4995 * 10**11 + 1


@pytest.mark.parametrize(
    ("text", "matching", "other"),
    [
        ("a|", ["a", ""], ["aa"]),
        ("^a$", ["^a$"], ["a"]),
        (".", ["é", "\t"], ["\n", "\r"]),
        ("a{2,}b{0}c{1,2}", ["aac", "aaacc"], ["ac", "aabc", "aaccc"]),
        ("[a-z-[aeiou]]+", ["xyz"], ["axe"]),
        ("[^a-c-[x]]", ["d"], ["b", "x"]),
        ("[a-z-[b-y-[m]]]", ["a", "m"], ["b"]),
        (r"[-+][a-][\^\]\-]", ["-a^", "+-]"], ["-b^"]),
        (r"\d\D\s\S\w\W", ["٣a xé-"], ["1a x_-"]),
        (r"\i\c*\I\C", ["_a-11 "], ["1a1 "]),
        (r"\p{Lu}\P{L}\p{IsGreek}\p{IsLatin-1Supplement}", ["É1αé"], ["é1αé", "É1aé"]),
        (r"(a?){3}\{\n", ["{\n", "aaa{\n"], ["aaaa{\n"]),
        ("(a|b)*a(a|b){200}", ["a" + "b" * 200], ["b" * 201]),
        ("(a*)*b", ["aab"], ["a" * 1000]),
    ],
)
def test_patterns(text, matching, other):
    assert [word for word in matching + other if word in pattern(text)] == matching


@pytest.mark.parametrize(
    "text",
    [
        *["(a", "a)", "[a", "[]", "[z-a]", "a**", "*", "a{2,1}", "a{,2}", "a{x}", "a{1", "\\"],
        *[r"\b", r"\p{Foo}", r"\p{IsNowhere}", r"\p{}", r"[a-\d]", "(?:a)", "(" * 5000],
    ],
    ids=lambda text: text[:20],
)
def test_a_malformed_pattern_is_refused(text):
    with pytest.raises(InputError, match="malformed at character"):
        pattern(text)


def test_patterns_are_counted():
    assert pattern("[0-9]{3}-[A-Z]{2}").count(MANY) == 1000 * 26**2
    assert pattern("[0-9]{30}").count(MANY) == 10**30
    assert (pattern("a*") & pattern("(aa)*b?") & ~pattern("aaa+")).take(9) == ["", "aa"]
    assert (pattern("a|b") & ~ValueSet.of(["a"])).take(9) == ["b"]


def test_words_are_found_without_the_whole_automaton():
    assert pattern(".*a.{60}").count(1000) == 1000
    assert not pattern("[0-9]{1,1000000000}").is_empty()


def test_an_exploding_automaton_obeys_the_budget():
    with pytest.raises(LimitError), Budget(timeout=0.05):
        (pattern("[ab]*a[ab]{60}") & ~pattern("[ab]*a[ab]{30}[ab]{30}")).is_empty()


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "[ab]", "[bc]", "()"])
    first, second = random_pattern(rng, depth - 1), random_pattern(rng, rng.randrange(depth))
    quantifier = rng.choice(["*", "+", "?", "{2}", "{1,3}", "{2,}"])
    return rng.choice([first + second, f"({first}|{second})", f"({first}){quantifier}"])


def test_random_patterns_against_pythons():
    rng = random.Random(2)
    words = ["".join(word) for length in range(6) for word in product("abc", repeat=length)]
    for _ in range(300):
        wanted, unwanted = random_pattern(rng, 3), random_pattern(rng, 2)
        least = rng.randrange(4)
        found = pattern(wanted, minLength=least, maxLength=5) & ~pattern(unwanted)
        expected = [
            word
            for word in words
            if len(word) >= least
            and re.fullmatch(wanted, word)
            and not re.fullmatch(unwanted, word)
        ]
        assert [word for word in words if word in found] == expected, (wanted, unwanted)
        assert sorted(found.take(1000)) == sorted(expected), (wanted, unwanted)


@pytest.mark.parametrize(
    ("language_range", "matching", "other"),
    [
        ("EN", ["en", "en-GB"], ["eng", "de-en"]),
        ("*", ["en", "x-a"], []),
        ("de-*-DE", ["de-DE", "de-Latn-DE", "de-DE-x-goethe"], ["de", "de-x-DE", "de-Deva"]),
        ("*-CH", ["de-CH", "fr-Latn-CH"], ["ch"]),
    ],
)
def test_language_ranges(language_range, matching, other):
    tagged = values("PlainLiteral", langRange=language_range)
    found = [tag for tag in matching + other if value_of(Literal("a", language=tag)) in tagged]
    assert found == matching
    assert "a" not in tagged


def test_language_ranges_combine_with_patterns():
    english, british = (values("PlainLiteral", langRange=tags) for tags in ("en", "en-GB"))
    assert (british & ~english).is_empty()
    assert (english & values("PlainLiteral", langRange="de")).is_empty()
    assert same(values("PlainLiteral", langRange="*"), values("langString"))
    colour = english & ~british & values("PlainLiteral", pattern="colou?r", length=5)
    assert colour.count(MANY) == MANY
    assert literal_of(colour.take(1)[0]) == Literal("color", language="en")
    assert (colour & ~values("langString", maxLength=5)).is_empty()
