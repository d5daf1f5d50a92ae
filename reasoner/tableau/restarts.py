"""When a search is stuck, and had better start again with what it has learnt."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.tableau.graph import Graph, Mark

_FIRST_PATIENCE: Final = 100
_STEPS_PER_FACT: Final = 8
_FIRST_COUNT: Final = 32


@final
class Restarts:
    """A search is stuck while it has clash after clash, and its model gets no larger.

    Clashes that are spread over much data are progress, and cause no restart. Nor is more thrown
    away than was spent while stuck. The patience grows without bound, so some run is long enough
    to finish, and the search stays complete.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph: Final = graph
        self.count: i64 = 0
        """The restarts of this test."""
        self.clashes: i64 = 0
        """The clashes since the last restart, or since the model last grew."""
        self._patience: i64 = _FIRST_PATIENCE
        self._most_facts: i64 = 0
        self._stuck_since: i64 = 0
        self._total: i64 = 0
        self._next_count: i64 = _FIRST_COUNT

    def reset(self) -> None:
        self.count = self.clashes = self._most_facts = 0
        self._patience, self._total, self._next_count = _FIRST_PATIENCE, 0, _FIRST_COUNT

    def note_clash(self) -> None:
        graph = self._graph
        self.clashes += 1
        self._total += 1
        if graph.facts.count() > self._most_facts:
            self._most_facts = graph.facts.count()
            if self.count == 0:
                self.clashes, self._stuck_since = 0, graph.ticker.steps

    def note_restart(self) -> None:
        self.count += 1
        self.clashes, self._stuck_since = 0, self._graph.ticker.steps
        self._patience += self._patience >> 3

    def is_stuck(self, start: Mark) -> bool:
        graph = self._graph
        spent, lost = graph.ticker.steps - self._stuck_since, graph.facts.count_from(start.facts)
        return self.clashes >= self._patience and spent >= _STEPS_PER_FACT * lost

    def is_time_to_count(self) -> bool:
        """Whether to look for pigeonholes, which is done each time the clashes have doubled."""
        if self._total < self._next_count:
            return False
        self._next_count *= 2
        return True
