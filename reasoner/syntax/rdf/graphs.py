"""What the parsers of RDF fill."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.errors import InputError
from reasoner.owl.ontology import Omission
from reasoner.owl.terms import Triple
from reasoner.syntax.limits import FREE_EXPANSION_BYTES, MAX_IRI_RATIO


@final
class Graphs:
    """The triples of a document by graph, in its order. Equal names are one string."""

    def __init__(self, source: str, length: int, blank_prefix: str) -> None:
        self.source: Final = source
        self.default: Final[list[Triple]] = []
        self.graphs: Final[dict[str | None, list[Triple]]] = {None: self.default}
        self.prefixes: dict[str, str] = {}
        self.base: str | None = None
        self.omissions: Final[list[Omission]] = []
        self._prefix: Final = "_:" + blank_prefix + "b"
        self._labels: Final[dict[str, str]] = {}
        self._blanks = 0
        self._allowance = max(FREE_EXPANSION_BYTES, MAX_IRI_RATIO * length)

    def counted(self, iri: str) -> str:
        """A new IRI. A long prefix or base is written once, but kept with each."""
        self._allowance -= len(iri)
        if self._allowance < 0:
            reason = (
                f"prefixes or bases expand the document past the limit of {MAX_IRI_RATIO} times"
            )
            raise InputError(reason, self.source)
        return iri

    def new_blank(self) -> str:
        self._blanks += 1
        return self._prefix + str(self._blanks)

    def blank(self, label: str) -> str:
        """The node that the document calls by this label."""
        node = self._labels.get(label)
        if node is None:
            node = self._labels[label] = self.new_blank()
        return node
