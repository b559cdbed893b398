"""mdto-graph serve"""

import secrets
import signal
import socket
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from ipaddress import ip_address
from pathlib import Path

import click

from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.catalog.startup import ServedData, check_settings, prepare
from mdto_graph.cli.base import Command, message_language
from mdto_graph.cli.options import ALL, with_settings
from mdto_graph.cli.terminal import printable
from mdto_graph.errors import UsageError, os_error_text
from mdto_graph.i18n import Text, counted, join, verbatim
from mdto_graph.settings import DEFAULT_BASE_URL, Settings

_TO_TRY = (
    (Text("Voorpagina", "Home"), "/"),
    (Text("Een begrip", "A begrip"), "/id/begrip/waarderingen/blijvend-te-bewaren"),
    (Text("Opzoeken", "Resolve"), "/api/v1/resolve?label=SHA256"),
    (Text("Een archief", "An archive"), "/id/archief/zuiderwaard"),
    (verbatim("SPARQL"), "/sparql"),
    (Text("Controleren", "Validate"), "/validate"),
)
_DEMO_HAS_NO_STORE = Text(
    "--demo gebruikt een tijdelijke gegevensmap, en gaat dus niet samen met --store-url.",
    "--demo uses a temporary data folder, so it does not go with --store-url.",
)
_NO_ADDRESS = Text("Dit adres bestaat niet", "No such address")
_CANNOT_LISTEN = Text(
    "Luisteren op {host}, poort {port} lukt niet: {cause}. Kies een andere --host of --port.",
    "Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port.",
)
_SERVING = Text(
    "De server toont {archives} op {address} (stop met Ctrl-C).", "Serving {archives} at {address} (stop with Ctrl-C)."
)
_MINTED = Text("Nieuwe IRI's beginnen met {base}.{advice}", "IRIs are minted under {base}.{advice}")
_REBASE = Text(" Dat wijzigt u met `mdto-graph rebase`.", " To change that, use `mdto-graph rebase`.")
_DEMO_TOKEN = Text(
    "Beheer deze tijdelijke gegevens op {address}/manage, met het token {token}",
    "Manage this temporary data at {address}/manage, with the token {token}",
)
_CLOSED = Text(
    "Elk verzoek heeft het token nodig. Geef het in een browser op als wachtwoord; de gebruikersnaam is vrij.",
    "Every request needs the token. In a browser, give it as the password, with any user name.",
)


@click.command(cls=Command)
@click.option("--demo", is_flag=True, help="Serve the example archives from a temporary data folder.")
@with_settings(*ALL)
def serve(settings: Settings, demo: bool) -> None:
    """Serve the pages, the API and SPARQL.

    Creates the data folder if there is none. Imports made beside it show at once.
    """
    if demo and settings.store_url:
        raise UsageError(_DEMO_HAS_NO_STORE)
    check_settings(settings, closed=settings.closed)
    host, port = _free_address(settings.host, settings.port)
    demo_token = secrets.token_urlsafe(12) if demo and not settings.token and ip_address(host).is_loopback else None
    settings = replace(settings, host=host, port=port, token=settings.token or demo_token)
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
        announcement = printable(_announcement(settings, served, demo, demo_token).say(message_language()))
        # The data has its base URL now. A worker that starts after a rebase must not insist on the old one.
        server.run(replace(settings, base_url=None), lambda: click.echo(announcement, err=True))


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
        cause = _NO_ADDRESS
        if isinstance(error, OSError) and not isinstance(error, socket.gaierror):
            cause = Text(*(words.partition(" (")[0] for words in os_error_text(error)))
        raise UsageError(_CANNOT_LISTEN.format(host=host, port=port, cause=cause)) from None


def _address(settings: Settings) -> str:
    if settings.host in ("127.0.0.1", "0.0.0.0", "::"):
        return f"http://localhost:{settings.port}"
    return (
        f"http://[{settings.host}]:{settings.port}"
        if ":" in settings.host
        else f"http://{settings.host}:{settings.port}"
    )


def _announcement(settings: Settings, served: ServedData, demo: bool, demo_token: str | None) -> Text:
    address = _address(settings)
    archives = counted(len(served.archives), Text("archief|archieven", "archive|archives"))
    lines: list[Text | str] = [_SERVING.format(archives=archives, address=address)]
    if served.base_url != address:
        lines.append(
            _MINTED.format(base=served.base_url, advice=_REBASE if served.base_url == DEFAULT_BASE_URL else "")
        )
    if served.closed or settings.require_token:
        lines.append(_CLOSED)
    if demo:
        lines += [
            "",
            *(verbatim("  {label:<13}{url}").format(label=one, url=address + path) for one, path in _TO_TRY),
            "",
        ]
    if demo_token:
        lines += [_DEMO_TOKEN.format(address=address, token=demo_token), ""]
    return join("\n", lines)
