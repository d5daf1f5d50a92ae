"""Sequences of integers, each stored once under a number."""
# Compiled by mypyc.

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.packed.stack import Stack
from reasoner.packed.table import HASH_MASK, NONE, Table, scramble

UNKNOWN: Final = -1
_ODD: Final = 0x1B873593A4F6CDD1
_KEY_BITS: Final = 31
_KEY_MASK: Final = (1 << _KEY_BITS) - 1


@final
class Sequences:
    """Numbers them from 0, in the order in which they are added."""

    def __init__(self) -> None:
        self.all: Final[list[vec[i64]]] = []
        self._by_hash: Final = Table()

    def find(self, items: Stack) -> i64:
        """The number of the sequence, or `UNKNOWN`."""
        digest = _digest(items)
        row = self._by_hash.find(digest >> _KEY_BITS, digest & _KEY_MASK)
        while row != NONE:
            stored = self.all[self._by_hash.value(row)]
            if len(stored) == items.size and _start_alike(stored, items.items):
                return self._by_hash.value(row)
            row = self._by_hash.find_older(row)
        return UNKNOWN

    def number(self, items: Stack) -> i64:
        """The number of the sequence, which is added if it is new."""
        number = self.find(items)
        if number == UNKNOWN:
            self.all.append(items.copy())
            number, digest = len(self.all) - 1, _digest(items)
            self._by_hash.add(digest >> _KEY_BITS, digest & _KEY_MASK, number)
        return number


def _digest(items: Stack) -> i64:
    digest, members = items.size, items.items
    for i in range(items.size):
        digest = (digest * _ODD + members[i]) & HASH_MASK
    return scramble(digest)


def _start_alike(stored: vec[i64], longer: vec[i64]) -> bool:
    for i in range(i64(len(stored))):
        if stored[i] != longer[i]:
            return False
    return True
