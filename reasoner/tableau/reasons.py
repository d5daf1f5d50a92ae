"""Why each fact holds: the implication graph, as in a SAT solver."""
# Compiled by mypyc.

from typing import Final, final

from mypy_extensions import i64

from reasoner.packed.numbers import Concept, Reasons
from reasoner.packed.pairs import first_of, pair, second_of
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack

CERTAIN: Final = Reasons(0)
"""The reasons of what holds for every individual in every test."""
GIVEN: Final = Reasons(1)
"""The reasons of what no decision caused, but may rest on assertions about a root."""
ABSENT: Final = Reasons(-1)
"""In place of the reasons of something that does not hold."""


def level_of(reasons: Reasons) -> i64:
    """The last decision that they rest on, or 0."""
    return first_of(reasons)


def vertex_of(reasons: Reasons) -> i64:
    return second_of(reasons)


def is_certain(reasons: Reasons) -> bool:
    """Whether they rest on no decision, as `CERTAIN` and `GIVEN` both do."""
    return level_of(reasons) == 0


@final
class ImplicationGraph:
    """Reasons are a vertex of this graph, together with their level.

    A vertex is an assumption, a fact with the reasons for it, or the union of two reasons. The
    decisions that can be reached from it are what the papers call its dependency set. Vertices lie
    on a stack, each above its premises, so that undoing a decision frees all those made since.
    """

    def __init__(self) -> None:
        self._cells: Final = Stack()
        self._seen: Final = Marks()
        self._todo: Final = Stack()
        self._older: Final = Stack()
        self.assumption(0)
        self.assumption(0)

    def size(self) -> i64:
        return self._cells.size >> 1

    def assumption(self, level: i64) -> Reasons:
        return self._add(level, ABSENT, CERTAIN)

    def fact(self, node: i64, concept: Concept, reasons: Reasons) -> Reasons:
        """Reasons that name the fact, so that a nogood can."""
        return self._add(level_of(reasons), reasons, ~pair(node, concept))

    def union(self, first: Reasons, second: Reasons) -> Reasons:
        if first == second or second == CERTAIN:
            return first
        if first == CERTAIN:
            return second
        return self._add(max(level_of(first), level_of(second)), first, second)

    def is_assumption(self, vertex: i64) -> bool:
        return self.first_premise(vertex) == ABSENT

    def is_fact(self, vertex: i64) -> bool:
        return self._second_cell(vertex) < 0

    def node_of(self, fact: i64) -> i64:
        return first_of(~self._second_cell(fact))

    def concept_of(self, fact: i64) -> Concept:
        return Concept(second_of(~self._second_cell(fact)))

    def first_premise(self, vertex: i64) -> Reasons:
        return Reasons(self._cells.items[2 * vertex])

    def second_premise(self, vertex: i64) -> Reasons:
        return Reasons(max(self._second_cell(vertex), 0))

    def truncate(self, size: i64, kept: Reasons) -> Reasons:
        """Free the vertices from `size` on. Return the older reasons that `kept` rests on."""
        self._seen.clear()
        self._visit(kept, size)
        while self._todo.size:
            vertex = self._todo.pop()
            if not self.is_assumption(vertex):
                self._visit(self.first_premise(vertex), size)
                self._visit(self.second_premise(vertex), size)
        self._cells.size = 2 * size
        reasons: Reasons = CERTAIN
        while self._older.size:
            reasons = self.union(reasons, Reasons(self._older.pop()))
        return reasons

    def _visit(self, reasons: Reasons, size: i64) -> None:
        vertex = vertex_of(reasons)
        if not self._seen.has(vertex):
            self._seen.add(vertex)
            if vertex < size:
                self._older.push(reasons)
            else:
                self._todo.push(vertex)

    def _second_cell(self, vertex: i64) -> i64:
        return self._cells.items[2 * vertex + 1]

    def _add(self, level: i64, first: Reasons, second: i64) -> Reasons:
        reasons = Reasons(pair(level, self.size()))
        self._cells.push(first)
        self._cells.push(second)
        return reasons
