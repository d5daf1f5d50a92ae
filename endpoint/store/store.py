"""Reading a store, and changing it in transactions."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from pathlib import Path
from threading import RLock
from typing import Self

from endpoint.store.database import open_to_read, open_to_write, reporting, to_quad, to_row
from reasoner.budget import current_budget
from reasoner.owl.terms import Quad

_BATCH = 4096
_ROWS_IN_STATEMENT = 160
"""SQLite before 3.32 takes 999 parameters."""
_INSERT = "INSERT OR IGNORE INTO quad VALUES {}"
# Without the SELECT, SQLite would not use the index.
_DELETE = (
    "DELETE FROM quad WHERE (graph, subject, predicate, object, datatype, language) "
    "IN (SELECT * FROM (VALUES {}))"
)


class Store:
    """The quads and prefixes in a folder. Threads take turns at transactions."""

    def __init__(self, folder: str | os.PathLike[str], *, writable: bool = False) -> None:
        self.folder = Path(folder)
        with ExitStack() as cleanup, reporting("open", self.folder):
            self._connection = (open_to_write if writable else open_to_read)(self.folder, cleanup)
            self._cleanup = cleanup.pop_all()
        self._action = "write" if writable else "read"
        self._depth = 0
        self._turn = RLock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let another writer in."""
        with self._turn:
            self._cleanup.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Reads inside see one state. Writes are on the disk at its end, or else none is made.

        A transaction inside another is part of it.
        """
        with self._turn, reporting(self._action, self.folder):
            outermost = not self._depth
            self._depth += 1
            try:
                if outermost:
                    self._connection.execute("BEGIN")
                yield self._connection
                if outermost:
                    self._connection.commit()
            finally:
                self._depth -= 1
                if outermost:
                    self._connection.rollback()

    def quads(self) -> Iterator[Quad]:
        """All quads of one state, sorted by graph, subject and predicate."""
        with reporting("read", self.folder):
            rows = self._connection.execute("SELECT * FROM quad ORDER BY 1, 2, 3, 4, 5, 6")
            while batch := rows.fetchmany(_BATCH):
                current_budget().check()
                yield from map(to_quad, batch)

    def prefixes(self) -> dict[str, str]:
        """Namespaces by prefix."""
        with self.transaction() as database:
            return dict(database.execute("SELECT name, namespace FROM prefix"))

    def add_prefixes(self, prefixes: Mapping[str, str]) -> None:
        """Keep the prefixes, in place of earlier ones with the same names."""
        with self.transaction() as database:
            database.executemany("REPLACE INTO prefix VALUES (?, ?)", prefixes.items())

    def change(self, added: Iterable[Quad] = (), removed: Iterable[Quad] = ()) -> None:
        """Remove quads, then add others."""
        with self.transaction() as database:
            _execute_for(removed, _DELETE, database)
            _execute_for(added, _INSERT, database)


def _execute_for(quads: Iterable[Quad], statement: str, database: sqlite3.Connection) -> None:
    """Not by `executemany`, which after each row must win the interpreter back from the queries."""
    rest = map(to_row, quads)
    while rows := list(islice(rest, _ROWS_IN_STATEMENT)):
        current_budget().check()
        places = ", ".join(["(?, ?, ?, ?, ?, ?)"] * len(rows))
        database.execute(statement.format(places), list(chain.from_iterable(rows)))
