"""Statements in reserved vocabulary to axioms: OWL 2 Mapping to RDF Graphs, tables 7, 16, 18."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Final, final

from reasoner import owl
from reasoner.owl.annotated import Axiom
from reasoner.owl.class_axioms import Declaration, SubClassOf
from reasoner.owl.terms import Term
from reasoner.syntax.mapping import extensions
from reasoner.syntax.mapping import kinds as k
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.expressions import Expressions
from reasoner.syntax.mapping.graph import Unreadable, is_blank, is_variable, name_of, short

CHARACTERISTICS: Final[dict[Term, Callable[[owl.ObjectPropertyExpression], Axiom]]] = {
    v.INVERSE_FUNCTIONAL_PROPERTY: owl.InverseFunctionalObjectProperty,
    v.REFLEXIVE_PROPERTY: owl.ReflexiveObjectProperty,
    v.IRREFLEXIVE_PROPERTY: owl.IrreflexiveObjectProperty,
    v.SYMMETRIC_PROPERTY: owl.SymmetricObjectProperty,
    v.ASYMMETRIC_PROPERTY: owl.AsymmetricObjectProperty,
    v.TRANSITIVE_PROPERTY: owl.TransitiveObjectProperty,
}
_PROPERTY_KINDS: Final = (k.OBJECT_PROPERTY, k.DATA_PROPERTY, k.ANNOTATION_PROPERTY)


@final
class Statements:
    """A statement about a property of two kinds gives an axiom for each."""

    def __init__(self, expressions: Expressions) -> None:
        self.expressions: Final = expressions
        self.graph: Final = expressions.graph
        self.names: Final = expressions.names

    def axioms(self, subject: str, predicate: str, value: Term) -> list[Axiom]:
        """The axioms of a statement; `Unreadable` if it has none."""
        read = self.expressions
        if predicate == v.SUB_CLASS_OF:
            if read.range_kind(subject) == k.DATATYPE:
                raise Unreadable("rdfs:subClassOf on a datatype")
            return [SubClassOf(read.class_expression(subject), read.class_expression(value))]
        if predicate == v.TYPE:
            return self._typed(subject, value)
        if predicate == v.EQUIVALENT_CLASS:
            kinds = (read.range_kind(subject), read.range_kind(value))
            if k.DATATYPE in kinds and k.CLASS not in kinds:
                return [
                    owl.DatatypeDefinition(self.names.datatype(subject), read.data_range(value))
                ]
            return [owl.EquivalentClasses(read.class_expressions([subject, value]))]
        if predicate == v.DISJOINT_WITH:
            return [owl.DisjointClasses(read.class_expressions([subject, value]))]
        if predicate == v.DISJOINT_UNION_OF:
            return [self._disjoint_union(subject, self.graph.distinct_members(value))]
        if predicate == v.HAS_KEY:
            return [self._key(subject, self.graph.distinct_members(value))]
        if predicate == v.SAME_AS or predicate == v.DIFFERENT_FROM:
            pair = [self.names.individual(subject), self.names.individual(value)]
            return [
                (owl.SameIndividual if predicate == v.SAME_AS else owl.DifferentIndividuals)(pair)
            ]
        if predicate in v.CONSTRUCTORS:
            return [self._definition(subject, predicate, value)]
        return self._on_properties(subject, predicate, value)

    def _definition(self, name: str, constructor: str, operand: Term) -> Axiom:
        """OWL 1 puts a constructor on the name that it defines."""
        if is_variable(name) and constructor in v.RESTRICTIONS:
            raise Unreadable("a variable in the place of a restriction")
        defined = self.expressions.construct(name, constructor, operand)
        if isinstance(defined, owl.DataRange):
            return owl.DatatypeDefinition(self.names.datatype(name), defined)
        assert isinstance(defined, owl.ClassExpression)
        return owl.EquivalentClasses([self.names.class_(name), defined])

    def _disjoint_union(self, name: str, members: list[Term]) -> Axiom:
        union, operands = self.names.class_(name), self.expressions.class_expressions(members)
        if len(operands) > 1:
            return owl.DisjointUnion(union, operands)
        return owl.EquivalentClasses([union, operands[0] if operands else owl.OWL_NOTHING])

    def _key(self, subject: str, members: list[Term]) -> Axiom:
        read = self.expressions
        return owl.HasKey(
            read.class_expression(subject),
            read.object_properties([m for m in members if not read.is_data(m, None)]),
            [self.names.data_property(m) for m in members if read.is_data(m, None)],
        )

    def _on_properties(self, subject: str, predicate: str, value: Term) -> list[Axiom]:
        read = self.expressions
        if predicate == v.DOMAIN:
            return [self._domain(subject, value, kind) for kind in self._kinds([subject])]
        if predicate == v.RANGE:
            return [self._range(subject, value)]
        if predicate == v.SUB_PROPERTY_OF:
            kinds = self._kinds([subject, value]) or self._kinds([value])
            return [self._subproperty(subject, value, kind) for kind in kinds]
        if predicate == v.EQUIVALENT_PROPERTY or predicate == v.PROPERTY_DISJOINT_WITH:
            return self._property_sets([subject, value], predicate == v.PROPERTY_DISJOINT_WITH)
        if predicate == v.INVERSE_OF:
            first, second = read.object_properties([subject, value])
            return [owl.InverseObjectProperties(first, second)]
        if predicate == v.PROPERTY_CHAIN_AXIOM:
            chain = read.object_properties(self.graph.members(value))
            if not chain:
                raise Unreadable("an empty property chain")
            sub = chain[0] if len(chain) == 1 else owl.ObjectPropertyChain(chain)
            return [owl.SubObjectPropertyOf(sub, read.object_property(subject))]
        raise Unreadable(f"{short(predicate)} where it has no meaning")

    def _kinds(self, properties: list[Term]) -> list[int]:
        """The kinds that all the properties share. An annotation property comes last resort."""
        shared = k.PROPERTY
        for term in properties:
            shared &= self.expressions.property_kind(term) or k.OBJECT_PROPERTY
        shared = shared & k.LOGICAL_PROPERTY or shared
        return [kind for kind in _PROPERTY_KINDS if shared & kind]

    def _domain(self, subject: str, value: Term, kind: int) -> Axiom:
        read, names = self.expressions, self.names
        if kind == k.ANNOTATION_PROPERTY:
            return owl.AnnotationPropertyDomain(names.annotation_property(subject), _iri(value))
        domain = read.class_expression(value)
        if kind == k.DATA_PROPERTY:
            return owl.DataPropertyDomain(names.data_property(subject), domain)
        return owl.ObjectPropertyDomain(read.object_property(subject), domain)

    def _range(self, subject: str, value: Term) -> Axiom:
        read, names = self.expressions, self.names
        kind = read.property_kind(subject)
        # With a second kind as well, the OWL API still takes a named range for the annotation's.
        named = isinstance(value, str) and not is_blank(value) and not names.in_pattern
        if kind & k.ANNOTATION_PROPERTY and kind & k.LOGICAL_PROPERTY and named:
            reason = "the range of a property of two kinds, read as an annotation's"
            self.graph.remarks.append((reason, (subject, v.RANGE, value)))
            kind = k.ANNOTATION_PROPERTY
        if kind == k.ANNOTATION_PROPERTY:
            return owl.AnnotationPropertyRange(names.annotation_property(subject), _iri(value))
        if kind == k.DATA_PROPERTY and value == v.RESOURCE:
            return owl.DataPropertyRange(names.data_property(subject), owl.RDFS_LITERAL)
        if read.is_data(subject, value):
            return owl.DataPropertyRange(names.data_property(subject), read.data_range(value))
        return owl.ObjectPropertyRange(read.object_property(subject), read.class_expression(value))

    def _subproperty(self, sub: str, sup: Term, kind: int) -> Axiom:
        read, names = self.expressions, self.names
        if kind == k.OBJECT_PROPERTY:
            return owl.SubObjectPropertyOf(read.object_property(sub), read.object_property(sup))
        if kind == k.DATA_PROPERTY:
            return owl.SubDataPropertyOf(names.data_property(sub), names.data_property(sup))
        return owl.SubAnnotationPropertyOf(
            names.annotation_property(sub), names.annotation_property(sup)
        )

    def _property_sets(self, members: list[Term], disjoint: bool) -> list[Axiom]:
        axioms: list[Axiom] = []
        kinds = self._kinds(members)
        if k.OBJECT_PROPERTY in kinds:
            on_objects = (
                owl.DisjointObjectProperties if disjoint else owl.EquivalentObjectProperties
            )
            axioms.append(on_objects(self.expressions.object_properties(members)))
        if k.DATA_PROPERTY in kinds:
            on_data = owl.DisjointDataProperties if disjoint else owl.EquivalentDataProperties
            axioms.append(on_data([self.names.data_property(term) for term in members]))
        if not axioms:
            raise Unreadable("an axiom on annotation properties, or on properties of two kinds")
        return axioms

    def _typed(self, subject: str, type_: Term) -> list[Axiom]:
        read, names = self.expressions, self.names
        if isinstance(type_, str) and type_ in k.DECLARED_BY:
            if type_ == v.OBJECT_PROPERTY and self.graph.find(subject, v.INVERSE_OF) is not None:
                return []
            if type_ == v.NAMED_INDIVIDUAL and is_blank(subject):
                return [owl.ClassAssertion(owl.OWL_THING, names.individual(subject))]
            return [Declaration(names.entity(subject, k.DECLARED_BY[type_]))]
        if type_ in CHARACTERISTICS:
            return self._characteristic(subject, type_)
        if type_ == v.FUNCTIONAL_PROPERTY:
            return [
                owl.FunctionalDataProperty(names.data_property(subject))
                if kind == k.DATA_PROPERTY
                else owl.FunctionalObjectProperty(read.object_property(subject))
                for kind in self._kinds([subject])
            ]
        if type_ == v.RDFS_CLASS:
            kind = k.DATATYPE if read.range_kind(subject) == k.DATATYPE else k.CLASS
            return [Declaration(names.entity(subject, kind))]
        if type_ == v.PROPERTY:
            return [Declaration(names.entity(subject, kind)) for kind in self._kinds([subject])]
        if type_ == v.DEPRECATED_CLASS or type_ == v.DEPRECATED_PROPERTY:
            true = owl.Literal("true", v.BOOLEAN)
            return [names.annotation_assertion(subject, v.DEPRECATED, true)]
        if is_variable(subject):
            raise Unreadable("a variable in the place of an axiom")
        return self._of_node(subject, type_)

    def _characteristic(self, subject: str, type_: Term) -> list[Axiom]:
        """Before OWL 2 had keys, authors made data properties inverse functional, as in FOAF."""
        axioms = [CHARACTERISTICS[type_](self.expressions.object_property(subject))]
        has_data = self.expressions.property_kind(subject) & k.DATA_PROPERTY
        is_key = type_ == v.INVERSE_FUNCTIONAL_PROPERTY and has_data and not self.names.in_pattern
        if is_key and subject not in self._stated_keys:
            reason = "an inverse functional data property, read as a key"
            self.graph.remarks.append((reason, (subject, v.TYPE, type_)))
            axioms.append(owl.HasKey(owl.OWL_THING, [], [self.names.data_property(subject)]))
        return axioms

    @cached_property
    def _stated_keys(self) -> set[Term | None]:
        """The properties that are each a key of `owl:Thing` already, as in a file that we wrote."""
        graph = self.graph
        return {
            graph.find(key, v.FIRST)
            for subject, predicate, key in graph.schema
            if predicate == v.HAS_KEY and subject == owl.OWL_THING.iri
            if isinstance(key, str) and graph.find(key, v.REST) == v.NIL
        }

    def _of_node(self, node: str, type_: Term) -> list[Axiom]:
        read, names, graph = self.expressions, self.names, self.graph
        if type_ == v.IMP:
            return [extensions.rule(read, node)]
        if type_ == v.DESCRIPTION_GRAPH:
            return [extensions.description_graph(read, node)]
        if type_ == v.NEGATIVE_PROPERTY_ASSERTION:
            return [self._negative_assertion(node)]
        if type_ not in v.AXIOM_TYPES:
            raise Unreadable("a reserved type where it has no meaning")
        head = graph.find(node, v.DISTINCT_MEMBERS) or graph.get(node, v.MEMBERS)
        members = graph.distinct_members(head)
        if len(members) < 2:
            # As with `A owl:disjointWith A`, a thing set against itself is meant.
            members = graph.members(head)[:2]
        if len(members) < 2:
            return []
        if type_ == v.ALL_DISJOINT_CLASSES:
            return [owl.DisjointClasses(read.class_expressions(members))]
        if type_ == v.ALL_DIFFERENT:
            return [owl.DifferentIndividuals([names.individual(term) for term in members])]
        return self._property_sets(members, True)

    def _negative_assertion(self, node: str) -> Axiom:
        names, graph = self.names, self.graph
        source = names.individual(graph.get(node, v.SOURCE_INDIVIDUAL))
        on = graph.get(node, v.ASSERTION_PROPERTY)
        target = graph.find(node, v.TARGET_INDIVIDUAL)
        if target is None:
            value = names.literal(graph.get(node, v.TARGET_VALUE))
            return owl.NegativeDataPropertyAssertion(names.data_property(on), source, value)
        role = self.expressions.object_property(on)
        return owl.NegativeObjectPropertyAssertion(role, source, names.individual(target))


def _iri(term: Term) -> str:
    if isinstance(term, str) and is_blank(term):
        raise Unreadable("an expression as the domain or range of an annotation property")
    return name_of(term)
