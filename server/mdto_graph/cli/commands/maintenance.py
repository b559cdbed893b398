"""`mdto-graph backup`, `restore`, `rebase` and `compact`."""

from pathlib import Path

import click

from mdto_graph.catalog import maintenance
from mdto_graph.catalog.catalog import View
from mdto_graph.cli.base import Command
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import confirm, is_interactive, say
from mdto_graph.i18n import Text, counted
from mdto_graph.settings import Settings

_PLACE = tuple(name for name in STORE if name not in ("base_url", "closed"))
_ARCHIVES = Text("archief|archieven", "archive|archives")
_CONTENT = Text("{archives} en de lijsten van {base}", "{archives} and the lists of {base}")
_BACKED_UP = Text("Back-up van {content} gemaakt in {target}.", "Backed up {content} to {target}.")
_RESTORED = Text("Teruggezet in {place}: {content}.", "Restored {content} to {place}.")
_DISCARDS = Text(
    "Hiermee gooit u weg wat er nu staat: {archives} met {objects}, en de lijsten. Doorgaan?",
    "This discards what is stored now: {archives} with {objects}, and the lists. Continue?",
)
_SAME_BASE = Text("De basis-URL is al {new}.", "The base URL is {new} already.")
_MOVED = Text("De basis-URL is verhuisd van {old} naar {new}.", "Moved the base URL from {old} to {new}.")


@click.command(cls=Command)
@click.argument("target", type=click.Path(path_type=Path))
@with_settings(*_PLACE)
def backup(settings: Settings, target: Path) -> None:
    """Verify all stored data and copy it to TARGET, also while it is being served.

    TARGET is a new folder, which is then a data folder itself. If its name ends in .zip it is one file of N-Triples,
    which takes longer and can be restored to any store.
    """
    with progress_bar() as progress:
        copied = maintenance.backup(settings, target, progress)
    say(_BACKED_UP.format(content=_described(copied), target=target))


@click.command(cls=Command)
@click.argument("source", type=click.Path(path_type=Path, exists=True))
@click.option("--replace", is_flag=True, help="Discard all that is stored now.")
@click.option("--yes", "-y", is_flag=True, help="Do not ask before stored objects are discarded.")
@with_settings(*STORE)
def restore(settings: Settings, source: Path, replace: bool, yes: bool) -> None:
    """Verify the backup SOURCE and put it back: all of it, or nothing.

    It keeps its base URL unless --base-url gives another. A running server follows.
    """
    with progress_bar() as progress:
        copied = maintenance.restore(
            settings, source, overwrite=replace, progress=progress, confirm=None if yes else _ask
        )
    say(_RESTORED.format(content=_described(copied), place=settings.store_url or settings.data))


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
    say((_SAME_BASE if old == new else _MOVED).format(old=old, new=new))


@click.command(cls=Command)
@with_settings("data")
def compact(settings: Settings) -> None:
    """Merge the files of the data folder, which makes queries faster, and take withdrawn objects off the disk.

    An import merges them itself, unless it is small beside what is stored already. A running server is not disturbed.
    """
    with progress_bar() as progress:
        maintenance.compact(settings, progress)
    say(Text("{data} is samengevoegd.", "Compacted {data}.").format(data=settings.data))


def _ask(view: View) -> None:
    if is_interactive() and (view.archives or view.damaged):
        objects = counted(sum(one.objects for one in view.archives.values()), Text("object|objecten", "object|objects"))
        confirm(_DISCARDS.format(archives=counted(len(view.archives) + len(view.damaged), _ARCHIVES), objects=objects))


def _described(copied: maintenance.CopyResult) -> Text:
    return _CONTENT.format(archives=counted(copied.archives, _ARCHIVES), base=copied.base_url)
