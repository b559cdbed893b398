"""mdto-graph query"""

import codecs
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from mdto_graph.catalog import queries
from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.catalog.queries import GRAPH_FORMATS, SOLUTION_FORMATS, SPREADSHEET_FORMATS, Query, ResultTable
from mdto_graph.catalog.questions import question, questions
from mdto_graph.cli.command import Command
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.model.terms import Term, compact, is_literal, value_of
from mdto_graph.settings import Settings
from mdto_graph.sparql.federation import check_endpoints

_FORMATS = list(dict.fromkeys(["table", *SPREADSHEET_FORMATS, *SOLUTION_FORMATS, *GRAPH_FORMATS]))
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")
_WIDEST_PADDING = 100


@click.command(cls=Command)
@click.argument("text", required=False)
@click.option("--file", type=click.Path(allow_dash=True, dir_okay=False), help="Read the query from a file, or from -.")
@click.option("--format", "name", type=click.Choice(_FORMATS), default="table", show_default=True, help="The output.")
@click.option("--set", "values", multiple=True, metavar="NAME=VALUE", help="A parameter of a ready question.")
@click.option("--list", "listing", is_flag=True, help="Show the ready questions.")
@click.option("--show", is_flag=True, help="Print the query instead of running it.")
@with_settings(*STORE, "federate", "query_timeout", "query_memory_mb", "max_result_mb")
def query(
    settings: Settings,
    text: str | None,
    file: str | None,
    name: str,
    values: tuple[str, ...],
    listing: bool,
    show: bool,
) -> None:
    """Run SPARQL on the stored data.

    TEXT is a query, or the name of a ready question. Prefixes such as mdto: and skos: need no declaration.
    """
    if listing:
        rows = [(each.name, " ".join(p.name for p in each.parameters), each.title.en) for each in questions().values()]
        _print_columns(("question", "parameters", "answers"), rows)
        return
    asked = Query(_text(text, file, values))
    if show:
        click.echo(asked.text.rstrip("\n"))
        return
    check_endpoints(settings.federate)
    with Jobs(settings) as jobs:
        if name == "table":
            _print_table(queries.table(jobs, asked))
        else:
            _write(jobs, asked, name)


def _text(text: str | None, file: str | None, values: tuple[str, ...]) -> str:
    if (text is None) == (file is None):
        raise UsageError("Give a query, the name of a ready question (see --list), or --file: one of these.")
    if text is not None and re.fullmatch(r"[\w./\\:-]+", text) and text != "-":
        if text not in questions() and Path(text).is_file():
            raise UsageError(f"To run the query in {text}, use --file {text}.")
        if wrong := [value for value in values if "=" not in value]:
            raise UsageError(f"--set takes NAME=VALUE, such as date=2030-12-31, and not {wrong[0]!r}.")
        return question(text).bind(dict(value.split("=", 1) for value in values))
    if values:
        raise UsageError("--set gives a value to a parameter of a ready question: see --list.")
    return text if text is not None and text != "-" else _read(file or "-")


def _read(file: str) -> str:
    data = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    # Notepad and PowerShell save as UTF-16 or Windows-1252 too.
    utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if utf_16 else ("utf-8-sig", "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeError:
            continue
    raise UnreadableError(f"{file}: this is not text in UTF-8, UTF-16 or Windows-1252.")


def _write(jobs: Jobs, asked: Query, name: str) -> None:
    if name == "xlsx" and sys.stdout.isatty():
        raise UsageError("A workbook is not for a terminal: send it to a file, with > results.xlsx.")
    if name in SPREADSHEET_FORMATS:
        content = queries.spreadsheet(jobs, asked, name).content.removeprefix(codecs.BOM_UTF8)
    else:
        formats = GRAPH_FORMATS | {"json": GRAPH_FORMATS["jsonld"]} if asked.gives_graph else SOLUTION_FORMATS
        if name not in formats:
            kind = "triples" if asked.gives_graph else "solutions"
            raise UsageError(f"This query gives {kind}: choose table, {', '.join(SPREADSHEET_FORMATS | formats)}.")
        content = queries.serialized(jobs, asked, formats[name]).content
    sys.stdout.buffer.write(content if name == "xlsx" or content.endswith(b"\n") else content + b"\n")
    sys.stdout.buffer.flush()


def _print_table(table: ResultTable) -> None:
    if table.boolean is not None:
        click.echo(str(table.boolean).lower())
        return
    _print_columns(tuple(table.variables), [tuple(map(_cell, row)) for row in table.rows])
    click.echo(f"{len(table.rows):,} row{'s' * (len(table.rows) != 1)}", err=True)


def _cell(term: Term | None) -> str:
    """Stored text must not steer the terminal."""
    if term is None:
        return ""
    shown = value_of(term) if is_literal(term) else compact(term)
    return _CONTROL.sub(" ", shown[1:-1] if shown == term and term[0] == "<" and term[1] != "<" else shown)


def _print_columns(header: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> None:
    """A row is a line and nothing is cut, so that an IRI can be copied and grep works."""
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(header, *rows, strict=True)]
    lines = (header, tuple("-" * width for width in widths), *rows)
    click.echo("\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines))
