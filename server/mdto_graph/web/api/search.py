"""GET /api/v1/search."""

from flask import Blueprint, Response, jsonify

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog import search as searching
from mdto_graph.catalog.resources import Placement
from mdto_graph.model.terms import local_name
from mdto_graph.store.index.reader import BegripValue
from mdto_graph.web import context
from mdto_graph.web.search_parameters import asked_search, whole_number

blueprint = Blueprint("api_search", __name__)

_LIMIT = 20
_MOST = 200


@blueprint.get("/api/v1/search")
def search() -> Response:
    limit = whole_number("limit", 1, _MOST) or _LIMIT
    offset = whole_number("offset", 0, searching.DEEPEST - _MOST) or 0
    results, total, more = searching.search(context.view(), asked_search(), offset, limit)
    found = [_as_json(result.found) for result in results]
    return jsonify(total=total, more=more, offset=offset, limit=limit, results=found)


def _as_json(found: Placement | Begrip | Begrippenlijst) -> dict[str, object]:
    if isinstance(found, Begrippenlijst):
        return {"type": "begrippenlijst", "uri": found.iri, "label": found.title.nl}
    if isinstance(found, Begrip):
        its_list = context.view().registry.lists[found.list_name]
        return {"type": "begrip", "uri": found.iri, "label": found.label, "code": found.code, "list": its_list.iri}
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
