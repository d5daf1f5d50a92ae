"""The side of a knowledge base that rdflib sees."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any, NoReturn

import rdflib
from rdflib.plugins.stores.memory import Memory
from rdflib.store import Store

from entailment.dataset import Scope
from entailment.rdflib_terms import from_node, graph_name, to_node
from entailment.snapshot import Snapshot
from entailment.sparql import Context, NotAllowedError, Table
from entailment.sparql.spelling import is_blank
from entailment.sparql.tables import rearranged
from reasoner.owl.terms import Term

_VARIABLES = "?s", "?p", "?o"


class ReadOnlyStore(Store):
    """Gives `Graph.triples` the solutions of one triple pattern under the OWL regime."""

    context_aware = True
    graph_aware = True

    def __init__(self, snapshot: Snapshot) -> None:
        super().__init__()
        self._snapshot = snapshot
        self._namespaces = Memory()
        for prefix, namespace in snapshot.prefixes.items():
            self._namespaces.bind(prefix, rdflib.URIRef(namespace))

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        given = [None if node is None else from_node(node) for node in triple_pattern]
        for row in self._matches(given, graph_name(context)):
            ends = zip(triple_pattern, row, strict=True)
            yield tuple(node if t is None else to_node(t) for node, t in ends), iter([context])

    def __len__(self, context: Any = None) -> int:
        return sum(1 for _ in self._matches([None, None, None], graph_name(context)))

    def __bool__(self) -> bool:
        return True

    def contexts(self, triple: Any = None) -> Generator[rdflib.Graph, None, None]:
        for name in self._snapshot.dataset.names():
            graph = rdflib.Graph(self, to_node(name))
            if triple is None or triple in graph:
                yield graph

    def add(self, *_: Any, **__: Any) -> NoReturn:
        raise NotAllowedError("through rdflib, a knowledge base is read-only: use its `update`")

    addN = remove = remove_graph = add

    def add_graph(self, graph: rdflib.Graph) -> None:
        """rdflib calls this to read a graph. A graph without triples needs no record."""

    def bind(self, prefix: str, namespace: rdflib.URIRef, override: bool = True) -> None:
        self._namespaces.bind(prefix, namespace, override)

    def prefix(self, namespace: rdflib.URIRef) -> str | None:
        return self._namespaces.prefix(namespace)

    def namespace(self, prefix: str) -> rdflib.URIRef | None:
        return self._namespaces.namespace(prefix)

    def namespaces(self) -> Iterator[tuple[str, rdflib.URIRef]]:
        return self._namespaces.namespaces()

    def _matches(self, given: list[Term | None], graph: str | None) -> Iterator[list[Term | None]]:
        """The terms of each solution, with None where the pattern has a constant."""
        snapshot = self._snapshot
        # In a pattern, a blank node would match anything, so it comes as the value of a variable.
        places = list(zip(_VARIABLES, given, strict=True))
        subject, predicate, value = (v if t is None or is_blank(t) else t for v, t in places)
        blanks = {v: term for v, term in places if term is not None and is_blank(term)}
        if not isinstance(predicate, str):
            return
        with Scope(snapshot.dataset.terms) as terms:
            seeds = Table(tuple(blanks), [tuple(map(terms.encode, blanks.values()))])
            active = snapshot.regime().graph([graph])
            for table in active.match([(subject, predicate, value)], seeds, Context(terms, True)):
                for row in rearranged(table.rows, table.variables, _VARIABLES):
                    yield list(terms.dictionary.decode_all(row))
