"""The HTML pages. Those about an IRI are reached through `web.endpoints.linked_data`."""

from flask import Blueprint, Response, redirect, request, send_from_directory
from werkzeug.wrappers import Response as BaseResponse

from mdto_graph.web import context
from mdto_graph.web.pages import archives, begrippen, overviews, search, validator, vernietigingslijst
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.jinja import A_YEAR, STATIC, fingerprint, page
from mdto_graph.web.pages.components.links import url

blueprint = Blueprint("pages", __name__)
for _part in (archives, begrippen, overviews, search, trees, validator, vernietigingslijst):
    blueprint.register_blueprint(_part.blueprint)

_ON_HOME = 10
# Windows takes media types from its registry, where they can be wrong, and browsers then refuse the file.
_STATIC_TYPES = {"css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}


@blueprint.get("/")
def home() -> Response:
    view = context.view()
    lists, archives = list(view.registry.lists.values()), list(view.archives.values())
    shown = [one for one in lists if not one.is_tmlo][:_ON_HOME]
    return page("home", lists=lists, shown_lists=shown, archives=archives, shown_archives=archives[:_ON_HOME])


@blueprint.get("/static/<name>")
def static(name: str) -> Response:
    response = send_from_directory(STATIC, name, mimetype=_STATIC_TYPES.get(name.rpartition(".")[2]))
    if request.args.get("v") == fingerprint(name):
        response.headers["Cache-Control"] = f"max-age={A_YEAR}, immutable"
    return response


@blueprint.get("/favicon.ico")
def favicon() -> BaseResponse:
    return redirect(url("static/favicon.svg"), 301)
