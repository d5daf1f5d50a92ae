"""Decisions, and the way back from a clash to the last one that caused it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.abox.fitting import counted_neighbours
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import AT_MOST, INERT, NOMINAL
from reasoner.clauses.numbering import NO_CONCEPT, TOP, complement
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Reasons
from reasoner.packed.table import scramble
from reasoner.tableau.activity import Activity
from reasoner.tableau.analysis import Analysis
from reasoner.tableau.choices import exclude, is_excluded, is_undecided
from reasoner.tableau.frugality import Frugality
from reasoner.tableau.graph import NO_CLASH, Graph, Mark
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import Node
from reasoner.tableau.nogoods import Nogood, Nogoods
from reasoner.tableau.reasons import CERTAIN, is_certain, level_of
from reasoner.tableau.restarts import Restarts

# What a decision tries. When that fails, the opposite holds, for the reasons of the failure.
_DISJUNCT: Final = 0
_CONCEPT: Final = 1
_EQUAL: Final = 2
_DIFFERENT: Final = 3
_GUESS: Final = 4
"""A short cut to a model. When it fails, the ordinary rule applies, and nothing has been learnt."""

_LAST_RESORT: Final = 1 << 40


@final
class _Decision:
    def __init__(self, mark: Mark, kind: i64, node: Node, subject: i64, cause: i64) -> None:
        self.mark: Final = mark
        self.reasons: Reasons = CERTAIN
        self.kind = kind
        self.node: Final = node
        self.subject = subject
        """A concept, the other node's number, or the key of a guess."""
        self.cause = cause
        """The concept that called for the decision, or the place of a candidate."""


@final
class Branching:
    """Every decision is binary, and a decided fact rests on its own level alone."""

    def __init__(self, graph: Graph, clauses: Clauses, options: Options) -> None:
        self._graph: Final = graph
        self._backjumps = options.uses("backjumping")
        self._may_restart = options.uses("restarts")
        self.nogoods: Final = Nogoods(graph)
        self.restarts: Final = Restarts(graph)
        self._activity: Final = Activity(graph)
        self._analysis: Final = Analysis(graph, self._activity)
        self.frugality: Final = Frugality(graph, clauses)
        self._start: i64 = 0
        """The level to which a restart goes back."""
        self._orders = options.uses("disjunct-ordering")
        self._decisions: Final[list[_Decision]] = []
        self.floor: i64 = 0
        """The decisions up to this level belong to the kept model, and stay."""
        self.failed_guesses: Final[set[int]] = set()
        self.failed_candidates: Final[dict[int, bool]] = {}
        """By place, the candidates that failed, and whether that proved them."""
        self.branches: i64 = 0
        self.variation: i64 = 0
        """If not 0, the seed of a random choice among individuals, for a model unlike the last."""
        self.blame: Final[dict[int, int]] = {}
        """By axiom, how many of its decisions have failed."""
        self._failures: Final[dict[i64, int]] = {}

    def level(self) -> i64:
        return len(self._decisions)

    def reset(self) -> None:
        del self._decisions[self.floor :]
        self.failed_guesses.clear()
        self.failed_candidates.clear()
        self.nogoods.end_test()
        self.restarts.reset()
        self._activity.clear()
        self.frugality.reset()

    def begin(self) -> None:
        """The decisions so far are part of the test, and no restart undoes them."""
        self._start = self.level()

    def choose_by_activity(self) -> bool:
        """In a search that has been stuck, decide on a fact of a recent clash, if one is open."""
        if self.restarts.count == 0:
            return False
        graph, activity = self._graph, self._activity
        node = activity.next_node()
        if node is None:
            return graph.is_unsettled()
        if self._deny_successor(node):
            activity.keep_last()
            return True
        concept, choice = activity.concept, activity.choice
        if graph.table[concept].kind == INERT and graph.table[complement(concept)].is_active:
            self.try_concept(node, concept)
        else:
            disjunct = concept if concept in graph.table[choice].operands else complement(concept)
            if not is_excluded(graph, node, disjunct):
                graph.add(node, disjunct, self._decide(_DISJUNCT, node, disjunct, choice))
        return True

    def choose(self, node: Node) -> bool:
        """(A₁ ⊔ … ⊔ Aₙ)(x)
        ──────────────────
        Aᵢ(x)   |   ¬Aᵢ(x)

        Satisfy the node's next open disjunction, if it has one.
        """
        graph = self._graph
        facts = graph.facts.end
        if node.decided < len(node.choices) and self._deny_successor(node):
            return True
        for i in range(node.decided, len(node.choices)):
            choice = node.choices[i]
            if is_undecided(graph, node, choice):
                graph.trail.set_decided(node, i)
                disjunct = self._best(node, choice)
                graph.add(node, disjunct, self._decide(_DISJUNCT, node, disjunct, choice))
                return True
            if graph.facts.end > facts or graph.clash != NO_CLASH:
                return True
        graph.trail.set_decided(node, len(node.choices))
        return False

    def restart_if_overgrown(self) -> bool:
        if self._can_restart() and self.frugality.takes_turn():
            # What failed in the one kind of run says little about the other.
            self.failed_guesses.clear()
            self.restarts.reset()
            self._activity.clear()
            self._restart()
            return True
        return False

    def is_own_choice(self, node: Node, concept: Concept) -> bool:
        """Whether the last decision behind a fact was about its own node."""
        level = level_of(self._graph.why(node, concept))
        return level > self._start and self._decisions[level - 1].node is node

    def vary(self, node: Node, count: i64) -> i64:
        """A number below the count, which depends on the node and on `variation`."""
        return (scramble(scramble(self.variation) ^ node.number) >> 8) % count

    def try_concept(self, node: Node, concept: Concept, candidate: i64 = -1) -> None:
        """Both the concept and its negation must be active."""
        self._graph.add(node, concept, self._decide(_CONCEPT, node, concept, candidate))

    def try_equal(self, first: Node, second: Node, cause: i64) -> None:
        merge(self._graph, first, second, self._decide(_EQUAL, first, second.number, cause))

    def try_different(self, first: Node, second: Node) -> None:
        self._graph.separate(first, second, self._decide(_DIFFERENT, first, second.number, 0))

    def guess(self, node: Node, key: i64) -> Reasons:
        """The reasons for the facts of a guess. If it fails, its key joins `failed_guesses`."""
        return self._decide(_GUESS, node, key, 0)

    def backjump(self) -> bool:
        """Take the other branch of the last decision behind the clash. False if there is none."""
        graph = self._graph
        clash = graph.clash
        if not self._backjumps and self.level() > self.floor:
            for earlier in self._decisions:
                clash = graph.reasons.union(clash, earlier.reasons)
        level = level_of(clash)
        if level <= self.floor:
            return False
        decision = self._decisions[level - 1]
        self.restarts.note_clash()
        nogood: Nogood | None = None
        if graph.learns and level_of(graph.clash) == level:
            nogood = self._analysis.nogood(graph.clash, decision.node)
        if nogood is None or not self._jump(level):
            del self._decisions[level - 1 :]
            self._reverse(decision, graph.undo(decision.mark, clash))
        if nogood is not None:
            self.nogoods.add(nogood)
            self.nogoods.apply(nogood, decision.node)
        if self._can_restart() and self.restarts.is_stuck(self._decisions[self._start].mark):
            self.restarts.note_restart()
            self._restart()
        self._activity.rewind()
        return True

    def _jump(self, level: i64) -> bool:
        """In a hard search, go back to the first level at which the new nogood applies."""
        graph, decisions = self._graph, self._decisions
        newest, node = self._analysis.newest, self._analysis.implicated
        if not (
            self.restarts.count > 0
            and level > self._start
            and decisions[level - 1].mark.keeps(newest, node)
        ):
            return False
        while level - 1 > self._start and decisions[level - 2].mark.keeps(newest, node):
            level -= 1
        graph.undo(decisions[level - 1].mark, CERTAIN)
        del decisions[level - 1 :]
        return True

    def _can_restart(self) -> bool:
        return self._may_restart and self.level() > self._start

    def _restart(self) -> None:
        self._graph.undo(self._decisions[self._start].mark, CERTAIN)
        del self._decisions[self._start :]
        self.nogoods.apply_units()
        self._activity.rewind()

    def _deny_successor(self, node: Node) -> bool:
        denial = self.frugality.next_denial(node)
        if denial != TOP:
            self.try_concept(node, denial)
        return denial != TOP

    def _decide(self, kind: i64, node: Node, subject: i64, cause: i64) -> Reasons:
        self.branches += 1
        decision = _Decision(Mark(self._graph), kind, node, subject, cause)
        self._decisions.append(decision)
        decision.reasons = self._graph.reasons.assumption(self.level())
        return decision.reasons

    def _best(self, node: Node, choice: Concept) -> Concept:
        best = NO_CONCEPT
        fewest: i64 = 0
        operands = self._graph.table[choice].operands
        first: i64 = 0
        if self.variation and self._graph.table[operands[0]].kind == NOMINAL:
            first = self.vary(node, len(operands))
        for i in range(first, first + len(operands)):
            disjunct = operands[i if i < len(operands) else i - len(operands)]
            if not is_excluded(self._graph, node, disjunct):
                failures: i64 = self._failures.get(disjunct, 0)
                if self._would_merge(node, disjunct):
                    failures += _LAST_RESORT
                if failures == 0:
                    return disjunct
                if best == NO_CONCEPT or failures < fewest:
                    best, fewest = disjunct, failures
        return best

    def _would_merge(self, node: Node, disjunct: Concept) -> bool:
        """Whether it is an at-most restriction that the asserted neighbours exceed."""
        limit, model = self._graph.table[disjunct], self._graph.model
        if limit.kind != AT_MOST or not node.is_stored or model is None:
            return False
        edges = model.lower.edges(node.individual)
        return counted_neighbours(model, node.individual, limit, edges, limit.number) > limit.number

    def _reverse(self, decision: _Decision, reasons: Reasons) -> None:
        graph, node, subject = self._graph, decision.node, decision.subject
        if decision.kind == _DISJUNCT:
            self._charge(Concept(decision.cause))
            if self._orders and not self.frugality.is_on():
                self._failures[subject] = self._failures.get(subject, 0) + 1
            exclude(graph, node, Concept(subject), reasons)
        elif decision.kind == _CONCEPT:
            self.failed_candidates[decision.cause] = is_certain(reasons)
            graph.add(node, complement(Concept(subject)), reasons)
        elif decision.kind == _EQUAL:
            self._charge(Concept(decision.cause))
            graph.separate(node, graph.nodes[subject], reasons)
        elif decision.kind == _DIFFERENT:
            merge(graph, node, graph.nodes[subject], reasons)
        else:
            self.failed_guesses.add(subject)

    def _charge(self, concept: Concept) -> None:
        axiom = self._graph.table[concept].axiom
        self.blame[axiom] = self.blame.get(axiom, 0) + 1
