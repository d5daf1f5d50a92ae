"""The plain assertions of an ontology, over the ids of a dictionary."""

from collections.abc import Iterator, Mapping, Set
from typing import NamedTuple, cast

from reasoner import owl
from reasoner.facts.dictionary import Dictionary
from reasoner.facts.relation import Relation
from reasoner.owl.terms import Triple
from reasoner.owl.vocabulary import OWL, RDF

TYPE = RDF + "type"
NAMED_INDIVIDUAL = OWL + "NamedIndividual"
SAME_AS = OWL + "sameAs"


class Facts(NamedTuple):
    """Assertions without annotations, whose classes and properties are names. It is immutable."""

    terms: Dictionary
    types: Relation
    """Each individual with its classes. `owl:NamedIndividual` stands for its declaration."""
    objects: Mapping[int, Relation]
    """The pairs of each object property, or of `owl:sameAs`."""
    values: Mapping[int, Relation]
    """The pairs of each data property. No literal is ill-typed, or of a defined datatype."""
    datatypes: Set[str] = frozenset()
    """At least the datatypes of those literals."""

    @classmethod
    def none(cls, terms: Dictionary) -> "Facts":
        return cls(terms, Relation(), {}, {})

    def size(self) -> int:
        return sum(map(len, (self.types, *self.objects.values(), *self.values.values())))

    def holds(self, axiom: owl.Axiom) -> bool:
        """Whether the axiom is one of `axioms`."""
        triple = plain_triple(axiom)
        if triple is None or isinstance(axiom, owl.AnnotationAssertion):
            return False
        subject, predicate, value = map(self.terms.lookup, triple)
        if triple[1] == TYPE:
            return (subject, value) in self.types
        is_data = isinstance(axiom, owl.DataPropertyAssertion)
        pairs = (self.values if is_data else self.objects).get(predicate, ())
        return (subject, value) in pairs or (triple[1] == SAME_AS and (value, subject) in pairs)

    def axioms(self) -> Iterator[owl.Axiom]:
        """The same assertions as objects, which take fifty times the memory."""
        decode = self.terms.decode
        for subject, class_ in self.types:
            one, iri = individual_of(self.terms, subject), cast(str, decode(class_))
            if iri == NAMED_INDIVIDUAL:
                yield owl.Declaration(cast(owl.NamedIndividual, one))
            else:
                yield owl.ClassAssertion(owl.Class(iri), one)
        for predicate, pairs in self.objects.items():
            role = owl.ObjectProperty(cast(str, decode(predicate)))
            for pair in pairs:
                ends = [individual_of(self.terms, end) for end in pair]
                if role.iri == SAME_AS:
                    yield owl.SameIndividual(ends)
                else:
                    yield owl.ObjectPropertyAssertion(role, ends[0], ends[1])
        for predicate, pairs in self.values.items():
            property = owl.DataProperty(cast(str, decode(predicate)))
            for subject, value in pairs:
                literal = cast(owl.Literal, decode(value))
                yield owl.DataPropertyAssertion(
                    property, individual_of(self.terms, subject), literal
                )


def individual_of(terms: Dictionary, id_: int) -> owl.Individual:
    """The individual that an IRI or a blank node stands for."""
    name = cast(str, terms.decode(id_))
    return owl.AnonymousIndividual(name) if name.startswith("_:") else owl.NamedIndividual(name)


def plain_triple(axiom: owl.Axiom) -> Triple | None:
    """The triple of an assertion, or of an individual's declaration, if one triple says it all."""
    if axiom.annotations:
        return None
    match axiom:
        case owl.AnnotationAssertion() | owl.DataPropertyAssertion():
            value = axiom.value if isinstance(axiom.value, owl.Literal) else _node(axiom.value)
            return _node(axiom.subject), axiom.property.iri, value
        case owl.ObjectPropertyAssertion(owl.ObjectProperty(iri)):
            return _node(axiom.subject), iri, _node(axiom.value)
        case owl.ClassAssertion(owl.Class(iri)):
            return _node(axiom.individual), TYPE, iri
        case owl.Declaration(owl.NamedIndividual(iri)):
            return iri, TYPE, NAMED_INDIVIDUAL
        case owl.SameIndividual([first, second]):
            if isinstance(first, owl.AnonymousIndividual) and isinstance(second, owl.Entity):
                first, second = second, first  # The writer of triples puts names first.
            return _node(first), SAME_AS, _node(second)
    return None


def _node(individual: owl.Individual | str) -> str:
    return individual if isinstance(individual, str) else cast(str, individual.parts()[0])
