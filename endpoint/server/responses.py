"""Results into responses.

A body is written in full before its first byte is sent, so that a failure or a limit is always an
error status and never a 200 that was cut off. A large body waits in a temporary file, from which
the WSGI server streams it without holding a thread or a snapshot for a slow client.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from io import BufferedIOBase, TextIOWrapper
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING, BinaryIO, cast

from flask import Response, request
from werkzeug.exceptions import NotAcceptable
from werkzeug.wsgi import wrap_file

from endpoint.server import parameters
from endpoint.server.negotiation import Format, negotiate
from endpoint.server.service import current_service
from endpoint.server.settings import MEGABYTE, spell_size
from entailment.sparql import ResultTooLargeError, Solutions, write_results
from reasoner.budget import current_budget
from reasoner.errors import InputError, LimitError
from reasoner.owl import Omission
from reasoner.owl.terms import Quad
from reasoner.syntax.rdf import write_quads

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_MOST_WARNINGS = 100


def chosen_format(offers: Sequence[Format]) -> Format:
    """The offer that this request prefers."""
    asked = parameters.several(*parameters.FORMATS)
    return negotiate(offers, request.headers.get("Accept", ""), asked)


def solutions_response(result: Solutions | bool, chosen: Format) -> Response:
    """The answer to SELECT or ASK."""
    response = Response(mimetype=chosen.media_type)
    with _body_of(response) as body:
        for chunk in write_results(result, chosen.name, spreadsheet=parameters.flag("spreadsheet")):
            body.write(chunk)
    return response


def quads_response(quads: Iterable[Quad], chosen: Format, prefixes: Mapping[str, str]) -> Response:
    """A graph or a dataset."""
    response = Response(mimetype=chosen.media_type)
    with _body_of(response) as body:
        text = TextIOWrapper(body, "utf-8", newline="")
        write_quads(quads, text, chosen.name, dict(prefixes))
        text.flush()
    return response


def json_response(data: object) -> Response:
    """An answer of the page's API, which the next update may change."""
    response = Response(mimetype="application/json")
    response.cache_control.no_store = True
    with _body_of(response) as body:
        body.write(json.dumps(data, separators=(",", ":")).encode() + b"\n")
    return response


def written_response(created: bool = False, omissions: Sequence[Omission] = ()) -> Response:
    """The answer to a write. It has a body only if there is something to warn of."""
    if omissions:
        lines = [f"warning: {each.reason}: {each.item}\n" for each in omissions[:_MOST_WARNINGS]]
        if more := len(omissions) - len(lines):
            lines.append(f"and {more:,} more\n")
        return Response("".join(lines), 201 if created else 200, mimetype="text/plain")
    response = Response(status=201 if created else 204)
    del response.content_type
    return response


@contextmanager
def _body_of(response: Response) -> Iterator[BinaryIO]:
    with ExitStack() as cleanup:
        spool = cleanup.enter_context(SpooledTemporaryFile(MEGABYTE))
        try:
            yield cast(BinaryIO, _Limited(spool, current_service().settings.max_result))
            size = spool.tell()
            spool.seek(0)
        except InputError as error:  # The format cannot carry this result.
            raise NotAcceptable(str(error)) from None
        except OSError as error:
            raise LimitError(f"the server cannot hold the result: {error.strerror}") from None
        response.vary.add("Accept")
        if size <= MEGABYTE:
            response.set_data(spool.read())
        else:
            response.response = wrap_file(request.environ, spool, 1 << 16)
            response.direct_passthrough = True
            response.content_length = size
            cleanup.pop_all()


class _Limited(BufferedIOBase):
    """Passes bytes on while the limits on size and time hold."""

    def __init__(self, target: SpooledTemporaryFile[bytes], most: int) -> None:
        self._target = target
        self._most = most

    def writable(self) -> bool:
        return True

    def write(self, data: ReadableBuffer) -> int:
        current_budget().check()
        written = self._target.write(data)
        if self._target.tell() > self._most:
            raise ResultTooLargeError(
                f"the result is larger than the limit of {spell_size(self._most)} (--max-result):"
                " ask for less, as with LIMIT"
            )
        return written
