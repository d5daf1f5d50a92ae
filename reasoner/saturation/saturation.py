"""Saturates contexts on demand, for any number of threads."""
# Compiled by mypyc.

from __future__ import annotations

from _thread import allocate_lock
from typing import TYPE_CHECKING, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from reasoner.budget import acquire
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import BOTTOM
from reasoner.packed.stack import Stack
from reasoner.packed.ticker import Ticker
from reasoner.saturation.closure import Closure
from reasoner.saturation.completeness import finish
from reasoner.saturation.contexts import Context, Contexts
from reasoner.saturation.label import Label
from reasoner.saturation.successors import Successors

if TYPE_CHECKING:
    from reasoner.constraints.data import DataSolver


@final
class Saturation:
    """A finished context never changes. The next call resumes what a limit cuts short."""

    def __init__(self, clauses: Clauses, known: dict[int, vec[i64]] | None = None) -> None:
        """`known` has what the ABox entails about the individuals of nominals."""
        self._anchors: dict[int, Context] = {}
        self._clauses = clauses
        self._concepts = clauses.concepts
        self.contexts = Contexts()
        self._closure = Closure(clauses.concepts, clauses.automata, known or {})
        self._successors = Successors(clauses.concepts, self.contexts, self._closure)
        self._queue: list[Context] = []
        self._started: i64 = 0
        self._finished: i64 = 0
        self._ticker = Ticker()
        self._lock = allocate_lock()
        self._solver: DataSolver | None = None

    def solver(self) -> DataSolver:
        solver = self._solver
        if solver is None:
            from reasoner.constraints.data import DataSolver

            solver = self._solver = DataSolver(self._concepts, self._clauses.ranges)
        return solver

    def check_data(self, label: Label) -> tuple[list[int], int]:
        """See `DataSolver.check`."""
        return self.solver().check(tuple(sorted(list(label.data))))  # noqa: C414

    def of_literal(self, literal: i64) -> Context:
        core = Stack()
        core.push(literal)
        return self.of_core(core)

    def of_core(self, core: Stack) -> Context:
        """The finished context of these sorted literals."""
        context = self.contexts.find(core)
        if context is not None and context.is_finished:
            return context
        if not self._lock.acquire(False):
            acquire(self._lock)
        try:
            context = self.contexts.find(core)
            if context is None:
                context = self.contexts.add(core)
            self._start_new()
            self._drain()
            while self._refute_by_data():
                self._drain()
            finish(self.contexts.all[self._finished :], self._concepts, self._anchors)
            self._finished = len(self.contexts.all)
        finally:
            self._lock.release()
        return context

    def anchor(self, anchors: dict[int, Context]) -> None:
        """From now on, witnesses hold only beside a model in which nominals have these labels."""
        self._anchors = anchors
        finish(self.contexts.all[: self._finished], self._concepts, anchors)

    def is_anchored(self) -> bool:
        return len(self._anchors) > 0

    def _schedule(self, context: Context) -> None:
        if not context.is_queued and not context.is_unsatisfiable:
            context.is_queued = True
            self._queue.append(context)

    def _start_new(self) -> None:
        while self._started < len(self.contexts.all):
            self._schedule(self.contexts.all[self._started])
            self._started += 1

    def _drain(self) -> None:
        while self._queue:
            self._ticker.tick(self._closure.literals.size)
            context = self._queue.pop()
            context.is_queued = False
            self._process(context)
            if self._started < len(self.contexts.all):
                # Below its new successors, so that it wakes once, when all have answered.
                self._schedule(context)
                self._start_new()

    def _process(self, context: Context) -> None:
        closure, successors = self._closure, self._successors
        size, full = len(context.literals), len(context.full)
        closure.load(context)
        successors.load(context)
        while True:
            closure.close(context)
            if not closure.has_clash:
                successors.link(context)
            if closure.is_closed():
                break
        closure.store(context)
        context.is_open_itself = not context.is_unsatisfiable and successors.is_open(context)
        is_news = (context.matters_to_counts or len(context.at_mosts) > 0) and (
            size != len(context.literals) or full != len(context.full) or successors.has_relinked
        )
        for port in context.ports:
            sent = len(port.returned)
            port.refresh(self._concepts)
            if len(port.sources) and (is_news or sent < len(port.returned)):
                news = port.returned[sent:]
                for source in port.sources:
                    source.inbox = extend(source.inbox, news)
                    self._schedule(source)

    def _refute_by_data(self) -> bool:
        for i in range(self._finished, len(self.contexts.all)):
            context = self.contexts.all[i]
            if not context.is_unsatisfiable and context.needs_solver(self._concepts):
                conflict, doubt = self.check_data(context)
                if conflict:
                    context.inbox = append(context.inbox, BOTTOM)
                    self._schedule(context)
                elif doubt < 0:
                    context.data_checked = len(context.data)
        return len(self._queue) > 0
