"""Ontologies to files. A file that exists survives any failure."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from io import TextIOWrapper
from typing import TextIO

from reasoner.errors import InputError
from reasoner.owl.ontology import Ontology
from reasoner.syntax.syntaxes import RDF_SYNTAXES, WRITTEN_SYNTAXES, syntax_of_path


def save(ontology: Ontology, path: str | os.PathLike[str], syntax: str | None = None) -> None:
    """Write a file, by default in the syntax of its extension; with `.gz` after it, compressed."""
    syntax = syntax or syntax_of_path(path)
    with atomic_output(path) as stream:
        write(ontology, stream, syntax)


def write(ontology: Ontology, stream: TextIO, syntax: str) -> None:
    """Write a document. What the syntax cannot hold is an `UnsupportedError`."""
    if syntax not in WRITTEN_SYNTAXES:
        raise InputError(f"{syntax} is not written; use {', '.join(WRITTEN_SYNTAXES)}")
    if syntax not in RDF_SYNTAXES:
        import_module(f"reasoner.syntax.{syntax}").write(ontology, stream)
        return
    from reasoner.syntax.mapping import ontology_triples
    from reasoner.syntax.rdf import write_quads

    quads = ((s, p, o, None) for s, p, o in ontology_triples(ontology))
    write_quads(quads, stream, syntax, ontology.prefixes)


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """A UTF-8 stream whose text becomes the file, all at once, if the block ends without error."""
    name = os.fspath(path)
    try:
        # From Python 3.15 on, an `ExitStack` would import `inspect`, which slows every start.
        with _replacing(name) as descriptor, open(descriptor, "wb", closefd=False) as binary:
            if name.lower().endswith(".gz"):
                from gzip import GzipFile

                packed = GzipFile("", "wb", 6, binary, mtime=0)
                stream: TextIO = TextIOWrapper(packed, "utf-8", newline="")
            else:
                stream = TextIOWrapper(binary, "utf-8", newline="")
            with stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"the file cannot be written: {error.strerror or error}", name) from None
    except UnicodeEncodeError:
        raise InputError("a text holds half of a surrogate pair, which no file can", name) from None


@contextmanager
def _replacing(name: str) -> Iterator[int]:
    mode = os.stat(name).st_mode if os.path.exists(name) else None
    if mode is not None and not stat.S_ISREG(mode):  # A pipe or a device must stay what it is.
        with open(name, "wb", buffering=0) as special:
            yield special.fileno()
        return
    target = os.path.realpath(name)
    temporary = os.path.join(os.path.dirname(target), f".eremite-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb", buffering=0) as file:
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            yield file.fileno()
            # Without this a power cut could lose both texts. A new file has no old text to lose.
            if mode is not None:
                os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)
