"""Axiom templates: axioms with variables in the place of names."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from typing import Final, NamedTuple

from reasoner import owl
from reasoner.owl import Axiom, Construct, Entity, Literal, substitute
from reasoner.owl.terms import Term
from reasoner.syntax.mapping import VARIABLE

Binding = tuple[Construct, ...]
"""A value for each of some variables, in their order."""

POSITIVE: Final = 1
"""The template stays entailed when the variable's class or property grows."""
NEGATIVE: Final = -1
"""The template stays entailed when the variable's class or property shrinks."""
MIXED: Final = 0

# The polarity of each part of a construct. Parts and constructs that are not listed are mixed.
_SIGNS: Final[dict[tuple[int, ...], list[type]]] = {
    (POSITIVE,): [
        *(owl.ObjectIntersectionOf, owl.ObjectUnionOf, owl.ObjectHasSelf),
        *(owl.DataIntersectionOf, owl.DataUnionOf, owl.ObjectInverseOf),
        *(owl.ObjectPropertyChain, owl.ReflexiveObjectProperty, owl.ClassAssertion),
        *(owl.ObjectPropertyAssertion, owl.DataPropertyAssertion),
    ],
    (NEGATIVE,): [
        *(owl.ObjectComplementOf, owl.DataComplementOf, owl.DisjointClasses),
        *(owl.DisjointObjectProperties, owl.DisjointDataProperties),
        *(owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty),
        *(owl.IrreflexiveObjectProperty, owl.AsymmetricObjectProperty),
        *(owl.NegativeObjectPropertyAssertion, owl.NegativeDataPropertyAssertion),
        owl.FunctionalDataProperty,
    ],
    (POSITIVE, POSITIVE): [
        *(owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom),
        *(owl.ObjectHasValue, owl.DataHasValue),
    ],
    (NEGATIVE, POSITIVE): [
        *(owl.ObjectAllValuesFrom, owl.DataAllValuesFrom, owl.SubClassOf),
        *(owl.SubObjectPropertyOf, owl.SubDataPropertyOf),
        *(owl.ObjectPropertyDomain, owl.ObjectPropertyRange),
        *(owl.DataPropertyDomain, owl.DataPropertyRange),
    ],
    (MIXED, POSITIVE, POSITIVE): [owl.ObjectMinCardinality, owl.DataMinCardinality],
    (MIXED, NEGATIVE, NEGATIVE): [owl.ObjectMaxCardinality, owl.DataMaxCardinality],
    (NEGATIVE, NEGATIVE, NEGATIVE): [owl.HasKey],
}
_POLARITIES: Final = {kind: signs for signs, kinds in _SIGNS.items() for kind in kinds}

_OF_SIMPLE_PROPERTY: Final = (
    *(owl.ObjectCardinality, owl.ObjectHasSelf, owl.DisjointObjectProperties),
    *(owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty),
    *(owl.IrreflexiveObjectProperty, owl.AsymmetricObjectProperty),
)


class Template(NamedTuple):
    """An axiom in which a variable is an entity, or a literal, whose name starts with `?`."""

    axiom: Axiom
    direct: bool = False
    """Whether the subsumption or membership must be a direct link."""

    def variables(self) -> list[Construct]:
        """In the order in which they occur. One name may be a variable of several kinds."""
        return list(dict.fromkeys(occurrences(self.axiom)))

    def columns(self) -> tuple[str, ...]:
        """The names of the variables."""
        return tuple(dict.fromkeys(str(term_of(variable)) for variable in self.variables()))

    def bound(self, variable: Construct, value: Construct) -> Template:
        """The template with the value in the place of the variable."""
        axiom = substitute(self.axiom, lambda part: value if part == variable else None)
        return Template(axiom, self.direct)

    def polarity(self, variable: Construct) -> int:
        signs = set(_signs(self.axiom, variable, POSITIVE))
        return signs.pop() if len(signs) == 1 and not self.direct else MIXED

    def needs_simple(self, variable: Construct) -> bool:
        """Whether OWL 2 DL admits only a simple property in a place of the variable."""
        if not isinstance(variable, owl.ObjectProperty):
            return False
        either_way = variable, variable.inverse()
        return any(
            isinstance(construct, _OF_SIMPLE_PROPERTY)
            and any(operand in either_way for operand in operands(construct))
            for construct in self.axiom.walk()
        )


def is_variable(construct: Construct) -> bool:
    if isinstance(construct, Literal):
        return construct.datatype == VARIABLE
    return isinstance(construct, Entity) and construct.iri.startswith("?")


def occurrences(construct: Construct) -> list[Construct]:
    """The variables in a construct, with repetitions."""
    return [part for part in construct.walk() if is_variable(part)]


def operands(construct: Construct) -> list[Construct]:
    """The constructs directly inside."""
    return [inner for part in construct.parts() for inner in _constructs(part)]


def term_of(name: Construct) -> Term:
    """The RDF term of an entity, an anonymous individual, a literal or a variable."""
    if isinstance(name, Entity):
        return name.iri
    if isinstance(name, Literal):
        return name.lexical if name.datatype == VARIABLE else name
    assert isinstance(name, owl.AnonymousIndividual)
    return name.node


def name_of(term: Term, kind: type) -> Construct | None:
    """What the term stands for in the place of a variable of that type, if anything."""
    if isinstance(term, Literal) or kind is Literal:
        return term if isinstance(term, Literal) and kind is Literal else None
    if kind is owl.NamedIndividual and term.startswith("_:"):
        return owl.AnonymousIndividual(term)
    name: Construct = kind(term)
    return name


def _signs(construct: Construct, variable: Construct, sign: int) -> Iterator[int]:
    if construct == variable:
        yield sign
    factors = iter(_POLARITIES.get(type(construct), repeat(MIXED)))
    for part in construct.parts():
        factor = next(factors, MIXED)
        for inner in _constructs(part):
            yield from _signs(inner, variable, sign * factor)


def _constructs(part: object) -> tuple[Construct, ...]:
    if isinstance(part, Construct):
        return (part,)
    return part if isinstance(part, tuple) else ()
