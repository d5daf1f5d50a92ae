"""HTTP requests that are safe to repeat, with time-outs and retries."""

import string
import time
from collections.abc import Mapping
from email.message import Message
from http.client import HTTPException, HTTPResponse, IncompleteRead
from typing import IO, Literal, NamedTuple
from urllib.error import URLError
from urllib.parse import quote, urljoin, urlsplit
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector, ProxyHandler, Request

from endpoint.remote.credentials import authorization
from reasoner.budget import current_budget
from reasoner.errors import EremiteError, InputError, LimitError
from reasoner.syntax.limits import MAX_DOCUMENT_BYTES

_PAUSES = (0.25, 1.0, 2.0)
_LONGEST_PAUSE = 30
_PASSING = {408, 429, 502, 503, 504}
_REDIRECTS = {301, 302, 303, 307, 308}
_MOST_REDIRECTS = 5
_QUOTED_BYTES = 400

Method = Literal["GET", "HEAD", "PUT"]
"""Each is idempotent. A repeated POST would add its blank nodes twice."""


class RemoteError(EremiteError):
    """Another server could not be reached, or refused. `status` is 0 if it did not answer."""

    def __init__(self, message: str, status: int = 0, retry_after: float = 0) -> None:
        super().__init__(message)
        self.status = status
        self.retry_after = retry_after


class Reply(NamedTuple):
    """A complete, successful response."""

    url: str
    headers: Message
    body: bytes


class Client:
    """Has the credentials in the `variables`, and bears a silence of `patience` seconds."""

    def __init__(self, variables: str, patience: float) -> None:
        self._variables = variables
        self._authorization = authorization(variables)
        self._patience = patience

    def send(
        self, method: Method, url: str, headers: Mapping[str, str], body: IO[bytes] | None = None
    ) -> Reply:
        """Make the request, and make it again after a failure that may pass."""
        url = checked_url(url)
        for pause in _PAUSES:
            try:
                return self._attempt(method, url, headers, body)
            except RemoteError as error:
                if error.status and error.status not in _PASSING:
                    raise
                _sleep(min(max(pause, error.retry_after), _LONGEST_PAUSE))
        return self._attempt(method, url, headers, body)

    def _attempt(
        self, method: Method, url: str, headers: Mapping[str, str], body: IO[bytes] | None
    ) -> Reply:
        origin = urlsplit(url)[:2]
        try:
            for _ in range(_MOST_REDIRECTS + 1):
                request = Request(url, body, {"User-Agent": "Eremite", **headers}, method=method)
                if self._authorization and urlsplit(url)[:2] == origin:
                    request.add_header("Authorization", self._authorization)
                if body is not None:
                    request.add_header("Content-Length", str(body.seek(0, 2)))
                    body.seek(0)
                with self._open(request) as response:
                    if response.status < 300:
                        return Reply(url, response.headers, self._read(response, url))
                    location = response.headers["Location"]
                    if response.status not in _REDIRECTS or not location or method == "PUT":
                        raise _refusal(method, url, response, self._variables)
                url = checked_url(urljoin(url, location))
        except (OSError, HTTPException, ValueError) as error:
            current_budget().check()
            cause = error.reason if isinstance(error, URLError) else error
            if isinstance(cause, TimeoutError):
                raise LimitError(f"{url} was silent for {self._patience:g} s") from None
            reason = getattr(cause, "strerror", None) or cause
            if isinstance(cause, IncompleteRead):
                reason = "the response was cut short"
            raise RemoteError(f"{method} {url} failed: {reason}") from None
        raise RemoteError(f"{method} {url} failed: too many redirects", response.status)

    def _open(self, request: Request) -> HTTPResponse:
        # The default opener would also read files, and follow redirects with the credentials.
        opener = OpenerDirector()
        for handler in (ProxyHandler(), HTTPHandler(), HTTPSHandler()):
            opener.add_handler(handler)
        left = current_budget().remaining()
        timeout = self._patience if left is None else min(self._patience, left + 0.01)
        response: HTTPResponse = opener.open(request, timeout=timeout)
        return response

    def _read(self, response: HTTPResponse, url: str) -> bytes:
        body = bytearray()
        while chunk := response.read1(1 << 20):
            current_budget().check()
            body += chunk
            if len(body) > MAX_DOCUMENT_BYTES:
                raise LimitError(f"{url} is larger than {MAX_DOCUMENT_BYTES:,} bytes")
        # N-Triples that are cut at the end of a line would parse.
        if response.length:
            raise IncompleteRead(b"")
        return bytes(body)


def checked_url(url: str) -> str:
    """The URL in ASCII. Raises `InputError` unless it is an http or https URL without secrets."""
    try:
        parts = urlsplit(url)
        if parts.username is not None:
            raise InputError("a URL may not hold credentials: give them in the environment")
        if parts.fragment and "graph=" in parts.query:
            raise InputError("a # in the name of a graph must be written %23", url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            path, query = (quote(part, string.punctuation) for part in (parts.path, parts.query))
            return parts._replace(path=path, query=query, fragment="").geturl()
    except ValueError:
        pass
    raise InputError(f"{url.rpartition('@')[2]!r} is not an http or https URL")


def _refusal(method: Method, url: str, response: HTTPResponse, variables: str) -> RemoteError:
    message = f"{method} {url} failed with {response.status} {response.reason}"
    if location := response.headers["Location"]:
        message += f": the server points to {location}"
    elif response.status == 401:
        message += f": set {variables}_TOKEN, or {variables}_USER and {variables}_PASSWORD"
    elif response.headers.get_content_type() != "text/html":
        words = response.read(_QUOTED_BYTES).decode(errors="replace").split()
        message += f": {' '.join(words)}" if words else ""
    delay = response.headers.get("Retry-After", "")
    return RemoteError(message, response.status, int(delay) if delay.isdecimal() else 0)


def _sleep(seconds: float) -> None:
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        current_budget().check()
        time.sleep(min(left, 0.05))
