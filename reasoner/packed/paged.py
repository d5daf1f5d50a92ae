"""Arrays that successive snapshots share, and a partition kept in such arrays."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i32, i64

from reasoner.packed.numbers import Individual
from reasoner.packed.sets import Bits

_PAGE_BITS: Final = 10
_PAGE_SIZE: Final = 1 << _PAGE_BITS
_IN_PAGE: Final = _PAGE_SIZE - 1


@final
class PagedArray:
    """Numbers below 2³¹ at any places. A place that was never set holds 0, and takes no memory.

    A copy shares all pages with the original, and copies a page when it first writes to it. So the
    original must not change once it has been copied.
    """

    def __init__(self) -> None:
        self._pages = vec[vec[i32]]()
        self._owned: Final = Bits()

    def copy(self) -> PagedArray:
        copy = PagedArray()
        copy._pages = self._pages[:]
        return copy

    def get(self, place: i64) -> i64:
        number = place >> _PAGE_BITS
        if number >= len(self._pages):
            return 0
        page = self._pages[number]
        return i64(page[place & _IN_PAGE]) if len(page) else i64(0)

    def set(self, place: i64, value: i64) -> None:
        number = place >> _PAGE_BITS
        if not self._owned.has(number):
            if self.get(place) == value:
                return
            self._take(number)
        page = self._pages[number]
        page[place & _IN_PAGE] = i32(value)

    def individuals_with(self, values: Bits) -> vec[Individual]:
        """The individuals whose places hold any of the values, in order. 0 is never among those."""
        places = vec[Individual]()
        for number in range(i64(len(self._pages))):
            page = self._pages[number]
            for i in range(i64(len(page))):
                if page[i] != 0 and values.has(i64(page[i])):
                    places = append(places, Individual((number << _PAGE_BITS) + i))
        return places

    def _take(self, number: i64) -> None:
        while len(self._pages) <= number:
            self._pages = append(self._pages, vec[i32]())
        page = self._pages[number]
        self._pages[number] = page[:] if len(page) else vec[i32]([0] * _PAGE_SIZE)
        self._owned.add(number)


@final
class Partition:
    """An equivalence relation on individuals. Each class is a ring with a representative."""

    def __init__(self) -> None:
        self._representatives = PagedArray()
        self._next = PagedArray()
        self._sizes = PagedArray()

    def copy(self) -> Partition:
        """See `PagedArray`."""
        copy = Partition()
        copy._representatives = self._representatives.copy()
        copy._next = self._next.copy()
        copy._sizes = self._sizes.copy()
        return copy

    def representative(self, member: Individual) -> Individual:
        found = Individual(self._representatives.get(member))
        return found if found != 0 else member

    def is_alone(self, member: Individual) -> bool:
        return self._next.get(member) == 0

    def members(self, first: Individual) -> vec[Individual]:
        """The whole class, starting with the given member."""
        members = vec[Individual]([first])
        member = Individual(self._next.get(first))
        while member != 0 and member != first:
            members = append(members, member)
            member = Individual(self._next.get(member))
        return members

    def larger_first(self, first: Individual, second: Individual) -> tuple[Individual, Individual]:
        """Two representatives, in the order in which `unite` does least work."""
        if self._sizes.get(first) >= self._sizes.get(second):
            return first, second
        return second, first

    def unite(self, kept: Individual, absorbed: Individual) -> None:
        """Join the classes of two different representatives."""
        members = self.members(absorbed)
        for member in members:
            self._representatives.set(member, kept)
        after = self._next.get(kept)
        self._next.set(members[len(members) - 1], after if after != 0 else kept)
        self._next.set(kept, absorbed)
        self._sizes.set(kept, max(self._sizes.get(kept), 1) + len(members))

    def split(self, member: Individual) -> None:
        """Put each member of this one's class in a class of its own."""
        for other in self.members(member):
            self._representatives.set(other, 0)
            self._next.set(other, 0)
            self._sizes.set(other, 0)
