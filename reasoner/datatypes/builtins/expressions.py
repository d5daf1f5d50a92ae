"""XPath's functions on regular expressions. They have groups and anchors, so `regex` runs them."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Final, TypeVar

import regex

from reasoner.budget import current_budget
from reasoner.errors import InputError, LimitError

_T = TypeVar("_T")

_PIECE: Final = re.compile(
    r"\\[pP]\{[\w-]+\}|\\.|\{[0-9]{1,9}(?:,[0-9]{0,9})?\}|\(\?(?:<?[=!]|[ims]*[:)])|-\[|.",
    re.DOTALL,
)
_NAME_START: Final = r"\p{L}\p{Nl}_:"
_NAME_REST: Final = _NAME_START + r"\p{Nd}\p{Mn}\p{Mc}.\-\xb7"
_CLASSES: Final = {
    r"\i": f"[{_NAME_START}]",
    r"\I": f"[^{_NAME_START}]",
    r"\c": f"[{_NAME_REST}]",
    r"\C": f"[^{_NAME_REST}]",
    r"\s": r"[ \t\n\r]",
    r"\S": r"[^ \t\n\r]",
}
_REPLACEMENT: Final = re.compile(r"\$([0-9]+)|\\([\\$])|([^\\$]+)|.")
_LARGEST: Final = 20_000
_LONGEST_RESULT: Final = 1 << 25
_FIRST_TURN: Final = 0.005


def matches(text: str, pattern: str, flags: str = "") -> bool:
    """Whether some part of the text matches. A malformed pattern is an `InputError`."""
    search = _compiled(pattern, flags).search
    return bool(_in_time(lambda limit, shared: search(text, timeout=limit, concurrent=shared)))


def replace(text: str, pattern: str, replacement: str, flags: str = "") -> str | None:
    """The text with each match replaced, where `$1` is the first group. None is XPath's error."""
    compiled = _compiled(pattern, flags)
    parts = [replacement] if "q" in flags else _template(replacement, compiled.groups)
    if parts is None or matches("", pattern, flags):
        return None

    def attempt(limit: float, shared: bool) -> str:
        length = len(text)

        def expand(found: regex.Match[str]) -> str:
            nonlocal length
            pieces = [part if isinstance(part, str) else found[part] or "" for part in parts]
            length += sum(map(len, pieces)) - len(found[0])
            if length > _LONGEST_RESULT:
                raise LimitError(f"a replacement would give over {_LONGEST_RESULT:,} characters")
            return "".join(pieces)

        return compiled.sub(expand, text, timeout=limit, concurrent=shared)

    return _in_time(attempt)


def tokenize(text: str, pattern: str, flags: str = "") -> list[str]:
    """The different parts of the text between the matches."""
    compiled = _compiled(pattern, flags)
    if not text or matches("", pattern, flags):
        return []
    parts = _in_time(lambda limit, shared: compiled.split(text, timeout=limit, concurrent=shared))
    return list(dict.fromkeys(parts[:: compiled.groups + 1]))


def _in_time(attempt: Callable[[float, bool], _T]) -> _T:
    """Try for ever longer turns, since a match can be given a time-out but cannot be resumed.

    The first turn keeps the interpreter's lock: handing it over would cost more than most matches.
    """
    turn = limit = _FIRST_TURN
    while True:
        try:
            return attempt(limit, turn > _FIRST_TURN)
        except TimeoutError:
            budget = current_budget()
            budget.check()
            turn *= 2
            left = budget.remaining()
            # The time-out counts processor time, of which a busy machine gives us only a share.
            limit = turn if left is None else min(turn, left / 2 + _FIRST_TURN)


def _template(replacement: str, groups: int) -> list[str | int] | None:
    parts: list[str | int] = []
    for digits, escaped, text in _REPLACEMENT.findall(replacement):
        if digits:
            length = min(len(digits), 6)
            while int(digits[:length]) > max(groups, 9):
                length -= 1
            parts += [
                int(digits[:length]) if int(digits[:length]) <= groups else "",
                digits[length:],
            ]
        elif escaped or text:
            parts.append(escaped or text)
        else:
            return None
    return parts


@lru_cache(maxsize=128)
def _compiled(pattern: str, flags: str) -> regex.Pattern[str]:
    if flags.strip("smixq"):
        raise InputError(f'the flags "{flags}" of a pattern are not among s, m, i, x and q')
    _ensure_size(len(pattern))
    options = regex.VERSION1 | (regex.IGNORECASE if "i" in flags else 0)
    try:
        source = regex.escape(pattern) if "q" in flags else _translated(pattern, flags)
        return regex.compile(f"(?-f){source}", options, cache_pattern=False)
    except regex.error as error:
        raise InputError(f'the pattern "{pattern}" is malformed: {error}') from None
    except RecursionError:
        raise LimitError("a regular expression is nested too deeply") from None


def _translated(pattern: str, flags: str) -> str:
    """An XPath regular expression in the syntax of the `regex` package."""
    outside = {
        ".": r"(?s:.)" if "s" in flags else r"[^\n\r]",
        "^": r"(?m:^)" if "m" in flags else "^",
        "$": r"(?m:$)" if "m" in flags else r"\Z",
        **dict.fromkeys(" \t\r\n" if "x" in flags else "", ""),
    }
    if re.match(r"\(\?[ims]+\)", pattern):
        inline, _, rest = pattern[2:].partition(")")
        return f"(?{inline}){_translated(rest, flags + inline)}"
    pieces: list[str] = []
    depth = 0
    for piece in _PIECE.findall(pattern):
        if piece in ("[", "-[") and (not depth or piece == "-["):
            # `[a-z-[aeiou]]` subtracts.
            piece, depth = "--[" if depth else piece, depth + 1
        elif piece == "]" and depth:
            depth -= 1
        elif piece in _CLASSES:
            piece = _CLASSES[piece]
        elif piece.startswith(("\\p{Is", "\\P{Is")):
            piece = piece.replace("{Is", "{Block=")
        elif depth:
            piece = "\\" + piece if piece in "[&|~" else piece
        elif piece == "{" or (piece in "?*" and pieces[-1:] == ["("]):
            raise regex.error(f"misplaced {piece}")  # It would start an extension of the package.
        else:
            piece = outside.get(piece, piece)
        if piece:
            pieces.append(piece)
    _ensure_size(_unrolled_size(pieces))
    return "".join(pieces)


def _unrolled_size(pieces: list[str]) -> int:
    """A bound on the size after the compiler, which cannot be stopped, has copied each repeat."""
    sizes, last = [0], 0
    for piece in pieces:
        if piece == "(" or (piece.startswith("(?") and not piece.endswith(")")):
            sizes.append(0)
            continue
        if piece[0] == "{" and len(piece) > 1:
            copies = int(piece[1:-1].partition(",")[0])
            sizes[-1] += last * copies
            last *= copies + 1
        elif piece == "+":
            sizes[-1] += last
            last *= 2
        else:
            last = 1 + (sizes.pop() if piece == ")" and len(sizes) > 1 else 0)
            sizes[-1] += last
        _ensure_size(last)
    return sum(sizes)


def _ensure_size(size: int) -> None:
    if size > _LARGEST:
        raise LimitError("a regular expression is too large: shorten it or its repeats")
