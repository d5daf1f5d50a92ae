"""Deterministic automata, to count and list the words of a language."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from reasoner.budget import current_budget
from reasoner.datatypes.lines import INFINITY
from reasoner.datatypes.regular.characters import CODE_POINTS, Characters
from reasoner.datatypes.regular.languages import NOTHING, Language, derivatives

_LONGEST_WALK = 256


class Automaton:
    """State 0 is the start. Only moves that can lead to acceptance are kept."""

    def __init__(self, language: Language, alphabet: Characters) -> None:
        budget = current_budget()
        states, numbers = [language], {language: 0}
        moves: list[dict[int, list[range]]] = []
        for state in states:
            budget.check()
            moves.append({})
            for target, ranges in _moves_from(state, alphabet).items():
                number = numbers.setdefault(target, len(states))
                if number == len(states):
                    states.append(target)
                moves[-1][number] = ranges
        self._accepting = {number for number, state in enumerate(states) if state.is_nullable}
        self._sources: list[list[int]] = [[] for _ in states]
        for source, targets in enumerate(moves):
            for number in targets:
                self._sources[number].append(source)
        useful = self._useful()
        self._moves = [{to: by for to, by in each.items() if to in useful} for each in moves]
        self._weights = [{to: sum(map(len, by)) for to, by in m.items()} for m in self._moves]
        self._is_finite = self._is_acyclic(useful)

    def count(self, shortest: int, stop: Any, limit: int) -> int:
        """The number of words with `shortest <= length < stop`, or the limit if that is less."""
        if stop == INFINITY and not self._is_finite:
            return limit
        budget = current_budget()
        paths = {0: 1}
        lengths: dict[frozenset[tuple[int, int]], int] = {}
        accepted: list[int] = []
        total = 0
        while paths and len(accepted) < stop and total < limit:
            budget.check()
            length = len(accepted)
            earlier = lengths.setdefault(frozenset(paths.items()), length)
            if earlier < length:
                # Counts are capped, so they come round: the rest is arithmetic.
                period = length - earlier
                for offset, words in enumerate(accepted[earlier:], earlier):
                    first = max(shortest, length)
                    total += words * ((offset - first) // period - (offset - stop) // period)
                break
            accepted.append(sum(n for state, n in paths.items() if state in self._accepting))
            total += accepted[-1] if length >= shortest else 0
            paths = self._extended(paths, limit)
        return min(total, limit)

    def words(self, shortest: int, stop: Any) -> Iterator[str]:
        """The words with `shortest <= length < stop`, short ones first."""
        budget = current_budget()
        finishing = [self._accepting]  # The states that accept after exactly so many characters.
        while finishing[-1] and len(finishing) <= stop:
            budget.check()
            if len(finishing) > shortest and 0 in finishing[-1]:
                yield from self._words(finishing)
            finishing.append({source for state in finishing[-1] for source in self._sources[state]})

    def _words(self, finishing: list[set[int]]) -> Iterator[str]:
        word: list[str] = []
        choices = [iter([("", 0)])]
        while choices:
            del word[len(choices) - 1 :]
            choice = next(choices[-1], None)
            if choice is None:
                choices.pop()
                continue
            word.append(choice[0])
            if len(word) == len(finishing):
                yield "".join(word)
            else:
                choices.append(self._options(choice[1], finishing[-len(word) - 1]))

    def _options(self, state: int, targets: set[int]) -> Iterator[tuple[str, int]]:
        for target, ranges in self._moves[state].items():
            if target in targets:
                yield from ((chr(code), target) for codes in ranges for code in codes)

    def _extended(self, paths: dict[int, int], limit: int) -> dict[int, int]:
        longer: dict[int, int] = {}
        for state, count in paths.items():
            for target, weight in self._weights[state].items():
                longer[target] = min(longer.get(target, 0) + count * weight, limit)
        return longer

    def _useful(self) -> set[int]:
        useful, todo = set(self._accepting), list(self._accepting)
        while todo:
            found = set(self._sources[todo.pop()]) - useful
            useful |= found
            todo += found
        return useful

    def _is_acyclic(self, useful: set[int]) -> bool:
        waiting = [len(targets) for targets in self._moves]
        done = [state for state in useful if not waiting[state]]
        for state in done:
            for source in self._sources[state]:
                waiting[source] -= 1
                if not waiting[source]:
                    done.append(source)
        return len(done) == len(useful)


@lru_cache(maxsize=256)
def automaton(language: Language, alphabet: Characters) -> Automaton:
    """The automaton of the language's words over the alphabet."""
    return Automaton(language, alphabet)


def count_words(
    language: Language, alphabet: Characters, shortest: int, stop: Any, limit: int
) -> int:
    """`Automaton.count`. One walk often finds enough words, and so saves building all states."""
    state, words, seen = language, 1, set()
    for length in range(min(stop, _LONGEST_WALK)):
        if state.is_nullable and length >= shortest and words >= limit:
            return limit
        seen.add(state)
        widths = {to: sum(map(len, by)) for to, by in _moves_from(state, alphabet).items()}
        if not widths:
            break
        state = max([to for to in widths if to not in seen] or widths, key=widths.__getitem__)
        words *= widths[state]
    return automaton(language, alphabet).count(shortest, stop, limit)


def _moves_from(state: Language, alphabet: Characters) -> dict[Language, list[range]]:
    moves: dict[Language, list[range]] = {}
    steps = derivatives(state)
    for first, last, is_legal in alphabet.pieces(0, CODE_POINTS):
        for start, stop, target in steps.pieces(first, last) if is_legal else ():
            if target is not NOTHING:
                moves.setdefault(target, []).append(range(start, stop))
    return moves
