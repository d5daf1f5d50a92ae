"""Keeps cores small, so that many successors share one context."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec

from reasoner.packed.numbers import Concept
from reasoner.packed.sets import Marks
from reasoner.packed.stack import Stack
from reasoner.saturation.contexts import Context, Contexts


@final
class Cores:
    """A core with or without a concept that follows from it has the same instances.

    So what a parent passes on needs a new context only where the successor does not derive it
    anyway. A label that rests on a guess does not follow from its core, and shows nothing here.
    """

    def __init__(self, contexts: Contexts, is_minimal: bool) -> None:
        self._contexts: Final = contexts
        self._is_minimal = is_minimal
        self._entailed: Final = Marks()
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
            self._entailed.clear()
            self._entailed.add_all(self.entailed_by(context))
            for concept in message:
                if not self._entailed.has(concept):
                    core.insert(concept)
        else:
            core.merge(message)
        return core.size > len(context.core)
