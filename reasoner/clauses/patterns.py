"""The atoms of a rule over numbers, and the order in which to match them."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from reasoner.errors import UnsupportedError

Term = str | int
"""A variable, or the number of an individual or a constant."""


class Kind(Enum):
    ANY = auto()
    """Holds for every individual that the rule applies to."""
    CLASS = auto()
    ROLE = auto()
    VALUE = auto()
    SAME = auto()
    DIFFERENT = auto()
    RANGE = auto()
    BUILTIN = auto()


class Pattern(NamedTuple):
    kind: Kind
    predicate: int
    terms: tuple[Term, ...]
    iri: str = ""

    def individuals(self) -> tuple[Term, ...]:
        if self.kind in (Kind.RANGE, Kind.BUILTIN):
            return ()
        return self.terms[:1] if self.kind is Kind.VALUE else self.terms

    def values(self) -> tuple[Term, ...]:
        return self.terms[len(self.individuals()) :]


class Rule(NamedTuple):
    body: list[Pattern]
    head: list[Pattern]
    """All must hold. Without any, the body must not."""
    is_safe: bool
    """Whether it applies to named individuals only. A graph rule applies to all."""


def variables(terms: Iterable[Term]) -> list[str]:
    return [term for term in terms if isinstance(term, str)]


def ordered(body: list[Pattern], head: list[Pattern]) -> list[Pattern]:
    """The body, with each atom after those that bind what it needs, and tests early."""
    individuals = dict.fromkeys(v for p in body + head for v in variables(p.individuals()))
    values = {v for pattern in body + head for v in variables(pattern.values())}
    if both := sorted(individuals.keys() & values):
        raise UnsupportedError(f"a variable stands for an individual and a value\n  <{both[0]}>")
    todo = body + [Pattern(Kind.ANY, 0, (variable,)) for variable in individuals]
    bound: set[str] = set()
    order: list[Pattern] = []
    while ready := [pattern for pattern in todo if _is_ready(pattern, bound)]:
        best = min(ready, key=lambda pattern: _cost(pattern, bound))
        todo.remove(best)
        if best.kind is not Kind.ANY or best.terms[0] not in bound:
            order.append(best)
        bound.update(variables(best.terms))
    if unbound := sorted(values - bound):
        raise UnsupportedError(f"nothing in the body gives a variable its value\n  <{unbound[0]}>")
    if todo:
        raise UnsupportedError(f"a built-in has the wrong arguments\n  <{todo[0].iri}>")
    return order


def _known(pattern: Pattern, bound: set[str]) -> list[bool]:
    return [not isinstance(term, str) or term in bound for term in pattern.terms]


def _is_ready(pattern: Pattern, bound: set[str]) -> bool:
    known = _known(pattern, bound)
    if pattern.kind is Kind.BUILTIN:
        from reasoner.datatypes import builtins

        return builtins.can_evaluate(pattern.iri, known)
    if pattern.kind is Kind.SAME:
        return any(known)
    return all(known) or pattern.kind not in (Kind.DIFFERENT, Kind.RANGE)


def _cost(pattern: Pattern, bound: set[str]) -> int:
    known = _known(pattern, bound)
    if all(known):
        return 0
    if pattern.kind is Kind.ANY:
        return 4
    if pattern.kind is Kind.BUILTIN:
        # A value that the data gives is compared by value, where a computed one must be identical.
        return 3
    return 1 if any(known) else 2
