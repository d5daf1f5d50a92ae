"""Regular expressions with intersection and complement, and their derivatives.

The derivatives of an expression are the states of its deterministic automaton (Brzozowski, 1964).
They are made on demand, so matching a word never builds more states than the word has characters.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any, final

from reasoner.budget import current_budget
from reasoner.datatypes.regular.characters import Characters
from reasoner.datatypes.steps import Steps


@final
class Language:
    """An expression. The functions below make them, in a form that keeps derivatives finite."""

    __slots__ = ("_hash", "is_nullable", "operands", "operator")

    def __init__(self, operator: str, operands: Any, is_nullable: bool) -> None:
        self.operator = operator
        self.operands = operands
        self.is_nullable = is_nullable
        """Whether the empty word is in the language."""
        self._hash = hash((operator, operands))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Language)
            and self._hash == other._hash
            and self.operator == other.operator
            and self.operands == other.operands
        )

    def __and__(self, other: Language) -> Language:
        return _junction("and", (self, other))

    def __or__(self, other: Language) -> Language:
        return _junction("or", (self, other))

    def __invert__(self) -> Language:
        if self.operator == "not":
            inner: Language = self.operands
            return inner
        if self in (NOTHING, EVERYTHING):
            return EVERYTHING if self == NOTHING else NOTHING
        return Language("not", self, not self.is_nullable)

    def matches(self, word: str) -> bool:
        """Whether the word is in the language."""
        state = self
        for char in word:
            if state is EVERYTHING or state is NOTHING:
                break
            state = derivatives(state).at(ord(char))
        return state.is_nullable


NOTHING = Language("or", frozenset(), False)
EVERYTHING = Language("and", frozenset(), True)
EMPTY_WORD = Language("sequence", (), True)


def one_of(characters: Characters) -> Language:
    """The words of one of these characters."""
    return Language("character", characters, False)


def union(languages: Iterable[Language]) -> Language:
    """The words of any of the languages."""
    return _junction("or", languages)


def sequence(*languages: Language) -> Language:
    """The concatenation."""
    items = tuple(_flattened("sequence", languages))
    if NOTHING in items:
        return NOTHING
    if len(items) == 1:
        return items[0]
    return Language("sequence", items, all(item.is_nullable for item in items))


def repeat(language: Language, least: int = 0, most: int | None = None) -> Language:
    """Between so many words of the language. The counts stay numbers, however large."""
    if most == 0:
        return EMPTY_WORD
    least = 0 if language.is_nullable else least
    return Language("repeat", (language, least, most), least == 0)


def _flattened(operator: str, languages: Iterable[Language]) -> list[Language]:
    return [
        item
        for language in languages
        for item in (language.operands if language.operator == operator else [language])
    ]


def _junction(operator: str, languages: Iterable[Language]) -> Language:
    items = frozenset(_flattened(operator, languages))
    neutral, absorbing = (NOTHING, EVERYTHING) if operator == "or" else (EVERYTHING, NOTHING)
    if absorbing in items or any(i.operator == "not" and i.operands in items for i in items):
        return absorbing
    if len(items) <= 1:
        return next(iter(items), neutral)
    holds = any if operator == "or" else all
    return Language(operator, items, holds(item.is_nullable for item in items))


@lru_cache(maxsize=16384)
def derivatives(language: Language) -> Steps[Language]:
    """For each character, the language of what may follow it."""
    current_budget().check()
    operands = language.operands
    match language.operator:
        case "character":
            inside: Characters = operands
            return inside.map(lambda matches: EMPTY_WORD if matches else NOTHING)
        case "not":
            return derivatives(operands).map(Language.__invert__)
        case "and":
            all_of = map(derivatives, operands)
            return reduce(lambda a, b: a.merge(b, Language.__and__), all_of, Steps(EVERYTHING))
        case "or":
            return _any_of(map(derivatives, operands))
        case "repeat":
            body, least, most = operands
            return _followed(body, repeat(body, max(least - 1, 0), most and most - 1))
    starts = []
    for index, item in enumerate(operands):
        starts.append(_followed(item, sequence(*operands[index + 1 :])))
        if not item.is_nullable:
            break
    return _any_of(starts)


def _followed(first: Language, rest: Language) -> Steps[Language]:
    # Distributing over a union keeps a derivative a flat set of alternatives (Antimirov, 1996).
    return derivatives(first).map(
        lambda left: union(sequence(option, rest) for option in _flattened("or", [left]))
    )


def _any_of(options: Iterable[Steps[Language]]) -> Steps[Language]:
    return reduce(lambda a, b: a.merge(b, Language.__or__), options, Steps(NOTHING))
