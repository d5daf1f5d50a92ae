"""Keeps cores small, so that many successors share one context."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec

from reasoner.packed.numbers import Concept
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context, Contexts


@final
class Cores:
    """A core with or without a concept that follows from it has the same instances.

    So what a parent passes on needs a new context only where the successor does not derive it
    anyway. A label that rests on a guess does not follow from its core, and shows nothing here.

    What is left out must still reach the successor's label. A context that is still at work cannot
    be trusted to derive it, since its own successor may be itself and wait for that very concept.
    So it is supplied. A finished context has all that follows from its core without a choice.
    """

    def __init__(self, contexts: Contexts, is_minimal: bool) -> None:
        self._contexts: Final = contexts
        self._is_minimal = is_minimal
        self._held: Final = Marks()
        self._key: Final = Stack()

    def entailed_by(self, context: Context) -> vec[Concept]:
        """What is known to follow from the context's core, without any guess."""
        lender = self._contexts.lender
        if lender is None:
            return context.concepts
        self._key.assign(context.core)
        sound = lender.find(self._key)
        return context.core if sound is None else sound.concepts

    def extend(self, context: Context, message: vec[Concept], core: Stack) -> bool:
        """Make `core` that of the context with the message too. False if that adds nothing."""
        core.assign(context.core)
        if self._is_minimal and len(message):
            self._held.clear()
            self._held.add_all(self.entailed_by(context))
            for concept in message:
                if not self._held.has(concept):
                    core.insert(concept)
        else:
            core.merge(message)
        return core.size > len(context.core)

    def supply(self, context: Context, message: vec[Concept]) -> bool:
        """Put what its label lacks of the message into its inbox. False if that is nothing."""
        held, waiting = self._held, len(context.inbox)
        held.clear()
        held.add_all(context.concepts)
        held.add_all(context.inbox)
        for concept in message:
            if not held.has(concept):
                context.inbox = append(context.inbox, concept)
        return len(context.inbox) > waiting
