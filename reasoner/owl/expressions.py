"""Class expressions: OWL 2 Structural Specification, section 8."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.construct import unordered
from reasoner.owl.entities import (
    OWL_THING,
    RDFS_LITERAL,
    ClassExpression,
    DataProperty,
    DataRange,
    Individual,
    Literal,
    ObjectPropertyExpression,
)


class BooleanExpression(ClassExpression):
    """An intersection or a union."""

    __match_args__: ClassVar = ("operands",)

    def __init__(self, operands: Iterable[ClassExpression]) -> None:
        super().__init__()
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)

    def _key(self) -> object:
        return unordered(self.operands)


@final
class ObjectIntersectionOf(BooleanExpression):
    """C₁ ⊓ … ⊓ Cₙ"""


@final
class ObjectUnionOf(BooleanExpression):
    """C₁ ⊔ … ⊔ Cₙ"""


@final
class ObjectComplementOf(ClassExpression):
    """¬C"""

    __match_args__: ClassVar = ("operand",)

    def __init__(self, operand: ClassExpression) -> None:
        super().__init__()
        self.operand: Final = operand

    def parts(self) -> tuple[Any, ...]:
        return (self.operand,)


@final
class ObjectOneOf(ClassExpression):
    """{a₁, …, aₙ}"""

    __match_args__: ClassVar = ("individuals",)

    def __init__(self, individuals: Iterable[Individual]) -> None:
        super().__init__()
        self.individuals: Final = tuple(individuals)

    def parts(self) -> tuple[Any, ...]:
        return (self.individuals,)

    def _key(self) -> object:
        return unordered(self.individuals)


class ObjectQuantifier(ClassExpression):
    """An existential or universal restriction."""

    __match_args__: ClassVar = ("property", "filler")

    def __init__(self, property: ObjectPropertyExpression, filler: ClassExpression) -> None:
        super().__init__()
        self.property: Final = property
        self.filler: Final = filler

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.filler


@final
class ObjectSomeValuesFrom(ObjectQuantifier):
    """∃r.C"""


@final
class ObjectAllValuesFrom(ObjectQuantifier):
    """∀r.C"""


@final
class ObjectHasValue(ClassExpression):
    """∃r.{a}"""

    __match_args__: ClassVar = ("property", "value")

    def __init__(self, property: ObjectPropertyExpression, value: Individual) -> None:
        super().__init__()
        self.property: Final = property
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.value


@final
class ObjectHasSelf(ClassExpression):
    """∃r.Self"""

    __match_args__: ClassVar = ("property",)

    def __init__(self, property: ObjectPropertyExpression) -> None:
        super().__init__()
        self.property: Final = property

    def parts(self) -> tuple[Any, ...]:
        return (self.property,)


class ObjectCardinality(ClassExpression):
    """A number restriction; an unqualified one has the filler `owl:Thing`."""

    __match_args__: ClassVar = ("cardinality", "property", "filler")

    def __init__(
        self,
        cardinality: int,
        property: ObjectPropertyExpression,
        filler: ClassExpression = OWL_THING,
    ) -> None:
        super().__init__()
        self.cardinality: Final = cardinality
        self.property: Final = property
        self.filler: Final = filler

    def parts(self) -> tuple[Any, ...]:
        return self.cardinality, self.property, self.filler


@final
class ObjectMinCardinality(ObjectCardinality):
    """≥n r.C"""


@final
class ObjectMaxCardinality(ObjectCardinality):
    """≤n r.C"""


@final
class ObjectExactCardinality(ObjectCardinality):
    """=n r.C"""


class DataQuantifier(ClassExpression):
    """An existential or universal restriction. All data ranges of OWL 2 are unary."""

    __match_args__: ClassVar = ("property", "filler")

    def __init__(self, property: DataProperty, filler: DataRange) -> None:
        super().__init__()
        self.property: Final = property
        self.filler: Final = filler

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.filler


@final
class DataSomeValuesFrom(DataQuantifier):
    """∃p.D"""


@final
class DataAllValuesFrom(DataQuantifier):
    """∀p.D"""


@final
class DataHasValue(ClassExpression):
    """∃p.{v}"""

    __match_args__: ClassVar = ("property", "value")

    def __init__(self, property: DataProperty, value: Literal) -> None:
        super().__init__()
        self.property: Final = property
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.value


class DataCardinality(ClassExpression):
    """A number restriction; an unqualified one has the filler `rdfs:Literal`."""

    __match_args__: ClassVar = ("cardinality", "property", "filler")

    def __init__(
        self, cardinality: int, property: DataProperty, filler: DataRange = RDFS_LITERAL
    ) -> None:
        super().__init__()
        self.cardinality: Final = cardinality
        self.property: Final = property
        self.filler: Final = filler

    def parts(self) -> tuple[Any, ...]:
        return self.cardinality, self.property, self.filler


@final
class DataMinCardinality(DataCardinality):
    """≥n p.D"""


@final
class DataMaxCardinality(DataCardinality):
    """≤n p.D"""


@final
class DataExactCardinality(DataCardinality):
    """=n p.D"""
