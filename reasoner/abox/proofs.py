"""Proofs that individuals share, because all that one of them used is there for the other too."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec

from reasoner.abox.lower import LowerBound
from reasoner.clauses.numbering import arc_role, arc_target
from reasoner.packed.numbers import Arc, Concept, Individual, Role
from reasoner.packed.sequences import UNKNOWN, Sequences
from reasoner.packed.stack import Stack
from reasoner.packed.table import NONE, Table

_END: Final = -1
_MOST_PATTERNS: Final = 16


@final
class Pattern:
    """What a proof has read around an individual: its edges of some roles, and some nominals."""

    def __init__(self, roles: list[Role], nominals: list[Individual]) -> None:
        self.roles: Final = roles
        self.nominals = nominals
        self.concepts: Final[set[Concept]] = set()
        """Those that have been proved of any individual by reading this much."""


@final
class SharedProofs:
    """A *star* is the lower bound of an individual and of all that a pattern reads around it.

    Two individuals with equal stars have isomorphic assertions there. Entailment is monotonic, so
    what follows for the one from its star follows for the other, in this snapshot or a later one.
    """

    def __init__(self) -> None:
        self._patterns: Final[dict[int, list[Pattern]]] = {}
        self._stars: Final = Sequences()
        self._proved: Final = Table()

    def add(
        self, lower: LowerBound, individual: Individual, read: Pattern, concepts: list[Concept]
    ) -> None:
        patterns = self._patterns.setdefault(lower.label(individual).number, [])
        same = [p for p in patterns if p.roles == read.roles and p.nominals == read.nominals]
        if not same and len(patterns) == _MOST_PATTERNS:
            return
        if not same:
            patterns.append(read)
        (same[0] if same else read).concepts.update(concepts)
        star = self._stars.number(self._star(lower, individual, read))
        for concept in concepts:
            self._proved.add(star, concept, 0)

    def proved(
        self, lower: LowerBound, individual: Individual, concepts: list[Concept]
    ) -> list[Concept]:
        """Those of the concepts that a shared proof gives to the individual."""
        found: list[Concept] = []
        for pattern in self._patterns.get(lower.label(individual).number, []):
            if len(found) < len(concepts) and not pattern.concepts.isdisjoint(concepts):
                star = self._stars.find(self._star(lower, individual, pattern))
                for concept in concepts if star != UNKNOWN else []:
                    if self._proved.find(star, concept) != NONE and concept not in found:
                        found.append(concept)
        return found

    def _star(self, lower: LowerBound, individual: Individual, pattern: Pattern) -> Stack:
        star = _described(lower, individual)
        for nominal in pattern.nominals:
            representative = lower.same.representative(nominal)
            star.push(self._stars.number(_described(lower, representative)))
        star.push(_END)
        roles_to: dict[Individual, list[Role]] = {}
        for edge in lower.edges(individual) if pattern.roles else vec[Arc]():
            if arc_role(edge) in pattern.roles and arc_target(edge) != individual:
                roles_to.setdefault(arc_target(edge), []).append(arc_role(edge))
        neighbours: list[int] = []
        for neighbour, roles in roles_to.items():
            description = _described(lower, neighbour)
            for role in sorted(set(roles)):
                description.push(role)
            neighbours.append(self._stars.number(description))
        for number in sorted(neighbours):
            star.push(number)
        return star


def _described(lower: LowerBound, individual: Individual) -> Stack:
    description = Stack()
    description.push(lower.label(individual).number)
    for group in lower.groups(individual):
        description.push(group)
    description.push(_END)
    return description
