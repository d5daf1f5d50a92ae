"""Whether a kind of successor exists, which the arithmetic must know before it counts on it."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from reasoner.clauses.abox import ABox
from reasoner.clauses.numbering import TESTED
from reasoner.saturation.contexts import Context
from reasoner.tableau.verdicts import Outcome

CoreTest = Callable[[ABox, Context], Outcome]


@final
class CoreTests:
    """Tests whether a context's core is satisfiable, in a tableau of its own without the data.

    That tableau may need such a test itself, which goes to a third. The deepest has no way to make
    another, and assumes that the core is satisfiable. That can only hide a clash or spoil a guess.
    """

    def __init__(self, make: Callable[[], CoreTest] | None) -> None:
        self._make: Final = make
        self._test: CoreTest | None = None

    def may_exist(self, context: Context) -> bool:
        """False only if the core is shown to be unsatisfiable."""
        make, test = self._make, self._test
        if context.is_unsatisfiable or context.cached_labels or make is None:
            return not context.is_unsatisfiable
        if test is None:
            test = self._test = make()
        abox = ABox()
        for concept in context.concepts:
            abox.add_member(TESTED, concept)
        return test(abox, context) is Outcome.SATISFIABLE
