"""One download over HTTP or HTTPS, within limits."""

from __future__ import annotations

import threading
import time
from http.client import HTTPException, IncompleteRead
from typing import NamedTuple
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import quote

from reasoner.budget import current_budget
from reasoner.errors import InputError
from reasoner.syntax import limits

_SILENT_SECONDS = 30
_CHUNK = 1 << 16


class Download(NamedTuple):
    content: bytes
    url: str
    """After redirects."""
    stale: str = ""
    """If the content is an old copy, why there is no new one."""


class Transfer(threading.Thread):
    """In a thread, because a server can drag out each step that a socket's timeout bounds."""

    def __init__(self, url: str, accept: str) -> None:
        super().__init__(daemon=True)
        self._url = url
        self._accept = accept
        self._abandoned = False
        self._outcome: Download | str = "it broke off"

    def result(self) -> Download:
        deadline = time.monotonic() + limits.MAX_DOWNLOAD_SECONDS
        self.start()
        try:
            while self.is_alive() and time.monotonic() < deadline:
                self.join(0.02)
                current_budget().check()
            late = f"it took longer than the limit of {limits.MAX_DOWNLOAD_SECONDS:g} s"
            outcome = late if self.is_alive() else self._outcome
        finally:
            self._abandoned = True
        if isinstance(outcome, str):
            raise InputError(f"the download failed: {outcome}", self._url)
        return outcome

    def run(self) -> None:
        try:
            self._outcome = self._get()
        except HTTPError as error:
            self._outcome = (
                f"the server answered {error.code} {' '.join(str(error.reason).split())}"
            )
            error.close()
        except URLError as error:
            self._outcome = str(error.reason)
        except IncompleteRead:
            self._outcome = "the answer is cut short"
        except (OSError, HTTPException, ValueError) as error:
            self._outcome = str(error) or type(error).__name__

    def _get(self) -> Download | str:
        # Not `urlopen`, which would follow a redirect to FTP.
        opener = request.OpenerDirector()
        for handler in (
            request.ProxyHandler,
            request.UnknownHandler,
            request.HTTPHandler,
            request.HTTPSHandler,
            request.HTTPDefaultErrorHandler,
            request.HTTPRedirectHandler,
            request.HTTPErrorProcessor,
        ):
            opener.add_handler(handler())
        address = quote(self._url, safe="%/:=&?~+!$,;'@()*[]")
        headers = {"Accept": self._accept, "Accept-Encoding": "gzip", "User-Agent": "eremite"}
        too_large = f"it is larger than the limit of {limits.MAX_DOWNLOAD_BYTES >> 20:,} MB"
        with opener.open(request.Request(address, None, headers), None, _SILENT_SECONDS) as answer:
            if (answer.length or 0) > limits.MAX_DOWNLOAD_BYTES:
                return too_large
            content = bytearray()
            while not self._abandoned and (chunk := answer.read1(_CHUNK)):
                content += chunk
                if len(content) > limits.MAX_DOWNLOAD_BYTES:
                    return too_large
            if answer.length:
                raise IncompleteRead(b"")
            return Download(bytes(content), self._url if answer.url == address else answer.url)
