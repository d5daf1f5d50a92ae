"""Annotations, and the base of the axioms that carry them."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, ClassVar, Final, final

from reasoner.owl.construct import Construct
from reasoner.owl.entities import AnnotationProperty, AnonymousIndividual, Literal

AnnotationValue = str | Literal | AnonymousIndividual
"""A string is an IRI."""


@final
class Annotation(Construct):
    """A remark on an ontology, an axiom or another annotation."""

    __match_args__: ClassVar = ("property", "value")

    def __init__(
        self,
        property: AnnotationProperty,
        value: AnnotationValue,
        annotations: tuple[Annotation, ...] = (),
    ) -> None:
        super().__init__()
        self.property: Final = property
        self.value: Final = value
        self.annotations: Final = annotations

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.value, self.annotations

    def _key(self) -> object:
        return self.property, self.value, frozenset(self.annotations)


Annotations = tuple[Annotation, ...]


class Axiom(Construct):
    """A statement of an ontology. Its annotations are the last of its parts."""

    def __init__(self, annotations: Annotations = ()) -> None:
        super().__init__()
        self.annotations: Final = annotations

    def _key(self) -> object:
        return self.parts()[:-1], frozenset(self.annotations)

    def with_annotations(self, annotations: Annotations = ()) -> Axiom:
        """The same statement with these annotations in place of its own; by default, none."""
        if not annotations and not self.annotations:
            return self
        kind: Any = type(self)
        axiom: Axiom = kind(*self.parts()[:-1], annotations)
        return axiom
