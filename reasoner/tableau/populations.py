"""A finite model around a nominal, given by how many individuals have each label.

Where cardinalities multiply through a nominal, a model may have more individuals than can be
built. But if the saturation leaves no choice in them, they have only a few labels. So take n(t)
copies of each label t, and a *bundle* of e edges of one role between the copies of two labels. If
n(t) and n(u) both divide e, and e ≤ n(t)·n(u), a bipartite graph exists in which every copy of t
has e / n(t) neighbours, and every copy of u has e / n(u). Number restrictions are then linear
inequalities over the n and the e, and every other clause is checked once for each bundle.

To find no such model proves nothing. The ordinary rules then apply.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from reasoner.clauses.concepts import ConceptRecord
from reasoner.clauses.numbering import NO_CONCEPT, inverse
from reasoner.constraints.inequalities import Inequality, vertex
from reasoner.packed.numbers import Concept, Role
from reasoner.saturation.contexts import Context
from reasoner.saturation.label import Label
from reasoner.tableau.at_most import Neighbours
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node

_MOST_LABELS = 8


class _Bundle(NamedTuple):
    """Edges of a role between two labels, by their positions. The nominal has position 0."""

    source: int
    role: Role
    target: int


class Population:
    """The individuals that a nominal's at-least restrictions lead to."""

    def __init__(
        self, graph: Graph, neighbours: Neighbours, nominal: Node, needs: list[Concept]
    ) -> None:
        self._graph = graph
        self._neighbours = neighbours
        self._nominal = nominal
        self._needs = [graph.table[concept] for concept in needs]
        self._labels: list[Label] = [nominal]
        self._bundles: list[_Bundle] = []

    def exists(self, contexts: list[Context]) -> bool:
        """Whether the needs, whose successors have these contexts, can all be met in this way."""
        roles = self._gather(contexts)
        if roles is None or not all(map(self._is_plain, roles)):
            return False
        self._bundles = list(self._closed_bundles(roles))
        count = len(self._labels) + len(self._bundles)
        point = vertex(count, list(self._inequalities(count)))
        if point is None or any(top % bottom for top, bottom in point):
            return False
        return self._is_regular([top // bottom for top, bottom in point])

    def _gather(self, contexts: list[Context]) -> set[Role] | None:
        """Collect the labels, and return the roles of their links. None if a choice is left."""
        roles = {need.role for need in self._needs}
        found = list(dict.fromkeys(contexts))
        for context in found:  # It grows.
            if context.nominal != NO_CONCEPT:
                continue
            if (
                context.is_unsatisfiable
                or context.undecided != NO_CONCEPT
                or len(context.loops)
                or context.needs_solver(self._graph.concepts)
                or len(self._labels) > _MOST_LABELS
            ):
                return None
            if all(set(context.concepts) != set(label.concepts) for label in self._labels):
                self._labels.append(context)
            roles.update(link.role for link in context.links)
            found += {link.target: None for link in context.links if link.target not in found}
        return roles | {inverse(role) for role in roles}

    def _is_plain(self, role: Role) -> bool:
        """Paths and disjoint roles would see more of the graph than the degrees of its nodes."""
        own, chains = self._graph.roles[role], self._graph.concepts.hierarchy.chains
        is_step = any(own.is_under(step) for inclusion in chains for step in inclusion.chain)
        return not (is_step or own.is_structural or len(own.disjoint))

    def _closed_bundles(self, roles: set[Role]) -> Iterator[_Bundle]:
        """Those along which neither end has anything new for the other."""
        for source, target in combinations(range(len(self._labels)), 2):
            for role in sorted(roles if source else {need.role for need in self._needs}):
                if self._is_closed(source, role, target) and self._is_closed(
                    target, inverse(role), source
                ):
                    yield _Bundle(source, role, target)

    def _is_closed(self, source: int, role: Role, target: int) -> bool:
        given = self._graph.concepts.passed_on(self._labels[source].universals, role, 0)
        return all(self._labels[target].holds(concept) for concept in given)

    def _inequalities(self, count: int) -> Iterator[Inequality]:
        """The variables are the copies of each label, and then the edges of each bundle."""
        table = self._graph.table

        def row(place: int, edges: list[int], each: int, sign: int) -> Inequality:
            coefficients = [sign * (i - len(self._labels) in edges) for i in range(count)]
            coefficients[place] = -sign * each
            return [*coefficients, 0]

        yield [1, *[0] * (count - 1), 1]
        yield [-1, *[0] * (count - 1), -1]
        for i, bundle in enumerate(self._bundles):
            if bundle.source == 0:
                yield row(bundle.target, [i], 1, 1)
        for role in {need.role for need in self._needs}:
            # A stored model allows for as many anonymous neighbours as the needs ask, and no more.
            edges = [i for i, b in enumerate(self._bundles) if b.source == 0 and b.role == role]
            yield row(0, edges, sum(need.number for need in self._needs if need.role == role), 1)
        for place, label in enumerate(self._labels):
            for need in [table[concept] for concept in label.at_leasts] if place else self._needs:
                yield row(place, self._serving(place, need, need.filler), need.number, -1)
            for limit in (table[concept] for concept in label.at_mosts):
                room = limit.number
                if place == 0:
                    room -= len(self._neighbours.matching(self._nominal, limit.role, limit.counted))
                yield row(place, self._serving(place, limit, limit.counted), room, 1)

    def _serving(self, place: int, restriction: ConceptRecord, filler: Concept) -> list[int]:
        """The bundles that give the label neighbours for the restriction."""
        return [
            i
            for i, (source, role, target) in enumerate(self._bundles)
            for near, outward, far in ((source, role, target), (target, inverse(role), source))
            if near == place
            and self._graph.roles[outward].is_under(restriction.role)
            and self._labels[far].holds(filler)
        ]

    def _is_regular(self, solution: list[int]) -> bool:
        """Whether the graphs exist. No two may join the same labels, or they could share pairs."""
        joined: set[tuple[int, int]] = set()
        for (source, _, target), edges in zip(
            self._bundles, solution[len(self._labels) :], strict=True
        ):
            some, others = solution[source], solution[target]
            if edges:
                if (
                    edges > some * others
                    or edges % some
                    or edges % others
                    or (source, target) in joined
                ):
                    return False
                joined.add((source, target))
        return True
