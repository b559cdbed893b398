"""The options that supply what a TMLO delivery lacks."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from mdto_graph.formats.tmlo.defaults import TmloDefaults


def with_tmlo_defaults(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command `--archiefvormer` and `--bron`, and pass them to it together as `supplied`."""

    @click.option("--archiefvormer", metavar="NAME", help="For TMLO: the archiefvormer of records that name no actor.")
    @click.option("--bron", metavar="NAME", help="For TMLO: the system that gave out the identificatiekenmerken.")
    @wraps(command)
    def run(archiefvormer: str | None, bron: str | None, **arguments: Any) -> None:
        command(supplied=TmloDefaults(archiefvormer, bron), **arguments)

    return run
