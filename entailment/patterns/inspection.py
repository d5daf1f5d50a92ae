"""Telling a query about what follows from a query about how the ontology is written."""

from __future__ import annotations

from collections.abc import Iterator

from entailment.patterns.statements import describes
from entailment.sparql.algebra import paths
from entailment.sparql.algebra.patterns import BGP, PathPattern, Values
from entailment.sparql.algebra.requests import Modify, Query, Update
from entailment.sparql.spelling import is_variable
from reasoner.owl import Literal


def takes_expressions_apart(request: Query | Update) -> bool:
    """Whether a variable or a path goes through the nodes of expressions, as in
    `?r owl:onProperty ?p`. Its author then needs the asserted blank nodes."""
    for part in _parts(request):
        if isinstance(part, BGP):
            if any(is_variable(s) and describes(p, o) for s, p, o in part.triples):
                return True
        elif isinstance(part, PathPattern):
            links = (link for link in _parts(part.path) if isinstance(link, str))
            if any(describes(link, "") for link in links):
                return True
    return False


def _parts(start: object) -> Iterator[object]:
    """All of the algebra inside, short of its bulk data."""
    todo = [start]
    while todo:
        yield (part := todo.pop())
        if isinstance(part, (list, tuple)):
            todo += part
        elif isinstance(part, Modify):
            todo.append(part.pattern)
        elif not isinstance(part, (BGP, Values, Literal, paths.NegatedPropertySet)):
            todo += getattr(part, "__dict__", {}).values()
