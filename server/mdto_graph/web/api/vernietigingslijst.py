"""GET /api/v1/archives/{name}/vernietigingslijst."""

from flask import Blueprint, Response, request

from mdto_graph.catalog.queries import SPREADSHEET_FORMATS
from mdto_graph.catalog.vernietigingslijst import output
from mdto_graph.catalog.vernietigingslijst.selection import parse_day
from mdto_graph.web import context
from mdto_graph.web.pages.components.alternates import download
from mdto_graph.web.search_parameters import one_of

blueprint = Blueprint("api_vernietigingslijst", __name__)


@blueprint.get("/api/v1/archives/<name>/vernietigingslijst")
def vernietigingslijst(name: str) -> Response:
    context.view().archive(name)
    day, chosen = parse_day(request.args.get("date")), one_of("format", output.FORMATS) or "json"
    # It reads the whole archive, so it gets the time limit of a validation and not that of a query.
    content = context.jobs().validate(output.download, name, day, chosen, context.language())
    if chosen == "json":
        return Response(content, mimetype="application/json")
    return download(content, SPREADSHEET_FORMATS[chosen], f"vernietigingslijst-{name}-{day}.{chosen}")
