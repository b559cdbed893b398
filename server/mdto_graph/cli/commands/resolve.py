"""The `resolve` command: from a label or a code to a begrip's IRI."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, BinaryIO

import click

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.lists import resolver
from mdto_graph.catalog.lists.resolver import BegripQuery, UnresolvedError
from mdto_graph.cli.base import Command, message_language
from mdto_graph.cli.json_output import print_json
from mdto_graph.cli.options import STORE, with_settings
from mdto_graph.cli.terminal import notify, printable
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, join, listing, number, verbatim
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings

_STATUS = {200: "resolved", 400: "wrong", 404: "unknown", 409: "ambiguous"}

_FILE_OR_LABEL = Text(
    "--file komt in de plaats van een label en een code, en geeft text (CSV) of json.",
    "--file takes the place of a label and a code, and gives text (CSV) or json.",
)
_DID_YOU_MEAN = Text("Bedoelt u:", "Did you mean:")
_DEPRECATED = Text("{label!r} is vervallen.", "{label!r} is deprecated.")
_REPLACED = Text(
    "{label!r} is vervallen, en vervangen door {successors}.", "{label!r} is deprecated, and replaced by {successors}."
)
_NOT_IN_REGISTER = Text(
    "De code {code} staat niet in {name}, versie {version}.", "The code {code} is not in {name}, version {version}."
)
_RESOLVED = Text("{count} van de {total} herkend.", "Resolved {count} of {total}.")
_WARNING = Text("Waarschuwing: {warning}", "Warning: {warning}")


@click.command(cls=Command)
@click.argument("label", required=False)
@click.option("--code", help="The begrip's code, or its IRI.")
@click.option("--list", "list_", metavar="LIST", help="The list's name, title or IRI, or a register such as PRONOM.")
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
@with_settings(*STORE, "encoding")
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
    query = BegripQuery(label, code, list_, attribute)
    if file is not None and (label or code or output in ("xml", "turtle")):
        raise UsageError(_FILE_OR_LABEL)
    with _registry(settings) as registry:
        resolved = _many(registry, file, query, output, settings) if file else _one(registry, query, output)
    sys.exit(0 if resolved else 1)


@contextmanager
def _registry(settings: Settings) -> Iterator[Registry]:
    """Without stored data the store's modules are not loaded, so that the command starts sooner."""
    if not settings.store_url and not settings.data.exists():
        yield Registry.shipped(Iris.under(settings.base_url))
        return
    from mdto_graph.catalog.catalog import Catalog

    with closing(Catalog(settings)) as catalog:
        yield catalog.registry()


def _one(registry: Registry, query: BegripQuery, output: str) -> bool:
    try:
        answer = resolver.resolve(registry, query)
    except UnresolvedError as error:
        if output == "json":
            print_json(resolver.resolve_all(registry, [query], message_language())[0])
        notify(join(" ", (error.text, _DID_YOU_MEAN)) if error.members.get("suggestions") else error.text)
        for option in (option for options in error.members.values() for option in options):
            notify(verbatim(f"  {' '.join(option['label'].split())} ({option['list']})  {option['uri']}"))
        return False
    if notice := _notice(registry, answer):
        notify(notice)
    if output == "json":
        print_json(answer)
    else:
        click.echo(printable(answer["uri" if output == "text" else output]))
    return True


def _notice(registry: Registry, answer: dict[str, Any]) -> Text | None:
    if answer["deprecated"]:
        message = _REPLACED if answer["successors"] else _DEPRECATED
        return message.format(label=answer["label"], successors=listing(answer["successors"]))
    if not answer["listed"] and (loaded := resolver.lacking_register(registry, answer["uri"])):
        return _NOT_IN_REGISTER.format(code=answer["code"], name=loaded.name, version=loaded.version.label)
    return None


def _many(registry: Registry, file: BinaryIO, defaults: BegripQuery, output: str, settings: Settings) -> bool:
    from mdto_graph.catalog.lists.batch_file import read_queries
    from mdto_graph.formats.tables.writer import write_csv

    queries, warnings = read_queries(file.read(), getattr(file, "name", "-"), defaults, settings.encoding)
    for warning in warnings:
        notify(_WARNING.format(warning=warning))
    answers = resolver.resolve_all(registry, queries, message_language())
    if output == "json":
        print_json(answers)
    else:
        header = (*BegripQuery._fields, "status", "uri", "match", "remark")
        rows = (
            (*query, _STATUS[answer["status"]], answer.get("uri"), answer.get("match"), _remark(registry, answer))
            for query, answer in zip(queries, answers, strict=True)
        )
        write_csv([header, *([cell and printable(cell) for cell in row] for row in rows)], sys.stdout.buffer)
    resolved = sum(answer["status"] == 200 for answer in answers)
    notify(_RESOLVED.format(count=number(resolved), total=number(len(answers))))
    return resolved == len(answers)


def _remark(registry: Registry, answer: dict[str, Any]) -> str:
    if answer["status"] == 200 and answer["deprecated"]:
        return " ".join(["deprecated", *answer["successors"]])
    if answer["status"] == 200:
        return (_notice(registry, answer) or verbatim("")).say(message_language())
    options = answer.get("suggestions") or answer.get("candidates") or ()
    return " | ".join(f"{option['label']} ({option['list']})" for option in options) or answer["detail"]
