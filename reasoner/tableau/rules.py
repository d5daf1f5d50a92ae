"""Applies DL-safe rules, keys and graph rules, when no other rule has anything left to do."""

from __future__ import annotations

from reasoner.clauses.clausifier import ANONYMOUS, Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.patterns import Kind, Pattern, Rule
from reasoner.owl import NamedIndividual
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import ABSENT, NO_CLASH, Graph, Mark
from reasoner.tableau.matching import Binding, Matcher, Thing, arguments
from reasoner.tableau.merging import merge
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import CERTAIN

_MOST_REMEMBERED = 50_000


class RuleApplication:
    """The rules of one tableau."""

    def __init__(
        self, clauses: Clauses, graph: Graph, branching: Branching, saturation: Saturation
    ) -> None:
        assert clauses.rules is not None
        self._clauses = clauses
        self._rules = clauses.rules
        self._graph = graph
        self._branching = branching
        self._saturation = saturation
        body = [pattern for rule in clauses.rules.all for pattern in rule.body]
        self._watched = {pattern.predicate for pattern in body if pattern.kind is Kind.CLASS}
        self._data_roles = sorted({p.predicate for p in body if p.kind is Kind.VALUE})
        self._markers: dict[int, dict[int, int]] = {
            pattern.predicate: {}
            for pattern in body
            if pattern.kind is Kind.ROLE and not graph.roles[pattern.predicate].is_simple
        }
        self._has_graph_rules = not all(rule.is_safe for rule in clauses.rules.all)
        self.has_newcomers = False
        """Whether the test names individuals that the base lacks."""
        self._scarce: dict[tuple[int, ...], list[int]] = {}
        self._was_thorough = False
        self._complete: Mark | None = None
        """The base, if no rule applies to it."""

    def keep(self, base: Mark) -> None:
        self._complete = base if self._was_thorough else None

    def apply(self, may_decide: bool) -> bool:
        """Apply every rule to every match. Return whether that changed anything."""
        graph = self._graph
        self._was_thorough = may_decide
        if not self._has_news():
            return False
        before = self._size()
        individuals = self._clauses.normaliser.individuals
        present = [
            i for i, node in graph.individuals.items() if i >= ANONYMOUS and not node.is_undone
        ]
        self._mark_paths(present)
        named: dict[Node, int] = {}
        for individual in present:
            if isinstance(individuals[individual], NamedIndividual):
                node, reasons = graph.canonical(graph.root(individual))
                named[node] = min(reasons, named.get(node, reasons))
        if self._size() == before:
            self._fire_all(named, may_decide)
        if self._size() == before and may_decide:
            self._decide_values(named)
        return self._size() != before

    def _size(self) -> tuple[int, ...]:
        graph = self._graph
        return graph.facts.end, len(graph.edges), graph.groups.end, graph.merges, graph.clash

    def _has_news(self) -> bool:
        graph, base = self._graph, self._complete
        return (
            base is None
            or self._has_graph_rules
            or self.has_newcomers
            or graph.merged_roots > 0
            or graph.has_changed_roots(base, self._watched)
        )

    def _mark_paths(self, individuals: list[int]) -> None:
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
                node, reasons = graph.canonical(graph.root(individual))
                graph.add(node, start, reasons)

    def _fire_all(self, named: dict[Node, int], may_decide: bool) -> None:
        graph, ranges = self._graph, self._clauses.ranges
        found: list[tuple[Rule, Binding, int, Matcher]] = []
        everyone = graph.nodes if self._has_graph_rules else ()
        alive = {node: CERTAIN for node in everyone if node.is_alive}
        matchers = {
            True: Matcher(graph, ranges, named, self._markers),
            False: Matcher(graph, ranges, alive, {}),
        }
        for rule in self._rules.all:
            start: Binding = {}
            given = CERTAIN
            constants = {
                t for p in rule.body + rule.head for t in p.individuals() if isinstance(t, int)
            }
            if any(i not in graph.individuals or graph.individuals[i].is_undone for i in constants):
                continue
            for individual in constants:
                start[individual], reasons = graph.canonical(graph.root(individual))
                given = graph.reasons.union(given, reasons)
            matcher = matchers[rule.is_safe]
            for binding, reasons in matcher.matches(rule.body, start):
                found.append((rule, binding, graph.reasons.union(given, reasons), matcher))
        merges = graph.merges
        for rule, binding, reasons, matcher in found:
            graph.ticker.tick(16)
            if graph.clash != NO_CLASH:
                return
            nodes = [thing for thing in binding.values() if isinstance(thing, Node)]
            if graph.merges == merges or all(node.is_alive for node in nodes):
                self._fire(rule, binding, reasons, matcher, may_decide)

    def _fire(
        self, rule: Rule, binding: Binding, reasons: int, matcher: Matcher, may_decide: bool
    ) -> None:
        graph = self._graph
        missing = [p for p in rule.head if not self._holds(p, arguments(p, binding), matcher)]
        if rule.head and not missing:
            return
        for pattern in rule.body:
            if pattern.kind is Kind.DIFFERENT:
                first, second = _nodes(arguments(pattern, binding))
                if graph.why_different(first, second) == ABSENT:
                    if not may_decide:
                        return
                    self._branching.try_different(first, second)
                reasons = graph.reasons.union(reasons, graph.why_different(first, second))
        if not rule.head:
            graph.fail(reasons)
        for pattern in missing:
            given = arguments(pattern, binding)
            if all(node.is_alive for node in _nodes(given)):
                self._conclude(pattern, given, reasons)

    def _holds(self, pattern: Pattern, given: list[Thing | None], matcher: Matcher) -> bool:
        graph, kind, nodes = self._graph, pattern.kind, _nodes(given)
        if kind is Kind.CLASS or kind is Kind.VALUE:
            return graph.has(nodes[0], self._literal(pattern, given))
        if kind is Kind.ROLE:
            edges = graph.edges_between(*nodes)
            return any(graph.roles[edge.role].is_under(pattern.predicate) for edge in edges)
        if kind is Kind.SAME:
            return nodes[0] is nodes[1]
        if kind is Kind.DIFFERENT:
            return nodes[0] is not nodes[1] and graph.why_different(*nodes) != ABSENT
        return any(True for _ in matcher.rows(pattern, given))

    def _conclude(self, pattern: Pattern, given: list[Thing | None], reasons: int) -> None:
        graph, kind, nodes = self._graph, pattern.kind, _nodes(given)
        if kind is Kind.CLASS or kind is Kind.VALUE:
            graph.add(nodes[0], self._literal(pattern, given), reasons)
        elif kind is Kind.ROLE:
            graph.add_edge(nodes[0], pattern.predicate, nodes[1], reasons)
        elif kind is Kind.SAME:
            merge(graph, nodes[0], nodes[1], reasons)
        elif kind is Kind.DIFFERENT:
            graph.separate(nodes[0], nodes[1], reasons)
        else:
            graph.fail(reasons)

    def _literal(self, pattern: Pattern, given: list[Thing | None]) -> int:
        if pattern.kind is Kind.CLASS:
            return pattern.predicate
        assert isinstance(given[1], int)
        return self._clauses.has_value(pattern.predicate, given[1])

    def _decide_values(self, named: dict[Node, int]) -> None:
        """Where a named individual has few values to choose from, make it say which it has."""
        graph = self._graph
        needs = [graph.table[literal] for node in named for literal in node.data]
        constants = self._clauses.ranges.constants
        if all(need.kind != DATA_AT_LEAST or need.filler in constants for need in needs):
            return
        plenty = sum(need.number for need in needs if need.kind == DATA_AT_LEAST)
        plenty += len(self._clauses.names.literals)
        for node in named:
            for literal in self._scarce_values(sorted(node.data), plenty):
                if not graph.has(node, literal) and not graph.has(node, literal ^ 1):
                    self._branching.try_literal(node, literal ^ 1)
                    return

    def _scarce_values(self, data: list[int], plenty: int) -> list[int]:
        key = (plenty.bit_length(), *data)
        if key not in self._scarce:
            if len(self._scarce) > _MOST_REMEMBERED:
                self._scarce.clear()
            with self._clauses.lock:
                solver = self._saturation.solver()
                self._scarce[key] = [
                    self._clauses.has_value(role, constant)
                    for role in self._data_roles
                    for constant in solver.scarce_values(data, role, 1 << key[0])
                ]
        return self._scarce[key]


def _nodes(things: list[Thing | None]) -> list[Node]:
    return [thing for thing in things if isinstance(thing, Node)]
