"""The pages of the lists and their begrippen."""

from collections import Counter

from flask import Blueprint, Response

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import Attribute
from mdto_graph.model.terms import DCTERMS, FOAF, SKOS, Term, is_literal
from mdto_graph.web import context
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.alternates import Twin
from mdto_graph.web.pages.components.charts import Bar
from mdto_graph.web.pages.components.jinja import page, say
from mdto_graph.web.pages.components.links import url
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import Fact, Reader

blueprint = Blueprint("begrippen", __name__)

_CRUMBS = 12
_SIBLINGS = 15
_SOURCE = {DCTERMS.source: Text("Bron", "Source")}
_TOLD = {
    SKOS.altLabel: Text("Ook wel", "Also called"),
    SKOS.scopeNote: Text("Toelichting", "Scope note"),
    SKOS.note: Text("Opmerking", "Note"),
    SKOS.example: Text("Voorbeeld", "Example"),
    SKOS.historyNote: Text("Geschiedenis", "History"),
    SKOS.changeNote: Text("Wijziging", "Change"),
    SKOS.broader: Text("Valt onder", "Broader"),
    SKOS.related: Text("Verwant", "Related"),
    SKOS.exactMatch: Text("Gelijk aan", "Exact match"),
    SKOS.closeMatch: Text("Vrijwel gelijk aan", "Close match"),
    FOAF.focus: Text("Staat voor", "Stands for"),
    SKOS.broadMatch: Text("Elders ruimer", "Broader match"),
    SKOS.narrowMatch: Text("Elders enger", "Narrower match"),
    SKOS.relatedMatch: Text("Elders verwant", "Related match"),
    **_SOURCE,
}
_MAPPINGS = (SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch)


@blueprint.get("/lists")
def overview() -> Response:
    return page("lists", lists=list(context.view().registry.lists.values()))


def list_page(one: Begrippenlijst, newest: Begrippenlijst, twins: list[Twin]) -> Response:
    """`one` is the version that is shown."""
    view, paging = context.view(), Paging.asked(100)
    by_begrip: Counter[Term] = Counter()
    by_archive: Counter[str] = Counter()
    for archive in view.archives if one is newest else ():
        for use in view.index(archive).usage(resolved=True):
            if use.concept and use.concept in one.begrippen:
                by_begrip[use.concept] += use.objects
                by_archive[archive] += use.objects
    return page(
        "list",
        list=one,
        newest=newest,
        twins=twins,
        paging=paging,
        rows=trees.list_rows(one, paging, by_begrip) if one is newest else trees.flat_rows(one, paging),
        total=one.begrippen.top_count if one is newest else one.size,
        attributes=_attributes(newest),
        base=view.registry.scheme(newest.extends or ""),
        extensions=view.registry.extensions(newest),
        sources=_facts(one.head, one.term, _SOURCE),
        usage=[Bar(name, count, url(f"archives/{name}/begrippen")) for name, count in by_archive.most_common()],
    )


def begrip_page(begrip: Begrip, twins: list[Twin]) -> Response:
    view, paging = context.view(), Paging.asked()
    registry = view.registry
    one = registry.lists[begrip.list_name]
    counts = {name: sum(use.objects for use in view.index(name).usage(concept=begrip.term)) for name in view.archives}
    usage = [
        Bar(name, count, url("search", archive=name, begrip=begrip.iri)) for name, count in counts.items() if count
    ]
    mapped = (source for p in _MAPPINGS for source, _, _ in view.snapshot.match(None, p, begrip.term))
    return page(
        "begrip",
        begrip=begrip,
        list=one,
        twins=twins,
        paging=paging,
        trail=[(context.href(above.term), above.labels) for above in _ancestors(begrip)],
        facts=_facts(Graph(begrip.triples), begrip.term, _TOLD),
        narrower=trees.Rows(trees.narrower(begrip, paging)),
        siblings=_siblings(begrip, one),
        successors=[Reader(Graph()).link(term) for term in begrip.successors],
        mapped=[(other, registry.lists[other.list_name]) for other in registry.concepts(sorted(set(mapped))[:50])],
        attributes=_attributes(one),
        usage=sorted(usage, key=lambda bar: -bar.count),
        xml=registry.xml_fragment(begrip),
        turtle=registry.turtle_fragment(begrip),
    )


def _facts(graph: Graph, term: Term, labels: dict[Term, Text]) -> list[Fact]:
    reader, facts = Reader(graph), []
    for predicate, label in labels.items():
        if values := graph.values(term, predicate):
            shown = [reader.value(predicate, v) if is_literal(v) else reader.source(v) for v in values]
            facts.append(Fact(predicate, say(label), None, shown))
    return facts


def _attributes(one: Begrippenlijst) -> tuple[Attribute, ...]:
    """Where MDTO uses a list, or the list that it extends."""
    registry = context.view().registry
    base = registry.scheme(one.extends or "")
    return registry.attributes_using(one) or (registry.attributes_using(base) if base else ())


def _ancestors(begrip: Begrip) -> list[Begrip]:
    trail = [begrip]
    while len(trail) <= _CRUMBS and (above := context.view().registry.concepts(trail[0].broader[:1])):
        trail.insert(0, above[0])
    return trail[:-1]


def _siblings(begrip: Begrip, one: Begrippenlijst) -> list[Begrip]:
    """The begrip among its neighbours, so that a list can be read through without going back."""
    registry = context.view().registry
    if parents := registry.concepts(begrip.broader[:1]):
        terms = list(parents[0].narrower)
    else:
        terms = [top.term for top in one.begrippen.top(0, 20 * _SIBLINGS)]
    if begrip.term not in terms or len(terms) < 2:
        return []
    start = max(0, min(terms.index(begrip.term) - _SIBLINGS // 2, len(terms) - _SIBLINGS))
    return registry.concepts(terms[start : start + _SIBLINGS])
