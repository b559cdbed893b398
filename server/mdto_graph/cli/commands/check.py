"""`mdto-graph check`."""

import json

import click

from mdto_graph.catalog.integrity import check as integrity
from mdto_graph.cli.base import Command, message_language
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.progress import progress_bar
from mdto_graph.cli.terminal import say
from mdto_graph.i18n import Text, counted, join
from mdto_graph.settings import Settings

_SOUND = Text("In orde: {archives} met {objects}, en de lijsten.", "Sound: {archives} with {objects}, and the lists.")
_DAMAGED = Text("Beschadigd: {what}.", "Damaged: {what}.")
_REPAIRED = Text("Hersteld: {what}.", "Repaired: {what}.")


@click.command(cls=Command)
@click.option("--repair", is_flag=True, help="Rebuild what follows from the rest, such as an index.")
@click.option("--format", "format_", type=click.Choice(["text", "json"]), default="text", show_default=True)
@with_settings(*(name for name in STORE if name not in ("base_url", "closed")))
def check(settings: Settings, repair: bool, format_: str) -> None:
    """Read all stored data, and say what is damaged and what to do.

    It can run beside a server. Exit status: 0 sound, 1 damaged.
    """
    with progress_bar() as progress:
        result = integrity.check(settings, repair=repair, progress=progress)
    if format_ == "json":
        click.echo(json.dumps(result.as_json(message_language()), ensure_ascii=False, indent=2))
    else:
        _show(result)
    click.get_current_context().exit(1 if result.damage else 0)


def _show(result: integrity.CheckResult) -> None:
    for damage in result.repaired:
        say(_REPAIRED.format(what=damage.text))
    for damage in result.damage:
        say(join("\n  ", (_DAMAGED.format(what=damage.text), result.advice(damage))))
    if not result.damage:
        archives = counted(result.archives, Text("archief|archieven", "archive|archives"))
        say(
            _SOUND.format(archives=archives, objects=counted(result.objects, Text("object|objecten", "object|objects")))
        )
