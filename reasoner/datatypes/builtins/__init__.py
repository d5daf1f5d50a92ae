"""The comparison, arithmetic, Boolean and string built-ins of SWRL.

https://www.w3.org/submissions/SWRL/#8

A function's result is its first argument, which it binds or, if that is bound, tests. Arguments of
the wrong number or kind satisfy no built-in.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from reasoner.datatypes.builtins import arithmetic, comparison, strings
from reasoner.datatypes.values import FALSE, TRUE, Value
from reasoner.owl.vocabulary import SWRLB

__all__ = ["can_evaluate", "evaluate", "is_builtin"]


def _boolean_not(operand: Value) -> Value | None:
    return FALSE if operand == TRUE else TRUE if operand == FALSE else None


_Table = dict[str, tuple[Callable[..., Any], int, int | None]]
"""By local name: the implementation, and the least and most arguments that it takes."""

_TESTS: _Table = {**comparison.TESTS, **strings.TESTS}
_FUNCTIONS: _Table = {
    **arithmetic.FUNCTIONS,
    **strings.FUNCTIONS,
    "booleanNot": (_boolean_not, 1, 1),
}
_INVERTIBLE = {"equal", "add", "subtract", "unaryPlus", "unaryMinus", "booleanNot"}
"""The built-ins that can be solved for any one argument."""


def is_builtin(iri: str) -> bool:
    """Whether the built-in is implemented."""
    name = iri.removeprefix(SWRLB)
    return name != iri and (name in _TESTS or name in _FUNCTIONS)


def can_evaluate(iri: str, bound: Sequence[bool]) -> bool:
    """Whether `evaluate` can find the other arguments from those that are bound."""
    name = iri.removeprefix(SWRLB)
    if name in _INVERTIBLE:
        return len(bound) - sum(bound) <= 1
    return is_builtin(iri) and all(bound[1:] if name in _FUNCTIONS else bound)


def evaluate(iri: str, values: Sequence[Value | None]) -> list[tuple[Value, ...]]:
    """The tuples that satisfy the built-in and agree with the values that are not None."""
    if not can_evaluate(iri, [value is not None for value in values]):
        raise ValueError(f"{iri} cannot be evaluated with these arguments unbound")
    name = iri.removeprefix(SWRLB)
    is_test = name in _TESTS
    function, least, most = _TESTS[name] if is_test else _FUNCTIONS[name]
    given = len(values) if is_test else len(values) - 1
    if given < least or (most is not None and given > most):
        return []
    known = tuple(value for value in values if value is not None)
    if is_test:
        row = known if len(known) == len(values) else known * 2
        return [row] if function(*row) else []
    if values[0] is None:
        return [(result, *known) for result in _results(function(*known))]
    if None in values:
        index = values.index(None)
        missing = _solve(name, index, known, function)
        if missing is None:
            return []
        known = (*known[:index], missing, *known[index:])
    results = _results(function(*known[1:]))
    return [known] if any(comparison.equal(known[0], result) for result in results) else []


def _results(result: Value | list[Value] | None) -> list[Value]:
    return result if isinstance(result, list) else [] if result is None else [result]


def _solve(
    name: str, index: int, known: tuple[Value, ...], function: Callable[..., Value | None]
) -> Value | None:
    """The operand at the index, given the result and the other operands."""
    result, *others = known
    if name == "add":
        rest = arithmetic.add(0, *others)
        return None if rest is None else arithmetic.subtract(result, rest)
    if name == "subtract":
        return arithmetic.add(*known) if index == 1 else arithmetic.subtract(others[0], result)
    return function(result)
