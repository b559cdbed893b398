"""What the pages and the search API take from the query string. A parameter left empty, as forms do, is not given."""

from flask import request

from mdto_graph.catalog.search import Search
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import MDTO, Term, iri
from mdto_graph.store.index.reader import Filters
from mdto_graph.web import context
from mdto_graph.web.parameters import number, required

_TYPES = {"begrip": None, "informatieobject": MDTO.Informatieobject, "bestand": MDTO.Bestand}
_LONGEST_TEXT = 500
_TOO_HIGH = Text("De parameter {name} is hooguit {most}.", "The parameter {name} is at most {most}.")
_NO_IRI = Text(
    "De parameter {name} is een volledige IRI, niet {text!r}.", "The parameter {name} is a full IRI, not {text!r}."
)
_NO_TYPE = Text("De parameter type is een van deze: {types}.", "The parameter type is one of these: {types}.")


def whole_number(name: str, least: int, most: int) -> int | None:
    if not _given(name):
        return None
    if (value := number(name, least, least=least)) > most:
        raise UsageError(_TOO_HIGH.format(name=name, most=most))
    return value


def asked_iri(name: str = "uri") -> Term:
    text = required(name)
    try:
        return iri(text)
    except ValueError:
        raise UsageError(_NO_IRI.format(name=name, text=text[:200])) from None


def asked_search() -> Search:
    kind = _given("type")
    if kind and kind not in _TYPES:
        raise UsageError(_NO_TYPE.format(types=", ".join(_TYPES)))
    filters = Filters(
        aggregatieniveau=_begrip("aggregatieniveau"),
        waardering=_begrip("waardering"),
        bestandsformaat=_begrip("bestandsformaat"),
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
        only_begrippen=kind == "begrip",
    )


def _given(name: str) -> str | None:
    return request.args.get(name, "").strip() or None


def _begrip(name: str) -> str | None:
    """A known concept's IRI, or else a label."""
    text = _given(name)
    return f"<{text}>" if text and context.view().registry.concept(f"<{text}>") else text
