"""The `query` command: SPARQL, or a ready question, on the stored data."""

import codecs
import re
import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import click

from mdto_graph.catalog import queries
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.catalog.lists.links_version import OUTDATED, links_are_current
from mdto_graph.catalog.queries import GRAPH_FORMATS, SOLUTION_FORMATS, SPREADSHEET_FORMATS, Query, ResultTable
from mdto_graph.catalog.questions import question, questions
from mdto_graph.cli.base import Command, message_language
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.terminal import notify
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.i18n import Text, counted
from mdto_graph.model.terms import Term, compact, is_literal, value_of
from mdto_graph.settings import Settings
from mdto_graph.sparql.federation import check_endpoints
from mdto_graph.sparql.hints import hints

_FORMATS = list(dict.fromkeys(["table", *SPREADSHEET_FORMATS, *SOLUTION_FORMATS, *GRAPH_FORMATS]))
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]+")
_WIDEST_PADDING = 100

_ONE_SOURCE = Text(
    "Geef een query, de naam van een kant-en-klare vraag (zie --list) of --file: één daarvan.",
    "Give a query, the name of a ready question (see --list), or --file: one of these.",
)
_USE_FILE = Text("Gebruik --file {file} voor de query in {file}.", "To run the query in {file}, use --file {file}.")
_NO_VALUE = Text(
    "--set verwacht NAAM=WAARDE, zoals date=2030-12-31, en niet {given!r}.",
    "--set takes NAME=VALUE, such as date=2030-12-31, and not {given!r}.",
)
_NO_QUESTION = Text(
    "--set geeft een waarde aan een parameter van een kant-en-klare vraag: zie --list.",
    "--set gives a value to a parameter of a ready question: see --list.",
)
_NO_TEXT = Text(
    "{file}: dit is geen tekst in UTF-8, UTF-16 of Windows-1252.",
    "{file}: this is not text in UTF-8, UTF-16 or Windows-1252.",
)
_NO_TERMINAL = Text(
    "Een werkmap is niet voor een terminal: stuur hem naar een bestand, met > resultaten.xlsx.",
    "A workbook is not for a terminal: send it to a file, with > results.xlsx.",
)
_OTHER_FORMAT = Text(
    "Deze query geeft {kind}: kies table, {formats}.", "This query gives {kind}: choose table, {formats}."
)


@click.command(cls=Command)
@click.argument("text", required=False)
@click.option("--file", type=click.Path(allow_dash=True, dir_okay=False), help="Read the query from a file, or from -.")
@click.option("--format", "name", type=click.Choice(_FORMATS), default="table", show_default=True, help="The output.")
@click.option("--set", "values", multiple=True, metavar="NAME=VALUE", help="A parameter of a ready question.")
@click.option("--list", "listing", is_flag=True, help="Show the ready questions.")
@click.option("--show", is_flag=True, help="Print the query instead of running it.")
@click.option(
    "--engine",
    type=click.Choice(["auto", "oxigraph"]),
    help="auto (the default) uses DuckDB for questions about whole archives. Also says which engine answered.",
)
@with_settings(*STORE, "federate", "query_timeout", "query_memory_mb", "max_result_mb")
def query(
    settings: Settings,
    text: str | None,
    file: str | None,
    name: str,
    values: tuple[str, ...],
    listing: bool,
    show: bool,
    engine: str | None,
) -> None:
    """Run SPARQL on the stored data.

    TEXT is a query, or the name of a ready question. Prefixes such as mdto: and skos: need no declaration.
    """
    if listing:
        _print_questions()
        return
    asked = Query(_text(text, file, values))
    if show:
        click.echo(asked.text.rstrip("\n"))
        return
    check_endpoints(settings.federate)
    with Jobs(replace(settings, query_engine=engine or "auto")) as jobs:
        answered_by = _print_table(queries.table(jobs, asked)) if name == "table" else _write(jobs, asked, name)
    with closing(Catalog(settings)) as catalog:
        if not links_are_current(catalog.view().snapshot):
            notify(OUTDATED)
    for hint in hints(asked.text):
        notify(hint)
    if engine:
        notify(Text("Beantwoord door {engine}.", "Answered by {engine}.").format(engine=answered_by))


def _print_questions() -> None:
    language = message_language()
    header = Text("vraag parameters beantwoordt", "question parameters answers").say(language).split()
    rows = [(q.name, " ".join(p.name for p in q.parameters), q.title.say(language)) for q in questions().values()]
    _print_columns(tuple(header), rows)


def _text(text: str | None, file: str | None, values: tuple[str, ...]) -> str:
    if (text is None) == (file is None):
        raise UsageError(_ONE_SOURCE)
    if text is not None and re.fullmatch(r"[\w./\\:-]+", text) and text != "-":
        if text not in questions() and Path(text).is_file():
            raise UsageError(_USE_FILE.format(file=text))
        if wrong := [value for value in values if "=" not in value]:
            raise UsageError(_NO_VALUE.format(given=wrong[0]))
        return question(text).bind(dict(value.split("=", 1) for value in values))
    if values:
        raise UsageError(_NO_QUESTION)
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
    raise UnreadableError(_NO_TEXT.format(file=file))


def _write(jobs: Jobs, asked: Query, name: str) -> str:
    """Write the result in a format for programs. Returns the engine that gave it."""
    if name == "xlsx" and sys.stdout.isatty():
        raise UsageError(_NO_TERMINAL)
    formats = GRAPH_FORMATS | {"json": GRAPH_FORMATS["jsonld"]} if asked.gives_graph else SOLUTION_FORMATS
    if name in SPREADSHEET_FORMATS:
        answer = queries.spreadsheet(jobs, asked, name)
    elif name in formats:
        answer = queries.serialized(jobs, asked, formats[name])
    else:
        kind = Text("triples", "triples") if asked.gives_graph else Text("rijen", "solutions")
        raise UsageError(_OTHER_FORMAT.format(kind=kind, formats=", ".join(SPREADSHEET_FORMATS | formats)))
    content = answer.content.removeprefix(codecs.BOM_UTF8)
    sys.stdout.buffer.write(content if name == "xlsx" or content.endswith(b"\n") else content + b"\n")
    sys.stdout.buffer.flush()
    return answer.engine


def _print_table(table: ResultTable) -> str:
    """Print the result for people. Returns the engine that gave it."""
    if table.boolean is not None:
        click.echo(str(table.boolean).lower())
    else:
        _print_columns(tuple(table.variables), [tuple(map(_cell, row)) for row in table.rows])
        notify(counted(len(table.rows), Text("rij|rijen", "row|rows")))
    return table.engine


def _cell(term: Term | None) -> str:
    """A term as text, without the control characters that a terminal would obey."""
    if term is None:
        return ""
    shown = value_of(term) if is_literal(term) else compact(term)
    return _CONTROL.sub(" ", shown[1:-1] if shown == term and term[0] == "<" and term[1] != "<" else shown)


def _print_columns(header: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> None:
    """A row is a line and nothing is cut, so that an IRI can be copied and grep works."""
    widths = [min(max(map(len, column)), _WIDEST_PADDING) for column in zip(header, *rows, strict=True)]
    lines = (header, tuple("-" * width for width in widths), *rows)
    click.echo("\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines))
