"""Saturates contexts on demand, for any number of threads."""
# Compiled by mypyc.

from __future__ import annotations

from _thread import allocate_lock
from typing import TYPE_CHECKING, Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from reasoner.budget import acquire
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.numbering import BOTTOM, NO_CONCEPT
from reasoner.packed.numbers import Concept
from reasoner.packed.stack import Stack
from reasoner.packed.ticker import Ticker
from reasoner.saturation.closure import Closure
from reasoner.saturation.completeness import finish
from reasoner.saturation.contexts import Context, Contexts
from reasoner.saturation.cores import Cores
from reasoner.saturation.guessing import Guessing
from reasoner.saturation.label import Label
from reasoner.saturation.successors import Successors

if TYPE_CHECKING:
    from reasoner.constraints.data import DataSolver

_SPARE_CONTEXTS: Final = 5000


@final
class Saturation:
    """A finished context's label never changes. The next call resumes what a limit cuts short."""

    def __init__(
        self,
        clauses: Clauses,
        known: dict[Concept, vec[Concept]] | None = None,
        sound: Saturation | None = None,
    ) -> None:
        """`known` has what the ABox entails about the individuals of nominals.

        Given a `sound` saturation, this one guesses at its choices, and yields only cached labels.
        """
        self._known: Final = known
        self._sound: Final = sound
        self._guesser: Saturation | None = None
        self._has_given_up = False
        self._anchors: dict[Concept, Context] = {} if sound is None else sound._anchors
        self._clauses: Final = clauses
        self._concepts: Final = clauses.concepts
        self.contexts: Final[Contexts] = Contexts(None if sound is None else sound.contexts)
        self._closure: Final = Closure(clauses.concepts, clauses.automata, known or {})
        self._successors: Final = Successors(clauses, self.contexts, self._closure)
        self._guessing: Final = (
            None if sound is None else Guessing(clauses.concepts, sound._of_concepts)
        )
        self._queue: Final[list[Context]] = []
        self._unexpanded: Final[list[Context]] = []
        """Those that pass their universal restrictions on when the queue is empty."""
        self._started: i64 = 0
        self._finished: i64 = 0
        self._repeated: i64 = 0
        """How many contexts were started because a guess was taken back."""
        self._ticker: Final = Ticker()
        self._lock: Final = allocate_lock()
        self._solver: DataSolver | None = None

    def solver(self) -> DataSolver:
        solver = self._solver
        if solver is None:
            from reasoner.constraints.data import DataSolver

            solver = self._solver = DataSolver(self._concepts, self._clauses.ranges)
        return solver

    def check_data(self, label: Label) -> tuple[list[Concept], Concept]:
        """See `DataSolver.check`."""
        return self.solver().check(tuple(sorted(list(label.data))))  # noqa: C414

    def new_cores(self) -> Cores:
        """A maker of this saturation's cores, for one thread."""
        return Cores(self.contexts, self._clauses.shares_contexts)

    def of_concept(self, concept: Concept) -> Context:
        return self.of_core(_stacked(vec[Concept]([concept])))

    def of_core(self, core: Stack) -> Context:
        """The finished context of these sorted concepts."""
        context = self.contexts.find(core)
        if context is not None and context.is_finished:
            return context
        if not self._lock.acquire(False):
            acquire(self._lock)
        try:
            context = self._saturate(core)
            while context.is_unsatisfiable and self._retract():
                started = self._started
                context = self._saturate(core)
                self._repeated += self._started - started
        finally:
            self._lock.release()
        return context

    def guess_model(self, context: Context) -> None:
        """Saturate an open context again, with a guess at each choice.

        If that ends without a clash and with nothing open, its contexts are a model, and the label
        is cached. Nothing that rests on a guess is ever taken as entailed, and a clash shows
        nothing.
        """
        guesser = self._guesser
        if guesser is None:
            guesser = self._guesser = Saturation(self._clauses, self._known, self)
        if context.is_open and not context.has_guessed and not guesser._has_given_up:
            guessed = guesser.of_core(_stacked(context.core))
            context.has_guessed = True
            if guessed.is_finished and guessed.cached_labels:
                context.cached_labels.append(guessed)

    def anchor(self, anchors: dict[Concept, Context]) -> None:
        """From now on, a cached label holds only beside a model with these labels for nominals."""
        self._anchors, self._guesser = anchors, None
        for context in self.contexts.all:
            context.has_guessed = False
        finish(self.contexts.all[: self._finished], self._concepts, anchors)

    def unfinished(self) -> list[Context]:
        """The contexts that a limit has cut short, here or else among the guesses."""
        own = [] if self._has_given_up else self.contexts.all[self._finished :]
        guesser = self._guesser
        return own if own or guesser is None else guesser.unfinished()

    def is_anchored(self) -> bool:
        return len(self._anchors) > 0

    def _of_concepts(self, concepts: vec[Concept]) -> Context:
        return self.of_core(_stacked(concepts))

    def _saturate(self, core: Stack) -> Context:
        context = self.contexts.find(core)
        if context is None:
            context = self.contexts.add(core)
        self._start_new()
        self._drain()
        while self._refute_by_data() or self._guess():
            self._drain()
        if not self._has_given_up:
            finish(self.contexts.all[self._finished :], self._concepts, self._anchors)
            self._finished = len(self.contexts.all)
        return context

    def _schedule(self, context: Context) -> None:
        if not context.is_queued and not context.is_unsatisfiable:
            context.is_queued = True
            self._queue.append(context)

    def _start_new(self) -> None:
        while self._started < len(self.contexts.all):
            self._schedule(self.contexts.all[self._started])
            self._started += 1

    def _drain(self) -> None:
        while self._queue or self._unexpanded:
            if self._sound is not None and self._started - self._repeated > self._allowance():
                self._has_given_up = True
                self._queue.clear()
                self._unexpanded.clear()
                return
            self._ticker.tick(self._closure.size())
            # Each larger core is a new context, with successors of its own. So a core grows only
            # when all else is derived, which spares most of the cores between its first and last.
            expands = not self._queue
            context = self._unexpanded.pop() if expands else self._queue.pop()
            context.is_queued = False
            context.is_unexpanded = context.is_unexpanded and not expands
            if expands and context.is_unsatisfiable:
                continue
            self._process(context, expands)
            if not (
                context.is_unexpanded or context.is_unsatisfiable
            ) and self._successors.can_expand(context):
                context.is_unexpanded = True
                self._unexpanded.append(context)
            if self._started < len(self.contexts.all):
                # Below its new successors, so that it wakes once, when all have answered.
                self._schedule(context)
                self._start_new()

    def _process(self, context: Context, expands: bool) -> None:
        closure, successors = self._closure, self._successors
        size, full = len(context.concepts), len(context.full)
        closure.load(context)
        successors.load(context)
        if expands:
            successors.expand(context)
        while True:
            closure.close(context)
            if not closure.has_clash:
                successors.link(context)
            if closure.is_closed():
                break
        closure.store(context)
        while successors.supplied:
            self._schedule(successors.supplied.pop())
        if context.is_unsatisfiable and self._guessing is not None:
            self._guessing.clashed.append(context)
        context.is_open_itself = not context.is_unsatisfiable and successors.is_open(context)
        wakes_sources = (context.matters_to_counts or len(context.at_mosts) > 0) and (
            size != len(context.concepts) or full != len(context.full) or successors.has_relinked
        )
        for link in context.incoming:
            sent = len(link.returned)
            link.refresh(self._concepts)
            if len(link.sources) and (wakes_sources or sent < len(link.returned)):
                delta = link.returned[sent:]
                for source in link.sources:
                    source.inbox = extend(source.inbox, delta)
                    self._schedule(source)

    def _refute_by_data(self) -> bool:
        """C ⊑ R₁ … C ⊑ Rₙ    no data values meet the restrictions R₁ … Rₙ
        ───────────────────────────────────────────────────────────────
                                     C ⊑ ⊥
        """
        for i in range(self._finished, 0 if self._has_given_up else len(self.contexts.all)):
            context = self.contexts.all[i]
            if not context.is_unsatisfiable and context.needs_solver(self._concepts):
                conflict, undecided = self.check_data(context)
                if conflict:
                    context.inbox = append(context.inbox, BOTTOM)
                    self._schedule(context)
                elif undecided == NO_CONCEPT:
                    context.data_checked = len(context.data)
        return len(self._queue) > 0

    def _guess(self) -> bool:
        """Give each context with an open choice a disjunct."""
        guessing = self._guessing
        if guessing is None or self._has_given_up:
            return False
        for i in range(self._finished, len(self.contexts.all)):
            context = self.contexts.all[i]
            if (
                context.undecided != NO_CONCEPT
                and not context.is_unsatisfiable
                and context.nominal == NO_CONCEPT
            ):
                if guessing.guess(context):
                    self._schedule(context)
                context.undecided = NO_CONCEPT
        return len(self._queue) > 0

    def _retract(self) -> bool:
        """Take back the guesses behind the clashes, unless that has cost too much already."""
        guessing = self._guessing
        if guessing is None or 2 * self._repeated > self._allowance():
            return False
        return guessing.retract()

    def _allowance(self) -> i64:
        """How many contexts the first guesses may take. The later ones may take half as many."""
        sound = self._sound
        assert sound is not None
        return 2 * sound._started + _SPARE_CONTEXTS


def _stacked(concepts: vec[Concept]) -> Stack:
    core = Stack()
    for concept in concepts:
        core.insert(concept)
    return core
