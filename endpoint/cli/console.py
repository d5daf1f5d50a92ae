"""Standard output and standard error, and the line of progress that gives way to both."""

from __future__ import annotations

import os
import sys
from io import TextIOWrapper
from time import monotonic
from typing import TextIO

from reasoner.budget import Budget

_QUIET_SECONDS = 0.5
_BAR_WIDTH = 20

CONTROLS = {code: f"\\x{code:02x}" for code in (*range(9), *range(11, 32), *range(127, 160))}
"""For `str.translate`: a document's text must not reach a terminal as an escape sequence."""


class Console:
    """Results go to standard output, and all else to standard error."""

    def __init__(self) -> None:
        self.shows_progress = _is_terminal(sys.stderr)
        self._started = monotonic()
        self._drawn = False
        if isinstance(sys.stdout, TextIOWrapper):
            encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
            sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")

    @property
    def is_interactive(self) -> bool:
        """Whether the results go to a terminal."""
        return _is_terminal(sys.stdout)

    @property
    def can_draw(self) -> bool:
        """Whether the results may use box-drawing characters."""
        return self.is_interactive and sys.stdout.encoding.lower() == "utf-8"

    def results(self) -> TextIO:
        """Standard output, with the progress out of its way for good. `.buffer` takes bytes."""
        self.shows_progress = False
        self.erase()
        return sys.stdout

    def print(self, line: str) -> None:
        """Write a line of the results."""
        self.results().write(line.translate(CONTROLS) + "\n")

    def say(self, message: str) -> None:
        """Write a message to standard error."""
        self.erase()
        print(message.translate(CONTROLS), file=sys.stderr, flush=True)

    def draw(self, budget: Budget) -> None:
        """Show the phase and its progress, once the work has lasted long enough to wonder."""
        elapsed = monotonic() - self._started
        if not self.shows_progress or elapsed < _QUIET_SECONDS:
            return
        line = f"{elapsed:.0f} s  {budget.phase or 'start'}"
        if budget.total:
            done = min(budget.done, budget.total)
            bar = "#" * (_BAR_WIDTH * done // budget.total)
            line += f"  [{bar:.<{_BAR_WIDTH}}]  {done:,} of {budget.total:,}"
        elif budget.done:
            line += f"  {budget.done:,}"
        self._drawn = True
        _overwrite(line)

    def erase(self) -> None:
        """Remove the line of progress."""
        if self._drawn:
            self._drawn = False
            _overwrite("")


def _overwrite(line: str) -> None:
    # A signal handler calls this, perhaps in the middle of a write to `sys.stderr`.
    descriptor = sys.stderr.fileno()
    width = os.get_terminal_size(descriptor).columns or 80
    os.write(descriptor, f"\r{line[: width - 1]}\x1b[K".encode())


def _is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"
