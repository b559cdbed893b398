"""mdto-graph serve"""

import signal
import socket
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import click

from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.catalog.startup import ServedData, check_settings, prepare
from mdto_graph.cli.command import Command
from mdto_graph.cli.options import ALL, with_settings
from mdto_graph.errors import UsageError
from mdto_graph.settings import DEFAULT_BASE_URL, Settings

_TO_TRY = (
    ("Home", "/"),
    ("A begrip", "/id/begrip/waarderingen/blijvend-te-bewaren"),
    ("Resolve", "/api/v1/resolve?label=SHA256"),
    ("An archive", "/id/archief/zuiderwaard"),
    ("SPARQL", "/sparql"),
    ("Validate", "/validate"),
)


@click.command(cls=Command)
@click.option("--demo", is_flag=True, help="Serve the example archives from a temporary data folder.")
@with_settings(*ALL)
def serve(settings: Settings, demo: bool) -> None:
    """Serve the pages, the API and SPARQL.

    Creates the data folder if there is none. Imports made beside it show at once.
    """
    if demo and settings.store_url:
        raise UsageError("--demo uses a temporary data folder, so it does not go with --store-url.")
    check_settings(settings, closed=settings.closed)
    host, port = _free_address(settings.host, settings.port)
    settings = replace(settings, host=host, port=port)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # Clean up, also before the server has its own handler.
    with ExitStack() as stack:
        if demo:
            folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="mdto-demo-", ignore_cleanup_errors=True))
            settings = replace(settings, data=Path(folder, "data"), base_url=settings.base_url or _address(settings))
        with ThreadPoolExecutor() as threads, Jobs(settings) as jobs:
            preparing = threads.submit(jobs.write, prepare, demo)
            from mdto_graph.web import server

            served = preparing.result()
        check_settings(settings, closed=served.closed)
        # The data has its base URL now. A worker that starts after a rebase must not insist on the old one.
        server.run(replace(settings, base_url=None), lambda: _announce(settings, served, demo))


def _free_address(host: str, port: int) -> tuple[str, int]:
    """The address that the host stands for and the port, a free one for 0.

    Granian shares a port with whoever else asks, so a second server would quietly take half of the requests.
    """
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM) if port < 1 << 16 else []
        family, _, _, _, address = min(found, key=lambda choice: choice[0] != socket.AF_INET)
        with socket.create_server(address[:2], family=family) as listener:
            return str(address[0]), listener.getsockname()[1]
    except (OSError, ValueError) as error:
        cause = (error.strerror or "").partition(" (")[0] if isinstance(error, OSError) else "No such address"
        raise UsageError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port.") from None


def _address(settings: Settings) -> str:
    if settings.host in ("127.0.0.1", "0.0.0.0", "::"):
        return f"http://localhost:{settings.port}"
    return (
        f"http://[{settings.host}]:{settings.port}"
        if ":" in settings.host
        else f"http://{settings.host}:{settings.port}"
    )


def _announce(settings: Settings, served: ServedData, demo: bool) -> None:
    address, count = _address(settings), len(served.archives)
    lines = [f"Serving {count} archive{'s' * (count != 1)} at {address} (stop with Ctrl-C)."]
    if served.base_url != address:
        advice = " To change that, use `mdto-graph rebase`." if served.base_url == DEFAULT_BASE_URL else ""
        lines.append(f"IRIs are minted under {served.base_url}.{advice}")
    if served.closed or settings.require_token:
        lines.append("Every request needs the token. In a browser, give it as the password, with any user name.")
    if demo:
        lines += ["", *(f"  {label:<12}{address}{path}" for label, path in _TO_TRY), ""]
    click.echo("\n".join(lines), err=True)
