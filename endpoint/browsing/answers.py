"""The answer to a query as a table, in which the rows that need reasoning are marked."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Final

from endpoint.browsing.view import Json, View, Window
from entailment.sparql import Query, Result, Solutions, Triples
from entailment.sparql.algebra.patterns import Modifiers, Select
from entailment.sparql.tables import checked
from reasoner.budget import Budget, current_budget
from reasoner.errors import EremiteError
from reasoner.owl.terms import Term

_SECONDS_TO_COMPARE: Final = 10.0
_COLUMNS: Final = "subject", "predicate", "object"

Row = tuple[Term | None, ...]


def table(view: View, result: Result, plain: Result | None, window: Window) -> Json:
    """`plain` is what the asserted triples alone give, if that is known."""
    if isinstance(result, bool):
        return {"boolean": result, "inferred": None if plain is None else plain != result}
    known = None if plain is None else set(checked(_rows(plain)))
    rows = _rows(result)

    def shown(row: Row) -> Json:
        terms = [None if term is None else view.term(term) for term in row]
        return {"terms": terms, "inferred": None if known is None else row not in known}

    variables = _COLUMNS if isinstance(result, Triples) else result.variables
    return window.of(rows, shown) | {
        "variables": variables,
        "inferred": None if known is None else sum(row not in known for row in checked(rows)),
    }


def without_reasoning(query: Query, evaluate: Callable[[Query], Result]) -> Result | None:
    """All that the query gives, whatever its LIMIT; None if that takes too long or too much."""
    select, left = query.pattern, current_budget().remaining()
    unsliced = Select(select.pattern, select.variables, Modifiers(distinct=True))
    try:
        with Budget(_SECONDS_TO_COMPARE if left is None else min(_SECONDS_TO_COMPARE, left / 2)):
            return evaluate(query if query.form == "ASK" else replace(query, pattern=unsliced))
    except EremiteError:
        return None


def _rows(result: Result) -> Sequence[Row]:
    assert isinstance(result, Solutions | Triples)
    return result.triples if isinstance(result, Triples) else result.rows
