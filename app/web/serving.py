"""Listening, and opening the page."""

import ctypes
import gc
import html
import logging
import platform
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

import uvicorn

from brw.analysis.forecast.threads import one_blas_thread
from brw.loader.errors import InputError
from brw.progress import log
from brw.web.answers import Answers
from brw.web.guards import LOOPBACK
from brw.web.routes import application

USUAL_PORT, _PORTS_TRIED = 8374, 20
_M_ARENA_MAX = -8
_COLLECTION = 10_000  # new objects


def listen(host: str, port: int | None) -> socket.socket:
    """On that port, or else on the first free one from `USUAL_PORT`."""
    family, cause = socket.AF_INET6 if ":" in host else socket.AF_INET, None
    for number in range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED) if port is None else [port]:
        try:
            listener = socket.create_server((host, number), family=family)
        except OSError as error:
            cause = error.strerror
        else:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return listener
    raise InputError(f"brw cannot listen on {host} ({cause}). Give another --port or --host.")


def names_of(host: str) -> list[str]:
    """What a browser may call a server that listens there, the likeliest first."""
    if host not in ("0.0.0.0", "::"):
        return [host]
    return [socket.getfqdn(), socket.gethostname()]


def server_for(answers: Answers, token: str, hosts: Collection[str]) -> uvicorn.Server:
    """It keeps no log of requests, which may name a case's phenotypes."""
    log.setLevel(logging.INFO)  # how each file was read is shown on the page
    app = application(answers, token, hosts)
    config = uvicorn.Config(app, ws="none", lifespan="off", access_log=False, log_level="warning")
    return uvicorn.Server(config)


def run(listener: socket.socket, answers: Answers, token: str, hosts: Collection[str]) -> None:
    """Until it is interrupted."""
    gc.freeze()  # the bundle stays, so collections can be frequent and still quick
    gc.set_threshold(_COLLECTION)
    if platform.libc_ver()[0] == "glibc":  # which would keep a heap for each thread
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    with one_blas_thread():  # so that no answer's rounding depends on what else is being asked
        server_for(answers, token, hosts).run([listener])


@contextmanager
def opened(address: str) -> Iterator[None]:
    """Through a private file: on a shared machine all can see a browser's arguments."""
    with tempfile.TemporaryDirectory(prefix="brw-") as folder:
        path = Path(folder) / "open.html"
        path.write_text(f'<meta http-equiv="refresh" content="0;url={html.escape(address)}">')
        threading.Thread(target=webbrowser.open, args=[path.as_uri()], daemon=True).start()
        yield


def warn_if_exposed(host: str) -> None:
    """Plain HTTP shows the token and every question to the network."""
    if host not in LOOPBACK:
        log.warning(
            "Other machines can reach this server, and nothing is encrypted. Put TLS in front."
        )
