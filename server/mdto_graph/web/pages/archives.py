"""The pages of the archives: what each holds, its begrippen, its imports and their reports."""

from typing import Literal

from flask import Blueprint, Response

from mdto_graph.catalog.archives import report_summaries
from mdto_graph.catalog.archives.records import ArchiveRecord, ImportRecord
from mdto_graph.catalog.jobs import downloads
from mdto_graph.catalog.lists.usage import linked_share
from mdto_graph.errors import NotFoundError
from mdto_graph.i18n import Text
from mdto_graph.web import context
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.alternates import REPORT_FORMATS, Alternate, alternate_links, download, sized_job
from mdto_graph.web.pages.components.charts import Bar, periods
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.links import url
from mdto_graph.web.pages.components.pagination import Paging

blueprint = Blueprint("archives", __name__)

_BARS = 8
_USES = 50
_RECENT_IMPORTS = 3
_NO_REPORT = Text("Van import {number} is er geen rapport in deze vorm.", "Import {number} has no report in this form.")


@blueprint.get("/archives")
def overview() -> Response:
    return page("archives", archives=list(context.view().archives.values()), damaged=context.view().damaged)


def archive_page(archive: ArchiveRecord, alternates: list[Alternate]) -> Response:
    view, paging = context.view(), Paging.asked()
    index = view.index(archive.name)
    return page(
        "archive",
        archive=archive,
        term=view.iris.archive(archive.name),
        alternates=alternates,
        paging=paging,
        rows=trees.opened(archive.name, trees.object_nodes(archive.name, index.roots(paging.offset, paging.size))),
        total=index.root_count(),
        waarderingen=_bars(archive.name, "waardering"),
        niveaus=_bars(archive.name, "aggregatieniveau"),
        formaten=_bars(archive.name, "bestandsformaat"),
        linked=linked_share(view, archive.name),
        periods=periods(index.years()),
        imports=archive.imports[: -_RECENT_IMPORTS - 1 : -1],
    )


def _bars(archive: str, attribute: Literal["waardering", "aggregatieniveau", "bestandsformaat"]) -> list[Bar]:
    facets = context.view().index(archive).facet(attribute)
    shown = facets if len(facets) <= _BARS else facets[: _BARS - 1]
    bars = [
        Bar(trees.value_label(one), one.objects, url("search", archive=archive, **{attribute: trees.filter_value(one)}))
        for one in shown
    ]
    if rest := facets[len(shown) :]:
        label = say(Text("{count} andere", "{count} others").format(count=len(rest)))
        bars.append(Bar(label, sum(one.objects for one in rest), url(f"archives/{archive}/begrippen")))
    return bars


def imports_page(archive: ArchiveRecord, alternates: list[Alternate]) -> Response:
    paging = Paging.asked()
    shown = archive.imports[::-1][paging.offset : paging.end]
    term = context.view().iris.imports(archive.name)
    return page("imports", archive=archive, imports=shown, paging=paging, term=term, alternates=alternates)


@blueprint.get("/archives/<name>/begrippen")
def begrippen(name: str) -> Response:
    view = context.view()
    index, tables = view.index(name), {}
    for table, parameter, resolved in (
        ("unlinked", "unknown", False),
        ("linked", "page", True),
        ("actors", "actors", None),
    ):
        paging = Paging.asked(_USES, parameter)
        usage = index.usage(resolved=resolved, offset=paging.offset, limit=paging.size, actors=table == "actors")
        rows = [(use, use.concept and view.registry.concept(use.concept)) for use in usage]
        tables[table] = (rows, index.usage_count(resolved=resolved, actors=table == "actors"), paging)
    return page("usage", archive=view.archive(name), lists=view.registry.lists, **tables)


@blueprint.get("/archives/<name>/reports/<int:number>")
def report(name: str, number: int) -> Response:
    view = context.view()
    record = _reported(name, number)
    language = context.language()
    summary = report_summaries.load(view.snapshot, name, number, language)
    summary = summary or sized_job(sum(record.counts.values()), downloads.import_summary, name, number, language)
    links = alternate_links(url(f"archives/{name}/reports/{number}"), REPORT_FORMATS)
    return page("archive_report", archive=view.archive(name), record=record, summary=summary, downloads=links)


@blueprint.get("/archives/<name>/reports/<int:number>.<suffix>")
def report_download(name: str, number: int, suffix: str) -> Response:
    size = sum(_reported(name, number).counts.values())
    wanted = next((one for one in REPORT_FORMATS if one.suffix == f".{suffix}"), None)
    if wanted is None:
        raise NotFoundError(_NO_REPORT.format(number=number))
    content = sized_job(size, downloads.import_report, name, number, wanted.name, context.language())
    return download(content, wanted.media_type, f"{name}-{number}{wanted.suffix}")


def _reported(name: str, number: int) -> ImportRecord:
    archive = context.view().archive(name)
    if number not in archive.reports:
        raise NotFoundError(_NO_REPORT.format(number=number))
    return next(record for record in archive.imports if record.number == number)
