"""What a tableau has gained since rules were last applied to it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.packed.numbers import Concept, Row
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Edge, Node


@final
class Delta:
    """From a row of the facts and a place in the edges on. Only graph rules see more than roots."""

    def __init__(
        self, graph: Graph, first_row: Row, place: i64, watched: set[int], anywhere: bool
    ) -> None:
        self.facts: Final[dict[Concept, list[Node]]] = {}
        """The nodes that got each watched concept."""
        self.valued: Final[dict[Node, None]] = {}
        """The roots that got data restrictions."""
        self.edges: Final[list[Edge]] = []
        for row in graph.facts.rows_from(first_row):
            node, concept = graph.node_at(row), graph.concept_at(row)
            if node.is_alive and (anywhere or node.parent is None):
                if concept in watched:
                    self.facts.setdefault(concept, []).append(node)
                if node.parent is None and graph.table[concept].kind >= DATA_AT_LEAST:
                    self.valued[node] = None
        for edge in graph.edges[place:]:
            source, target = edge.source, edge.target
            are_roots = source.parent is None and target.parent is None
            if source.is_alive and target.is_alive and (anywhere or are_roots):
                self.edges.append(edge)
