"""Sets of data values, closed under the Boolean operations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain, count, islice
from typing import Any, Protocol, Self, final

from reasoner.datatypes.values import Point, Value, space_of


class Part(Protocol):
    """A set of values of one space."""

    def __and__(self, other: Self) -> Self: ...

    def __invert__(self) -> Self:
        """The other values of the space."""

    def __contains__(self, value: Any) -> bool: ...

    def __iter__(self) -> Iterator[Value]: ...

    def count(self, limit: int) -> int:
        """The number of values, or the limit if that is less."""


Region = Mapping[str, Part]
"""Parts by the names of their spaces."""


@final
class ValueSet:
    """An immutable set of data values, perhaps infinite.

    It is a region with finitely many exceptions, so an enumeration never has to be turned into
    intervals or automata. The data domain is larger than all datatypes together.
    """

    __slots__ = ("_elsewhere", "_exceptions", "_known", "_region")

    def __init__(
        self, region: Region, elsewhere: bool = False, exceptions: frozenset[Value] = frozenset()
    ) -> None:
        self._region = region
        self._elsewhere = elsewhere
        """Whether the spaces that the region does not mention are inside it."""
        self._exceptions = exceptions
        self._known = (0, False)
        """A lower bound on the size, and whether it is the size."""

    @staticmethod
    def of(values: Iterable[Value]) -> ValueSet:
        """Just these values."""
        return ValueSet({}, False, frozenset(values))

    @staticmethod
    def everything() -> ValueSet:
        """The data domain, `rdfs:Literal`."""
        return ValueSet({}, True)

    def __contains__(self, value: Value) -> bool:
        return self._covers(value) != (value in self._exceptions)

    def __invert__(self) -> ValueSet:
        region = {space: ~part for space, part in self._region.items()}
        return ValueSet(region, not self._elsewhere, self._exceptions)

    def __and__(self, other: ValueSet) -> ValueSet:
        return _intersection(self, other)

    def __or__(self, other: ValueSet) -> ValueSet:
        return ~(~self & ~other)

    def is_empty(self) -> bool:
        """Whether no value is in the set."""
        return self.count(1) == 0

    def count(self, limit: int) -> int:
        """The number of values, or the limit if that is less. Nothing is listed."""
        if self._elsewhere:
            return limit
        if not self._region:
            return min(len(self._exceptions), limit)
        size, exact = self._known
        if not exact and size < limit:
            removed = sum(map(self._covers, self._exceptions))
            size = len(self._exceptions) - 2 * removed
            for part in self._region.values():
                if size < limit:
                    size += part.count(limit - size)
            self._known = size, size < limit
        return min(size, limit)

    def take(self, limit: int) -> list[Value]:
        """That many different values, or all if there are fewer. The same on every run."""
        added = sorted((value for value in self._exceptions if not self._covers(value)), key=_order)
        covered: Iterator[Value] = chain.from_iterable(self._region.values())
        if self._elsewhere:
            covered = chain(covered, (Point("unnamed", number) for number in count()))
        kept = (value for value in covered if value not in self._exceptions)
        return list(islice(chain(added, kept), self.count(limit)))

    def _intersect(self, other: ValueSet) -> ValueSet:
        for few, many in sorted([(self, other), (other, self)], key=_exception_count):
            if few._is_enumeration():
                return ValueSet.of(value for value in few._exceptions if value in many)
        region = {}
        for space, part in self._region.items():
            if space in other._region:
                region[space] = part & other._region[space]
            elif other._elsewhere:
                region[space] = part
        if self._elsewhere:
            region |= {space: part for space, part in other._region.items() if space not in region}
        plain = ValueSet(region, self._elsewhere and other._elsewhere)
        exceptions = frozenset(
            value
            for value in self._exceptions | other._exceptions
            if (value in self and value in other) != plain._covers(value)
        )
        fields = region, plain._elsewhere, exceptions
        is_unchanged = fields == (self._region, self._elsewhere, self._exceptions)
        return self if is_unchanged else ValueSet(*fields)

    def _is_enumeration(self) -> bool:
        return not self._region and not self._elsewhere

    def _covers(self, value: Value) -> bool:
        if not self._region:
            return self._elsewhere
        part = self._region.get(space_of(value))
        return self._elsewhere if part is None else value in part


# A tableau intersects the same few ranges again and again.
_intersection = lru_cache(maxsize=16384)(ValueSet._intersect)


def _exception_count(pair: tuple[ValueSet, ValueSet]) -> int:
    return len(pair[0]._exceptions)


def _order(value: Value) -> tuple[str, Any]:
    return value if isinstance(value, Point) else (space_of(value), value)
