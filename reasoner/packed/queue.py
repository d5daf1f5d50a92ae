"""A queue of individuals, in which each waits at most once."""
# Compiled by mypyc.

from typing import Final, final

from mypy_extensions import i64

from reasoner.packed.numbers import Individual
from reasoner.packed.paged import PagedArray
from reasoner.packed.stack import Stack


@final
class Queue:
    """First in, first out. Its memory follows the individuals that it has held, not their ids."""

    def __init__(self) -> None:
        self._front = Stack()
        self._back = Stack()
        self._taken: i64 = 0
        self._waiting: Final = PagedArray()

    def size(self) -> i64:
        return self._front.size - self._taken + self._back.size

    def is_empty(self) -> bool:
        return self.size() == 0

    def has(self, individual: Individual) -> bool:
        return self._waiting.get(individual) != 0

    def put(self, individual: Individual) -> None:
        if not self.has(individual):
            self._waiting.set(individual, 1)
            self._back.push(individual)

    def take(self) -> Individual:
        if self._taken == self._front.size:
            self._front, self._back = self._back, self._front
            self._taken = self._back.size = 0
        individual = Individual(self._front.items[self._taken])
        self._taken += 1
        self._waiting.set(individual, 0)
        return individual
