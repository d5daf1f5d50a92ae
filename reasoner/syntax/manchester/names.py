"""The names that people use for the entities of an ontology: labels and short names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

from reasoner import owl
from reasoner.errors import InputError
from reasoner.owl.iris import short_name
from reasoner.owl.vocabulary import RDFS, XSD
from reasoner.syntax.manchester.lexicon import BUILT_IN, E
from reasoner.syntax.manchester.scanner import is_safe_name
from reasoner.syntax.manchester.terms import KIND_NAMES
from reasoner.syntax.structure import lexical
from reasoner.syntax.structure.spelling import Abbreviations

_LABELS = (RDFS + "label", "http://www.w3.org/2004/02/skos/core#prefLabel")
_OPAQUE = re.compile(r"\d{3}")
_FOREIGN = 3
_MAX_COMPARED = 5000


class Names:
    """Labels, short names and prefixed names, in both directions.

    An entity is shown by the first of these that fits no other IRI, so that what is shown can be
    read back. With `labels=False`, labels are still read but never shown.
    """

    def __init__(
        self,
        ontology: Iterable[owl.Construct],
        *,
        labels: bool = True,
        language: str = "en",
        prefixes: Mapping[str, str] | None = None,
    ) -> None:
        if prefixes is None and isinstance(ontology, owl.Ontology):
            prefixes = ontology.prefixes
        self._abbreviations = Abbreviations(prefixes)
        self._shows_labels = labels
        self._entities: dict[str, list[owl.Entity]] = {}
        self._labels: dict[str, list[tuple[int, int, str]]] = {}
        others: list[owl.Construct] = []
        properties: dict[owl.Entity, None] = {}
        for axiom in ontology:
            if not isinstance(axiom, owl.AnnotationAssertion):
                others.append(axiom)
                continue
            properties[axiom.property] = None
            iri, value = axiom.property.iri, axiom.value
            if iri in _LABELS and isinstance(axiom.subject, str) and isinstance(value, owl.Literal):
                label = _rank(value.language, language), _LABELS.index(iri), value.lexical
                self._labels.setdefault(axiom.subject, []).append(label)
        for entity in dict.fromkeys((*owl.signature(others), *properties, *BUILT_IN)):
            self._entities.setdefault(entity.iri, []).append(entity)

    def label(self, iri: str) -> str | None:
        """The best label. One in a foreign language is used only in place of a mere number."""
        if iri not in self._labels:
            return None
        rank, _, text = min(self._labels[iri])
        return None if rank == _FOREIGN and not _OPAQUE.search(short_name(iri)) else _tidy(text)

    def display(self, iri: str) -> str:
        """The name to show, without quotes."""
        prefixed = self._abbreviations.prefixed(iri)
        if prefixed and prefixed.startswith(("owl:", "rdf:", "rdfs:", "xsd:")):
            return prefixed
        label = self.label(iri) if self._shows_labels else None
        for name in (label, short_name(iri), prefixed):
            if name and self._iris(name) == [iri]:
                return name
        return f"<{iri}>"

    def spelling(self, iri: str) -> str:
        """The name to show in an expression, in quotes where it needs them."""
        name = self.display(iri)
        return name if is_safe_name(name) or name == f"<{iri}>" else lexical.quoted(name, "'")

    def find(self, name: str) -> list[owl.Entity]:
        """The entities that share the one IRI that the name stands for."""
        iris = [iri for iri in self._iris(name) or self._iris(_bare(name)) if iri in self._entities]
        return list(self._entities[self._only(_bare(name), iris)])

    # What follows is the `Lexicon` of the parser.

    def kinds(self, token: str) -> list[type[owl.Entity]]:
        """What the name is known to be."""
        return [type(entity) for entity in self._candidates(token)]

    def entity(self, token: str, kind: type[E]) -> E:
        """The entity of this kind. Only a whole IRI may be new to the ontology."""
        candidates = self._candidates(token)
        fitting = [entity.iri for entity in candidates if type(entity) is kind]
        if candidates and not fitting:
            found = KIND_NAMES[type(candidates[0])]
            reason = f"expected {KIND_NAMES[kind]}, but {lexical.shown(_bare(token))} is {found}"
            raise InputError(reason)
        return kind(token[1:-1] if token.startswith("<") else self._only(_bare(token), fitting))

    def guess(self, token: str) -> owl.ObjectProperty:
        """The property, where nothing fixes its kind."""
        return self.entity(token, owl.ObjectProperty)

    def iri(self, token: str) -> str:
        """The IRI, where the kind does not matter."""
        name = _bare(token)
        return token[1:-1] if token.startswith("<") else self._only(name, self._iris(name))

    def anonymous(self, token: str) -> owl.AnonymousIndividual:
        """The individual with the label."""
        return owl.AnonymousIndividual(token)

    def _candidates(self, token: str) -> list[owl.Entity]:
        found: list[owl.Entity] = []
        for iri in [token[1:-1]] if token.startswith("<") else self._iris(_bare(token)):
            found += self._entities.get(iri, [owl.Datatype(iri)] if iri.startswith(XSD) else ())
        return found

    def _iris(self, name: str) -> list[str]:
        if name.startswith("<") and name.endswith(">") and name[1:-1] in self._entities:
            return [name[1:-1]]
        if name in self._entities:
            return [name]
        prefix, colon, local = name.partition(":")
        namespace = self._abbreviations.prefixes.get(prefix) if colon else None
        if namespace is not None and (namespace + local in self._entities or prefix == "xsd"):
            return [namespace + local]
        found = self._first_names.get(name) or self._other_labels.get(name)
        if not found and colon:
            # OBO identifiers: GO:0008150 is obo:GO_0008150.
            found = self._first_names.get(f"{prefix}_{local}")
        return found or ([] if namespace is None else [namespace + local])

    @cached_property
    def _first_names(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for iri, entities in self._entities.items():
            if entities[0] not in BUILT_IN:
                for name in {short_name(iri), self.label(iri) or short_name(iri)}:
                    index.setdefault(name, []).append(iri)
        for entity in BUILT_IN:
            index.setdefault(short_name(entity.iri), [entity.iri])
        return index

    @cached_property
    def _other_labels(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for iri, labels in self._labels.items():
            for name in {_tidy(text) for _, _, text in labels}:
                index.setdefault(name, []).append(iri)
        return index

    def _only(self, name: str, iris: list[str]) -> str:
        if len(iris) > 1:
            choices = ", ".join(f"<{iri}>" for iri in iris[:5])
            raise InputError(f"{lexical.shown(name)} is ambiguous; write one of {choices}")
        if not iris:
            raise InputError(f"nothing is called {lexical.shown(name)}{self._suggestion(name)}")
        return iris[0]

    def _suggestion(self, name: str) -> str:
        from difflib import get_close_matches

        wanted = name.lower()[:100]
        known = {each.lower(): each for each in self._first_names}
        if len(known) > _MAX_COMPARED:
            alike = [each for each in known if each[:2] == wanted[:2]]
            alike.sort(key=lambda each: abs(len(each) - len(wanted)))
            known = {each: known[each] for each in alike[:_MAX_COMPARED]}
        close = get_close_matches(wanted, known, cutoff=0.7)
        if close:
            return f"; did you mean {' or '.join(lexical.shown(known[each]) for each in close)}?"
        return "; a label with spaces needs 'single quotes'" if " " not in name else ""


def _rank(tag: str, wanted: str) -> int:
    primary = tag.lower().partition("-")[0]
    if wanted.lower() in (tag.lower(), primary):
        return 0
    return {"": 1, "en": 2}.get(primary, _FOREIGN)


def _tidy(label: str) -> str:
    return " ".join(label.split())


def _bare(token: str) -> str:
    quoted = len(token) > 1 and token[0] == token[-1] == "'"
    return lexical.unescaped(token[1:-1], "'") if quoted else token
