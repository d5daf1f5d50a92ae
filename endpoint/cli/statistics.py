"""What `--stats` prints."""

from collections.abc import Iterator
from contextlib import suppress

from reasoner.budget import Budget


def statistics_lines(budget: Budget) -> Iterator[str]:
    """The seconds of each phase, the reasoner's counts, and the peak memory."""
    counts = {"tests": 0, "branches": 0, "cache hits": 0, **budget.counts}
    for phase, seconds in budget.seconds.items():
        yield f"{phase:<16}{seconds:>12.3f} s"
    for event, count in counts.items():
        yield f"{event:<16}{count:>12}"
    if peak := _peak_bytes():
        yield f"{'peak memory':<16}{peak >> 20:>12} MB"


def _peak_bytes() -> int | None:
    """Where the system tells. `getrusage` would count the memory of the parent process too."""
    with suppress(OSError), open("/proc/self/status", "rb") as lines:
        for line in lines:
            if line.startswith(b"VmHWM:"):
                return int(line.split()[1]) << 10
    return None
