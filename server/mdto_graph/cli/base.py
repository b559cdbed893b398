"""What every command shares: the `--lang` option, and help in which a command's own options come first."""

import os
from typing import Any

import click

from mdto_graph.i18n import LANGUAGES
from mdto_graph.settings import ENVIRONMENT_PREFIX

_LANGUAGE_VARIABLE = f"{ENVIRONMENT_PREFIX}LANG"
_CHOSEN = "mdto_graph.language"


class GroupedOption(click.Option):
    """An option that `--help` lists under a heading, after the command's own."""

    def __init__(self, *arguments: Any, heading: str, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.heading = heading


class Command(click.Command):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.params.append(
            click.Option(
                ["--lang"],
                type=click.Choice(LANGUAGES),
                envvar=_LANGUAGE_VARIABLE,
                expose_value=False,
                help="The language of reports and messages. Default: Dutch reports; messages follow the locale.",
            )
        )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # Read ahead of the parser, whose own errors are in this language too.
        options = args[: args.index("--")] if "--" in args else args
        for option, following in zip(options, [*options[1:], ""], strict=False):
            name, _, value = option.partition("=")
            if name == "--lang" and (value or following) in LANGUAGES:
                ctx.meta[_CHOSEN] = value or following
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                sections.setdefault(getattr(parameter, "heading", "Options"), []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
        if isinstance(self, click.Group):
            self.format_commands(ctx, formatter)


class Group(Command, click.Group):
    command_class = Command


def message_language() -> str:
    """The language of errors and status lines."""
    return _chosen_language() or "en"


def report_language() -> str:
    """The language of validation reports and of documents for archivists."""
    return _chosen_language() or "nl"


def _chosen_language() -> str | None:
    context = click.get_current_context(silent=True)
    chosen = (context.meta.get(_CHOSEN) if context else None) or os.environ.get(_LANGUAGE_VARIABLE)
    return chosen if chosen in LANGUAGES else "nl" if _locale().lower().startswith(("nl", "dutch")) else None


def _locale() -> str:
    """The locale for messages, by POSIX's order of precedence. Windows sets none of those variables."""
    named = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if named or os.name != "nt":
        return named
    import locale

    return locale.getlocale()[0] or ""
