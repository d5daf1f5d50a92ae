"""A bound on concurrent work."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock

from reasoner.errors import LimitError


class BusyError(LimitError):
    """The work was not started."""


class Gate:
    """Lets some threads work and some wait their turn, and turns the rest away at once."""

    def __init__(self, working: int, waiting: int, refusal: str) -> None:
        self._free = working
        self._most_waiting = waiting
        self._refusal = refusal
        self._queue: deque[Event] = deque()
        self._lock = Lock()

    @contextmanager
    def entered(self, patience: float | None) -> Iterator[None]:
        """Hold a place, after at most `patience` seconds in the queue, or raise `BusyError`."""
        self._enter(patience)
        try:
            yield
        finally:
            with self._lock:
                if self._queue:
                    self._queue.popleft().set()
                else:
                    self._free += 1

    def _enter(self, patience: float | None) -> None:
        with self._lock:
            if self._free:
                self._free -= 1
                return
            if len(self._queue) >= self._most_waiting:
                raise BusyError(self._refusal)
            turn = Event()
            self._queue.append(turn)
        turn.wait(patience)
        with self._lock:
            if not turn.is_set():
                self._queue.remove(turn)
                raise BusyError(self._refusal)
