"""`xsd:hexBinary` and `xsd:base64Binary`: two spaces of byte strings, with Latin-1 keys."""

from __future__ import annotations

from binascii import a2b_base64, a2b_hex, b2a_base64

from reasoner.datatypes.families.numerals import WHITESPACE
from reasoner.datatypes.regular.characters import BYTES
from reasoner.datatypes.regular.words import LENGTHS, Words
from reasoner.datatypes.sets import Region
from reasoner.datatypes.values import Point, Value
from reasoner.owl import Literal
from reasoner.owl.vocabulary import XSD


def parse(name: str, lexical: str) -> Value | None:
    try:
        if name == "hexBinary":
            return Point(name, a2b_hex(lexical.strip(WHITESPACE)).decode("latin-1"))
        text = lexical.translate(dict.fromkeys(map(ord, WHITESPACE)))
        value = Point(name, a2b_base64(text).decode("latin-1"))
    except ValueError:
        return None
    # The decoder skips foreign characters and spare bits, which XML Schema forbids.
    return value if spell(value).lexical == text else None


def spell(value: Point) -> Literal:
    octets = value.key.encode("latin-1")
    if value.space == "hexBinary":
        return Literal(octets.hex().upper(), XSD + value.space)
    return Literal(b2a_base64(octets, newline=False).decode(), XSD + value.space)


def region(name: str) -> Region:
    return {name: Words.matching(name, BYTES)}


def facets(name: str) -> tuple[str, ...]:
    return LENGTHS


def restrict(name: str, facet: str, value: Value) -> Region | str:
    if not isinstance(value, int) or value < 0:
        return "a non-negative integer"
    return {name: Words.of_length(name, BYTES, facet, value)}
