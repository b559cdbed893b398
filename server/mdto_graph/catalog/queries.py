"""Running users' SPARQL: read-only, within limits, and with SERVICE only where the operator allows it.

A question about whole archives is tried on DuckDB. Look-ups, and whatever that engine declines, run on the store.
"""

import io
import logging
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple, TypeAlias, TypeVar, cast

import pyoxigraph as ox

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs.runner import Jobs, LimitedOutput
from mdto_graph.errors import MdtoGraphError, StoreError, UsageError
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS
from mdto_graph.formats.tables.writer import write_csv, write_xlsx
from mdto_graph.i18n import Text
from mdto_graph.model.terms import XSD, Term, datatype_of, iri, is_blank, value_of
from mdto_graph.sparql import federation, parser, syntax, workarounds
from mdto_graph.sparql.algebra import ParsedQuery, UnsupportedError
from mdto_graph.sparql.columnar import early_stop, routing
from mdto_graph.sparql.columnar.layout import Columns
from mdto_graph.store.columns.reader import columns_of
from mdto_graph.store.embedded.snapshot import Generation
from mdto_graph.store.protocols import Snapshot

Results: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | Iterator[ox.Triple]
_Read = TypeVar("_Read")

DUCKDB, OXIGRAPH, EXTERNAL = "duckdb", "oxigraph", "external"
#: Name: media type. The first is the default.
SOLUTION_FORMATS = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}
GRAPH_FORMATS = {name: rdf_format.media_type for name, rdf_format in RDF_FORMATS.items()}
SPREADSHEET_FORMATS = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
_BATCH = 500
_NOT_IN_XML = bytes(code for code in range(32) if chr(code) not in "\t\n\r")
_NOT_AS_XML = Text(
    "Dit resultaat heeft een stuurteken of een predicaat dat in XML niet kan. Vraag om een ander formaat.",
    "This result has a control character or a predicate that XML cannot hold. Ask for another format.",
)


class UnwritableError(MdtoGraphError):
    http_status = 406


class ServiceFailedError(MdtoGraphError):
    http_status = 502


@dataclass(frozen=True)
class Query:
    """If any graphs are given, they are the dataset, whatever the text says in FROM."""

    text: str
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()

    @property
    def gives_graph(self) -> bool:
        return syntax.opening(self.text)[0] in ("CONSTRUCT", "DESCRIBE")


class Answer(NamedTuple):
    media_type: str
    content: bytes
    engine: str


@dataclass
class ResultTable:
    """Results to show. Triples are rows of three; the answer to ASK is `boolean`."""

    variables: list[str] = field(default_factory=list)
    rows: list[tuple[Term | None, ...]] = field(default_factory=list)
    truncated: bool = False  # there are more rows than were asked for
    boolean: bool | None = None
    engine: str = ""


def serialized(jobs: Jobs, query: Query, media_type: str | None = None) -> Answer:
    """The whole result, in one of the formats for its form, or an error: never a part."""
    return jobs.query(_serialize, query, media_type)


def table(jobs: Jobs, query: Query, *, max_rows: int | None = None) -> ResultTable:
    return jobs.query(tabulate, query, max_rows)


def spreadsheet(jobs: Jobs, query: Query, name: str) -> Answer:
    """For a spreadsheet program, which would take some values in the standard's CSV for formulas."""
    return jobs.query(_write_spreadsheet, query, name)


def _write_spreadsheet(catalog: Catalog, query: Query, name: str) -> Answer:
    found, out = tabulate(catalog, query, None), LimitedOutput(catalog.settings)
    rows: Iterable[Sequence[object]] = chain([found.variables], ([*map(_cell, row)] for row in found.rows))
    if found.boolean is not None:
        rows = [["boolean"], [str(found.boolean).lower()]]
    if name == "csv":
        write_csv(rows, out)
    else:
        write_xlsx({"SPARQL": rows}, out)
    return Answer(SPREADSHEET_FORMATS[name], out.getvalue(), found.engine)


def _cell(term: Term | None) -> object:
    if term is None or is_blank(term) or term.startswith("<<"):
        return term
    value = value_of(term)
    # A spreadsheet keeps 15 digits of a number.
    return int(value) if datatype_of(term) == XSD.integer and re.fullmatch(r"-?[0-9]{1,15}", value) else value


def _serialize(catalog: Catalog, query: Query, media_type: str | None) -> Answer:
    formats = list((GRAPH_FORMATS if query.gives_graph else SOLUTION_FORMATS).values())
    chosen = media_type if media_type and media_type in formats else formats[0]

    def write(results: Results) -> bytes:
        out = LimitedOutput(catalog.settings)
        if isinstance(results, ox.QuerySolutions | ox.QueryBoolean):
            results.serialize(out, ox.QueryResultsFormat.from_media_type(chosen))
        else:
            _write_graph(results, chosen, out, catalog.view().iris.prefixes)
        return out.getvalue()

    answer = Answer(chosen, *_evaluate(catalog, query, write))
    if chosen.endswith("+xml") and _is_no_xml(answer.content):
        raise UnwritableError(_NOT_AS_XML)
    return answer


def _is_no_xml(content: bytes) -> bool:
    """Oxigraph also writes what XML has no way to say, and no client could read that."""
    return b"<oxprefix: " in content or len(content.translate(None, _NOT_IN_XML)) != len(content)


def _write_graph(triples: Iterator[ox.Triple], media_type: str, out: io.BytesIO, prefixes: dict[str, str]) -> None:
    rdf_format = ox.RdfFormat.from_media_type(media_type)
    if isinstance(triples, ox.QueryTriples) and rdf_format != ox.RdfFormat.TURTLE:
        triples.serialize(out, rdf_format)
    else:
        ox.serialize(triples, out, rdf_format, prefixes=prefixes if rdf_format == ox.RdfFormat.TURTLE else None)


def tabulate(catalog: Catalog, query: Query, max_rows: int | None) -> ResultTable:
    """The results as a table. It runs in this process, so without the limits on time and memory."""
    found, engine = _evaluate(catalog, query, partial(_read_table, LimitedOutput(catalog.settings), max_rows))
    return replace(found, engine=engine)


def _read_table(limit: LimitedOutput, max_rows: int | None, results: Results) -> ResultTable:
    if isinstance(results, ox.QueryBoolean):
        return ResultTable(boolean=bool(results))
    if isinstance(results, ox.QuerySolutions):
        found = ResultTable([variable.value for variable in results.variables])
    else:
        found = ResultTable(["subject", "predicate", "object"])
    size = 0
    for result in results:
        if len(found.rows) == max_rows:
            found.truncated = True
            break
        found.rows.append(tuple(None if term is None else _text(term) for term in result))
        size += sum(len(term or " ") for term in found.rows[-1])
        limit.allow(size)
    return found


def _text(term: object) -> Term:
    return f"<<( {term} )>>" if isinstance(term, ox.Triple) else str(term)


def _evaluate(catalog: Catalog, query: Query, read: Callable[[Results], _Read]) -> tuple[_Read, str]:
    """What `read` makes of the results, and the engine that gave them. It may be called a second time."""
    snapshot, settings = catalog.view().snapshot, catalog.settings
    text, prefixes = query.text.removeprefix("\ufeff"), snapshot.iris.prefixes
    _check(query)
    allowed = federation.permitted(text, settings.federate, prefixes, external=bool(settings.store_url))
    based = replace(query, text=syntax.with_base(allowed, f"{snapshot.iris.base}/"))
    try:
        if settings.query_engine == "auto" and not settings.store_url:
            try:
                return _on_duckdb(snapshot, based, settings.query_memory_mb, read), DUCKDB
            except (UnsupportedError, StoreError) as reason:  # Damaged Parquet files leave the graphs as they are.
                logging.getLogger(__name__).debug("Left to Oxigraph: %s", reason)
        return read(_on_store(snapshot, based, bool(settings.store_url))), EXTERNAL if settings.store_url else OXIGRAPH
    except (SyntaxError, OSError, RuntimeError, ValueError) as error:
        if isinstance(error, SyntaxError) and (complaint := syntax.parser_complaint(text, prefixes)):
            raise syntax.explain(text, prefixes, complaint) from None
        raise _failure(error, federation.called(allowed, settings.federate)) from None


def _on_duckdb(snapshot: Snapshot, query: Query, megabytes: int, read: Callable[[Results], _Read]) -> _Read:
    columns = columns_of(snapshot)
    if syntax.parser_complaint(query.text, snapshot.iris.prefixes):
        raise UnsupportedError("a syntax error")
    parsed = parser.parse(query.text, snapshot.iris.prefixes)
    if query.default_graphs or query.named_graphs:
        default, named = (tuple(map(iri, dict.fromkeys(each))) for each in (query.default_graphs, query.named_graphs))
        parsed = replace(parsed, default_graphs=default, named_graphs=named)
    if _is_quick_on_oxigraph(cast(Generation, snapshot), parsed, query.text, columns):
        raise UnsupportedError("a look-up")
    from mdto_graph.sparql.columnar import engine

    with engine.answer(parsed, columns, snapshot.graphs, megabytes) as results:
        return read(results)


def _is_quick_on_oxigraph(snapshot: Generation, parsed: ParsedQuery, text: str, columns: Columns) -> bool:
    if routing.may_repeat_triples(parsed, columns.contents):
        return False
    if routing.is_look_up(parsed, snapshot.match, columns.contents):
        return True
    if routing.needs_absent_predicate(parsed, columns.contents):
        return False
    return early_stop.stops_early(parsed, text, snapshot.store, snapshot.iris.prefixes)


def _on_store(snapshot: Snapshot, query: Query, is_external: bool) -> Results:
    text = query.text
    if workarounds.may_apply(text) and not syntax.parser_complaint(text, snapshot.iris.prefixes):
        if is_external:
            workarounds.check_for_external_store(text)
        else:
            text = workarounds.corrected(text, snapshot.graphs)
    results = snapshot.query(text, query.default_graphs, query.named_graphs)
    if isinstance(results, ox.QuerySolutions | ox.QueryBoolean) or syntax.opening(text)[0] != "DESCRIBE":
        return results
    return _with_data_groups(results, snapshot)


def _check(query: Query) -> None:
    try:
        query.text.encode()
    except UnicodeError:
        raise UsageError(Text("De query is geen geldige UTF-8.", "The query is not valid UTF-8.")) from None
    for graph in (*query.default_graphs, *query.named_graphs):
        try:
            ox.NamedNode(graph)
        except ValueError:
            message = Text("De graaf {graph!r} is geen absolute IRI.", "The graph {graph!r} is no absolute IRI.")
            raise UsageError(message.format(graph=graph[:200])) from None


def _failure(error: Exception, endpoints: Sequence[str]) -> MdtoGraphError:
    cause = " ".join(str(error).split())[:500]
    if endpoints:  # Oxigraph does not say which one it was.
        message = Text("Een SERVICE-aanroep is mislukt ({to}): {cause}", "A SERVICE call failed ({to}): {cause}")
        return ServiceFailedError(message.format(to=", ".join(endpoints), cause=cause))
    if isinstance(error, OSError) and error.errno:
        message = Text("De store kon niet worden gelezen: {cause}", "The store could not be read: {cause}")
        return StoreError(message.format(cause=cause))
    message = Text("De query kan niet worden beantwoord: {cause}", "The query cannot be answered: {cause}")
    return UsageError(message.format(cause=cause))


def _with_data_groups(triples: Iterable[ox.Triple], snapshot: Snapshot) -> Iterator[ox.Triple]:
    """DESCRIBE follows blank nodes, but data groups are stored under skolem IRIs."""
    described: set[Term] = set()
    groups: set[Term] = set()
    is_skolem = snapshot.iris.is_skolem
    for triple in triples:
        yield triple
        if is_skolem(subject := str(triple.subject)):
            described.add(subject)
        if is_skolem(value := str(triple.object)):
            groups.add(value)
    while waiting := groups - described:
        described |= waiting
        ordered = iter(sorted(waiting))
        while batch := list(islice(ordered, _BATCH)):
            found = list(snapshot.about(batch))
            groups.update(value for _, _, value in found if is_skolem(value))
            lines = "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in found)
            yield from (quad.triple for quad in ox.parse(lines, ox.RdfFormat.N_TRIPLES, lenient=True))
