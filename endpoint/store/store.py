"""Reading a store, and changing it in transactions."""

import os
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Self

from endpoint.store.database import open_to_read, open_to_write, reporting, to_quad, to_row
from reasoner.budget import current_budget
from reasoner.owl.terms import Quad

_BATCH = 4096
_DELETE = (
    "DELETE FROM quad WHERE (graph, subject, predicate, object, datatype, language) "
    "= (?, ?, ?, ?, ?, ?)"
)


class Store:
    """The quads, graph names and prefixes in a folder. One thread at a time may use it."""

    def __init__(self, folder: str | os.PathLike[str], *, writable: bool = False) -> None:
        self.folder = Path(folder)
        with ExitStack() as cleanup, reporting("open", self.folder):
            self._connection = (open_to_write if writable else open_to_read)(self.folder, cleanup)
            self._cleanup = cleanup.pop_all()
        self._action = "write" if writable else "read"
        self._depth = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let another writer in."""
        self._cleanup.close()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """Reads inside see one state. Writes are on the disk at its end, or else none is made.

        A transaction inside another is part of it.
        """
        outermost = not self._depth
        self._depth += 1
        with reporting(self._action, self.folder):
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

    def graphs(self) -> list[str]:
        """The names of the named graphs, empty ones too."""
        with self.transaction() as database:
            return [name for (name,) in database.execute("SELECT name FROM graph")]

    def prefixes(self) -> dict[str, str]:
        """Namespaces by prefix."""
        with self.transaction() as database:
            return dict(database.execute("SELECT name, namespace FROM prefix"))

    def add_prefixes(self, prefixes: Mapping[str, str]) -> None:
        """Keep the prefixes, in place of earlier ones with the same names."""
        with self.transaction() as database:
            database.executemany("REPLACE INTO prefix VALUES (?, ?)", prefixes.items())

    def change(
        self,
        added: Collection[Quad] = (),
        removed: Iterable[Quad] = (),
        created: Iterable[str] = (),
        dropped: Iterable[str] = (),
    ) -> None:
        """Remove quads and graph names, then add others. An added quad creates its graph."""
        names = {*created, *(quad[3] for quad in added)} - {None}
        with self.transaction() as database:
            database.executemany(_DELETE, map(to_row, removed))
            database.executemany("DELETE FROM graph WHERE name = ?", zip(dropped))
            database.executemany("INSERT OR IGNORE INTO graph VALUES (?)", zip(names))
            database.executemany(
                "INSERT OR IGNORE INTO quad VALUES (?, ?, ?, ?, ?, ?)", map(to_row, added)
            )
