"""The words of the syntax, with what each stands for."""

from __future__ import annotations

from collections.abc import Callable

from reasoner import owl
from reasoner.owl.vocabulary import RDF, XSD

FRAMES: dict[str, type[owl.Entity]] = {
    "AnnotationProperty:": owl.AnnotationProperty,
    "Datatype:": owl.Datatype,
    "ObjectProperty:": owl.ObjectProperty,
    "DataProperty:": owl.DataProperty,
    "Class:": owl.Class,
    "Individual:": owl.NamedIndividual,
}

Pair = tuple[type, type]
"""The construct for object properties and class expressions, and the one for data."""

SETS: dict[str, Pair] = {
    "EquivalentClasses:": (owl.EquivalentClasses, owl.EquivalentClasses),
    "DisjointClasses:": (owl.DisjointClasses, owl.DisjointClasses),
    "EquivalentProperties:": (owl.EquivalentObjectProperties, owl.EquivalentDataProperties),
    "DisjointProperties:": (owl.DisjointObjectProperties, owl.DisjointDataProperties),
    "SameIndividual:": (owl.SameIndividual, owl.SameIndividual),
    "DifferentIndividuals:": (owl.DifferentIndividuals, owl.DifferentIndividuals),
}
CONNECTIVES: dict[str, Pair] = {
    "and": (owl.ObjectIntersectionOf, owl.DataIntersectionOf),
    "or": (owl.ObjectUnionOf, owl.DataUnionOf),
    "not": (owl.ObjectComplementOf, owl.DataComplementOf),
}
QUANTIFIERS: dict[str, Pair] = {
    "some": (owl.ObjectSomeValuesFrom, owl.DataSomeValuesFrom),
    "only": (owl.ObjectAllValuesFrom, owl.DataAllValuesFrom),
}
CARDINALITIES: dict[str, Pair] = {
    "min": (owl.ObjectMinCardinality, owl.DataMinCardinality),
    "max": (owl.ObjectMaxCardinality, owl.DataMaxCardinality),
    "exactly": (owl.ObjectExactCardinality, owl.DataExactCardinality),
}
RESTRICTIONS = {*QUANTIFIERS, *CARDINALITIES, "value", "Self", "onlysome"}
OPERATORS = {*RESTRICTIONS, *CONNECTIVES, "that", "inverse", "o"}

CHARACTERISTICS: dict[str, Callable[..., owl.Axiom]] = {
    "Functional": owl.FunctionalObjectProperty,
    "InverseFunctional": owl.InverseFunctionalObjectProperty,
    "Reflexive": owl.ReflexiveObjectProperty,
    "Irreflexive": owl.IrreflexiveObjectProperty,
    "Symmetric": owl.SymmetricObjectProperty,
    "Asymmetric": owl.AsymmetricObjectProperty,
    "Transitive": owl.TransitiveObjectProperty,
}

VERBS = {
    *("SubClassOf", "SuperClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey"),
    *("SubPropertyOf", "SuperPropertyOf", "SubPropertyChain", "InverseOf", "Characteristics"),
    *("Domain", "Range", "Type", "Types", "Facts", "SameAs", "DifferentFrom"),
}
"""What may follow the subject of an axiom that stands alone."""

FACETS = {
    "<=": XSD + "maxInclusive",
    "<": XSD + "maxExclusive",
    ">=": XSD + "minInclusive",
    ">": XSD + "minExclusive",
    "langRange": RDF + "langRange",
    **{name: XSD + name for name in ("length", "minLength", "maxLength", "pattern")},
    **{name: XSD + name for name in ("totalDigits", "fractionDigits")},
}

VARIABLES = "urn:swrl:var#"
"""The namespace of `?x`, as in the OWL API."""
