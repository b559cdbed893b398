"""The request context: the catalog, settings and worker processes, and the language and data of this request."""

import tempfile
from pathlib import Path
from typing import Any, cast
from urllib.parse import quote

from flask import current_app, request
from werkzeug.datastructures import LanguageAccept
from werkzeug.http import parse_accept_header

from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.jobs.runner import Jobs, refresh_in_background
from mdto_graph.catalog.jobs.tasks import Tasks
from mdto_graph.catalog.jobs.workspace import PREFIX, Workspace
from mdto_graph.i18n import LANGUAGES
from mdto_graph.model.terms import MDTO, Term, local_name
from mdto_graph.settings import Settings

EXTENSION = "mdto_graph"
LANGUAGE_COOKIE = "lang"

# Keys in the WSGI environment, which the routes share with `middleware.Middleware`.
VIEW = "mdto_graph.view"
VARY = "mdto_graph.vary"
REFUSAL = "mdto_graph.refusal"  # the error that Flask must answer with, instead of routing
FORM_LANGUAGE = "mdto_graph.form_language"

_IN_PATH = "/:@!$&'()*+,;=%"


class Services:
    """The catalog and the worker processes, which live as long as the application."""

    def __init__(self, catalog: Catalog, shared_folder: Path | None) -> None:
        self.catalog = catalog
        self.jobs = Jobs(catalog.settings)
        self._own_folder = None
        if catalog.settings.token and shared_folder is None:
            self._own_folder = tempfile.TemporaryDirectory(prefix=PREFIX, ignore_cleanup_errors=True)
            shared_folder = Path(self._own_folder.name)
        self.workspace = Workspace(shared_folder) if shared_folder else None
        self._stop_refreshing = refresh_in_background(catalog)

    def close(self) -> None:
        self._stop_refreshing.set()
        self.jobs.close()
        self.catalog.close()
        if self._own_folder:
            self._own_folder.cleanup()


def _services() -> Services:
    return cast(Services, current_app.extensions[EXTENSION])


def catalog() -> Catalog:
    return _services().catalog


def jobs() -> Jobs:
    """The processes that run queries, validations and writes."""
    return _services().jobs


def workspace() -> Workspace:
    """There is one if the server has a token."""
    found = _services().workspace
    assert found
    return found


def tasks() -> Tasks:
    return Tasks(workspace(), jobs())


def settings() -> Settings:
    return _services().catalog.settings


def view() -> View:
    """The data, in one state for the whole request."""
    environ: dict[str, Any] = request.environ
    if VIEW not in environ:
        environ[VIEW] = catalog().view()
    return cast(View, environ[VIEW])


def vary(*headers: str) -> None:
    """Say that the response depends on these request headers."""
    request.environ.setdefault(VARY, set()).update(headers)


def language(default: str = "nl") -> str:
    """`?lang=` or that field of an upload, else the choice that a page stored in a cookie, else `Accept-Language`."""
    if (asked := request.environ.get(FORM_LANGUAGE) or request.args.get("lang")) in LANGUAGES:
        return str(asked)
    vary("Accept-Language", "Cookie")
    if (stored := request.cookies.get(LANGUAGE_COOKIE)) in LANGUAGES:
        return stored
    for tag, quality in parse_accept_header(request.environ.get("HTTP_ACCEPT_LANGUAGE"), LanguageAccept):
        if quality and (primary := tag[:2].lower()) in LANGUAGES and tag[2:3] in ("", "-"):
            return primary
    return default


def href(term: Term) -> str:
    """The link to the page about an IRI, relative to the host, so that it works on any port and behind a proxy."""
    root = request.script_root
    if term in MDTO:
        return f"{root}/def/mdto#{quote(local_name(term))}"
    path = view().iris.path(term) or ""
    if path.startswith("def/") and not (view().registry.listed(term) or view().registry.scheme(term)):
        return f"{root}/{quote(path, safe=_IN_PATH + '#')}"
    if not any(mark in path for mark in "?#%"):
        if path.startswith("id/"):
            return f"{root}/doc/{quote(path[3:], safe=_IN_PATH)}"
        if path.startswith(".well-known/genid/"):
            return f"{root}/{quote(path, safe=_IN_PATH)}"
    return f"{root}/doc?uri={quote(term[1:-1], safe='')}"
