"""The clauses and qualifiers that become annotations."""

from __future__ import annotations

from collections.abc import Callable

from reasoner import owl
from reasoner.owl.annotated import Annotations, AnnotationValue
from reasoner.owl.vocabulary import OWL, RDFS, XSD
from reasoner.syntax.obo.clauses import Clause, Qualifiers
from reasoner.syntax.obo.identifiers import OBO, OBO_IN_OWL, Identifiers

TRUE, FALSE = (owl.Literal(word, XSD + "boolean") for word in ("true", "false"))

_PROPERTIES: dict[str, tuple[str, str | None]] = {
    "name": (RDFS + "label", None),
    "comment": (RDFS + "comment", None),
    "remark": (RDFS + "comment", None),
    "is_obsolete": (OWL + "deprecated", None),
    "def": (OBO + "IAO_0000115", "definition"),
    "expand_expression_to": (OBO + "IAO_0000424", "expand expression to"),
    "expand_assertion_to": (OBO + "IAO_0000425", "expand assertion to"),
    "is_anti_symmetric": (OBO + "IAO_0000427", "antisymmetric property"),
    "replaced_by": (OBO + "IAO_0100001", "term replaced by"),
    "alt_id": (OBO_IN_OWL + "hasAlternativeId", "has_alternative_id"),
    "consider": (OBO_IN_OWL + "consider", "consider"),
    "created_by": (OBO_IN_OWL + "created_by", "created by"),
    "creation_date": (OBO_IN_OWL + "creation_date", "creation date"),
    "format-version": (OBO_IN_OWL + "hasOBOFormatVersion", "has_obo_format_version"),
    "id": (OBO_IN_OWL + "id", "id"),
    "namespace": (OBO_IN_OWL + "hasOBONamespace", "has_obo_namespace"),
    "namespace-id-rule": (OBO_IN_OWL + "NamespaceIdRule", "namespace-id-rule"),
    "scope": (OBO_IN_OWL + "hasScope", "has_scope"),
    "shorthand": (OBO_IN_OWL + "shorthand", "shorthand"),
    "subset": (OBO_IN_OWL + "inSubset", "in_subset"),
    "subsetdef": (OBO_IN_OWL + "SubsetProperty", "subset_property"),
    "synonymtypedef": (OBO_IN_OWL + "SynonymTypeProperty", "synonym_type_property"),
    "has_synonym_type": (OBO_IN_OWL + "hasSynonymType", "has_synonym_type"),
    "xref": (OBO_IN_OWL + "hasDbXref", "database_cross_reference"),
    "BROAD": (OBO_IN_OWL + "hasBroadSynonym", "has_broad_synonym"),
    "EXACT": (OBO_IN_OWL + "hasExactSynonym", "has_exact_synonym"),
    "NARROW": (OBO_IN_OWL + "hasNarrowSynonym", "has_narrow_synonym"),
    "RELATED": (OBO_IN_OWL + "hasRelatedSynonym", "has_related_synonym"),
}
"""The IRI and the label for each tag that is not simply `oboInOwl:tag`."""
SCOPES = ("BROAD", "EXACT", "NARROW", "RELATED")
_LOGICAL_QUALIFIERS = {
    *("cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"),
    *("gci_relation", "gci_filler"),
}

Remark = tuple[owl.AnnotationProperty, AnnotationValue, Annotations]


class Metadata:
    """Turns a clause into the parts of an annotation."""

    def __init__(self, identifiers: Identifiers) -> None:
        self.identifiers = identifiers
        self._properties: dict[str, owl.AnnotationProperty] = {}
        self._sources: dict[tuple[str, str | None], owl.Annotation] = {}
        self._literals: dict[str, owl.Literal] = {}

    def property(self, tag: str) -> owl.AnnotationProperty:
        """The property that stands for a tag or a qualifier."""
        property = self._properties.get(tag)
        if property is None:
            if tag in _PROPERTIES:
                iri = _PROPERTIES[tag][0]
            elif ":" in tag or tag in self.identifiers.metadata_tags:
                iri = self.identifiers.iri(tag)
            else:
                iri = OBO_IN_OWL + tag
            property = self._properties[tag] = owl.AnnotationProperty(iri)
        return property

    def vocabulary(self) -> list[owl.Axiom]:
        """The declarations and labels of the properties that have been used."""
        axioms: list[owl.Axiom] = []
        for tag, property in list(self._properties.items()):
            axioms.append(owl.Declaration(property))
            if label := _PROPERTIES.get(tag, ("", None))[1]:
                name = owl.AnnotationProperty(RDFS + "label")
                axioms.append(owl.AnnotationAssertion(name, property.iri, owl.Literal(label)))
        return axioms

    def annotations(self, qualifiers: Qualifiers) -> Annotations:
        """The qualifiers that have no logical meaning."""
        if not qualifiers:
            return ()
        return tuple(
            owl.Annotation(self.property(name), owl.Literal(value))
            for name, value in dict.fromkeys(qualifiers)
            if name not in _LOGICAL_QUALIFIERS
        )

    def remark(self, clause: Clause) -> Remark:
        """Read the whole clause."""
        return _SHAPES.get(clause.tag, Metadata._text)(self, clause)

    def _finish(self, clause: Clause, tag: str, value: AnnotationValue) -> Remark:
        return self.property(tag), value, self.annotations(clause.finish())

    def _text(self, clause: Clause) -> Remark:
        return self._finish(clause, clause.tag, owl.Literal(clause.text()))

    def _repeated_text(self, clause: Clause) -> Remark:
        text = clause.text()
        literal = self._literals.get(text) or self._literals.setdefault(text, owl.Literal(text))
        return self._finish(clause, clause.tag, literal)

    def _boolean(self, clause: Clause) -> Remark:
        return self._finish(clause, clause.tag, TRUE if clause.boolean() else FALSE)

    def _reference(self, clause: Clause) -> Remark:
        target = clause.text() or clause.refuse("an identifier")
        return self._finish(clause, clause.tag, self.identifiers.iri(target))

    def _xref(self, clause: Clause) -> Remark:
        name, description = clause.xref()
        annotations = self._description(description) + self.annotations(clause.finish())
        return self.property("xref"), owl.Literal(name), annotations

    def _description(self, text: str | None) -> Annotations:
        return () if text is None else (owl.Annotation(self.property("name"), owl.Literal(text)),)

    def _sourced(self, clause: Clause) -> Annotations:
        """A list of cross-references, and the qualifiers."""
        qualifiers: Qualifiers = []
        sources = []
        for xref in dict.fromkeys(clause.xrefs(qualifiers)):
            source = self._sources.get(xref)
            if source is None:
                value, description = owl.Literal(xref[0]), self._description(xref[1])
                source = owl.Annotation(self.property("xref"), value, description)
                self._sources[xref] = source
            sources.append(source)
        return (*sources, *self.annotations(qualifiers + clause.finish()))

    def _definition(self, clause: Clause) -> Remark:
        return self.property(clause.tag), owl.Literal(clause.quoted()), self._sourced(clause)

    def _synonym(self, clause: Clause) -> Remark:
        text = owl.Literal(clause.quoted())
        scope = clause.tag.removesuffix("synonym").rstrip("_").upper() or "RELATED"
        word = clause.optional_word()
        if word in SCOPES:
            scope, word = word, clause.optional_word()
        annotations = self._sourced(clause)
        if word:
            kind = owl.Annotation(self.property("has_synonym_type"), self.identifiers.iri(word))
            annotations += (kind,)
        return self.property(scope), text, annotations

    def _property_value(self, clause: Clause) -> Remark:
        iri = self.identifiers.iri
        property = owl.AnnotationProperty(iri(clause.word("a property")))
        quoted = clause.optional_quoted()
        text = clause.word("a value") if quoted is None else quoted
        value: AnnotationValue
        if datatype := clause.optional_word():
            value = owl.Literal(text, iri(datatype))
        else:
            value = iri(text) if quoted is None else owl.Literal(text)
        return property, value, self.annotations(clause.finish())


_SHAPES: dict[str, Callable[[Metadata, Clause], Remark]] = {
    tag: shape
    for shape, tags in {
        Metadata._repeated_text: "namespace created_by",
        Metadata._boolean: "is_obsolete is_anonymous builtin is_metadata_tag is_class_level "
        "is_cyclic is_anti_symmetric is_transitive is_symmetric is_asymmetric is_reflexive "
        "is_functional is_inverse_functional",
        Metadata._reference: "subset replaced_by consider",
        Metadata._xref: "xref xref_analog xref_unk xref_unknown",
        Metadata._definition: "def expand_expression_to expand_assertion_to",
        Metadata._synonym: "synonym exact_synonym broad_synonym narrow_synonym related_synonym",
        Metadata._property_value: "property_value",
    }.items()
    for tag in tags.split()
}
