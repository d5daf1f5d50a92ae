"""Large cardinalities, by arithmetic over the kinds of neighbour that a node can have."""

from collections.abc import Callable, Iterator
from functools import cache, reduce
from itertools import combinations, product
from typing import NamedTuple

from reasoner.clauses.numbering import NO_CONCEPT, TOP, both_signs, complement
from reasoner.constraints.inequalities import Bound, solve
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.at_most import is_stranger
from reasoner.tableau.branching import Branching
from reasoner.tableau.cached_labels import CachedLabels
from reasoner.tableau.graph import Graph
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import Edge, Node
from reasoner.tableau.reasons import ABSENT, CERTAIN

# The kinds are exponential in these. What is left out can only hide a clash, or spoil a guess.
_MOST_NEEDS = 6
_MOST_WITH_NEIGHBOURS = 9
_MOST_QUALIFIERS = 5


class _Need(NamedTuple):
    """An at-least restriction, or a neighbour that exists already."""

    number: int
    role: Role
    concepts: tuple[Concept, ...]
    reasons: Reasons
    neighbour: Node | None


class _Kind(NamedTuple):
    """Neighbours that serve the same needs, by place, and count for the same limits."""

    needs: tuple[int, ...]
    concepts: tuple[Concept, ...]
    limits: tuple[Concept, ...]
    context: Context


class Counting:
    """No solution is a clash. A solution is a guess at the successors, which spares the merges."""

    def __init__(
        self,
        graph: Graph,
        branching: Branching,
        cached_labels: CachedLabels,
        saturation: Saturation,
        may_exist: Callable[[Context], bool],
    ) -> None:
        self._graph = graph
        self._branching = branching
        self._cached_labels = cached_labels
        self._saturation = saturation
        self._may_exist = cache(may_exist)

    def apply(self, node: Node, limited: list[Concept]) -> bool:
        """Whether it found a clash, or made successors for these at-least restrictions."""
        graph, table = self._graph, self._graph.table
        asked = sorted(limited, key=lambda concept: -table[concept].number)[:_MOST_NEEDS]
        limits = [m for m in node.at_mosts if any(self._over(table[x].role, [m]) for x in asked)]
        qualifiers = sorted({table[limit].counted for limit in limits} - {TOP})[:_MOST_QUALIFIERS]
        limits = [limit for limit in limits if table[limit].counted in (TOP, *qualifiers)]
        needs = [
            _Need(table[x].number, table[x].role, (table[x].filler,), graph.why(node, x), None)
            for x in asked
        ]
        known = [*qualifiers, *(table[concept].filler for concept in asked)]
        needs = [*needs, *self._neighbours(node, limits, known)][:_MOST_WITH_NEIGHBOURS]
        kinds = list(self._kinds(node, needs, limits))
        while (counts := self._solve(kinds, needs, limits)) is not None:
            used = [kind for kind, count in zip(kinds, counts, strict=True) if count]
            empty = [kind for kind in used if not self._may_exist(kind.context)]
            if not empty:
                break
            kinds = [kind for kind in kinds if kind not in empty]
        key = hash((*asked, *limits)) >> 2
        if counts is None:
            graph.fail(self._why(node, needs, limits))
        elif key in self._branching.failed_guesses:
            return False
        else:
            self._create(node, needs, kinds, counts, self._branching.guess(node, key))
        return True

    def _over(self, role: Role, limits: list[Concept]) -> list[Concept]:
        graph = self._graph
        return [limit for limit in limits if graph.roles[role].is_under(graph.table[limit].role)]

    def _neighbours(self, node: Node, limits: list[Concept], asked: list[Concept]) -> list[_Need]:
        """Some of those that the limits may count, with what is known of them."""
        graph = self._graph
        edges: dict[Node, Edge] = {}
        for edge in node.edges:
            target = edge.target
            if target.is_alive and self._over(edge.role, limits) and not is_stranger(node, target):
                edges.setdefault(target, edge)
        found = []
        for target, edge in list(edges.items())[:_MOST_WITH_NEIGHBOURS]:
            concepts = tuple(
                side for x in asked for side in both_signs(x) if graph.has(target, side)
            )
            reasons = edge.reasons
            for concept in concepts:
                reasons = graph.also(reasons, target, concept)
            found.append(_Need(1, edge.role, concepts, reasons, target))
        return found

    def _differences(self, needs: list[_Need]) -> list[Reasons]:
        """The reasons of each inequality among the needs' neighbours."""
        neighbours = [need.neighbour for need in needs if need.neighbour is not None]
        reasons = [self._graph.groups.why_different(*pair) for pair in combinations(neighbours, 2)]
        return [why for why in reasons if why != ABSENT]

    def _kinds(self, node: Node, needs: list[_Need], limits: list[Concept]) -> Iterator[_Kind]:
        """All but those that the saturation shows to be empty."""
        graph, table = self._graph, self._graph.table
        for size in range(1, len(needs) + 1):
            for places in combinations(range(len(needs)), size):
                served = [needs[place] for place in places]
                role = reduce(graph.concepts.hierarchy.meet, [need.role for need in served])
                if graph.roles[role].excludes(graph.roles[role]) or self._differences(served):
                    continue
                over = self._over(role, limits)
                qualifiers = sorted({table[limit].counted for limit in over} - {TOP})
                for signs in product(*((complement(q), q) for q in qualifiers)):
                    concepts = (*(x for need in served for x in need.concepts), *signs)
                    core = Stack()
                    for concept in concepts:
                        core.insert(concept)
                    node.pass_on(graph.concepts, role, core)
                    context = self._saturation.of_core(core)
                    if not context.is_unsatisfiable:
                        counted = [m for m in over if table[m].counted in (TOP, *signs)]
                        yield _Kind(places, concepts, tuple(counted), context)

    def _solve(
        self, kinds: list[_Kind], needs: list[_Need], limits: list[Concept]
    ) -> list[int] | None:
        at_least: list[Bound] = [
            ([i for i, kind in enumerate(kinds) if place in kind.needs], need.number)
            for place, need in enumerate(needs)
        ]
        at_most: list[Bound] = [
            (
                [i for i, kind in enumerate(kinds) if limit in kind.limits],
                self._graph.table[limit].number,
            )
            for limit in limits
        ]
        at_most += [bound for bound, need in zip(at_least, needs, strict=True) if need.neighbour]
        return solve(len(kinds), at_least, at_most)

    def _why(self, node: Node, needs: list[_Need], limits: list[Concept]) -> Reasons:
        graph = self._graph
        reasons = reduce(graph.reasons.union, self._differences(needs), CERTAIN)
        for limit in limits:
            reasons = graph.also(reasons, node, limit)
        for need in needs:
            reasons = self._cached_labels.why(
                node, need.role, graph.reasons.union(reasons, need.reasons)
            )
        return reasons

    def _create(
        self,
        node: Node,
        needs: list[_Need],
        kinds: list[_Kind],
        counts: list[int],
        reasons: Reasons,
    ) -> None:
        graph = self._graph
        groups: dict[int, int] = {}
        equal: list[tuple[Node, Node]] = []
        for kind, count in zip(kinds, counts, strict=True):
            present = [n for place in kind.needs if (n := needs[place].neighbour) is not None]
            for _ in range(count):
                graph.ticker.tick(64)
                child = present[0] if present else graph.add_node(node, NO_CONCEPT)
                equal += [(child, other) for other in present[1:]]
                for concept in kind.concepts:
                    graph.add(child, concept, reasons)
                for place in kind.needs:
                    graph.add_edge(node, needs[place].role, child, reasons)
                    if needs[place].number > 1:
                        graph.join(
                            child, groups.setdefault(place, graph.groups.new_group()), reasons
                        )
        for first, second in equal:
            if first.is_alive and second.is_alive:
                merge(graph, first, second, reasons)
