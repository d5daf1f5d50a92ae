"""Telling a query about what follows from a query about how the ontology is written."""

from __future__ import annotations

from entailment.patterns.statements import describes
from entailment.sparql import Query, Update
from entailment.sparql.algebra.paths import links
from entailment.sparql.algebra.patterns import BGP
from entailment.sparql.spelling import is_variable


def takes_expressions_apart(request: Query | Update) -> bool:
    """Whether a variable or a path goes through the nodes of expressions, as in
    `?r owl:onProperty ?p`. Its author then needs the asserted blank nodes."""
    return any(
        any(is_variable(s) and describes(p, o) for s, p, o in pattern.triples)
        if isinstance(pattern, BGP)
        else any(describes(link, "") for link in links(pattern.path))
        for pattern in request.matched
    )
