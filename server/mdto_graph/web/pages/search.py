"""The search page, and the suggestions while typing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from flask import Blueprint, Response, jsonify, request

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.resources import Placement
from mdto_graph.catalog.search import DEEPEST, Results, Search, filter_value
from mdto_graph.catalog.search.begrippen import Definition, labels_of, notes_of
from mdto_graph.i18n import Text, listing
from mdto_graph.model.schema import ModelClass
from mdto_graph.model.terms import MDTO
from mdto_graph.store.index.facets import ATTRIBUTES
from mdto_graph.store.index.reader import Facet
from mdto_graph.web import context
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.links import here, url
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import label_of
from mdto_graph.web.search_parameters import asked_search

blueprint = Blueprint("search", __name__)

Pieces: TypeAlias = list[tuple[str, bool]]  # text, and for each piece of it whether it was searched for

_PAGE_SIZE = 20
_SUGGESTIONS = 8
_MOST_FACET_VALUES = 100
_PIECES_BEFORE, _PIECES_AFTER = 20, 44  # around the first mark of an excerpt; every other piece is a word
_TYPES = {
    "informatieobject": Text("Informatieobjecten", "Information objects"),
    "bestand": Text("Bestanden", "Bestanden"),
    "begrip": Text("Begrippen en lijsten", "Begrippen and lists"),
    "term": Text("Termen van het model", "Terms of the model"),
}
_HEADINGS = {
    "type": Text("Soort", "Kind"),
    "archive": Text("Archief", "Archive"),
    "list": Text("Lijst", "List"),
    "begrip": Text("Gebruikt", "Uses"),
}


@dataclass
class ShownResult:
    """One line in a list of results or suggestions."""

    label: str
    href: str
    icon: str
    kind: str
    place: str  # the archive or list
    details: list[str]
    note: str | None = None
    restrictions: list[str] = field(default_factory=list)
    marked: Pieces = field(default_factory=list)  # the label
    excerpt: Pieces = field(default_factory=list)  # other text in which the words were found

    @property
    def pieces(self) -> Pieces:
        return self.marked or [(self.label, False)]


class Choice(NamedTuple):
    """A value of a facet, with the address that narrows the search to it."""

    label: str
    objects: int
    href: str | None  # None if the search is narrowed to it already


class ActiveFilter(NamedTuple):
    parameter: str
    heading: str
    label: str


@blueprint.get("/search")
def search() -> Response:
    view, asked, paging = context.view(), asked_search(), Paging.asked(_PAGE_SIZE)
    results = Results(view, asked)
    facets = results.facets()
    near = view.registry.suggest(asked.text) if not results.total and asked.in_lists else []
    given = {
        name: value for name, value in request.args.items() if name in (*_HEADINGS, *ATTRIBUTES, "q", "from", "to")
    }
    return page(
        "search",
        asked=asked,
        given=given,
        paging=paging,
        found=[_marked_entry(result.found, results) for result in results.page(paging.offset, paging.size)],
        total=results.total,
        reachable=min(results.total, DEEPEST),
        correction=results.correction(),
        unavailable=listing(results.unavailable) if results.unavailable else None,
        near=[entry(suggestion.begrip) for suggestion in near],
        facets=[] if asked.list_name else _facet_lists(facets, asked),
        active=list(_active_filters(asked, facets)),
        downloads=[
            (label, url("api/v1/search", **given, format=name, lang=context.language()))
            for name, label in (("xlsx", "Excel"), ("csv", "CSV"))
        ],
    )


@blueprint.get("/search/suggest")
def suggest() -> Response:
    """For the script of the search boxes. Programs use /api/v1/search."""
    entries = (entry(result.found) for result in Results(context.view(), asked_search()).page(0, _SUGGESTIONS))
    return jsonify([{"label": e.label, "detail": f"{e.kind} · {e.place}", "href": e.href} for e in entries])


def entry(found: Placement | Definition, *, with_parent: bool = False) -> ShownResult:
    if isinstance(found, Begrippenlijst):
        kind, place = say(Text("Begrippenlijst", "List")), found.publisher or found.name
        note = say(found.scope) if found.scope else None
        return ShownResult(say(found.title), context.href(found.address), "list", kind, place, [place], note)
    if isinstance(found, Begrip):
        place = say(context.view().registry.lists[found.list_name].title)
        node = trees.begrip_node(found)
        details = [place, *node.details, *filter(None, [node.badge])]
        return ShownResult(node.label, node.href, "begrip", "Begrip", place, details, node.note)
    if not isinstance(found, Placement):
        kind = say(Text("Klasse", "Class") if isinstance(found, ModelClass) else Text("Attribuut", "Attribute"))
        details = ["MDTO", say(found.label)]
        return ShownResult(found.name, context.href(found.term), "begrip", kind, "MDTO", details, say(found.definition))
    archive, summary = found
    details = trees.object_details(summary)
    kind = details.pop(0) if summary.niveau else label_of(summary.kind)
    details += [trees.value_label(summary.waardering)] if summary.waardering else []
    parents = context.view().index(archive).parents(summary.iri) if with_parent else []
    details.append(" › ".join([_archive_title(archive), *(parent.naam for parent in parents[:1])]))
    label = summary.naam.strip() or say(trees.NAMELESS)
    href, icon = context.href(summary.iri), trees.object_icon(summary)
    return ShownResult(label, href, icon, kind, archive, details, None, trees.beperkingen(summary))


def _marked_entry(found: Placement | Definition, results: Results) -> ShownResult:
    """An entry that shows why it was found: in its label, and in the text that has most of the other words."""
    one = entry(found, with_parent=True)
    if not results.query.has_words:
        return one
    vocabulary = results.vocabulary_of(found)
    one.marked = results.query.marked(one.label, vocabulary)
    shown = _marks(one.marked)
    if len(shown) < len(results.query.words) + len(results.query.phrases):
        if isinstance(found, Placement):
            texts = context.view().index(found.archive).texts(found.summary.iri)
        else:
            texts = [one.note or "", *notes_of(found), *labels_of(found)]
        marked = (results.query.marked(text, vocabulary) for text in texts)
        best = max(marked, key=lambda pieces: len(_marks(pieces) - shown), default=[])
        one.excerpt = _around_first_mark(best) if _marks(best) - shown else []
    return one


def _marks(pieces: Pieces) -> set[str]:
    return {text.casefold() for text, is_marked in pieces if is_marked}


def _around_first_mark(pieces: Pieces) -> Pieces:
    first = next(at for at, (_, is_marked) in enumerate(pieces) if is_marked)
    start, end = max(0, first - _PIECES_BEFORE), first + _PIECES_AFTER
    return [*[("… ", False)] * (start > 0), *pieces[start:end], *[(" …", False)] * (end < len(pieces))]


def _facet_lists(facets: dict[str, list[Facet]], asked: Search) -> list[tuple[str, list[Choice]]]:
    """Each facet's heading and values. Before anything is asked, the archives to browse."""
    if asked.is_empty:
        facets = {"archive": [Facet(name, None, one.objects) for name, one in context.view().archives.items()]}
    return [(_heading(name), _choices(name, values)) for name, values in facets.items() if values]


def _choices(name: str, values: list[Facet]) -> list[Choice]:
    chosen = bool(request.args.get(name, "").strip()) and len(values) == 1
    addresses = (None if chosen else here(**{name: filter_value(name, one), "page": None}) for one in values)
    pairs = zip(values[:_MOST_FACET_VALUES], addresses, strict=False)
    return [Choice(_value_label(name, one), one.objects, address) for one, address in pairs]


def _heading(parameter: str) -> str:
    return say(_HEADINGS[parameter]) if parameter in _HEADINGS else label_of(MDTO[parameter])


def _value_label(name: str, facet: Facet) -> str:
    if name == "type":
        return say(_TYPES[facet.label])
    return _archive_title(facet.label) if name == "archive" else trees.value_label(facet)


def _archive_title(name: str) -> str:
    return context.view().archive(name).title or name


def _active_filters(asked: Search, facets: dict[str, list[Facet]]) -> Iterator[ActiveFilter]:
    registry = context.view().registry
    for name in (*_HEADINGS, *ATTRIBUTES):
        if not (value := request.args.get(name, "").strip()):
            continue
        if name == "list":
            label = say(registry.require(value).title)
        elif name == "archive" and not asked.in_archives:
            label = value
        else:
            concept = f"<{value}>" if registry.concept(f"<{value}>") else None
            written = (facet.label for facet in facets.get(name, ()) if concept and facet.concept == concept)
            label = _value_label(name, Facet(next(written, value.strip('"')), concept, 0))
        yield ActiveFilter(name, _heading(name), label)
