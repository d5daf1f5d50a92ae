"""Annotation axioms, which have no logical meaning: OWL 2 Structural Specification, 10.2."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, ClassVar, Final, final

from reasoner.owl.annotated import Annotations, AnnotationValue, Axiom
from reasoner.owl.entities import (
    AnnotationProperty,
    AnonymousIndividual,
)


class AnnotationAxiom(Axiom):
    """An axiom without logical meaning."""


@final
class AnnotationAssertion(AnnotationAxiom):
    """An annotation of an IRI or an anonymous individual."""

    __match_args__: ClassVar = ("property", "subject", "value")

    def __init__(
        self,
        property: AnnotationProperty,
        subject: str | AnonymousIndividual,
        value: AnnotationValue,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.subject: Final = subject
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.subject, self.value, self.annotations


@final
class SubAnnotationPropertyOf(AnnotationAxiom):
    """One annotation property refines another."""

    __match_args__: ClassVar = ("sub", "sup")

    def __init__(
        self, sub: AnnotationProperty, sup: AnnotationProperty, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.sub: Final = sub
        self.sup: Final = sup

    def parts(self) -> tuple[Any, ...]:
        return self.sub, self.sup, self.annotations


@final
class AnnotationPropertyDomain(AnnotationAxiom):
    """The IRI of the intended domain."""

    __match_args__: ClassVar = ("property", "domain")

    def __init__(
        self, property: AnnotationProperty, domain: str, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.domain: Final = domain

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.domain, self.annotations


@final
class AnnotationPropertyRange(AnnotationAxiom):
    """The IRI of the intended range."""

    __match_args__: ClassVar = ("property", "range")

    def __init__(
        self, property: AnnotationProperty, range: str, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.range: Final = range

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.range, self.annotations
