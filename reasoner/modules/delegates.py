"""The reasoners of recent modules, kept under a bound on memory."""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from weakref import ref

from reasoner.budget import current_budget, resident_bytes
from reasoner.interface import ReasonerInterface
from reasoner.modules.cache import Cache
from reasoner.owl import Axiom

Delegate = Callable[[list[Axiom]], ReasonerInterface]
"""Makes a reasoner for the axioms of a module."""

_BYTES_PER_AXIOM = 600
_OVERHEAD = 100
"""The time and memory that any reasoner costs, in axioms."""
_NEIGHBOURS = 8


class Module:
    """Axioms that answer a question. A larger module of the same family answers it too."""

    def __init__(self, axioms: list[Axiom], family: object) -> None:
        self.axioms = axioms
        self.family = family
        self.entry: Callable[[], _Entry | None] = lambda: None
        """What answered last, unless it has left the cache."""


class _Entry:
    def __init__(self, axioms: frozenset[Axiom], family: object, reasoner: ReasonerInterface):
        self.axioms = axioms
        self.family = family
        self.reasoner = reasoner


class Delegates:
    """Thread-safe. A reasoner weighs an estimate, plus what the process grows while it works."""

    def __init__(self, delegate: Delegate, capacity: int) -> None:
        self.delegate = delegate
        self._cache: Cache[frozenset[Axiom], _Entry] = Cache(capacity)
        self._thread = threading.local()

    @contextmanager
    def reasoner(self, module: Module) -> Iterator[ReasonerInterface]:
        """A reasoner for the module, for the time of one question."""
        entry = module.entry() or self._find(module)
        module.entry = ref(entry)
        # A reasoner is lazy, so it grows with the questions, whatever its size was at first.
        before = resident_bytes()
        try:
            yield entry.reasoner
        finally:
            self._cache.grow(entry.axioms, max(0, resident_bytes() - before))
            self._release()

    def outweigh(self, size: int) -> bool:
        """Whether one reasoner for `size` axioms fits, and is far cheaper than this request's."""
        spent = self._spend(0)
        return spent > 4 * (size + 100 * _OVERHEAD) and _weight(size) < self._cache.capacity

    def _find(self, module: Module) -> _Entry:
        axioms = frozenset(module.axioms)
        if entry := self._cache.get(axioms):
            return entry
        for entry in self._cache.latest(_NEIGHBOURS):
            similar = entry.family is module.family and len(entry.axioms) <= 2 * len(axioms)
            if similar and axioms <= entry.axioms:
                return entry
        current_budget().count("modules used")
        self._spend(len(axioms) + _OVERHEAD)
        entry = _Entry(axioms, module.family, self.delegate(module.axioms))
        return self._cache.add(axioms, entry, _weight(len(axioms)))

    def _release(self) -> None:
        """Evicted reasoners have cycles, so where the collector is off, only this frees them."""
        if not gc.isenabled() and self._cache.evicted > self._cache.capacity // 4:
            self._cache.evicted = 0
            gc.collect()

    def _spend(self, size: int) -> int:
        """Add to the axioms given to delegates under the present budget, which is one request's."""
        budget, state = current_budget(), self._thread
        if getattr(state, "budget", None) is not budget:
            state.budget, state.spent = budget, 0
        state.spent += size
        return int(state.spent)


def _weight(size: int) -> int:
    return (size + _OVERHEAD) * _BYTES_PER_AXIOM
