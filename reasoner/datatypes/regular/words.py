"""Sets of words. Lengths are kept apart from patterns, so a large one builds no states."""

from __future__ import annotations

from collections.abc import Iterator
from operator import and_, invert

from reasoner.datatypes.lines import INFINITY, capped
from reasoner.datatypes.regular.automata import automaton, count_words
from reasoner.datatypes.regular.characters import Characters
from reasoner.datatypes.regular.languages import EVERYTHING, NOTHING, Language
from reasoner.datatypes.steps import Steps
from reasoner.datatypes.values import Point, Value

LENGTHS = ("length", "minLength", "maxLength")


class Words:
    """A part of a space of words: for each length, the language that words of it must be in."""

    def __init__(self, space: str, alphabet: Characters, by_length: Steps[Language]) -> None:
        self._space = space
        self._alphabet = alphabet
        self.by_length = by_length

    @staticmethod
    def matching(space: str, alphabet: Characters, language: Language = EVERYTHING) -> Words:
        """The words of a language."""
        return Words(space, alphabet, Steps(language))

    @staticmethod
    def of_length(space: str, alphabet: Characters, facet: str, length: int) -> Words:
        """The words that one of the `LENGTHS` keeps."""
        shorter = EVERYTHING if facet == "maxLength" else NOTHING
        longer = EVERYTHING if facet == "minLength" else NOTHING
        return Words(space, alphabet, Steps(shorter, [(length, EVERYTHING), (length + 1, longer)]))

    def __and__(self, other: Words) -> Words:
        return Words(self._space, self._alphabet, self.by_length.merge(other.by_length, and_))

    def __invert__(self) -> Words:
        return Words(self._space, self._alphabet, self.by_length.map(invert))

    def __contains__(self, value: str | Point) -> bool:
        word = value if isinstance(value, str) else value.key
        return self.by_length.at(len(word)).matches(word)

    def __iter__(self) -> Iterator[Value]:
        for start, stop, language in self.by_length.pieces(0, INFINITY):
            for word in automaton(language, self._alphabet).words(start, stop):
                yield word if self._space == "string" else Point(self._space, word)

    def count(self, limit: int) -> int:
        sizes = (
            count_words(language, self._alphabet, start, stop, limit)
            for start, stop, language in self.by_length.pieces(0, INFINITY)
        )
        return capped(sizes, limit)
