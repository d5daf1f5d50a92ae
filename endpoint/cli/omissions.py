"""The warning about what was set aside or read with a guess."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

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
