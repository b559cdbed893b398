"""The query operation of the SPARQL 1.1 Protocol."""

from urllib.parse import parse_qsl

from flask import Blueprint, Response, request
from werkzeug.datastructures import MultiDict

from mdto_graph.catalog import dcat, queries
from mdto_graph.catalog.queries import GRAPH_FORMATS, SOLUTION_FORMATS, Query
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.sparql.syntax import READ_ONLY
from mdto_graph.web import context, uploads
from mdto_graph.web.auth import ForbiddenError
from mdto_graph.web.endpoints.health_and_void import rdf_response
from mdto_graph.web.negotiation import choose, wants_html
from mdto_graph.web.pages.sparql_editor import editor_page

blueprint = Blueprint("sparql", __name__)

_QUERY = "application/sparql-query"
_UPDATE = "application/sparql-update"
_SUFFIXES = {"turtle": "ttl", "rdfxml": "rdf", "ntriples": "nt"}
_MOST_PARAMETERS = 1_000
_LONGEST_QUERY = 1_000_000  # in bytes, as sent


@blueprint.route("/sparql", methods=["GET", "POST"])
@blueprint.route("/sparql/", methods=["GET", "POST"])
def sparql() -> Response:
    if request.method == "GET" and "format" not in request.args and wants_html():
        return editor_page()
    parameters = _parameters()
    if "update" in parameters:
        raise ForbiddenError(READ_ONLY)
    if request.method == "GET" and "query" not in parameters:
        return rdf_response(dcat.service_description(context.view(), context.settings()))
    if request.mimetype == uploads.FORM and "format" not in parameters and wants_html():
        request.form = parameters  # type: ignore[assignment]  # the body has been read
        return editor_page()
    return _answer(_query(parameters), parameters.get("format", ""))


def _answer(query: Query, asked: str) -> Response:
    formats = GRAPH_FORMATS if query.gives_graph else SOLUTION_FORMATS
    if for_spreadsheet := asked == "xlsx" or (asked == "csv" and wants_html()):
        answer = queries.spreadsheet(context.jobs(), query, asked)
    else:
        # Clients send a `format` of their own beside the Accept header, so one that does not fit is passed over.
        answer = queries.serialized(context.jobs(), query, formats.get(asked) or choose(formats.values()))
    response = Response(answer.content, mimetype=answer.media_type, headers={"Query-Engine": answer.engine})
    if for_spreadsheet or asked in formats:
        response.headers["Content-Disposition"] = f'attachment; filename="results.{_SUFFIXES.get(asked, asked)}"'
    return response


def _query(parameters: MultiDict[str, str]) -> Query:
    texts = parameters.getlist("query")
    if len(texts) != 1:
        message = Text("Stuur precies één query, niet {count}.", "Send exactly one query, not {count}.")
        raise UsageError(message.format(count=len(texts)))
    # A form sends a field that was left empty too.
    default, named = (filter(None, parameters.getlist(f"{kind}-graph-uri")) for kind in ("default", "named"))
    return Query(texts[0], tuple(default), tuple(named))


def _parameters() -> MultiDict[str, str]:
    """From the address and the body. Werkzeug would replace bytes that are not UTF-8, which changes a query."""
    request.max_content_length = _LONGEST_QUERY
    try:
        parameters = MultiDict(_decoded(request.query_string))
        if request.method != "POST":
            return parameters
        _check_content_type()
        body = b"".join(uploads.body(request))
        parameters.update(_decoded(body) if request.mimetype == uploads.FORM else [("query", body.decode())])
    except UnicodeError:
        raise UsageError(Text("Het verzoek is geen geldige UTF-8.", "The request is not valid UTF-8.")) from None
    return parameters


def _decoded(form: bytes) -> list[tuple[str, str]]:
    if form.count(b"&") > _MOST_PARAMETERS:
        message = Text("Het verzoek heeft meer dan {most} parameters.", "The request has more than {most} parameters.")
        raise UsageError(message.format(most=_MOST_PARAMETERS))
    return parse_qsl(form.decode(), keep_blank_values=True, errors="strict")


def _check_content_type() -> None:
    if request.mimetype == _UPDATE:
        raise ForbiddenError(READ_ONLY)
    charset = request.mimetype_params.get("charset", "utf-8").lower()
    if request.mimetype not in (_QUERY, uploads.FORM) or charset not in ("utf-8", "utf8", "us-ascii"):
        message = Text(
            "Stuur de query in UTF-8, als {query} of {form}.", "Send the query in UTF-8, as {query} or {form}."
        )
        raise uploads.UnsupportedMediaError(message.format(query=_QUERY, form=uploads.FORM))
