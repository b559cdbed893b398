"""Running a user's query on an external store, over the graphs that users may see."""

import json
import re
import secrets
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyoxigraph as ox

from mdto_graph.errors import LimitError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term, datatype_of, is_iri, is_literal, language_of, to_oxigraph, value_of
from mdto_graph.sparql import syntax
from mdto_graph.store.remote.client import JSON_RESULTS, Endpoint, RejectedError
from mdto_graph.store.remote.paged_select import FIRST_PAGE
from mdto_graph.store.remote.state import UNION
from mdto_graph.store.remote.term_codec import from_json, restored

# Without a graph of each kind in the request, a store would use all that it has.
_EMPTY = "<urn:mdto-graph:empty>"
# Virtuoso offers its SQL procedures under these prefixes; an escaped letter or colon could spell them too.
_VIRTUOSO_CALL = re.compile(r"\b(bif|sql):|\\u(0000)?00(3a|[4-7])", re.IGNORECASE)

_CALLS_SQL = Text(
    "Een query op deze store mag geen `{call}` bevatten: daarmee zijn zijn SQL-procedures aan te roepen.",
    "A query on this store cannot contain `{call}`: that could call its SQL procedures.",
)
_REJECTED = Text(
    "De externe store kan deze query niet uitvoeren: {said}", "The external store cannot run this query: {said}"
)
_HIDDEN_FROM = Text(
    "Op een externe store moet er witruimte rond FROM en de graaf staan.",
    "On an external store, FROM and its graph need white space around them.",
)
_CUT_SHORT = Text(
    "Het resultaat heeft meer rijen dan de externe store zelf toestaat. Gebruik LIMIT en OFFSET.",
    "The result is larger than the external store's own limit on rows. Use LIMIT and OFFSET.",
)


@dataclass(frozen=True)
class _Query:
    text: str  # with all prefixes declared, and without FROM
    gives_triples: bool
    default_graphs: list[str]
    named_graphs: list[str]


def run_query(
    endpoint: Endpoint,
    text: str,
    prefixes: dict[str, str],
    visible: Mapping[Term, bool],
    default_graphs: Sequence[str],
    named_graphs: Sequence[str],
) -> ox.QuerySolutions | ox.QueryBoolean | Iterator[ox.Triple]:
    query = _prepare(text, prefixes)
    if endpoint.is_virtuoso and (call := _VIRTUOSO_CALL.search(text)):
        raise UsageError(_CALLS_SQL.format(call=call[0]))
    if not default_graphs and not named_graphs:
        default_graphs, named_graphs = query.default_graphs, query.named_graphs
    default, named = [UNION], list(visible)
    if default_graphs or named_graphs:
        default = [graph for graph in visible if graph[1:-1] in default_graphs]
        named = [graph for graph in visible if graph[1:-1] in named_graphs]
    dataset = [("default-graph-uri", graph[1:-1]) for graph in default or [_EMPTY]]
    dataset += [("named-graph-uri", graph[1:-1]) for graph in named or [_EMPTY]]

    accept = "application/n-triples, text/turtle;q=0.9" if query.gives_triples else JSON_RESULTS
    try:
        response = endpoint.query(query.text, accept, dataset)
    except RejectedError as error:
        if error.status not in (400, 500):
            raise
        raise UsageError(_REJECTED.format(said=error.said)) from error
    if "X-SPARQL-MaxRows" in response.headers:
        raise LimitError(_CUT_SHORT)
    with endpoint.receiving():
        if not query.gives_triples:
            return _solutions(response.json())
        triples = [_restored_triple(quad) for quad in ox.parse(response.content, ox.RdfFormat.TURTLE, lenient=True)]
    if len(triples) >= FIRST_PAGE and endpoint.is_virtuoso and _reaches_row_limit(endpoint, len(triples)):
        raise LimitError(_CUT_SHORT)
    return iter(triples)


def _prepare(text: str, prefixes: dict[str, str]) -> _Query:
    """Stores disagree on whether FROM or the request's dataset wins, so FROM is taken out and checked here."""
    if complaint := syntax.parser_complaint(text, prefixes):
        raise SyntaxError(complaint)
    form, start = syntax.opening(text)
    prologue, body = text[:start], text[start:]
    tokens = list(syntax.tokens(body))
    graphs: tuple[list[str], list[str]] = ([], [])
    for i in reversed([i for i, token in enumerate(tokens[:-2]) if token[0].upper() == "FROM"]):
        named = tokens[i + 1][0].upper() == "NAMED"
        graph = tokens[i + 1 + named]
        graphs[named].append(_absolute(graph[0], prologue, prefixes))
        body = f"{body[: tokens[i].start()]} {body[graph.end() :]}"
    # The parser has the last word: no FROM is left if the query still parses with every "from" misspelt.
    misspelt = re.sub("(?i)(fr)(om)", rf"\1z{secrets.token_hex(4)}\2", prologue + body)
    if syntax.parser_complaint(misspelt, prefixes):
        raise UsageError(_HIDDEN_FROM)
    declared = {token[0].partition(":")[0] for token in syntax.tokens(prologue) if token.lastgroup == "name"}
    added = "".join(f"PREFIX {name}: <{iri}> " for name, iri in prefixes.items() if name not in declared)
    return _Query(prologue + added + body, form in ("CONSTRUCT", "DESCRIBE"), *graphs)


def _absolute(name: str, prologue: str, prefixes: dict[str, str]) -> str:
    solutions: Any = ox.Store().query(f"{prologue} SELECT ?g {{ VALUES ?g {{ {name} }} }}", prefixes=prefixes)
    return str(next(solutions)[0].value)


def _solutions(results: dict[str, Any]) -> ox.QuerySolutions | ox.QueryBoolean:
    for row in results.get("results", {}).get("bindings", ()):
        row.update({name: _to_json(from_json(value)) for name, value in row.items()})
    return ox.parse_query_results(json.dumps(results), ox.QueryResultsFormat.JSON)


def _to_json(term: Term) -> dict[str, str]:
    if not is_literal(term):
        return {"type": "uri" if is_iri(term) else "bnode", "value": value_of(term)}
    if language := language_of(term):
        return {"type": "literal", "value": value_of(term), "xml:lang": language}
    return {"type": "literal", "value": value_of(term), "datatype": value_of(datatype_of(term) or "")}


def _restored_triple(quad: ox.Quad) -> ox.Triple:
    subject: Any = to_oxigraph(restored(str(quad.subject)))
    return ox.Triple(subject, quad.predicate, to_oxigraph(restored(str(quad.object))))


def _reaches_row_limit(endpoint: Endpoint, rows: int) -> bool:
    """Virtuoso cuts triples short at the same limit as rows, but only says so for rows."""
    probe = f"SELECT (1 AS ?n) {{ GRAPH {UNION} {{ ?s ?p ?o }} VALUES ?x {{ 0 1 2 3 4 5 6 7 8 9 }} }} LIMIT {rows}"
    return "X-SPARQL-MaxRows" in endpoint.query(probe, "text/csv").headers
