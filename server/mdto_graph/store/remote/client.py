"""HTTP to the external store: addresses, credentials, timeouts and retries."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.auth import AuthBase, HTTPBasicAuth, HTTPDigestAuth

from mdto_graph.errors import StoreError, UsageError, os_error_text
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model.terms import Term
from mdto_graph.settings import Settings
from mdto_graph.store.remote.retry import TransientError, error_words, ran_out_of_time, with_retries

JSON_RESULTS = "application/sparql-results+json"
_CONNECT_SECONDS = 10.0
_LONGEST_PAUSE_SECONDS = 5.0
_TRANSIENT = {409, 429, 502, 503, 504}
_WRITE_CONFLICTS = ("deadlock", "ConcurrentModificationException")  # a 500 in Virtuoso and in Neptune
# Virtuoso guesses the format from the content, and fails on long lines unless this comes first.
_TURTLE_HEAD = b"@prefix mdto-graph: <urn:mdto-graph:> .\n"

_INCOMPLETE = Text("{store} gaf een onvolledig antwoord: {said}", "{store} gave an incomplete answer: {said}")
_NO_RESULT = Text(
    "{store} gaf een antwoord dat onvolledig is, of geen SPARQL-resultaat. Is dat het adres voor query's?",
    "{store} gave an answer that is incomplete or no SPARQL result. Is that its query endpoint?",
)
_UNKNOWN_KIND = Text(
    "{store} is van een onbekende soort: geef --store-update-url en --store-graph-url.",
    "{store} is of an unknown kind: give --store-update-url and --store-graph-url.",
)
_SILENT = Text(
    "{store} antwoordde niet binnen {seconds:g} s (--store-timeout).",
    "{store} did not answer within {seconds:g} s (--store-timeout).",
)
_UNREACHABLE = Text("{store} is niet bereikbaar: {cause}.", "{store} cannot be reached: {cause}.")
_NO_ACCESS = Text(
    "{store} weigert toegang: controleer --store-user en --store-password.",
    "{store} refuses access: check --store-user and --store-password.",
)
_REDIRECTS = Text(
    "{store} verwijst door naar {url}: gebruik dat adres.", "{store} redirects to {url}: use that address."
)
_ANSWERED = Text("{store} antwoordde {status}: {said}", "{store} answered {status}: {said}")
_NO_URL = Text(
    "{option} moet een http- of https-adres zijn, zoals http://localhost:7878/query.",
    "{option} must be an http or https address, such as http://localhost:7878/query.",
)
_CREDENTIALS_IN_URL = Text(
    "{option} mag geen inloggegevens bevatten: gebruik --store-user en --store-password.",
    "{option} cannot hold credentials: use --store-user and --store-password.",
)


class RejectedError(StoreError):
    """The store got the request, and has answered that it failed."""

    def __init__(self, message: Text, status: int = 0, said: str = "") -> None:
        super().__init__(message)
        self.status = status
        self.said = said


class Endpoint:
    """The HTTP client for an external store. Threads may share it.

    Every request that is sent through it must be safe to repeat.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._url = _checked(settings.store_url or "", "--store-url")
        self._update_url = settings.store_update_url and _checked(settings.store_update_url, "--store-update-url")
        self._graph_url = settings.store_graph_url and _checked(settings.store_graph_url, "--store-graph-url")
        self.label = Text("De opslag op {url}", "The store at {url}").format(url=self._url.partition("?")[0])
        self._product: str | None = None
        self._local = threading.local()
        self._auth: dict[bool, AuthBase] = {}  # for writing, and for reading

    @property
    def is_virtuoso(self) -> bool:
        return self._server().startswith("virtuoso")

    def query(
        self, text: str, accept: str = JSON_RESULTS, dataset: Sequence[tuple[str, str]] = (), *, stream: bool = False
    ) -> requests.Response:
        response = self._post(
            self._url, False, data=[("query", text), *dataset], headers={"Accept": accept}, stream=stream
        )
        self._product = response.headers.get("Server", "").lower()
        if "X-SQL-State" in response.headers:  # Virtuoso's way to say that it ran out of time, with a 200.
            response.close()
            raise RejectedError(_INCOMPLETE.format(store=self.label, said=response.headers.get("X-SQL-Message")))
        return response

    def update(self, *operations: str) -> None:
        self._post(self._update_url or self._guess()[0], True, data={"update": " ;\n".join(operations)})

    def add(self, graph: Term, lines: bytes) -> None:
        """Add N-Triples to a graph. They go as Turtle, the one format that the protocol requires."""
        url, headers = self._graph_url or self._guess()[1], {"Content-Type": "text/turtle"}
        self._post(url, True, params={"graph": graph[1:-1]}, data=_TURTLE_HEAD + lines, headers=headers)

    @contextmanager
    def receiving(self) -> Iterator[None]:
        """Report an answer that breaks off, or is not what the protocol says."""
        try:
            yield
        except (OSError, SyntaxError, ValueError, KeyError, TypeError) as error:
            raise StoreError(_NO_RESULT.format(store=self.label)) from error

    def _server(self) -> str:
        if self._product is None:
            self.query("ASK {}")
        return self._product or ""

    def _guess(self) -> tuple[str, str]:
        """The update and Graph Store endpoints that go with the query endpoint in the well-known products."""
        url = self._url.rstrip("/")
        parent, _, last = url.rpartition("/")
        if self.is_virtuoso and last in ("sparql", "sparql-auth"):
            suffix = "-auth" if self._settings.store_user else ""
            return f"{parent}/sparql{suffix}", f"{parent}/sparql-graph-crud{suffix}"
        if self._server().startswith("oxigraph") and last in ("query", "sparql"):
            return f"{parent}/update", f"{parent}/store"
        if parent.endswith("/repositories"):  # RDF4J and GraphDB
            return f"{url}/statements", f"{url}/rdf-graphs/service"
        if last == "sparql" and ".neptune." in url:
            return url, f"{url}/gsp/"
        raise UsageError(_UNKNOWN_KIND.format(store=self.label))

    def _post(self, url: str, writing: bool, **request: Any) -> requests.Response:
        def attempt() -> requests.Response:
            try:
                response = self._authorised(url, writing, request)
            except requests.ReadTimeout as error:
                # Not repeated: the store is probably still at work on it.
                raise StoreError(_SILENT.format(store=self.label, seconds=self._settings.store_timeout)) from error
            except requests.RequestException as error:
                raise TransientError(StoreError(_UNREACHABLE.format(store=self.label, cause=_cause(error)))) from None
            if 200 <= response.status_code < 300:
                return response
            with response, self.receiving():
                body = response.text[:4000].partition("SPARQL query:")[0]
            failure = self._failure(response, body)
            raise TransientError(failure) if _is_transient(response.status_code, body) else failure

        return with_retries(attempt, self._settings.store_retries, _LONGEST_PAUSE_SECONDS)

    def _authorised(self, url: str, writing: bool, request: dict[str, Any]) -> requests.Response:
        """Credentials are only sent once they have been asked for, and in the way they were asked for."""
        if not hasattr(self._local, "session"):
            self._local.session = requests.Session()
        session: requests.Session = self._local.session
        settings, auth = self._settings, self._auth.get(writing)
        timeout = (min(_CONNECT_SECONDS, settings.store_timeout), settings.store_timeout)
        response = session.post(url, auth=auth, timeout=timeout, allow_redirects=False, **request)
        if response.status_code not in (401, 403) or auth or not settings.store_user:
            return response
        response.close()
        password = settings.store_password or ""
        if response.headers.get("WWW-Authenticate", "").lower().startswith("digest"):
            self._auth[writing] = HTTPDigestAuth(settings.store_user, password)
        else:
            self._auth[writing] = HTTPBasicAuth(settings.store_user.encode(), password.encode())
        return self._authorised(url, writing, request)

    def _failure(self, response: requests.Response, body: str) -> StoreError:
        status = response.status_code
        if status in (401, 403) or "No permission" in body:
            return RejectedError(_NO_ACCESS.format(store=self.label))
        if response.is_redirect:
            return RejectedError(_REDIRECTS.format(store=self.label, url=response.headers["Location"]))
        said = error_words(body, response.headers.get("Content-Type", "")) or response.reason
        message = _ANSWERED.format(store=self.label, status=status, said=said)
        # A gateway that gives up says nothing about what the store behind it does.
        return StoreError(message) if status in (502, 504) else RejectedError(message, status, said)


def _is_transient(status: int, body: str) -> bool:
    if status == 500:
        return any(conflict in body for conflict in _WRITE_CONFLICTS)
    return status in _TRANSIENT and not ran_out_of_time(status, body)


def _checked(url: str, option: str) -> str:
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise UsageError(_NO_URL.format(option=option))
    if "@" in parts.netloc:  # Messages name the address.
        raise UsageError(_CREDENTIALS_IN_URL.format(option=option))
    return url


def _cause(error: BaseException) -> Text:
    """The system's own words, from under the layers of wrapping."""
    while deeper := error.__cause__ or error.__context__:
        error = deeper
    return os_error_text(error) if isinstance(error, OSError) else verbatim(str(error) or type(error).__name__)
