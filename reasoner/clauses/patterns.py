"""The atoms of a rule over numbers."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from mypy_extensions import i64

from reasoner.errors import UnsupportedError
from reasoner.owl import Axiom
from reasoner.packed.numbers import Concept, Range, Role

Term = str | i64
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
    predicate: i64
    """A concept, a role or a data range, according to the kind."""
    terms: tuple[Term, ...]
    iri: str = ""

    def concept(self) -> Concept:
        return Concept(self.predicate)

    def role(self) -> Role:
        return Role(self.predicate)

    def range(self) -> Range:
        return Range(self.predicate)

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
    axiom: Axiom
    """The axiom that it comes from, for messages."""


def variables(terms: Iterable[Term]) -> list[str]:
    return [term for term in terms if isinstance(term, str)]


def completed(body: list[Pattern], head: list[Pattern]) -> list[Pattern]:
    """The body, with an atom for each individual that nothing else binds. Refuses an unsafe one."""
    individuals = dict.fromkeys(v for p in body + head for v in variables(p.individuals()))
    values = {v for pattern in body + head for v in variables(pattern.values())}
    if both := sorted(individuals.keys() & values):
        raise UnsupportedError(f"a variable stands for an individual and a value\n  <{both[0]}>")
    binders = [p for p in body if p.kind in (Kind.CLASS, Kind.ROLE, Kind.VALUE)]
    bound = {variable for pattern in binders for variable in variables(pattern.terms)}
    body = body + [Pattern(Kind.ANY, 0, (v,)) for v in individuals if v not in bound]
    todo = body
    while ready := [p for p in todo if is_ready(p, [_is_known(t, bound) for t in p.terms])]:
        todo = [pattern for pattern in todo if pattern not in ready]
        bound.update(variable for pattern in ready for variable in variables(pattern.terms))
    if unbound := sorted(values - bound):
        raise UnsupportedError(f"nothing in the body gives a variable its value\n  <{unbound[0]}>")
    if todo:
        raise UnsupportedError(f"a built-in has the wrong arguments\n  <{todo[0].iri}>")
    return body


def is_ready(pattern: Pattern, known: list[bool]) -> bool:
    """Whether the atom can be matched when these of its arguments are known."""
    if pattern.kind is Kind.BUILTIN:
        from reasoner.datatypes import builtins

        return builtins.can_evaluate(pattern.iri, known)
    if pattern.kind is Kind.SAME:
        return any(known)
    return all(known) or pattern.kind not in (Kind.DIFFERENT, Kind.RANGE)


def _is_known(term: Term, bound: set[str]) -> bool:
    return not isinstance(term, str) or term in bound
