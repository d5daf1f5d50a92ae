"""What the parsers of RDF fill."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.owl.ontology import Omission
from reasoner.owl.terms import Triple


@final
class Graphs:
    """The triples of a document by graph, in its order. Equal names are one string."""

    def __init__(self, blank_prefix: str) -> None:
        self.default: Final[list[Triple]] = []
        self.graphs: Final[dict[str | None, list[Triple]]] = {None: self.default}
        self.prefixes: dict[str, str] = {}
        self.base: str | None = None
        self.omissions: Final[list[Omission]] = []
        self._prefix: Final = "_:" + blank_prefix + "b"
        self._labels: Final[dict[str, str]] = {}
        self._blanks = 0

    def new_blank(self) -> str:
        self._blanks += 1
        return self._prefix + str(self._blanks)

    def blank(self, label: str) -> str:
        """The node that the document calls by this label."""
        node = self._labels.get(label)
        if node is None:
            node = self._labels[label] = self.new_blank()
        return node
