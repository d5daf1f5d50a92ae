"""A set of pairs read in one direction: the neighbours of each node."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import chain
from typing import Any, Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from reasoner.facts.columns import (
    LAST_ID,
    Id,
    Packed,
    Position,
    between,
    first_of,
    flipped,
    holds,
    lower_bound,
    pack,
    patched,
    second_of,
)

_PAIRS_IN_BUCKET: Final = 4
_MOST_IN_TUPLE: Final = 16
_CHUNK: Final = 1024


@final
class SortedPairs:
    """An immutable sorted column, with a directory that makes a search take a few steps.

    The directory divides the span of the first ids into equal buckets, and holds the position at
    which each bucket starts. It takes at most one byte a pair.
    """

    def __init__(self, column: vec[i64]) -> None:
        self.column = column
        self.node_count: i64 = 0
        """The number of different first ids."""
        self.inverse: SortedPairs | None = None
        """The same pairs with their ids swapped, once they have been asked for."""
        self._least: Id = first_of(column[0]) if len(column) > 0 else i64(0)
        span = first_of(column[len(column) - 1]) - self._least if len(column) > 0 else i64(0)
        shift: i64 = 0
        while span >> shift > len(column) // _PAIRS_IN_BUCKET:
            shift += 1
        self._shift = shift
        starts = vec[i32](capacity=(span >> shift) + 2)
        for at in range(len(column)):
            node = first_of(column[at])
            if at == 0 or node != first_of(column[at - 1]):
                self.node_count += 1
                while len(starts) <= (node - self._least) >> shift:
                    starts = append(starts, i32(at))
        self._starts = append(starts, i32(len(column)))

    def inverted(self) -> SortedPairs:
        # Two threads may both build it, which is harmless and makes neither wait.
        if self.inverse is None:
            self.inverse = SortedPairs(flipped(self.column))
        return self.inverse

    def position(self, pair: Packed) -> Position:
        """Where the pair is, or would be inserted."""
        bucket = (first_of(pair) - self._least) >> self._shift
        if bucket < 0:
            return 0
        if bucket + 1 >= len(self._starts):
            return len(self.column)
        start, end = i64(self._starts[bucket]), i64(self._starts[bucket + 1])
        return lower_bound(self.column, pair, start, end)

    def has(self, pair: Packed) -> bool:
        at = self.position(pair)
        return at < len(self.column) and self.column[at] == pair

    def start(self, node: Id) -> Position:
        """The position of the first pair that begins with the node, or with a later one."""
        return self.position(pack(node, 0))

    def end(self, node: Id) -> Position:
        """The position after the last pair that begins with the node."""
        return self.position(pack(node, LAST_ID))


@final
class Adjacency(Mapping[int, Collection[int]]):
    """Maps each node that has neighbours to them, in ascending order. It is immutable.

    Its pairs are those of `base`, which many may share, without `removed` and with `added`. These
    are short sorted columns. All of `removed` is in the base, and none of `added`.
    """

    def __init__(self, base: SortedPairs, added: vec[i64], removed: vec[i64]) -> None:
        self.base = base
        self.added = added
        self.removed = removed
        self.is_patched = len(added) + len(removed) > 0
        self._node_count: i64 = i64(-1) if self.is_patched else base.node_count

    def has(self, node: Id, neighbour: Id) -> bool:
        pair = pack(node, neighbour)
        if self.base.has(pair):
            return not holds(self.removed, pair)
        return holds(self.added, pair)

    def degree(self, node: Id) -> i64:
        """The number of neighbours."""
        count = self.base.end(node) - self.base.start(node)
        if self.is_patched:
            count += _degree(self.added, node) - _degree(self.removed, node)
        return count

    def neighbours(self, node: Id) -> vec[i64]:
        """A new column of the ids of the neighbours."""
        found = self.base.column[self.base.start(node) : self.base.end(node)]
        if self.is_patched:
            found = self._patch(found, pack(node, 0), pack(node, LAST_ID))
        for at in range(len(found)):
            found[at] = second_of(found[at])
        return found

    def chunks(self) -> Iterator[vec[i64]]:
        """All packed pairs in ascending order, in short columns."""
        column = self.base.column
        least: Packed = 0
        start: Position = 0
        while start < len(column):
            chunk = column[start : start + _CHUNK]
            most = chunk[len(chunk) - 1]
            yield self._patch(chunk, least, most)
            least = most + 1
            start += _CHUNK
        yield self.added[lower_bound(self.added, least, 0, len(self.added)) :]

    def get(self, node: int, default: Any = None, /) -> Any:
        """The neighbours as a collection in which `in` is fast, or else the default."""
        degree = self.degree(node)
        if degree == 0:
            return default
        if degree > _MOST_IN_TUPLE:
            return Neighbours(self, node)
        return tuple([neighbour for neighbour in self.neighbours(node)])  # noqa: C416

    def __getitem__(self, node: int) -> Collection[int]:
        found: Collection[int] | None = self.get(node)
        if found is None:
            raise KeyError(node)
        return found

    def __contains__(self, node: object) -> bool:
        return isinstance(node, int) and self.degree(node) > 0

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self._nodes_in_chunks())

    def __len__(self) -> int:
        if self._node_count < 0:
            count = self.base.node_count
            previous: Id = -1
            for pair in patched(self.added, self.removed, vec[i64]()):
                node = first_of(pair)
                if node != previous:
                    previous = node
                    if self.base.start(node) == self.base.end(node):
                        count += 1
                    elif self.degree(node) == 0:
                        count -= 1
            self._node_count = count
        return self._node_count

    def _nodes_in_chunks(self) -> Iterator[list[int]]:
        previous: Id = -1
        for chunk in self.chunks():
            nodes: list[int] = []
            for pair in chunk:
                if first_of(pair) != previous:
                    previous = first_of(pair)
                    nodes.append(previous)
            yield nodes

    def _patch(self, pairs: vec[i64], least: Packed, most: Packed) -> vec[i64]:
        """Applies the differences to the pairs of the base from `least` to `most`."""
        return patched(pairs, between(self.added, least, most), between(self.removed, least, most))


@final
class Neighbours:
    """The neighbours of a node that has many, which are not copied until they are read."""

    def __init__(self, adjacency: Adjacency, node: Id) -> None:
        self._adjacency = adjacency
        self._node = node

    def __len__(self) -> int:
        return self._adjacency.degree(self._node)

    def __contains__(self, neighbour: object) -> bool:
        return isinstance(neighbour, int) and self._adjacency.has(self._node, neighbour)

    def __iter__(self) -> Iterator[int]:
        return iter(self._adjacency.neighbours(self._node))


def _degree(column: vec[i64], node: Id) -> i64:
    start = lower_bound(column, pack(node, 0), 0, len(column))
    return lower_bound(column, pack(node, LAST_ID), start, len(column)) - start
