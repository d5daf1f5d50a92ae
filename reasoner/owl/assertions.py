"""Assertions: OWL 2 Structural Specification, section 9.6."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.annotated import Annotations, Axiom
from reasoner.owl.construct import unordered
from reasoner.owl.entities import (
    ClassExpression,
    DataProperty,
    Individual,
    Literal,
    ObjectPropertyExpression,
)


class Assertion(Axiom):
    """An axiom about individuals: a part of the ABox."""


class IndividualSetAxiom(Assertion):
    """An axiom on a set of individuals."""

    __match_args__: ClassVar = ("operands",)

    def __init__(self, operands: Iterable[Individual], annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return self.operands, self.annotations

    def _key(self) -> object:
        return unordered(self.operands), frozenset(self.annotations)


@final
class SameIndividual(IndividualSetAxiom):
    """a₁ ≈ … ≈ aₙ"""


@final
class DifferentIndividuals(IndividualSetAxiom):
    """aᵢ ≉ aⱼ for i ≠ j"""


@final
class ClassAssertion(Assertion):
    """C(a)"""

    __match_args__: ClassVar = ("expression", "individual")

    def __init__(
        self, expression: ClassExpression, individual: Individual, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.expression: Final = expression
        self.individual: Final = individual

    def parts(self) -> tuple[Any, ...]:
        return self.expression, self.individual, self.annotations


class ObjectPairAssertion(Assertion):
    """A positive or negative object property assertion."""

    __match_args__: ClassVar = ("property", "subject", "value")

    def __init__(
        self,
        property: ObjectPropertyExpression,
        subject: Individual,
        value: Individual,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.subject: Final = subject
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.subject, self.value, self.annotations


@final
class ObjectPropertyAssertion(ObjectPairAssertion):
    """r(a, b)"""


@final
class NegativeObjectPropertyAssertion(ObjectPairAssertion):
    """¬r(a, b)"""


class DataPairAssertion(Assertion):
    """A positive or negative data property assertion."""

    __match_args__: ClassVar = ("property", "subject", "value")

    def __init__(
        self,
        property: DataProperty,
        subject: Individual,
        value: Literal,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.subject: Final = subject
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.subject, self.value, self.annotations


@final
class DataPropertyAssertion(DataPairAssertion):
    """p(a, v)"""


@final
class NegativeDataPropertyAssertion(DataPairAssertion):
    """¬p(a, v)"""
