"""The matches of rule bodies in a tableau."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.patterns import Kind, Pattern, Term
from reasoner.clauses.ranges import Ranges
from reasoner.tableau.graph import ABSENT, Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import CERTAIN

Thing = Node | int
"""An individual's node, or the number of a constant."""
Binding = dict[Term, Thing]
"""A value for each variable, and a node for each individual that the rule names."""
Row = tuple[tuple[Thing, ...], int]
"""The arguments of an atom that holds, and why it does."""


class Matcher:
    """Joins atoms over some nodes, as the tableau is when each predicate is first asked for."""

    def __init__(
        self,
        graph: Graph,
        ranges: Ranges,
        nodes: Mapping[Node, int],
        markers: Mapping[int, Mapping[int, int]],
    ) -> None:
        """`nodes` has why each takes part, `markers` the individual of each marker, by role."""
        self._graph = graph
        self._ranges = ranges
        self._nodes = nodes
        self._markers = markers
        self._tables: dict[tuple[Kind, int], list[Row]] = {}
        self._indexes: dict[tuple[Kind, int, int], dict[Thing, list[Row]]] = {}

    def matches(self, body: Sequence[Pattern], start: Binding) -> Iterator[tuple[Binding, int]]:
        """Each binding with its reasons. Inequalities are taken to hold between any two nodes."""
        graph = self._graph
        todo = [(0, start, CERTAIN)]
        while todo:
            graph.ticker.tick(16)
            depth, binding, reasons = todo.pop()
            if depth == len(body):
                yield binding, reasons
                continue
            pattern = body[depth]
            given = arguments(pattern, binding)
            for found, more in self.rows(pattern, given):
                wider = dict(binding)
                for term, known, thing in zip(pattern.terms, given, found, strict=True):
                    if known is None:
                        if isinstance(thing, Node):
                            if thing not in self._nodes:
                                break
                            more = graph.reasons.union(more, self._nodes[thing])
                        known = wider.setdefault(term, thing)
                    if known != thing:
                        break
                else:
                    todo.append((depth + 1, wider, graph.reasons.union(reasons, more)))

    def rows(self, pattern: Pattern, given: Sequence[Thing | None]) -> Iterable[Row]:
        """At least those that agree with the given arguments."""
        kind, first, last = pattern.kind, given[0], given[-1]
        if kind is Kind.BUILTIN:
            return self._builtin(pattern.iri, given)
        if kind is Kind.RANGE:
            assert isinstance(first, int)
            return [((first,), CERTAIN)] if self._ranges.holds(pattern.predicate, first) else []
        if kind is Kind.SAME:
            either = last if first is None else first
            return [] if either is None else [((either, either), CERTAIN)]
        if kind is Kind.DIFFERENT:
            assert first is not None and last is not None
            return [] if first is last else [((first, last), CERTAIN)]
        key = kind, pattern.predicate
        if key not in self._tables:
            self._tables[key] = list(self._table(*key))
        for place, thing in enumerate(given):
            if thing is not None:
                if (*key, place) not in self._indexes:
                    index = self._indexes[(*key, place)] = {}
                    for row in self._tables[key]:
                        index.setdefault(row[0][place], []).append(row)
                return self._indexes[(*key, place)].get(thing, ())
        return self._tables[key]

    def _table(self, kind: Kind, predicate: int) -> Iterator[Row]:
        graph = self._graph
        for node in self._nodes:
            graph.ticker.tick(16)
            if kind is Kind.ANY:
                yield (node,), CERTAIN
            elif kind is Kind.CLASS:
                if (reasons := graph.why(node, predicate)) != ABSENT:
                    yield (node,), reasons
            elif kind is Kind.VALUE:
                yield from self._values(node, predicate)
            elif predicate in self._markers:
                yield from self._paths(node, self._markers[predicate])
            else:
                for edge in node.edges:
                    if edge.target.is_alive and graph.roles[edge.role].is_under(predicate):
                        yield (node, edge.target), edge.reasons

    def _values(self, node: Node, role: int) -> Iterator[Row]:
        graph = self._graph
        for literal in node.data:
            concept = graph.table[literal]
            if (
                concept.kind == DATA_AT_LEAST
                and concept.filler in self._ranges.constants
                and graph.roles[concept.role].is_under(role)
            ):
                yield (node, concept.filler), graph.why(node, literal)

    def _paths(self, target: Node, markers: Mapping[int, int]) -> Iterator[Row]:
        graph = self._graph
        for literal in target.literals:
            if literal in markers:
                source, reasons = graph.canonical(graph.root(markers[literal]))
                yield (source, target), graph.also(reasons, target, literal)

    def _builtin(self, iri: str, given: Sequence[Thing | None]) -> Iterator[Row]:
        from reasoner.datatypes import builtins

        ranges = self._ranges
        values = [ranges.constants[thing] if isinstance(thing, int) else None for thing in given]
        for result in builtins.evaluate(iri, values):
            found = [
                ranges.constant_of(value) if thing is None else thing
                for thing, value in zip(given, result, strict=True)
            ]
            yield tuple(found), CERTAIN


def arguments(pattern: Pattern, binding: Binding) -> list[Thing | None]:
    """What the atom's terms stand for, with None for an unbound variable."""
    individuals = [binding.get(term) for term in pattern.individuals()]
    return individuals + [binding.get(t) if isinstance(t, str) else t for t in pattern.values()]
