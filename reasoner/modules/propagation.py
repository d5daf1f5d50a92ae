"""The spreading of truth through a circuit."""
# Compiled by mypyc.

from typing import Final, TypeVar, final

from librt.vecs import append, pop, vec
from mypy_extensions import i32, i64, u8

from reasoner.modules.circuit import ALWAYS, Circuit
from reasoner.modules.digraph import END, Digraph

T = TypeVar("T")

_SORTING_COST: Final = 64
"""How many nodes can be scanned in the time that it takes to sort one."""


@final
class Propagation:
    """The true nodes of a finished circuit, as assumptions are made and taken back.

    Each conjunction waits on one false input, at first its rarest. A property that occurs in
    thousands of definitions therefore costs nothing until the rest of one is true as well.
    """

    def __init__(self, circuit: Circuit) -> None:
        size = circuit.implications.size()
        self._starts, self._implied = circuit.implications.rows()
        self._conjuncts = circuit.conjuncts
        self._true = vec[u8]([0] * size)
        self._waiting = _rarest_inputs(circuit)
        self._waits = vec[i64]()
        """The nodes on which conjunctions have begun to wait, in order."""
        self._trail = vec[i32]([0] * size)
        self._count: i64 = 0
        self.assume([ALWAYS])

    def assume(self, nodes: list[int]) -> None:
        """Make the nodes true, and all that follows from them."""
        starts, implied, waiting = self._starts, self._implied, self._waiting
        done = self._count
        for assumed in nodes:
            self._make_true(assumed)
        while done < self._count:
            node = i64(self._trail[done])
            done += 1
            for edge in range(i64(starts[node]), i64(starts[node + 1])):
                self._make_true(i64(implied[edge]))
            edge = waiting.first[node]
            while edge != END:
                self._wake(waiting.target[edge])
                edge = waiting.following[edge]

    def trail(self, skipped: i64 = 0) -> list[int]:
        """The true nodes, breadth first."""
        return [int(self._trail[i]) for i in range(skipped, self._count)]

    def select(self, items: list[T], start: i64) -> list[T]:
        """The items whose nodes are true, in order. The nodes are consecutive from `start`."""
        size: i64 = len(items)
        if self._count * _SORTING_COST < size:
            nodes = sorted([node for node in self.trail() if start <= node < start + size])
            return [items[node - start] for node in nodes]
        true = self._true
        return [items[i] for i in range(size) if true[start + i]]

    def mark(self) -> tuple[i64, i64]:
        """The present state, for `undo`. It starts with the number of true nodes."""
        return self._count, len(self._waits)

    def undo(self, mark: tuple[i64, i64]) -> None:
        """Take back all assumptions since the mark."""
        for i in range(mark[0], self._count):
            self._true[i64(self._trail[i])] = 0
        self._count = mark[0]
        while len(self._waits) > mark[1]:
            self._waits, node = pop(self._waits)
            self._waiting.remove_last_edge(node)

    def _make_true(self, node: i64) -> None:
        if not self._true[node]:
            self._true[node] = 1
            self._trail[self._count] = i32(node)
            self._count += 1

    def _wake(self, gate: i64) -> None:
        conjuncts = self._conjuncts
        edge = conjuncts.first[gate]
        while edge != END:
            conjunct = conjuncts.target[edge]
            if not self._true[conjunct]:
                self._waiting.add_edge(conjunct, gate)
                self._waits = append(self._waits, conjunct)
                return
            edge = conjuncts.following[edge]
        self._make_true(gate)


def _rarest_inputs(circuit: Circuit) -> Digraph:
    size = circuit.conjuncts.size()
    uses = vec[i64]([0] * size)
    for conjunct in circuit.conjuncts.target:
        uses[conjunct] += 1
    waiting = Digraph(size)
    for gate in range(size):
        # A conjunction without use has been spliced into another, or folded away.
        if circuit.is_conjunction(gate) and (uses[gate] or circuit.implications.first[gate] != END):
            rarest: i64 = END
            for node in circuit.conjuncts.successors(gate):
                if rarest == END or uses[node] < uses[rarest]:
                    rarest = node
            waiting.add_edge(rarest, gate)
    return waiting
