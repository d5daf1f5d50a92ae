"""Bringing files into a store that updates have changed since it last saw them.

The store remembers what each document said, and takes over only the difference. So a restart
neither doubles blank nodes nor brings back a triple that an update has deleted.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Mapping

from endpoint.store.database import Row, to_quad, to_row
from endpoint.store.store import Store
from reasoner.budget import current_budget
from reasoner.owl.terms import Quad


def merge_documents(store: Store, documents: Mapping[str, Iterable[Quad]]) -> bool:
    """Add what is new in each document, remove what it no longer says, and say if there was any."""
    said_before: set[Row] = set()
    added: set[Row] = set()
    with store.transaction() as database:
        known: dict[str, str] = dict(database.execute("SELECT name, digest FROM document"))
        absent = {digest: name for name, digest in known.items() if name not in documents}
        for name, quads in documents.items():
            current_budget().check()
            content = _encode(quads)
            digest = hashlib.sha256(content).hexdigest()
            if known.get(name) == digest:
                continue
            if name not in known and digest in absent:  # The file has moved.
                rename = "UPDATE document SET name = ? WHERE name = ?"
                database.execute(rename, (name, absent.pop(digest)))
                continue
            before = _said_by(database, name)
            database.execute(
                "REPLACE INTO document (name, digest, quads) VALUES (?, ?, ?)",
                (name, digest, zlib.compress(content, 1)),
            )
            added |= _said_by(database, name) - before
            said_before |= before
        if said_before:
            for name in {*known, *documents}:
                said_before -= _said_by(database, name)
        store.change([to_quad(row) for row in sorted(added)], map(to_quad, said_before))
    return bool(added or said_before)


def _encode(quads: Iterable[Quad]) -> bytes:
    """The rows as JSON that does not depend on the labels that the reader gave to blank nodes."""
    labels: dict[str, str] = {}

    def number(label: str) -> str:
        return labels.setdefault(label, f"_:{len(labels)}")

    rows = [_relabel(to_row(quad), number) for quad in quads]
    return json.dumps(rows, separators=(",", ":")).encode()


def _said_by(database: sqlite3.Connection, name: str) -> set[Row]:
    """The document's rows as the table `quad` has them. An unknown document has none."""
    found = database.execute("SELECT id, quads FROM document WHERE name = ?", (name,)).fetchone()
    if found is None:
        return set()
    number, content = found
    rows = json.loads(zlib.decompress(content))
    return {_relabel(row, lambda label: f"_:s{number}n{label[2:]}") for row in rows}


def _relabel(row: Row, rename: Callable[[str], str]) -> Row:
    graph, subject, predicate, value, datatype, language = row
    if graph.startswith("_:"):
        graph = rename(graph)
    if subject.startswith("_:"):
        subject = rename(subject)
    if value.startswith("_:") and not datatype:
        value = rename(value)
    return graph, subject, predicate, value, datatype, language
