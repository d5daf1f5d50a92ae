"""Constructs to text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TextIO

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.owl.vocabulary import XSD_STRING
from reasoner.syntax.structure.lexical import quoted
from reasoner.syntax.structure.outline import Group, outline
from reasoner.syntax.structure.spelling import (
    Abbreviations,
    cannot_hold,
    fits_brackets,
    node_label,
)


def render(construct: owl.Construct, prefixes: Mapping[str, str] | None = None) -> str:
    """A construct on one line, for a message. The variables of a pattern appear as `?x`."""
    return _Renderer(prefixes).text(construct)


def write(ontology: owl.Ontology, stream: TextIO) -> None:
    """Write a document with one axiom on each line."""
    writer = _Writer(ontology.prefixes)
    for prefix, namespace in writer.abbreviations.prefixes.items():
        stream.write(f"Prefix({prefix}:=<{namespace}>)\n")
    names = (ontology.iri, ontology.version_iri) if ontology.iri else ()
    stream.write(f"\nOntology({' '.join(writer.whole(iri) for iri in names if iri)}\n")
    for iri in ontology.imports:
        stream.write(f"Import({writer.whole(iri)})\n")
    budget = current_budget()
    for construct in (*ontology.annotations, *ontology.axioms):
        budget.check()
        stream.write(writer.text(construct) + "\n")
    stream.write(")\n")


class _Renderer:
    def __init__(self, prefixes: Mapping[str, str] | None) -> None:
        self.abbreviations = Abbreviations(prefixes)
        self._names: dict[str, str] = {}

    def whole(self, iri: str) -> str:
        return iri if iri.startswith("?") else f"<{iri}>"

    def _name(self, iri: str) -> str:
        name = self._names.get(iri)
        if name is None:
            name = self._names[iri] = self.abbreviations.prefixed(iri) or self.whole(iri)
        return name

    def text(self, construct: owl.Construct) -> str:
        pieces: list[str] = []
        todo: list[object] = [construct]
        fresh = True
        while todo:
            item = todo.pop()
            if item is None:
                pieces.append(")")
                fresh = False
                continue
            if not fresh:
                pieces.append(" ")
            fresh = False
            if (word := self._word(item)) is not None:
                pieces.append(word)
            elif isinstance(item, (owl.Construct, Group)):
                keyword, arguments = outline(item)
                if isinstance(item, owl.Declaration):
                    arguments[-1] = Group(type(item.entity).__name__, [item.entity])
                pieces.append(keyword + "(")
                todo.append(None)
                todo += arguments[::-1]
                fresh = True
        return "".join(pieces)

    def _word(self, item: object) -> str | None:
        """The text of an argument that has no brackets."""
        if isinstance(item, owl.Entity):
            return self._name(item.iri)
        if isinstance(item, str):
            return self._name(item)
        if isinstance(item, owl.Literal):
            return self._literal(item)
        if isinstance(item, owl.AnonymousIndividual):
            return node_label(item.node)
        if isinstance(item, owl.FacetRestriction):
            return f"{self._name(item.facet)} {self._literal(item.value)}"
        return str(item) if isinstance(item, int) else None

    def _literal(self, literal: owl.Literal) -> str:
        if literal.language:
            return f"{quoted(literal.lexical)}@{literal.language}"
        if literal.datatype == XSD_STRING:
            return quoted(literal.lexical)
        if literal.datatype == "?":
            return literal.lexical
        return f"{quoted(literal.lexical)}^^{self._name(literal.datatype)}"


class _Writer(_Renderer):
    """Refuses what could not be read back."""

    def whole(self, iri: str) -> str:
        if not fits_brackets(iri):
            raise cannot_hold("the functional syntax", f"the IRI {iri!r}")
        return f"<{iri}>"
