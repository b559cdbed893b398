"""Choosing a media type by the Accept header, as RFC 9110 section 12.5.1 defines it."""

from collections.abc import Iterable
from functools import lru_cache

from flask import request
from werkzeug.http import parse_list_header, parse_options_header

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text
from mdto_graph.web.context import vary

HTML = "text/html"

# What clients ask for when they mean a type that is offered. These never match through a wildcard.
_OTHER_NAMES = {
    "application/ld+json": ("application/json",),
    "application/n-triples": ("text/plain",),
    "application/rdf+xml": ("application/xml", "text/xml"),
    "application/sparql-results+json": ("application/json",),
    "application/sparql-results+xml": ("application/xml", "text/xml"),
    "application/xml": ("text/xml",),
    "text/html": ("application/xhtml+xml",),
    "text/turtle": ("application/x-turtle", "application/turtle", "text/n3"),
}
_LONGEST_HEADER = 2_000


class NotAcceptableError(MdtoGraphError):
    http_status = 406

    def __init__(self, offered: Iterable[str]) -> None:
        message = Text(
            "Dit is er in geen van de formaten uit de Accept-header. Kies uit: {types}.",
            "This is not available in any format of the Accept header. Choose from: {types}.",
        )
        super().__init__(message.format(types=", ".join(offered)))


def choose(offered: Iterable[str]) -> str:
    """The offered type that the client likes best; among equals the first. Sets Vary, and answers 406 if none fits."""
    offered = tuple(offered)
    if (chosen := best(offered)) is None:
        raise NotAcceptableError(offered)
    return chosen


def best(offered: Iterable[str]) -> str | None:
    """As `choose`, but None if none fits."""
    vary("Accept")
    return best_match(request.environ.get("HTTP_ACCEPT", "")[:_LONGEST_HEADER], tuple(offered))


def wants_html() -> bool:
    """Whether the client is a browser: it asks for HTML by name, and likes no kind of data better."""
    data = ("application/problem+json", "application/sparql-results+json", "application/ld+json", "text/turtle")
    return best((*data, HTML)) == HTML and "html" in request.environ["HTTP_ACCEPT"].lower()


@lru_cache(maxsize=512)
def best_match(accept: str, offered: tuple[str, ...]) -> str | None:
    ranges = _qualities(accept) or {"*/*": 1.0}
    chosen = max(offered, key=lambda media_type: _rank(media_type, ranges))
    return chosen if _rank(chosen, ranges)[0] > 0 else None


def _qualities(accept: str) -> dict[str, float]:
    ranges: dict[str, float] = {}
    for item in parse_list_header(accept):
        name, parameters = parse_options_header(item)
        try:
            quality = float(parameters.get("q", 1))
        except ValueError:
            continue
        name = "*/*" if name == "*" else name.lower()  # as Java's HTTP client writes it
        if "/" in name and 0 <= quality <= 1:
            ranges[name] = max(quality, ranges.get(name, 0))
    return ranges


def _rank(media_type: str, ranges: dict[str, float]) -> tuple[float, int]:
    """The quality of the most specific range that covers the type, and how specific that is."""
    names = (media_type, *_OTHER_NAMES.get(media_type, ()))
    for name, specificity in (
        *((name, 3 if name == media_type else 2) for name in names),
        (media_type.partition("/")[0] + "/*", 1),
        ("*/*", 0),
    ):
        if name in ranges:
            return ranges[name], specificity
    return 0, 0
