"""The command line. A command's module is only imported when it runs, which keeps start-up short."""

import atexit
import gc
import os
import sys
from importlib import import_module

import click
from click.exceptions import NoArgsIsHelpError

from mdto_graph.cli.base import Group, message_language
from mdto_graph.cli.terminal import prepare_streams, show_error
from mdto_graph.cli.usage_errors import in_dutch
from mdto_graph.errors import MdtoGraphError, os_error_text
from mdto_graph.i18n import Text, join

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
    "check": ("check", "check"),
    "backup": ("maintenance", "backup"),
    "restore": ("maintenance", "restore"),
    "rebase": ("maintenance", "rebase"),
    "compact": ("maintenance", "compact"),
}


class _Commands(Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, attribute = _COMMANDS[cmd_name]
        command: click.Command = getattr(import_module(f"{__name__}.commands.{module}"), attribute)
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except MdtoGraphError as error:
            show_error(error.text)
            ctx.exit(error.exit_status)
        except BrokenPipeError:
            raise  # Click ends quietly when the reader of a pipe has gone.
        except (OSError, RuntimeError) as error:
            if (message := _system_error(error)) is None:
                raise
            show_error(message)
            ctx.exit(2)
        except click.UsageError as error:
            if message_language() != "nl" or isinstance(error, NoArgsIsHelpError):
                raise
            show_error(in_dutch(error))
            click.echo(f"Hulp: {(error.ctx or ctx).command_path} --help", err=True)
            ctx.exit(2)


def _system_error(error: OSError | RuntimeError) -> Text | None:
    if type(error) in (OSError, RuntimeError):  # Oxigraph's results are lazy, so a damaged file can show anywhere.
        from mdto_graph.store.damage import damaged, is_corruption, unreadable_graphs

        if is_corruption(error):
            return damaged(Text("De opslag", "The store"), unreadable_graphs(error)).text
    if isinstance(error, RuntimeError):
        return None
    place = f"{os.fsdecode(error.filename)}: " if isinstance(error.filename, str | bytes) else ""
    return join("", (place, os_error_text(error)))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(package_name="mdto-graph", prog_name="mdto-graph")
def cli() -> None:
    """A linked-data server for MDTO: resolve a begrip, query across archives, validate an export.

    Exit status: 0 done and conforming, 1 violations or nothing found, 2 could not read or wrong call.
    """


def main() -> None:
    if sys.argv[1:2] in (["resolve"], ["validate"]):
        # Scripts run these for each label or file, and looking for cycles while starting and ending is a seventh of
        # such a run. They change no stored data, so nothing depends on what is left uncollected.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    prepare_streams()
    cli(prog_name="mdto-graph")
