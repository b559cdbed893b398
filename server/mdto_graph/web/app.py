"""The application factory."""

import re
from dataclasses import replace

from flask import Flask, request

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import UsageError
from mdto_graph.settings import Settings
from mdto_graph.store.federation import check_endpoints
from mdto_graph.web import documents, errors, operation, pages, reconcile, skosmos, sparql
from mdto_graph.web.api import archives, lists, openapi, resolve, search, validate
from mdto_graph.web.context import EXTENSION, Services
from mdto_graph.web.front import REFUSAL, Front

_ROUTES = (
    *(documents, pages, sparql, operation, skosmos, reconcile),
    *(validate, resolve, search, archives, lists, openapi),
)
_LARGEST_BODY = 10_000_000  # but for uploads, which set their own


def create_app(settings: Settings) -> Flask:
    """The WSGI application. It creates the data folder if there is none; `close_app` ends its processes."""
    settings = replace(settings, data=settings.data.absolute())
    catalog = Catalog(settings)
    view = catalog.prepare()
    check_settings(settings, closed=view.snapshot.closed)

    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=_LARGEST_BODY, MAX_FORM_MEMORY_SIZE=_LARGEST_BODY)
    app.json.sort_keys = app.json.ensure_ascii = False  # type: ignore[attr-defined]
    app.extensions[EXTENSION] = Services(catalog)
    app.before_request(_refuse)
    errors.register(app)
    for routes in _ROUTES:
        app.register_blueprint(routes.blueprint)
    app.wsgi_app = Front(app.wsgi_app, catalog, view)  # type: ignore[method-assign]
    return app


def close_app(app: Flask) -> None:
    app.extensions[EXTENSION].close()


def check_settings(settings: Settings, *, closed: bool) -> None:
    if closed and not settings.token:
        raise UsageError(
            "The data is closed, as it may hold personal data, so it is only served with a token: set MDTO_GRAPH_TOKEN."
        )
    if settings.require_token and not settings.token:
        raise UsageError("--require-token needs a token: set MDTO_GRAPH_TOKEN.")
    if settings.token and not re.fullmatch(r"[!-~]+", settings.token):
        raise UsageError("The token must be printable ASCII without spaces, as it travels in a header.")
    check_endpoints(settings.federate)


def _refuse() -> None:
    if refusal := request.environ.get(REFUSAL):
        raise refusal
