"""The values that named individuals may be forced to take, where rules and keys can see them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import reduce
from itertools import product
from math import prod

from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.numbering import NO_CONCEPT, complement
from reasoner.clauses.patterns import Kind, Pattern, Rule
from reasoner.constraints.matching import match
from reasoner.owl import HasKey
from reasoner.packed.numbers import Concept, Reasons, Role
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.bounds import possible_names
from reasoner.tableau.branching import Branching
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.pigeonholes import Flock, Pigeon, why_crowded
from reasoner.tableau.reasons import ABSENT, CERTAIN

_MOST_REMEMBERED = 50_000
_MATCHING_GUESS = 1 << 61

_Options = tuple[list[Concept], Reasons]
"""Concepts that stand for values, one of which a node must have, and the reasons."""


class KeyValues:
    """A value is *scarce* if it lies among so few that the others may all be taken."""

    def __init__(
        self,
        clauses: Clauses,
        graph: Graph,
        branching: Branching,
        saturation: Saturation,
        matches: bool,
    ) -> None:
        assert clauses.rules is not None
        self._clauses = clauses
        self._graph = graph
        self._branching = branching
        self._saturation = saturation
        rules = clauses.rules.all
        self._keys = [rule for rule in rules if isinstance(rule.axiom, HasKey) and matches]
        self._data_roles = sorted(
            {atom.role() for rule in rules for atom in rule.body if atom.kind is Kind.VALUE}
        )
        self._scarce: dict[tuple[int, ...], list[Concept]] = {}

    def decide(self, named: Collection[Node]) -> bool:
        """Make a named individual say whether it has a scarce value. False if all have said."""
        graph, constants = self._graph, self._clauses.ranges.constants
        needs = (graph.table[concept] for node in named for concept in node.data)
        if all(need.kind != DATA_AT_LEAST or need.data_range() in constants for need in needs):
            return False
        plenty = self._plenty(named)
        for node in named:
            for concept in self._undecided(node, plenty):
                if not self._settle_by_matching(named, plenty):
                    self._branching.try_concept(node, complement(concept))
                return True
        return False

    def flocks(self) -> Iterator[Flock]:
        """For each key, the individuals that have few tuples of values to choose from."""
        graph, is_named = self._graph, self._clauses.normaliser.is_named
        roots = [n for i, n in graph.individuals.items() if len(n.groups) and is_named(i)]
        plenty = self._plenty(roots)
        yield from (self._flock(key, roots, plenty) for key in self._keys)

    def _settle_by_matching(self, named: Collection[Node], plenty: int) -> bool:
        """Refute the keys, or guess for their holders values that all differ, and no others."""
        graph = self._graph
        if not self._keys or _MATCHING_GUESS in self._branching.failed_guesses:
            return False
        for flock in self.flocks():
            if (reasons := why_crowded(graph, flock)) != ABSENT:
                graph.fail(reasons)
                return True
        taken: dict[Node, list[Concept]] = {}
        for key in self._keys:
            flock = self._flock(key, named, plenty)
            for values, place in match([pigeon.holes for pigeon in flock]).owners.items():
                assert isinstance(values, tuple)
                if any(self._undecided(flock[place].node, plenty)):
                    own = [value for value in values if graph.table[value].kind == DATA_AT_LEAST]
                    taken.setdefault(flock[place].node, own)
        if not taken:
            self._branching.failed_guesses.add(_MATCHING_GUESS)
            return False
        reasons = self._branching.guess(graph.nodes[0], _MATCHING_GUESS)
        for node, own in taken.items():
            for concept in list(self._undecided(node, plenty)):
                graph.add(node, concept if concept in own else complement(concept), reasons)
        return True

    def _flock(self, key: Rule, nodes: Collection[Node], plenty: int) -> Flock:
        graph, keyed = self._graph, key.body[0]
        atoms = [a for a in key.body if a.terms[0] == keyed.terms[0] and a.kind is not Kind.CLASS]
        flock: Flock = []
        for node in nodes:
            if graph.has(node, keyed.concept()):
                graph.ticker.tick(64)
                options = [self._options(node, atom, plenty) for atom in atoms]
                # With more tuples than there are individuals, one is always free.
                if 0 < prod(len(values) for values, _ in options) <= 2 * len(nodes):
                    holes = list(product(*(values for values, _ in options)))
                    reasons = reduce(graph.reasons.union, (why for _, why in options), CERTAIN)
                    flock.append(Pigeon(node, holes, graph.also(reasons, node, keyed.concept())))
        return flock

    def _options(self, node: Node, atom: Pattern, plenty: int) -> _Options:
        if atom.kind is Kind.VALUE:
            return self._data_options(node, atom.role(), plenty)
        graph, is_named = self._graph, self._clauses.normaliser.is_named
        for concept in node.at_leasts:
            for link in self._saturation.of_concept(concept).links:
                names = list(possible_names(link.target, graph.concepts))
                if (
                    names
                    and graph.roles[link.role].is_under(atom.role())
                    and all(is_named(graph.table[name].individual()) for name in names)
                ):
                    return names, graph.why(node, concept)
        return [], CERTAIN

    def _data_options(self, node: Node, role: Role, plenty: int) -> _Options:
        """The value that it has or else its scarce values, if it cannot do without all of them."""
        graph, data = self._graph, sorted(node.data)
        for concept in data:
            need = graph.table[concept]
            is_value = (
                need.kind == DATA_AT_LEAST and need.data_range() in self._clauses.ranges.constants
            )
            if is_value and graph.roles[need.role].is_under(role):
                return [self._clauses.has_value(role, need.data_range())], graph.why(node, concept)
        values = [x for x in self._scarce_values(data, plenty) if graph.table[x].role == role]
        denied = tuple(sorted({*data, *(complement(value) for value in values)}))
        conflict, _ = self._saturation.solver().check(denied) if values else ([], NO_CONCEPT)
        reasons = CERTAIN
        for concept in conflict:
            if graph.has(node, concept):
                reasons = graph.also(reasons, node, concept)
        return [x for x in values if conflict and not graph.has(node, complement(x))], reasons

    def _undecided(self, node: Node, plenty: int) -> Iterator[Concept]:
        for concept in self._scarce_values(sorted(node.data), plenty):
            if not self._graph.has(node, concept) and not self._graph.has(
                node, complement(concept)
            ):
                yield concept

    def _plenty(self, named: Collection[Node]) -> int:
        """More values than can be taken."""
        graph = self._graph
        needs = (graph.table[concept] for node in named for concept in node.data)
        plenty = sum(need.number for need in needs if need.kind == DATA_AT_LEAST)
        plenty += len(self._clauses.names.literals)
        return plenty + (0 if graph.model is None else graph.model.lower.assertions.size)

    def _scarce_values(self, data: list[Concept], plenty: int) -> list[Concept]:
        """As concepts ∃p.{v}."""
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
