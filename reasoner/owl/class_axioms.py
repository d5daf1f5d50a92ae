"""Declarations and class axioms: OWL 2 Structural Specification, sections 5.8, 9.1, 9.4, 9.5."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.annotated import Annotations, Axiom
from reasoner.owl.construct import unordered
from reasoner.owl.entities import (
    Class,
    ClassExpression,
    DataProperty,
    DataRange,
    Datatype,
    Entity,
    ObjectPropertyExpression,
)


@final
class Declaration(Axiom):
    """The entity exists."""

    __match_args__: ClassVar = ("entity",)

    def __init__(self, entity: Entity, annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.entity: Final = entity

    def parts(self) -> tuple[Any, ...]:
        return self.entity, self.annotations


@final
class SubClassOf(Axiom):
    """C ⊑ D"""

    __match_args__: ClassVar = ("sub", "sup")

    def __init__(
        self, sub: ClassExpression, sup: ClassExpression, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.sub: Final = sub
        self.sup: Final = sup

    def parts(self) -> tuple[Any, ...]:
        return self.sub, self.sup, self.annotations


class ClassSetAxiom(Axiom):
    """An axiom on a set of class expressions."""

    __match_args__: ClassVar = ("operands",)

    def __init__(self, operands: Iterable[ClassExpression], annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return self.operands, self.annotations

    def _key(self) -> object:
        return unordered(self.operands), frozenset(self.annotations)


@final
class EquivalentClasses(ClassSetAxiom):
    """C₁ ≡ … ≡ Cₙ"""


@final
class DisjointClasses(ClassSetAxiom):
    """Cᵢ ⊓ Cⱼ ⊑ ⊥ for i ≠ j"""


@final
class DisjointUnion(Axiom):
    """A ≡ C₁ ⊔ … ⊔ Cₙ, and the Cᵢ are disjoint."""

    __match_args__: ClassVar = ("union", "operands")

    def __init__(
        self, union: Class, operands: Iterable[ClassExpression], annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.union: Final = union
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return self.union, self.operands, self.annotations

    def _key(self) -> object:
        return self.union, unordered(self.operands), frozenset(self.annotations)


@final
class DatatypeDefinition(Axiom):
    """A name for a data range."""

    __match_args__: ClassVar = ("datatype", "range")

    def __init__(self, datatype: Datatype, range: DataRange, annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.datatype: Final = datatype
        self.range: Final = range

    def parts(self) -> tuple[Any, ...]:
        return self.datatype, self.range, self.annotations


@final
class HasKey(Axiom):
    """Named instances of C that share a value of each property are the same."""

    __match_args__: ClassVar = ("expression", "object_properties", "data_properties")

    def __init__(
        self,
        expression: ClassExpression,
        object_properties: Iterable[ObjectPropertyExpression],
        data_properties: Iterable[DataProperty],
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.expression: Final = expression
        self.object_properties: Final = tuple(object_properties)
        self.data_properties: Final = tuple(data_properties)

    def parts(self) -> tuple[Any, ...]:
        return self.expression, self.object_properties, self.data_properties, self.annotations

    def _key(self) -> object:
        return (
            self.expression,
            unordered(self.object_properties),
            unordered(self.data_properties),
            frozenset(self.annotations),
        )
