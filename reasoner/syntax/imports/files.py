"""Paths, their IRIs, and the documents in a folder."""

import os

from reasoner.errors import InputError
from reasoner.syntax.syntaxes import EXTENSIONS, extension_of

CATALOG = "catalog-v001.xml"

_UNRESERVED = frozenset(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~/:")


def file_iri(path: str) -> str:
    """As `Path.as_uri`, whose modules take longer to import than a small file takes to read."""
    absolute = "/" + os.path.abspath(path).replace(os.sep, "/").lstrip("/")
    spelled = [
        chr(byte) if byte in _UNRESERVED else f"%{byte:02X}" for byte in os.fsencode(absolute)
    ]
    return "file://" + "".join(spelled)


def path_of(iri: str) -> str | None:
    """The path that a `file:` IRI of this machine names."""
    if not iri.lower().startswith("file:"):
        return None
    from urllib.parse import unquote

    path = unquote(iri[5:].removeprefix("//localhost"), errors="surrogateescape")
    if "\0" in path or (path.startswith("//") and not path.startswith("///")):
        return None
    return os.path.normpath(path.lstrip("/") if os.name == "nt" else path.removeprefix("//"))


def documents_in(folder: str) -> list[str]:
    """The files of a folder whose names are those of documents."""
    try:
        names = sorted(os.listdir(folder or "."))
    except OSError:
        return []
    paths = [os.path.join(folder, name) for name in names if _is_document(name)]
    return [path for path in paths if os.path.isfile(path)]


def documents_under(folder: str) -> list[str]:
    """The same for the folder and all below it, apart from hidden ones."""

    def refuse(error: OSError) -> None:
        raise InputError(f"the folder cannot be read: {error.strerror}", error.filename)

    paths: list[str] = []
    for parent, folders, _ in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths += documents_in(parent)
    return paths


def _is_document(name: str) -> bool:
    is_catalog = name.startswith("catalog") and name.endswith(".xml")
    return extension_of(name) in EXTENSIONS and not name.startswith(".") and not is_catalog
