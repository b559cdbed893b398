"""Running the application on Granian: a main process that only supervises, and its workers."""

import multiprocessing
import os
import shutil
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection, wait
from pathlib import Path

from flask import Flask
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels
from granian.server.mp import MPServer

from mdto_graph.catalog.jobs import workspace
from mdto_graph.catalog.jobs.runner import QUEUE
from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app
from mdto_graph.web.middleware import MOST_BODIES, MOST_DOWNLOADS, MOST_STALLED

_GRACE_SECONDS = 3  # for work in progress, after the signal to stop
_KILL_SECONDS = 8
_WAITING_THREADS = QUEUE + MOST_BODIES + MOST_STALLED + MOST_DOWNLOADS  # Granian starts them when they are needed
_SPARE_THREADS = 8  # what slow queries and slow clients can never take
_LOGGING = {
    "formatters": {"plain": {"format": "%(levelname)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain", "stream": "ext://sys.stderr"}},
    "loggers": {name: {"handlers": ["stderr"], "propagate": False} for name in ("_granian", "mdto_graph")},
}


def run(settings: Settings, on_ready: Callable[[], None]) -> None:
    """Serve until SIGTERM or Ctrl-C. The store must not be open here: its threads would not survive a fork."""
    stopping, announce_stop = multiprocessing.Pipe(duplex=False)
    server = http_server(settings, lambda: announce_stop.send(None))
    server.on_startup(threading.Thread(target=_when_listening, args=(settings, on_ready), daemon=True).start)
    with tempfile.TemporaryDirectory(prefix=workspace.PREFIX, ignore_cleanup_errors=True) as shared:
        server.serve(target_loader=partial(_load, settings, Path(shared), stopping), wrap_loader=False)


def http_server(settings: Settings, on_stop: Callable[[], None] = lambda: None) -> MPServer:
    class Server(MPServer):
        def shutdown(self, exit_code: int = 0) -> None:
            on_stop()
            super().shutdown(exit_code)  # type: ignore[no-untyped-call]

    return Server(
        "mdto-graph",
        address=settings.host,
        port=settings.port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,  # HTTP/2 is the proxy's job
        websockets=False,
        workers=settings.workers,
        blocking_threads=settings.query_processes + _WAITING_THREADS + _SPARE_THREADS,
        respawn_failed_workers=True,
        workers_kill_timeout=_KILL_SECONDS,
        log_level=LogLevels.error,
        log_dictconfig=_LOGGING,
    )


def _load(settings: Settings, shared_folder: Path, stopping: Connection) -> Flask:
    app = create_app(settings, shared_folder)
    threading.Thread(target=_end_with_server, args=(app, shared_folder, stopping), name="end-with-server").start()
    return app


def _end_with_server(app: Flask, shared_folder: Path, stopping: Connection) -> None:
    """Stop this worker's own processes when the server stops, also if the main process was killed outright."""
    parent, main = multiprocessing.parent_process(), threading.main_thread()
    assert parent
    while main.is_alive() and not wait([stopping, parent.sentinel], 0.5):
        pass
    if not parent.is_alive():
        os.kill(os.getpid(), signal.SIGTERM)
    main.join(_GRACE_SECONDS)
    close_app(app)
    if not parent.is_alive():
        shutil.rmtree(shared_folder, ignore_errors=True)  # It may hold uploads.


def _when_listening(settings: Settings, on_ready: Callable[[], None]) -> None:
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    while True:
        time.sleep(0.05)
        try:
            socket.create_connection((host, settings.port), timeout=1).close()
        except OSError:
            continue
        on_ready()
        return
