"""The page of an informatieobject, a bestand, or anything else that the stored graphs describe."""

from typing import NamedTuple

from flask import Response

from mdto_graph.catalog import resources
from mdto_graph.catalog.resources import Placement
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, RDF, Term
from mdto_graph.web import context
from mdto_graph.web.pages.components import filters, trees
from mdto_graph.web.pages.components.alternates import Alternate
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import Fact, PropertyValue, Reader, label_of, name_in, short_iri

_CHILDREN = (MDTO.bevatOnderdeel, MDTO.heeftRepresentatie)
_CRUMBS = 6
_REFERRERS = 25


class Event(NamedTuple):
    time: PropertyValue | None
    kind: PropertyValue | None
    facts: list[Fact]


class Children(NamedTuple):
    rows: trees.Rows
    total: int
    paging: Paging


def object_page(term: Term, alternates: list[Alternate]) -> Response:
    view = context.view()
    graph, cut = resources.truncated_description(view, term)
    reader, places = Reader(graph), resources.placements(view, term)
    kinds = [label_of(kind) for kind in graph.values(term, RDF.type)]
    name = (name_in(graph, term) or "").strip()
    shared = {"term": term, "alternates": alternates, "kinds": kinds, "cut": cut}
    if not places:
        pointing = resources.referrers(view, term, _REFERRERS + 1)
        referrers = [(reader.link(node), label_of(predicate)) for node, predicate in pointing[:_REFERRERS]]
        referrers.sort(key=lambda referrer: (referrer[0].text, referrer[1]))
        name = name or (kinds[0] if kinds and view.iris.is_skolem(term) else short_iri(term))
        more = len(pointing) > _REFERRERS
        return page("resource", name=name, facts=reader.facts(term), referrers=referrers, more=more, **shared)
    placed = max(places, key=lambda place: place.summary.parts + place.summary.bestanden)
    return page(
        "object",
        name=name or say(trees.NAMELESS),
        archives=[view.archive(place.archive) for place in places],
        summary=placed.summary,
        details=trees.object_details(placed.summary),
        beperkingen=trees.beperkingen(placed.summary),
        trail=_trail(placed),
        facts=_facts(graph, reader, term, placed.archive),
        events=_timeline(graph, reader, term),
        events_cut=MDTO.event in cut,
        parts=_children(placed, MDTO.Informatieobject, placed.summary.parts, "page"),
        bestanden=_children(placed, MDTO.Bestand, placed.summary.bestanden, "bestanden"),
        **shared,
    )


def _trail(placed: Placement) -> list[tuple[str | None, str]]:
    view = context.view()
    archive = view.archive(placed.archive)
    above = view.index(placed.archive).ancestors(placed.summary.iri, _CRUMBS + 1)
    steps: list[tuple[str | None, str]] = [
        (context.href(view.iris.archive(archive.name)), archive.title or archive.name)
    ]
    if len(above) > _CRUMBS:
        steps.append((None, "…"))
    return steps + [(context.href(one.iri), one.naam.strip() or say(trees.NAMELESS)) for one in above[-_CRUMBS:]]


def _facts(graph: Graph, reader: Reader, term: Term, archive: str) -> list[Fact]:
    """Events and children have sections of their own, but for children that the archive does not hold."""
    facts = reader.facts(term, {MDTO.event, *_CHILDREN})
    for predicate in _CHILDREN:
        values = graph.values(term, predicate)
        present = context.view().index(archive).summaries(values)
        if absent := [value for value in values if value not in present]:
            fact = reader.fact(predicate, absent)
            for value in fact.values:
                value.details.append(say(Text("niet in dit archief", "not in this archive")))
            facts.append(fact)
    return facts


def _timeline(graph: Graph, reader: Reader, term: Term) -> list[Event]:
    events = []
    for value in reader.fact(MDTO.event, graph.values(term, MDTO.event)).values:
        single = {fact.predicate: fact.values[0] for fact in value.facts if len(fact.values) == 1}
        time, kind = single.get(MDTO.eventTijd), single.get(MDTO.eventType) if value.facts else value
        events.append(Event(time, kind, [fact for fact in value.facts if fact.values[0] not in (time, kind)]))
    return sorted(
        events, key=lambda event: filters.instant((event.time.exact or event.time.text) if event.time else "")
    )


def _children(placed: Placement, kind: Term, total: int, parameter: str) -> Children:
    paging = Paging.asked(parameter=parameter)
    found = context.view().index(placed.archive).children(placed.summary.iri, paging.offset, paging.size, kind=kind)
    return Children(trees.Rows(trees.object_nodes(placed.archive, found)), total, paging)
