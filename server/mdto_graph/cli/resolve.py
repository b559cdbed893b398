"""`resolve`: from a label or a code to a begrip's IRI."""

import json
import sys
from contextlib import closing
from typing import Any, BinaryIO

import click

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists import resolver
from mdto_graph.catalog.lists.resolver import BegripQuery, UnresolvedError
from mdto_graph.cli.command import Command
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.errors import UsageError
from mdto_graph.settings import Settings

_STATUS = {200: "resolved", 400: "wrong", 404: "unknown", 409: "ambiguous"}


@click.command(cls=Command)
@click.argument("label", required=False)
@click.option("--code", help="The begrip's code, or its IRI.")
@click.option("--list", "list_", metavar="LIST", help="The list's name, title or IRI.")
@click.option("--attribute", help="The attribute that has the begrip as its value, such as waardering.")
@click.option(
    "--file",
    type=click.File("rb"),
    help="Resolve many: a label on each line, or a table with the columns label, code, list and attribute.",
)
@click.option(
    "--format",
    "output",
    type=click.Choice(["text", "json", "xml", "turtle"]),
    default="text",
    show_default=True,
    help="text is the IRI, or CSV for --file; xml and turtle are the fragment to put in metadata.",
)
@with_settings(*STORE)
def resolve(
    label: str | None,
    code: str | None,
    list_: str | None,
    attribute: str | None,
    file: BinaryIO | None,
    output: str,
    settings: Settings,
) -> None:
    """Print the IRI of the begrip that a label or a code names.

    Needs no data folder, and uses its lists where there is one.
    """
    question = BegripQuery(label, code, list_, attribute)
    if file is not None and (label or code or output in ("xml", "turtle")):
        raise UsageError("--file takes the place of a label and a code, and gives text (CSV) or json.")
    with closing(Catalog(settings)) as catalog:
        registry = catalog.registry()
        resolved = _many(registry, file, question, output) if file else _one(registry, question, output)
    sys.exit(0 if resolved else 1)


def _one(registry: Registry, question: BegripQuery, output: str) -> bool:
    try:
        answer = resolver.resolve(registry, question)
    except UnresolvedError as error:
        if output == "json":
            _print_json(resolver.resolve_all(registry, [question])[0])
        click.echo(f"{error}{' Did you mean:' if error.members.get('suggestions') else ''}", err=True)
        for option in (option for options in error.members.values() for option in options):
            click.echo(f"  {option['label']} ({option['list']})  {option['uri']}", err=True)
        return False
    if answer["deprecated"]:
        successors = " and ".join(answer["successors"])
        click.echo(
            f"{answer['label']!r} is deprecated{f', and replaced by {successors}' * bool(successors)}.", err=True
        )
    if output == "json":
        _print_json(answer)
    else:
        click.echo(answer["uri" if output == "text" else output])
    return True


def _many(registry: Registry, file: BinaryIO, defaults: BegripQuery, output: str) -> bool:
    from mdto_graph.catalog.lists.batch_file import read_questions
    from mdto_graph.formats.tables.writer import write_csv

    questions = read_questions(file.read(), getattr(file, "name", "-"), defaults)
    answers = resolver.resolve_all(registry, questions)
    if output == "json":
        _print_json(answers)
    else:
        header = (*BegripQuery._fields, "status", "uri", "match", "remark")
        rows = (
            (*question, _STATUS[answer["status"]], answer.get("uri"), answer.get("match"), _remark(answer))
            for question, answer in zip(questions, answers, strict=True)
        )
        write_csv([header, *rows], sys.stdout.buffer)
    resolved = sum(answer["status"] == 200 for answer in answers)
    click.echo(f"Resolved {resolved:,} of {len(answers):,}.", err=True)
    return resolved == len(answers)


def _remark(answer: dict[str, Any]) -> str:
    if answer["status"] == 200:
        return " ".join(["deprecated", *answer["successors"]]) if answer["deprecated"] else ""
    options = answer.get("suggestions") or answer.get("candidates") or ()
    return " | ".join(f"{option['label']} ({option['list']})" for option in options) or answer["detail"]


def _print_json(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=2))
