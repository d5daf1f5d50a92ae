"""N-Triples and N-Quads."""
# Compiled by mypyc.

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TextIO

from reasoner.owl.terms import Quad
from reasoner.syntax.rdf.spelling import checked, spell_node, spell_term


def write(quads: Iterable[Quad], stream: TextIO, syntax: str, _: Mapping[str, str]) -> None:
    """Write each quad as it comes."""
    node = lru_cache(1 << 16)(spell_node)
    for subject, predicate, value, graph in checked(quads, syntax):
        term = node(value) if isinstance(value, str) else spell_term(value)
        end = " .\n" if graph is None else f" {node(graph)} .\n"
        stream.write(f"{node(subject)} {node(predicate)} {term}{end}")
