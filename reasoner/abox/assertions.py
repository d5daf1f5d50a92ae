"""The assertions of an ontology, indexed by the individuals that they are about."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from reasoner.clauses.numbering import inverse
from reasoner.packed.numbers import Individual, Role
from reasoner.packed.pairs import first_of, pair, second_of
from reasoner.packed.ticker import Ticker

# An *entry* is one assertion, as seen from one individual. It has a sort, a role and a target.
MEMBER: Final = 0
"""The individual is an instance of the target, which is a concept."""
EDGE: Final = 1
"""The role leads to the target. That has an entry too, with the inverse role."""
VALUE: Final = 2
"""The data role has the target as a value. That is the id of a literal in the dictionary."""
SAME: Final = 3
GROUP: Final = 4
"""The individual is in the target, which is a group of pairwise different individuals."""
HOLDER: Final = 5
"""The entry of a value, not of an individual: the target has it for a role of a key."""

_SORT_BITS: Final = 3
_SORT_MASK: Final = (1 << _SORT_BITS) - 1
_REMOVED: Final = -1
_PAGE_BITS: Final = 8
_SLOTS: Final = 1 << _PAGE_BITS
_IN_PAGE: Final = _SLOTS - 1
_HEADER: Final = _SLOTS + 1


def entry(sort: i64, role: Role, target: i64) -> i64:
    return pair(role << _SORT_BITS | sort, target)


def sort_of(entry: i64) -> i64:
    return first_of(entry) & _SORT_MASK


def role_of(entry: i64) -> Role:
    return Role(first_of(entry) >> _SORT_BITS)


def neighbour_of(entry: i64) -> Individual:
    """The target of an entry that leads to an individual."""
    return Individual(target_of(entry))


def target_of(entry: i64) -> i64:
    return second_of(entry)


def subject_of(packed: i64) -> Individual:
    """The first member of a pair in a column."""
    return Individual(first_of(packed))


def object_of(packed: i64) -> Individual:
    """The second member of a pair in a two-way column."""
    return Individual(second_of(packed))


@final
class Column:
    """Assertions of one sort and role, as packed pairs of an individual and a target."""

    def __init__(self, sort: i64, role: Role, pairs: vec[i64]) -> None:
        self.sort = sort
        self.role = role
        self.pairs = pairs
        self.is_two_way = sort == EDGE or sort == SAME

    def forward(self, packed: i64) -> i64:
        """The entry that a pair gives to its first member."""
        return entry(self.sort, self.role, second_of(packed))

    def backward(self, packed: i64) -> i64:
        """The entry that a pair of a two-way column gives to its second member."""
        return entry(self.sort, inverse(self.role), first_of(packed))


@final
class Statistics:
    """By role, how many edges or values there are, and how many individuals have any."""

    def __init__(self, size: i64) -> None:
        self.size = size
        self.individual_count: i64 = 0
        self.entries = vec[i64]()
        self.holders = vec[i64]()
        self._last_holders = vec[i64]()

    def count(self, individual: Individual, entries: vec[i64]) -> None:
        self.individual_count += 1
        for each in entries:
            role = role_of(each)
            if sort_of(each) == EDGE or sort_of(each) == VALUE:
                while len(self.entries) <= role:
                    self.entries, self.holders = append(self.entries, 0), append(self.holders, 0)
                    self._last_holders = append(self._last_holders, 0)
                self.entries[role] += 1
                self.holders[role] += 0 if self._last_holders[role] == individual else 1
                self._last_holders[role] = individual


@final
class Assertions:
    """An immutable multiset of entries. A changed copy shares the pages that stay the same.

    A page serves 256 consecutive ids. It starts with the place at which each one's entries start.
    """

    def __init__(self) -> None:
        self._pages = vec[vec[i64]]()
        self.size: i64 = 0
        """The number of entries."""
        self._statistics = Statistics(0)

    def of(self, individual: Individual) -> vec[i64]:
        page = self._page(individual >> _PAGE_BITS)
        slot = individual & _IN_PAGE
        return page[page[slot] : page[slot + 1]] if len(page) else page

    def groups(self, individual: Individual) -> list[int]:
        """Its entries start with these, so that loading a hub need not read its edges."""
        page = self._page(individual >> _PAGE_BITS)
        found: list[int] = []
        slot = individual & _IN_PAGE
        place = page[slot] if len(page) else i64(0)
        while len(page) and place < page[slot + 1] and sort_of(page[place]) == GROUP:
            found.append(target_of(page[place]))
            place += 1
        return sorted(set(found)) if len(found) > 1 else found

    def degree(self, individual: Individual) -> i64:
        page = self._page(individual >> _PAGE_BITS)
        slot = individual & _IN_PAGE
        return page[slot + 1] - page[slot] if len(page) else i64(0)

    def mentions(self, individual: Individual) -> bool:
        """Whether this is the id of an individual of the ontology."""
        if self.degree(individual) == 0:
            return False
        page = self._pages[individual >> _PAGE_BITS]
        return sort_of(page[page[individual & _IN_PAGE]]) != HOLDER

    def individuals(self) -> vec[Individual]:
        found = vec[Individual]()
        for number in range(i64(len(self._pages))):
            if len(self._pages[number]):
                for slot in range(i64(_SLOTS)):
                    individual = Individual(number << _PAGE_BITS | slot)
                    if self.mentions(individual):
                        found = append(found, individual)
        return found

    def statistics(self) -> Statistics:
        """For planning only: they are counted again just when the size has changed by a quarter."""
        statistics = self._statistics
        if not 3 * statistics.size <= 4 * self.size <= 5 * statistics.size:
            statistics, ticker = Statistics(self.size), Ticker()
            for individual in self.individuals():
                ticker.tick(4)
                statistics.count(individual, self.of(individual))
            self._statistics = statistics
        return statistics

    def changed(self, added: list[Column], removed: list[Column]) -> Assertions:
        """With the first assertions, and without one occurrence of each of the second."""
        result = Assertions()
        result._pages, result.size = self._pages[:], self.size
        result._statistics = self._statistics
        ticker = Ticker()
        if added:
            result._add(added, ticker)
        if removed:
            result._remove(removed, ticker)
        return result

    def _page(self, number: i64) -> vec[i64]:
        return self._pages[number] if number < len(self._pages) else vec[i64]()

    def _add(self, columns: list[Column], ticker: Ticker) -> None:
        """A counting sort: find how much room each individual needs, make it, and fill it."""
        room = _Room()
        for column in columns:
            for packed in column.pairs:
                ticker.tick(1)
                room.advance(subject_of(packed))
                if column.is_two_way:
                    room.advance(object_of(packed))
        while len(self._pages) < len(room.pages):
            self._pages = append(self._pages, vec[i64]())
        for number in range(i64(len(room.pages))):
            if len(room.pages[number]):
                ticker.tick(_SLOTS)
                self._pages[number] = _widened(self._pages[number], room.pages[number])
        for column in columns:
            for packed in column.pairs:
                ticker.tick(1)
                self._put(subject_of(packed), room, column.forward(packed))
                if column.is_two_way:
                    self._put(object_of(packed), room, column.backward(packed))

    def _put(self, individual: Individual, room: _Room, new: i64) -> None:
        page = self._pages[individual >> _PAGE_BITS]
        place = room.advance(individual)
        page[place] = new
        if sort_of(new) == GROUP:
            first = page[individual & _IN_PAGE]
            while first < place and sort_of(page[first]) == GROUP:
                first += 1
            page[place] = page[first]
            page[first] = new
        self.size += 1

    def _remove(self, columns: list[Column], ticker: Ticker) -> None:
        gone: dict[Individual, dict[int, int]] = {}
        for column in columns:
            for packed in column.pairs:
                ticker.tick(4)
                _count(gone, subject_of(packed), column.forward(packed))
                if column.is_two_way:
                    _count(gone, object_of(packed), column.backward(packed))
        for number in {individual >> _PAGE_BITS for individual in gone}:
            page = self._pages[number][:]
            ticker.tick(len(page))
            for slot in range(i64(_SLOTS)):
                counts = gone.get(Individual(number << _PAGE_BITS | slot))
                if counts is not None:
                    self.size -= _strike_out(page, page[slot], page[slot + 1], counts)
            self._pages[number] = _compacted(page)


@final
class _Room:
    """A counter for each individual, in pages like those of the entries."""

    def __init__(self) -> None:
        self.pages = vec[vec[i64]]()

    def advance(self, individual: Individual) -> i64:
        """Add one to the counter, and return what it was."""
        number = individual >> _PAGE_BITS
        while len(self.pages) <= number:
            self.pages = append(self.pages, vec[i64]())
        if not len(self.pages[number]):
            self.pages[number] = vec[i64]([0] * _SLOTS)
        page = self.pages[number]
        page[individual & _IN_PAGE] += 1
        return page[individual & _IN_PAGE] - 1


def _widened(old: vec[i64], room: vec[i64]) -> vec[i64]:
    """A page with more room for each slot. The counts in `room` become the first free places."""
    size: i64 = max(len(old), _HEADER)
    for count in room:
        size += count
    page = vec[i64]([0] * size)
    place: i64 = _HEADER
    for slot in range(i64(_SLOTS)):
        page[slot] = place
        if len(old):
            for i in range(old[slot], old[slot + 1]):
                page[place] = old[i]
                place += 1
        room[slot], place = place, place + room[slot]
    page[_SLOTS] = place
    return page


def _count(gone: dict[Individual, dict[int, int]], individual: Individual, lost: int) -> None:
    counts = gone.setdefault(individual, {})
    counts[lost] = counts.get(lost, 0) + 1


def _strike_out(page: vec[i64], start: i64, end: i64, counts: dict[int, int]) -> i64:
    struck: i64 = 0
    for i in range(start, end):
        if counts.get(page[i], 0) > 0:
            counts[page[i]] -= 1
            page[i] = _REMOVED
            struck += 1
    return struck


def _compacted(page: vec[i64]) -> vec[i64]:
    place: i64 = _HEADER
    for slot in range(i64(_SLOTS)):
        start, page[slot] = page[slot], place
        for i in range(start, page[slot + 1]):
            if page[i] != _REMOVED:
                page[place] = page[i]
                place += 1
    page[_SLOTS] = place
    return page[:place] if place > _HEADER else vec[i64]()
