"""How concepts, roles and assertions are numbered. No other module looks at their bits.

Concepts are made in pairs, so that a concept and its complement differ only in their lowest bit.
So are a role and its inverse, and a data range and its complement.
"""
# Compiled by mypyc.

from collections.abc import Mapping
from typing import Final

from mypy_extensions import i64

from reasoner.packed.numbers import Arc, Concept, Individual, Membership, Range, Role
from reasoner.packed.pairs import first_of, pair, second_of

TOP: Final = Concept(0)
BOTTOM: Final = Concept(1)
NO_CONCEPT: Final = Concept(-1)
NO_ROLE: Final = Role(0)
"""The role of a concept that is no restriction."""
ANY_VALUE: Final = Range(0)
"""`rdfs:Literal`."""
NO_VALUE: Final = Range(1)
NO_RANGE: Final = Range(-1)
NOBODY: Final = Individual(-1)
TESTED: Final = Individual(0)
"""The new individual that a test is about."""
OTHER: Final = Individual(1)
"""A second one, for the tests of properties."""


def complement(concept: Concept) -> Concept:
    return Concept(concept ^ 1)


def positive(concept: Concept) -> Concept:
    """Of a concept and its complement, the one that was made first."""
    return Concept(concept & ~1)


def pair_number(concept: Concept) -> i64:
    """A dense number that a concept shares only with its complement."""
    return concept >> 1


def both_signs(concept: Concept) -> tuple[Concept, Concept]:
    return concept, complement(concept)


def inverse(role: Role) -> Role:
    return Role(role ^ 1)


def is_inverse(role: Role) -> bool:
    return role & 1 == 1


def forward(role: Role) -> Role:
    """Of a role and its inverse, the one that has a name."""
    return Role(role & ~1)


def both_ways(role: Role) -> tuple[Role, Role]:
    return role, inverse(role)


def complement_range(range: Range) -> Range:
    return Range(range ^ 1)


def is_complement_range(range: Range) -> bool:
    """Whether a data range is numbered as the complement of another."""
    return range & 1 == 1


def positive_range(range: Range) -> Range:
    """Of a data range and its complement, the one that was made first."""
    return Range(range & ~1)


def renumbered(old: int, table: Mapping[int, i64]) -> i64:
    """A concept, role or range under a table that gives new numbers to the first of some pairs."""
    first = old & ~1
    return table.get(first, first) ^ (old & 1)


def membership(individual: Individual, concept: Concept) -> Membership:
    return Membership(pair(individual, concept))


def member_of(assertion: Membership) -> Individual:
    return Individual(first_of(assertion))


def class_of(assertion: Membership) -> Concept:
    return Concept(second_of(assertion))


def arc(role: Role, target: Individual) -> Arc:
    return Arc(pair(role, target))


def arc_role(edge: Arc) -> Role:
    return Role(first_of(edge))


def arc_target(edge: Arc) -> Individual:
    return Individual(second_of(edge))
