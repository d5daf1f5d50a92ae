"""The lower bound: what is known of each individual without any choice."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from reasoner.abox.assertions import EDGE, Assertions, neighbour_of, role_of, sort_of
from reasoner.abox.labels import Labels, SharedLabel
from reasoner.clauses.numbering import arc, arc_role, arc_target
from reasoner.packed.numbers import Arc, Individual, Role
from reasoner.packed.paged import PagedArray, Partition
from reasoner.packed.sets import Bits


@final
class LowerBound:
    """Individuals that are known to be equal share the label of their representative.

    It is sound, and no more need be: what it misses is in every model, so a test finds that.
    """

    def __init__(self, assertions: Assertions, labels: Labels) -> None:
        self.assertions: Final = assertions
        self.labels: Final = labels
        self.same = Partition()
        self.told = PagedArray()
        """By individual, the number of the label that follows from its own assertions alone."""
        self.known = PagedArray()
        """By representative, the number of its label."""

    def over(self, assertions: Assertions) -> LowerBound:
        """A copy that is still to be brought up to date with other assertions."""
        copy = LowerBound(assertions, self.labels)
        copy.same, copy.told, copy.known = self.same.copy(), self.told.copy(), self.known.copy()
        return copy

    def label(self, representative: Individual) -> SharedLabel:
        return self.labels.all[self.known.get(representative)]

    def told_label(self, individual: Individual) -> SharedLabel:
        return self.labels.all[self.told.get(individual)]

    def entries(self, representative: Individual) -> vec[i64]:
        """Those of all the individuals that it represents."""
        if self.same.is_alone(representative):
            return self.assertions.of(representative)
        found = vec[i64]()
        for member in self.same.members(representative):
            found = extend(found, self.assertions.of(member))
        return found

    def entries_of_sort(self, representative: Individual, sort: i64) -> vec[i64]:
        found = vec[i64]()
        for entry in self.entries(representative):
            if sort_of(entry) == sort:
                found = append(found, entry)
        return found

    def groups(self, representative: Individual) -> list[int]:
        """Its groups of different individuals. One that comes twice has two of its equals."""
        if self.same.is_alone(representative):
            return self.assertions.groups(representative)
        members = self.same.members(representative)
        return [group for member in members for group in self.assertions.groups(member)]

    def edges_to_nominals(self, label: SharedLabel) -> list[Arc]:
        """Like `edges`, for those that each ∃r.{a} of the label gives."""
        return [arc(arc_role(v), self.same.representative(arc_target(v))) for v in label.values]

    def pointing_at(self, nominal: SharedLabel) -> list[tuple[SharedLabel, Role]]:
        """Each label with an ∃r.{a} for a nominal of this label, and that r. Few are in use."""
        return [
            (label, arc_role(value))
            for individual in nominal.nominals
            for label in self.labels.pointing.get(individual, [])
            for value in label.values
            if arc_target(value) == individual
        ]

    def with_labels(self, labels: list[SharedLabel]) -> vec[Individual]:
        """The representatives that have any of these labels."""
        numbers = Bits()
        for label in labels:
            numbers.add(label.number)
        return self.known.individuals_with(numbers) if labels else vec[Individual]()

    def edges(self, representative: Individual) -> vec[Arc]:
        """The asserted edges, each as the pair of all its known roles and a representative."""
        label = self.label(representative)
        entries, edges = self.entries(representative), vec[Arc]()
        for entry in entries:
            if sort_of(entry) == EDGE:
                target = self.same.representative(neighbour_of(entry))
                role = self.labels.edge_role(label, role_of(entry), self.label(target))
                edges = append(edges, arc(role, target))
        return edges
