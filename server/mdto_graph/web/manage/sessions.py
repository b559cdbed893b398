"""Signing in to /manage with the server's token, and the checks on every request after that."""

import hashlib
import math
import secrets
import time
from urllib.parse import urlsplit

from flask import request
from werkzeug.wrappers import Response

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text, counted
from mdto_graph.web import context
from mdto_graph.web.auth import ForbiddenError, same_secret
from mdto_graph.web.pages.components.links import url

COOKIE = "mdto_session"
SESSION_SECONDS = 8 * 3600
FREE_ATTEMPTS = 3
_LONGEST_DELAY = 30
_FAILURES_KEPT_SECONDS = 900

_WRONG_TOKEN = Text("Dit is niet het token van deze server.", "This is not the token of this server.")
_TOO_SOON = Text(
    "Inloggen is te vaak mislukt. Probeer het over {wait} opnieuw.", "Too many failed attempts. Try again in {wait}."
)
_OTHER_ORIGIN = Text(
    "Er is niets gewijzigd: dit verzoek komt van een andere site.",
    "Nothing was changed: this request comes from another site.",
)
_OLD_FORM = Text(
    "Er is niets gewijzigd: dit formulier hoort niet bij uw huidige sessie. Laad de pagina opnieuw.",
    "Nothing was changed: this form does not belong to your current session. Load the page again.",
)


class TooManyAttemptsError(MdtoGraphError):
    http_status = 429

    def __init__(self, seconds: int) -> None:
        super().__init__(_TOO_SOON.format(wait=counted(seconds, Text("seconde|seconden", "second|seconds"))))
        self.seconds = seconds


def sign_in(token: str, response: Response) -> None:
    """Start a session and set its cookie, which is random. An attempt that comes too soon is not even looked at."""
    now, address, secret = time.time(), request.remote_addr or "", secrets.token_urlsafe(32)
    with context.workspace().transaction() as database:
        database.execute("DELETE FROM attempts WHERE latest < ?", [now - _FAILURES_KEPT_SECONDS])
        database.execute("DELETE FROM sessions WHERE expires < ?", [now])
        row = database.execute("SELECT failures, latest FROM attempts WHERE address = ?", [address]).fetchone()
        failures, latest = row or (0, now)
        delay = min(2 ** (failures - FREE_ATTEMPTS + 1), _LONGEST_DELAY) if failures >= FREE_ATTEMPTS else 0
        if delay and now < latest + delay:
            raise TooManyAttemptsError(math.ceil(latest + delay - now))
        if right := same_secret(token.encode(errors="replace"), context.settings().token or ""):
            database.execute("DELETE FROM attempts WHERE address = ?", [address])
            session = [_digest(secret), secrets.token_urlsafe(32), now + SESSION_SECONDS]
            database.execute("INSERT INTO sessions VALUES (?, ?, ?)", session)
        else:
            database.execute("REPLACE INTO attempts VALUES (?, ?, ?)", [address, failures + 1, now])
    if not right:
        raise ForbiddenError(_WRONG_TOKEN)
    _set_cookie(response, secret, SESSION_SECONDS)


def sign_out(response: Response) -> None:
    with context.workspace().transaction() as database:
        database.execute("DELETE FROM sessions WHERE digest = ?", [_digest(request.cookies.get(COOKIE, ""))])
    _set_cookie(response, "", 0)


def csrf_token() -> str | None:
    """The CSRF token of the request's session; None if it has no session."""
    if COOKIE not in request.cookies:
        return None
    with context.workspace().transaction() as database:
        query = "SELECT csrf FROM sessions WHERE digest = ? AND expires > ?"
        row = database.execute(query, [_digest(request.cookies[COOKIE]), time.time()]).fetchone()
    return row[0] if row else None


def check_csrf_token(expected: str) -> None:
    if not same_secret(request.form.get("csrf", "").encode(errors="replace"), expected):
        raise ForbiddenError(_OLD_FORM)


def check_origin() -> None:
    """Refuse what a browser says comes from elsewhere. SameSite does not stop another port or subdomain."""
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site:
        ours = site in ("same-origin", "none")
    else:  # An older browser, or plain HTTP. Behind a proxy the Host may be the proxy's name for this server.
        hosts = (request.host, request.headers.get("X-Forwarded-Host"), urlsplit(context.view().iris.base).netloc)
        ours = origin is None or origin.partition("://")[2] in filter(None, hosts)
    if not ours:
        raise ForbiddenError(_OTHER_ORIGIN)


def _set_cookie(response: Response, value: str, seconds: int) -> None:
    headers = request.headers
    https = request.is_secure or any(headers.get(h, "").startswith("https") for h in ("Origin", "X-Forwarded-Proto"))
    response.set_cookie(COOKIE, value, seconds, path=url("manage"), secure=https, httponly=True, samesite="Strict")


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
