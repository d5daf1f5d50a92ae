"""Simple entailment: a basic graph pattern matches the triples as they are."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import chain, repeat
from operator import add

from entailment.dataset import Dataset, Graph, Index, Relation, Scope
from entailment.sparql.joins import joined
from entailment.sparql.regime import Context, TriplePattern
from entailment.sparql.spelling import is_iri, spell
from entailment.sparql.tables import Row, Stage, Table, Variables, merged
from reasoner.budget import current_budget

Slot = int | str
"""The id of a constant, or the name of a variable or blank node."""


class SimpleRegime:
    """The dataset with no entailments."""

    hidden_graphs: Collection[str] = ()

    def __init__(self, dataset: Dataset) -> None:
        self.dataset = dataset

    def graph(self, names: Sequence[str | None]) -> SimpleGraph:
        return SimpleGraph(Graph.union([self.dataset.graph(name) for name in names]))


class SimpleGraph:
    """Answers patterns from the indexes of a graph, asserted or materialised."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def match(
        self, triples: Sequence[TriplePattern], seeds: Table, context: Context
    ) -> Iterator[Table]:
        atoms = [TripleAtom.of(self._graph, triple, context.terms) for triple in triples]
        return joined(atoms, seeds, context)

    def step(
        self, predicate: str, nodes: Collection[int] | None, inverse: bool, context: Context
    ) -> Index:
        return self._graph.relation(context.terms.encode(predicate)).index(inverse)

    def nodes(self, context: Context) -> Set[int]:
        return self._graph.nodes()


def relation_stage(relation: Relation, subject: Slot, object_: Slot, bound: Variables) -> Stage:
    """Joins rows over `bound` with a relation. New variables become columns, the subject first."""
    s, o = (bound.index(end) if end in bound else None for end in (subject, object_))
    if isinstance(subject, int):
        if isinstance(object_, int):
            return lambda rows: rows if (subject, object_) in relation else ()
        return _among(relation.index().get(subject, ()), o)
    if isinstance(object_, int):
        return _among(relation.index(inverse=True).get(object_, ()), s)
    if s is not None:
        return _follow(relation.index(), s, o)
    if o is not None:
        return _follow(relation.index(inverse=True), o, None)
    if subject == object_:
        return _among([start for start, end in relation if start == end], None)
    if not bound:
        return lambda rows: chain.from_iterable(relation for _ in rows)
    return lambda rows: chain.from_iterable(map(add, repeat(row), relation) for row in rows)


def relation_fan_out(relation: Relation, subject: Slot, object_: Slot, bound: Set[str]) -> float:
    """How many rows `relation_stage` is expected to make from each row."""
    if not relation:
        return 0
    for constant, other, inverse in (subject, object_, False), (object_, subject, True):
        if isinstance(constant, int):
            count = len(relation.index(inverse).get(constant, ()))
            if isinstance(other, str) and other not in bound:
                return count
            # Users tend to ask for what goes together, so a test passes more than by chance.
            return float((count / len(relation)) ** 0.25)
    if subject in bound:
        objects = len(relation) / len(relation.index())
        return float((objects / len(relation)) ** 0.5) if object_ in bound else objects
    if object_ in bound:
        return len(relation) / len(relation.index(inverse=True))
    return len(relation)


def _among(nodes: Collection[int], column: int | None) -> Stage:
    if column is not None:
        return lambda rows: [row for row in rows if row[column] in nodes]
    return lambda rows: chain.from_iterable(
        map(add, repeat(row), zip(nodes)) if row else zip(nodes) for row in rows
    )


def _follow(index: Index, start: int, end: int | None) -> Stage:
    get = index.get
    if end is not None:
        return lambda rows: [row for row in rows if row[end] in get(row[start], ())]
    # Concatenation is twice as fast as unpacking.
    return lambda rows: (row + (node,) for row in rows for node in get(row[start], ()))  # noqa: RUF005


@dataclass
class TripleAtom:
    """A triple pattern, matched against a graph."""

    graph: Graph
    triple: TriplePattern
    subject: Slot
    predicate: Slot
    object: Slot

    @classmethod
    def of(cls, graph: Graph, triple: TriplePattern, terms: Scope) -> TripleAtom:
        slots = [t if isinstance(t, str) and not is_iri(t) else terms.encode(t) for t in triple]
        return cls(graph, triple, *slots)

    def label(self) -> str:
        return " ".join(map(spell, self.triple))

    def effort(self, bound: Set[str], rows: float) -> float:
        return 0

    def variables(self) -> Variables:
        slots = self.predicate, self.subject, self.object
        return tuple([slot for slot in slots if isinstance(slot, str)])

    def stage(self, bound: Variables) -> Stage:
        subject, predicate, object_ = self.subject, self.predicate, self.object
        if isinstance(predicate, int):
            return relation_stage(self.graph.relation(predicate), subject, object_, bound)
        wider = merged(bound, [predicate])

        def each_predicate(rows: list[Row]) -> Iterator[Iterable[Row]]:
            for iri, part in self._split(rows, bound):
                current_budget().check()
                yield relation_stage(self.graph.relation(iri), subject, object_, wider)(part)

        return lambda rows: chain.from_iterable(each_predicate(rows))

    def _split(self, rows: list[Row], bound: Variables) -> Iterable[tuple[int, list[Row]]]:
        """Each predicate, with the rows that have it in the column of the predicate's variable."""
        if self.predicate not in bound:
            return ((iri, list(map(add, rows, repeat((iri,))))) for iri in self.graph.relations)
        column = bound.index(self.predicate)
        parts: dict[int, list[Row]] = {}
        for row in rows:
            parts.setdefault(row[column], []).append(row)
        return parts.items()

    def fan_out(self, bound: Set[str]) -> float:
        """How many rows this pattern is expected to make from each row."""
        subject, object_ = self.subject, self.object
        if isinstance(self.predicate, str):
            known = sum(isinstance(end, int) or end in bound for end in (subject, object_))
            return float(len(self.graph) ** (1, 0.3, 0)[known])
        return relation_fan_out(self.graph.relation(self.predicate), subject, object_, bound)
