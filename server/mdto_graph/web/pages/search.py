"""The search page, and the suggestions while typing."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from flask import Blueprint, Response, jsonify, request

from mdto_graph.begrippen.begrip import words
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog import search as searching
from mdto_graph.catalog.resources import Placement
from mdto_graph.catalog.search import Search
from mdto_graph.i18n import Text
from mdto_graph.model.terms import MDTO
from mdto_graph.web import context
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import label_of
from mdto_graph.web.search_parameters import asked_search

blueprint = Blueprint("search", __name__)

_PAGE_SIZE = 20
_SUGGESTIONS = 8
_WORD = re.compile(r"([^\W_]+)")


@dataclass
class Entry:
    label: str
    href: str
    icon: str
    kind: str
    place: str  # the archive or list
    details: list[str]
    note: str | None = None
    starts: Sequence[str] = field(default=())  # the words that were searched for

    @property
    def pieces(self) -> list[tuple[str, bool]]:
        """The label, and for each piece of it whether it was searched for."""
        starts = tuple(self.starts)
        return [(piece, "".join(words(piece)).startswith(starts)) for piece in _WORD.split(self.label)]


@blueprint.get("/search")
def search() -> Response:
    view, asked, paging = context.view(), asked_search(), Paging.asked(_PAGE_SIZE)
    results, total, more = searching.search(view, asked, paging.offset, paging.size)
    starts = words(asked.text)[:20]
    near = view.registry.suggest(asked.text) if not total and asked.in_lists else []
    return page(
        "search",
        asked=asked,
        given=request.args,
        paging=paging,
        found=[entry(result.found, starts, with_parent=True) for result in results],
        total=total,
        reachable=min(total, searching.DEEPEST),
        more=more,
        near=[entry(suggestion.begrip) for suggestion in near],
        archives=[(name, name) for name in view.archives],
        niveaus=_options("aggregatieniveau"),
        waarderingen=_options("waardering"),
        narrowings=_narrowings(asked),
    )


@blueprint.get("/search/suggest")
def suggest() -> Response:
    """For the script of the search boxes. Programs use /api/v1/search."""
    results = searching.search(context.view(), asked_search(), 0, _SUGGESTIONS).results
    entries = (entry(result.found) for result in results)
    return jsonify([{"label": e.label, "detail": f"{e.kind} · {e.place}", "href": e.href} for e in entries])


def entry(
    found: Placement | Begrip | Begrippenlijst, starts: Sequence[str] = (), *, with_parent: bool = False
) -> Entry:
    if isinstance(found, Begrippenlijst):
        kind, place = say(Text("Begrippenlijst", "List")), found.publisher or found.name
        note = say(found.scope) if found.scope else None
        return Entry(say(found.title), context.href(found.address), "list", kind, place, [place], note, starts)
    if isinstance(found, Begrip):
        place = say(context.view().registry.lists[found.list_name].title)
        node = trees.begrip_node(found)
        details = [place, *node.details, *filter(None, [node.badge])]
        return Entry(node.label, node.href, "begrip", "Begrip", place, details, node.note, starts)
    archive, summary = found
    details = trees.object_details(summary)
    kind = details.pop(0) if summary.niveau else label_of(summary.kind)
    details += [trees.value_label(summary.waardering)] if summary.waardering else []
    parents = context.view().index(archive).parents(summary.iri) if with_parent else []
    details.append(" › ".join([archive, *(parent.naam for parent in parents[:1])]))
    label = summary.naam.strip() or say(trees.NAMELESS)
    return Entry(label, context.href(summary.iri), trees.object_icon(summary), kind, archive, details, None, starts)


def _options(attribute: Literal["waardering", "aggregatieniveau"]) -> list[tuple[str, str]]:
    return [(trees.filter_value(one), trees.value_label(one)) for one in searching.choices(context.view(), attribute)]


def _narrowings(asked: Search) -> list[tuple[str, str, str]]:
    """The filters that come from a link and have no field of their own: the parameter, its label and its value."""
    registry, filters, found = context.view().registry, asked.filters, []
    if asked.list_name:
        found.append(("list", say(Text("Lijst", "List")), say(registry.require(asked.list_name).title)))
    for parameter, label, value in (
        ("begrip", say(Text("Gebruikt begrip", "Uses the begrip")), filters.concept),
        ("bestandsformaat", label_of(MDTO.bestandsformaat), filters.bestandsformaat),
    ):
        if value:
            begrip = registry.concept(value)
            found.append((parameter, label, say(begrip.labels) if begrip else request.args[parameter]))
    return found
