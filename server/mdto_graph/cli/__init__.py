"""The command line. A command's module is only imported when it runs, which keeps start-up short."""

import os
import sys
from importlib import import_module

import click

from mdto_graph.errors import MdtoGraphError

# command: module, attribute
_COMMANDS = {
    "serve": ("serve", "serve"),
    "validate": ("validate", "validate"),
    "import": ("import_", "import_"),
    "export": ("export", "export"),
    "convert": ("export", "convert"),
    "query": ("query", "query"),
    "resolve": ("resolve", "resolve"),
    "lists": ("lists", "lists"),
    "archives": ("archives", "archives"),
    "harvest": ("harvest", "harvest"),
    "template": ("template", "template"),
    "backup": ("maintenance", "backup"),
    "restore": ("maintenance", "restore"),
    "rebase": ("maintenance", "rebase"),
    "compact": ("maintenance", "compact"),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, attribute = _COMMANDS[cmd_name]
        command: click.Command = getattr(import_module(f"{__name__}.{module}"), attribute)
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except MdtoGraphError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(error.exit_status)
        except BrokenPipeError:
            raise  # Click ends quietly when the reader of a pipe has gone.
        except OSError as error:
            place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
            click.echo(f"Error: {place}{error.strerror or error}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="mdto-graph", prog_name="mdto-graph")
def cli() -> None:
    """A linked-data server for MDTO: resolve a begrip, query across archives, validate an export.

    Exit status: 0 done and conforming, 1 violations or nothing found, 2 could not read or wrong call.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows would write its code page to a pipe, and fail on a name that does not fit in it.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    cli(prog_name="mdto-graph")
