"""Applies DL-safe rules, keys and graph rules, when no other rule has anything left to do."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from mypy_extensions import i64

from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.clauses.patterns import Kind, Pattern, Rule
from reasoner.clauses.refusals import show
from reasoner.errors import LimitError
from reasoner.owl import Axiom, HasKey
from reasoner.packed.numbers import Concept, Individual, Range, Reasons, Role, Row
from reasoner.tableau.branching import Branching
from reasoner.tableau.delta import Delta
from reasoner.tableau.graph import NO_CLASH, Graph
from reasoner.tableau.key_values import KeyValues
from reasoner.tableau.matching import Binding, Matcher, Thing, arguments
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import ABSENT, CERTAIN, is_certain


class _Pass(NamedTuple):
    """The state of the tableau up to which all matches have fired."""

    facts: Row
    edges: int
    dead_roots: int
    named: dict[Node, Individual]
    is_valued: bool
    """Whether the named individuals had decided on their scarce values."""


class RuleApplication:
    """The rules of one tableau."""

    def __init__(
        self, clauses: Clauses, graph: Graph, branching: Branching, values: KeyValues
    ) -> None:
        assert clauses.rules is not None
        self._clauses = clauses
        self._rules = clauses.rules
        self._graph = graph
        self._branching = branching
        self.values = values
        body = [pattern for rule in clauses.rules.all for pattern in rule.body]
        self._watched = {pattern.predicate for pattern in body if pattern.kind is Kind.CLASS}
        self._markers: dict[Role, dict[Concept, Individual]] = {
            pattern.role(): {}
            for pattern in body
            if pattern.kind is Kind.ROLE and not graph.roles[pattern.predicate].is_simple
        }
        self._has_graph_rules = not all(rule.is_safe for rule in clauses.rules.all)
        self.costs: Counter[Axiom] = Counter()
        """The steps spent on matching each rule, so that a limit can name the costly ones."""

    def apply(self, may_decide: bool) -> bool:
        """Apply the rules to the matches that are new. Return whether that changed anything."""
        graph = self._graph
        before = self._size()
        last = graph.rule_pass
        if isinstance(last, _Pass) and last.dead_roots == graph.dead_roots:
            delta = Delta(graph, last.facts, last.edges, self._watched, self._has_graph_rules)
            named = last.named
            is_valued = last.is_valued and not any(node in named for node in delta.valued)
        else:
            delta, named, is_valued = None, self._name_nodes(), False
        this = _Pass(graph.facts.end, len(graph.edges), graph.dead_roots, named, is_valued)
        is_quiet = delta is not None and not (delta.facts or delta.valued or delta.edges)
        if is_quiet or self._fire_all(named, delta, may_decide):
            if not is_valued and may_decide and self._size() == before:
                this = this._replace(is_valued=not self.values.decide(named))
            graph.rule_pass = this
        return self._size() != before

    def _size(self) -> tuple[i64, ...]:
        graph = self._graph
        return (
            graph.facts.end,
            len(graph.edges),
            graph.groups.rows.end,
            graph.dead_roots,
            graph.clash,
        )

    def _name_nodes(self) -> dict[Node, Individual]:
        """The nodes of named individuals, each with the one that it is most surely."""
        graph = self._graph
        present = [individual for individual in graph.individuals if individual >= ANONYMOUS]
        self._mark_paths(present)
        named: dict[Node, Individual] = {}
        for individual in present:
            equals = (
                [individual] if graph.model is None else graph.model.lower.same.members(individual)
            )
            if any(map(self._clauses.normaliser.is_named, equals)):
                node, reasons = graph.locate(individual)
                if is_certain(reasons) or node not in named:
                    named[node] = individual
        return named

    def _mark_paths(self, individuals: list[Individual]) -> None:
        """A composite role holds from a to whatever ∀r.M at a gives M, by any path."""
        graph, concepts, paths = self._graph, self._clauses.concepts, self._rules.paths
        for role, markers in self._markers.items():
            for individual in individuals:
                graph.ticker.tick(16)
                with self._clauses.lock:
                    if (role, individual) not in paths:
                        marker = concepts.fresh()
                        start = self._clauses.activate(concepts.only(role, marker))
                        paths[role, individual] = start, marker
                start, marker = paths[role, individual]
                markers[marker] = individual
                self._watched.add(marker)
                node, reasons = graph.locate(individual)
                graph.add(node, start, reasons)

    def _fire_all(
        self, named: dict[Node, Individual], delta: Delta | None, may_decide: bool
    ) -> bool:
        """Return whether every match was dealt with."""
        graph, ranges = self._graph, self._clauses.ranges
        safe = Matcher(graph, ranges, named, self._markers)
        anywhere = Matcher(graph, ranges, None, {})
        found: list[tuple[Rule, Binding, Reasons]] = []
        is_complete = True
        for rule in self._rules.all:
            terms = (term for pattern in rule.body + rule.head for term in pattern.individuals())
            constants = {Individual(term) for term in terms if not isinstance(term, str)}
            if any(graph.loaded(individual) is None for individual in constants):
                continue
            start: Binding = {}
            given = CERTAIN
            for individual in constants:
                start[individual], reasons = graph.locate(individual)
                given = graph.reasons.union(given, reasons)
            is_key = isinstance(rule.axiom, HasKey)
            matcher, steps = safe if rule.is_safe else anywhere, graph.ticker.steps
            try:
                for binding, reasons in matcher.matches(rule.body, start, delta):
                    if is_key and binding["x"] is binding["y"]:
                        continue
                    found.append((rule, binding, graph.reasons.union(given, reasons)))
                    # Each pair of holders of one value matches, and a few merges settle them all.
                    if is_key and len(found) > len(named):
                        is_complete = False
                        break
            except LimitError as error:
                error.add_note(f"The rule that was being matched:\n  {show(rule.axiom)}")
                raise
            if graph.ticker.steps > steps:
                self.costs[rule.axiom] += graph.ticker.steps - steps
        for rule, binding, reasons in found:
            graph.ticker.tick(16)
            if graph.clash == NO_CLASH and all(n.is_alive for n in _nodes(binding.values())):
                is_complete &= self._fire(rule, binding, reasons, safe, may_decide)
        return is_complete

    def _fire(
        self, rule: Rule, binding: Binding, reasons: Reasons, matcher: Matcher, may_decide: bool
    ) -> bool:
        """B₁σ … Bₙσ    B₁ ∧ … ∧ Bₙ → H    σ binds each variable to a named individual
        ───────────────────────────────────────────────────────────────────────────
                                             Hσ

        False if the match has to wait for a decision.
        """
        graph = self._graph
        missing = [p for p in rule.head if not self._holds(p, arguments(p, binding), matcher)]
        if rule.head and not missing:
            return True
        for pattern in rule.body:
            if pattern.kind is Kind.DIFFERENT:
                first, second = _nodes(arguments(pattern, binding))
                if graph.groups.why_different(first, second) == ABSENT:
                    if not may_decide:
                        return False
                    self._branching.try_different(first, second)
                reasons = graph.reasons.union(reasons, graph.groups.why_different(first, second))
        if not rule.head:
            graph.fail(reasons)
        for pattern in missing:
            given = arguments(pattern, binding)
            if all(node.is_alive for node in _nodes(given)):
                self._conclude(pattern, given, reasons)
        return True

    def _holds(self, pattern: Pattern, given: list[Thing | None], matcher: Matcher) -> bool:
        graph, kind, nodes = self._graph, pattern.kind, _nodes(given)
        if kind is Kind.CLASS or kind is Kind.VALUE:
            return graph.has(nodes[0], self._concept(pattern, given))
        if kind is Kind.ROLE:
            edges = graph.edges_between(*nodes)
            return any(graph.roles[edge.role].is_under(pattern.role()) for edge in edges)
        if kind is Kind.SAME:
            return nodes[0] is nodes[1]
        if kind is Kind.DIFFERENT:
            return nodes[0] is not nodes[1] and graph.groups.why_different(*nodes) != ABSENT
        return any(True for _ in matcher.rows(pattern, given))

    def _conclude(self, pattern: Pattern, given: list[Thing | None], reasons: Reasons) -> None:
        graph, kind, nodes = self._graph, pattern.kind, _nodes(given)
        if kind is Kind.CLASS or kind is Kind.VALUE:
            graph.add(nodes[0], self._concept(pattern, given), reasons)
        elif kind is Kind.ROLE:
            graph.add_edge(nodes[0], pattern.role(), nodes[1], reasons)
        elif kind is Kind.SAME:
            merge(graph, nodes[0], nodes[1], reasons)
        elif kind is Kind.DIFFERENT:
            graph.separate(nodes[0], nodes[1], reasons)
        else:
            graph.fail(reasons)

    def _concept(self, pattern: Pattern, given: list[Thing | None]) -> Concept:
        if pattern.kind is Kind.CLASS:
            return pattern.concept()
        assert isinstance(given[1], int)
        return self._clauses.has_value(pattern.role(), Range(given[1]))


def _nodes(things: Iterable[Thing | None]) -> list[Node]:
    return [thing for thing in things if isinstance(thing, Node)]
