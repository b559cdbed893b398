"""Errors as problem details (RFC 9457), or as a page for a browser."""

import errno
import json
import logging
import re
from http import HTTPStatus

from flask import Flask, Response, make_response, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from mdto_graph.errors import LimitError, MdtoGraphError, NotFoundError, StoreError
from mdto_graph.i18n import Text, number
from mdto_graph.model.bsn import mask
from mdto_graph.store.damage import DamagedError, is_corruption
from mdto_graph.web import context
from mdto_graph.web.auth import UnauthorizedError
from mdto_graph.web.negotiation import wants_html
from mdto_graph.web.pages.errors import error_page

PROBLEM = "application/problem+json"
RETRY_AFTER_SECONDS = 5

_log = logging.getLogger(__name__)
_DATA_ROUTES = ("/api/", "/rest/", "/reconcile", "/health")
_RAN_OUT = (errno.ENOSPC, errno.EFBIG, errno.EMFILE, errno.ENFILE, errno.ENOMEM, errno.EAGAIN)
_UNEXPECTED = Text(
    "Er ging iets mis op de server. Het logboek van de server zegt wat.",
    "Something went wrong on the server. Its log says what.",
)
_DAMAGED = Text(
    "De opgeslagen gegevens hiervan zijn beschadigd. De beheerder ziet met ‘mdto-graph check’ wat er te doen is.",
    "The stored data for this is damaged. ‘mdto-graph check’ tells the operator what to do.",
)
_DAMAGED_ARCHIVE = Text(
    "Het archief {name} is beschadigd. De beheerder kan het opnieuw leveren, verwijderen of uit een back-up halen.",
    "The archive {name} is damaged. The operator can deliver it again, remove it, or restore it from a backup.",
)
_NO_STORE = Text(
    "De opslag is nu niet te gebruiken. Het logboek van de server zegt waarom.",
    "The store cannot be used now. The server's log says why.",
)


def register(app: Flask) -> None:
    app.register_error_handler(Exception, respond_to)


def problem(status: int, detail: str | Text, **members: object) -> Response:
    """Problem details, with any further members. Programs get English, unless they ask for Dutch."""
    text = detail.say(context.language("en")) if isinstance(detail, Text) else detail
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": text, **members}
    return Response(json.dumps(body, ensure_ascii=False).encode(errors="replace"), status, mimetype=PROBLEM)


def respond_to(exception: Exception) -> Response:
    """An error may have `members`, a dictionary that goes into its problem details."""
    error, status = _explained(exception)
    error.text = Text(*map(mask, error.text))  # It can quote a file name or a cell with a burgerservicenummer.
    response = _page(error, status)
    if response is None:
        response = problem(status, error.text, **getattr(error, "members", {}))
    if status == 503:
        response.headers["Retry-After"] = str(RETRY_AFTER_SECONDS)
    if isinstance(error, UnauthorizedError):
        response.headers.setlist("WWW-Authenticate", error.challenges)
    if isinstance(exception, MethodNotAllowed):
        response.headers["Allow"] = ", ".join(sorted(exception.valid_methods or ()))
    return response


def _page(error: MdtoGraphError, status: int) -> Response | None:
    if request.path.startswith(_DATA_ROUTES) or not wants_html():
        return None
    if context.REFUSAL in request.environ and isinstance(error, UnauthorizedError | StoreError):
        # A page would lack its styles, which are refused too.
        return Response(error.text.say(context.language()), status, mimetype="text/plain")
    response = make_response(error_page(error, status))
    response.status_code = status
    return response


def _explained(exception: Exception) -> tuple[MdtoGraphError, int]:
    if isinstance(exception, DamagedError) or is_corruption(exception):
        _log.error("%s", exception)
        return DamagedError(_damage_in_public()), 503
    if isinstance(exception, StoreError) or (isinstance(exception, OSError) and exception.errno in _RAN_OUT):
        # Its message names paths and hosts, which are the operator's business.
        _log.error("%s", exception)
        return StoreError(_NO_STORE), 503
    if isinstance(exception, MdtoGraphError):
        if exception.http_status == 500:
            _log.error("%s", exception)
        return exception, exception.http_status
    if isinstance(exception, HTTPException) and exception.code:
        return _from_http(exception), exception.code
    _log.error("Unexpected error in %s %r", request.method, request.path, exc_info=exception)
    return MdtoGraphError(_UNEXPECTED), 500


def _damage_in_public() -> Text:
    """The error's own message names paths. This names the archive, if the address is of a damaged one."""
    steps = re.split(r"[/.]", request.path)
    damaged = context.view().damaged if context.REFUSAL not in request.environ else {}
    name = next((name for name in damaged if name in steps or name == request.args.get("archive")), None)
    return _DAMAGED_ARCHIVE.format(name=name) if name else _DAMAGED


def _from_http(exception: HTTPException) -> MdtoGraphError:
    if exception.code == 404 and exception.description == type(exception).description:
        return NotFoundError(Text("Op dit adres staat niets.", "There is nothing at this address."))
    if exception.code == 405:
        message = Text("Dit adres kent de methode {method} niet.", "This address does not take {method} requests.")
        return MdtoGraphError(message.format(method=request.method))
    if exception.code == 413:
        message = Text("Het verzoek is groter dan {size} MB.", "The request is larger than {size} MB.")
        return LimitError(message.format(size=number((request.max_content_length or 0) / 1e6)))
    dutch = f"Dit verzoek kan niet worden uitgevoerd (HTTP {exception.code})."
    return MdtoGraphError(Text(dutch, exception.description or exception.name))
