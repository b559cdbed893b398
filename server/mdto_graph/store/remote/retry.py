"""When and how a request to a SPARQL server is repeated. The external store and `harvest` share this."""

import re
import time
from collections.abc import Callable
from typing import TypeVar

from mdto_graph.errors import MdtoGraphError

_Result = TypeVar("_Result")

_FIRST_PAUSE_SECONDS = 0.25
# A query that ran out of time has no status of its own: it is 503 in RDF4J, GraphDB ("took too long") and Fuseki
# ("timed out"), 429 in QLever ("timed out", "cancelled") and 500 in Neptune and Virtuoso.
_OUT_OF_TIME = re.compile(
    r"timed[ -]?out|took too long|TimeLimitExceeded|(query|operation).{0,30}(time-?out|cancel)", re.I
)


class TransientError(Exception):
    """Wraps a failure that may be over in a moment. `pause` is what the server asked for, in seconds."""

    def __init__(self, failure: MdtoGraphError, pause: float = 0) -> None:
        self.failure, self.pause = failure, pause


def with_retries(request: Callable[[], _Result], retries: int, longest_pause: float) -> _Result:
    """Call `request` again after each TransientError, with growing pauses. The last failure is raised unwrapped."""
    attempt = 0
    while True:
        try:
            return request()
        except TransientError as error:
            if attempt == retries:
                raise error.failure from None
            time.sleep(min(max(error.pause, _FIRST_PAUSE_SECONDS * 2**attempt), longest_pause))
            attempt += 1


def ran_out_of_time(status: int, body: str) -> bool:
    """Whether the server stopped the query at its own time limit. Asking the same again would only load it more."""
    return status in (429, 500, 503) and _OUT_OF_TIME.search(body) is not None


def error_words(body: str, content_type: str) -> str:
    """A server's error body as part of one line: without markup, control characters or the echo of our query."""
    if "html" in content_type:
        body = re.sub(r"(?is)<(style|script).*?(</\1>|$)|<[^>]*>", " ", body)
    return "".join(filter(str.isprintable, " ".join(body.partition("SPARQL query:")[0].split())))[:300]
