"""Keeps the model small where choices bring successors, which have the same choices again."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import AT_LEAST
from reasoner.clauses.numbering import TOP, complement
from reasoner.packed.numbers import Concept, Role
from reasoner.packed.table import scramble
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node

_FEW_NODES: Final = 200
_NODES_PER_ROOT: Final = 4
_NEVER: Final = 1 << 62


@final
class Frugality:
    """In a *frugal* run of the search, a node tries ∀r.¬C before any choice that might bring ∃r.C.

    That is an ordinary decision between a concept and its negation, so it loses no model. It is
    made for all ∃-restrictions of the roles by which choices have brought children. It may shrink
    the model a thousandfold, or make it much larger. So once a model has many such children,
    frugal and plain runs take turns, and each may take more steps than the last. That is not done
    where the denials would far outnumber the choices that a node has anyway.
    """

    def __init__(self, graph: Graph, clauses: Clauses) -> None:
        self._graph: Final = graph
        self._clauses: Final = clauses
        self._roles: Final[set[Role]] = set()
        self._optional_nodes: i64 = 0
        self._most_choices: i64 = 0
        self._denials = vec[Concept]()
        self._start: i64 = 0
        """The step at which this run began."""
        self._allowance: i64 = 0
        """How many steps it may take, or 0 in the first run."""

    def reset(self) -> None:
        self._start = self._graph.ticker.steps
        if self._optional_nodes:
            self._optional_nodes, self._allowance, self._denials = 0, 0, vec[Concept]()
            self._most_choices = 0
            self._roles.clear()

    def is_on(self) -> bool:
        return len(self._denials) > 0

    def note_optional_child(self, node: Node, role: Role) -> None:
        """A blockable node gets a child that another choice of its own might have spared."""
        # By a role that carries nothing all children start alike, so blocking cuts them off.
        if self._graph.roles[role].carries:
            self._optional_nodes += 1
            self._most_choices = max(self._most_choices, len(node.choices))
            self._roles.add(role)

    def takes_turn(self) -> bool:
        """End the run if its time is up. Return whether the search must restart."""
        graph = self._graph
        spent = graph.ticker.steps - self._start
        if self._allowance == 0:
            if self._optional_nodes <= _FEW_NODES + _NODES_PER_ROOT * len(graph.individuals):
                return False
        elif spent < self._allowance:
            return False
        restrictions = [] if self.is_on() else self._restrictions()
        if not (self.is_on() or 0 < len(restrictions) <= 2 * self._most_choices):
            self._allowance = _NEVER
            return False
        self._start, self._allowance = graph.ticker.steps, spent + spent // 2
        # The size of the model depends much on the order, so each run has another.
        restrictions.sort(key=lambda concept: scramble(scramble(spent) ^ concept))
        with self._clauses.lock:
            self._denials = vec[Concept](
                [self._clauses.activate(complement(each)) for each in restrictions]
            )
        return True

    def next_denial(self, node: Node) -> Concept:
        """The next ∀r.¬C to try for the node, or ⊤."""
        graph = self._graph
        graph.ticker.tick(len(self._denials) >> 2)
        for denial in self._denials:
            if not graph.has(node, denial) and not graph.has(node, complement(denial)):
                return denial
        return TOP

    def _restrictions(self) -> list[Concept]:
        return [
            concept
            for concept, record in self._graph.concepts.all()
            if record.kind == AT_LEAST
            and record.number == 1
            and record.is_active
            and record.role in self._roles
        ]
