"""Authentication by the server's token, which allows writing, and on a closed instance reading too."""

import hashlib
import hmac
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from flask import request
from werkzeug.datastructures import Authorization

from mdto_graph.errors import MdtoGraphError
from mdto_graph.i18n import Text
from mdto_graph.web import context

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_WRITING_OFF = Text(
    "Schrijven via HTTP staat uit, want de server heeft geen token (MDTO_GRAPH_TOKEN).",
    "Writing over HTTP is off, because the server has no token (MDTO_GRAPH_TOKEN).",
)
_TO_WRITE = Text(
    "Stuur het token van de server mee, als 'Authorization: Bearer TOKEN'.",
    "Send the server's token, as 'Authorization: Bearer TOKEN'.",
)
_TO_READ = Text(
    "Deze server is besloten. Stuur het token mee als 'Authorization: Bearer TOKEN', of geef het op als wachtwoord.",
    "This server is closed. Send its token as 'Authorization: Bearer TOKEN', or enter it as the password.",
)


class ForbiddenError(MdtoGraphError):
    http_status = 403


class UnauthorizedError(MdtoGraphError):
    http_status = 401

    def __init__(self, message: Text, *schemes: str) -> None:
        super().__init__(message)
        self.challenges = [f'{scheme} realm="mdto-graph"' for scheme in schemes]


def needs_token(route: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For a route that writes. Only a bearer token will do: a browser sends a password along from any site's form."""

    @wraps(route)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        token = context.settings().token
        if not token:
            raise ForbiddenError(_WRITING_OFF)
        if not presents(request.environ.get("HTTP_AUTHORIZATION"), token, password=False):
            raise UnauthorizedError(_TO_WRITE, "Bearer")
        return route(*args, **kwargs)

    return guarded


def reading_refused() -> UnauthorizedError:
    return UnauthorizedError(_TO_READ, "Basic", "Bearer")


def presents(header: str | None, token: str | None, *, password: bool) -> bool:
    """Whether an Authorization header holds the token: as a bearer token or, if allowed, as any user's password."""
    if not header or not token:
        return False
    scheme, _, rest = header.partition(" ")
    if scheme.lower() == "bearer":
        given = rest.strip().encode("latin-1", "replace")
    elif scheme.lower() == "basic" and password and rest.isascii():
        basic = Authorization.from_header(header)
        given = (basic.password or "").encode() if basic else b""
    else:
        return False
    return same_secret(given, token)


def same_secret(given: bytes, secret: str) -> bool:
    """Digests are equally long, so the time that this takes does not even tell the secret's length."""
    return hmac.compare_digest(hashlib.sha256(given).digest(), hashlib.sha256(secret.encode()).digest())
