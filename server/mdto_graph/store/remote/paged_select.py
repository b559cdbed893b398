"""SELECT queries that return every row, also from a store that cuts its answers short."""

import tempfile
from array import array
from collections.abc import Iterator

import pyoxigraph as ox

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text, number
from mdto_graph.model.terms import Term, value_of
from mdto_graph.store.remote.client import Endpoint
from mdto_graph.store.remote.term_codec import from_json, restored

Row = tuple[Term, ...]
# No store is expected to cut an answer shorter than this without saying so.
FIRST_PAGE = 1000
_ROWS_MISSING = Text(
    "{store} gaf niet alle {total} rijen van een antwoord. Er is intussen iets veranderd, of de limiet op de grootte "
    "van resultaten moet omhoog.",
    "{store} did not give all {total} rows of an answer. It changed meanwhile, or its limit on the size of results "
    "must be raised.",
)


def ask(endpoint: Endpoint, pattern: str) -> bool:
    with endpoint.receiving():
        return bool(endpoint.query(f"SELECT * {{ {pattern} }} LIMIT 1").json()["results"]["bindings"])


def select(endpoint: Endpoint, variables: str, pattern: str) -> Iterator[Row]:
    """The rows of a pattern whose solutions all differ and bind every one of the variables, such as `?s ?o`."""
    names = [variable[1:] for variable in variables.split()]
    query = f"SELECT {variables} {{ {pattern} }}"
    response = endpoint.query(f"{query} LIMIT {FIRST_PAGE}")
    with endpoint.receiving():
        first = [tuple(from_json(row[name]) for name in names) for row in response.json()["results"]["bindings"]]
    yield from first
    if len(first) == FIRST_PAGE or "X-SPARQL-MaxRows" in response.headers:
        given = set(first)
        yield from (row for row in _all_rows(endpoint, query, count(endpoint, pattern)) if row not in given)


def count(endpoint: Endpoint, pattern: str) -> int:
    response = endpoint.query(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}")
    with endpoint.receiving():
        return int(value_of(from_json(response.json()["results"]["bindings"][0]["n"])))


def _all_rows(endpoint: Endpoint, query: str, total: int) -> Iterator[Row]:
    """Sorting millions of rows for every page is too slow, so the pages are unsorted and their sum is checked."""
    hashes, pages = array("q"), 0
    while (offset := len(hashes)) < total:
        pages += 1
        for row in _streamed(endpoint, f"{query} LIMIT {total - offset} OFFSET {offset}"):
            hashes.append(hash(row))
            yield row
        if len(hashes) == offset:
            break
    if len(hashes) != total or (pages > 1 and len(set(hashes)) != total):
        raise StoreError(_ROWS_MISSING.format(store=endpoint.label, total=number(total)))


def _streamed(endpoint: Endpoint, query: str) -> Iterator[Row]:
    # By way of a file: the store would not wait for a slow reader.
    with tempfile.TemporaryFile() as file:
        with endpoint.query(query, stream=True) as response, endpoint.receiving():
            file.writelines(response.iter_content(1 << 20))
        file.seek(0)
        with endpoint.receiving():
            solutions = ox.parse_query_results(file, ox.QueryResultsFormat.JSON)
            if not isinstance(solutions, ox.QuerySolutions):
                raise TypeError("a boolean instead of rows")
            for solution in solutions:
                yield tuple(restored(str(term)) for term in solution)
