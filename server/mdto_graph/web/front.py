"""The WSGI layer around Flask: what holds for every request, done on plain lists because every request pays for it."""

import hashlib
import re
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote, unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.errors import MdtoGraphError, StoreError, Text
from mdto_graph.store.pool import BusyError
from mdto_graph.web import auth
from mdto_graph.web.context import VARY, VIEW

#: In the WSGI environment: the error that Flask must answer with, instead of routing.
REFUSAL = "mdto_graph.refusal"

#: A body that arrives slowly holds a thread, so only this many requests with a body are handled at once.
MOST_BODIES = 32

CONTENT_SECURITY_POLICY = (
    "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'"
)
_ALWAYS = [
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    # Without Allow-Credentials, so another site never reads with a password that the browser remembers.
    ("Access-Control-Allow-Origin", "*"),
    ("Access-Control-Expose-Headers", "Content-Disposition, Content-Location, ETag, Link, Location, Retry-After"),
]
_PREFLIGHT = [
    ("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE"),
    ("Access-Control-Allow-Headers", "Accept, Accept-Language, Authorization, Content-Type, If-None-Match"),
    ("Access-Control-Max-Age", "86400"),
]
_PREFIX = re.compile(r"(/(?!\.)[\w.~-]+)*/?", re.ASCII)
_TOO_MANY_BODIES = Text(
    "De server ontvangt al te veel tegelijk. Probeer het zo opnieuw.",
    "The server is receiving too much at once. Try again in a moment.",
)

# Answers here follow from the stored data and the request alone, and the same few are asked for again and again.
_REMEMBERED_PATHS = ("/id/begrip", "/doc/begrip", "/def/", "/api/v1/resolve")
_REMEMBERED_BYTES = 32_000_000
_ENTRY_BYTES = 2_000


class _Reply(NamedTuple):
    status: str
    headers: list[tuple[str, str]]
    body: Iterable[bytes]  # a list, unless it streams
    etag: str | None = None


class _Memory:
    """Replies for one state of the data, up to a total size."""

    def __init__(self, version: str = "") -> None:
        self.version = version
        self.replies: dict[tuple[str | None, ...], _Reply] = {}
        self._size = 0

    def keep(self, key: tuple[str | None, ...], reply: _Reply) -> None:
        size = _ENTRY_BYTES + sum(map(len, reply.body)) + sum(len(part or "") for part in key)
        if size > _REMEMBERED_BYTES / 16:
            return
        if self._size + size > _REMEMBERED_BYTES:
            self.replies, self._size = {}, 0
        self.replies[key] = reply
        self._size += size


class Front:
    """Path prefix, the token of a closed instance, common headers, ETags, remembered replies and the request log."""

    def __init__(self, application: WSGIApplication, catalog: Catalog, view: View) -> None:
        self._application = application
        self._catalog = catalog
        self._settings = catalog.settings
        self._closed = view.snapshot.closed
        self._base = view.iris.base
        self._prefix = _path_of(self._base)
        self._memory = _Memory()
        self._bodies = threading.Semaphore(MOST_BODIES)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = time.perf_counter()
        method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"]
        if method == "HEAD":
            environ["REQUEST_METHOD"] = "GET"  # so that the headers, ETag included, are those of GET
        status, headers, body, etag = self._reply(environ)
        if etag and _matches(environ.get("HTTP_IF_NONE_MATCH"), etag):
            status, body = "304 Not Modified", []
            headers = [header for header in headers if header[0] not in ("Content-Length", "Content-Type")]
        elif method == "HEAD":
            _close(body)
            body = []
        start_response(status, list(headers))
        if self._settings.access_log:
            _log(environ.get("REMOTE_ADDR"), method, path, status, started)
        return body

    def _reply(self, environ: WSGIEnvironment) -> _Reply:
        method = environ["REQUEST_METHOD"]
        if method == "OPTIONS" and "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in environ:
            return _Reply("204 No Content", _ALWAYS + _PREFLIGHT, [])
        view = self._admit(environ)
        if REFUSAL in environ or view is None:
            return self._ask(environ)
        if method == "GET":
            return (
                self._recall(environ, view)
                if environ["PATH_INFO"].startswith(_REMEMBERED_PATHS)
                else self._ask(environ)
            )
        if not self._bodies.acquire(blocking=False):
            environ[REFUSAL] = BusyError(_TOO_MANY_BODIES)
            return self._ask(environ)
        try:
            return self._ask(environ)
        finally:
            self._bodies.release()

    def _admit(self, environ: WSGIEnvironment) -> View | None:
        """Fix the state that the request will see, and see whether it may."""
        view = None
        try:
            view = environ[VIEW] = self._catalog.view()
        except (MdtoGraphError, OSError) as error:
            environ[REFUSAL] = error if isinstance(error, StoreError) else StoreError(str(error))
        else:
            self._closed = view.snapshot.closed
            if view.iris.base != self._base:
                self._base, self._prefix = view.iris.base, _path_of(view.iris.base)
        _mount(environ, self._prefix)
        guarded = self._private and environ["PATH_INFO"] != "/health"
        if guarded and not auth.presents(environ.get("HTTP_AUTHORIZATION"), self._settings.token, password=True):
            environ[REFUSAL] = auth.reading_refused()
        return view

    @property
    def _private(self) -> bool:
        return self._closed or self._settings.require_token

    def _recall(self, environ: WSGIEnvironment, view: View) -> _Reply:
        memory, get = self._memory, environ.get
        if memory.version != view.snapshot.version:
            memory = self._memory = _Memory(view.snapshot.version)
        key = (
            *(get("HTTP_HOST"), get("SCRIPT_NAME"), get("PATH_INFO"), get("QUERY_STRING")),
            *(get("HTTP_ACCEPT"), get("HTTP_ACCEPT_LANGUAGE"), get("HTTP_COOKIE")),
        )
        if (reply := memory.replies.get(key)) is None:
            reply = self._ask(environ)
            if reply.status[0] in "23" and isinstance(reply.body, list) and "HTTP_RANGE" not in environ:
                memory.keep(key, reply)
        return reply

    def _ask(self, environ: WSGIEnvironment) -> _Reply:
        """Flask's reply, with the headers that it lacks."""
        started: list[tuple[str, list[tuple[str, str]]]] = []
        body = self._application(environ, lambda *reply: started.append(reply[:2]))  # type: ignore[arg-type,return-value]
        status, headers = started[-1]
        present = {name.lower() for name, _ in headers}
        etag = None
        if "content-length" in present:
            body = [_read(body)]
            if status[:3] == "200" and environ["REQUEST_METHOD"] == "GET" and "etag" not in present:
                etag = f'"{hashlib.sha256(body[0]).hexdigest()[:32]}"'
                headers.append(("ETag", etag))
        headers += [header for header in _ALWAYS if header[0].lower() not in present]
        if "content-security-policy" not in present:
            headers.append(("Content-Security-Policy", CONTENT_SECURITY_POLICY))
        if "cache-control" not in present:
            headers.append(("Cache-Control", "private, no-cache" if self._private else "no-cache"))
        if varies := environ.get(VARY):
            if "vary" in present:
                varies = varies.union(*(value.split(", ") for name, value in headers if name == "Vary"))
                headers = [header for header in headers if header[0] != "Vary"]
            headers.append(("Vary", ", ".join(sorted(varies))))
        return _Reply(status, headers, body, etag)


def _path_of(base: str) -> str:
    """The path of a URL in WSGI's spelling: its bytes, read as Latin-1."""
    return unquote(quote(urlsplit(base).path, safe="/%"), "latin-1")


def _mount(environ: WSGIEnvironment, prefix: str) -> None:
    """Put the prefix in SCRIPT_NAME, whether a proxy has taken it off the path or not."""
    if environ.get("SCRIPT_NAME"):
        return
    forwarded = environ.get("HTTP_X_FORWARDED_PREFIX")
    if forwarded is not None and _PREFIX.fullmatch(forwarded):
        prefix = forwarded.rstrip("/")
        environ.setdefault(VARY, set()).add("X-Forwarded-Prefix")
    if prefix:
        environ["SCRIPT_NAME"] = prefix
        if f"{environ['PATH_INFO']}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = environ["PATH_INFO"][len(prefix) :] or "/"


def _matches(if_none_match: str | None, etag: str) -> bool:
    """A proxy that compresses makes a tag weak, and this header compares weakly."""
    return if_none_match is not None and (etag in if_none_match or if_none_match.strip() == "*")


def _read(body: Iterable[bytes]) -> bytes:
    try:
        return b"".join(body)
    finally:
        _close(body)


def _close(body: Iterable[bytes]) -> None:
    if hasattr(body, "close"):
        body.close()


def _log(address: str | None, method: str, path: str, status: str, started: float) -> None:
    """Headers and the query string stay out: they may hold the token, or what somebody searched for."""
    now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    path = quote(path[:500], encoding="latin-1", errors="replace")
    milliseconds = (time.perf_counter() - started) * 1000
    with suppress(OSError):  # A full disk under the log must not fail the request.
        sys.stderr.write(f"{now} {address or '-'} {method} {path} {status[:3]} {milliseconds:.1f}ms\n")
