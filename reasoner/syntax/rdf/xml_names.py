"""The part that the name of an element or attribute plays in RDF/XML."""

from __future__ import annotations

from typing import Final

from reasoner.owl.vocabulary import RDF
from reasoner.syntax.xml import SEPARATOR, XML_NAMESPACE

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
IGNORED: Final = 11
WITHDRAWN: Final = 12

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
    parts = tag.split(SEPARATOR)
    if len(parts) == 1:
        return "", tag, ""
    return parts[0], parts[1], parts[2] if len(parts) > 2 else ""


def role(namespace: str, local: str) -> int:
    """One of the constants above."""
    if namespace == XML_NAMESPACE:
        return LANGUAGE if local == "lang" else IGNORED
    if not namespace and local.lower().startswith("xml"):
        return IGNORED
    return RESERVED.get(local, ORDINARY) if namespace == RDF or not namespace else ORDINARY


def misplaced(attribute: str, role: int, on_node: bool) -> str:
    """Why the attribute cannot stand on a node element, or a property element."""
    if role == ABOUT:
        return "expected rdf:resource on a property, but found rdf:about; is a tag missing?"
    if role == RESOURCE:
        return "expected rdf:about on a class or an individual, but found rdf:resource"
    return f"{attribute} cannot stand on {'a node' if on_node else 'a property'} element"
