"""Another institution's SPARQL endpoint, asked through SPARQLWrapper, with retries."""

import json
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from email.message import Message
from functools import cache
from http.client import HTTPException, HTTPResponse
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import HTTPRedirectHandler, build_opener

from SPARQLWrapper import JSON, POST, SPARQLWrapper

from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.model.terms import Term, iri, to_oxigraph, value_of
from mdto_graph.store.remote.term_codec import from_json

_FIRST_PAUSE_SECONDS = 0.25
_LONGEST_PAUSE_SECONDS = 60.0
_LARGEST_ANSWER = 1_000_000_000  # bytes
_PASSING = {408, 429, 500, 502, 503}
_TOO_MUCH = {413, 414, 422, 504}  # 422 is what mdto-graph answers for a query past a limit


class IncompleteAnswerError(UnreadableError):
    """The endpoint did not give the whole answer. It may well give a smaller one."""


class _PassingError(UnreadableError):
    """A failure that may be over in a moment."""

    def __init__(self, message: str, pause: float = 0) -> None:
        super().__init__(message)
        self.pause = pause


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *arguments: object) -> None:
        return None


class _Client(SPARQLWrapper):
    def _query(self) -> tuple[HTTPResponse, str]:
        # urllib would follow a redirect without the query and with the token, and SPARQLWrapper drops error headers.
        return build_opener(_NoRedirects).open(self._createRequest(), timeout=self.timeout), self.returnFormat


@dataclass(frozen=True)
class HarvestEndpoint:
    url: str
    graphs: Sequence[str] = ()  # the named graphs to copy from; without any, the endpoint's default graph
    token: str | None = field(default=None, repr=False)
    timeout: int = 120  # seconds
    retries: int = 4

    def __post_init__(self) -> None:
        if not _is_iri(self.url) or not self.url.isascii() or not self.url.startswith(("http://", "https://")):
            raise UsageError("The endpoint must be an http or https address, such as https://example.org/sparql.")
        if "@" in urlsplit(self.url).netloc:
            raise UsageError("The endpoint's address cannot hold credentials: use --source-token.")
        if wrong := [graph for graph in self.graphs if not _is_iri(graph)]:
            raise UsageError(f"--graph takes the full IRI of a named graph, not {wrong[0]!r}.")
        if self.token and not (self.token.isascii() and self.token.isprintable()):
            raise UsageError("The token for the endpoint can only have printable ASCII characters.")

    @property
    def label(self) -> str:
        """The address as messages and the import's record give it: its parameters may hold a key."""
        return self.url.partition("?")[0]

    def count(self, select: str) -> int:
        """How many rows a query has, by the endpoint's own account."""
        rows = self.select(f"SELECT (COUNT(*) AS ?n) WHERE {{ {select} }}", "n")
        if len(rows) != 1 or not value_of(rows[0][0]).isdecimal():
            raise UnreadableError(f"{self.label} does not count as SPARQL 1.1 asks, so its answers cannot be checked.")
        return int(value_of(rows[0][0]))

    def select(self, query: str, *variables: str) -> list[tuple[Term, ...]]:
        """The rows, as terms that Oxigraph has checked: they are safe to write to a file and to ask about."""
        for attempt in range(self.retries):
            try:
                return self._rows(self._answer(query), variables)
            except _PassingError as error:
                time.sleep(min(max(error.pause, _FIRST_PAUSE_SECONDS * 2**attempt), _LONGEST_PAUSE_SECONDS))
        return self._rows(self._answer(query), variables)

    def _answer(self, query: str) -> bytes:
        client = _Client(self.url, returnFormat=JSON, agent="mdto-graph")
        client.setMethod(POST)
        client.setOnlyConneg(True)
        client.setTimeout(self.timeout)
        client.setQuery(query)
        for graph in self.graphs:
            client.addParameter("default-graph-uri", graph)
        if self.token:
            client.addCustomHttpHeader("Authorization", f"Bearer {self.token}")
        try:
            with client.query().response as response:
                return self._body(response)
        except HTTPError as error:
            with error:
                raise self._refusal(error) from None
        except TimeoutError:
            raise IncompleteAnswerError(f"{self.label} did not answer within {self.timeout} s (--timeout).") from None
        except (OSError, HTTPException, UnicodeError) as error:
            cause = error.reason if isinstance(error, URLError) else error
            said = _plain(getattr(cause, "strerror", None) or str(cause))
            raise _PassingError(f"{self.label} cannot be reached: {said}.") from None

    def _body(self, response: HTTPResponse) -> bytes:
        if "X-SQL-State" in response.headers:  # Virtuoso's way to say that it ran out of time, with a 200.
            raise IncompleteAnswerError(f"{self.label} ran out of time and gave part of an answer.")
        if "json" not in (kind := response.headers.get_content_type()):
            raise UnreadableError(f"{self.label} answers with {_plain(kind)}, not SPARQL results. Is it the endpoint?")
        body = response.read(_LARGEST_ANSWER + 1)
        if len(body) > _LARGEST_ANSWER:
            raise IncompleteAnswerError(f"{self.label} gave an answer of over {_LARGEST_ANSWER // 10**6:,} MB.")
        return body

    def _rows(self, body: bytes, variables: Sequence[str]) -> list[tuple[Term, ...]]:
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError):
            raise _PassingError(f"{self.label} gave an answer that breaks off or is not JSON.") from None
        checked = cache(self._checked)
        try:
            return [tuple(checked(from_json(row[name])) for name in variables) for row in answer["results"]["bindings"]]
        except (LookupError, TypeError, AttributeError, ValueError):
            raise UnreadableError(f"{self.label} answers with JSON that is no result of our query.") from None

    def _checked(self, term: Term) -> Term:
        try:
            return str(to_oxigraph(term))
        except ValueError as error:
            raise UnreadableError(f"{self.label} holds {_plain(term)}, which is not valid RDF: {error}.") from None

    def _refusal(self, error: HTTPError) -> UnreadableError:
        if error.code in (401, 403):
            advice = "check --source-token" if self.token else "give its token with --source-token"
            return UnreadableError(f"{self.label} refuses access ({error.code}): {advice}.")
        if 300 <= error.code < 400:
            return UnreadableError(f"{self.label} redirects to {_plain(error.headers['Location'])}: use that address.")
        message = f"{self.label} answered {error.code}: {_plain(_detail(error))}"
        if error.code in _PASSING:
            return _PassingError(message, _asked_pause(error.headers))
        return IncompleteAnswerError(message) if error.code in _TOO_MUCH else UnreadableError(message)


def _is_iri(text: str) -> bool:
    try:
        return bool(iri(text)) and urlsplit(text).port != 0
    except ValueError:
        return False


def _detail(error: HTTPError) -> str:
    try:
        said = error.read(4000).decode(errors="replace")
        if error.headers.get_content_type() == "application/problem+json":
            return str(json.loads(said)["detail"])
    except (OSError, HTTPException, ValueError, LookupError, TypeError):
        return error.reason
    return said if said.strip() and error.headers.get_content_type() == "text/plain" else error.reason


def _asked_pause(headers: Message) -> float:
    seconds = headers.get("Retry-After", "").strip()
    return float(seconds) if seconds.isdecimal() else 0


def _plain(text: object) -> str:
    """Another server's words, as part of one line on a terminal."""
    return "".join(filter(str.isprintable, " ".join(str(text).split())))[:300]
