"""What monitors and catalogues ask for."""

from collections.abc import Iterable

from flask import Blueprint, Response, jsonify

from mdto_graph.catalog import dcat
from mdto_graph.catalog.queries import GRAPH_FORMATS
from mdto_graph.formats.rdf.syntaxes import rdf_bytes
from mdto_graph.model.terms import Triple
from mdto_graph.web import context
from mdto_graph.web.negotiation import choose, wants_html

blueprint = Blueprint("operation", __name__)

_NAMES = {media_type: name for name, media_type in GRAPH_FORMATS.items()}


@blueprint.get("/health")
def health() -> Response:
    """Says nothing about the data, as it needs no token. An unusable store gives 503 before this is reached."""
    response = jsonify(status="ok")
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
