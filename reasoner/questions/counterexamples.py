"""An axiom is entailed if no counterexample to it has a model."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from reasoner import owl
from reasoner.errors import UnsupportedError

X, Y, Z = (owl.AnonymousIndividual(f"_: {number}") for number in range(3))
"""The individuals that tests use. The space keeps their labels apart from any document's."""
MARKER = owl.Class("urn:eremite: marker")
UNKNOWN = owl.Datatype("urn:eremite: unknown")
"""An opaque datatype, which can stand for any set of values."""

Counterexample = list[owl.Axiom]


def counterexamples(axiom: owl.Axiom) -> Iterator[Counterexample]:
    """Sets of assertions, one of which holds in every interpretation that breaks the axiom."""
    if isinstance(axiom, owl.Assertion):
        yield from _against_assertion(axiom)
    elif inclusions := list(_inclusions(axiom)):
        for sub, sup in inclusions:
            yield [owl.ClassAssertion(sub, X), owl.ClassAssertion(owl.ObjectComplementOf(sup), X)]
    elif isinstance(axiom, owl.ObjectPropertyCharacteristic):
        yield _against_characteristic(axiom)
    elif isinstance(axiom, owl.SubObjectPropertyOf):
        lower = axiom.sub
        chain = lower.properties if isinstance(lower, owl.ObjectPropertyChain) else (lower,)
        if axiom.sup != owl.TOP_OBJECT_PROPERTY:
            yield _against_chain(chain, axiom.sup)
    elif isinstance(axiom, owl.EquivalentObjectProperties):
        for first, second in _ring(axiom.operands):
            yield from counterexamples(owl.SubObjectPropertyOf(first, second))
    elif isinstance(axiom, owl.InverseObjectProperties):
        yield from counterexamples(
            owl.EquivalentObjectProperties([axiom.first, axiom.second.inverse()])
        )
    elif isinstance(axiom, owl.DisjointObjectProperties):
        for pair in combinations(axiom.operands, 2):
            yield [owl.ObjectPropertyAssertion(property, X, Y) for property in pair]
    elif isinstance(axiom, owl.SubDataPropertyOf):
        if axiom.sup != owl.TOP_DATA_PROPERTY:
            yield _against_data_inclusion(axiom.sub, axiom.sup)
    elif isinstance(axiom, owl.EquivalentDataProperties):
        for first, second in _ring(axiom.operands):
            yield from counterexamples(owl.SubDataPropertyOf(first, second))
    elif isinstance(axiom, owl.DLSafeRule | owl.DescriptionGraph):
        raise UnsupportedError("a rule or a description graph cannot be a conclusion")


def _ring(operands: tuple[owl.Construct, ...]) -> Iterator[tuple[Any, Any]]:
    return zip(operands, operands[1:] + operands[:1], strict=True)


def _inclusions(axiom: owl.Axiom) -> Iterator[tuple[owl.ClassExpression, owl.ClassExpression]]:
    thing = owl.OWL_THING
    if isinstance(axiom, owl.SubClassOf):
        yield axiom.sub, axiom.sup
    elif isinstance(axiom, owl.EquivalentClasses):
        yield from _ring(axiom.operands)
    elif isinstance(axiom, owl.DisjointClasses | owl.DisjointUnion):
        if isinstance(axiom, owl.DisjointUnion):
            yield from _ring((axiom.union, owl.ObjectUnionOf(axiom.operands)))
        for first, second in combinations(axiom.operands, 2):
            yield first, owl.ObjectComplementOf(second)
    elif isinstance(axiom, owl.ObjectPropertyDomain):
        yield owl.ObjectSomeValuesFrom(axiom.property, thing), axiom.domain
    elif isinstance(axiom, owl.ObjectPropertyRange):
        yield owl.ObjectSomeValuesFrom(axiom.property.inverse(), thing), axiom.range
    elif isinstance(axiom, owl.DataPropertyDomain):
        yield owl.DataSomeValuesFrom(axiom.property, owl.RDFS_LITERAL), axiom.domain
    elif isinstance(axiom, owl.DataPropertyRange):
        yield thing, owl.DataAllValuesFrom(axiom.property, axiom.range)
    elif isinstance(axiom, owl.FunctionalDataProperty):
        yield thing, owl.DataMaxCardinality(1, axiom.property)


def _against_assertion(axiom: owl.Assertion) -> Iterator[Counterexample]:
    if isinstance(axiom, owl.ClassAssertion):
        yield [owl.ClassAssertion(owl.ObjectComplementOf(axiom.expression), axiom.individual)]
    elif isinstance(axiom, owl.SameIndividual):
        for other in axiom.operands[1:]:
            yield [owl.DifferentIndividuals([axiom.operands[0], other])]
    elif isinstance(axiom, owl.DifferentIndividuals):
        for pair in combinations(axiom.operands, 2):
            yield [owl.SameIndividual(pair)]
    elif not (
        isinstance(axiom, owl.ObjectPropertyAssertion) and axiom.property == owl.TOP_OBJECT_PROPERTY
    ):
        yield [_OPPOSITES[type(axiom)](*axiom.parts()[:-1])]


_OPPOSITES: dict[type, Callable[..., owl.Axiom]] = {
    owl.ObjectPropertyAssertion: owl.NegativeObjectPropertyAssertion,
    owl.NegativeObjectPropertyAssertion: owl.ObjectPropertyAssertion,
    owl.DataPropertyAssertion: owl.NegativeDataPropertyAssertion,
    owl.NegativeDataPropertyAssertion: owl.DataPropertyAssertion,
}


def _against_characteristic(axiom: owl.ObjectPropertyCharacteristic) -> Counterexample:
    property, edge = axiom.property, owl.ObjectPropertyAssertion
    if isinstance(axiom, owl.InverseFunctionalObjectProperty):
        property = property.inverse()
    if isinstance(axiom, owl.FunctionalObjectProperty | owl.InverseFunctionalObjectProperty):
        return [edge(property, X, Y), edge(property, X, Z), owl.DifferentIndividuals([Y, Z])]
    if isinstance(axiom, owl.IrreflexiveObjectProperty):
        return [edge(property, X, X)]
    if isinstance(axiom, owl.AsymmetricObjectProperty):
        return [edge(property, X, Y), edge(property, Y, X)]
    if isinstance(axiom, owl.ReflexiveObjectProperty):
        return _against_chain((), property)
    if isinstance(axiom, owl.SymmetricObjectProperty):
        return _against_chain((property.inverse(),), property)
    return _against_chain((property, property), property)


def _against_chain(
    chain: tuple[owl.ObjectPropertyExpression, ...], sup: owl.ObjectPropertyExpression
) -> Counterexample:
    path: owl.ClassExpression = MARKER
    for property in reversed(chain):
        path = owl.ObjectSomeValuesFrom(property, path)
    missing = owl.ObjectAllValuesFrom(sup, owl.ObjectComplementOf(MARKER))
    return [owl.ClassAssertion(path, X), owl.ClassAssertion(missing, X)]


def _against_data_inclusion(sub: owl.DataProperty, sup: owl.DataProperty) -> Counterexample:
    if sub == owl.TOP_DATA_PROPERTY:
        # No restriction asks for every value, so any model has a counterpart that lacks one.
        return []
    missing = owl.DataAllValuesFrom(sup, owl.DataComplementOf(UNKNOWN))
    has_one = owl.DataSomeValuesFrom(sub, UNKNOWN)
    return [owl.ClassAssertion(has_one, X), owl.ClassAssertion(missing, X)]
