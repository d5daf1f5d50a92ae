"""Computes the lower bound, from nothing or from one that is sound but has gaps."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.abox.assertions import (
    EDGE,
    MEMBER,
    SAME,
    VALUE,
    object_of,
    role_of,
    sort_of,
    subject_of,
    target_of,
)
from reasoner.abox.keys import Keys
from reasoner.abox.labels import SharedLabel
from reasoner.abox.lower import LowerBound
from reasoner.abox.values import Values
from reasoner.clauses.numbering import BOTTOM, arc_role, arc_target, inverse
from reasoner.packed.numbers import Arc, Individual
from reasoner.packed.paged import PagedArray
from reasoner.packed.pairs import pair
from reasoner.packed.queue import Queue
from reasoner.packed.stack import Stack
from reasoner.packed.ticker import Ticker


@final
class Materialisation:
    """Passes messages along the asserted edges until no label grows.

    Labels and messages are shared, so each step is a look-up once some individual has taken it.
    """

    def __init__(self, lower: LowerBound, values: Values, keys: Keys) -> None:
        self._lower: Final = lower
        self._labels: Final = lower.labels
        self._concepts: Final = lower.labels.concepts
        self._values: Final = values
        self._keys: Final = keys
        self._queue: Final = Queue()
        self._must_send: Final = PagedArray()
        """1 for a representative whose neighbours have not seen its present label."""
        self._ticker: Final = Ticker()
        self._parts: Final = Stack()
        self.changed: Final = Queue()
        """The individuals whose labels or equals may differ from what they were."""

    def tell(self, individual: Individual) -> None:
        """Take note that the individual's own assertions have changed."""
        self._lower.told.set(individual, self._labels.closed(self.told(individual)).number)
        self.revisit(individual)

    def told(self, individual: Individual) -> SharedLabel:
        """What its own assertions say of it, before any clause but those of domains and values."""
        labels, told = self._labels, Stack()
        self._parts.size = 0
        for entry in self._lower.assertions.of(individual):
            sort = sort_of(entry)
            if sort == MEMBER:
                told.insert(target_of(entry))
            elif sort == EDGE:
                self._parts.insert(labels.message(labels.empty, inverse(role_of(entry))).number)
            elif sort == VALUE:
                self._parts.insert(self._values.consequences(entry).number)
        self._ticker.tick(1 + self._lower.assertions.degree(individual))
        return self._with_parts(labels.of(told))

    def revisit(self, individual: Individual) -> None:
        """Derive its label again, and show that to its neighbours even if it stays the same."""
        representative = self._lower.same.representative(individual)
        if self._lower.known.get(representative) == 0:
            self._lower.known.set(representative, self._lower.told.get(individual))
        self._must_send.set(representative, 1)
        self._queue.put(representative)

    def run(self) -> bool:
        """Reach the fixpoint. False if some label has a clash."""
        lower = self._lower
        while not self._queue.is_empty():
            individual = self._queue.take()
            if not lower.assertions.mentions(individual):
                lower.told.set(individual, 0)
                lower.known.set(individual, 0)
            elif lower.same.representative(individual) == individual and not self._visit(
                individual
            ):
                return False
        return True

    def _visit(self, individual: Individual) -> bool:
        lower, labels = self._lower, self._labels
        old, edges = lower.label(individual), lower.edges(individual)
        self._ticker.tick(4 + len(edges))
        label = self._gather(individual, old, edges)
        if label.has(BOTTOM):
            return False
        if label is not old:
            lower.known.set(individual, label.number)
            self.changed.put(individual)
        if label is not old and (len(label.at_mosts) or label.values):
            # There may be more edges now, or the edges may have more roles.
            self.revisit(individual)
            return True
        if label is not old or self._must_send.get(individual):
            self._must_send.set(individual, 0)
            for edge in edges:
                role, target = arc_role(edge), arc_target(edge)
                if not self._queue.has(target):
                    theirs = lower.label(target)
                    if (
                        not labels.includes(theirs, labels.message(label, role))
                        or labels.limits(label, role)
                        or labels.limits(theirs, inverse(role))
                    ):
                        self._queue.put(target)
            self._cross_nominals(label)
        for other in self._equals(individual, label, edges):
            self._merge(subject_of(other), object_of(other))
        return True

    def _cross_nominals(self, label: SharedLabel) -> None:
        """Pass a new label's messages along the edges to nominals, which are not asserted."""
        lower, labels = self._lower, self._labels
        for edge in lower.edges_to_nominals(label) if label.values else []:
            nominal, message = arc_target(edge), labels.message(label, arc_role(edge))
            if lower.known.get(nominal) != 0 and not labels.includes(lower.label(nominal), message):
                lower.known.set(nominal, labels.union(lower.label(nominal), message).number)
                self.changed.put(nominal)
                self.revisit(nominal)
        if label.nominals:
            lacking = [
                other
                for other, role in lower.pointing_at(label)
                if not labels.includes(other, labels.message(label, inverse(role)))
            ]
            for individual in lower.with_labels(lacking):
                self._queue.put(individual)

    def rederive(self, individual: Individual) -> None:
        """Like `revisit`, for an individual that may have lost what others still give to it."""
        lower = self._lower
        self.revisit(individual)
        self.changed.put(individual)
        pointing = [label for label, _ in lower.pointing_at(lower.told_label(individual))]
        shown: set[int] = set()
        for other in lower.with_labels(pointing):
            if lower.known.get(other) not in shown:
                shown.add(lower.known.get(other))
                self.revisit(other)

    def _gather(self, individual: Individual, label: SharedLabel, edges: vec[Arc]) -> SharedLabel:
        """The label with all that the individual's assertions and its neighbours give to it."""
        lower, labels = self._lower, self._labels
        self._parts.size = 0
        for member in lower.same.members(individual):
            self._offer(label, lower.told_label(member))
        for edge in edges:
            role, source = arc_role(edge), arc_target(edge)
            if source == individual:
                self._offer(label, labels.loop(role))
            self._offer(label, labels.message(lower.label(source), inverse(role)))
        for edge in lower.edges_to_nominals(label) if label.values else []:
            self._offer(
                label, labels.message(lower.label(arc_target(edge)), inverse(arc_role(edge)))
            )
        return labels.closed(self._with_parts(label))

    def _offer(self, label: SharedLabel, part: SharedLabel) -> None:
        if not self._labels.includes(label, part):
            self._parts.insert(part.number)

    def _with_parts(self, label: SharedLabel) -> SharedLabel:
        labels = self._labels
        for i in range(self._parts.size):
            label = labels.union(label, labels.all[self._parts.items[i]])
        return label

    def _equals(self, individual: Individual, label: SharedLabel, edges: vec[Arc]) -> list[int]:
        """The pairs of individuals that must be equal on account of this one.

        {b}(a)        (≤1 r.C)(a)    r(a, b)    r(a, c)    C(b)    C(c)
        ──────        ─────────────────────────────────────────────────
        a ≈ b                               b ≈ c
        """
        lower = self._lower
        found: list[int] = [pair(individual, other) for other in label.nominals]
        for entry in lower.entries(individual):
            if sort_of(entry) == SAME:
                found.append(pair(individual, target_of(entry)))
        for restriction in label.at_mosts:
            limit = self._concepts.table[restriction]
            first = Individual(0)
            for i in range(i64(len(edges)) if limit.number == 1 else 0):
                target = arc_target(edges[i])
                if self._concepts.roles[arc_role(edges[i])].is_under(limit.role) and lower.label(
                    target
                ).has(limit.counted):
                    if first == 0:
                        first = target
                    elif target != first:
                        found.append(pair(first, target))
        for key in self._keys.all:
            if label.has(key.concept):
                for rival in self._keys.rivals(lower, individual, key, True):
                    if lower.label(rival).has(key.concept) and self._keys.is_named(
                        lower, individual
                    ):
                        found.append(pair(individual, rival))
        return found

    def _merge(self, first: Individual, second: Individual) -> None:
        lower, same = self._lower, self._lower.same
        kept, absorbed = same.larger_first(same.representative(first), same.representative(second))
        if kept == absorbed:
            return
        for edge in lower.edges(absorbed):
            self._queue.put(arc_target(edge))
        both = self._labels.union(lower.label(kept), lower.label(absorbed))
        same.unite(kept, absorbed)
        lower.known.set(kept, both.number)
        lower.known.set(absorbed, 0)
        self.changed.put(kept)
        self.changed.put(absorbed)
        self.revisit(kept)
        if self._keys.all:
            # A value of a key may just have got a name.
            for edge in lower.edges(kept):
                if self._keys.uses_edge(arc_role(edge)):
                    self._queue.put(arc_target(edge))
