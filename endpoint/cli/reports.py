"""What a command says about its own work: omissions and statistics."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from reasoner.budget import Budget

if TYPE_CHECKING:
    from reasoner.owl import Omission

_MOST_REASONS = 5
_MOST_CHARACTERS = 100


def omission_lines(omissions: Iterable[Omission], verbose: bool) -> Iterator[str]:
    """A line for each of the commonest reasons, or every item under its reason."""
    by_reason: dict[str, list[Omission]] = {}
    for omission in omissions:
        by_reason.setdefault(omission.reason, []).append(omission)
    if not by_reason:
        return
    groups = sorted(by_reason.values(), key=len, reverse=True)
    total = sum(map(len, groups))
    items = "1 item was" if total == 1 else f"{total:,} items were"
    hint = "" if verbose else " (--verbose lists all)"
    yield f"warning: {items} set aside or read with a guess{hint}"
    for group in groups if verbose else groups[:_MOST_REASONS]:
        heading = f"  {len(group):,} × {group[0].reason}"
        if verbose:
            yield heading
            for omission in group:
                yield f"    {omission.source}{omission.source and ': '}{omission.item}"
        else:
            yield f"{heading}: {_shortened(group[0].item)}{', ...' if len(group) > 1 else ''}"
    if not verbose and (rest := groups[_MOST_REASONS:]):
        yield f"  {sum(map(len, rest)):,} for other reasons"


def _shortened(item: str) -> str:
    item = " ".join(item.split())
    return item if len(item) <= _MOST_CHARACTERS else item[: _MOST_CHARACTERS - 3] + "..."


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
