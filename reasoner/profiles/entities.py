"""The conditions on names: the reserved vocabulary, declarations and punning."""

from collections.abc import Iterable, Iterator

from reasoner import owl
from reasoner.owl import Axiom, Entity, Ontology
from reasoner.owl.iris import prefixed
from reasoner.owl.vocabulary import OWL, RDFS, STANDARD_PREFIXES
from reasoner.profiles.violation import Violation

_RESERVED = tuple(STANDARD_PREFIXES.values())
_BUILT_IN = {
    *(owl.OWL_THING, owl.OWL_NOTHING, owl.TOP_OBJECT_PROPERTY, owl.BOTTOM_OBJECT_PROPERTY),
    *(owl.TOP_DATA_PROPERTY, owl.BOTTOM_DATA_PROPERTY),
    *(owl.AnnotationProperty(RDFS + n) for n in ("label", "comment", "seeAlso", "isDefinedBy")),
    *(owl.AnnotationProperty(OWL + n) for n in ("deprecated", "versionInfo", "priorVersion")),
    *(owl.AnnotationProperty(OWL + n) for n in ("backwardCompatibleWith", "incompatibleWith")),
}
_NOUNS = {
    owl.Class: "a class",
    owl.Datatype: "a datatype",
    owl.ObjectProperty: "an object property",
    owl.DataProperty: "a data property",
    owl.AnnotationProperty: "an annotation property",
    owl.NamedIndividual: "an individual",
}
_EXCLUSIVE: tuple[tuple[type[Entity], ...], ...] = (
    (owl.Class, owl.Datatype),
    (owl.ObjectProperty, owl.DataProperty, owl.AnnotationProperty),
)
_RIVALS = {kind: [k for k in kinds if k is not kind] for kinds in _EXCLUSIVE for kind in kinds}


def header_violations(ontology: Ontology) -> Iterator[Violation]:
    """The faults of the ontology's own IRIs."""
    for iri in filter(None, (ontology.iri, ontology.version_iri)):
        if iri.startswith(_RESERVED):
            cause = f"{prefixed(iri)} is reserved, and cannot name an ontology"
            yield Violation(cause, None, is_warning=True)


class EntityConditions:
    """Checks each entity at its first use."""

    def __init__(self, axioms: Iterable[Axiom]) -> None:
        self._declared = {axiom.entity for axiom in axioms if isinstance(axiom, owl.Declaration)}
        self._first_use: dict[Entity, Axiom] = {}

    def check(self, entity: Entity, axiom: Axiom) -> list[Violation]:
        """The faults of an entity in an axiom, unless they were reported before."""
        if entity in self._first_use:
            return []
        self._first_use[entity] = axiom
        return list(self._faults(entity, axiom))

    def _faults(self, entity: Entity, axiom: Axiom) -> Iterator[Violation]:
        kind = type(entity)
        name, noun = prefixed(entity.iri), _NOUNS[kind]
        if entity.iri.startswith(_RESERVED):
            # The conditions on datatypes speak for those.
            if entity not in _BUILT_IN and kind is not owl.Datatype:
                cause = f"{name} is reserved, and cannot be {noun}"
                yield Violation(cause, axiom, is_warning=kind is owl.AnnotationProperty)
        elif entity not in self._declared and kind is not owl.NamedIndividual:
            yield Violation(f"{name} is not declared as {noun}", axiom, is_warning=True)
        for rival in _RIVALS.get(kind, ()):
            if other := self._first_use.get(rival(entity.iri)):
                cause = f"{name} cannot be both {noun} and {_NOUNS[rival]}"
                yield Violation(cause, axiom, () if other is axiom else (other,))
