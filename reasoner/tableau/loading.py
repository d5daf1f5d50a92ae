"""Loads from the data just as much as a test disturbs.

The tableau's model is the stored model, with the parts of some individuals replaced. Those are
*awake*: the rules apply to them as usual. Any other individual keeps its stored part, which is
sound for as long as nothing that the part relies on has changed. Such a *dormant* individual has
no node, unless an awake one must see it. Then the node guesses the stored label, and wakes as soon
as it needs another. Konclude's cache of derivations for individuals (Steigmiller and Glimm,
ESWC 2021) plays the part that the stored model does here.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64

from reasoner.abox.assertions import SAME, VALUE, neighbour_of, role_of
from reasoner.abox.fitting import exchange_nothing_new, is_widened, keeps_counts, link_holds
from reasoner.abox.kinds import Kind
from reasoner.abox.labels import SharedLabel
from reasoner.abox.model import StoredModel
from reasoner.clauses.concepts import CHOICE, INERT
from reasoner.clauses.numbering import NO_CONCEPT, arc_role, arc_target, complement, inverse
from reasoner.packed.numbers import Arc, Concept, Individual, Reasons, Role
from reasoner.packed.paged import PagedArray
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import NO_CLASH, Graph
from reasoner.tableau.groups import asserted_group
from reasoner.tableau.hyperresolution import fire_restriction
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import UNEXAMINED, Edge, Node
from reasoner.tableau.reasons import CERTAIN

_SPARE_SUPPORTS: Final = 8
"""How many neighbours to load for each that an at-least restriction needs, if it needs several."""


class CostlyWake(Exception):
    """The test would wake an individual that the caller has asked to spare."""


@final
class Loader:
    """Decides which individuals of a tableau are awake, and loads their edges."""

    def __init__(self, graph: Graph, branching: Branching) -> None:
        self._graph: Final = graph
        self._branching: Final = branching
        self.spared: PagedArray | None = None
        """Waking an individual that has 1 in here raises `CostlyWake`."""
        self.loaded_edges: list[tuple[Individual, Role, Individual]] = []
        """Each edge that this test has loaded, even if that is undone."""
        self.has_used_values = False
        """Whether this test has drawn a conclusion from an asserted data value."""
        self.wakes: i64 = 0

    @property
    def model(self) -> StoredModel:
        model = self._graph.model
        assert model is not None
        return model

    def forget(self) -> None:
        self.loaded_edges, self._graph.loads = [], vec[Individual]()
        self.has_used_values = False

    def wake_everyone(self) -> None:
        graph = self._graph
        graph.has_everyone = self.has_used_values = True
        for node in graph.nodes[:]:
            if not node.is_awake:
                self._wake_alone(node)
        self.wake_all(self.model.lower.assertions.individuals())

    def wake_all(self, individuals: vec[Individual]) -> None:
        """Where everyone is awake already, this loads all their assertions, new ones included."""
        for individual in individuals:
            self._graph.ticker.tick(8)
            self.wake(individual)
        for i in range(i64(len(individuals)) if self._graph.has_everyone else 0):
            self._load_fully(individuals[i])

    def forgo_guesses(self, individuals: vec[Individual]) -> None:
        """Tests will deny parts of their stored labels, so guessing those would only clash."""
        for individual in individuals:
            node = self._graph.survivor(self._graph.root(individual))
            if not node.has_guessed:
                self._graph.trail.set_guessed(node)

    def wake(self, individual: Individual) -> None:
        root = self._graph.root(individual)
        node = self._graph.survivor(root)
        if not node.is_awake:
            self._wake_alone(node)
        self._wake_cluster(root)

    def visit(self, node: Node, may_decide: bool) -> bool:
        """Take a step for a dormant node, unless it agrees with the stored model as it is."""
        graph, stored = self._graph, self.model.label(node.individual)
        shared: i64 = 0
        is_disturbed = bool(node.absorbed) or self._has_loaded_equal(node.individual)
        for concept in node.concepts:
            if stored.has(concept):
                shared += 1
            elif graph.table[concept].kind != INERT:
                is_disturbed = True
        if not is_disturbed and shared < len(stored.concepts):
            if not may_decide:
                return False
            if self.guess(node):
                return True
            is_disturbed = True
        edges = len(graph.edges)
        place = max(node.examined, 0)
        while not is_disturbed and place < len(node.edges):
            is_disturbed = self._disturbs(node.edges[place], stored)
            place += 1
        if is_disturbed:
            self.wake(node.individual)
        else:
            graph.trail.set_examined(node, place)
        return is_disturbed or len(graph.edges) > edges

    def guess(self, node: Node) -> bool:
        """Try the stored label, once. The individual's neighbours are known to agree with it."""
        graph, individual = self._graph, node.individual
        if node.has_guessed or graph.has_everyone or not node.is_stored:
            return False
        graph.trail.set_guessed(node)
        key = -2 - individual
        if key in self._branching.failed_guesses or (
            node.is_awake and self.model.is_pending(individual)
        ):
            return False
        missing: list[Concept] = []
        for concept in self.model.label(individual).concepts:
            if graph.has(node, complement(concept)):
                return False
            if not graph.has(node, concept):
                missing.append(concept)
        if missing:
            reasons = self._branching.guess(node, key)
            for concept in missing:
                graph.add(node, concept, reasons)
        return len(missing) > 0

    def examine(self, node: Node, may_decide: bool) -> bool:
        """Check an awake node's label against its values, its neighbours and the links to it."""
        graph = self._graph
        if node.examined == len(node.concepts):
            return False
        roots = node.stored_roots()
        values = vec[i64]()
        for root in roots if self.model.abstraction.values.may_matter(node.data) else []:
            values = extend(values, self.model.lower.entries_of_sort(root.individual, VALUE))
        verdict = self.model.abstraction.values.check(node.data, values)
        if verdict.is_clash:
            self._fail_by_values(node, roots, verdict.conflict)
            return True
        if verdict.undecided != NO_CONCEPT and may_decide:
            self._branching.try_concept(node, complement(verdict.undecided))
            return True
        size = len(graph.nodes) + len(graph.edges) + self.wakes
        if not graph.has_everyone:
            label = self.model.labels.of_unsorted(node.concepts)
            if node.examined == UNEXAMINED:
                self._load_disjoint_edges(roots)
            for root in roots:
                self._wake_cluster(root)
                self._examine_edges(root, label, len(roots) > 1)
                self._examine_links(root.individual, label)
        if verdict.undecided == NO_CONCEPT:
            graph.trail.set_examined(node, len(node.concepts))
        if len(graph.nodes) + len(graph.edges) + self.wakes == size:
            return False
        # The new neighbours must have their labels before the node's restrictions look at them.
        graph.agenda.postpone(node)
        return True

    def load_edge(self, source: Individual, role: Role, target: Individual) -> None:
        graph = self._graph
        start, reasons = graph.locate(source)
        end, more = graph.locate(target)
        edges = len(graph.edges)
        graph.add_edge(start, role, end, graph.reasons.union(reasons, more), True)
        if not graph.has_everyone and (len(graph.edges) > edges or graph.clash != NO_CLASH):
            self.loaded_edges.append((source, role, target))

    def load_values(self, individual: Individual) -> None:
        """Put the values that rules and keys look at into the individual's label."""
        graph, abstraction = self._graph, self.model.abstraction
        node, reasons = graph.locate(individual)
        for value in self.model.lower.entries_of_sort(individual, VALUE):
            if abstraction.keys.may_supply_value(role_of(value)):
                self.has_used_values = True
                graph.add(node, abstraction.values.has_value(value), reasons)

    def _load_fully(self, individual: Individual) -> None:
        graph, lower = self._graph, self.model.lower
        if lower.same.representative(individual) != individual:
            return
        root = graph.root(individual)
        node, reasons = graph.canonical(root)
        for concept in lower.label(individual).concepts:
            graph.add(node, concept, reasons)
        for group in lower.groups(individual):
            if graph.groups.why_in(root, asserted_group(group)) < 0:
                graph.join(root, asserted_group(group), CERTAIN)
                if node is not root:
                    graph.join(node, asserted_group(group), reasons)
        for edge in lower.edges(individual):
            graph.ticker.tick(1)
            self.load_edge(individual, arc_role(edge), arc_target(edge))
        self.load_values(individual)
        graph.trail.set_examined(node, UNEXAMINED)
        graph.agenda.touch(node)
        for same in lower.entries_of_sort(individual, SAME):
            node, reasons = graph.canonical(root)
            other, more = graph.locate(neighbour_of(same))
            merge(graph, node, other, graph.reasons.union(reasons, more))

    def _wake_alone(self, node: Node) -> None:
        graph, spared = self._graph, self.spared
        if spared is not None and spared.get(node.individual) and not graph.has_everyone:
            raise CostlyWake
        graph.trail.set_awake(node)
        self.wakes += 1
        for concept in node.concepts[:]:
            if node.is_alive and graph.table[concept].kind >= CHOICE:
                fire_restriction(graph, node, concept, graph.why(node, concept))

    def _wake_cluster(self, root: Node) -> None:
        graph = self._graph
        cluster = None if graph.has_everyone else self.model.cluster(root.individual)
        if cluster is not None and not graph.root(cluster.members[0]).has_woken_cluster:
            graph.trail.set_cluster_woken(graph.root(cluster.members[0]))
            for member in cluster.members:
                graph.ticker.tick(8)
                node = graph.survivor(graph.root(member))
                if not node.is_awake:
                    self._wake_alone(node)

    def _has_loaded_equal(self, individual: Individual) -> bool:
        """Dormant nodes must be different elements, since the tableau may take them to be."""
        if not self.model.equal.is_alone(individual):
            for other in self.model.equal.members(individual):
                if other != individual and self._graph.loaded(other) is not None:
                    return True
        return False

    def _disturbs(self, edge: Edge, stored: SharedLabel) -> bool:
        """Whether an edge that the stored model may lack is too much for its dormant source."""
        graph, model = self._graph, self.model
        node, other = edge.source, edge.target
        if edge.is_asserted or not other.is_alive:
            return False
        if (
            not other.is_awake
            or model.labels.limits(stored, edge.role)
            or model.abstraction.keys.uses_edge(edge.role)
        ):
            return True
        if not stored.nominals and not any(e.is_asserted for e in graph.edges_between(node, other)):
            return True
        if len(graph.roles[edge.role].disjoint) and other.has_data():
            element = model.equal.representative(node.individual)
            for root in other.stored_roots():
                for asserted in model.lower.edges(root.individual):
                    if model.equal.representative(arc_target(asserted)) == element:
                        self.load_edge(root.individual, arc_role(asserted), arc_target(asserted))
            return model.kind(node.individual).tells_apart()
        return False

    def _examine_edges(self, root: Node, label: SharedLabel, is_merged: bool) -> None:
        """Load the edges that the rules must see, and wake the neighbours that are let down."""
        graph, model, individual = self._graph, self.model, root.individual
        labels, assumed = model.labels, model.label(individual)
        node = graph.survivor(root)
        is_first = node.examined == UNEXAMINED
        supports: list[int] = [0] * len(label.at_leasts)
        edges = model.lower.edges(individual)
        graph.ticker.tick(2 * len(edges))
        for edge in edges:
            role, target = arc_role(edge), arc_target(edge)
            other, kind = graph.individuals.get(target), model.kind(target)
            if other is not None and graph.survivor(other).is_awake:
                # Of two awake nodes, the one that is examined for the first time loads the edge.
                if is_first and not graph.has_edge(node, role, graph.survivor(other)):
                    self.load_edge(individual, role, target)
            elif not model.is_pending(target) and (
                is_widened(kind, inverse(role))
                or not keeps_counts(labels, label, assumed, role, kind.label)
                or (is_merged and self._tells_apart(kind, inverse(role)))
            ):
                self.wake(target)
            elif (
                not exchange_nothing_new(labels, label, role, kind.label)
                or self._is_restricted(label, role, kind.label, supports)
                or (
                    is_merged
                    and len(graph.roles[role].disjoint) > 0
                    and (other is not None or not model.equal.is_alone(target))
                )
            ):
                self.load_edge(individual, role, target)

    def _is_restricted(
        self, label: SharedLabel, role: Role, other: SharedLabel, supports: list[int]
    ) -> bool:
        """Whether a number restriction counts the neighbour, or is among the first to need it."""
        table, properties = self._graph.table, self._graph.roles[role]
        is_restricted = False
        for restriction in label.at_mosts:
            limit = table[restriction]
            if properties.is_under(limit.role) and other.has(limit.counted):
                is_restricted = True
        for i in range(i64(len(label.at_leasts))):
            need = table[label.at_leasts[i]]
            if properties.is_under(need.role) and other.has(need.filler):
                supports[i] += 1
                most = 1 if need.number == 1 else need.number * _SPARE_SUPPORTS
                is_restricted = is_restricted or supports[i] <= most
        return is_restricted

    def _tells_apart(self, kind: Kind, role: Role) -> bool:
        """Whether an individual of the kind may need two of its neighbours to be different."""
        for restriction in kind.label.at_leasts:
            need = self._graph.table[restriction]
            if need.number > 1 and self._graph.roles[role].is_under(need.role):
                return True
        return kind.tells_apart()

    def _load_disjoint_edges(self, roots: list[Node]) -> None:
        """Load the pairs of edges that lead to one element by roles that exclude each other."""
        model, roles = self.model, self._graph.roles
        seen: dict[Individual, list[tuple[Individual, Arc]]] = {}
        for root in roots:
            for edge in model.lower.edges(root.individual):
                role = roles[arc_role(edge)]
                if len(role.disjoint):
                    others = seen.setdefault(model.equal.representative(arc_target(edge)), [])
                    if any(arc_role(other) == role.number for _, other in others):
                        continue
                    others.append((root.individual, edge))
                    for source, other in others:
                        if role.excludes(roles[arc_role(other)]):
                            self.load_edge(source, arc_role(other), arc_target(other))
                            self.load_edge(root.individual, arc_role(edge), arc_target(edge))

    def _examine_links(self, individual: Individual, label: SharedLabel) -> None:
        model = self.model
        broken = [
            kind
            for kind in model.linking_to(individual)
            if any(
                model.lower.same.representative(link.nominal) == individual
                and not link_holds(model.labels, link, label)
                for link in kind.links
            )
        ]
        self.wake_all(model.of_kinds(broken))

    def _fail_by_values(self, node: Node, roots: list[Node], conflict: list[Concept]) -> None:
        graph = self._graph
        reasons: Reasons = CERTAIN
        for concept in conflict:
            reasons = graph.also(reasons, node, concept)
        for root in roots:
            reasons = graph.reasons.union(reasons, graph.canonical(root)[1])
        self.has_used_values = True
        graph.fail(reasons)
