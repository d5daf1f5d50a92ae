"""The derived ABox: facts with their reasons, the work that they cause, and the way back."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.abox.model import StoredModel
from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.clauses.concepts import ConceptRecord
from reasoner.clauses.numbering import NO_CONCEPT, NOBODY, TOP, complement, inverse
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Individual, Reasons, Role, Row
from reasoner.packed.table import FIRST_ROW, HASH_MASK, NONE, Table, scramble
from reasoner.packed.ticker import Ticker
from reasoner.tableau.agenda import Agenda
from reasoner.tableau.groups import Groups, asserted_group
from reasoner.tableau.nodes import Edge, Node
from reasoner.tableau.reasons import ABSENT, CERTAIN, GIVEN, ImplicationGraph, is_certain
from reasoner.tableau.trail import Trail

NO_CLASH: Final = ABSENT


def particular(node: Node, reasons: Reasons) -> Reasons:
    """The reasons for an edge, a merge or an inequality of the node.

    What is said of a root may be an assertion of one test, which no general nogood may rest on.
    """
    return GIVEN if reasons == CERTAIN and node.parent is None else reasons


@final
class Mark:
    """A state to come back to."""

    def __init__(self, graph: Graph) -> None:
        self.nodes: i64 = len(graph.nodes)
        self.facts = graph.facts.end
        self.edges: i64 = len(graph.edges)
        self.groups = graph.groups.rows.end
        self.refuted = graph.refuted.end
        self.reasons = graph.reasons.size()
        self.trail = graph.trail.size()
        self.agenda = graph.agenda.numbers.size
        self.next_node = graph.agenda.next
        self.next_fact = graph.next_fact
        self.next_edge = graph.next_edge
        self.next_root = graph.next_root
        self.next_candidate = graph.next_candidate
        self.dead_roots = graph.dead_roots
        self.rule_pass = graph.rule_pass
        self.has_everyone = graph.has_everyone

    def keeps(self, vertex: i64, node: i64) -> bool:
        """Whether the state has this vertex of the implication graph, and this node."""
        return vertex < self.reasons and node < self.nodes


@final
class Graph:
    """Only grows, until `undo`. A merged or pruned node keeps its facts, and is passed over."""

    def __init__(self, clauses: Clauses, model: StoredModel | None, options: Options) -> None:
        self.negates = options.uses("semantic-branching")
        self.learns = options.uses("learning")
        self.model = model
        """Where the individuals of the data come from."""
        self.has_everyone = False
        """Whether all of them are loaded and awake, so that the stored model plays no part."""
        self.loads = vec[Individual]()
        """Each individual that was loaded, even if that is undone. Its reader empties it."""
        self.concepts: Final = clauses.concepts
        self.table: Final = clauses.concepts.table
        self.roles: Final = clauses.concepts.roles
        self._automata: Final = clauses.automata
        self.ticker: Final = Ticker()
        self.reasons: Final = ImplicationGraph()
        self.clash: Reasons = NO_CLASH
        """The reasons of the first contradiction."""
        self.nodes: Final[list[Node]] = []
        self.individuals: dict[Individual, Node] = {}
        self.facts: Final = Table()
        """The reasons of each node and concept."""
        self.edges: Final[list[Edge]] = []
        """Each edge, then its inverse."""
        self.links = Table()
        """The place in `edges` of each edge between two nodes."""
        self.groups: Final = Groups(self.nodes, self.reasons)
        self.refuted: Final = Table()
        """The concepts that have failed for a node, where their negation is not a fact."""
        self.agenda: Final = Agenda()
        self.trail: Final = Trail(self.nodes, self.agenda)
        self.next_fact: Row = FIRST_ROW
        self.next_edge: i64 = 0
        self.next_root: i64 = 0
        self.next_candidate: i64 = 0
        self.created: i64 = 0
        self.dead_roots: i64 = 0
        self.rule_pass: object = None
        """How far DL-safe rules have been applied. It is undone with all else."""

    def add_node(self, parent: Node | None, origin: Concept) -> Node:
        node = Node(len(self.nodes), parent, origin)
        self.nodes.append(node)
        self.created += 1
        self.add(node, TOP, CERTAIN)
        return node

    def root(self, individual: Individual) -> Node:
        """The node that was made for the individual. It may since have been merged.

        An individual of the data starts with its lower bound, and without its edges.
        """
        node = self.loaded(individual)
        if node is not None:
            return node
        node, model = self.add_node(None, NO_CONCEPT), self.model
        if model is not None and model.lower.assertions.mentions(individual):
            individual = model.lower.same.representative(individual)
            node.is_stored, node.is_awake = True, self.has_everyone
            self.loads = append(self.loads, individual)
            for concept in model.lower.label(individual).concepts:
                self.add(node, concept, CERTAIN)
            for group in model.lower.groups(individual):
                self.join(node, asserted_group(group), CERTAIN)
        if individual >= ANONYMOUS:
            self.rule_pass = None
        node.individual = individual
        self.individuals[individual] = node
        return node

    def loaded(self, individual: Individual) -> Node | None:
        """The root of the individual, if it has one yet."""
        model = self.model
        if model is not None:
            individual = model.lower.same.representative(individual)
        return self.individuals.get(individual)

    def locate(self, individual: Individual) -> tuple[Node, Reasons]:
        """The node that stands for the individual now, and why."""
        return self.canonical(self.root(individual))

    def canonical(self, node: Node) -> tuple[Node, Reasons]:
        """The node that stands for a root now, and why."""
        reasons: Reasons = CERTAIN
        into = node.merged_into
        while into is not None:
            reasons = self.reasons.union(reasons, node.merge_reasons)
            node = into
            into = node.merged_into
        return node, reasons

    def survivor(self, node: Node) -> Node:
        """Like `canonical`, without the cost of the reasons."""
        into = node.merged_into
        while into is not None:
            node = into
            into = node.merged_into
        return node

    def has_edge(self, source: Node, role: Role, target: Node) -> bool:
        row = self.links.find(source.number, target.number)
        while row != NONE and not self.roles[self.edges[self.links.value(row)].role].is_under(role):
            row = self.links.find_older(row)
        return row != NONE

    def certain(self, node: Node) -> Node:
        """The last node that a root was merged into without a decision."""
        into = node.merged_into
        while into is not None and is_certain(node.merge_reasons):
            node = into
            into = node.merged_into
        return node

    def node_at(self, row: Row) -> Node:
        """The node of the fact in this row."""
        return self.nodes[self.facts.first(row)]

    def concept_at(self, row: Row) -> Concept:
        return Concept(self.facts.second(row))

    def has(self, node: Node, concept: Concept) -> bool:
        return self.facts.find(node.number, concept) != NONE

    def why(self, node: Node, concept: Concept) -> Reasons:
        """The reasons of a fact, or `ABSENT`."""
        row = self.facts.find(node.number, concept)
        return ABSENT if row == NONE else Reasons(self.facts.value(row))

    def why_not(self, node: Node, concept: Concept) -> Reasons:
        """The reasons that the concept cannot hold, or `ABSENT`."""
        reasons = self.why(node, complement(concept))
        if reasons != ABSENT or self.refuted.end == FIRST_ROW:
            return reasons
        row = self.refuted.find(node.number, concept)
        return ABSENT if row == NONE else Reasons(self.refuted.value(row))

    def also(self, reasons: Reasons, node: Node, concept: Concept) -> Reasons:
        """The reasons, with those of a fact that is present."""
        return self.reasons.union(reasons, self.why(node, concept))

    def unfolded(self, concept: Concept) -> ConceptRecord:
        record = self.table[concept]
        if record.is_deferred:
            self._automata.unfold(concept)
        return record

    def is_unsettled(self) -> bool:
        """Whether there is a clash, or a fact whose clauses have not fired yet."""
        return self.clash != NO_CLASH or self.next_fact < self.facts.end

    def fail(self, reasons: Reasons) -> None:
        if self.clash == NO_CLASH:
            self.clash = reasons

    def add(self, node: Node, concept: Concept, reasons: Reasons) -> None:
        """A(x)    ¬A(x)
        ─────────────
              ⊥

        Add a fact, unless the node has it already or this rule finds a clash.
        """
        if self.has(node, concept):
            return
        against = self.why_not(node, concept)
        if against != ABSENT:
            self.table[concept].is_used = True
            self.fail(self.reasons.union(reasons, against))
            return
        record = self.unfolded(concept)
        self.facts.add(node.number, concept, self._named(node, concept, reasons))
        node.concepts = append(node.concepts, concept)
        node.hash = (node.hash + scramble(concept)) & HASH_MASK
        node.sort_in(concept, record)
        self.agenda.touch(node)

    def add_edge(
        self, source: Node, role: Role, target: Node, reasons: Reasons, is_asserted: bool = False
    ) -> None:
        """r(x, y)    s(x, y)    r and s are disjoint
        ──────────────────────────────────────────
                            ⊥

        Add an edge and its inverse, unless one with a subrole is there already.
        """
        added = self.roles[role]
        if source.parent is None:
            reasons = particular(target, reasons)
        if added.excludes(added) or (
            source is target and added.excludes(self.roles[inverse(role)])
        ):
            self.fail(reasons)
        row = self.links.find(source.number, target.number)
        while row != NONE:
            other = self.edges[self.links.value(row)]
            if self.roles[other.role].is_under(role):
                return
            if added.excludes(self.roles[other.role]):
                self.fail(self.reasons.union(reasons, other.reasons))
            row = self.links.find_older(row)
        self._add_direction(Edge(source, role, target, reasons, is_asserted))
        self._add_direction(Edge(target, inverse(role), source, reasons, is_asserted))

    def edges_between(self, source: Node, target: Node) -> list[Edge]:
        found: list[Edge] = []
        row = self.links.find(source.number, target.number)
        while row != NONE:
            found.append(self.edges[self.links.value(row)])
            row = self.links.find_older(row)
        return found

    def join(self, node: Node, group: i64, reasons: Reasons) -> None:
        """x ≉ x
        ─────
          ⊥

        Make the node different from the group's other members. The rule applies if it is one.
        """
        earlier, reasons = self.groups.why_in(node, group), particular(node, reasons)
        if earlier != ABSENT:
            self.fail(self.reasons.union(reasons, earlier))
        else:
            self.groups.add(node, group, reasons)

    def separate(self, first: Node, second: Node, reasons: Reasons) -> None:
        group = self.groups.new_group()
        self.join(first, group, reasons)
        self.join(second, group, reasons)

    def undo(self, mark: Mark, kept: Reasons) -> Reasons:
        """Go back to the mark. Return what `kept` rests on from before it."""
        while self.facts.end > mark.facts:
            self.facts.drop_last()
            number = self.facts.first(self.facts.end)
            if number < mark.nodes:
                self.nodes[number].retract(self.concept_at(self.facts.end))
                self.agenda.note_change(self.nodes[number])
        while len(self.edges) > mark.edges:
            source = self.edges.pop().source
            source.edges.pop()
            self.links.drop_last()
            self.agenda.note_change(source)
        self.groups.undo(mark.groups)
        while self.refuted.end > mark.refuted:
            self.refuted.drop_last()
        self.trail.undo(mark.trail)
        while len(self.nodes) > mark.nodes:
            node = self.nodes.pop()
            node.is_alive, node.is_undone = False, True
            if node.individual != NOBODY:
                del self.individuals[node.individual]
        self.agenda.numbers.size, self.agenda.next = mark.agenda, mark.next_node
        self.next_fact, self.next_edge = mark.next_fact, mark.next_edge
        self.next_root, self.next_candidate = mark.next_root, mark.next_candidate
        self.dead_roots, self.rule_pass = mark.dead_roots, mark.rule_pass
        self.has_everyone, self.clash = mark.has_everyone, NO_CLASH
        return self.reasons.truncate(mark.reasons, kept)

    def _named(self, node: Node, concept: Concept, reasons: Reasons) -> Reasons:
        """The reasons of a new fact, with a vertex of its own if a nogood may need it."""
        if not self.learns:
            return reasons
        if node.parent is None and is_certain(reasons):
            return GIVEN
        return reasons if concept == TOP else self.reasons.fact(node.number, concept, reasons)

    def _add_direction(self, edge: Edge) -> None:
        source = edge.source
        self.links.add(source.number, edge.target.number, len(self.edges))
        self.edges.append(edge)
        source.edges.append(edge)
        if len(source.at_mosts) or not source.is_awake:
            self.agenda.touch(source)
        self.agenda.note_change(source)
