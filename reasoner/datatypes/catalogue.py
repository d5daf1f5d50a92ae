"""The datatypes that are decided by value, and the family that knows each."""

from __future__ import annotations

from functools import cache
from typing import Any, Protocol

from reasoner.datatypes.sets import Region
from reasoner.datatypes.values import Value
from reasoner.owl import Datatype, Literal
from reasoner.owl.iris import prefixed
from reasoner.owl.vocabulary import OWL, RDF, RDFS, XSD


class Family(Protocol):
    """A module of `families`. It knows its datatypes and their facets by their local names."""

    def parse(self, name: str, lexical: str) -> Value | None:
        """The value of a lexical form, or None if the datatype has no such form."""

    def spell(self, value: Any) -> Literal:
        """The canonical literal of a value."""

    def region(self, name: str) -> Region:
        """The value space."""

    def facets(self, name: str) -> tuple[str, ...]:
        """The facets that the datatype admits."""

    def restrict(self, name: str, facet: str, value: Any) -> Region | str:
        """The values that an admitted facet keeps or, if its value is unfit, what it must be."""


_MEMBERS = (
    ("numbers", OWL, "real rational"),
    ("numbers", XSD, "decimal integer long int short byte nonNegativeInteger positiveInteger"),
    ("numbers", XSD, "nonPositiveInteger negativeInteger"),
    ("numbers", XSD, "unsignedLong unsignedInt unsignedShort unsignedByte"),
    ("floats", XSD, "float double"),
    ("strings", RDF, "PlainLiteral langString"),
    ("strings", XSD, "string normalizedString token language Name NCName NMTOKEN anyURI"),
    ("binaries", XSD, "hexBinary base64Binary"),
    ("instants", XSD, "dateTime dateTimeStamp date time gYear gYearMonth"),
    ("durations", XSD, "duration yearMonthDuration dayTimeDuration"),
    ("facetless", XSD, "boolean"),
    ("facetless", RDF, "XMLLiteral"),
)
_FAMILIES = {name: family for family, _, names in _MEMBERS for name in names.split()}
NAMES = {space + name: name for _, space, names in _MEMBERS for name in names.split()}
"""The local name of each datatype, by its IRI."""

_BEYOND_THE_MAP = {
    *("langString", "date", "time", "gYear", "gYearMonth"),
    *("duration", "yearMonthDuration", "dayTimeDuration"),
}


def is_known(datatype: Datatype | str) -> bool:
    """Whether the values of the datatype are known. Any other is defined or opaque."""
    iri = datatype if isinstance(datatype, str) else datatype.iri
    return iri in NAMES or iri == RDFS + "Literal"


def in_datatype_map(datatype: Datatype | str) -> bool:
    """Whether the datatype is `rdfs:Literal` or in the OWL 2 datatype map."""
    iri = datatype if isinstance(datatype, str) else datatype.iri
    return is_known(iri) and NAMES.get(iri) not in _BEYOND_THE_MAP


@cache
def family_of(name: str) -> Family:
    """The family of the datatype with that local name."""
    module = f"reasoner.datatypes.families.{_FAMILIES[name]}"
    family: Family = __import__(module, fromlist=["parse"])
    return family


def shown(literal: Literal) -> str:
    """A literal as a message shows it."""
    text = literal.lexical if len(literal.lexical) <= 80 else literal.lexical[:77] + "..."
    tail = f"@{literal.language}" if literal.language else f"^^{prefixed(literal.datatype)}"
    return f'"{text}"{tail}'
