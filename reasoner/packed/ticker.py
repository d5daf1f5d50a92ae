"""The budget, as compiled loops see it."""
# Compiled by mypyc.

from typing import Final, final

from mypy_extensions import i64

from reasoner.budget import current_budget

_INTERVAL: Final = 4096


@final
class Ticker:
    """Counts work, and checks the budget now and then. Other threads may run at each check."""

    def __init__(self) -> None:
        self.steps: i64 = 0
        self._due: i64 = _INTERVAL

    def tick(self, steps: i64) -> None:
        self.steps += steps
        if self.steps >= self._due:
            self._due = self.steps + _INTERVAL
            current_budget().check()
