"""Tasks on other processes or machines, where a worker that dies costs only time."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import closing, contextmanager
from multiprocessing import get_context
from multiprocessing.connection import Connection
from threading import Thread
from time import monotonic
from typing import Any, NamedTuple, TypeVar, cast

from reasoner.budget import Budget, current_budget
from reasoner.errors import EremiteError, InputError

T = TypeVar("T")

Workers = int | str | Executor
"""A number of local processes, the address of a Dask scheduler, or an executor of one's own."""

_POLL_SECONDS = 0.05
_CONNECT_SECONDS = 10.0
_DESERTED_SECONDS = 10.0


class Pool(NamedTuple):
    """An executor, and how many workers it has at the moment."""

    executor: Executor
    size: Callable[[], int]


@contextmanager
def connect(workers: Workers) -> Iterator[Pool]:
    """Start the processes, or reach the cluster."""
    if isinstance(workers, Executor):
        # The interface does not tell the size, but the standard library's pools have it.
        yield Pool(workers, lambda: getattr(workers, "_max_workers", os.cpu_count() or 1))
    else:
        with _cluster(workers) if isinstance(workers, str) else _processes(workers) as pool:
            yield pool


def run(pool: Pool, tasks: Sequence[Callable[[], T]]) -> list[T]:
    """The results of the tasks, in any order. What the workers lose is done in this process."""
    budget = current_budget()
    results: list[T] = []
    lost: list[Callable[[], T]] = []
    pending: dict[Future[tuple[T, dict[str, int]]], Callable[[], T]] = {}
    try:
        for task in tasks:
            try:
                future = pool.executor.submit(_limited, task, budget.remaining(), budget.max_memory)
                pending[future] = task
            except Exception:  # Each kind of executor has its own way to be broken.
                lost.append(task)
        staffed = monotonic()
        while pending and monotonic() - staffed < _DESERTED_SECONDS:
            budget.check()
            for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                task = pending.pop(future)
                if _is_lost(future):
                    lost.append(task)
                    continue
                result, counts = future.result()
                results.append(result)
                budget.advance()
                for event, times in {**counts, "groups done by workers": 1}.items():
                    budget.count(event, times)
            if monotonic() - staffed > _DESERTED_SECONDS / 4 and pool.size():
                staffed = monotonic()
    finally:
        for future in pending:
            future.cancel()
    for task in [*lost, *pending.values()]:
        budget.count("groups lost by workers")
        results.append(task())
    return results


def _is_lost(future: Future[Any]) -> bool:
    """Whether it failed other than on purpose. A fault in the task will show when it is redone."""
    return future.cancelled() or not isinstance(future.exception(), EremiteError | None)


def _limited(
    task: Callable[[], T], timeout: float | None, max_memory: int | None
) -> tuple[T, dict[str, int]]:
    with Budget(timeout, max_memory) as budget:
        return task(), budget.counts


@contextmanager
def _processes(count: int) -> Iterator[Pool]:
    if count < 1:
        raise InputError(f"the number of workers must be at least 1, not {count}")
    count = min(count, max(2, os.cpu_count() or 1))
    # Forking is unsafe in a program with threads, such as the endpoint.
    context = get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    executor = ProcessPoolExecutor(count, context, _follow, (lifeline,))
    with closing(lifeline), executor, closing(held):
        yield Pool(executor, lambda: count)


def _follow(lifeline: Connection) -> None:
    """End this worker as soon as its parent lets go of the pipe, or dies."""

    def watch() -> None:
        lifeline.poll(None)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    if not address.strip():
        raise InputError("the scheduler's address is empty: give what `dask scheduler` prints")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'eremite[dask]'") from None
    budget = current_budget()
    timeout = min(_CONNECT_SECONDS, budget.remaining() or _CONNECT_SECONDS)
    try:
        client = cast(Any, Client)(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        budget.check()
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}):"
            " give the address that `dask scheduler` prints"
        ) from None

    def size() -> int:
        try:
            return len(client.nthreads())
        except (OSError, RuntimeError):
            return 0

    with client:
        yield Pool(client.get_executor(pure=False), size)
