"""Basic graph patterns to axiom templates, in which variables stand in the place of names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from reasoner.budget import current_budget
from reasoner.owl.terms import Triple
from reasoner.syntax.mapping import kinds as k
from reasoner.syntax.mapping.graph import Graph, is_variable
from reasoner.syntax.mapping.inference import Inference
from reasoner.syntax.mapping.names import Names
from reasoner.syntax.mapping.reader import Reader, Reading


def pattern_readings(triples: Iterable[Triple], kinds: Mapping[str, int]) -> list[Reading]:
    """A reading for each choice of kinds that fits the variables whose kind is open.

    A choice fits unless another leaves fewer triples unread. Give a variable a kind in `kinds`
    to choose it yourself.
    """
    pattern = list(dict.fromkeys(triples))
    terms = {term for triple in pattern for term in triple if isinstance(term, str)}
    known = {term: kinds[term] for term in terms if term in kinds}
    readings: dict[object, Reading] = {}
    for choice in _choices(Graph(pattern), known):
        reading = Reader(Graph(pattern), Names(choice, in_pattern=True)).read()
        readings.setdefault((tuple(reading.axioms), frozenset(reading.unread)), reading)
    unread = {frozenset(reading.unread) for reading in readings.values()}
    return [
        reading
        for reading in readings.values()
        if not any(other < frozenset(reading.unread) for other in unread)
    ]


def _choices(graph: Graph, known: k.Kinds) -> Iterator[k.Kinds]:
    todo = [known]
    while todo:
        current_budget().check()
        chosen = todo.pop()
        inference = Inference([graph], chosen)
        places = [place for place in inference.open_places() if is_variable(place[0])]
        if not places:
            yield inference.conclude()
            continue
        variable, role = places[0]
        if role == k.PROPERTY and inference.is_logical(variable):
            role = k.LOGICAL_PROPERTY
        for sort in (k.ANNOTATION_PROPERTY, k.DATA_SORT, k.OBJECT_SORT):
            if sort & role:
                todo.append(chosen | {variable: chosen.get(variable, 0) | sort & role})
