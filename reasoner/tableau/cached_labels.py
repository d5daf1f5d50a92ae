"""Successors that need no node, because a model of their own is known.

A *cached label* is the label of an individual in some model that needs no named individual. A copy
of that model can be hung under any node, if the edge breaks no clause and no at-most restriction.
The check covers both directions of the edge, so it holds with inverse roles too.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.numbering import complement, inverse
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context, Link
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.at_most import Neighbours
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node

_MOST_CONTEXTS: Final = 1_000_000
"""A hard search meets new cores without end. Beyond this many, they get ordinary nodes."""


@final
class CachedLabels:
    """Looks up what the saturation and earlier models know about a successor."""

    def __init__(
        self, graph: Graph, branching: Branching, neighbours: Neighbours, saturation: Saturation
    ) -> None:
        self._graph: Final = graph
        self._branching: Final = branching
        self._neighbours: Final = neighbours
        self._saturation: Final = saturation
        self._core: Final = Stack()
        self._cautious: Final[dict[Concept, Context]] = {}
        """By at-least restriction, the context of a successor that is given nothing else."""
        self._cores: Final = saturation.new_cores()
        self._universals = vec[Concept]()
        self._messages = vec[vec[Concept]]()
        self._message_roles: Final = Stack()
        self.hits: i64 = 0

    def context(self, node: Node, concept: Concept) -> Context | None:
        """The context of the successors that an at-least restriction asks for."""
        graph, contexts = self._graph, self._saturation.contexts
        need = graph.table[concept]
        role = graph.roles[need.role]
        if role.is_structural or role.excludes(role):
            return None
        cautious = self._cautious.get(concept)
        if cautious is None:
            self._core.assign(graph.concepts.passed_on(vec[Concept](), need.role, 0))
            self._core.insert(need.filler)
            cautious = self._cautious[concept] = self._saturation.of_core(self._core)
        if not role.carries or not self._cores.extend(
            cautious, self._message(node, need.role), self._core
        ):
            return cautious
        if len(contexts.all) > _MOST_CONTEXTS and contexts.find(self._core) is None:
            return None
        return self._saturation.of_core(self._core)

    def _message(self, node: Node, role: Role) -> vec[Concept]:
        """What the node passes on by the role. Its restrictions often have a role in common."""
        graph = self._graph
        if node.universals != self._universals:
            self._universals, self._messages = node.universals[:], vec[vec[Concept]]()
            self._message_roles.size = 0
        for i in range(self._message_roles.size):
            if self._message_roles.items[i] == role:
                return self._messages[i]
        graph.ticker.tick(len(node.universals))
        message = graph.concepts.passed_on(node.universals, role, 0)
        self._messages = append(self._messages, message)
        self._message_roles.push(role)
        return message

    def why(self, node: Node, role: Role, reasons: Reasons) -> Reasons:
        """The reasons, with those of all that the node passes on by the role."""
        graph = self._graph
        for concept in node.universals:
            if len(graph.concepts.carried(concept, role)):
                reasons = graph.also(reasons, node, concept)
        return reasons

    def choose(self, node: Node, role: Role, context: Context) -> Link | None:
        """A link to a cached label that fits as it is or, failing that, after a guess."""
        graph = self._graph
        fallback: Link | None = None
        for cached in context.cached_labels:
            if self._has_room(node, role, cached):
                link = cached.link_from(role, graph.concepts)
                if self.fits(node, link):
                    return link
                if fallback is None and self._may_adopt(node, link):
                    fallback = link
        return fallback

    def fits(self, node: Node, link: Link) -> bool:
        for concept in link.returned:
            if not self._graph.has(node, concept):
                return False
        return True

    def adopt(self, node: Node, link: Link) -> None:
        """Guess that the successor makes the cached label's choices, and take what follows here."""
        reasons = self._branching.guess(node, id(link))
        for concept in link.returned:
            self._graph.add(node, concept, reasons)

    def drop_excess(self, node: Node, needs: list[Concept], links: list[Link | None]) -> None:
        """Withdraw the cached labels that an at-most restriction might have to merge."""
        graph = self._graph
        for concept in node.at_mosts:
            limit = graph.table[concept]
            counted: list[int] = []
            demand: i64 = 0
            for i, link in enumerate(links):
                if link is not None and link.counts_for(limit):
                    counted.append(i)
                    demand = min(demand + graph.table[needs[i]].number, limit.number + 1)
            if counted:
                demand += len(self._neighbours.matching(node, limit.role, limit.counted))
                if demand > limit.number:
                    for i in counted:
                        links[i] = None

    def _has_room(self, node: Node, role: Role, cached: Context) -> bool:
        graph = self._graph
        if (
            len(graph.roles[role].disjoint)
            and node.parent is None
            and self._saturation.is_anchored()
        ):
            # The cached label may have an edge of its own to this very root.
            return False
        for concept in cached.full:
            limit = graph.table[concept]
            if graph.roles[inverse(role)].is_under(limit.role) and graph.has(node, limit.counted):
                return False
        return True

    def _may_adopt(self, node: Node, link: Link) -> bool:
        for concept in link.returned:
            if self._graph.has(node, complement(concept)):
                return False
        return id(link) not in self._branching.failed_guesses
