"""GET /health and GET /.well-known/void."""

from collections.abc import Iterable

from flask import Blueprint, Response, jsonify

from mdto_graph.catalog import dcat
from mdto_graph.catalog.integrity.health import is_sound
from mdto_graph.catalog.queries import GRAPH_FORMATS
from mdto_graph.formats.rdf.syntaxes import rdf_bytes
from mdto_graph.model.terms import Triple
from mdto_graph.web import context
from mdto_graph.web.negotiation import choose, wants_html

blueprint = Blueprint("operation", __name__)

_NAMES = {media_type: name for name, media_type in GRAPH_FORMATS.items()}


@blueprint.get("/health")
def health() -> Response:
    """It needs no token, so it does not say what is damaged. A store that cannot answer queries gives 503."""
    response = jsonify(status="ok" if is_sound(context.view()) else "degraded")
    response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.get("/.well-known/void")
def void() -> Response:
    # There is no page for it, and a browser shows plain text where it would download Turtle.
    if wants_html():
        return Response(
            rdf_bytes(dcat.catalogue(context.view(), context.settings()), "turtle", context.view().iris),
            mimetype="text/plain",
        )
    return rdf_response(dcat.catalogue(context.view(), context.settings()))


def rdf_response(triples: Iterable[Triple]) -> Response:
    media_type = choose(_NAMES)
    return Response(rdf_bytes(triples, _NAMES[media_type], context.view().iris), mimetype=media_type)
