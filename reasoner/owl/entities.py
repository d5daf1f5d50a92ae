"""Entities, literals and anonymous individuals: OWL 2 Structural Specification, section 5."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Any, ClassVar, Final, final

from mypy_extensions import trait

from reasoner.owl.construct import Construct
from reasoner.owl.vocabulary import OWL, RDF_LANG_STRING, RDFS, XSD_STRING


@trait
class ClassExpression(Construct):
    """A set of individuals."""


@trait
class DataRange(Construct):
    """A set of data values."""


@trait
class ObjectPropertyExpression(Construct):
    """An object property or its inverse."""

    def inverse(self) -> ObjectPropertyExpression:
        """The expression that holds the other way round."""
        raise NotImplementedError


@trait
class Individual(Construct):
    """A named or an anonymous individual."""


def _plain(text: str) -> str:
    """A subclass of `str`, such as rdflib's `URIRef`, may not be equal to the same text."""
    return text if type(text) is str else "".join(list(text))


class Entity(Construct):
    """A name. Entities of two kinds are unrelated even where they share an IRI."""

    __match_args__: ClassVar = ("iri",)

    def __init__(self, iri: str) -> None:
        super().__init__()
        self.iri: Final = _plain(iri)

    def parts(self) -> tuple[Any, ...]:
        return (self.iri,)

    def _key(self) -> object:
        return self.iri


@final
class Class(Entity, ClassExpression):
    """A named class."""


@final
class Datatype(Entity, DataRange):
    """A named data range."""


@final
class ObjectProperty(Entity, ObjectPropertyExpression):
    """A named relation between individuals."""

    def inverse(self) -> ObjectPropertyExpression:
        return ObjectInverseOf(self)


@final
class DataProperty(Entity):
    """A named relation between individuals and data values."""


@final
class AnnotationProperty(Entity):
    """A property without logical meaning."""


@final
class NamedIndividual(Entity, Individual):
    """An individual with an IRI."""


@final
class ObjectInverseOf(ObjectPropertyExpression):
    """r⁻"""

    __match_args__: ClassVar = ("property",)

    def __init__(self, property: ObjectProperty) -> None:
        super().__init__()
        self.property: Final = property

    def parts(self) -> tuple[Any, ...]:
        return (self.property,)

    def inverse(self) -> ObjectPropertyExpression:
        return self.property


@final
class AnonymousIndividual(Individual):
    """An individual with a blank node label such as `_:b1`, unique among merged documents."""

    __match_args__: ClassVar = ("node",)

    def __init__(self, node: str) -> None:
        super().__init__()
        self.node: Final = node

    def parts(self) -> tuple[Any, ...]:
        return (self.node,)


@final
class Literal(Construct):
    """An RDF 1.1 literal exactly as written. With a language, its datatype is `rdf:langString`.

    Equality compares the spelling; `reasoner.datatypes` compares values.
    """

    __match_args__: ClassVar = ("lexical", "datatype", "language")

    def __init__(self, lexical: str, datatype: str = XSD_STRING, language: str = "") -> None:
        super().__init__()
        self.lexical: Final = _plain(lexical)
        self.datatype: Final = RDF_LANG_STRING if language else _plain(datatype)
        self.language: Final = language

    def parts(self) -> tuple[Any, ...]:
        return self.lexical, self.datatype, self.language


OWL_THING: Final = Class(OWL + "Thing")
OWL_NOTHING: Final = Class(OWL + "Nothing")
TOP_OBJECT_PROPERTY: Final = ObjectProperty(OWL + "topObjectProperty")
BOTTOM_OBJECT_PROPERTY: Final = ObjectProperty(OWL + "bottomObjectProperty")
TOP_DATA_PROPERTY: Final = DataProperty(OWL + "topDataProperty")
BOTTOM_DATA_PROPERTY: Final = DataProperty(OWL + "bottomDataProperty")
RDFS_LITERAL: Final = Datatype(RDFS + "Literal")
