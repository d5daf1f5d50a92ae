"""From the structural specification to concepts in negation normal form."""
# Compiled by mypyc.

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from reasoner import owl
from reasoner.clauses.concepts import Concepts
from reasoner.clauses.numbering import (
    BOTTOM,
    TOP,
    complement,
    complement_range,
    forward,
    positive_range,
)
from reasoner.clauses.refusals import not_simple
from reasoner.errors import UnsupportedError
from reasoner.facts.dictionary import FIRST_TERM, Dictionary
from reasoner.packed.numbers import Concept, Individual, Range, Role

if TYPE_CHECKING:
    from reasoner.clauses.ranges import Ranges

MOST_CARDINALITY: Final = 10**15
_TEST_INDIVIDUALS: Final = {f"_: {number}": number for number in range(FIRST_TERM)}


@final
class Names:
    """The names that some axioms mention, with their numbers."""

    def __init__(self) -> None:
        self.classes: dict[owl.Class, Concept] = {}
        self.object_properties: dict[owl.ObjectProperty, Role] = {}
        self.data_properties: dict[owl.DataProperty, Role] = {}
        self.individuals: dict[Individual, owl.Individual] = {}
        self.nominals: dict[Individual, Concept] = {}
        """The concept {a} of each individual that a class expression mentions."""
        self.literals: dict[Range, owl.Literal] = {}
        """The first spelling of each constant."""
        self.opaque_datatypes: dict[str, None] = {}

    def update(self, other: Names) -> None:
        self.classes.update(other.classes)
        self.object_properties.update(other.object_properties)
        self.data_properties.update(other.data_properties)
        self.individuals.update(other.individuals)
        self.nominals.update(other.nominals)
        self.opaque_datatypes.update(other.opaque_datatypes)
        for constant, literal in other.literals.items():
            self.literals.setdefault(constant, literal)


@final
class Normaliser:
    """Translates, and notes in `names` what it meets. It adds no clause, so it may fail halfway."""

    def __init__(self, concepts: Concepts, ranges: Ranges, terms: Dictionary) -> None:
        self._terms: Final = terms
        self._concepts: Final = concepts
        self._hierarchy: Final = concepts.hierarchy
        self._ranges: Final = ranges
        self.names = Names()
        self.classes: dict[str, Concept] = {owl.OWL_THING.iri: TOP, owl.OWL_NOTHING.iri: BOTTOM}
        self.leaves: dict[str, Concept] = {}
        """Classes that only some of the ontologies over these clauses define. See `Leaf`."""

    def individual(self, individual: owl.Individual) -> Individual:
        name = _name(individual)
        known = _TEST_INDIVIDUALS.get(name)
        number = Individual(self._terms.intern(name) if known is None else known)
        self.names.individuals[number] = individual
        return number

    def find_individual(self, individual: owl.Individual) -> Individual:
        """Its number, or 0 if it has none."""
        return Individual(self._terms.lookup(_name(individual)))

    def is_named(self, individual: Individual) -> bool:
        """Whether rules and keys apply to it."""
        return individual >= FIRST_TERM and not self._terms.is_blank(individual)

    def nominal(self, individual: owl.Individual) -> Concept:
        number = self.individual(individual)
        concept = self.names.nominals[number] = self._concepts.nominal(number)
        return concept

    def role(self, property: owl.ObjectPropertyExpression) -> Role:
        role = self._hierarchy.number(property)
        named = property.property if isinstance(property, owl.ObjectInverseOf) else property
        assert isinstance(named, owl.ObjectProperty)
        self.names.object_properties[named] = forward(role)
        return role

    def simple_role(self, property: owl.ObjectPropertyExpression, use: str) -> Role:
        role = self.role(property)
        if not self._concepts.roles[role].is_simple:
            raise not_simple(property, use, self._hierarchy.why_not_simple(property))
        if self._concepts.roles[role].is_structural:
            raise UnsupportedError(f"a property of a description graph cannot be in {use}")
        return role

    def data_role(self, property: owl.DataProperty) -> Role:
        role = self.names.data_properties[property] = self._hierarchy.data_number(property)
        return role

    def constant(self, literal: owl.Literal) -> Range:
        number = self._ranges.constant(literal)
        self.names.literals.setdefault(number, literal)
        self._note_opaque(number)
        return number

    def range(self, given: owl.DataRange) -> Range:
        number = self._ranges.number(given)
        self._note_opaque(number)
        if not isinstance(given, owl.Datatype):
            for part in given.walk():
                if isinstance(part, owl.Literal):
                    self.constant(part)
        return number

    def declare(self, entity: owl.Entity) -> None:
        if isinstance(entity, owl.Class):
            self.concept(entity)
        elif isinstance(entity, owl.NamedIndividual):
            self.individual(entity)
        elif isinstance(entity, owl.DataProperty):
            self.data_role(entity)
        elif isinstance(entity, owl.ObjectProperty) and entity != owl.TOP_OBJECT_PROPERTY:
            self.role(entity)

    def concept(self, expression: owl.ClassExpression) -> Concept:
        concepts = self._concepts
        if isinstance(expression, owl.Class):
            concept = self.leaves.get(expression.iri) if self.leaves else None
            if concept is None:
                concept = self.classes.get(expression.iri)
            if concept is None:
                concept = self.classes[expression.iri] = concepts.fresh()
            self.names.classes[expression] = concept
            return concept
        if isinstance(expression, owl.ObjectSomeValuesFrom):
            return concepts.some(self.role(expression.property), self.concept(expression.filler))
        if isinstance(expression, owl.ObjectIntersectionOf):
            return concepts.conjunction([self.concept(part) for part in expression.operands])
        if isinstance(expression, owl.ObjectAllValuesFrom):
            return concepts.only(self.role(expression.property), self.concept(expression.filler))
        if isinstance(expression, owl.ObjectUnionOf):
            return concepts.disjunction([self.concept(part) for part in expression.operands])
        if isinstance(expression, owl.ObjectComplementOf):
            return complement(self.concept(expression.operand))
        if isinstance(expression, owl.ObjectOneOf):
            return concepts.disjunction([self.nominal(one) for one in expression.individuals])
        if isinstance(expression, owl.ObjectHasValue):
            return concepts.some(self.role(expression.property), self.nominal(expression.value))
        if isinstance(expression, owl.ObjectHasSelf):
            return concepts.has_self(self.simple_role(expression.property, "a Self restriction"))
        if isinstance(expression, owl.DataHasValue):
            return self.data_at_least(1, expression.property, self.constant(expression.value))
        if isinstance(expression, owl.DataSomeValuesFrom):
            return self.data_at_least(1, expression.property, self.range(expression.filler))
        if isinstance(expression, owl.DataAllValuesFrom):
            return complement(
                self.data_at_least(
                    1, expression.property, complement_range(self.range(expression.filler))
                )
            )
        if isinstance(expression, (owl.ObjectMinCardinality, owl.DataMinCardinality)):
            return self._at_least(expression, 0)
        if isinstance(expression, (owl.ObjectMaxCardinality, owl.DataMaxCardinality)):
            return complement(self._at_least(expression, 1))
        assert isinstance(expression, (owl.ObjectExactCardinality, owl.DataExactCardinality))
        bounds: list[Concept] = [
            self._at_least(expression, 0),
            complement(self._at_least(expression, 1)),
        ]
        return concepts.conjunction(bounds)

    def at_least(
        self, number: i64, property: owl.ObjectPropertyExpression, filler: Concept
    ) -> Concept:
        if number <= 1:
            return self._concepts.at_least(number, self.role(property), filler)
        role = self.simple_role(property, "a cardinality restriction")
        return self._concepts.at_least(number, role, filler)

    def data_at_least(self, number: i64, property: owl.DataProperty, range: Range) -> Concept:
        role = self.data_role(property)
        if number == 0:
            return TOP
        if property == owl.BOTTOM_DATA_PROPERTY or not self._ranges.may_hold(range, number):
            return BOTTOM
        if property == owl.TOP_DATA_PROPERTY:
            if self._ranges.is_opaque(range):
                raise UnsupportedError("owl:topDataProperty cannot range over an opaque datatype")
            return TOP
        return self._concepts.data_at_least(number, role, range)

    def _note_opaque(self, number: Range) -> None:
        for iri in self._ranges.opaque.get(positive_range(number), ()):
            self.names.opaque_datatypes[iri] = None

    def _at_least(
        self, restriction: owl.ObjectCardinality | owl.DataCardinality, more: int
    ) -> Concept:
        if not 0 <= restriction.cardinality <= MOST_CARDINALITY:
            raise UnsupportedError(f"a cardinality must be from 0 to {MOST_CARDINALITY}")
        number = restriction.cardinality + more
        if isinstance(restriction, owl.DataCardinality):
            return self.data_at_least(number, restriction.property, self.range(restriction.filler))
        return self.at_least(number, restriction.property, self.concept(restriction.filler))


def _name(individual: owl.Individual) -> str:
    if isinstance(individual, owl.NamedIndividual):
        return individual.iri
    assert isinstance(individual, owl.AnonymousIndividual)
    return individual.node
