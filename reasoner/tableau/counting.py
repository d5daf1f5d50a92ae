"""Large cardinalities, by arithmetic over the kinds of successor that a node can have."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, reduce
from itertools import combinations, product
from typing import NamedTuple

from reasoner.clauses.concepts import TOP
from reasoner.constraints.inequalities import solve
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import CERTAIN
from reasoner.tableau.witnesses import Witnesses

_FEW = 6
"""Up to this many successors, merging is quicker than arithmetic."""
_MOST_NEEDS = 6
_MOST_QUALIFIERS = 5


class _Kind(NamedTuple):
    """Successors that serve the same at-least restrictions and count for the same at-most ones."""

    needs: tuple[int, ...]
    literals: tuple[int, ...]
    limits: tuple[int, ...]
    context: Context


class Counting:
    """No solution is a clash. A solution is a guess at the successors, which spares the merges."""

    def __init__(
        self,
        graph: Graph,
        branching: Branching,
        witnesses: Witnesses,
        saturation: Saturation,
        may_exist: Callable[[Context], bool],
    ) -> None:
        self._may_exist = cache(may_exist)
        self._graph = graph
        self._branching = branching
        self._witnesses = witnesses
        self._saturation = saturation

    def apply(self, node: Node, unsatisfied: list[int]) -> bool:
        """Whether it found a clash or made successors."""
        graph, table = self._graph, self._graph.table
        needs = [need for need in unsatisfied if any(self._covers(m, need) for m in node.at_mosts)]
        needs = sorted(needs, key=lambda need: -table[need].number)[:_MOST_NEEDS]
        limits = [limit for limit in node.at_mosts if any(self._covers(limit, n) for n in needs)]
        qualifiers = list({table[limit].counted: None for limit in limits}.keys() - {TOP})
        qualifiers = sorted(qualifiers)[:_MOST_QUALIFIERS]
        limits = [limit for limit in limits if table[limit].counted in (TOP, *qualifiers)]
        key = hash(tuple(needs + limits)) >> 2
        if sum(table[need].number - 1 for need in needs) < _FEW:
            return False
        if not limits or key in self._branching.failed_guesses:
            return False
        kinds = list(self._kinds(node, needs, limits, qualifiers))
        while (counts := self._solve(kinds, needs, limits)) is not None:
            used = [kind for kind, count in zip(kinds, counts, strict=True) if count]
            empty = [kind for kind in used if not self._may_exist(kind.context)]
            if not empty:
                break
            kinds = [kind for kind in kinds if kind not in empty]
        if counts is None:
            reasons = CERTAIN
            for literal in needs + limits:
                reasons = graph.also(reasons, node, literal)
            for need in needs:
                reasons = self._witnesses.why(node, table[need].role, reasons)
            graph.fail(reasons)
        else:
            self._create(node, kinds, counts, self._branching.guess(node, key))
        return True

    def _solve(self, kinds: list[_Kind], needs: list[int], limits: list[int]) -> list[int] | None:
        table = self._graph.table
        return solve(
            len(kinds),
            [([i for i, k in enumerate(kinds) if n in k.needs], table[n].number) for n in needs],
            [([i for i, k in enumerate(kinds) if m in k.limits], table[m].number) for m in limits],
        )

    def _covers(self, limit: int, need: int) -> bool:
        table = self._graph.table
        return self._graph.roles[table[need].role].is_under(table[limit].role)

    def _kinds(
        self, node: Node, needs: list[int], limits: list[int], qualifiers: list[int]
    ) -> Iterator[_Kind]:
        """All but those that the saturation shows to be empty."""
        graph, table = self._graph, self._graph.table
        for size in range(1, len(needs) + 1):
            for served in combinations(needs, size):
                role = reduce(graph.concepts.hierarchy.meet, [table[n].role for n in served])
                if graph.roles[role].excludes(graph.roles[role]):
                    continue
                over = [limit for limit in limits if graph.roles[role].is_under(table[limit].role)]
                asked = [q for q in qualifiers if any(table[m].counted == q for m in over)]
                for signs in product(*((q ^ 1, q) for q in asked)):
                    literals = (*(table[need].filler for need in served), *signs)
                    core = Stack()
                    for literal in literals:
                        core.insert(literal)
                    node.pass_on(graph.concepts, role, core)
                    context = self._saturation.of_core(core)
                    if not context.is_unsatisfiable:
                        counted = [m for m in over if table[m].counted in (TOP, *signs)]
                        yield _Kind(served, literals, tuple(counted), context)

    def _create(self, node: Node, kinds: list[_Kind], counts: list[int], reasons: int) -> None:
        graph = self._graph
        groups: dict[int, int] = {}
        for kind, count in zip(kinds, counts, strict=True):
            for _ in range(count):
                graph.ticker.tick(64)
                child = graph.add_node(node, -1)
                for literal in kind.literals:
                    graph.add(child, literal, reasons)
                for need in kind.needs:
                    graph.add_edge(node, graph.table[need].role, child, reasons)
                    graph.join(child, groups.setdefault(need, graph.new_group()), reasons)
