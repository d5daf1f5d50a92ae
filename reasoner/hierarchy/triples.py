"""A hierarchy of classes or properties, as its direct links in RDF or in axioms.

Each entity is linked to all that are directly above it. Equivalent entities are each stated
equivalent to one of them, so that a large group costs no square. An unsatisfiable class is
equivalent to `owl:Nothing`, and has no other link.
"""
# Compiled by mypyc.

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from reasoner.hierarchy.hierarchy import Hierarchy
from reasoner.owl import (
    Axiom,
    Class,
    DataProperty,
    Entity,
    EquivalentClasses,
    EquivalentDataProperties,
    EquivalentObjectProperties,
    ObjectProperty,
    SubClassOf,
    SubDataPropertyOf,
    SubObjectPropertyOf,
)
from reasoner.owl.terms import Triple
from reasoner.owl.vocabulary import OWL, RDFS

E = TypeVar("E", bound=Entity)

_AXIOMS: dict[type, tuple[Any, Any]] = {
    Class: (SubClassOf, EquivalentClasses),
    ObjectProperty: (SubObjectPropertyOf, EquivalentObjectProperties),
    DataProperty: (SubDataPropertyOf, EquivalentDataProperties),
}


def hierarchy_triples(hierarchy: Hierarchy[E]) -> Iterator[Triple]:
    """The direct links and the equivalences, as triples."""
    below, equal = RDFS + "subPropertyOf", OWL + "equivalentProperty"
    if isinstance(hierarchy.top, Class):
        below, equal = RDFS + "subClassOf", OWL + "equivalentClass"
    for group, parents in hierarchy.links():
        if len(group) > 1:
            first, *others = representative_first(group, hierarchy)
            for other in others:
                yield other.iri, equal, first.iri
        for lower in group:
            for parent in parents:
                for upper in parent:
                    yield lower.iri, below, upper.iri


def hierarchy_axioms(hierarchy: Hierarchy[E]) -> Iterator[Axiom]:
    """The direct links and the equivalences, as axioms."""
    below, equal = _AXIOMS[type(hierarchy.top)]
    for group, parents in hierarchy.links():
        if len(group) > 1:
            yield equal(representative_first(group, hierarchy))
        for lower in group:
            for parent in parents:
                for upper in parent:
                    yield below(lower, upper)


def representative_first(group: Sequence[E], hierarchy: Hierarchy[E]) -> list[E]:
    """The group in the order of its IRIs, but with the top or the bottom first."""
    ends = hierarchy.top, hierarchy.bottom
    return sorted(group, key=lambda entity: (entity not in ends, entity.iri))
