"""nginx as a process on loopback, with a configuration of the caller's."""

import shutil
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.server import eventually
from benchmarks.stores import NotInstalledError

_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@contextmanager
def nginx(folder: Path, http_block: str, port: int) -> Iterator[None]:
    """Run nginx until the block ends. `port` is where the configuration makes it listen."""
    command = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not command:
        raise NotInstalledError("nginx is absent: run .ci/packages")
    paths = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in _TEMPORARY)
    main = f"daemon off; master_process off; pid {folder}/nginx.pid; error_log {folder}/nginx.log; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ access_log off; {paths}\n{http_block}\n}}", encoding="utf-8")
    with subprocess.Popen([command, "-c", folder / "nginx.conf", "-e", folder / "nginx.log"]) as process:
        try:
            eventually(lambda: process.poll() is not None or _listens(port))
            if process.poll() is not None:
                raise RuntimeError((folder / "nginx.log").read_text())
            yield
        finally:
            process.terminate()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
