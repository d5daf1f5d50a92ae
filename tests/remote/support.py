"""Other programs' servers, on loopback."""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from benchmarks.serving import Client


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@contextmanager
def listening(command, port, **options):
    """Run a command, and give a client once it answers on the port."""
    client = Client(port)
    with subprocess.Popen(command, **options) as process:
        try:
            for _ in range(2000):
                assert process.poll() is None
                with suppress(OSError):
                    client.send("GET", "/")
                    break
                time.sleep(0.05)
            yield client
        finally:
            process.terminate()


def oxigraph_server():
    port, program = free_port(), Path(sys.executable).with_name("oxigraph")
    return listening([program, "serve", "--bind", f"127.0.0.1:{port}"], port)
