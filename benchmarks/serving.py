"""A Farin server on this machine, for the browser tests and the load test."""

import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

FROM_THIS_PYTHON = (sys.executable, "-m", "farin")
QUIET_BROWSER = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def farin_server(command: Sequence[str] = FROM_THIS_PYTHON, port: int = 0) -> Iterator[tuple[str, int]]:
    """Its address and process id. It starts in an empty folder, as an installed command would."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    address, direct = f"http://localhost:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([*command, "--port", str(port), "--no-browser"], cwd=folder) as server,
    ):
        try:
            for _ in range(1200):
                try:
                    direct.open(f"{address}/_stcore/health", timeout=2).close()
                    break
                except OSError:
                    if server.poll() is not None:
                        raise RuntimeError("The server stopped while starting.") from None
                    time.sleep(0.05)
            yield address, server.pid
        finally:
            server.kill()
