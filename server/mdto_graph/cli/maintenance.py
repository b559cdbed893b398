"""`mdto-graph backup`, `restore`, `rebase` and `compact`."""

from pathlib import Path

import click

from mdto_graph.catalog import maintenance
from mdto_graph.cli.command import Command
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.settings import Settings

_PLACE = tuple(name for name in STORE if name not in ("base_url", "closed"))


@click.command(cls=Command)
@click.argument("target", type=click.Path(path_type=Path))
@with_settings(*_PLACE)
def backup(settings: Settings, target: Path) -> None:
    """Copy all stored data to TARGET, also while it is being served.

    TARGET is a new folder, which is then a data folder itself. If its name ends in .zip it is one file of N-Triples,
    which takes longer and can be restored to any store.
    """
    with progress_bar() as progress:
        copied = maintenance.backup(settings, target, progress)
    click.echo(f"Backed up {_described(copied)} to {target}.")


@click.command(cls=Command)
@click.argument("source", type=click.Path(path_type=Path, exists=True))
@click.option("--replace", is_flag=True, help="Discard all that is stored now.")
@with_settings(*STORE)
def restore(settings: Settings, source: Path, replace: bool) -> None:
    """Put back the backup SOURCE: all of it, or nothing.

    It keeps its base URL unless --base-url gives another. A running server follows.
    """
    with progress_bar() as progress:
        copied = maintenance.restore(settings, source, overwrite=replace, progress=progress)
    click.echo(f"Restored {_described(copied)} to {settings.store_url or settings.data}.")


@click.command(cls=Command)
@click.argument("url")
@with_settings(*_PLACE)
def rebase(settings: Settings, url: str) -> None:
    """Move every IRI that was minted here to the base URL given.

    IRIs that came with imported RDF stay as they are, and so does all text.
    """
    with progress_bar() as progress:
        old = maintenance.rebase(settings, url, progress).base
    new = url.rstrip("/")
    click.echo(f"The base URL is {new} already." if old == new else f"Moved the base URL from {old} to {new}.")


@click.command(cls=Command)
@with_settings("data")
def compact(settings: Settings) -> None:
    """Merge the files of the data folder, which makes queries faster.

    An import does this itself, unless it is small beside what is stored already. A running server is not disturbed.
    """
    maintenance.compact(settings)
    click.echo(f"Compacted {settings.data}.")


def _described(copied: maintenance.CopyResult) -> str:
    return f"{copied.archives} archive{'s' * (copied.archives != 1)} and the lists of {copied.base_url}"
