"""Datatype restrictions as their authors mean them.

XML Schema reads the value of a facet in the datatype that it restricts, and lets a derived
datatype be restricted further. OWL 2 does neither, but real ontologies do both.
"""

from __future__ import annotations

from collections.abc import Mapping

from reasoner.datatypes.catalogue import NAMES, is_known
from reasoner.datatypes.lines import BOUNDS
from reasoner.datatypes.literals import IllTypedLiteralError, value_of
from reasoner.datatypes.ranges import values_of
from reasoner.datatypes.values import space_of
from reasoner.errors import UnsupportedError
from reasoner.owl import (
    DataIntersectionOf,
    DataRange,
    Datatype,
    DatatypeRestriction,
    FacetRestriction,
    Literal,
)
from reasoner.owl.iris import prefixed
from reasoner.owl.vocabulary import OWL, XSD

_LENGTHS = (XSD + "length", XSD + "minLength", XSD + "maxLength")
_FLOATS = ("float", "double")
_DOUBLE_EXPONENT = 324
"""No finite double but zero has a decimal exponent further from zero."""


def as_meant(given: DatatypeRestriction, definitions: Mapping[Datatype, DataRange]) -> DataRange:
    """The restriction of a built-in datatype that is meant, with facet values that fit it.

    A value that has no fitting reading stays as it is, for `values_of` to refuse. To restrict an
    opaque datatype gives an unknown part of it. So a subset of an ontology that lacks a definition
    entails no more than the whole, as justifications need.
    """
    datatype, facets = given.datatype, given.restrictions
    seen: set[Datatype] = set()
    while not is_known(datatype):
        definition = definitions.get(datatype)
        if definition is None:
            part = Datatype("_:" + repr(DatatypeRestriction(datatype, sorted(facets, key=repr))))
            return DataIntersectionOf([datatype, part])
        if datatype in seen:
            raise UnsupportedError(f"the datatype {prefixed(datatype.iri)} is defined by itself")
        seen.add(datatype)
        if isinstance(definition, DatatypeRestriction):
            datatype, facets = definition.datatype, definition.restrictions + facets
        elif isinstance(definition, Datatype):
            datatype = definition
        else:
            name, kind = prefixed(datatype.iri), type(definition).__name__
            raise UnsupportedError(f"{name} has no facets, being defined as {kind}")
    return DatatypeRestriction(datatype, [_fitted(facet, datatype) for facet in facets])


def _fitted(given: FacetRestriction, datatype: Datatype) -> FacetRestriction:
    other = _reading(given, datatype)
    if other is None:
        return given
    try:
        value_of(other)
    except IllTypedLiteralError:
        return given
    return FacetRestriction(given.facet, other)


def _reading(given: FacetRestriction, datatype: Datatype) -> Literal | None:
    """The same text in the datatype that the facet needs, if it was given another."""
    text, space = given.value.lexical, space_of(value_of(given.value))
    if given.facet in _LENGTHS:
        return Literal(text, XSD + "integer") if space == "string" else None
    if given.facet.removeprefix(XSD) not in BOUNDS or datatype.iri not in NAMES:
        return None
    if NAMES[datatype.iri] in _FLOATS:
        is_numeral = space in ("string", "integer", "decimal", *_FLOATS)
        return Literal(text, datatype.iri) if is_numeral else None
    if (values_of(datatype) & values_of(Datatype(OWL + "real"))).is_empty():
        return Literal(text, datatype.iri) if space == "string" else None
    if space in _FLOATS:
        return Literal(_without_exponent(text), XSD + "decimal")
    return Literal(text, XSD + "decimal") if space == "string" else None


def _without_exponent(numeral: str) -> str:
    from decimal import Context

    number = Context(prec=len(numeral), traps=[]).create_decimal(numeral.strip())
    return f"{number:f}" if abs(number.adjusted()) <= _DOUBLE_EXPONENT else numeral
