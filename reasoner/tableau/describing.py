"""Reads the kind of an individual off a finished tableau."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.abox.fitting import link_holds, serving_neighbours
from reasoner.abox.kinds import Kind, Link
from reasoner.abox.labels import SharedLabel
from reasoner.abox.model import StoredModel
from reasoner.clauses.numbering import arc_role, arc_target
from reasoner.packed.numbers import Arc, Concept, Role
from reasoner.tableau.nodes import Edge, Node
from reasoner.tableau.tableau import Tableau


@final
class Description:
    """The kind of an awake node, and what it needs that no kind can say."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind
        self.extra_edges: Final[list[Edge]] = []
        """Edges to other individuals that it needs, and that are neither asserted nor links."""


@final
class Describer:
    """`model` must give each neighbour of a described node the label that it has in the tableau.

    An edge between individuals that is not asserted, and that no at-least restriction needs, is
    left out: without it every clause still holds.
    """

    def __init__(self, tableau: Tableau, model: StoredModel) -> None:
        self._tableau: Final = tableau
        self._graph: Final = tableau.graph
        self._model: Final = model
        self.has_unnamed_roots = False
        """Whether the NI-rule or individual reuse has made roots, which several trees may share."""
        self._has_links = False
        for node in self._graph.nodes:
            if node.is_alive and not node.has_data():
                self.has_unnamed_roots = self.has_unnamed_roots or node.parent is None
                self._has_links = self._has_links or len(self._outward_edges(node)) > 0
        if self._has_links:
            tableau.blocking.refresh()
        self._all_links: list[Link] | None = None

    def describe(self, node: Node, label: SharedLabel) -> Description:
        graph, model = self._graph, self._model
        description = Description(Kind(label))
        kind, roots = description.kind, node.stored_roots()
        is_plain = len(roots) == 1 and not graph.has_everyone
        individual = roots[0].individual
        edges = model.lower.edges(individual) if is_plain else vec[Arc]()
        unserved = self._tableau.at_least.unsatisfied(node)
        for i in range(i64(len(label.at_leasts))):
            need = graph.table[label.at_leasts[i]]
            if label.at_leasts[i] in unserved:
                context = self._tableau.at_least.cached_labels.context(node, label.at_leasts[i])
                if context is None or context.is_open or len(label.nominals):
                    kind.open_roles.append(need.role)
                # CachedLabels serve a larger number together with the neighbours.
                if need.number == 1:
                    continue
            kind.least[i] = serving_neighbours(model, individual, need, edges, need.number)
            for edge in node.edges if kind.least[i] < need.number else []:
                other = edge.target
                if (
                    not edge.is_asserted
                    and other.is_alive
                    and other.has_data()
                    and other is not node
                    and graph.roles[edge.role].is_under(need.role)
                    and graph.has(other, need.filler)
                ):
                    self._describe_edge(edge, description)
        for i in range(i64(len(label.at_mosts)) if is_plain else 0):
            kind.most[i] = self._room(node, label.at_mosts[i], edges, unserved)
        self._describe_descendants(node, kind)
        kind.open_roles = sorted(set(kind.open_roles))
        return description

    def _room(
        self, node: Node, restriction: Concept, edges: vec[Arc], unserved: list[Concept]
    ) -> i64:
        """As many named neighbours as the node has, and as many more as are sure to fit."""
        graph = self._graph
        limit = graph.table[restriction]
        named: set[int] = set()
        for asserted in edges:
            root = graph.loaded(arc_target(asserted))
            if root is not None and graph.roles[arc_role(asserted)].is_under(limit.role):
                other = graph.survivor(root)
                if other is not node and graph.has(other, limit.counted):
                    named.add(other.number)
        others: set[int] = set()
        for edge in node.edges:
            if edge.target.is_alive and graph.roles[edge.role].is_under(limit.role):
                others.add(edge.target.number)
        room: i64 = limit.number - len(others - named)
        for need in unserved:
            if graph.roles[graph.table[need].role].is_under(limit.role):
                room = max(room - graph.table[need].number, 0)
        return max(room, len(named))

    def _describe_edge(self, edge: Edge, description: Description) -> None:
        model, kind = self._model, description.kind
        link = self._link(edge, kind.label, True)
        if (
            len(link.assumed.nominals)
            and link_holds(model.labels, link, link.assumed)
            and not model.abstraction.keys.uses_edge(edge.role)
        ):
            kind.links.append(link)
            return
        description.extra_edges.append(edge)
        for other in self._graph.edges_between(edge.source, edge.target):
            if other.is_asserted:
                kind.widened = self._asserted_roles(edge, kind.widened)

    def _asserted_roles(self, edge: Edge, roles: list[Role]) -> list[Role]:
        """These roles, and those of the asserted edges beside the given one."""
        found = set(roles)
        targets = [root.individual for root in edge.target.stored_roots()]
        for root in edge.source.stored_roots():
            for asserted in self._model.lower.edges(root.individual):
                if arc_target(asserted) in targets:
                    found.add(arc_role(asserted))
        return sorted(found)

    def _link(self, edge: Edge, source: SharedLabel, is_direct: bool) -> Link:
        graph, model = self._graph, self._model
        target = edge.target.stored_roots()[0].individual
        assumed = model.label(target)
        # A nominal keeps its individual, but that may come to have another representative.
        nominal = assumed.nominals[0] if len(assumed.nominals) else target
        link = Link(source, edge.role, nominal, assumed, is_direct)
        role = graph.roles[edge.role]
        link.tells_apart = len(role.disjoint) > 0 or model.labels.limits(source, edge.role)
        for restriction in source.at_leasts:
            need = graph.table[restriction]
            link.tells_apart = link.tells_apart or (need.number > 1 and role.is_under(need.role))
        return link

    def _describe_descendants(self, node: Node, kind: Kind) -> None:
        graph = self._graph
        below: list[Node] = []
        seen: set[int] = set()
        for edge in node.edges:
            child = edge.target
            is_own = child.parent is node or (child.parent is None and not child.has_data())
            if child.is_alive and is_own and child.number not in seen:
                role = edge.role
                for other in graph.edges_between(node, child):
                    role = graph.concepts.hierarchy.meet(role, other.role)
                kind.open_roles.append(role)
                seen.add(child.number)
                below.append(child)
        if self.has_unnamed_roots and below:
            kind.links += self._links_of_all()
        elif self._has_links:
            for descendant in below:  # It grows.
                graph.ticker.tick(len(descendant.edges))
                blocker = (
                    self._tableau.blocking.blocker(descendant) if descendant.is_blocked else None
                )
                children = [e.target for e in descendant.edges if e.target.parent is descendant]
                for other_node in children if blocker is None else [*children, blocker]:
                    if other_node.is_alive and other_node.number not in seen:
                        seen.add(other_node.number)
                        below.append(other_node)
            kind.links += self._links_from(below)

    def _links_of_all(self) -> list[Link]:
        """Through an unnamed root, any tree may lead to any individual that has a tree."""
        links = self._all_links
        if links is None:
            unnamed = [node for node in self._graph.nodes if node.is_alive and not node.has_data()]
            links = self._all_links = self._links_from(unnamed)
        return links

    def _links_from(self, nodes: list[Node]) -> list[Link]:
        links: dict[tuple[int, int, int], Link] = {}
        for node in nodes:
            for edge in self._outward_edges(node):
                link = self._link(edge, self._model.labels.of_unsorted(node.concepts), False)
                links[int(link.source.number), int(link.role), int(link.nominal)] = link
        return [links[key] for key in sorted(links)]

    def _outward_edges(self, node: Node) -> list[Edge]:
        """The edges from an unnamed node to individuals, but for the one up its own tree."""
        return [
            edge
            for edge in node.edges
            if edge.target.is_alive
            and edge.target.has_data()
            and (edge.target is not node.parent or self.has_unnamed_roots)
        ]
