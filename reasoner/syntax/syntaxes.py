"""The names, file extensions and media types of the syntaxes."""

import os
from typing import Final

from reasoner.errors import InputError

TITLES: Final = {
    "turtle": "Turtle",
    "ntriples": "N-Triples",
    "nquads": "N-Quads",
    "trig": "TriG",
    "rdfxml": "RDF/XML",
    "jsonld": "JSON-LD",
    "functional": "functional syntax",
    "owlxml": "OWL/XML",
    "manchester": "Manchester syntax",
    "obo": "OBO",
    "krss": "KRSS",
}
RDF_SYNTAXES: Final = ("turtle", "ntriples", "nquads", "trig", "rdfxml", "jsonld")
WRITTEN_SYNTAXES: Final = (*RDF_SYNTAXES, "functional", "owlxml", "manchester")

EXTENSIONS: Final = {
    ".ttl": "turtle",
    ".nt": "ntriples",
    ".nq": "nquads",
    ".trig": "trig",
    ".rdf": "rdfxml",
    ".owl": "rdfxml",
    ".xml": "rdfxml",
    ".rdfs": "rdfxml",
    ".jsonld": "jsonld",
    ".json": "jsonld",
    ".n3": "turtle",
    ".ofn": "functional",
    ".fss": "functional",
    ".owx": "owlxml",
    ".omn": "manchester",
    ".obo": "obo",
    ".krss": "krss",
}

MEDIA_TYPES: Final = {
    "turtle": "text/turtle",
    "ntriples": "application/n-triples",
    "nquads": "application/n-quads",
    "trig": "application/trig",
    "rdfxml": "application/rdf+xml",
    "jsonld": "application/ld+json",
    "functional": "text/owl-functional",
    "owlxml": "application/owl+xml",
    "manchester": "text/owl-manchester",
    "obo": "text/obo",
}
_BY_MEDIA_TYPE: Final = {media_type: syntax for syntax, media_type in MEDIA_TYPES.items()} | {
    "application/x-turtle": "turtle",
    "application/x-trig": "trig",
    "text/n3": "turtle",
    "text/rdf+n3": "turtle",
    "text/x-nquads": "nquads",
}


def extension_of(path: str) -> str:
    """The extension in lower case, passing over `.gz`."""
    return os.path.splitext(path.lower().removesuffix(".gz"))[1]


def syntax_of_path(path: str | os.PathLike[str]) -> str:
    """The syntax in which a file of this name is written."""
    name = os.fspath(path)
    syntax = EXTENSIONS.get(extension_of(name))
    if syntax is None or syntax not in WRITTEN_SYNTAXES:
        cause = f"{TITLES[syntax]} is only read" if syntax else "the extension names no syntax"
        raise InputError(
            f"{cause}; use .ttl, .nt, .nq, .trig, .rdf, .jsonld, .ofn, .owx or .omn", name
        )
    return syntax


def syntax_of_media_type(media_type: str) -> str | None:
    """The syntax that a Content-Type names, if any."""
    return _BY_MEDIA_TYPE.get(media_type.partition(";")[0].strip().lower())
