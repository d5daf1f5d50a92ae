"""The string family, strings with a language tag, and `xsd:anyURI`: three spaces."""

from __future__ import annotations

from functools import cache

from reasoner.datatypes.regular.characters import XML_CHARACTERS
from reasoner.datatypes.regular.languages import EVERYTHING, Language
from reasoner.datatypes.regular.patterns import read_pattern
from reasoner.datatypes.regular.tags import TaggedWords, is_tag, read_range
from reasoner.datatypes.regular.words import LENGTHS, Words
from reasoner.datatypes.sets import Region
from reasoner.datatypes.values import Point, Value, is_text
from reasoner.owl import Literal
from reasoner.owl.vocabulary import XSD

_PATTERNS = {
    "normalizedString": r"[^\t\n\r]*",
    "token": r"(\S+( \S+)*)?",
    "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "Name": r"\i\c*",
    "NCName": r"[\i-[:]][\c-[:]]*",
    "NMTOKEN": r"\c+",
}


@cache
def _language(name: str) -> Language:
    return read_pattern(_PATTERNS[name]) if name in _PATTERNS else EVERYTHING


def parse(name: str, lexical: str) -> Value | None:
    if name == "langString" or not is_text(lexical):
        return None
    if name == "anyURI":
        return Point(name, lexical)
    if name == "PlainLiteral":
        text, at, tag = lexical.rpartition("@")
        if not tag:
            return text if at else None
        return Point("langString", (text, tag.lower())) if at and is_tag(tag) else None
    return lexical if _language(name).matches(lexical) else None


def spell(value: Point) -> Literal:
    if value.space == "anyURI":
        return Literal(value.key, XSD + "anyURI")
    text, tag = value.key
    return Literal(text, language=tag)


def region(name: str) -> Region:
    return _region(name, Words.matching(_space(name), XML_CHARACTERS, _language(name)))


def facets(name: str) -> tuple[str, ...]:
    tagged = name in ("PlainLiteral", "langString")
    return (*LENGTHS, "pattern", "langRange") if tagged else (*LENGTHS, "pattern")


def restrict(name: str, facet: str, value: Value) -> Region | str:
    if facet in LENGTHS:
        if not isinstance(value, int) or value < 0:
            return "a non-negative integer"
        return _region(name, Words.of_length(_space(name), XML_CHARACTERS, facet, value))
    if not isinstance(value, str):
        return "a string"
    if facet == "pattern":
        return _region(name, Words.matching(_space(name), XML_CHARACTERS, read_pattern(value)))
    tags = read_range(value)
    if tags is None:
        return 'a language range such as "en", "de-*-CH" or "*"'
    return {"langString": TaggedWords.of(Words.matching("string", XML_CHARACTERS), tags)}


def _space(name: str) -> str:
    return name if name == "anyURI" else "string"


def _region(name: str, words: Words) -> Region:
    if name == "langString":
        return {name: TaggedWords.of(words)}
    if name == "PlainLiteral":
        return {"string": words, "langString": TaggedWords.of(words)}
    return {_space(name): words}
