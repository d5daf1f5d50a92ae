"""Elements to constructs. But for names, literals and keys, they nest as functional syntax does."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from reasoner import owl
from reasoner.errors import InputError
from reasoner.owl.annotated import Annotations
from reasoner.owl.vocabulary import OWL, STANDARD_PREFIXES, XSD_STRING
from reasoner.syntax.structure import grammar, lexical
from reasoner.syntax.structure.builder import Builder, Form
from reasoner.syntax.xml import new_parser, parse_xml

_XML = "http://www.w3.org/XML/1998/namespace "
_NAMESPACES = (OWL, OWL[:-1], "http://www.w3.org/2006/12/owl2-xml#", "")
_NAMED: dict[str, tuple[int, Callable[[str], object]]] = {
    "Class": (grammar.CLASS | grammar.ENTITY, owl.Class),
    "Datatype": (grammar.DATATYPE | grammar.ENTITY, owl.Datatype),
    "ObjectProperty": (grammar.OBJECT_PROPERTY | grammar.ENTITY, owl.ObjectProperty),
    "DataProperty": (grammar.DATA_PROPERTY | grammar.ENTITY, owl.DataProperty),
    "AnnotationProperty": (grammar.ANNOTATION_PROPERTY | grammar.ENTITY, owl.AnnotationProperty),
    "NamedIndividual": (grammar.NAMED_INDIVIDUAL | grammar.ENTITY, owl.NamedIndividual),
    "Variable": (grammar.VARIABLE, owl.Variable),
}
_TEXTUAL = {
    "Literal": grammar.LITERAL,
    "IRI": grammar.IRI,
    "AbbreviatedIRI": grammar.IRI,
    "Import": grammar.IMPORT,
    "Vertex": grammar.INTEGER,
}
_Attributes = dict[str, str]


def _key(expression: Any, properties: list[Any], annotations: Annotations = ()) -> owl.HasKey:
    data = [property for property in properties if isinstance(property, owl.DataProperty)]
    objects = [property for property in properties if not isinstance(property, owl.DataProperty)]
    return owl.HasKey(expression, objects, data, annotations)


_FORMS: dict[str, Form] = grammar.FORMS | {
    "HasKey": grammar.form("HasKey", grammar.AXIOM, "CE key*", _key),
    "FacetRestriction": grammar.form(
        "FacetRestriction", grammar.FACET, "IRI lt", owl.FacetRestriction
    ),
    "DatatypeRestriction": grammar.form(
        "DatatypeRestriction", grammar.DATA_RANGE, "DT restriction+", owl.DatatypeRestriction
    ),
}


def read(
    text: str, source: str | None = None, base: str | None = None, blank_prefix: str = ""
) -> owl.Ontology:
    """Read one document. Its imports are listed, not followed."""
    reader = _Reader(base, blank_prefix)
    parser = new_parser()
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.characters
    parse_xml(parser, text, source)
    return grammar.assembled(
        reader.builder.top.arguments, reader.iri, reader.version_iri, reader.prefixes
    )


class _Reader:
    def __init__(self, base: str | None, blank_prefix: str) -> None:
        self.builder = Builder(grammar.ONTOLOGY)
        self.prefixes = dict(STANDARD_PREFIXES)
        self.iri: str | None = None
        self.version_iri: str | None = None
        self._blank_prefix = blank_prefix
        self._bases = [base]
        """One for each open element, after that of the document."""
        self._leaf = ""
        """The open element, if it may not have children."""
        self._attributes: _Attributes = {}
        self._text: list[str] = []
        self._local_names: dict[str, str] = {}
        self._interned: dict[tuple[str, str], object] = {}

    def start(self, tag: str, attributes: _Attributes) -> None:
        name = self._local_names.get(tag) or self._local_name(tag)
        if self._leaf:
            raise InputError(f"expected the end of {self._leaf}, but found {name}")
        base = self._bases[-1]
        if _XML + "base" in attributes:
            base = lexical.resolved(attributes[_XML + "base"], base)
        self._bases.append(base)
        if len(self._bases) == 2:
            self._root(name, attributes)
        elif name in _NAMED:
            category, make = _NAMED[name]
            self._begin_leaf(name, category)
            key = name, self._iri(name, attributes)
            entity = self._interned.get(key) or self._interned.setdefault(key, make(key[1]))
            self.builder.add(entity)
        elif name in _TEXTUAL:
            self._begin_leaf(name, _TEXTUAL[name])
            self._attributes = attributes
        elif name == "AnonymousIndividual":
            self._begin_leaf(name, grammar.ANONYMOUS)
            label = _required(name, attributes, "nodeID").removeprefix("_:")
            self.builder.add(owl.AnonymousIndividual(f"_:{self._blank_prefix}{label}"))
        elif name == "Prefix":
            self._begin_leaf(name, grammar.IMPORT)
            namespace = lexical.resolved(_required(name, attributes, "IRI"), base)
            self.prefixes[_required(name, attributes, "name").removesuffix(":")] = namespace
        else:
            self._open(name, attributes)

    def characters(self, text: str) -> None:
        if self._leaf in _TEXTUAL:
            self._text.append(text)
        elif not text.isspace():
            self.builder.refuse(f"the text {lexical.shown(text.strip())}")

    def end(self, _tag: str) -> None:
        if self._leaf in _TEXTUAL:
            self.builder.add(self._content("".join(self._text)))
            self._text.clear()
        elif not self._leaf and self.builder.depth:
            self.builder.close()
        self._leaf = ""
        self._bases.pop()

    def _local_name(self, tag: str) -> str:
        namespace, _, name = tag.rpartition(" ")
        if namespace not in _NAMESPACES:
            raise InputError(f"expected an element of OWL, but found {name} of <{namespace}>")
        self._local_names[tag] = name
        return name

    def _root(self, name: str, attributes: _Attributes) -> None:
        if name != "Ontology":
            raise InputError(f"expected the element Ontology, but found {name}")
        self.iri, self.version_iri = (
            lexical.resolved(attributes[key], self._bases[-1]) if key in attributes else None
            for key in ("ontologyIRI", "versionIRI")
        )

    def _begin_leaf(self, name: str, category: int) -> None:
        if not self.builder.allows(category):
            self.builder.refuse(name)
        self._leaf = name

    def _open(self, name: str, attributes: _Attributes) -> None:
        builder = self.builder
        builder.open(_FORMS.get(name) or builder.refuse(name))
        if name.endswith("Cardinality"):
            digits = _required(name, attributes, "cardinality").strip().removeprefix("+")
            builder.add(lexical.cardinality(digits))
        elif name == "FacetRestriction":
            builder.add(self._either(_required(name, attributes, "facet")))
        elif name == "BuiltInAtom":
            builder.add(self._iri(name, attributes))

    def _iri(self, name: str, attributes: _Attributes) -> str:
        if "abbreviatedIRI" in attributes:
            return lexical.expanded(attributes["abbreviatedIRI"], self.prefixes)
        return self._whole(_required(name, attributes, "IRI"))

    def _whole(self, iri: str) -> str:
        base = self._bases[-1]
        if base and base.endswith("#") and iri and ":" not in iri and not iri.startswith("#"):
            return base + iri  # As the OWL API writes it, and unlike RFC 3986.
        return lexical.resolved(iri, base)

    def _either(self, iri: str) -> str:
        """Some tools abbreviate where the schema has whole IRIs."""
        prefix, colon, _ = iri.partition(":")
        standard = colon and prefix in STANDARD_PREFIXES
        return lexical.expanded(iri, self.prefixes) if standard else self._whole(iri)

    def _content(self, text: str) -> object:
        if self._leaf == "AbbreviatedIRI":
            return lexical.expanded(text.strip(), self.prefixes)
        if self._leaf == "Vertex":
            return lexical.cardinality(text.strip())
        if self._leaf != "Literal":
            return self._whole(text.strip())
        if language := self._attributes.get(_XML + "lang"):
            if not lexical.is_language(language):
                raise InputError(f"expected a language tag, but found {lexical.shown(language)}")
            return owl.Literal(text, language=language)
        datatype = self._attributes.get("datatypeIRI")
        datatype = XSD_STRING if datatype is None else self._either(datatype)
        return owl.Literal(text, XSD_STRING if datatype == lexical.PLAIN_LITERAL else datatype)


def _required(name: str, attributes: _Attributes, attribute: str) -> str:
    if attribute not in attributes:
        raise InputError(f"expected the attribute {attribute} on {name}, but found none")
    return attributes[attribute]
