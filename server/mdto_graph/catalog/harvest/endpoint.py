"""Another institution's SPARQL endpoint, asked through SPARQLWrapper, with retries."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from http.client import HTTPException, HTTPResponse
from typing import Any
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import HTTPErrorProcessor, Request, build_opener, install_opener

from SPARQLWrapper import JSON, POST, SPARQLWrapper

from mdto_graph.catalog.harvest import messages
from mdto_graph.errors import UnreadableError, UsageError, os_error_text
from mdto_graph.i18n import Text, number
from mdto_graph.model.terms import Term, iri, to_oxigraph, value_of
from mdto_graph.store.remote.retry import TransientError, error_words, ran_out_of_time, with_retries
from mdto_graph.store.remote.term_codec import from_json

_AGENT = "mdto-graph"
_LONGEST_PAUSE_SECONDS = 60.0
_LARGEST_ANSWER = 1_000_000_000  # bytes
_TRANSIENT = {408, 429, 500, 502, 503}
_TOO_MUCH = {413, 414, 422, 504}  # 422 is what mdto-graph answers for a query past a limit
_SORT_LIMIT = "SR353"  # Virtuoso's code for sorting more rows than it is set to


class IncompleteAnswerError(UnreadableError):
    """The endpoint did not give the whole answer. It may well give a smaller one."""


class _RawResponses(HTTPErrorProcessor):
    """Gives our own requests their response whatever its status, and leaves other users of urllib alone.

    urllib would follow a redirect without the query and with the token, and SPARQLWrapper drops an error's headers.
    """

    def http_response(self, request: Request, response: HTTPResponse) -> Any:
        return response if request.get_header("User-agent") == _AGENT else super().http_response(request, response)

    https_response = http_response


@cache
def _install_opener() -> None:
    """SPARQLWrapper takes no opener of its own: it uses the one that urllib has installed."""
    install_opener(build_opener(_RawResponses))


@dataclass(frozen=True)
class HarvestEndpoint:
    """The SPARQL endpoint that is harvested, and how patient to be with it."""

    url: str
    graphs: Sequence[str] = ()  # the named graphs to copy from; without any, the endpoint's default graph
    token: str | None = field(default=None, repr=False)
    timeout: int = 120  # seconds
    retries: int = 4

    def __post_init__(self) -> None:
        if not _is_iri(self.url) or not self.url.isascii() or not self.url.startswith(("http://", "https://")):
            raise UsageError(messages.NO_URL)
        if "@" in urlsplit(self.url).netloc:
            raise UsageError(messages.CREDENTIALS_IN_URL)
        if wrong := [graph for graph in self.graphs if not _is_iri(graph)]:
            raise UsageError(messages.NO_GRAPH_IRI.format(graph=wrong[0]))
        if self.token and not (self.token.isascii() and self.token.isprintable()):
            raise UsageError(messages.ODD_TOKEN)

    @property
    def label(self) -> str:
        """The address as messages and the import's record give it: its parameters may hold a key."""
        return self.url.partition("?")[0]

    def tell(self, message: Text, **values: object) -> Text:
        """A message about this endpoint."""
        return message.format(url=self.label, **values)

    def count(self, select: str) -> int:
        """How many rows a query has, by the endpoint's own account."""
        rows = self.select(f"SELECT (COUNT(*) AS ?n) WHERE {{ {select} }}", "n")
        if len(rows) != 1 or not value_of(rows[0][0]).isdecimal():
            raise UnreadableError(self.tell(messages.NO_COUNT))
        return int(value_of(rows[0][0]))

    def select(self, query: str, *variables: str) -> list[tuple[Term, ...]]:
        """The rows, as terms that Oxigraph has checked: they are safe to write to a file and to ask about."""
        return with_retries(lambda: self._rows(self._answer(query), variables), self.retries, _LONGEST_PAUSE_SECONDS)

    def _answer(self, query: str) -> bytes:
        _install_opener()
        client = SPARQLWrapper(self.url, returnFormat=JSON, agent=_AGENT)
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
                if response.status >= 300:
                    raise self._refusal(response)
                return self._body(response)
        except TimeoutError:
            raise IncompleteAnswerError(self.tell(messages.SILENT, seconds=self.timeout)) from None
        except (OSError, HTTPException, UnicodeError) as error:
            cause = error.reason if isinstance(error, URLError) else error
            said = os_error_text(cause) if isinstance(cause, OSError) else _plain(cause)
            raise TransientError(UnreadableError(self.tell(messages.UNREACHABLE, cause=said))) from None

    def _body(self, response: HTTPResponse) -> bytes:
        if "X-SQL-State" in response.headers:  # Virtuoso's way to say that it ran out of time, with a 200.
            raise IncompleteAnswerError(self.tell(messages.OUT_OF_TIME))
        if "json" not in (kind := response.headers.get_content_type()):
            raise UnreadableError(self.tell(messages.NO_RESULTS, kind=_plain(kind)))
        body = response.read(_LARGEST_ANSWER + 1)
        if len(body) > _LARGEST_ANSWER:
            raise IncompleteAnswerError(self.tell(messages.TOO_LARGE, size=number(_LARGEST_ANSWER // 10**6)))
        return body

    def _rows(self, body: bytes, variables: Sequence[str]) -> list[tuple[Term, ...]]:
        try:
            answer = json.loads(body)
        except (ValueError, RecursionError):
            # Fuseki and QLever can only break off when their time runs out after the first rows.
            raise TransientError(IncompleteAnswerError(self.tell(messages.BROKEN_JSON))) from None
        checked = cache(self._checked)
        try:
            return [tuple(checked(from_json(row[name])) for name in variables) for row in answer["results"]["bindings"]]
        except (LookupError, TypeError, AttributeError, ValueError):
            raise UnreadableError(self.tell(messages.OTHER_JSON)) from None

    def _checked(self, term: Term) -> Term:
        try:
            return str(to_oxigraph(term))
        except ValueError as error:
            raise UnreadableError(self.tell(messages.INVALID_TERM, term=_plain(term), cause=error)) from None

    def _refusal(self, response: HTTPResponse) -> Exception:
        status = response.status
        if status in (401, 403):
            return UnreadableError(
                self.tell(messages.TOKEN_REFUSED if self.token else messages.TOKEN_NEEDED, status=status)
            )
        if status < 400:
            return UnreadableError(self.tell(messages.REDIRECTS, to=_plain(response.headers["Location"])))
        said = _explanation(response)
        message = self.tell(messages.ANSWERED, status=status, said=said)
        if status in _TOO_MUCH or ran_out_of_time(status, said) or _SORT_LIMIT in said:
            return IncompleteAnswerError(message)
        if status not in _TRANSIENT:
            return UnreadableError(message)
        pause = response.headers.get("Retry-After", "").strip()
        # A proxy may have replaced the words of a time-out, so a smaller page is the last thing to try.
        failure = IncompleteAnswerError if status in (429, 503) and not pause else UnreadableError
        return TransientError(failure(message), float(pause) if pause.isdecimal() else 0)


def _is_iri(text: str) -> bool:
    try:
        return bool(iri(text)) and urlsplit(text).port != 0
    except ValueError:
        return False


def _explanation(response: HTTPResponse) -> str:
    """What the server says about an error: as problem details, in QLever's or Neptune's JSON, or as text."""
    body = ""
    with suppress(OSError, HTTPException, ValueError, TypeError, RecursionError):
        body = response.read(100_000).decode(errors="replace")
        members = json.loads(body)
        body = (
            " ".join(
                str(members[name]) for name in ("detail", "exception", "code", "detailedMessage") if name in members
            )
            or body
        )
    return error_words(body, response.headers.get_content_type()) or _plain(response.reason)


def _plain(text: object) -> str:
    return error_words(str(text), "text/plain")
