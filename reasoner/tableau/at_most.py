"""At-most restrictions: the equalities that they call for, and the NI-rule."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.clauses.concepts import ConceptRecord
from reasoner.clauses.numbering import NO_CONCEPT
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.packed.sets import Marks
from reasoner.packed.table import scramble
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import Graph
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import Edge, Node
from reasoner.tableau.reasons import ABSENT, CERTAIN


@final
class Neighbours:
    """Finds the neighbours that a number restriction is about."""

    def __init__(self, graph: Graph) -> None:
        self._graph: Final = graph
        self._seen: Final = Marks()

    def matching(self, node: Node, role: Role, concept: Concept) -> list[Edge]:
        """One edge under the role to each neighbour that has the concept."""
        graph = self._graph
        found: list[Edge] = []
        self._seen.clear()
        for edge in node.edges:
            target = edge.target
            if (
                graph.roles[edge.role].is_under(role)
                and target.is_alive
                and not self._seen.has(target.number)
                and graph.has(target, concept)
            ):
                self._seen.add(target.number)
                found.append(edge)
        graph.ticker.tick(len(node.edges))
        return found

    def largest_group(self, edges: list[Edge]) -> tuple[i64, list[Edge]]:
        """The group that has most of the edges' targets, or -1, and those edges."""
        sizes: dict[int, int] = {}
        largest: i64 = -1
        most = 0
        for edge in edges:
            for group in edge.target.groups:
                size = sizes[group] = sizes.get(group, 0) + 1
                if size > most:
                    largest, most = group, size
        groups = self._graph.groups
        return largest, [e for e in edges if most and groups.why_in(e.target, largest) != ABSENT]


def is_stranger(root: Node, neighbour: Node) -> bool:
    """Whether a blockable neighbour of a root is not its child, and so may stand for many."""
    return root.parent is None and neighbour.parent is not None and neighbour.parent is not root


@final
class AtMost:
    """(≤n r.C)(x)    r(x, yᵢ)    C(yᵢ)    0 ≤ i ≤ n
    ──────────────────────────────────────────
                   ⋁ yᵢ ≈ yⱼ
    """

    def __init__(self, graph: Graph, branching: Branching, neighbours: Neighbours) -> None:
        self._graph: Final = graph
        self._branching: Final = branching
        self._neighbours: Final = neighbours

    def apply(self, node: Node, may_decide: bool) -> bool:
        """Take one step towards the node's at-most restrictions, if any is needed."""
        if not node.edges:
            return False
        for concept in node.at_mosts:
            limit = self._graph.table[concept]
            counted = self._neighbours.matching(node, limit.role, limit.counted)
            if len(counted) > limit.number > 1 and self._overflows(concept, counted):
                return True
            for edge in counted:
                if is_stranger(node, edge.target):
                    self._introduce_nominal(concept, edge, counted)
                    return True
            if len(counted) > limit.number and (may_decide or limit.number == 1):
                self._reduce(concept, limit, counted)
                return True
        return False

    def _overflows(self, concept: Concept, counted: list[Edge]) -> bool:
        """(≤n r.C)(x)    r(x, yᵢ)    C(yᵢ)    yᵢ ≉ yⱼ    0 ≤ i < j ≤ n
        ────────────────────────────────────────────────────────────
                                     ⊥

        This looks only for inequalities that one group gives, and spares the decisions.
        """
        graph = self._graph
        group, edges = self._neighbours.largest_group(counted)
        excess = graph.table[concept].number + 1
        if len(edges) >= excess:
            edges = edges[:excess]
            graph.fail(
                graph.reasons.union(self._why_apart(edges, group), self._why(concept, edges))
            )
        return len(edges) >= excess

    def _why_apart(self, edges: list[Edge], group: i64) -> Reasons:
        reasons: Reasons = CERTAIN
        for edge in edges:
            reasons = self._graph.reasons.union(
                reasons, self._graph.groups.why_in(edge.target, group)
            )
        return reasons

    def _reduce(self, concept: Concept, limit: ConceptRecord, counted: list[Edge]) -> None:
        """Merge two of the counted neighbours: by a decision, unless only one is allowed."""
        graph = self._graph
        if limit.number == 1:
            merge(graph, counted[0].target, counted[1].target, self._why(concept, counted[:2]))
            return
        if self._branching.variation:
            seed = self._branching.vary(counted[0].source, 1 << 30)
            counted = sorted(counted, key=lambda edge: scramble(seed + edge.target.number))
        # Any n + 1 neighbours will do. Those of one group need no check among themselves.
        group, edges = self._neighbours.largest_group(counted)
        members: i64 = len(edges)
        reasons = self._why_apart(edges, group)
        others = [
            e for e in counted if not members or graph.groups.why_in(e.target, group) == ABSENT
        ]
        edges.extend(others[: limit.number + 1 - members])
        for j in range(i64(len(edges)) - 1, members - 1, -1):
            graph.ticker.tick(j)
            for i in range(j):
                different = graph.groups.why_different(edges[i].target, edges[j].target)
                if different == ABSENT:
                    self._branching.try_equal(edges[i].target, edges[j].target, concept)
                    return
                reasons = graph.reasons.union(reasons, different)
        graph.fail(graph.reasons.union(reasons, self._why(concept, edges)))

    def _introduce_nominal(self, concept: Concept, stranger: Edge, counted: list[Edge]) -> None:
        """(≤n r.C)(x)    r(x, y)    C(y)    x is a root, y is blockable and no child of x
        ───────────────────────────────────────────────────────────────────────────────
                       y ≈ one of the counted roots, or y becomes a root

        The NI-rule. A root that counts a stranger must be able to tell how many it stands for.

        The stranger is one of the roots that are counted already, or it differs from them all and
        becomes a root. So one restriction makes at most n roots, which ensures termination.
        """
        graph = self._graph
        for edge in counted:
            root = edge.target
            if root.parent is None:
                if graph.table[concept].number == 1:
                    merge(graph, stranger.target, root, self._why(concept, [stranger, edge]))
                    return
                if graph.groups.why_different(stranger.target, root) == ABSENT:
                    self._branching.try_equal(stranger.target, root, concept)
                    return
        merge(graph, stranger.target, graph.add_node(None, NO_CONCEPT), CERTAIN)

    def _why(self, concept: Concept, edges: list[Edge]) -> Reasons:
        graph = self._graph
        reasons = graph.why(edges[0].source, concept)
        for edge in edges:
            reasons = graph.reasons.union(reasons, edge.reasons)
            reasons = graph.also(reasons, edge.target, graph.table[concept].counted)
        return reasons
