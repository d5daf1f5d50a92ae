"""Running an application on waitress, and stopping it without cutting a response short."""

import logging
import os
import socket
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread
from time import monotonic
from typing import Any, cast
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server
from waitress.task import ErrorTask

from endpoint.server.failures import too_large
from endpoint.server.log import log_request
from endpoint.server.settings import Settings
from reasoner.errors import InputError

_GRACE_SECONDS = 3
_LINGER_SECONDS = 10


def bind(host: str, port: int) -> socket.socket:
    """A listening socket. Port 0 takes any free one."""
    try:
        addresses = socket.getaddrinfo(host.strip("[]") or None, port, flags=socket.AI_PASSIVE)
        family, *_, address = min(addresses, key=lambda found: found[0] != socket.AF_INET)
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        code = getattr(error, "errno", None) or 0
        reason = os.strerror(code) if code > 0 else "there is no such host"
        raise InputError(
            f"cannot listen on {host}, port {port}: {reason}. Choose another --host or --port."
        ) from None


class Listener:
    """Serves an application in threads of its own, from its creation until `stop`."""

    def __init__(self, app: WSGIApplication, listening: socket.socket, settings: Settings) -> None:
        host, port = listening.getsockname()[:2]
        self.url = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
        self._sockets: dict[int, Any] = {}
        server = create_server(
            app,
            map=self._sockets,
            sockets=[listening],
            server_name=host,
            ident="Eremite",
            # Reads at work, reads and writes that wait, and a few for /health and for refusals.
            threads=3 * settings.max_concurrent + 5,
            connection_limit=max(500, 4 * settings.max_concurrent),
            asyncore_use_poll=True,
            recv_bytes=1 << 16,
            max_request_body_size=settings.max_body + 1,
            # A query in a URL may take three bytes for each of its own.
            max_request_header_size=3 * settings.max_query + (1 << 18),
            # Reading ahead is how a request learns that its client has gone.
            channel_request_lookahead=1,
            log_socket_errors=False,
        )
        self._server = cast(BaseWSGIServer, server)
        self._server.channel_class = _Channel
        logging.getLogger("waitress").setLevel(logging.ERROR)
        self._stopping = Event()
        self._thread = Thread(target=self._run, name="listener", daemon=True)
        self._thread.start()

    def stop(self, cancel: Callable[[], None]) -> None:
        """Refuse new connections, let requests finish, and `cancel` those that take too long."""
        self._stopping.set()
        self._server.pull_trigger()
        self._thread.join(_GRACE_SECONDS)
        cancel()
        self._thread.join(_GRACE_SECONDS)

    def _run(self) -> None:
        while not self._stopping.is_set():
            self._poll()
        wasyncore.dispatcher.close(self._server)
        while any(isinstance(open_, _Channel) and open_.busy for open_ in self._sockets.values()):
            self._poll()

    def _poll(self) -> None:
        wasyncore.loop(timeout=1, use_poll=True, map=self._sockets, count=1)


class _Refusal(ErrorTask):
    """The answer to a request that waitress does not pass on: malformed, or too large."""

    def execute(self) -> None:
        channel: Any = self.channel
        channel.refused = True
        request: Any = self.request
        error = request.error
        if error.code == 413:
            error.body = too_large(channel.adj.max_request_body_size - 1)
        elif error.code == 431:
            error.code, error.reason = 413, "Content Too Large"
            error.body = "the URL and the headers are too long"
        super().execute()
        method, path = getattr(request, "command", "-"), getattr(request, "path", "-")
        log_request(
            channel.addr[0], method, path, int(self.status[:3]), self.content_length or 0, 0
        )


class _Channel(HTTPChannel):
    """A connection on which a refusal reaches even a client that is still sending."""

    error_task_class = _Refusal
    refused = False
    _map: Any

    @property
    def busy(self) -> bool:
        return bool(self.requests or self.total_outbufs_len)

    def send_continue(self) -> None:
        if self.request is not None and self.request.error is None:
            super().send_continue()

    def handle_close(self) -> None:
        if self.refused and self.socket is not None:
            self.refused = False
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_WR)
                _Drain(self.socket.dup(), self._map)
        super().handle_close()


class _Drain(wasyncore.dispatcher):
    """Discards input for a while. Closing on unread input would reset the connection."""

    def __init__(self, connection: socket.socket, sockets: Any) -> None:
        self._deadline = monotonic() + _LINGER_SECONDS
        super().__init__(connection, sockets)

    def writable(self) -> bool:
        return monotonic() > self._deadline

    def handle_read(self) -> None:
        self.recv(1 << 18)

    def handle_write(self) -> None:
        self.close()

    def handle_close(self) -> None:
        self.close()

    def handle_error(self) -> None:
        self.close()
