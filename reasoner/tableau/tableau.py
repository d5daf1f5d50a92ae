"""The search for a model: the order in which the rules apply."""
# Compiled by mypyc.

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.abox.model import StoredModel
from reasoner.budget import current_budget
from reasoner.clauses.abox import ABox
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import AT_MOST
from reasoner.clauses.numbering import NO_CONCEPT, TESTED, complement
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Individual, Membership, Reasons
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.asserting import add_assertions
from reasoner.tableau.at_least import AtLeast
from reasoner.tableau.at_most import AtMost, Neighbours
from reasoner.tableau.blocking import Blocking
from reasoner.tableau.branching import Branching
from reasoner.tableau.caching import Caching
from reasoner.tableau.core_tests import CoreTest, CoreTests
from reasoner.tableau.graph import NO_CLASH, Graph, Mark
from reasoner.tableau.hyperresolution import propagate
from reasoner.tableau.keying import Keying
from reasoner.tableau.loading import Loader
from reasoner.tableau.nodes import UNEXAMINED, Node
from reasoner.tableau.reasons import CERTAIN, is_certain
from reasoner.tableau.refutation import Refutation
from reasoner.tableau.verdicts import Outcome, Status

if TYPE_CHECKING:
    from reasoner.tableau.rules import RuleApplication

_DEEPEST_TEST: Final = 2


@final
class Tableau:
    """Holds a base, which `keep` fixes, and at most one test on top of it."""

    def __init__(
        self,
        clauses: Clauses,
        saturation: Saturation,
        options: Options,
        model: StoredModel | None,
        depth: i64 = 0,
    ) -> None:
        self._saturation: Final = saturation
        self._depth = depth
        self.graph: Final = Graph(clauses, model, options)
        self.branching: Final = Branching(self.graph, clauses, options)
        neighbours = Neighbours(self.graph)
        self.loader: Final = Loader(self.graph, self.branching)
        self._keying: Final = Keying(self.graph, self.loader)
        self.blocking: Final = Blocking(self.graph, options)
        self._at_most: Final = AtMost(self.graph, self.branching, neighbours)
        deeper = partial(_core_test, clauses, saturation, options, depth + 1)
        self.at_least: Final = AtLeast(
            self.graph,
            self.branching,
            neighbours,
            self.blocking,
            saturation,
            options,
            CoreTests(None if depth == _DEEPEST_TEST else deeper).may_exist,
        )
        self.caching: Final = Caching(self.graph, neighbours, self.blocking, self.at_least)
        self._caches = options.uses("label-caching") and options.uses("saturation")
        self._matches = options.uses("matching")
        self.base = Mark(self.graph)
        self._roots: i64 = 0
        """The roots up to here are still to be looked at with decisions allowed."""
        self._refutation: Final = Refutation(self.graph, self.branching)
        self.rules: RuleApplication | None = None
        if clauses.rules is not None:
            from reasoner.tableau.key_values import KeyValues
            from reasoner.tableau.rules import RuleApplication

            values = KeyValues(clauses, self.graph, self.branching, saturation, self._matches)
            self.rules = RuleApplication(clauses, self.graph, self.branching, values)

    def load(self, abox: ABox) -> bool:
        """Add assertions, and derive what needs no decision. False if they clash."""
        graph = self.graph
        add_assertions(graph, self.loader, abox, CERTAIN)
        is_consistent = self._run(False) is Outcome.SATISFIABLE
        graph.next_root, self._roots = 0, len(graph.nodes)
        return is_consistent

    def keep(self) -> None:
        """Make the present state the base."""
        self.branching.floor = self.branching.level()
        self.base = Mark(self.graph)

    def reset(self) -> None:
        """Go back to the base."""
        self.graph.undo(self.base, CERTAIN)
        self.branching.reset()
        self.blocking.forget()

    def test(
        self,
        abox: ABox,
        candidates: vec[Membership],
        context: Context | None = None,
        is_guess: bool = False,
    ) -> Outcome:
        """Look for a model of the base and the assertions, and leave it in place.

        `candidates` are assertions that the model should refute if it can.
        If individual 0 is the only one asserted, and stands for a context, name that. The members
        of a guess hold only in this model, and are left out if it does not admit them.
        """
        graph = self.graph
        self.reset()
        branches, hits, nodes = (
            self.branching.branches,
            self.at_least.cached_labels.hits,
            graph.created,
        )
        self._refutation.begin(candidates)
        self.loader.forget()
        try:
            add_assertions(
                graph,
                self.loader,
                abox,
                self.branching.guess(graph.nodes[0], -1) if is_guess else CERTAIN,
            )
            self.branching.begin()
            outcome = self._run(True)
        finally:
            budget = current_budget()
            budget.count("tests")
            budget.count("branches", self.branching.branches - branches)
            budget.count("cache hits", self.at_least.cached_labels.hits - hits)
            budget.count("nodes", graph.created - nodes)
        if outcome is Outcome.SATISFIABLE and self._caches:
            root = None if context is None else graph.root(TESTED)
            self.caching.record(
                self.base, root, context, self._depth == 0 and self._saturation.is_anchored()
            )
        return outcome

    def has_merged(self) -> bool:
        """Whether the test has merged any roots."""
        return self.graph.dead_roots > self.base.dead_roots

    def has_moved_anchors(self) -> bool:
        """Whether the base has changed in a way that a cached label could see."""
        graph = self.graph
        for row in graph.facts.rows_from(self.base.facts):
            if graph.node_at(row).number < self.base.nodes:
                record = graph.table[graph.concept_at(row)]
                if len(record.carried_along) or record.kind == AT_MOST or record.is_counted:
                    return True
        return self.has_merged()

    def node(self, individual: Individual) -> Node:
        return self.graph.survivor(self.graph.root(individual))

    def status_of(self, individual: Individual, concept: Concept) -> Status:
        """What the model shows about a class assertion."""
        graph = self.graph
        node = graph.root(individual)
        into = node.merged_into
        while not is_certain(graph.why(node, concept)):
            if into is None or not is_certain(node.merge_reasons):
                node = self.node(individual)
                if graph.has(node, complement(concept)) or not graph.has(
                    node, graph.table[concept].guard
                ):
                    return Status.REFUTED
                return Status.POSSIBLE
            node = into
            into = node.merged_into
        return Status.KNOWN

    def has_proved(self, place: i64) -> bool:
        """Whether denying the test's candidate in this place has clashed without a decision."""
        return self.branching.failed_candidates.get(place, False)

    def _run(self, may_decide: bool) -> Outcome:
        graph = self.graph
        while True:
            propagate(graph, self.branching.nogoods)
            if graph.clash != NO_CLASH:
                if not self.branching.backjump():
                    return Outcome.UNSATISFIABLE if is_certain(graph.clash) else Outcome.UNDECIDED
                if self._matches and self.branching.restarts.is_time_to_count():
                    self._seek_pigeonholes()
            elif not self._step(may_decide):
                return Outcome.SATISFIABLE

    def _seek_pigeonholes(self) -> None:
        graph, rules = self.graph, self.rules
        if graph.groups.rows.count() > 2 and graph.clash == NO_CLASH:
            from reasoner.tableau.pigeonholes import refute_by_counting

            refute_by_counting(
                graph, self._saturation, () if rules is None else rules.values.flocks()
            )

    def _step(self, may_decide: bool) -> bool:
        """Finish one node before the next, so that a clash undoes few unrelated decisions."""
        graph = self.graph
        is_idle = graph.agenda.is_empty()
        if self._refutation.is_due(is_idle):
            self._refutation.deny_next()
        elif may_decide and (
            self.branching.restart_if_overgrown() or self.branching.choose_by_activity()
        ):
            pass
        elif not is_idle:
            node = graph.nodes[graph.agenda.first()]
            if not (node.is_alive and self._settle(node, may_decide)):
                graph.agenda.next += 1
        elif may_decide and graph.next_root < self._roots:
            graph.agenda.touch(graph.nodes[graph.next_root])
            graph.next_root += 1
        else:
            return self.blocking.release() or self._apply_rules(may_decide)
        return True

    def _apply_rules(self, may_decide: bool) -> bool:
        rules = self.rules
        if rules is None:
            return False
        model = self.graph.model
        if model is None or self.graph.has_everyone or not model.abstraction.keys.are_all_rules:
            return rules.apply(may_decide)
        return self._keying.load_rivals() or (self._keying.may_match and rules.apply(may_decide))

    def _settle(self, node: Node, may_decide: bool) -> bool:
        """Apply one rule to the node, if any applies."""
        loader = self.loader
        if not node.is_awake:
            return loader.visit(node, may_decide)
        if node.has_data():
            # Its neighbours may bear on its choices, and its choices on them.
            has_changed = (
                (may_decide and loader.guess(node))
                or (node.examined == UNEXAMINED and loader.examine(node, may_decide))
                or (may_decide and self.branching.choose(node))
                or loader.examine(node, may_decide)
            )
        else:
            has_changed = (
                node.needs_solver(self.graph.concepts) and self._check_data(node, may_decide)
            ) or (may_decide and self.branching.choose(node))
        return (
            has_changed
            or (len(node.at_mosts) > 0 and self._at_most.apply(node, may_decide))
            or (len(node.at_leasts) > 0 and self.at_least.apply(node, may_decide))
        )

    def _check_data(self, node: Node, may_decide: bool) -> bool:
        """R₁(x) … Rₙ(x)    no data values meet the restrictions R₁ … Rₙ
        ─────────────────────────────────────────────────────────────
                                      ⊥

        A value that the node may be forced to take, and that a clause looks for, is a decision.
        """
        graph = self.graph
        conflict, undecided = self._saturation.check_data(node)
        if conflict:
            reasons: Reasons = CERTAIN
            for concept in conflict:
                reasons = graph.also(reasons, node, concept)
            graph.fail(reasons)
            return True
        if undecided == NO_CONCEPT:
            node.data_checked = len(node.data)
        elif may_decide:
            self.branching.try_concept(node, complement(undecided))
            return True
        return False


def _core_test(clauses: Clauses, saturation: Saturation, options: Options, depth: i64) -> CoreTest:
    tableau = Tableau(clauses, saturation, options, None, depth)
    return lambda abox, context: tableau.test(abox, vec[Membership](), context)
