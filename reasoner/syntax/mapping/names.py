"""Terms as entities and values. Each entity is made once, and shared by all its axioms."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Mapping
from typing import Final, final

from reasoner.owl import entities as e
from reasoner.owl.annotated import AnnotationValue, Axiom
from reasoner.owl.annotation_axioms import AnnotationAssertion
from reasoner.owl.assertions import DataPropertyAssertion, ObjectPropertyAssertion
from reasoner.owl.construct import Construct
from reasoner.owl.terms import Term
from reasoner.syntax.mapping import kinds as k
from reasoner.syntax.mapping.graph import Unreadable, is_blank, is_variable, name_of, node_of

VARIABLE: Final = "?"
"""The datatype of a variable that stands for a literal."""


@final
class Names:
    """The entities of all documents that are read together."""

    def __init__(self, kinds: Mapping[str, int], in_pattern: bool = False) -> None:
        self.kinds: Final = kinds
        self.in_pattern: Final = in_pattern
        """A pattern is not repaired: it matches as asserted where it has no exact reading."""
        self.rule_variables: Final[set[str]] = set()
        self._classes: Final[dict[Term, e.Class]] = {}
        self._object_properties: Final[dict[Term, e.ObjectProperty]] = {}
        self._data_properties: Final[dict[Term, e.DataProperty]] = {}
        self._annotation_properties: Final[dict[Term, e.AnnotationProperty]] = {}
        self._individuals: Final[dict[Term, e.Individual]] = {}
        self._constructs: Final[dict[Construct, Construct]] = {}

    def kind(self, name: str) -> int:
        return self.kinds.get(name, 0) or k.built_in(name)

    def class_(self, term: Term) -> e.Class:
        entity = self._classes.get(term)
        if entity is None:
            entity = self._classes[term] = e.Class(self._name(term, k.CLASS, k.RANGE))
        return entity

    def datatype(self, term: Term) -> e.Datatype:
        return e.Datatype(self._name(term, k.DATATYPE, k.RANGE))

    def object_property(self, term: Term) -> e.ObjectProperty:
        entity = self._object_properties.get(term)
        if entity is None:
            entity = e.ObjectProperty(self._name(term, k.OBJECT_PROPERTY, k.PROPERTY))
            self._object_properties[term] = entity
        return entity

    def data_property(self, term: Term) -> e.DataProperty:
        entity = self._data_properties.get(term)
        if entity is None:
            entity = e.DataProperty(self._name(term, k.DATA_PROPERTY, k.PROPERTY))
            self._data_properties[term] = entity
        return entity

    def annotation_property(self, term: Term) -> e.AnnotationProperty:
        entity = self._annotation_properties.get(term)
        if entity is None:
            entity = e.AnnotationProperty(self._name(term, k.ANNOTATION_PROPERTY, k.PROPERTY))
            self._annotation_properties[term] = entity
        return entity

    def individual(self, term: Term) -> e.Individual:
        entity = self._individuals.get(term)
        if entity is None:
            node = node_of(term)
            entity = e.AnonymousIndividual(node) if is_blank(node) else e.NamedIndividual(node)
            self._individuals[term] = entity
        return entity

    def entity(self, term: Term, kind: int) -> e.Entity:
        """The entity of one kind."""
        if kind == k.CLASS:
            return self.class_(term)
        if kind == k.DATATYPE:
            return self.datatype(term)
        if kind == k.OBJECT_PROPERTY:
            return self.object_property(term)
        if kind == k.DATA_PROPERTY:
            return self.data_property(term)
        if kind == k.ANNOTATION_PROPERTY:
            return self.annotation_property(term)
        individual = self.individual(name_of(term))
        assert isinstance(individual, e.NamedIndividual)
        return individual

    def literal(self, term: Term) -> e.Literal:
        if isinstance(term, e.Literal):
            return term
        if self.in_pattern and is_variable(term):
            return e.Literal(term, VARIABLE)
        raise Unreadable("a name in the place of a literal")

    def is_literal(self, term: Term) -> bool:
        """Whether the term is a literal, or a variable that stands for one."""
        if isinstance(term, e.Literal):
            return True
        return self.in_pattern and self.kinds.get(term, 0) & k.VALUE == k.LITERAL

    def resource(self, node: str) -> str | e.AnonymousIndividual:
        """The subject of an annotation."""
        return e.AnonymousIndividual(node) if is_blank(node) else node

    def annotation_value(self, term: Term) -> AnnotationValue:
        return term if isinstance(term, e.Literal) else self.resource(term)

    def property_assertion(self, subject: str, predicate: str, value: Term) -> Axiom | None:
        """The axiom of a triple whose value fits a kind of its predicate."""
        kind = self.kinds.get(predicate, 0)
        if kind & k.OBJECT_PROPERTY and not self.is_literal(value):
            return ObjectPropertyAssertion(
                self.object_property(predicate), self.individual(subject), self.individual(value)
            )
        if kind & k.DATA_PROPERTY and self._takes_as_data(kind, value):
            return DataPropertyAssertion(
                self.data_property(predicate), self.individual(subject), self.literal(value)
            )
        if (kind or k.built_in(predicate)) & k.ANNOTATION_PROPERTY:
            return self.annotation_assertion(subject, predicate, value)
        return None

    def annotation_assertion(self, subject: str, predicate: str, value: Term) -> Axiom:
        return AnnotationAssertion(
            self.annotation_property(predicate),
            self.resource(subject),
            self.annotation_value(value),
        )

    def of_both_sorts(self) -> list[str]:
        """The names that have been read as an object property and as a data property."""
        return [p.iri for p in self._data_properties.values() if p.iri in self._object_properties]

    def shared(self, construct: Construct) -> Construct:
        """The first construct that was equal to this one. Comparing these never goes deep."""
        return self._constructs.setdefault(construct, construct)

    def _takes_as_data(self, kind: int, value: Term) -> bool:
        if kind & k.ANNOTATION_PROPERTY:
            return False  # Editors of OWL 1 gave both types to an annotation property for literals.
        return isinstance(value, e.Literal) or (self.in_pattern and is_variable(value))

    def _name(self, term: Term, kind: int, rivals: int) -> str:
        name = name_of(term)
        if self.in_pattern:
            known = self.kind(name) & rivals
            if known and not known & kind:
                raise Unreadable("a name of another kind")
        return name
