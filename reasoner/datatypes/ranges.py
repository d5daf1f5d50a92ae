"""From data ranges to sets of values."""

from __future__ import annotations

from functools import lru_cache, reduce
from operator import and_, or_

from reasoner.datatypes.catalogue import NAMES, family_of, is_known, shown
from reasoner.datatypes.literals import value_of
from reasoner.datatypes.sets import ValueSet
from reasoner.errors import UnsupportedError
from reasoner.owl import (
    RDFS_LITERAL,
    DataComplementOf,
    DataIntersectionOf,
    DataOneOf,
    DataRange,
    Datatype,
    DatatypeRestriction,
    DataUnionOf,
    FacetRestriction,
)
from reasoner.owl.iris import prefixed
from reasoner.owl.vocabulary import RDF, XSD


@lru_cache(maxsize=4096)
def values_of(data_range: DataRange) -> ValueSet:
    """The values of a data range over known datatypes.

    Raises an `InputError` for an ill-typed literal, or a facet that its datatype does not admit.
    """
    match data_range:
        case Datatype(iri):
            if data_range == RDFS_LITERAL:
                return ValueSet.everything()
            if iri not in NAMES:
                raise UnsupportedError(f"the values of the datatype {prefixed(iri)} are not known")
            return ValueSet(family_of(NAMES[iri]).region(NAMES[iri]))
        case DatatypeRestriction(datatype, restrictions):
            kept = [_satisfying(datatype.iri, restriction) for restriction in restrictions]
            return reduce(and_, kept, values_of(datatype))
        case DataOneOf(literals):
            return ValueSet.of(map(value_of, literals))
        case DataComplementOf(operand):
            return ~values_of(operand)
        case DataIntersectionOf(operands):
            return reduce(and_, map(values_of, operands), ValueSet.everything())
        case DataUnionOf(operands):
            return reduce(or_, map(values_of, operands), ValueSet.of(()))
    raise TypeError(f"{data_range!r} is not a data range")


def _satisfying(datatype: str, restriction: FacetRestriction) -> ValueSet:
    name = NAMES.get(datatype)
    facets = family_of(name).facets(name) if name else ()
    admitted = {(RDF if facet == "langRange" else XSD) + facet: facet for facet in facets}
    if name is None or restriction.facet not in admitted:
        others = ", ".join(map(prefixed, admitted)) or "none"
        reason = f"it has {others}" if is_known(datatype) else "only built-in datatypes have facets"
        raise UnsupportedError(
            f"{prefixed(datatype)} has no facet {prefixed(restriction.facet)} in OWL 2: {reason}"
        )
    kept = family_of(name).restrict(name, admitted[restriction.facet], value_of(restriction.value))
    if isinstance(kept, str):
        raise UnsupportedError(
            f"the facet {prefixed(restriction.facet)} of {prefixed(datatype)} needs {kept},"
            f" not {shown(restriction.value)}"
        )
    return ValueSet(kept)
