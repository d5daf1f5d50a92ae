"""Grouping and set functions: SPARQL 1.1 Query, section 18.5.1. Only one value a group is held."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import compress
from typing import Final

from entailment.dataset import UNBOUND
from entailment.sparql.algebra.expressions import Aggregate
from entailment.sparql.algebra.patterns import Aggregation, is_visible
from entailment.sparql.evaluation.environment import Environment
from entailment.sparql.evaluation.expressions import Formula
from entailment.sparql.functions import numbers
from entailment.sparql.functions.comparison import sort_key
from entailment.sparql.functions.terms import ExpressionError, ensure_length, lexical
from entailment.sparql.tables import Row, Table, Variables, batches, checked, ensure_at_most, picker
from reasoner.owl import Literal
from reasoner.owl.terms import Term

_ZERO: Final[numbers.Number] = (numbers.INTEGER, Decimal(0))


def solve_aggregation(
    pattern: Aggregation, seeds: Table, environment: Environment
) -> Iterator[Row]:
    environment, columns = environment.paced(lazy=False), pattern.pattern.variables
    functions = [
        _FUNCTIONS[aggregate.function](aggregate, columns, environment)
        for _, aggregate in pattern.aggregates
    ]
    key = picker(columns, pattern.keys)
    groups: dict[Row, None] = {} if pattern.keys else {(): None}
    for rows in batches(environment.solve(pattern.pattern, seeds)):
        keys = list(map(key, rows))
        groups.update(dict.fromkeys(keys))
        ensure_at_most(len(groups), environment.max_rows)
        for function in functions:
            function.add(keys, rows)
    for group in checked(groups):
        yield group + tuple([function.result(group) for function in functions])


class _SetFunction:
    """One aggregate, for all groups."""

    def __init__(self, aggregate: Aggregate, columns: Variables, environment: Environment) -> None:
        self._aggregate, self._environment = aggregate, environment
        argument = aggregate.argument
        self._formula = None if argument is None else Formula(argument, columns, environment)
        self._solution = picker(columns, tuple(filter(is_visible, columns)))
        self._seen: set[tuple[Row, object]] = set()
        self._counts: Counter[Row] = Counter()
        self._failed: set[Row] = set()

    def add(self, keys: list[Row], rows: list[Row]) -> None:
        values = list(self._formula.ids(rows)) if self._formula else [1] * len(rows)
        if self._aggregate.distinct:
            fresh = list(
                map(self._is_new, keys, values if self._formula else map(self._solution, rows))
            )
            ensure_at_most(len(self._seen), self._environment.max_rows)
            keys, values = list(compress(keys, fresh)), list(compress(values, fresh))
        self._counts.update(compress(keys, values))
        self._add_all(zip(keys, values, strict=True))

    def result(self, key: Row) -> int:
        term = None if key in self._failed else self._result(key)
        return UNBOUND if term is None else self._environment.computed(term)

    def _is_new(self, key: Row, value: object) -> bool:
        size = len(self._seen)
        self._seen.add((key, value))
        return len(self._seen) > size

    def _add_all(self, values: Iterable[tuple[Row, int]]) -> None:
        decode = self._environment.terms.decode
        for key, value in values:
            try:
                if value != UNBOUND:
                    self._add(key, decode(value))
                elif self._aggregate.function != "SAMPLE":
                    self._failed.add(key)
            except ExpressionError:
                self._failed.add(key)

    def _add(self, key: Row, term: Term) -> None:
        raise NotImplementedError

    def _result(self, key: Row) -> Term | None:
        raise NotImplementedError


class _Count(_SetFunction):
    def _add_all(self, values: Iterable[tuple[Row, int]]) -> None:
        """Every set function counts, and this one needs no more."""

    def _result(self, key: Row) -> Term:
        return numbers.integer(self._counts[key])


class _Sum(_SetFunction):
    """SUM and AVG."""

    def __init__(self, aggregate: Aggregate, columns: Variables, environment: Environment) -> None:
        super().__init__(aggregate, columns, environment)
        self._sums: dict[Row, numbers.Number] = {}

    def _add(self, key: Row, term: Term) -> None:
        self._sums[key] = numbers.calculate("+", self._sums.get(key, _ZERO), numbers.number(term))

    def _result(self, key: Row) -> Term:
        total = self._sums.get(key, _ZERO)
        if self._aggregate.function == "AVG" and key in self._sums:
            total = numbers.calculate("/", total, (numbers.INTEGER, Decimal(self._counts[key])))
        return numbers.spelled(total)


class _Choice(_SetFunction):
    """MIN, MAX and SAMPLE."""

    def __init__(self, aggregate: Aggregate, columns: Variables, environment: Environment) -> None:
        super().__init__(aggregate, columns, environment)
        self._chosen: dict[Row, Term] = {}

    def _add(self, key: Row, term: Term) -> None:
        chosen, function = self._chosen.setdefault(key, term), self._aggregate.function
        if chosen is not term and function != "SAMPLE":
            self._chosen[key] = (min if function == "MIN" else max)(chosen, term, key=sort_key)

    def _result(self, key: Row) -> Term | None:
        return self._chosen.get(key)


class _GroupConcat(_SetFunction):
    def __init__(self, aggregate: Aggregate, columns: Variables, environment: Environment) -> None:
        super().__init__(aggregate, columns, environment)
        self._texts: dict[Row, list[str]] = {}
        self._size = 0

    def _add(self, key: Row, term: Term) -> None:
        self._texts.setdefault(key, []).append(lexical(term))
        self._size += 1
        ensure_at_most(self._size, self._environment.max_rows)

    def _result(self, key: Row) -> Term:
        texts, separator = self._texts.get(key, []), self._aggregate.separator
        ensure_length(sum(map(len, texts)) + len(separator) * len(texts))
        return Literal(separator.join(texts))


_FUNCTIONS: Final[dict[str, type[_SetFunction]]] = {
    "COUNT": _Count,
    "SUM": _Sum,
    "AVG": _Sum,
    "MIN": _Choice,
    "MAX": _Choice,
    "SAMPLE": _Choice,
    "GROUPCONCAT": _GroupConcat,
}
