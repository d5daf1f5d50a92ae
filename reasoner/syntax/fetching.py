"""Downloads over HTTP and HTTPS, within limits, and their cache."""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
import threading
import time
from contextlib import suppress
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from typing import NamedTuple
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import quote

from reasoner.budget import current_budget
from reasoner.errors import InputError
from reasoner.syntax import limits

ONTOLOGIES = (
    "application/rdf+xml, text/turtle, application/owl+xml;q=0.9, text/owl-functional;q=0.9, "
    "application/n-triples;q=0.8, application/ld+json;q=0.7, text/owl-manchester;q=0.6, "
    "application/trig;q=0.5, application/n-quads;q=0.5, application/xml;q=0.3, */*;q=0.1"
)
_FRESH_SECONDS = 24 * 3600
_SILENT_SECONDS = 30
_CHUNK = 1 << 16


class Download(NamedTuple):
    content: bytes
    url: str
    """After redirects."""
    stale: str = ""
    """If the content is an old copy, why there is no new one."""


def download(url: str, accept: str = ONTOLOGIES, cached: bool = False) -> Download:
    """Get a document. With `cached`, a kept copy serves for a day, and after that on failure."""
    if not url.lower().startswith(("http://", "https://")):
        raise InputError("only http and https addresses are downloaded", url)
    url = url.partition("#")[0]
    kept, age = _recall(url) if cached else (None, 0.0)
    if kept is not None and age < _FRESH_SECONDS:
        return kept
    try:
        return _Transfer(url, accept).result()
    except InputError as error:
        if kept is None:
            raise
        return kept._replace(stale=error.reason)


def remember(url: str, found: Download) -> None:
    """Keep a download that proved to be a document. A cache that cannot be written is no error."""
    url = url.partition("#")[0]
    kept, age = _recall(url)
    if found.stale or (kept is not None and age < _FRESH_SECONDS):
        return
    with suppress(OSError, RuntimeError):
        path = _cache_file(url)
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            new = Path(folder, "download")
            new.write_bytes(
                json.dumps([found.url, len(found.content)]).encode() + b"\n" + found.content
            )
            new.replace(path)


def _cache_file(url: str) -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return home / "eremite" / "imports" / hashlib.sha256(url.encode()).hexdigest()


def _recall(url: str) -> tuple[Download | None, float]:
    with suppress(OSError, RuntimeError, ValueError, TypeError):
        path = _cache_file(url)
        header, _, content = path.read_bytes().partition(b"\n")
        final, size = json.loads(header)
        if size == len(content):
            return Download(content, final), time.time() - path.stat().st_mtime
    return None, 0.0


class _Transfer(threading.Thread):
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
