"""Data ranges: OWL 2 Structural Specification, section 7."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Final, final

from reasoner.owl.construct import Construct, unordered
from reasoner.owl.entities import (
    DataRange,
    Datatype,
    Literal,
)


class BooleanRange(DataRange):
    """An intersection or a union."""

    __match_args__: ClassVar = ("operands",)

    def __init__(self, operands: Iterable[DataRange]) -> None:
        super().__init__()
        self.operands: Final = tuple(operands)

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)

    def _key(self) -> object:
        return unordered(self.operands)


@final
class DataIntersectionOf(BooleanRange):
    """D₁ ⊓ … ⊓ Dₙ"""


@final
class DataUnionOf(BooleanRange):
    """D₁ ⊔ … ⊔ Dₙ"""


@final
class DataComplementOf(DataRange):
    """All data values outside D."""

    __match_args__: ClassVar = ("operand",)

    def __init__(self, operand: DataRange) -> None:
        super().__init__()
        self.operand: Final = operand

    def parts(self) -> tuple[Any, ...]:
        return (self.operand,)


@final
class DataOneOf(DataRange):
    """{v₁, …, vₙ}"""

    __match_args__: ClassVar = ("literals",)

    def __init__(self, literals: Iterable[Literal]) -> None:
        super().__init__()
        self.literals: Final = tuple(literals)

    def parts(self) -> tuple[Any, ...]:
        return (self.literals,)

    def _key(self) -> object:
        return unordered(self.literals)


@final
class FacetRestriction(Construct):
    """The IRI of a constraining facet, with its value."""

    __match_args__: ClassVar = ("facet", "value")

    def __init__(self, facet: str, value: Literal) -> None:
        super().__init__()
        self.facet: Final = facet
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.facet, self.value


@final
class DatatypeRestriction(DataRange):
    """The values of a datatype that satisfy all facets."""

    __match_args__: ClassVar = ("datatype", "restrictions")

    def __init__(self, datatype: Datatype, restrictions: Iterable[FacetRestriction]) -> None:
        super().__init__()
        self.datatype: Final = datatype
        self.restrictions: Final = tuple(restrictions)

    def parts(self) -> tuple[Any, ...]:
        return self.datatype, self.restrictions

    def _key(self) -> object:
        return self.datatype, unordered(self.restrictions)
