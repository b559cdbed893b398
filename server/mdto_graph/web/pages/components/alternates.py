"""Alternate formats of a page, such as Turtle or Excel: the same address with a suffix."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from flask import Response

from mdto_graph.formats.rdf import syntaxes
from mdto_graph.validation.reports import FORMATS
from mdto_graph.web import context
from mdto_graph.web.pages.components.links import with_query

_Result = TypeVar("_Result")
_LARGE = 2_000  # findings or begrippen


class Format(NamedTuple):
    name: str  # as the writers know it
    label: str
    media_type: str
    suffix: str


class Alternate(NamedTuple):
    label: str
    media_type: str
    href: str


HTML = Format("html", "HTML", "text/html", ".html")
RDF_FORMATS = tuple(
    Format(name, one.syntax.name, one.media_type, one.suffix) for name, one in syntaxes.RDF_FORMATS.items()
)
MDTO_XML = Format("mdto-xml", "MDTO-XML", "application/xml", ".xml")
XLSX, CSV = Format("xlsx", "Excel", *FORMATS["xlsx"]), Format("csv", "CSV", *FORMATS["csv"])
REPORT_FORMATS = (XLSX, CSV, HTML, Format("json", "JSON", *FORMATS["json"]), RDF_FORMATS[0])


def alternate_links(address: str, formats: Iterable[Format], **query: object) -> list[Alternate]:
    path, mark, given = address.partition("?")
    return [
        Alternate(one.label, one.media_type, with_query(f"{path}{one.suffix}{mark}{given}", query)) for one in formats
    ]


def download(content: bytes, media_type: str, file_name: str) -> Response:
    response = Response(content, mimetype=media_type)
    response.headers.set("Content-Disposition", "attachment", filename=file_name)
    return response


def sized_job(size: int, function: Callable[..., _Result], *arguments: object) -> _Result:
    """Call `function(catalog, *arguments)`; in a worker process if `size` is large, so that no other page waits."""
    return context.jobs().query(function, *arguments) if size > _LARGE else function(context.catalog(), *arguments)
