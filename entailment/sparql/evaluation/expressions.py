"""Expressions over batches of solutions. Equal inputs are computed once, and EXISTS is a join."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import compress
from operator import add, itemgetter
from typing import TypeVar

from entailment.dataset import UNBOUND
from entailment.sparql.algebra.expressions import Call, Exists, Expression, is_volatile, mentioned
from entailment.sparql.algebra.patterns import Binding
from entailment.sparql.evaluation.environment import Environment
from entailment.sparql.evaluation.joins import Matcher, Test
from entailment.sparql.evaluation.operators import Function, compiled
from entailment.sparql.functions.comparison import truth
from entailment.sparql.functions.terms import ExpressionError, boolean, simple
from entailment.sparql.tables import Row, Stage, Variables, picker
from reasoner.budget import current_budget
from reasoner.owl.terms import Term

_T = TypeVar("_T")
Blanks = dict[tuple[int, str], str]
"""What BNODE has made for each string, by the place of the solution in its batch."""


class Formula:
    """An expression, ready for rows over given columns."""

    def __init__(
        self, expression: Expression, columns: Variables, environment: Environment
    ) -> None:
        used = mentioned(expression)
        self._variables = tuple([variable for variable in columns if variable in used])
        self._pick = picker(columns, self._variables)
        self._environment = environment
        self._volatile = is_volatile(expression)
        self._column = None
        if isinstance(expression, str) and expression not in environment.fixed:
            self._column = columns.index(expression) if expression in columns else None
        self._existentials: list[tuple[_Existential, set[Row]]] = []
        self._blanks: Blanks = {}
        self._place = 0
        self._function = compiled(expression, self._special)

    def ids(self, rows: list[Row], blanks: Blanks | None = None) -> Iterable[int]:
        """The value in each row, which is unbound for an error."""
        if self._column is not None:
            return map(itemgetter(self._column), rows)
        self._blanks = {} if blanks is None else blanks
        return self._each(rows, self._environment.computed, UNBOUND)

    def holds(self, rows: list[Row]) -> Iterable[bool]:
        self._blanks = {}
        return self._each(rows, truth, False)

    def _each(self, rows: list[Row], convert: Callable[[Term], _T], error: _T) -> Iterable[_T]:
        keys = list(map(self._pick, rows))
        inputs = keys if self._volatile else list(dict.fromkeys(keys))
        for existential, holding in self._existentials:
            holding.clear()
            holding.update(existential.holding(inputs))
        function, check = self._function, current_budget().check
        values = []
        for self._place, key in enumerate(inputs):
            check()
            try:
                values.append(convert(function(key)))
            except ExpressionError:
                values.append(error)
        if len(inputs) == len(keys):
            return values
        return map(dict(zip(inputs, values, strict=True)).__getitem__, keys)

    def _special(self, expression: str | Call | Exists) -> Function | None:
        request = self._environment.request
        match expression:
            case str():
                return self._variable(expression)
            case Exists():
                holding: set[Row] = set()
                existential = _Existential(expression, self._variables, self._environment)
                self._existentials.append((existential, holding))
                return lambda row: boolean(row in holding)
            case Call("NOW"):
                return lambda _: request.now
            case Call("BNODE", ()):
                return lambda _: request.new_blank()
            case Call("BNODE", (argument,)):
                label = compiled(argument, self._special)
                return lambda row: self._blanks.setdefault(
                    (self._place, simple(label(row))), request.new_blank()
                )
        return None

    def _variable(self, name: str) -> Function | None:
        decode, fixed = self._environment.terms.decode, self._environment.fixed
        if name in fixed:
            return lambda _: decode(fixed[name])
        if name not in self._variables:
            return None
        column = self._variables.index(name)

        def value(row: Row) -> Term:
            if row[column] == UNBOUND:
                raise ExpressionError
            return decode(row[column])

        return value


class _Existential:
    """Tells for which rows an EXISTS holds."""

    def __init__(self, exists: Exists, columns: Variables, environment: Environment) -> None:
        self._exists, self._columns = exists, columns
        self._environment = environment.step("exists").paced(lazy=True)
        self._matcher = None
        if exists.pattern.sensitive.isdisjoint(columns):
            self._matcher = self._matching(columns, self._environment)

    def holding(self, rows: list[Row]) -> Iterable[Row]:
        found = self._matcher.matched(rows) if self._matcher else filter(self._substituted, rows)
        return self._environment.counted(found)

    def _substituted(self, row: Row) -> bool:
        values = {name: value for name, value in zip(self._columns, row, strict=True) if value}
        environment = replace(self._environment, fixed={**self._environment.fixed, **values})
        return bool(self._matching((), environment).matched([()]))

    def _matching(self, columns: Variables, environment: Environment) -> Matcher:
        test = condition(self._exists.conditions, environment)
        return Matcher(columns, self._exists.pattern, environment, test)


def passing(expression: Expression, columns: Variables, environment: Environment) -> Test:
    formula = Formula(expression, columns, environment)
    return lambda rows: list(compress(rows, formula.holds(rows)))


def condition(
    conditions: Sequence[Expression], environment: Environment
) -> Callable[[Variables], Test] | None:
    """The test of a `Matcher`."""
    if not conditions:
        return None
    return lambda columns: passing(Call("&&", tuple(conditions)), columns, environment)


def extending(bindings: Sequence[Binding], columns: Variables, environment: Environment) -> Stage:
    """Adds a column for each binding. Each can use those before it."""
    formulas = []
    for variable, expression in bindings:
        current_budget().check()
        formulas.append(Formula(expression, columns, environment))
        columns += (variable,)

    def extend(rows: list[Row]) -> Iterable[Row]:
        blanks: Blanks = {}
        for formula in formulas:
            current_budget().check()
            rows = list(map(add, rows, zip(formula.ids(rows, blanks))))
        return environment.agreeing(rows, columns)

    return extend
