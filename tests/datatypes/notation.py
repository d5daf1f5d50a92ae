"""Short ways to write literals and data ranges."""

from reasoner.datatypes import value_of, values_of
from reasoner.owl import Datatype, DatatypeRestriction, FacetRestriction, Literal
from reasoner.owl.vocabulary import OWL, RDF, RDFS, XSD

MANY = 10**40

_NAMESPACES = {
    **dict.fromkeys(["real", "rational"], OWL),
    **dict.fromkeys(["PlainLiteral", "langString", "XMLLiteral", "langRange"], RDF),
    "Literal": RDFS,
}
_FACETS = {"ge": "minInclusive", "gt": "minExclusive", "le": "maxInclusive", "lt": "maxExclusive"}


def iri(name):
    return _NAMESPACES.get(name, XSD) + name


def literal(written):
    """An integer, `lexical^^name`, or a plain string."""
    if isinstance(written, int):
        return Literal(str(written), iri("integer"))
    lexical, caret, name = written.rpartition("^^")
    return Literal(lexical, iri(name)) if caret else Literal(written)


def value(written):
    return value_of(literal(written))


def data_range(name, **facets):
    datatype = Datatype(iri(name))
    restrictions = [FacetRestriction(iri(_FACETS.get(f, f)), literal(v)) for f, v in facets.items()]
    return DatatypeRestriction(datatype, restrictions) if facets else datatype


def values(name, **facets):
    return values_of(data_range(name, **facets))


def between(name, low, high):
    """The closed interval between two lexical forms of the datatype."""
    return values(name, ge=f"{low}^^{name}", le=f"{high}^^{name}")


def same(first, second):
    return (first & ~second).is_empty() and (second & ~first).is_empty()
