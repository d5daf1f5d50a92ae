"""The matches of rule bodies in a tableau."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import inf

from mypy_extensions import i64

from reasoner.clauses.concepts import DATA_AT_LEAST
from reasoner.clauses.numbering import inverse
from reasoner.clauses.patterns import Kind, Pattern, Term, is_ready
from reasoner.clauses.ranges import Ranges
from reasoner.packed.numbers import Concept, Individual, Range, Reasons, Role
from reasoner.tableau.delta import Delta
from reasoner.tableau.graph import Graph
from reasoner.tableau.nodes import Node
from reasoner.tableau.reasons import ABSENT, CERTAIN

Thing = Node | i64
"""An individual's node, or the number of a constant."""
Binding = dict[Term, Thing]
"""A value for each variable, and a node for each individual that the rule names."""
Instance = tuple[tuple[Thing, ...], Reasons]
"""The arguments of an atom that holds, and why it does."""


class Matcher:
    """Joins atoms, always going on with the one that has the fewest rows.

    The tableau must not change while it is in use.
    """

    def __init__(
        self,
        graph: Graph,
        ranges: Ranges,
        named: Mapping[Node, Individual] | None,
        markers: Mapping[Role, Mapping[Concept, Individual]],
    ) -> None:
        """Variables stand for the `named` nodes, each with an individual, or else for any.

        `markers` has, for each composite role, the individual that each marker comes from.
        """
        self._graph = graph
        self._ranges = ranges
        self._named = named
        self._markers = markers
        self._indexes: dict[tuple[Kind, int, int | None], dict[Thing | None, list[Instance]]] = {}

    def matches(
        self, body: Sequence[Pattern], start: Binding, delta: Delta | None
    ) -> Iterator[tuple[Binding, Reasons]]:
        """Each binding with its reasons or, given delta, at least each that uses any of it.

        An inequality is taken to hold between any two nodes.
        """
        todo = [(body, start, CERTAIN)] if delta is None else []
        if delta is not None:
            for pattern in body:
                todo += self._steps(body, pattern, self._new_rows(pattern, delta), start, CERTAIN)
        while todo:
            rest, binding, reasons = todo.pop()
            if rest:
                pattern = min(rest, key=lambda atom: self._estimate(atom, binding))
                rows = self.rows(pattern, arguments(pattern, binding))
                todo += self._steps(rest, pattern, rows, binding, reasons)
            else:
                yield binding, reasons

    def rows(self, pattern: Pattern, given: Sequence[Thing | None]) -> Iterable[Instance]:
        """At least those that agree with the given arguments."""
        kind, first, last = pattern.kind, given[0], given[-1]
        if kind is Kind.BUILTIN:
            return self._builtin(pattern, given)
        if kind is Kind.RANGE:
            assert isinstance(first, int)
            return (
                [((first,), CERTAIN)] if self._ranges.holds(pattern.range(), Range(first)) else []
            )
        if kind is Kind.SAME:
            either = last if first is None else first
            return [] if either is None else [((either, either), CERTAIN)]
        if kind is Kind.DIFFERENT:
            assert first is not None and last is not None
            return [] if first is last else [((first, last), CERTAIN)]
        is_path = kind is Kind.ROLE and pattern.predicate in self._markers
        near = last if is_path else first
        if isinstance(near, Node):
            return self._rows_at(kind, pattern.predicate, near)
        if isinstance(last, Node):
            backward = self._rows_at(kind, inverse(pattern.role()), last)
            return [(pair[::-1], reasons) for pair, reasons in backward]
        place = next((i for i, thing in enumerate(given) if thing is not None), None)
        index = self._index(kind, pattern.predicate, place)
        return index.get(None if place is None else given[place], ())

    def _steps(
        self,
        body: Sequence[Pattern],
        pattern: Pattern,
        rows: Iterable[Instance],
        binding: Binding,
        reasons: Reasons,
    ) -> Iterator[tuple[Sequence[Pattern], Binding, Reasons]]:
        """The binding extended by each row that fits, with what is left of the body."""
        graph = self._graph
        rest = [other for other in body if other is not pattern]
        given = arguments(pattern, binding)
        for found, more in rows:
            graph.ticker.tick(16)
            wider = dict(binding)
            for term, known, thing in zip(pattern.terms, given, found, strict=True):
                if known is None:
                    if isinstance(thing, Node) and self._named is not None:
                        if thing not in self._named:
                            break
                        _, why_named = graph.locate(self._named[thing])
                        more = graph.reasons.union(more, why_named)
                    known = wider.setdefault(term, thing)
                if known != thing:
                    break
            else:
                yield rest, wider, graph.reasons.union(reasons, more)

    def _estimate(self, pattern: Pattern, binding: Binding) -> float:
        given = arguments(pattern, binding)
        known = [thing is not None for thing in given]
        if not is_ready(pattern, known):
            return inf
        if all(known) or pattern.kind is Kind.SAME:
            return 0
        everyone = len(self._graph.edges) + len(self._graph.nodes)
        if pattern.kind is Kind.BUILTIN:
            # A value that the data gives is compared by value, so the data goes first.
            return 2 * everyone
        if not any(known):
            return everyone + (pattern.kind is Kind.ANY) * 2 * everyone
        end = given[known.index(True)]
        if isinstance(end, Node):
            return min(everyone, len(end.data if pattern.kind is Kind.VALUE else end.edges))
        return min(everyone, len(self._index(pattern.kind, pattern.predicate, 1).get(end, ())))

    def _new_rows(self, pattern: Pattern, delta: Delta) -> Iterator[Instance]:
        graph, kind, predicate = self._graph, pattern.kind, pattern.predicate
        if kind is Kind.CLASS:
            for node in delta.facts.get(Concept(predicate), ()):
                yield (node,), graph.why(node, Concept(predicate))
        elif kind is Kind.VALUE:
            for node in delta.valued:
                yield from self._values(node, Role(predicate))
        elif kind is Kind.ROLE and predicate in self._markers:
            markers = self._markers[Role(predicate)]
            for marker, nodes in delta.facts.items():
                if marker in markers:
                    yield from (self._path(markers[marker], marker, node) for node in nodes)
        elif kind is Kind.ROLE:
            for edge in delta.edges:
                if graph.roles[edge.role].is_under(Role(predicate)):
                    yield (edge.source, edge.target), edge.reasons

    def _index(
        self, kind: Kind, predicate: int, place: int | None
    ) -> dict[Thing | None, list[Instance]]:
        """All rows, by their argument in that place."""
        key = kind, predicate, place
        if key not in self._indexes:
            index: dict[Thing | None, list[Instance]] = {}
            for node in self._graph.nodes if self._named is None else self._named:
                self._graph.ticker.tick(16)
                for row in self._rows_at(kind, predicate, node) if node.is_alive else ():
                    index.setdefault(None if place is None else row[0][place], []).append(row)
            self._indexes[key] = index
        return self._indexes[key]

    def _rows_at(self, kind: Kind, predicate: i64, node: Node) -> Iterator[Instance]:
        """The rows that start at the node or, for a composite role, end at it."""
        graph = self._graph
        if kind is Kind.ANY:
            yield (node,), CERTAIN
        elif kind is Kind.CLASS:
            if (reasons := graph.why(node, Concept(predicate))) != ABSENT:
                yield (node,), reasons
        elif kind is Kind.VALUE:
            yield from self._values(node, Role(predicate))
        elif predicate in self._markers:
            markers = self._markers[Role(predicate)]
            yield from (self._path(markers[m], m, node) for m in node.concepts if m in markers)
        else:
            for edge in node.edges:
                if edge.target.is_alive and graph.roles[edge.role].is_under(Role(predicate)):
                    yield (node, edge.target), edge.reasons

    def _values(self, node: Node, role: Role) -> Iterator[Instance]:
        graph = self._graph
        for concept in node.data:
            record = graph.table[concept]
            if (
                record.kind == DATA_AT_LEAST
                and record.data_range() in self._ranges.constants
                and graph.roles[record.role].is_under(role)
            ):
                yield (node, record.filler), graph.why(node, concept)

    def _path(self, individual: Individual, marker: Concept, target: Node) -> Instance:
        source, reasons = self._graph.canonical(self._graph.root(individual))
        return (source, target), self._graph.also(reasons, target, marker)

    def _builtin(self, pattern: Pattern, given: Sequence[Thing | None]) -> Iterator[Instance]:
        from reasoner.datatypes import builtins

        ranges = self._ranges
        values = [
            ranges.constants[Range(thing)] if isinstance(thing, int) else None for thing in given
        ]
        for result in builtins.evaluate(pattern.iri, values, pattern.terms):
            found = [
                ranges.constant_of(value) if thing is None else thing
                for thing, value in zip(given, result, strict=True)
            ]
            yield tuple(found), CERTAIN


def arguments(pattern: Pattern, binding: Binding) -> list[Thing | None]:
    """What the atom's terms stand for, with None for an unbound variable."""
    individuals = [binding.get(term) for term in pattern.individuals()]
    return individuals + [binding.get(t) if isinstance(t, str) else t for t in pattern.values()]
