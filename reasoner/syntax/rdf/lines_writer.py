"""N-Triples and N-Quads."""
# Compiled by mypyc.

from collections.abc import Iterable, Mapping
from typing import Final, TextIO

from reasoner.owl.terms import Quad
from reasoner.syntax.rdf.spelling import checked, spell_node, spell_term

_MOST_REMEMBERED: Final = 1 << 16


def write(quads: Iterable[Quad], stream: TextIO, syntax: str, _: Mapping[str, str]) -> None:
    """Write each quad as it comes."""
    known: dict[str, str] = {}
    put = stream.write
    for subject, predicate, value, graph in checked(quads, syntax):
        term = _node(value, known) if isinstance(value, str) else spell_term(value)
        end = " .\n" if graph is None else f" {_node(graph, known)} .\n"
        put(f"{_node(subject, known)} {_node(predicate, known)} {term}{end}")


def _node(node: str, known: dict[str, str]) -> str:
    spelled = known.get(node)
    if spelled is None:
        if len(known) == _MOST_REMEMBERED:
            known.clear()
        spelled = known[node] = spell_node(node)
    return spelled
