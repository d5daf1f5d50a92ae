"""Property axioms: OWL 2 Structural Specification, sections 9.2 and 9.3."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.annotated import Annotations, Axiom
from reasoner.owl.construct import Construct, unordered
from reasoner.owl.entities import (
    ClassExpression,
    DataProperty,
    DataRange,
    ObjectPropertyExpression,
)


@final
class ObjectPropertyChain(Construct):
    """r₁ ∘ … ∘ rₙ"""

    __match_args__: ClassVar = ("properties",)

    def __init__(self, properties: Iterable[ObjectPropertyExpression]) -> None:
        super().__init__()
        self.properties: Final = tuple(properties)

    def parts(self) -> tuple[Any, ...]:
        return (self.properties,)


@final
class SubObjectPropertyOf(Axiom):
    """r ⊑ s, or r₁ ∘ … ∘ rₙ ⊑ s"""

    __match_args__: ClassVar = ("sub", "sup")

    def __init__(
        self,
        sub: ObjectPropertyExpression | ObjectPropertyChain,
        sup: ObjectPropertyExpression,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.sub: Final = sub
        self.sup: Final = sup

    def parts(self) -> tuple[Any, ...]:
        return self.sub, self.sup, self.annotations


class ObjectPropertySetAxiom(Axiom):
    """An axiom on a set of object property expressions."""

    __match_args__: ClassVar = ("operands",)

    def __init__(
        self, operands: Iterable[ObjectPropertyExpression], annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return self.operands, self.annotations

    def _key(self) -> object:
        return unordered(self.operands), frozenset(self.annotations)


@final
class EquivalentObjectProperties(ObjectPropertySetAxiom):
    """r₁ ≡ … ≡ rₙ"""


@final
class DisjointObjectProperties(ObjectPropertySetAxiom):
    """No two of the properties share a pair."""


@final
class InverseObjectProperties(Axiom):
    """r ≡ s⁻"""

    __match_args__: ClassVar = ("first", "second")

    def __init__(
        self,
        first: ObjectPropertyExpression,
        second: ObjectPropertyExpression,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.first: Final = first
        self.second: Final = second

    def parts(self) -> tuple[Any, ...]:
        return self.first, self.second, self.annotations

    def _key(self) -> object:
        return unordered((self.first, self.second)), frozenset(self.annotations)


@final
class ObjectPropertyDomain(Axiom):
    """∃r.⊤ ⊑ C"""

    __match_args__: ClassVar = ("property", "domain")

    def __init__(
        self,
        property: ObjectPropertyExpression,
        domain: ClassExpression,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.domain: Final = domain

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.domain, self.annotations


@final
class ObjectPropertyRange(Axiom):
    """⊤ ⊑ ∀r.C"""

    __match_args__: ClassVar = ("property", "range")

    def __init__(
        self,
        property: ObjectPropertyExpression,
        range: ClassExpression,
        annotations: Annotations = (),
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.range: Final = range

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.range, self.annotations


class ObjectPropertyCharacteristic(Axiom):
    """An axiom on one object property expression."""

    __match_args__: ClassVar = ("property",)

    def __init__(self, property: ObjectPropertyExpression, annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.property: Final = property

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.annotations


@final
class FunctionalObjectProperty(ObjectPropertyCharacteristic):
    """⊤ ⊑ ≤1 r"""


@final
class InverseFunctionalObjectProperty(ObjectPropertyCharacteristic):
    """⊤ ⊑ ≤1 r⁻"""


@final
class ReflexiveObjectProperty(ObjectPropertyCharacteristic):
    """⊤ ⊑ ∃r.Self"""


@final
class IrreflexiveObjectProperty(ObjectPropertyCharacteristic):
    """∃r.Self ⊑ ⊥"""


@final
class SymmetricObjectProperty(ObjectPropertyCharacteristic):
    """r ⊑ r⁻"""


@final
class AsymmetricObjectProperty(ObjectPropertyCharacteristic):
    """r and r⁻ are disjoint."""


@final
class TransitiveObjectProperty(ObjectPropertyCharacteristic):
    """r ∘ r ⊑ r"""


@final
class SubDataPropertyOf(Axiom):
    """p ⊑ q"""

    __match_args__: ClassVar = ("sub", "sup")

    def __init__(self, sub: DataProperty, sup: DataProperty, annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.sub: Final = sub
        self.sup: Final = sup

    def parts(self) -> tuple[Any, ...]:
        return self.sub, self.sup, self.annotations


class DataPropertySetAxiom(Axiom):
    """An axiom on a set of data properties."""

    __match_args__: ClassVar = ("operands",)

    def __init__(self, operands: Iterable[DataProperty], annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return self.operands, self.annotations

    def _key(self) -> object:
        return unordered(self.operands), frozenset(self.annotations)


@final
class EquivalentDataProperties(DataPropertySetAxiom):
    """p₁ ≡ … ≡ pₙ"""


@final
class DisjointDataProperties(DataPropertySetAxiom):
    """No two of the properties share a pair."""


@final
class DataPropertyDomain(Axiom):
    """∃p.⊤ ⊑ C"""

    __match_args__: ClassVar = ("property", "domain")

    def __init__(
        self, property: DataProperty, domain: ClassExpression, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.domain: Final = domain

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.domain, self.annotations


@final
class DataPropertyRange(Axiom):
    """⊤ ⊑ ∀p.D"""

    __match_args__: ClassVar = ("property", "range")

    def __init__(
        self, property: DataProperty, range: DataRange, annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.property: Final = property
        self.range: Final = range

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.range, self.annotations


@final
class FunctionalDataProperty(Axiom):
    """⊤ ⊑ ≤1 p"""

    __match_args__: ClassVar = ("property",)

    def __init__(self, property: DataProperty, annotations: Annotations = ()) -> None:
        super().__init__(annotations)
        self.property: Final = property

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.annotations
