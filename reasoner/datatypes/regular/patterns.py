"""The regular expressions of XML Schema 1.1, appendix G."""

from __future__ import annotations

from operator import not_, or_

from reasoner.datatypes.regular.characters import (
    Characters,
    characters,
    escaped_class,
    property_class,
)
from reasoner.datatypes.regular.languages import Language, one_of, repeat, sequence, union
from reasoner.errors import InputError

_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", **{char: char for char in "\\|.?*+(){}-[]^"}}
_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_DEEPEST = 50
_MOST_DIGITS = 100


def read_pattern(pattern: str) -> Language:
    """The words that match the pattern as a whole."""
    return _Reader(pattern).pattern()


class _Reader:
    def __init__(self, text: str) -> None:
        self._text = text
        self._at = 0

    def pattern(self) -> Language:
        language = self._branches(0)
        if self._peek():
            raise self._error("this ) closes nothing")
        return language

    def _branches(self, depth: int) -> Language:
        self._check(depth)
        branches: list[list[Language]] = [[]]
        while self._peek() not in ("", ")"):
            if self._skip("|"):
                branches.append([])
            else:
                branches[-1].append(self._quantified(self._atom(depth)))
        return union(sequence(*pieces) for pieces in branches)

    def _atom(self, depth: int) -> Language:
        if self._skip("("):
            language = self._branches(depth + 1)
            self._expect(")")
            return language
        if self._skip("["):
            return one_of(self._group(depth + 1))
        if self._skip("."):
            return one_of(characters("\n", "\r").map(not_))
        if self._peek() in "?*+{}]":
            raise self._error(f"{self._peek()} is out of place, or needs a backslash")
        item = self._character()
        return one_of(characters(item) if isinstance(item, str) else item)

    def _quantified(self, atom: Language) -> Language:
        for symbol, counts in _QUANTIFIERS.items():
            if self._skip(symbol):
                return repeat(atom, *counts)
        if not self._skip("{"):
            return atom
        first, comma, second = self._until("}").partition(",")
        numerals = [first, second] if second else [first]
        if not all(n.isascii() and n.isdigit() and len(n) < _MOST_DIGITS for n in numerals):
            raise self._error("a count must be {n}, {n,} or {n,m}")
        least, most = int(first), int(numerals[-1])
        if least > most:
            raise self._error("the counts are in the wrong order")
        return repeat(atom, least, None if comma and not second else most)

    def _group(self, depth: int) -> Characters:
        """A character class, after its opening bracket."""
        self._check(depth)
        negated = self._skip("^")
        members = self._member()
        while self._peek() != "]" and self._peek(2) != "-[":
            members = members.merge(self._member(), or_)
        if negated:
            members = members.map(not_)
        if self._skip("-["):
            members = members.merge(self._group(depth + 1), lambda a, b: a and not b)
        self._expect("]")
        return members

    def _member(self) -> Characters:
        if self._peek() in ("[", "]"):
            raise self._error(f"{self._peek()} needs a backslash in a class")
        first = self._character()
        if not isinstance(first, str):
            return first
        if self._peek(2) in ("-]", "-[") or self._peek(3) == "--[" or not self._skip("-"):
            return characters(first)
        last = self._character()
        if not isinstance(last, str) or last < first:
            raise self._error("a range must run from a character to a later one")
        return characters(first + last)

    def _character(self) -> str | Characters:
        """One character, or the class of an escape."""
        char = self._next()
        if char != "\\":
            return char
        char = self._next()
        if char in _ESCAPES:
            return _ESCAPES[char]
        if char in "pP":
            self._expect("{")
            name = self._until("}")
            members = property_class(name)
            if members is None:
                raise self._error(f"{name} is no Unicode category or block")
        elif char in "sicdwSICDW":
            members = escaped_class(char.lower())
        else:
            raise self._error(f"XML Schema has no escape \\{char}")
        return members.map(not_) if char.isupper() else members

    def _peek(self, length: int = 1) -> str:
        return self._text[self._at : self._at + length]

    def _next(self) -> str:
        if not self._peek():
            raise self._error("it ends too early")
        self._at += 1
        return self._text[self._at - 1]

    def _skip(self, text: str) -> bool:
        found = self._text.startswith(text, self._at)
        self._at += found * len(text)
        return found

    def _expect(self, text: str) -> None:
        if not self._skip(text):
            raise self._error(f"{text} is missing")

    def _until(self, closing: str) -> str:
        start = self._at
        while self._peek() not in ("", closing):
            self._at += 1
        self._expect(closing)
        return self._text[start : self._at - 1]

    def _check(self, depth: int) -> None:
        if depth > _DEEPEST:
            raise self._error(f"it is nested more than {_DEEPEST} deep")

    def _error(self, reason: str) -> InputError:
        place = min(self._at + 1, len(self._text))
        return InputError(f'the pattern "{self._text}" is malformed at character {place}: {reason}')
