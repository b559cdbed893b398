"""Hierarchies of objects and of begrippen, as rows that the same template draws and the same script opens."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flask import Blueprint, Response, request

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog import resources
from mdto_graph.i18n import Text, counted
from mdto_graph.model.terms import MDTO, Term
from mdto_graph.store.index.reader import BegripValue, Facet, Summary
from mdto_graph.web import context
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.links import url, with_query
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.search_parameters import asked_iri

blueprint = Blueprint("trees", __name__)

NAMELESS = Text("(zonder naam)", "(no name)")
BEPERKING = Text("Beperking", "Restriction")
_OPEN_ROWS = 14  # a tree of objects starts open for as far as it then fits a screen
_OPEN_BEGRIPPEN = 120
_OPEN_LEVELS = 6


@dataclass
class Node:
    term: Term
    label: str
    href: str
    details: list[str]
    size: int  # what is directly under it
    branch: str | None  # where the script gets that
    icon: str | None = None
    badge: str | None = None
    note: str | None = None
    under: "Rows | None" = None


class Rest(NamedTuple):
    size: int
    href: str
    branch: str


class Rows(NamedTuple):
    nodes: list[Node]
    rest: Rest | None = None


@blueprint.get("/tree")
def branch() -> Response:
    """One page of what is under an object or begrip, for the script to put in a tree."""
    view, term, paging = context.view(), asked_iri(), Paging.asked()
    archive = request.args.get("archive")
    if begrip := view.registry.concept(term):
        size, nodes = len(begrip.narrower), narrower(begrip, paging)
    elif archive and (summary := view.index(archive).summary(term)):
        size = summary.parts + summary.bestanden
        nodes = object_nodes(archive, view.index(archive).children(term, paging.offset, paging.size))
    else:
        raise resources.not_found_error(view, term)
    rest = None
    if size > paging.end:
        following = url("tree", uri=term[1:-1], archive=archive, page=paging.number + 1)
        rest = Rest(size - paging.end, with_query(context.href(term), {"page": paging.number + 1}), following)
    return page("branch", rows=Rows(nodes, rest))


def _count(count: int, forms: Text) -> list[str]:
    return [say(counted(count, forms))] if count else []


def value_label(value: BegripValue | Facet) -> str:
    """A begrip as its list spells it, in the reader's language; as it was written if it is in none."""
    begrip = value.concept and context.view().registry.concept(value.concept)
    return say(begrip.labels) if begrip and begrip.is_listed else value.label


def object_details(summary: Summary) -> list[str]:
    details = [value_label(value) for value in (summary.niveau, summary.formaat) if value]
    if summary.first_year is not None:
        details.append("–".join(map(str, dict.fromkeys((summary.first_year, summary.last_year)))))
    return details


def beperkingen(summary: Summary) -> list[str]:
    """The labels of an object's beperkingen. MDTO demands one even where there is none, which is left out."""
    found = (one for one in summary.beperkingen if not _means_no_beperking(one))
    return list(dict.fromkeys(value_label(one) for one in found))


def _means_no_beperking(value: BegripValue) -> bool:
    begrip = value.concept and context.view().registry.concept(value.concept)
    return fold(begrip.label if begrip else value.label) == fold("Geen beperking")


def object_icon(summary: Summary) -> str:
    return "file" if summary.kind == MDTO.Bestand else "folder" if summary.parts else "record"


def object_nodes(archive: str, summaries: Sequence[Summary]) -> list[Node]:
    nodes = []
    for summary in summaries:
        size = summary.parts + summary.bestanden
        details = object_details(summary) + _count(summary.parts, Text("onderdeel|onderdelen", "part|parts"))
        details += _count(summary.bestanden, Text("bestand|bestanden", "bestand|bestanden"))
        under = url("tree", uri=summary.iri[1:-1], archive=archive) if size else None
        label = summary.naam.strip() or say(NAMELESS)
        nodes.append(Node(summary.iri, label, context.href(summary.iri), details, size, under, object_icon(summary)))
        nodes[-1].badge = say(BEPERKING) if beperkingen(summary) else None
    return nodes


def opened(archive: str, nodes: list[Node]) -> Rows:
    """Opens whole levels for as long as they fit."""
    index, level, room = context.view().index(archive), nodes, _OPEN_ROWS - len(nodes)
    while 0 < (size := sum(node.size for node in level)) <= room:
        for node in level:
            if node.size:
                node.under = Rows(object_nodes(archive, index.children(node.term, 0, node.size)))
        level, room = [child for node in level if node.under for child in node.under.nodes], room - size
    return Rows(nodes)


def begrip_node(begrip: Begrip, uses: int = 0) -> Node:
    size = len(begrip.narrower)
    details = [f"code {begrip.code}"] if begrip.code else []
    details += _count(size, Text("begrip eronder|begrippen eronder", "narrower|narrower"))
    details += _count(uses, Text("keer gebruikt|keer gebruikt", "use|uses"))
    under = url("tree", uri=begrip.iri) if size else None
    node = Node(begrip.term, say(begrip.labels), context.href(begrip.term), details, size, under)
    node.badge = say(Text("Vervallen", "Deprecated")) if begrip.deprecated else None
    node.note = say(begrip.definition) if begrip.definition else None
    return node


def narrower(begrip: Begrip, paging: Paging) -> list[Node]:
    return [begrip_node(one) for one in context.view().registry.concepts(begrip.narrower[paging.offset : paging.end])]


def list_rows(one: Begrippenlijst, paging: Paging, uses: Mapping[Term, int]) -> Rows:
    """The top of a list; all of it if it is short."""
    seen: set[Term] = set()

    def node(begrip: Begrip, depth: int) -> Node:
        made = begrip_node(begrip, uses.get(begrip.term, 0))
        if one.size <= _OPEN_BEGRIPPEN and depth < _OPEN_LEVELS and begrip.term not in seen:
            seen.add(begrip.term)  # Under a second broader begrip it stays closed.
            below = [one.begrippen[term] for term in begrip.narrower if term in one.begrippen]
            made.under = Rows([node(child, depth + 1) for child in below]) if below else None
        return made

    return Rows([node(begrip, 0) for begrip in one.begrippen.top(paging.offset, paging.size)])


def flat_rows(one: Begrippenlijst, paging: Paging) -> Rows:
    """An earlier version of a list. Its branches cannot be opened, as those lead to the newest version."""
    return Rows(
        [replace(begrip_node(begrip), branch=None) for begrip in one.begrippen.part(paging.offset, paging.size)]
    )


def filter_value(facet: Facet) -> str:
    """What the search page takes for it."""
    return facet.concept[1:-1] if facet.concept else facet.label
