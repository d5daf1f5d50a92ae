"""DL-safe SWRL rules, named as in the rule extension of the functional syntax."""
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
    Individual,
    Literal,
    ObjectPropertyExpression,
)


@final
class Variable(Construct):
    """A variable of a rule, for a named individual or a data value."""

    __match_args__: ClassVar = ("iri",)

    def __init__(self, iri: str) -> None:
        super().__init__()
        self.iri: Final = iri

    def parts(self) -> tuple[Any, ...]:
        return (self.iri,)


class Atom(Construct):
    """A condition or a conclusion of a rule."""


@final
class ClassAtom(Atom):
    """C(x)"""

    __match_args__: ClassVar = ("expression", "argument")

    def __init__(self, expression: ClassExpression, argument: Individual | Variable) -> None:
        super().__init__()
        self.expression: Final = expression
        self.argument: Final = argument

    def parts(self) -> tuple[Any, ...]:
        return self.expression, self.argument


@final
class DataRangeAtom(Atom):
    """D(v)"""

    __match_args__: ClassVar = ("range", "argument")

    def __init__(self, range: DataRange, argument: Literal | Variable) -> None:
        super().__init__()
        self.range: Final = range
        self.argument: Final = argument

    def parts(self) -> tuple[Any, ...]:
        return self.range, self.argument


@final
class ObjectPropertyAtom(Atom):
    """r(x, y)"""

    __match_args__: ClassVar = ("property", "subject", "value")

    def __init__(
        self,
        property: ObjectPropertyExpression,
        subject: Individual | Variable,
        value: Individual | Variable,
    ) -> None:
        super().__init__()
        self.property: Final = property
        self.subject: Final = subject
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.subject, self.value


@final
class DataPropertyAtom(Atom):
    """p(x, v)"""

    __match_args__: ClassVar = ("property", "subject", "value")

    def __init__(
        self, property: DataProperty, subject: Individual | Variable, value: Literal | Variable
    ) -> None:
        super().__init__()
        self.property: Final = property
        self.subject: Final = subject
        self.value: Final = value

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.subject, self.value


@final
class BuiltInAtom(Atom):
    """A built-in predicate on data values."""

    __match_args__: ClassVar = ("iri", "arguments")

    def __init__(self, iri: str, arguments: Iterable[Literal | Variable]) -> None:
        super().__init__()
        self.iri: Final = iri
        self.arguments: Final = tuple(arguments)

    def parts(self) -> tuple[Any, ...]:
        return self.iri, self.arguments


class IndividualPairAtom(Atom):
    """An equality or an inequality."""

    __match_args__: ClassVar = ("first", "second")

    def __init__(self, first: Individual | Variable, second: Individual | Variable) -> None:
        super().__init__()
        self.first: Final = first
        self.second: Final = second

    def parts(self) -> tuple[Any, ...]:
        return self.first, self.second


@final
class SameIndividualAtom(IndividualPairAtom):
    """x ≈ y"""


@final
class DifferentIndividualsAtom(IndividualPairAtom):
    """x ≉ y"""


@final
class DLSafeRule(Axiom):
    """If all atoms of the body hold, so do all of the head. An empty head is false."""

    __match_args__: ClassVar = ("body", "head")

    def __init__(
        self, body: Iterable[Atom], head: Iterable[Atom], annotations: Annotations = ()
    ) -> None:
        super().__init__(annotations)
        self.body: Final = tuple(body)
        self.head: Final = tuple(head)

    def parts(self) -> tuple[Any, ...]:
        return self.body, self.head, self.annotations

    def _key(self) -> object:
        return unordered(self.body), unordered(self.head), frozenset(self.annotations)
