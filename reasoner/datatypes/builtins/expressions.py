"""XPath's functions on regular expressions. They have groups and anchors, so `regex` runs them."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

import regex

from reasoner.budget import current_budget
from reasoner.errors import InputError

T = TypeVar("T")

_FLAGS = {"i": regex.IGNORECASE, "m": regex.MULTILINE, "s": regex.DOTALL, "x": 0, "q": 0}
_ESCAPES = {
    r"\s": r"[ \t\n\r]",
    r"\S": r"[^ \t\n\r]",
    r"\w": r"[^\p{P}\p{Z}\p{C}]",
    r"\W": r"[\p{P}\p{Z}\p{C}]",
    r"\i": r"[\p{L}_:]",
    r"\I": r"[^\p{L}_:]",
    r"\c": r"[\p{L}\p{M}\p{Nd}_:.\-]",
    r"\C": r"[^\p{L}\p{M}\p{Nd}_:.\-]",
}
_FIRST_SECONDS = 0.1


def matches(text: str, pattern: str, flags: str = "") -> bool:
    """Whether some part of the text matches."""
    expression = _compile(pattern, flags)
    return _within_budget(lambda seconds: expression.search(text, timeout=seconds)) is not None


def replace(text: str, pattern: str, replacement: str, flags: str = "") -> str | None:
    """The text with each match replaced. `$1` stands for the first group."""
    expression = _compile(pattern, flags)
    if matches("", pattern, flags):
        return None

    def expand(match: regex.Match[str]) -> str:
        def group(reference: regex.Match[str]) -> str:
            if reference[1]:
                return reference[1]
            return match[int(reference[2])] or "" if int(reference[2]) <= expression.groups else ""

        return replacement if "q" in flags else regex.sub(r"\\([\\$])|\$(\d)", group, replacement)

    return _within_budget(lambda seconds: expression.sub(expand, text, timeout=seconds))


def tokenize(text: str, pattern: str, flags: str = "") -> list[str]:
    """The different parts of the text between the matches."""
    expression = _compile(pattern, flags)
    if not text or matches("", pattern, flags):
        return []
    parts = _within_budget(lambda seconds: expression.split(text, timeout=seconds))
    return list(dict.fromkeys(parts[:: expression.groups + 1]))


@lru_cache(maxsize=256)
def _compile(pattern: str, flags: str) -> regex.Pattern[str]:
    if not set(flags) <= set(_FLAGS):
        raise InputError(f'the flags "{flags}" of a rule are not among {", ".join(_FLAGS)}')
    source = regex.escape(pattern) if "q" in flags else _translate(pattern, flags)
    try:
        return regex.compile(source, regex.VERSION1 + sum(_FLAGS[flag] for flag in set(flags)))
    except regex.error as error:
        raise InputError(f'the pattern "{pattern}" of a rule is malformed: {error}') from None


def _translate(pattern: str, flags: str) -> str:
    """From XPath's dialect to that of `regex`."""
    outside = {".": "." if "s" in flags else r"[^\n\r]", "$": "$" if "m" in flags else r"\Z"}
    if "x" in flags:
        outside |= dict.fromkeys(" \t\n\r", "")
    inside = {"-[": "--[", "&": r"\&", "|": r"\|", "~": r"\~"}
    pieces, depth = [], 0
    for token in regex.findall(r"(?s)\\[pP]\{Is|\\.|-\[|.", pattern):
        if token.endswith("{Is"):
            pieces.append(token.replace("Is", "Block="))
        else:
            pieces.append(_ESCAPES.get(token) or (inside if depth else outside).get(token, token))
        depth = max(0, depth + (token in ("[", "-[")) - (token == "]"))
    return "".join(pieces)


def _within_budget(attempt: Callable[[float], T]) -> T:
    """A match cannot be paused, so it starts again with more time until the budget says stop."""
    budget, seconds = current_budget(), _FIRST_SECONDS
    while True:
        budget.check()
        left = budget.remaining()
        try:
            return attempt(seconds if left is None else min(seconds, left + 0.001))
        except TimeoutError:
            seconds *= 2
