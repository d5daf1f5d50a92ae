"""One test for several values: ∃r.(C₁ ⊔ … ⊔ Cₙ) failing refutes every ∃r.Cᵢ."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Final

from entailment.patterns.templates import MIXED, POSITIVE, Template, occurrences
from reasoner import owl
from reasoner.owl import Construct, substitute

_BOTTOMS: Final[dict[type, Construct]] = {
    owl.ObjectProperty: owl.BOTTOM_OBJECT_PROPERTY,
    owl.DataProperty: owl.BOTTOM_DATA_PROPERTY,
}


def pooled(
    template: Template, variable: Construct, polarity: int, values: Sequence[Any]
) -> Template | None:
    """A template that follows from that of each value. With no values, it implies them all."""
    if isinstance(template.axiom, owl.DifferentIndividuals):
        if occurrences(template.axiom) != [variable]:
            return None
        (other,) = set(template.axiom.operands) - {variable}
        all_of = owl.ObjectIntersectionOf(owl.ObjectOneOf([value]) for value in values)
        return Template(owl.ClassAssertion(owl.ObjectComplementOf(all_of), other))
    if polarity == MIXED:
        return None
    if isinstance(variable, owl.Class):
        union = owl.ObjectUnionOf(values) if values else owl.OWL_NOTHING
        intersection = owl.ObjectIntersectionOf(values) if values else owl.OWL_THING
        return template.bound(variable, union if polarity == POSITIVE else intersection)
    if polarity != POSITIVE:
        return None
    if isinstance(variable, owl.NamedIndividual):
        filler = owl.ObjectOneOf(values) if values else owl.OWL_NOTHING

        def widened(part: Construct) -> Construct | None:
            if isinstance(part, owl.ObjectHasValue) and part.value == variable:
                return owl.ObjectSomeValuesFrom(part.property, filler)
            return None

        return Template(substitute(template.axiom, widened))
    bottom = _BOTTOMS.get(type(variable))
    return None if values or bottom is None else template.bound(variable, bottom)


def emptiness(classes: Sequence[owl.Class]) -> Template:
    return Template(owl.SubClassOf(owl.ObjectIntersectionOf(classes), owl.OWL_NOTHING))
