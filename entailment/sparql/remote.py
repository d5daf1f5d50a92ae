"""A SELECT query to another endpoint, by the SPARQL 1.1 Protocol, within the budget."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from http.client import HTTPException
from threading import Event, Thread
from typing import Final
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPRedirectHandler, Request, build_opener

import pyoxigraph

from entailment.sparql.limits import OperationError, ResultTooLargeError
from entailment.sparql.tables import collect
from entailment.sparql.writers import MEDIA_TYPES
from reasoner.budget import current_budget
from reasoner.owl import Literal
from reasoner.owl.terms import Term

_ACCEPT: Final = f"{MEDIA_TYPES['json']}, {MEDIA_TYPES['xml']};q=0.9"
_LARGEST_ANSWER: Final = 1 << 28
_LONGEST_SILENCE: Final = 300.0
_POLL: Final = 0.02


def select(
    url: str, query: str, blank: Callable[[str], str], max_rows: int | None
) -> list[dict[str, Term]]:
    """The solutions, by variable. `blank` gives our blank node for a label of theirs."""
    if not url.lower().startswith(("http://", "https://")):
        raise OperationError(f"SERVICE <{url}> failed: only http and https are supported")
    try:
        body = _awaited(url, query)
        syntax = pyoxigraph.QueryResultsFormat
        is_xml = body[:100].lstrip().startswith(b"<")
        answer = pyoxigraph.parse_query_results(body, syntax.XML if is_xml else syntax.JSON)
        if not isinstance(answer, pyoxigraph.QuerySolutions):
            raise SyntaxError("it is the answer to an ASK")
        names = [f"?{variable.value}" for variable in answer.variables]
        solutions = (
            {n: _term(t, blank) for n, t in zip(names, row, strict=True) if t is not None}
            for row in answer
        )
        return collect(solutions, max_rows)
    except HTTPError as error:
        error.close()
        cause = f"it answered with status {error.code}"
        if 300 <= error.code < 400:
            cause += ", and redirects are not followed: name and allow the final address"
    except SyntaxError as error:
        cause = f"its answer is not SPARQL results in JSON or XML ({error})"
    except (OSError, HTTPException, ValueError) as error:
        cause = str(getattr(error, "reason", error))
    current_budget().check()
    raise OperationError(f"SERVICE <{url}> failed: {cause}")


class _NoRedirects(HTTPRedirectHandler):
    """A redirect could lead past the list of allowed endpoints."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _awaited(url: str, query: str) -> bytes:
    """The answer, fetched by a thread of its own: no time-out bounds a lookup or a slow trickle."""
    budget, abandoned = current_budget(), Event()
    left = budget.remaining()
    timeout = _LONGEST_SILENCE if left is None else min(left + 1, _LONGEST_SILENCE)
    answer: Future[bytes] = Future()

    def fetch() -> None:
        try:
            answer.set_result(_post(url, query, timeout, abandoned))
        except Exception as error:
            answer.set_exception(error)

    Thread(target=fetch, name="SERVICE", daemon=True).start()
    try:
        while not wait([answer], _POLL).done:
            budget.check()
    finally:
        abandoned.set()
    return answer.result()


def _post(url: str, query: str, timeout: float, abandoned: Event) -> bytes:
    headers = {"Accept": _ACCEPT, "User-Agent": "Eremite"}
    request = Request(url, urlencode({"query": query}).encode(), headers)
    body = bytearray()
    with build_opener(_NoRedirects).open(request, timeout=timeout) as response:
        while not abandoned.is_set() and (chunk := response.read1(1 << 16)):
            body += chunk
            if len(body) > _LARGEST_ANSWER:
                raise ResultTooLargeError(f"SERVICE <{url}> sent over {_LARGEST_ANSWER >> 20} MB")
    return bytes(body)


def _term(term: object, blank: Callable[[str], str]) -> Term:
    if isinstance(term, pyoxigraph.NamedNode):
        return term.value
    if isinstance(term, pyoxigraph.BlankNode):
        return blank(term.value)
    if isinstance(term, pyoxigraph.Literal):
        return Literal(term.value, term.datatype.value, term.language or "")
    raise SyntaxError("it has a term that RDF 1.1 does not have")
