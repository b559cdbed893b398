"""The application factory."""

from dataclasses import replace
from pathlib import Path

from flask import Flask, request

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.startup import check_settings
from mdto_graph.settings import Settings
from mdto_graph.web import errors, manage, pages
from mdto_graph.web.api import archives, lists, openapi, resolve, search, validate, vernietigingslijst
from mdto_graph.web.context import EXTENSION, REFUSAL, Services
from mdto_graph.web.endpoints import health_and_void, linked_data, reconcile, skosmos, sparql
from mdto_graph.web.middleware import Middleware

_ROUTES = (
    *(linked_data, pages, manage, sparql, health_and_void, skosmos, reconcile),
    *(validate, resolve, search, archives, vernietigingslijst, lists, openapi),
)
_LARGEST_BODY = 10_000_000  # but for uploads, which set their own


def create_app(settings: Settings, shared_folder: Path | None = None) -> Flask:
    """The WSGI application. It creates the data folder if there is none; `close_app` ends its processes.

    Several processes that serve one site need the same private `shared_folder`, for the sessions and tasks of /manage.
    """
    settings = replace(settings, data=settings.data.absolute())
    catalog = Catalog(settings)
    view = catalog.prepare()
    check_settings(settings, closed=view.snapshot.closed)

    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=_LARGEST_BODY, MAX_FORM_MEMORY_SIZE=_LARGEST_BODY)
    app.json.sort_keys = app.json.ensure_ascii = False  # type: ignore[attr-defined]
    app.extensions[EXTENSION] = Services(catalog, shared_folder)
    app.before_request(_refuse)
    errors.register(app)
    for routes in _ROUTES:
        app.register_blueprint(routes.blueprint)
    app.wsgi_app = Middleware(app.wsgi_app, catalog, view)  # type: ignore[method-assign]
    return app


def close_app(app: Flask) -> None:
    app.extensions[EXTENSION].close()


def _refuse() -> None:
    if refusal := request.environ.get(REFUSAL):
        raise refusal
