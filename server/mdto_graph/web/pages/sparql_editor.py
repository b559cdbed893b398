"""The SPARQL editor, with the ready questions. Its address holds the query, so it can be shared."""

from urllib.parse import quote

from flask import Response, request

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog import queries, resources
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.queries import Query, ResultTable
from mdto_graph.catalog.questions import question, questions
from mdto_graph.errors import MdtoGraphError, StoreError
from mdto_graph.model.terms import MDTO, XSD, Term, datatype_of, is_iri, is_literal, language_of, value_of
from mdto_graph.sparql.hints import hints, mdto_terms
from mdto_graph.web import context
from mdto_graph.web.pages.components.alternates import RDF_FORMATS
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.links import outside, url
from mdto_graph.web.pages.components.property_table import PropertyValue, short_iri

_ROWS = 200
_LONGEST_ADDRESS = 6_000  # nginx and Apache stop at 8 kB
_LONGEST_CELL = 2_000
_SOLUTION_FORMATS = (("xlsx", "Excel"), ("csv", "CSV"), ("tsv", "TSV"), ("json", "JSON"), ("xml", "XML"))
_STARTER = f"""PREFIX mdto: <{MDTO}>

SELECT ?object ?naam ?waardering
WHERE {{
  ?object a mdto:Informatieobject ;
          mdto:naam ?naam ;
          mdto:waardering/mdto:begripLabel ?waardering .
}}
LIMIT 25
"""


def editor_page() -> Response:
    given = request.form if request.method == "POST" else request.args
    chosen = question(given["question"]) if given.get("question") else None
    text = chosen.text if chosen else given.get("query", "").replace("\r\n", "\n")
    table, problem, status = None, None, 200
    try:
        if chosen:
            text = chosen.bind({one.name: given.get(one.name, "") for one in chosen.parameters})
        if text.strip():
            graphs = (tuple(filter(None, given.getlist(f"{kind}-graph-uri"))) for kind in ("default", "named"))
            table = queries.table(context.jobs(), Query(text, *graphs), max_rows=_ROWS)
    except StoreError:
        raise
    except MdtoGraphError as error:
        problem, status = error, error.http_status
    variables, rows = shown_table(table, by_name=chosen is not None) if table else ([], [])
    fits = len(quote(text)) <= _LONGEST_ADDRESS
    asked = {one.name: given.get(one.name) for one in chosen.parameters} if chosen else {}
    address = url("sparql", question=chosen.name, **asked) if chosen else url("sparql", query=text)
    response = page(
        "editor",
        status,
        questions=questions().values(),
        chosen=chosen,
        given=given,
        graphs=[(name, value) for name, value in given.items(multi=True) if name.endswith("-graph-uri")],
        text=text if text.strip() else _STARTER,
        problem=problem and problem.text,
        position=getattr(problem, "members", {}),
        table=table,
        variables=variables,
        rows=rows,
        formats=[(one.name, one.label) for one in RDF_FORMATS] if Query(text).gives_graph else _SOLUTION_FORMATS,
        fits=fits,
        longest=_LONGEST_ADDRESS,
        address=context.view().iris.base + address.removeprefix(request.script_root) if fits or chosen else None,
        prefixes=context.view().iris.prefixes,
        hints=hints(text, context.view().iris.prefixes) if table else [],
        terms=mdto_terms(),
    )
    if table:
        response.headers["Query-Engine"] = table.engine
    return response


def shown_table(table: ResultTable, *, by_name: bool) -> tuple[list[str], list[list[PropertyValue]]]:
    """The column names and cells to show. With `by_name`, a naam becomes the link text of the object before it."""
    variables, rows = list(table.variables), [[_cell(term) for term in row] for row in table.rows]
    if by_name and "naam" in variables[1:]:
        at = variables.index("naam") - 1
        del variables[at + 1]
        for row in rows:
            naam = row.pop(at + 1)
            row[at].text = naam.text.strip() or row[at].text
    return variables, rows


def _cell(term: Term | None) -> PropertyValue:
    if term is None:
        return PropertyValue()
    if is_iri(term):
        return PropertyValue(_name(term), context.href(term), exact=term[1:-1])
    if not is_literal(term):
        return PropertyValue(term, is_code=True)
    text, language = value_of(term), language_of(term)
    if datatype_of(term) == XSD.anyURI:
        return PropertyValue(text, outside(text), is_outside=True)
    shown = text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"
    return PropertyValue(shown, details=[f"@{language}"] if language else [])


def _name(term: Term) -> str:
    known = resources.find_by_iri(context.view(), term)
    if isinstance(known, Begrip | Begrippenlijst):
        return say(resources.name_of(known))
    return known.name if isinstance(known, ArchiveRecord) else short_iri(term)
