"""An expression as a Python function of a row."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from entailment.sparql.algebra.expressions import Arithmetic, Call, Exists, Expression
from entailment.sparql.functions import numbers
from entailment.sparql.functions.casts import CASTS
from entailment.sparql.functions.comparison import equal, truth
from entailment.sparql.functions.library import FUNCTIONS
from entailment.sparql.functions.terms import ExpressionError, boolean
from entailment.sparql.spelling import is_iri
from entailment.sparql.tables import Row
from reasoner.owl import Literal
from reasoner.owl.terms import Term

Function = Callable[[Row], Term]
"""Raises `ExpressionError` where the expression has no value."""


def compiled(
    expression: Expression, special: Callable[[str | Call | Exists], Function | None]
) -> Function:
    """`special` gives the functions for what depends on the solution or on the request."""
    if isinstance(expression, Arithmetic):
        return _arithmetic(
            expression.operators, [compiled(x, special) for x in expression.arguments]
        )
    if isinstance(expression, Literal):
        return _constant(expression)
    if function := special(expression):
        return function
    if not isinstance(expression, Call):
        return (
            _constant(expression)
            if isinstance(expression, str) and is_iri(expression)
            else undefined
        )
    name, arguments = expression.function, [compiled(x, special) for x in expression.arguments]
    match name, arguments:
        case "||" | "&&", _:
            return _logical([_truth(argument) for argument in arguments], decisive=name == "||")
        case "!", [operand]:
            return lambda row: boolean(not truth(operand(row)))
        case "IF", [condition, then, otherwise]:
            return lambda row: then(row) if truth(condition(row)) else otherwise(row)
        case "BOUND", [variable]:
            return lambda row: boolean(attempt(variable, row) is not None)
        case "COALESCE", _:
            return lambda row: _coalesce(arguments, row)
        case "IN", _:
            return _among(arguments, expression.arguments[1:])
        case _, [operand] if name in CASTS:
            return _applied(CASTS[name], [operand])
    return _applied(FUNCTIONS[name], arguments) if name in FUNCTIONS else undefined


def attempt(function: Function, row: Row) -> Term | None:
    try:
        return function(row)
    except ExpressionError:
        return None


def undefined(_: Row) -> Term:
    raise ExpressionError


def _constant(term: Term) -> Function:
    return lambda _: term


def _applied(function: Callable[..., Term], arguments: Sequence[Function]) -> Function:
    match arguments:
        case [only]:
            return lambda row: function(only(row))
        case [first, second]:
            return lambda row: function(first(row), second(row))
    return lambda row: function(*[argument(row) for argument in arguments])


def _truth(function: Function) -> Callable[[Row], bool]:
    return lambda row: truth(function(row))


def _equality(left: Function, right: Function) -> Callable[[Row], bool]:
    return lambda row: equal(left(row), right(row))


def _logical(operands: Sequence[Callable[[Row], bool]], decisive: bool) -> Function:
    """One operand with the decisive value settles it, even if others are errors."""

    def logical(row: Row) -> Term:
        failed = False
        for operand in operands:
            try:
                if operand(row) == decisive:
                    return boolean(decisive)
            except ExpressionError:
                failed = True
        return undefined(row) if failed else boolean(not decisive)

    return logical


def _among(arguments: Sequence[Function], members: Sequence[Expression]) -> Function:
    value, *others = arguments
    if members and all(isinstance(member, str) and is_iri(member) for member in members):
        iris = frozenset(members)
        return lambda row: boolean(value(row) in iris)
    return _logical([_equality(value, other) for other in others], decisive=True)


def _coalesce(arguments: Sequence[Function], row: Row) -> Term:
    for argument in arguments:
        if (term := attempt(argument, row)) is not None:
            return term
    return undefined(row)


def _arithmetic(operators: Sequence[str], operands: Sequence[Function]) -> Function:
    first, rest = operands[0], list(zip(operators, operands[1:], strict=True))

    def arithmetic(row: Row) -> Term:
        value = numbers.number(first(row))
        for sign, operand in rest:
            value = numbers.calculate(sign, value, numbers.number(operand(row)))
        return numbers.spelled(value)

    return arithmetic
