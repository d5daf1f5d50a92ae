"""Locality modules: the axioms that matter for a signature."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal

from reasoner import owl
from reasoner.errors import InputError
from reasoner.modules.contents import has_keys_or_rules
from reasoner.modules.index import LocalityIndex, star_module

Method = Literal["bottom", "top", "star"]
Terms = Iterable[owl.Entity | str] | owl.Entity | str

_KINDS = (
    owl.Class,
    owl.ObjectProperty,
    owl.DataProperty,
    owl.NamedIndividual,
    owl.Datatype,
    owl.AnnotationProperty,
)


class ModuleExtractor:
    """Gives the modules of one ontology. It indexes the axioms on first use, and is thread-safe."""

    def __init__(self, axioms: Iterable[owl.Axiom]) -> None:
        self._given = tuple(axioms)
        self._axioms = [axiom for axiom in self._given if owl.is_logical(axiom)]
        self._has_keys_or_rules = has_keys_or_rules(self._axioms)

    def module(self, terms: Terms, method: Method = "bottom") -> list[owl.Axiom]:
        """The logical axioms, in their given order, that entail all the ontology says of the terms.

        A `bottom` module also has all superclasses of the terms, and a `top` module all their
        subclasses. A `star` module is the smallest. An IRI stands for the entities of all kinds.

        Keys and rules apply to named individuals, so a module that has one ends with declarations
        of the individuals that it would otherwise lack.
        """
        if method not in ("bottom", "top", "star"):
            raise InputError(f"unknown method {method}: use bottom, top or star")
        signature: list[owl.Construct] = [*entities(terms)]
        axioms = (self._top if method == "top" else self._bottom).module(signature)
        if method == "star":
            axioms = star_module(axioms, signature)
        if self._has_keys_or_rules and has_keys_or_rules(axioms):
            mentioned = set(owl.signature(axioms))
            axioms += [owl.Declaration(name) for name in self._individuals if name not in mentioned]
        return axioms

    def annotated_module(self, terms: Terms, method: Method = "bottom") -> list[owl.Axiom]:
        """The module, with the declarations and annotations of the terms and of its other names."""
        seeds = entities(terms)
        module = self.module(seeds, method)
        subjects = list(dict.fromkeys(_subjects([*seeds, *module])))
        seen = set(subjects)
        remarks: list[owl.Axiom] = []
        for subject in subjects:  # It grows: annotations have properties, which are annotated too.
            about = self._remarks.get(subject, [])
            remarks += about
            new = [other for other in dict.fromkeys(_subjects(about)) if other not in seen]
            seen.update(new)
            subjects += new
        return list(dict.fromkeys(remarks + module))

    @cached_property
    def _bottom(self) -> LocalityIndex:
        return LocalityIndex(self._axioms)

    @cached_property
    def _top(self) -> LocalityIndex:
        return LocalityIndex(self._axioms, top=True)

    @cached_property
    def _individuals(self) -> list[owl.NamedIndividual]:
        found = owl.signature(self._given)
        return [name for name in found if isinstance(name, owl.NamedIndividual)]

    @cached_property
    def _remarks(self) -> dict[object, list[owl.Axiom]]:
        """The axioms without logical meaning, by the IRI or anonymous individual they are about."""
        remarks: dict[object, list[owl.Axiom]] = {}
        for axiom in self._given:
            if isinstance(axiom, owl.AnnotationAssertion):
                remarks.setdefault(axiom.subject, []).append(axiom)
            elif not owl.is_logical(axiom):
                remarks.setdefault(axiom.parts()[0].iri, []).append(axiom)
        return remarks


def entities(terms: Terms) -> list[owl.Entity]:
    """The terms, with the entities of all kinds in the place of each IRI."""
    found: list[owl.Entity] = []
    for term in [terms] if isinstance(terms, str | owl.Entity) else terms:
        found += [kind(str(term)) for kind in _KINDS] if isinstance(term, str) else [term]
    return found


def _subjects(constructs: Iterable[owl.Construct]) -> Iterable[object]:
    for construct in constructs:
        for part in construct.walk():
            if isinstance(part, owl.Entity):
                yield part.iri
            elif isinstance(part, owl.AnonymousIndividual):
                yield part
