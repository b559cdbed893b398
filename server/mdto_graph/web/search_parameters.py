"""Query parameters of the pages and the search API. One that is left empty, as forms do, counts as not given."""

from collections.abc import Collection

from flask import request

from mdto_graph.catalog.search import Search
from mdto_graph.errors import UsageError
from mdto_graph.i18n import OR, Text, listing
from mdto_graph.model.terms import MDTO, Term, iri
from mdto_graph.store.index.reader import Filters
from mdto_graph.web import context
from mdto_graph.web.parameters import number, required

_TYPES = {"begrip": None, "term": None, "informatieobject": MDTO.Informatieobject, "bestand": MDTO.Bestand}
_LONGEST_TEXT = 500
_TOO_HIGH = Text("De parameter {name} is hooguit {most}.", "The parameter {name} is at most {most}.")
_NO_IRI = Text(
    "De parameter {name} is een volledige IRI, niet {text!r}.", "The parameter {name} is a full IRI, not {text!r}."
)
_NO_CHOICE = Text("De parameter {name} is {choices}.", "The parameter {name} is {choices}.")


def whole_number(name: str, least: int, most: int) -> int | None:
    if not _given(name):
        return None
    if (value := number(name, least, least=least)) > most:
        raise UsageError(_TOO_HIGH.format(name=name, most=most))
    return value


def one_of(name: str, choices: Collection[str]) -> str | None:
    if (value := _given(name)) and value not in choices:
        raise UsageError(_NO_CHOICE.format(name=name, choices=listing(choices, OR)))
    return value


def asked_iri(name: str = "uri") -> Term:
    text = required(name)
    try:
        return iri(text)
    except ValueError:
        raise UsageError(_NO_IRI.format(name=name, text=text[:200])) from None


def asked_search() -> Search:
    kind = one_of("type", _TYPES)
    filters = Filters(
        aggregatieniveau=_begrip("aggregatieniveau"),
        waardering=_begrip("waardering"),
        bestandsformaat=_begrip("bestandsformaat"),
        archiefvormer=_begrip("archiefvormer"),
        concept=asked_iri("begrip") if _given("begrip") else None,
        kind=_TYPES.get(kind or ""),
        from_year=whole_number("from", 0, 9999),
        to_year=whole_number("to", 0, 9999),
    )
    return Search(
        text=(_given("q") or "")[:_LONGEST_TEXT],
        archive=_given("archive"),
        filters=filters,
        list_name=_given("list"),
        only=kind if kind in ("begrip", "term") else None,
    )


def _given(name: str) -> str | None:
    return request.args.get(name, "").strip() or None


def _begrip(name: str) -> str | None:
    """A known concept's IRI, or else a label."""
    text = _given(name)
    return f"<{text}>" if text and context.view().registry.concept(f"<{text}>") else text
