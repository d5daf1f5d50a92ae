"""Takes from a lower bound all that may rest on deleted assertions.

The method is delete and rederive, with a backward step as in Motik, Nenov, Piro and Horrocks
(2015). A suspect keeps what it can prove from its own assertions and those of its neighbours, and
only the rest is suspected further. So a deletion seldom spreads beyond one edge.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from reasoner.abox.assertions import EDGE, neighbour_of, role_of, sort_of
from reasoner.abox.keys import Keys
from reasoner.abox.labels import SharedLabel
from reasoner.abox.lower import LowerBound
from reasoner.clauses.numbering import arc_role, arc_target, inverse
from reasoner.packed.numbers import Individual
from reasoner.packed.ticker import Ticker


@final
class Overdeletion:
    """`lower` is a copy of `old` over the new assertions, whose told labels are up to date."""

    def __init__(self, old: LowerBound, lower: LowerBound, keys: Keys) -> None:
        self._old: Final = old
        self._lower: Final = lower
        self._labels: Final = lower.labels
        self._keys: Final = keys
        self.suspects: Final[list[Individual]] = []
        """The individuals whose labels were cut back, and must be derived again."""
        self._seen: Final[set[Individual]] = set()

    def run(self, losers: list[Individual]) -> None:
        """Start from the individuals that have lost an assertion."""
        ticker = Ticker()
        for individual in losers:
            self._suspect(individual)
        for individual in self.suspects:  # It grows.
            ticker.tick(4 + self._lower.assertions.degree(individual))
            label = self._provable(individual)
            self._lower.known.set(individual, label.number)
            before = self._old.label(self._old.same.representative(individual))
            if not self._old.same.is_alone(individual) or not self._labels.includes(label, before):
                self._spread(individual, before, label)

    def _suspect(self, individual: Individual) -> None:
        """An equality may rest on anything about any member of its class, so the class splits."""
        if individual not in self._seen:
            for member in self._lower.same.members(individual):
                self._seen.add(member)
                self.suspects.append(member)
            self._lower.same.split(individual)

    def _provable(self, individual: Individual) -> SharedLabel:
        lower, labels = self._lower, self._labels
        label = told = lower.told_label(individual)
        for entry in lower.assertions.of(individual):
            if sort_of(entry) == EDGE:
                message = labels.message(
                    lower.told_label(neighbour_of(entry)), inverse(role_of(entry))
                )
                if not labels.includes(told, message):
                    label = labels.union(label, message)
        return labels.closed(label)

    def _spread(self, individual: Individual, before: SharedLabel, label: SharedLabel) -> None:
        """Suspect the neighbours that got something from the old label, or were merged by it."""
        old, labels = self._old, self._labels
        was_merged = not old.same.is_alone(individual)
        for entry in self._lower.assertions.of(individual):
            role, target = role_of(entry), neighbour_of(entry)
            if sort_of(entry) != EDGE or target in self._seen:
                continue
            theirs = old.label(old.same.representative(target))
            known_role = labels.edge_role(before, role, theirs)
            is_merged = not old.same.is_alone(target)
            if (
                known_role != role
                or (is_merged and labels.limits(before, role))
                or (is_merged and was_merged and self._keys.uses_edge(role))
                or self._loses(target, labels.message(before, role), labels.message(label, role))
            ):
                self._suspect(target)
        for edge in old.edges_to_nominals(before):
            role, nominal = arc_role(edge), arc_target(edge)
            is_kept = not was_merged and edge in old.edges_to_nominals(label)
            after = labels.message(label, role) if is_kept else labels.empty
            if self._loses(nominal, labels.message(before, role), after):
                self._suspect(nominal)
        deprived = [
            other
            for other, role in old.pointing_at(before)
            if was_merged
            or labels.message(before, inverse(role)) is not labels.message(label, inverse(role))
        ]
        for other_individual in old.with_labels(deprived):
            self._suspect(other_individual)

    def _loses(self, target: Individual, before: SharedLabel, after: SharedLabel) -> bool:
        if before is not after:
            told = self._lower.told_label(target)
            for concept in before.concepts:
                if not after.has(concept) and not told.has(concept):
                    return True
        return False
