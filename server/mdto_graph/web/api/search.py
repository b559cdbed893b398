"""GET /api/v1/search."""

from flask import Blueprint, Response, jsonify

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.queries import SPREADSHEET_FORMATS
from mdto_graph.catalog.resources import Placement
from mdto_graph.catalog.search import DEEPEST, Results, filter_value
from mdto_graph.catalog.search.begrippen import Definition
from mdto_graph.catalog.search.spreadsheet import spreadsheet
from mdto_graph.model.terms import local_name
from mdto_graph.store.index.reader import BegripValue, Facet
from mdto_graph.web import context
from mdto_graph.web.pages.components.alternates import download, sized_job
from mdto_graph.web.search_parameters import asked_search, one_of, whole_number

blueprint = Blueprint("api_search", __name__)

_LIMIT = 20
_MOST = 200


@blueprint.get("/api/v1/search")
def search() -> Response:
    asked, chosen = asked_search(), one_of("format", ("json", *SPREADSHEET_FORMATS))
    limit = whole_number("limit", 1, _MOST) or _LIMIT
    offset = whole_number("offset", 0, DEEPEST - _MOST) or 0
    results = Results(context.view(), asked)
    if chosen in SPREADSHEET_FORMATS:
        content = sized_job(results.total, spreadsheet, asked, chosen, context.language())
        return download(content, SPREADSHEET_FORMATS[chosen], f"zoekresultaten.{chosen}")
    return jsonify(
        total=results.total,
        more=False,
        offset=offset,
        limit=limit,
        results=[_as_json(result.found) for result in results.page(offset, limit)],
        facets={name: _facet(name, values) for name, values in results.facets().items()},
        unavailable=results.unavailable,
        suggestion=results.correction(),
    )


def _facet(name: str, values: list[Facet]) -> list[dict[str, object]]:
    return [{"value": filter_value(name, one), "label": one.label, "count": one.objects} for one in values[:_MOST]]


def _as_json(found: Placement | Definition) -> dict[str, object]:
    if isinstance(found, Begrippenlijst):
        return {"type": "begrippenlijst", "uri": found.iri, "label": found.title.nl}
    if isinstance(found, Begrip):
        its_list = context.view().registry.lists[found.list_name]
        return {"type": "begrip", "uri": found.iri, "label": found.label, "code": found.code, "list": its_list.iri}
    if not isinstance(found, Placement):
        return {"type": "term", "uri": found.term[1:-1], "label": found.name}
    archive, summary = found
    return {
        "type": local_name(summary.kind).lower(),
        "uri": summary.iri[1:-1],
        "label": summary.naam,
        "archive": archive,
        "aggregatieniveau": _begrip(summary.niveau),
        "waardering": _begrip(summary.waardering),
        "bestandsformaat": _begrip(summary.formaat),
        "from": summary.first_year,
        "to": summary.last_year,
    }


def _begrip(value: BegripValue | None) -> dict[str, str | None] | None:
    return {"label": value.label, "uri": value.concept and value.concept[1:-1]} if value else None
