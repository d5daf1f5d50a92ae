"""A cache that forgets what was least recently used."""

from collections import OrderedDict
from collections.abc import Hashable
from itertools import islice
from threading import Lock
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Cache(Generic[K, V]):
    """Thread-safe, and bounded by the sum of its weights. It always keeps the latest entry."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self.evicted = 0
        """The weight that has left since the owner last reset this."""
        self._weight = 0
        self._entries: OrderedDict[K, tuple[V, int]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: K) -> V | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def latest(self, count: int) -> list[V]:
        """The values that were last used, the very last first."""
        with self._lock:
            return [value for value, _ in islice(reversed(self._entries.values()), count)]

    def add(self, key: K, value: V, weight: int) -> V:
        """Keep the value, unless the key has one by now. Returns the one that is kept."""
        with self._lock:
            if key in self._entries:
                return self._entries[key][0]
            self._entries[key] = value, 0
            self._grow(key, weight)
            return value

    def grow(self, key: K, weight: int) -> None:
        """Count a use of the entry, if it is still there, and add to its weight."""
        with self._lock:
            if key in self._entries:
                self._grow(key, weight)

    def _grow(self, key: K, weight: int) -> None:
        value, earlier = self._entries.pop(key)
        self._entries[key] = value, earlier + weight
        self._weight += weight
        while self._weight > self.capacity and len(self._entries) > 1:
            _, (_, lost) = self._entries.popitem(last=False)
            self._weight -= lost
            self.evicted += lost
