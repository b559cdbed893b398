"""Overzichten: the ready questions as pages, with their caveats, a choice of archive and paging."""

from flask import Blueprint, Response, request

from mdto_graph.catalog import queries
from mdto_graph.catalog.queries import Query
from mdto_graph.catalog.questions import question, questions
from mdto_graph.errors import MdtoGraphError, NotFoundError, StoreError, UsageError
from mdto_graph.web import context
from mdto_graph.web.pages.components.alternates import download
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.sparql_editor import shown_table
from mdto_graph.web.search_parameters import one_of

blueprint = Blueprint("overviews", __name__)

_PAGE_SIZE = 50


@blueprint.get("/overzichten")
def overviews() -> Response:
    return page("overviews", questions=questions().values(), archives=context.view().archives.values())


@blueprint.get("/overzichten/<name>")
def overview(name: str) -> Response:
    view, paging = context.view(), Paging.asked(_PAGE_SIZE)
    try:
        chosen = question(name)
    except UsageError as error:
        raise NotFoundError(error.text) from None
    archive = request.args.get("archive", "").strip()
    graph = view.iris.archive(view.archive(archive).name) if archive else None
    values = {one.name: request.args.get(one.name, "") for one in chosen.parameters}
    if format_ := one_of("format", queries.SPREADSHEET_FORMATS):
        answer = queries.spreadsheet(context.jobs(), Query(chosen.bind(values, archive=graph)), format_)
        return download(answer.content, answer.media_type, f"{name}.{format_}")
    table, problem = None, None
    try:
        text = chosen.bind(values, archive=graph, limit=paging.size + 1, offset=paging.offset)
        table = queries.table(context.jobs(), Query(text), max_rows=paging.size)
    except StoreError:
        raise
    except MdtoGraphError as error:  # Shown beside the form, in which it can be put right.
        problem = error
    variables, rows = shown_table(table, by_name=True) if table else ([], [])
    return page(
        "overview",
        problem.http_status if problem else 200,
        chosen=chosen,
        archives=view.archives.values(),
        archive=archive,
        values=values,
        problem=problem and problem.text,
        paging=paging,
        variables=variables,
        rows=rows,
        more=bool(table and table.truncated),
    )
