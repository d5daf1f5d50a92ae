"""`xsd:boolean` and `rdf:XMLLiteral`, which have no facets."""

from __future__ import annotations

from reasoner.datatypes.families.numerals import WHITESPACE
from reasoner.datatypes.lines import Heap, Line, Ranks, Scale
from reasoner.datatypes.sets import Region
from reasoner.datatypes.values import FALSE, TRUE, Point, Value, is_text
from reasoner.owl import Literal
from reasoner.owl.vocabulary import RDF, XSD

_BOOLEANS = {"true": TRUE, "1": TRUE, "false": FALSE, "0": FALSE}
_SCALES: dict[str, Scale] = {
    "boolean": Ranks("boolean", 0, 2),
    "XMLLiteral": Heap(lambda number: Point("XMLLiteral", str(number))),
}


def parse(name: str, lexical: str) -> Value | None:
    if name == "boolean":
        return _BOOLEANS.get(lexical.strip(WHITESPACE))
    if not is_text(lexical):
        return None
    from xml.etree.ElementTree import ParseError, canonicalize

    # Inside an element there can be no DTD, and so no entity to expand or fetch.
    try:
        canonical = canonicalize(f"<x>{lexical}</x>", with_comments=True)
    except ParseError:
        return None
    return Point(name, canonical.removeprefix("<x>").removesuffix("</x>"))


def spell(value: Point) -> Literal:
    if value.space == "boolean":
        return Literal("true" if value == TRUE else "false", XSD + "boolean")
    return Literal(value.key, RDF + "XMLLiteral")


def region(name: str) -> Region:
    return {name: Line(_SCALES[name])}


def facets(name: str) -> tuple[str, ...]:
    return ()


def restrict(name: str, facet: str, value: Value) -> Region | str:
    raise KeyError(facet)
