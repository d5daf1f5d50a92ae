"""Assertions over numbers: those of an ontology, or those that a test adds to it."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec

from reasoner.clauses.numbering import membership
from reasoner.packed.numbers import Concept, Individual, Membership, Role


@final
class ABox:
    """Every concept in it is active."""

    def __init__(self) -> None:
        self.individuals = vec[Individual]()
        """Individuals that exist, whether or not anything below mentions them."""
        self.woken = vec[Individual]()
        """Individuals of the data whose parts of the model are to be found anew."""
        self.wakes_everyone = False
        self.members = vec[Membership]()
        self.edges: Final[list[tuple[Individual, Role, Individual]]] = []
        self.same: list[list[Individual]] = []
        self.different: Final[list[list[Individual]]] = []

    def add_individual(self, individual: Individual) -> None:
        self.individuals = append(self.individuals, individual)

    def add_member(self, individual: Individual, concept: Concept) -> None:
        self.members = append(self.members, membership(individual, concept))

    def add_edge(self, source: Individual, role: Role, target: Individual) -> None:
        self.edges.append((source, role, target))
