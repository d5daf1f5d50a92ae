"""Which choice to make next in a hard search: one that took part in a recent clash."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.clauses.numbering import TOP, complement, positive
from reasoner.packed.numbers import Concept
from reasoner.packed.pairs import first_of, pair, second_of
from reasoner.packed.stack import Stack
from reasoner.packed.table import NONE, Table
from reasoner.tableau.choices import is_excluded, is_undecided
from reasoner.tableau.graph import NO_CLASH, Graph
from reasoner.tableau.nodes import Node

_MOST_REMEMBERED: Final = 2048
_SPARE: Final = 256


@final
class Activity:
    """The variable-move-to-front order of SAT solvers (Ryan, 2004), over facts with a disjunct.

    A fact is remembered by its node's number, which another node may have since. That only makes
    for a worse decision, since the choice is looked up in the label as it is now.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph: Final = graph
        self._facts: Final = Stack()
        """The most recent last."""
        self._distinct: i64 = 0
        self._unsettled: i64 = 0
        """The facts from here on have been found settled since the last clash."""
        self.concept = TOP
        self.choice = TOP

    def clear(self) -> None:
        self._facts.size = self._distinct = self._unsettled = 0

    def bump(self, node: Node, concept: Concept) -> None:
        table = self._graph.table
        if len(table[concept].narrows) or len(table[complement(concept)].narrows):
            if self._facts.size > 2 * self._distinct + _SPARE:
                self._drop_repeats()
            self._facts.push(pair(node.number, concept))

    def rewind(self) -> None:
        """Start again from the most recent fact, after decisions were undone."""
        self._unsettled = self._facts.size

    def keep_last(self) -> None:
        """Offer the last fact again, since it was not decided."""
        self._unsettled += 1

    def next_node(self) -> Node | None:
        """The node of the most recent fact with an open choice. Sets `concept` and `choice`."""
        graph = self._graph
        while self._unsettled > 0 and graph.clash == NO_CLASH:
            self._unsettled -= 1
            fact = self._facts.items[self._unsettled]
            if first_of(fact) < len(graph.nodes):
                node, self.concept = graph.nodes[first_of(fact)], Concept(second_of(fact))
                if node.is_alive and node.is_awake and self._is_open(node, self.concept):
                    return node
        return None

    def _is_open(self, node: Node, concept: Concept) -> bool:
        graph = self._graph
        graph.ticker.tick(1)
        if graph.has(node, concept) or is_excluded(graph, node, concept):
            return False
        return self._finds_choice(node, concept) or self._finds_choice(node, complement(concept))

    def _finds_choice(self, node: Node, disjunct: Concept) -> bool:
        graph = self._graph
        for choice in graph.table[complement(disjunct)].narrows:
            if graph.has(node, choice) and is_undecided(graph, node, choice):
                self.choice = choice
                return True
        return False

    def _drop_repeats(self) -> None:
        seen, kept = Table(), Stack()
        while self._facts.size and kept.size < _MOST_REMEMBERED:
            fact = self._facts.pop()
            if seen.find(first_of(fact), positive(Concept(second_of(fact)))) == NONE:
                seen.add(first_of(fact), positive(Concept(second_of(fact))), 0)
                kept.push(fact)
        self._facts.size, self._distinct = 0, kept.size
        while kept.size:
            self._facts.push(kept.pop())
