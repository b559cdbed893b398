"""WSGI middleware: path prefix, authentication, security headers, ETags, response cache and access log.

It avoids Werkzeug's objects, for speed.
"""

import hashlib
import re
import sys
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.errors import MdtoGraphError, StoreError
from mdto_graph.i18n import Text, verbatim
from mdto_graph.processes.pool import BusyError
from mdto_graph.web import auth, response_cache
from mdto_graph.web.context import REFUSAL, VARY, VIEW
from mdto_graph.web.request_body import TimedBody
from mdto_graph.web.request_queue import RequestQueue
from mdto_graph.web.response_cache import Reply

#: A slow client holds a thread while it sends a body, and a thread and memory while it reads a large reply.
MOST_BODIES = 32
MOST_DOWNLOADS = 12
#: A stalled request that has had its 408 holds a sleeping thread until the connection closes.
MOST_STALLED = 256
_LARGE_REPLY = 2_000_000

_POLICY = "default-src 'self'; base-uri 'none'; object-src 'none'; form-action 'self'; frame-ancestors 'none'"
_ALWAYS = [
    ("X-Content-Type-Options", "nosniff"),
    ("Referrer-Policy", "same-origin"),
    # Without Allow-Credentials, so another site never reads with a password that the browser remembers.
    ("Access-Control-Allow-Origin", "*"),
    (
        "Access-Control-Expose-Headers",
        "Content-Disposition, Content-Location, ETag, Link, Location, Query-Engine, Retry-After",
    ),
]
_PREFLIGHT = [
    ("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE"),
    ("Access-Control-Allow-Headers", "Accept, Accept-Language, Authorization, Content-Type, If-None-Match"),
    ("Access-Control-Max-Age", "86400"),
]
_PREFIX = re.compile(r"(/(?!\.)[\w.~-]+)*/?", re.ASCII)
_CROWDED = Text(
    "De server heeft al te veel uploads of downloads tegelijk. Probeer het zo opnieuw.",
    "The server has too many uploads or downloads going on. Try again in a moment.",
)

# These seldom wait for anything, unless the store is an external one.
_SHORT_PATHS = ("/id/", "/doc", "/api/v1/resolve")

# Answers here follow from the stored data and these parts of the request, and the same few are asked for all day.
_CACHED_PATHS = ("/id/begrip", "/doc/begrip", "/def/", "/api/v1/resolve")
_CACHE_KEY = (
    *("SCRIPT_NAME", "PATH_INFO", "QUERY_STRING"),
    *("HTTP_HOST", "HTTP_ACCEPT", "HTTP_ACCEPT_LANGUAGE", "HTTP_COOKIE"),
)


class Middleware:
    def __init__(self, application: WSGIApplication, catalog: Catalog, view: View) -> None:
        self._application = application
        self._catalog = catalog
        self._settings = catalog.settings
        self._cache = response_cache.ResponseCache()
        self._bodies = threading.Semaphore(MOST_BODIES)
        self._stalled = threading.Semaphore(MOST_STALLED)
        self._downloads = threading.Semaphore(MOST_DOWNLOADS)
        self._queue = RequestQueue()
        self._use_view(view)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = time.perf_counter()
        short = environ["REQUEST_METHOD"] == "GET" and environ["PATH_INFO"].startswith(_SHORT_PATHS)
        if short and not self._settings.store_url:
            return self._queue.run(lambda: self._answer(environ, start_response, started))
        return self._answer(environ, start_response, started)

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse, started: float) -> Iterable[bytes]:
        method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"]
        if method == "HEAD":
            environ["REQUEST_METHOD"] = "GET"  # so that the headers, ETag included, are those of GET
        status, headers, body, etag = self._reply(environ)
        if etag and _matches(environ.get("HTTP_IF_NONE_MATCH"), etag):
            status, body = "304 Not Modified", []
            headers = [header for header in headers if header[0] not in ("Content-Length", "Content-Type")]
        elif method == "HEAD":
            response_cache.close(body)
            body = []
        elif _is_large(body):
            if self._downloads.acquire(blocking=False):
                body = response_cache.Download(body, self._downloads.release)
            else:
                response_cache.close(body)
                status, headers, body, _ = self._refusal(environ, BusyError(_CROWDED))
        start_response(status, list(headers))
        if self._settings.access_log:
            _log(environ.get("REMOTE_ADDR"), method, path, status, started)
        return body

    def _use_view(self, view: View) -> None:
        """Take over what follows from the data. A restore or a rebase can change that under a running server."""
        self._private = view.snapshot.closed or self._settings.require_token
        self._prefix = unquote(quote(urlsplit(view.iris.base).path, safe="/%"), "latin-1")  # as WSGI spells a path
        self._cache = response_cache.ResponseCache(view.snapshot.version)

    def _reply(self, environ: WSGIEnvironment) -> Reply:
        method = environ["REQUEST_METHOD"]
        if method == "OPTIONS" and "HTTP_ACCESS_CONTROL_REQUEST_METHOD" in environ:
            return Reply("204 No Content", _ALWAYS + _PREFLIGHT, [])
        if refusal := self._admit(environ):
            return self._refusal(environ, refusal)
        if method == "GET":
            return (
                self._cached_response(environ)
                if environ["PATH_INFO"].startswith(_CACHED_PATHS)
                else self._call_flask(environ)
            )
        if not self._bodies.acquire(blocking=False):
            return self._refusal(environ, BusyError(_CROWDED))
        return self._call_with_body(environ)

    def _call_with_body(self, environ: WSGIEnvironment) -> Reply:
        """Releases the request's place among `_bodies`."""
        body = TimedBody(environ["wsgi.input"], self._settings.body_timeout)
        try:
            with body:
                reply = self._call_flask(environ | {"wsgi.input": body})
        except BaseException:
            _release_after(body, self._bodies)
            raise
        if not body.stalled:
            self._bodies.release()
            return reply
        held = self._bodies
        if self._stalled.acquire(blocking=False):
            held = self._stalled
            self._bodies.release()
        answer = response_cache.Download(reply.body, lambda: _release_after(body, held))
        return Reply(reply.status, [*reply.headers, ("Connection", "close")], answer)

    def _admit(self, environ: WSGIEnvironment) -> MdtoGraphError | None:
        """Choose the state of the data that the request will see. Returns the error if it may not go on."""
        failure = None
        try:
            view = environ[VIEW] = self._catalog.view()
        except (MdtoGraphError, OSError) as error:
            failure, private = StoreError(getattr(error, "text", None) or verbatim(str(error))), self._private
        else:
            if view.snapshot.version != self._cache.version:
                self._use_view(view)
            private = view.snapshot.closed or self._settings.require_token
        _set_script_name(environ, self._prefix)
        guarded = private and environ["PATH_INFO"] != "/health"
        if guarded and not auth.presents(environ.get("HTTP_AUTHORIZATION"), self._settings.token, password=True):
            return auth.reading_refused()
        return failure

    def _cached_response(self, environ: WSGIEnvironment) -> Reply:
        cache, key = self._cache, tuple(map(environ.get, _CACHE_KEY))
        if cache.version != environ[VIEW].snapshot.version or "HTTP_RANGE" in environ:
            return self._call_flask(environ)
        if (reply := cache.replies.get(key)) is None:
            reply = self._call_flask(environ)
            if reply.status[:3] in ("200", "303") and isinstance(reply.body, list):
                cache.keep(key, reply)
        return reply

    def _refusal(self, environ: WSGIEnvironment, error: MdtoGraphError) -> Reply:
        return self._call_flask(environ | {REFUSAL: error})

    def _call_flask(self, environ: WSGIEnvironment) -> Reply:
        """Flask's reply, with the headers that it lacks."""
        started: list[Any] = []
        start_response: Any = lambda *reply: started.append(reply)  # noqa: E731
        body = self._application(environ, start_response)
        status, headers = started[-1][:2]
        present = {name.lower() for name, _ in headers}
        etag = None
        if "content-length" in present or status[:3] in ("204", "304"):
            body = [content := response_cache.read(body)]
            if status[:3] == "200" and environ["REQUEST_METHOD"] == "GET" and "etag" not in present:
                etag = f'"{hashlib.sha256(content).hexdigest()[:32]}"'
                headers.append(("ETag", etag))
        headers += _ALWAYS if "access-control-allow-origin" not in present else _ALWAYS[:2]
        if "content-security-policy" not in present:
            headers.append(("Content-Security-Policy", _POLICY))
        if "cache-control" not in present:
            headers.append(("Cache-Control", "private, no-cache" if self._private else "no-cache"))
        if varies := environ.get(VARY):
            if "vary" in present:
                varies = varies.union(*(value.split(", ") for name, value in headers if name == "Vary"))
                headers = [header for header in headers if header[0] != "Vary"]
            headers.append(("Vary", ", ".join(sorted(varies))))
        return Reply(status, headers, body, etag)


def _is_large(body: Iterable[bytes]) -> bool:
    if isinstance(body, list):
        return bool(body) and len(body[0]) > _LARGE_REPLY
    return not isinstance(body, response_cache.Download)


def _release_after(body: TimedBody, place: threading.Semaphore) -> None:
    body.wait()
    place.release()


def _set_script_name(environ: WSGIEnvironment, prefix: str) -> None:
    """Put the prefix in SCRIPT_NAME, whether a proxy has taken it off the path or not."""
    if environ.get("SCRIPT_NAME"):
        return
    forwarded = environ.get("HTTP_X_FORWARDED_PREFIX")
    if forwarded is not None and _PREFIX.fullmatch(forwarded):
        prefix = forwarded.rstrip("/")
        environ[VARY] = {"X-Forwarded-Prefix"}
    if prefix:
        environ["SCRIPT_NAME"] = prefix
        if f"{environ['PATH_INFO']}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = environ["PATH_INFO"][len(prefix) :] or "/"


def _matches(if_none_match: str | None, etag: str) -> bool:
    """A proxy that compresses makes a tag weak, and this header compares weakly."""
    return if_none_match is not None and (etag in if_none_match or if_none_match.strip() == "*")


def _log(address: str | None, method: str, path: str, status: str, started: float) -> None:
    """Headers and the query string stay out: they may hold the token, or what somebody searched for."""
    now = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime())
    path = quote(path[:500], encoding="latin-1", errors="replace")
    milliseconds = (time.perf_counter() - started) * 1000
    with suppress(OSError):  # A full disk under the log must not fail the request.
        sys.stderr.write(f"{now} {address or '-'} {method} {path} {status[:3]} {milliseconds:.1f}ms\n")
