"""Language tags, language ranges (RFC 4647), and sets of strings with a tag."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache

from reasoner.datatypes.lines import INFINITY, capped
from reasoner.datatypes.regular.automata import Automaton, automaton
from reasoner.datatypes.regular.characters import XML_CHARACTERS
from reasoner.datatypes.regular.languages import EVERYTHING, NOTHING, Language
from reasoner.datatypes.regular.patterns import read_pattern
from reasoner.datatypes.regular.words import Words
from reasoner.datatypes.steps import Steps
from reasoner.datatypes.values import Point, Value

_TAG = "[a-z]{1,8}(-[a-z0-9]{1,8})*"
_RANGE = r"([a-z]{1,8}|\*)(-([a-z0-9]{1,8}|\*))*"


def is_tag(text: str) -> bool:
    """Whether the text has the shape of a language tag."""
    return text.isascii() and re.fullmatch(_TAG, text.lower()) is not None


def read_range(text: str) -> Language | None:
    """The lower-case tags that match a range by extended filtering, or None if it is no range."""
    if not (text.isascii() and re.fullmatch(_RANGE, text.lower())):
        return None
    first, *rest = text.lower().split("-")
    # Subtags may be skipped on the way to the next one, unless they are single characters.
    later = "".join(f"(-[^-][^-]+)*-{subtag}" for subtag in rest if subtag != "*")
    return read_pattern(f"{'[^-]+' if first == '*' else first}{later}(-.*)?")


@cache
def _all_tags() -> Language:
    return read_pattern(_TAG)


def _automaton(tags: Language) -> Automaton:
    return automaton(tags & _all_tags(), XML_CHARACTERS)


class TaggedWords:
    """A partition of the tags, and for each block the texts that go with it."""

    def __init__(self, blocks: Iterable[tuple[Language, Words]]) -> None:
        by_texts: dict[Steps[Language], tuple[Language, Words]] = {}
        for tags, texts in blocks:
            if tags is EVERYTHING or _automaton(tags).count(0, INFINITY, 1):
                others, _ = by_texts.get(texts.by_length, (NOTHING, texts))
                by_texts[texts.by_length] = others | tags, texts
        self._blocks = list(by_texts.values())

    @staticmethod
    def of(texts: Words, tags: Language = EVERYTHING) -> TaggedWords:
        """Each of the texts with each of the tags."""
        if tags is EVERYTHING:
            return TaggedWords([(tags, texts)])
        return TaggedWords([(tags, texts), (~tags, texts & ~texts)])

    def __and__(self, other: TaggedWords) -> TaggedWords:
        return TaggedWords((a & b, x & y) for a, x in self._blocks for b, y in other._blocks)

    def __invert__(self) -> TaggedWords:
        return TaggedWords((tags, ~texts) for tags, texts in self._blocks)

    def __contains__(self, value: Point) -> bool:
        text, tag = value.key
        return any(tags.matches(tag) and text in texts for tags, texts in self._blocks)

    def __iter__(self) -> Iterator[Value]:
        for tags, texts in self._blocks:
            for text in texts:
                for tag in _automaton(tags).words(0, INFINITY):
                    yield Point("langString", (text, tag))

    def count(self, limit: int) -> int:
        # No block is empty, and a private subtag can lengthen any tag without moving it.
        return capped((limit * texts.count(1) for _, texts in self._blocks), limit)
