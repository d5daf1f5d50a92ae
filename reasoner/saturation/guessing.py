"""The guesses of a saturation that seeks a model, and taking back those that lead to a clash.

No guess is ever taken as entailed, so it cannot be wrong to make one, or to blame the wrong one.
All that counts is that the contexts which end without a clash are closed under the rules.
"""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, extend, vec

from reasoner.clauses.concepts import Concepts
from reasoner.clauses.numbering import NO_CONCEPT
from reasoner.packed.numbers import Concept
from reasoner.packed.sets import Marks
from reasoner.packed.ticker import Ticker
from reasoner.saturation.contexts import Context

_MOST_SEARCHED: Final = 500
"""How many contexts below a clash are searched for the guess that is to blame."""


@final
class Guessing:
    """`outlook` gives the context that some concepts have in the sound saturation."""

    def __init__(self, concepts: Concepts, outlook: Callable[[vec[Concept]], Context]) -> None:
        self._concepts: Final = concepts
        self._outlook: Final = outlook
        self._entailed: Final = Marks()
        self.clashed: Final[list[Context]] = []
        """The contexts that have become unsatisfiable since the last retraction, in that order."""

    def guess(self, context: Context) -> bool:
        """Give the context's open choice a disjunct that is not known to be wrong, if it can."""
        disjuncts = self._concepts.table[context.undecided].operands
        for disjunct in disjuncts:
            if disjunct in context.retracted:
                continue
            outlook = self._outlook(extend(append(context.core[:], disjunct), context.guesses))
            if not (outlook.is_unsatisfiable or outlook.nominal != NO_CONCEPT):
                context.guesses = append(context.guesses, disjunct)
                context.inbox = append(context.inbox, disjunct)
                if disjunct != disjuncts[len(disjuncts) - 1]:
                    context.retractable = disjunct
                return True
        return False

    def retract(self) -> bool:
        """Blame each clash on the nearest guesses that have an alternative. False if none has.

        Their contexts are forgotten, with all that have clashed through them. So they are made anew
        when their cores are next asked for. A disjunct is ruled out only for its core: to avoid it
        everywhere would mix the guesses, and so multiply the cores.
        """
        has_retracted, ticker = False, Ticker()
        for context in self.clashed:
            ticker.tick(64)
            if _is_explained(context):
                context.is_forgotten = True
            elif self._retract_below(context) or _retract_own(context):
                context.is_forgotten = has_retracted = True
        self.clashed.clear()
        return has_retracted

    def _retract_below(self, start: Context) -> bool:
        """A search in breadth, which forgets the way to each guess that it takes back.

        A context's own guesses have been checked together, so a clash needs one from below too.
        """
        sources: dict[Context, Context] = {start: start}
        level = [start]
        while level and len(sources) < _MOST_SEARCHED:
            below: list[Context] = []
            for context in level:
                for target in self._influences(context):
                    if target not in sources:
                        sources[target] = context
                        below.append(target)
            culprits = [context for context in below if _retract_own(context)]
            for context in culprits:
                while context is not start:
                    context.is_forgotten = True
                    context = sources[context]
            if culprits:
                return True
            level = below
        return False

    def _influences(self, context: Context) -> list[Context]:
        """The successors that give it something which does not follow from its core and guesses."""
        entailed = self._entailed
        outlook = self._outlook(extend(context.core[:], context.guesses))
        entailed.clear()
        entailed.add_all(outlook.concepts)
        return [
            link.target
            for link in context.links
            if link.target.is_guessed
            and any(not entailed.has(concept) for concept in link.returned)
        ]


def _is_explained(context: Context) -> bool:
    """Whether it has only passed on a clash that has been blamed on a guess."""
    return any(link.target.is_unsatisfiable and link.target.is_forgotten for link in context.links)


def _retract_own(context: Context) -> bool:
    guess = context.retractable
    if guess != NO_CONCEPT and guess not in context.retracted:
        context.retracted = append(context.retracted, guess)
    return guess != NO_CONCEPT
