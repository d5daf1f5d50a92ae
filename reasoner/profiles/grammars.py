"""The grammars of OWL 2 EL, QL and RL, as tables: https://www.w3.org/TR/owl2-profiles/"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from reasoner import owl
from reasoner.owl import Construct

Position = str
"""Where a class expression stands. The names are worded for messages."""
ANYWHERE: Position = "a class expression"
SUB: Position = "a subclass expression"
SUPER: Position = "a superclass expression"
EQUIVALENT: Position = "an equivalent class"
FILLER: Position = "the filler of a superclass expression"
SUB_FILLER: Position = "the filler of a subclass expression"
ASSERTED: Position = "the class of an assertion"

Kinds = tuple[type[Construct], ...]


class Grammar(NamedTuple):
    """What one profile allows."""

    name: str
    banned: Kinds
    """The kinds of axiom, data range and so on that may occur nowhere."""
    banned_datatypes: frozenset[str]
    places: Mapping[type[Construct], tuple[Position, ...]]
    """The position of the class expressions of an axiom; two if it has a left and a right."""
    expressions: Mapping[Position, Mapping[type[Construct], Position]]
    """The kinds of class expression in each position, with the position of those inside them."""


def _places(
    sub: Position, sup: Position, equivalent: Position, asserted: Position
) -> dict[type[Construct], tuple[Position, ...]]:
    return {
        owl.SubClassOf: (sub, sup),
        owl.EquivalentClasses: (equivalent,),
        owl.DisjointClasses: (sub,),
        owl.HasKey: (sub,),
        owl.ObjectPropertyDomain: (sup,),
        owl.ObjectPropertyRange: (sup,),
        owl.DataPropertyDomain: (sup,),
        owl.ClassAssertion: (asserted,),
    }


def _staying(position: Position, *kinds: type[Construct]) -> dict[type[Construct], Position]:
    return dict.fromkeys((owl.Class, *kinds), position)


_NEVER: Kinds = (
    *(owl.DisjointUnion, owl.DLSafeRule, owl.DescriptionGraph),
    *(owl.DataUnionOf, owl.DataComplementOf, owl.DatatypeRestriction),
)
_VALUES: Kinds = (owl.ObjectHasValue, owl.DataHasValue)
_EXISTENTIAL: Kinds = (
    *(owl.ObjectIntersectionOf, owl.ObjectOneOf, *_VALUES),
    *(owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom),
)
# With these, an intersection of datatypes could be finite, and so force a choice.
_FINITE = frozenset(
    (
        *("double", "float", "boolean", "language", "long", "int", "short", "byte"),
        *("nonPositiveInteger", "positiveInteger", "negativeInteger"),
        *("unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
    )
)

EL = Grammar(
    "EL",
    (
        *(*_NEVER, owl.ObjectInverseOf, owl.AnonymousIndividual, owl.InverseObjectProperties),
        *(owl.DisjointObjectProperties, owl.DisjointDataProperties),
        *(owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty),
        *(owl.IrreflexiveObjectProperty, owl.SymmetricObjectProperty, owl.AsymmetricObjectProperty),
    ),
    _FINITE,
    _places(ANYWHERE, ANYWHERE, ANYWHERE, ANYWHERE),
    {ANYWHERE: _staying(ANYWHERE, *_EXISTENTIAL, owl.ObjectHasSelf)},
)

QL = Grammar(
    "QL",
    (
        *(*_NEVER, owl.DataOneOf, owl.AnonymousIndividual, owl.HasKey, owl.SameIndividual),
        *(owl.ObjectPropertyChain, owl.TransitiveObjectProperty, owl.FunctionalDataProperty),
        *(owl.FunctionalObjectProperty, owl.InverseFunctionalObjectProperty),
        *(owl.NegativeObjectPropertyAssertion, owl.NegativeDataPropertyAssertion),
    ),
    _FINITE,
    _places(SUB, SUPER, SUB, ASSERTED),
    {
        SUB: {**_staying(SUB, owl.DataSomeValuesFrom), owl.ObjectSomeValuesFrom: SUB_FILLER},
        SUPER: {
            **_staying(SUPER, owl.ObjectIntersectionOf, owl.DataSomeValuesFrom),
            owl.ObjectComplementOf: SUB,
            owl.ObjectSomeValuesFrom: FILLER,
        },
        SUB_FILLER: {},
        FILLER: _staying(FILLER),
        ASSERTED: _staying(ASSERTED),
    },
)

_RL_SUB: Kinds = (*_EXISTENTIAL, owl.ObjectUnionOf)
_RL_SUB_RULES = {**_staying(SUB, *_RL_SUB), owl.ObjectSomeValuesFrom: SUB_FILLER}
RL = Grammar(
    "RL",
    (*_NEVER, owl.DataOneOf, owl.ReflexiveObjectProperty),
    frozenset(("real", "rational")),
    _places(SUB, SUPER, EQUIVALENT, SUPER),
    {
        SUB: _RL_SUB_RULES,
        SUB_FILLER: _RL_SUB_RULES,
        SUPER: {
            **_staying(SUPER, owl.ObjectIntersectionOf, *_VALUES, owl.DataMaxCardinality),
            **_staying(SUPER, owl.ObjectAllValuesFrom, owl.DataAllValuesFrom),
            owl.ObjectComplementOf: SUB,
            owl.ObjectMaxCardinality: SUB_FILLER,
        },
        EQUIVALENT: _staying(EQUIVALENT, owl.ObjectIntersectionOf, *_VALUES),
    },
)

GRAMMARS = {grammar.name: grammar for grammar in (EL, QL, RL)}
