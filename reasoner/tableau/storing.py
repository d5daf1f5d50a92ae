"""Writes the awake part of a finished tableau back into the stored model."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec

from reasoner.abox.fitting import fits
from reasoner.abox.kinds import Kind
from reasoner.abox.model import Cluster, ExtraEdge, StoredModel
from reasoner.clauses.numbering import inverse
from reasoner.packed.numbers import Concept, Individual
from reasoner.packed.paged import Partition
from reasoner.tableau.describing import Describer, Description
from reasoner.tableau.nodes import Edge, Node
from reasoner.tableau.reasons import is_certain
from reasoner.tableau.tableau import Tableau


def awake_nodes(tableau: Tableau) -> list[Node]:
    """Those that stand for individuals of the data."""
    return [n for n in tableau.graph.nodes if n.is_alive and n.is_awake and n.has_data()]


def counterexample_kind(tableau: Tableau, model: StoredModel, node: Node) -> Kind | None:
    """The kind of the only awake node of a test, if other individuals may try it."""
    describer = Describer(tableau, model)
    if describer.has_unnamed_roots or node.absorbed or not node.is_stored:
        return None
    description = describer.describe(node, model.labels.of_unsorted(node.concepts))
    if not _stands_alone(model, node, description):
        return None
    return model.abstraction.kinds.add(description.kind)


def _stands_alone(model: StoredModel, node: Node, description: Description) -> bool:
    """Whether the kind says all about the node, so that `fits` can judge it for any individual."""
    kind, individual = description.kind, node.individual
    return (
        node.is_stored
        and not node.absorbed
        and not description.extra_edges
        and not any(model.abstraction.keys.uses_edge(role) for role in kind.label.loops)
        and fits(model, individual, kind, model.lower.edges(individual))
    )


@final
class Storing:
    """An awake node whose kind fits it stands alone. The others form clusters."""

    def __init__(self, tableau: Tableau, model: StoredModel, offers_kinds: bool = True) -> None:
        self._offers_kinds = offers_kinds
        self._tableau: Final = tableau
        self._graph: Final = tableau.graph
        self._model: Final = model
        self.nodes: Final = awake_nodes(tableau)

    def store(self) -> None:
        model, kinds = self._model, self._model.abstraction.kinds
        for node in self.nodes:
            for root in node.stored_roots():
                cluster = model.cluster(root.individual)
                if cluster is not None:
                    model.dissolve(cluster)
        for node in self.nodes:
            self._graph.ticker.tick(len(node.concepts))
            self._assign(node, kinds.bare(model.labels.of_unsorted(node.concepts)))
            for root in node.stored_roots()[1:]:
                model.equal.unite(_element(node), root.individual)
        describer = Describer(self._tableau, model)
        descriptions = [describer.describe(n, model.label(_element(n))) for n in self.nodes]
        for node, description in zip(self.nodes, descriptions, strict=True):
            description.kind = kinds.add(description.kind)
            self._assign(node, description.kind)
        if describer.has_unnamed_roots or self._graph.has_everyone:
            model.is_one_cluster = self._graph.has_everyone
            self._add_cluster(self.nodes, descriptions)
            return
        tied = {e.target.number for each in descriptions for e in each.extra_edges}
        components = self._components()
        clusters: dict[Individual, list[int]] = {}
        for i, node in enumerate(self.nodes):
            if node.number in tied or not _stands_alone(model, node, descriptions[i]):
                clusters.setdefault(components.representative(_place(node)), []).append(i)
            elif self._offers_kinds:
                kinds.offer(model.lower.label(node.individual), descriptions[i].kind, False)
        for places in clusters.values():
            self._add_cluster([self.nodes[i] for i in places], [descriptions[i] for i in places])

    def _assign(self, node: Node, kind: Kind) -> None:
        for root in node.stored_roots():
            self._model.assign(root.individual, kind)

    def _components(self) -> Partition:
        """Nodes that no path of awake nodes connects cannot have relied on each other."""
        components = Partition()
        for edge in self._graph.edges:
            source, target = edge.source, edge.target
            if source.is_alive and target.is_alive and source.is_awake and target.is_awake:
                kept, absorbed = components.larger_first(
                    components.representative(_place(source)),
                    components.representative(_place(target)),
                )
                if kept != absorbed:
                    components.unite(kept, absorbed)
        return components

    def _add_cluster(self, nodes: list[Node], descriptions: list[Description]) -> None:
        graph, model = self._graph, self._model
        cluster = Cluster(model.era)
        for node in nodes:
            self._note_certainties(node, cluster)
        for node, description in zip(nodes, descriptions, strict=True):
            loops = description.kind.label.loops
            if any(model.abstraction.keys.uses_edge(role) for role in loops):
                cluster.has_key_edge = True
            # The head of a rule needs its edge too, and then every edge is kept.
            for edge in node.edges if graph.has_everyone else description.extra_edges:
                if not edge.is_asserted and edge.target.is_alive and edge.target.has_data():
                    self._note_edge(edge, cluster)
        model.add_cluster(cluster)

    def _note_certainties(self, node: Node, cluster: Cluster) -> None:
        graph = self._graph
        groups: dict[int, list[Individual]] = {}
        for root in node.stored_roots():
            cluster.members = append(cluster.members, root.individual)
            groups.setdefault(graph.certain(root).number, []).append(root.individual)
        for number, equals in groups.items():
            sure = graph.nodes[number]
            known = vec[Concept]()
            for concept in sure.concepts:
                if is_certain(graph.why(sure, concept)):
                    known = append(known, concept)
            label = self._model.labels.of_unsorted(known)
            for member in equals:
                cluster.certain_labels[member] = label
                if len(equals) > 1:
                    cluster.certain_equals[member] = equals

    def _note_edge(self, edge: Edge, cluster: Cluster) -> None:
        graph = self._graph
        source, target = _element(edge.source), _element(edge.target)
        is_known = (
            is_certain(edge.reasons)
            and graph.certain(graph.root(source)).is_alive
            and graph.certain(graph.root(target)).is_alive
        )
        cluster.edges.setdefault(source, []).append(ExtraEdge(edge.role, target, is_known))
        if not graph.has_everyone:
            back = ExtraEdge(inverse(edge.role), source, is_known)
            cluster.edges.setdefault(target, []).append(back)
        if self._model.abstraction.keys.uses_edge(edge.role):
            cluster.has_key_edge = True


def _element(node: Node) -> Individual:
    """The individual that represents the node in the stored model."""
    return node.individual if node.is_stored else node.stored_roots()[0].individual


def _place(node: Node) -> Individual:
    """Any node as a member of a partition, which takes positive numbers."""
    return Individual(node.number + 1)
