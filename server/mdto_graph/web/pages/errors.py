"""The error page, with suggestions for a misspelt address."""

from flask import Response

from mdto_graph.catalog.resources import UnknownIriError
from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text
from mdto_graph.store.damage import DamagedError
from mdto_graph.web import context
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.search import entry

_TITLES = {
    403: Text("Dit mag hier niet", "This is not allowed here"),
    404: Text("Niet gevonden", "Not found"),
    410: Text("Dit is verwijderd", "This has been removed"),
    413: Text("Dit is te groot", "This is too large"),
    500: Text("Er ging iets mis", "Something went wrong"),
    503: Text("Even geduld", "One moment, please"),
}
_DAMAGED = Text("Dit is niet te lezen", "This cannot be read")
_OTHER = Text("Dit verzoek kan niet worden uitgevoerd", "This request cannot be carried out")


def error_page(error: MdtoGraphError, status: int) -> Response:
    near, elsewhere = [], None
    if isinstance(error, UnknownIriError):
        near = [entry(one) for one in error.near]
        elsewhere = None if context.view().iris.path(error.term) is not None else error.term[1:-1]
    title = _DAMAGED if isinstance(error, DamagedError) else _TITLES.get(status, _OTHER)
    return page("error", status, status=status, title=title, message=error.text, near=near, elsewhere=elsewhere)
