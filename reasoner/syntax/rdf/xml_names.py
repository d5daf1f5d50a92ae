"""The part that the name of an element or attribute plays in RDF/XML."""

from __future__ import annotations

from typing import Final, final

from reasoner.owl.vocabulary import RDF
from reasoner.syntax.structure import lexical

XML: Final = "http://www.w3.org/XML/1998/namespace"

ORDINARY: Final = 0
ROOT: Final = 1
DESCRIPTION: Final = 2
ITEM: Final = 3
ABOUT: Final = 4
RESOURCE: Final = 5
ID: Final = 6
NODE_ID: Final = 7
DATATYPE: Final = 8
PARSE_TYPE: Final = 9
LANGUAGE: Final = 10
BASE: Final = 11
IGNORED: Final = 12
WITHDRAWN: Final = 13

RESERVED: Final = {
    "RDF": ROOT,
    "Description": DESCRIPTION,
    "li": ITEM,
    "about": ABOUT,
    "resource": RESOURCE,
    "ID": ID,
    "nodeID": NODE_ID,
    "datatype": DATATYPE,
    "parseType": PARSE_TYPE,
    "aboutEach": WITHDRAWN,
    "aboutEachPrefix": WITHDRAWN,
    "bagID": WITHDRAWN,
}
"""By their local names in the namespace of RDF. Old documents leave the prefix off attributes."""


def split(tag: str) -> tuple[str, str, str]:
    """The namespace, local name and prefix in a name from expat."""
    parts = tag.split(" ")
    if len(parts) == 1:
        return "", tag, ""
    return parts[0], parts[1], parts[2] if len(parts) > 2 else ""


@final
class Name:
    """The name of an element or an attribute."""

    def __init__(self, tag: str, base: str) -> None:
        namespace, local, prefix = split(tag)
        self.has_namespace: Final = namespace != ""
        self.iri: Final = absolute(namespace + local, base)
        self.written: Final = f"{prefix}:{local}" if prefix else local
        self.role: Final = _role(namespace, local)


def _role(namespace: str, local: str) -> int:
    if namespace == XML:
        return LANGUAGE if local == "lang" else BASE if local == "base" else IGNORED
    if not namespace and local.lower().startswith("xml"):
        return IGNORED
    return RESERVED.get(local, ORDINARY) if namespace == RDF or not namespace else ORDINARY


def absolute(reference: str, base: str) -> str:
    """The IRI of a reference."""
    return lexical.resolved("./" + reference if reference.startswith("_:") else reference, base)


def is_language(tag: str) -> bool:
    """Whether xml:lang may have this value."""
    return not tag or lexical.is_language(tag)


def misplaced(attribute: Name, on_node: bool) -> str:
    """Why the attribute cannot stand on a node element, or a property element."""
    if attribute.role == ORDINARY:
        return f"expected an attribute with a prefix, but found {attribute.written}"
    if attribute.role == ABOUT:
        return "expected rdf:resource on a property, but found rdf:about; is a tag missing?"
    if attribute.role == RESOURCE:
        return "expected rdf:about on a class or an individual, but found rdf:resource"
    return f"{attribute.written} cannot stand on {'a node' if on_node else 'a property'} element"
