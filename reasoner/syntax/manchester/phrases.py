"""Where an axiom goes: under which subject and keyword, and what follows them."""

from __future__ import annotations

from typing import NamedTuple

from reasoner import owl
from reasoner.syntax.manchester.keywords import CHARACTERISTICS, SETS


class Phrase(NamedTuple):
    """`subject keyword: objects`. Without a subject, it stands outside the frames."""

    subject: object
    keyword: str
    objects: tuple[object, ...]


_FORWARD = {
    owl.SubClassOf: "SubClassOf",
    owl.DatatypeDefinition: "EquivalentTo",
    owl.InverseObjectProperties: "InverseOf",
    owl.SubObjectPropertyOf: "SubPropertyOf",
    owl.SubDataPropertyOf: "SubPropertyOf",
    owl.SubAnnotationPropertyOf: "SubPropertyOf",
    owl.ObjectPropertyDomain: "Domain",
    owl.DataPropertyDomain: "Domain",
    owl.AnnotationPropertyDomain: "Domain",
    owl.ObjectPropertyRange: "Range",
    owl.DataPropertyRange: "Range",
    owl.AnnotationPropertyRange: "Range",
}
_SETS = {kind: keyword[:-1] for keyword, kinds in SETS.items() for kind in kinds}
_PAIRS = {
    "EquivalentClasses": "EquivalentTo",
    "EquivalentProperties": "EquivalentTo",
    "DisjointClasses": "DisjointWith",
    "DisjointProperties": "DisjointWith",
    "SameIndividual": "SameAs",
    "DifferentIndividuals": "DifferentFrom",
}
CHARACTERISTIC_OF: dict[object, str] = {kind: word for word, kind in CHARACTERISTICS.items()}
CHARACTERISTIC_OF[owl.FunctionalDataProperty] = "Functional"


def phrase(axiom: owl.Axiom) -> Phrase | None:
    """None for declarations, rules and description graphs, which have forms of their own."""
    kind, parts = type(axiom), axiom.parts()
    match axiom:
        case owl.AnnotationAssertion(property, subject, value):
            return Phrase(subject, "Annotations", (property, value))
        case owl.SubObjectPropertyOf(owl.ObjectPropertyChain() as chain, sup):
            return Phrase(sup, "SubPropertyChain", (chain,))
        case owl.ClassAssertion(expression, individual):
            return Phrase(individual, "Types", (expression,))
        case owl.ObjectPairAssertion() | owl.DataPairAssertion():
            return Phrase(axiom.subject, "Facts", (axiom.property, axiom.value))
        case owl.DisjointUnion(union, operands):
            return Phrase(union, "DisjointUnionOf", operands)
        case owl.HasKey(expression, object_properties, data_properties):
            return Phrase(expression, "HasKey", (*object_properties, *data_properties))
    if kind in _FORWARD:
        return Phrase(parts[0], _FORWARD[kind], (parts[1],))
    if kind in CHARACTERISTIC_OF:
        return Phrase(parts[0], "Characteristics", ())
    if kind not in _SETS:
        return None
    members = sorted(parts[0], key=lambda member: not isinstance(member, owl.Entity))
    if len(members) == 2 and isinstance(members[0], owl.Entity):
        return Phrase(members[0], _PAIRS[_SETS[kind]], (members[1],))
    return Phrase(None, _SETS[kind], parts[0])


def is_negative(axiom: owl.Axiom) -> bool:
    """Whether the fact is denied."""
    return type(axiom) in (owl.NegativeObjectPropertyAssertion, owl.NegativeDataPropertyAssertion)
