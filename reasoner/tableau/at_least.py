"""The ≥-rule."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from reasoner.clauses.concepts import NOMINAL, ConceptRecord
from reasoner.clauses.numbering import NO_CONCEPT, TOP
from reasoner.clauses.refusals import cyclic_graph
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.saturation.contexts import Context, Link
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.at_most import Neighbours, is_stranger
from reasoner.tableau.blocking import Blocking
from reasoner.tableau.bounds import most_instances
from reasoner.tableau.branching import Branching
from reasoner.tableau.cached_labels import CachedLabels
from reasoner.tableau.graph import NO_CLASH, Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import GIVEN

if TYPE_CHECKING:
    from reasoner.tableau.counting import Counting

_FEW_NEIGHBOURS: Final = 2
_FEW_SUCCESSORS: Final = 6
"""Up to this many successors, merging is quicker than arithmetic."""


@final
class AtLeast:
    """(≥n r.C)(x)
    ───────────────────────────────────────────
    r(x, yᵢ)    C(yᵢ)    yᵢ ≉ yⱼ    1 ≤ i < j ≤ n

    It keeps no state: each call finds anew which restrictions a neighbour or a cached label
    satisfies.
    """

    def __init__(
        self,
        graph: Graph,
        branching: Branching,
        neighbours: Neighbours,
        blocking: Blocking,
        saturation: Saturation,
        options: Options,
        may_exist: Callable[[Context], bool],
    ) -> None:
        self._may_exist: Final = may_exist
        self._graph: Final = graph
        self._branching: Final = branching
        self._neighbours: Final = neighbours
        self._blocking: Final = blocking
        self._saturation: Final = saturation
        self.cached_labels = CachedLabels(graph, branching, neighbours, saturation)
        self._saturates = options.uses("saturation")
        self._guesses = options.uses("guessing")
        self._counts = options.uses("counting")
        self._reuses = options.strategy == "reuse"
        self._representatives: dict[Concept, Node] = {}
        self._counting: Counting | None = None

    def unsatisfied(self, node: Node) -> list[Concept]:
        return [concept for concept in node.at_leasts if not self._is_satisfied(node, concept)]

    def apply(self, node: Node, may_decide: bool) -> bool:
        """Take some steps towards the node's at-least restrictions, if any is needed."""
        graph = self._graph
        needs = self.unsatisfied(node)
        is_blocked = len(needs) > 0 and self._blocking.is_blocked(node)
        graph.trail.set_waiting(node, is_blocked)
        if is_blocked or not needs:
            return False
        facts = graph.facts.end
        contexts = [self._consult(node, concept) for concept in needs]
        if graph.facts.end > facts or graph.clash != NO_CLASH:
            return True
        if not may_decide or self._is_populated(node, needs, contexts):
            return False
        guesses = self._guesses and not self._branching.frugality.is_on()
        links: list[Link | None] = []
        for i, context in enumerate(contexts):
            role = graph.table[needs[i]].role
            if guesses and context is not None and not context.cached_labels:
                self._saturation.guess_model(context)
            links.append(
                None if context is None else self.cached_labels.choose(node, role, context)
            )
        for i in range(len(needs) - 1, -1, -1):
            if self._counts and self._is_covered(node, needs[i], needs, links):
                del needs[i], links[i]
        self.cached_labels.drop_excess(node, needs, links)
        unserved = [needs[i] for i, link in enumerate(links) if link is None]
        if unserved:
            if not self._count(node, needs):
                for concept in unserved:
                    if graph.clash == NO_CLASH:
                        self._create(node, concept)
            return True
        for link in links:
            if (
                link is not None
                and graph.clash == NO_CLASH
                and not self.cached_labels.fits(node, link)
            ):
                self.cached_labels.adopt(node, link)
        if graph.facts.end > facts or graph.clash != NO_CLASH:
            return True
        self.cached_labels.hits += len(links)
        return False

    def _is_covered(
        self, node: Node, concept: Concept, needs: list[Concept], links: list[Link | None]
    ) -> bool:
        """Whether ≥n r.C holds through the neighbours and the cached labels for ∃-restrictions.

        Each cached label is a copy of its own, so it differs from the others and from every node.
        Two parents are thus a father and a mother, without a merge.
        """
        graph, need = self._graph, self._graph.table[concept]
        if need.number == 1:
            return False
        count: i64 = 0
        for i, link in enumerate(links):
            if (
                link is not None
                and graph.table[needs[i]].number == 1
                and graph.roles[link.role].is_under(need.role)
                and link.target.holds(need.filler)
            ):
                count += 1
        if count == 0 or count >= need.number:
            return count > 0
        matching = self._neighbours.matching(node, need.role, need.filler)
        safe = [edge for edge in matching if not is_stranger(node, edge.target)]
        different = max(len(self._neighbours.largest_group(safe)[1]), min(len(safe), 1))
        return count + different >= need.number

    def _is_satisfied(self, node: Node, concept: Concept) -> bool:
        graph = self._graph
        need = graph.table[concept]
        if need.number > 1:
            matching = self._neighbours.matching(node, need.role, need.filler)
            for edge in matching:
                if edge.target.parent is node and self._may_copy(node, edge.target):
                    return True
            safe = [edge for edge in matching if not is_stranger(node, edge.target)]
            return len(self._neighbours.largest_group(safe)[1]) >= need.number
        for edge in node.edges:
            if (
                graph.roles[edge.role].is_under(need.role)
                and edge.target.is_alive
                and graph.has(edge.target, need.filler)
                and not is_stranger(node, edge.target)
            ):
                return True
        return False

    def _may_copy(self, node: Node, child: Node) -> bool:
        """Whether one child can stand for any number of them.

        If no at-most restriction of the node counts the child, a model stays one when the child is
        copied with all that hangs below it.
        """
        for edge in self._graph.edges_between(node, child):
            if self._is_limited(node, edge.role):
                return False
        return True

    def _is_limited(self, node: Node, role: Role) -> bool:
        for concept in node.at_mosts:
            if self._graph.roles[role].is_under(self._graph.table[concept].role):
                return True
        return not self._counts

    def _consult(self, node: Node, concept: Concept) -> Context | None:
        """(∃r.C)(x)    (∀r.D)(x)    C ⊓ D ⊑ ∀r⁻.E        (≥n r.C)(x)    |C| < n
        ───────────────────────────────────────        ──────────────────────
                          E(x)                                   ⊥

        Take over what the saturation derives from the successor, and return its context.
        """
        graph = self._graph
        context = self.cached_labels.context(node, concept) if self._saturates else None
        if context is None:
            return None
        role = graph.table[concept].role
        number = graph.table[concept].number
        if self._counts and number > 1 and most_instances(graph, context) < number:
            # The bound may rest on what is asserted of a nominal.
            reasons = graph.reasons.union(graph.why(node, concept), GIVEN)
            graph.fail(self.cached_labels.why(node, role, reasons))
        link = context.link_from(role, graph.concepts)
        if not self.cached_labels.fits(node, link):
            own = graph.why(node, concept)
            reasons = self.cached_labels.why(node, role, own)
            if context.is_unsatisfiable and reasons != own:
                # A real successor shows which of the decisions are to blame.
                return None
            for returned in link.returned:
                graph.add(node, returned, reasons)
        return context

    def _is_populated(
        self, node: Node, needs: list[Concept], contexts: list[Context | None]
    ) -> bool:
        """Whether the node is a nominal whose many successors exist by arithmetic alone."""
        graph = self._graph
        known = [context for context in contexts if context is not None]
        if not self._counts or node.parent is not None or len(known) < len(contexts):
            return False
        if not len(node.at_mosts) or all(graph.table[x].number <= _FEW_NEIGHBOURS for x in needs):
            return False
        if all(graph.table[concept].kind != NOMINAL for concept in node.concepts):
            return False
        from reasoner.tableau.populations import Population

        return Population(graph, self._neighbours, node, needs).exists(known)

    def _count(self, node: Node, needs: list[Concept]) -> bool:
        """Hand large restrictions to the arithmetic. Return whether that changed anything."""
        if not self._counts or not len(node.at_mosts):
            return False
        table = self._graph.table
        if all(table[concept].number <= _FEW_NEIGHBOURS for concept in needs):
            return False
        limited = [concept for concept in needs if self._is_limited(node, table[concept].role)]
        if sum([int(table[concept].number) - 1 for concept in limited]) < _FEW_SUCCESSORS:
            return False
        counting = self._counting
        if counting is None:
            from reasoner.tableau.counting import Counting

            counting = Counting(
                self._graph, self._branching, self.cached_labels, self._saturation, self._may_exist
            )
            self._counting = counting
        return counting.apply(node, limited)

    def _create(self, node: Node, concept: Concept) -> None:
        """Make the successors of one restriction, unless a node that exists can serve."""
        graph = self._graph
        need = graph.table[concept]
        reasons = graph.why(node, concept)
        if need.number == 1 and (self._share(node, need, reasons) or self._reuse(node, concept)):
            return
        if node.parent is not None and self._branching.is_own_choice(node, concept):
            self._branching.frugality.note_optional_child(node, need.role)
        if need.filler in graph.concepts.graphs:
            self._refuse_cycle(node, need.filler)
        number = need.number
        # A neighbour that is there already may be what became of an earlier lone child.
        if number > 1 and not (
            self._is_limited(node, need.role)
            or self._neighbours.matching(node, need.role, need.filler)
        ):
            number = 1
        group = graph.groups.new_group()
        for _ in range(number):
            graph.ticker.tick(16)
            child = graph.add_node(node, concept)
            graph.add(child, need.filler, reasons)
            graph.add_edge(node, need.role, child, reasons)
            if number > 1:
                graph.join(child, group, reasons)

    def _refuse_cycle(self, node: Node, instance: Concept) -> None:
        """Blocking cannot cut a description graph, so one must not come to contain itself."""
        graph, parent = self._graph, node.parent
        while parent is not None and node.origin != NO_CONCEPT:
            if not graph.roles[graph.table[node.origin].role].is_structural:
                return
            if graph.has(parent, instance):
                raise cyclic_graph(graph.concepts.graphs[instance])
            node, parent = parent, parent.parent

    def _share(self, node: Node, need: ConceptRecord, reasons: Reasons) -> bool:
        """(∃r.C)(x)    (≤1 s.⊤)(x)    r ⊑ s    s(x, y)
        ────────────────────────────────────────────
                      r(x, y)    C(y)

        Use the neighbour that a new successor would be merged into at once.
        """
        graph = self._graph
        for concept in node.at_mosts:
            limit = graph.table[concept]
            if (
                limit.number == 1
                and limit.counted == TOP
                and graph.roles[need.role].is_under(limit.role)
            ):
                for edge in self._neighbours.matching(node, limit.role, TOP):
                    reasons = graph.reasons.union(graph.also(reasons, node, concept), edge.reasons)
                    graph.add(edge.target, need.filler, reasons)
                    graph.add_edge(node, need.role, edge.target, reasons)
                    return True
        return False

    def _reuse(self, node: Node, concept: Concept) -> bool:
        """Individual reuse: guess that one root will do for all successors with this filler."""
        graph = self._graph
        need = graph.table[concept]
        if (
            not self._reuses
            or graph.roles[need.role].is_structural
            or concept in self._branching.failed_guesses
        ):
            return False
        reasons = self._branching.guess(node, concept)
        shared = self._representatives.get(need.filler)
        if shared is None or shared.is_undone:
            shared = self._representatives[need.filler] = graph.add_node(None, NO_CONCEPT)
        shared, _ = graph.canonical(shared)
        graph.add(shared, need.filler, reasons)
        graph.add_edge(node, need.role, shared, reasons)
        return True
