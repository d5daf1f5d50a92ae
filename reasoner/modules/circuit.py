"""Monotone Boolean circuits.

Whether an axiom is non-local is a monotone function of the signature, and a non-local axiom adds
its names to the signature. A module is thus all that turns true once the seed names are.
"""
# Compiled by mypyc.

from typing import Final, final

from mypy_extensions import i64

from reasoner.modules.digraph import END, Digraph

NEVER: Final = 0
ALWAYS: Final = 1
_MOST_SPLICED: Final = 16


@final
class Circuit:
    """A node is true if a true node implies it, or if it is a conjunction of true nodes."""

    def __init__(self, size: i64 = 0) -> None:
        """Start with the two constants, followed by `size` nodes."""
        self.implications = Digraph(ALWAYS + 1 + size)
        self.conjuncts = Digraph(ALWAYS + 1 + size)

    def add_node(self) -> int:
        self.conjuncts.add_node()
        return self.implications.add_node()

    def is_conjunction(self, node: i64) -> bool:
        return self.conjuncts.first[node] != END

    def any_of(self, nodes: list[int]) -> int:
        """A node that is true when one of these is."""
        if ALWAYS in nodes:
            return ALWAYS
        inputs = [node for node in nodes if node != NEVER]
        if len(inputs) < 2:
            return inputs[0] if inputs else NEVER
        gate = self.add_node()
        for node in inputs:
            self.implications.add_edge(node, gate)
        return gate

    def all_of(self, nodes: list[int]) -> int:
        """A node that is true when all of these are."""
        if NEVER in nodes:
            return NEVER
        inputs = [node for node in nodes if node != ALWAYS]
        if len(inputs) < 2:
            return inputs[0] if inputs else ALWAYS
        gate = self.add_node()
        for node in inputs:
            # A flat conjunction has more inputs, and so a rarer one to watch.
            inner = self.conjuncts.successors(node)
            for conjunct in inner if 0 < len(inner) <= _MOST_SPLICED else [node]:
                self.conjuncts.add_edge(gate, conjunct)
        return gate

    def two_of(self, nodes: list[int]) -> int:
        """A node that is true when at least two of these are."""
        return self._one_and_two_of(nodes)[1] if len(nodes) > 1 else NEVER

    def _one_and_two_of(self, nodes: list[int]) -> tuple[int, int]:
        if len(nodes) == 1:
            return nodes[0], NEVER
        left, two_left = self._one_and_two_of(nodes[: len(nodes) // 2])
        right, two_right = self._one_and_two_of(nodes[len(nodes) // 2 :])
        both = self.all_of([left, right])
        return self.any_of([left, right]), self.any_of([two_left, two_right, both])
