"""The frame of all real work in a route: its turn, its limits and its snapshot."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import request

from endpoint.server import parameters
from endpoint.server.gate import Gate
from endpoint.server.guards import check_write
from endpoint.server.service import Service, current_service
from entailment import KnowledgeBase, Snapshot
from reasoner.budget import Budget
from reasoner.errors import LimitError


@contextmanager
def reading() -> Iterator[Snapshot]:
    """The current snapshot. Inside, the limits of the server and `timeout=` hold."""
    service = current_service()
    with _working(service, service.readers) as knowledge:
        yield knowledge.snapshot


@contextmanager
def writing() -> Iterator[KnowledgeBase]:
    """As `reading`, for one request at a time, and only for one that may write."""
    service = current_service()
    check_write(request, service.settings)
    with _working(service, service.writers) as knowledge:
        yield knowledge


@contextmanager
def _working(service: Service, gate: Gate) -> Iterator[KnowledgeBase]:
    with _RequestBudget(service) as budget, gate.entered(budget.remaining()):
        budget.check()
        yield service.knowledge()


class _RequestBudget(Budget):
    """Also ends work whose result nobody would get."""

    def __init__(self, service: Service) -> None:
        most = service.settings.timeout
        super().__init__(
            min(parameters.seconds("timeout") or most, most), service.settings.max_memory
        )
        self._service = service
        self._client_has_gone = request.environ.get("waitress.client_disconnected", bool)

    def check(self) -> None:
        if self._service.is_stopping:
            raise LimitError("the server is stopping")
        if self._client_has_gone():
            raise LimitError("the client has closed the connection")
        super().check()
