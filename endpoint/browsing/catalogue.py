"""The entities of an ontology, each with what is said of it."""

from collections import Counter, defaultdict
from typing import Final
from weakref import WeakKeyDictionary

from entailment import Snapshot
from entailment.sparql.tables import checked
from reasoner import owl
from reasoner.memo import Memo, kept
from reasoner.owl.vocabulary import OWL, RDFS
from reasoner.syntax.manchester.lexicon import BUILT_IN

KINDS: Final[dict[str, type[owl.Entity]]] = {
    "class": owl.Class,
    "object-property": owl.ObjectProperty,
    "data-property": owl.DataProperty,
    "individual": owl.NamedIndividual,
    "annotation-property": owl.AnnotationProperty,
    "datatype": owl.Datatype,
}
"""An IRI that names several entities stands for the first of them in this order."""
SKOS: Final = "http://www.w3.org/2004/02/skos/core#"
LABELS: Final = RDFS + "label", SKOS + "prefLabel"

_MEMOS: Final[WeakKeyDictionary[Snapshot, Memo]] = WeakKeyDictionary()


class Catalogue:
    """It does not refer to its snapshot, so it is freed with that."""

    def __init__(self, ontology: owl.Ontology) -> None:
        self.ontology = ontology
        self.memo = Memo()
        self.mentions: dict[owl.Entity, list[owl.Axiom]] = {entity: [] for entity in BUILT_IN}
        """Every entity, with the axioms that name it, apart from declarations and annotations."""
        self._by_subject: defaultdict[object, list[owl.AnnotationAssertion]] = defaultdict(list)
        self._by_property: defaultdict[str, list[owl.AnnotationAssertion]] = defaultdict(list)
        for axiom in checked(ontology.axioms):
            if isinstance(axiom, owl.AnnotationAssertion):
                self._by_subject[axiom.subject].append(axiom)
                self._by_property[axiom.property.iri].append(axiom)
            elif isinstance(axiom, owl.Declaration):
                self.mentions.setdefault(axiom.entity, [])
            else:
                for entity in owl.signature([axiom]):
                    self.mentions.setdefault(entity, []).append(axiom)
        for iri in self._by_property:
            self.mentions.setdefault(owl.AnnotationProperty(iri), [])

    @staticmethod
    def of(snapshot: Snapshot) -> "Catalogue":
        """The catalogue of the default graph, made once."""
        memo = _MEMOS.setdefault(snapshot, Memo())
        return memo.get(Catalogue, lambda: Catalogue(snapshot.ontology()))

    def named(self, iri: str) -> list[owl.Entity]:
        """The entities of this IRI."""
        return [entity for kind in KINDS.values() if (entity := kind(iri)) in self.mentions]

    @kept
    def all(self, kind: type[owl.Entity]) -> list[owl.Entity]:
        """The entities of a kind, with the built-in ones."""
        return [entity for entity in self.mentions if type(entity) is kind]

    def annotations(self, iri: str) -> list[owl.AnnotationAssertion]:
        return self._by_subject.get(iri, [])

    def assertions(self, *properties: str) -> list[owl.AnnotationAssertion]:
        """The annotations by these properties."""
        return [axiom for iri in properties for axiom in self._by_property.get(iri, ())]

    def is_defined(self, entity: owl.Entity) -> bool:
        """Whether the entity is a class with sufficient conditions."""
        return any(
            isinstance(axiom, owl.EquivalentClasses)
            and entity in axiom.operands
            and not all(isinstance(operand, owl.Class) for operand in axiom.operands)
            for axiom in self.mentions.get(entity, ())
        )

    @kept
    def languages(self) -> list[str]:
        """Those of the labels, the most frequent first."""
        tags = Counter(value.language.lower() for _, value in self._literals(*LABELS))
        return [tag for tag, _ in tags.most_common() if tag]

    @kept
    def deprecated(self) -> set[object]:
        """The IRIs that are marked so."""
        values = self._literals(OWL + "deprecated")
        return {subject for subject, value in values if value.lexical in ("true", "1")}

    def _literals(self, *properties: str) -> list[tuple[object, owl.Literal]]:
        axioms = self.assertions(*properties)
        return [(a.subject, a.value) for a in axioms if isinstance(a.value, owl.Literal)]
