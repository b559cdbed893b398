"""The pages of the lists and their begrippen."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from flask import Blueprint, Response, request

from mdto_graph.begrippen.begrippenlijst import shipped_list
from mdto_graph.begrippen.lists.history import compare
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.begrippen.selectielijst import retention
from mdto_graph.catalog.lists import publication
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import Attribute
from mdto_graph.model.terms import DCTERMS, SKOS, Term
from mdto_graph.web import context
from mdto_graph.web.pages import registers
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.alternates import Alternate
from mdto_graph.web.pages.components.charts import Bar
from mdto_graph.web.pages.components.concept_facts import CONCEPT_FACTS, facts_about
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.links import url
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import Reader

blueprint = Blueprint("begrippen", __name__)
blueprint.register_blueprint(registers.blueprint)

_CRUMBS = 12
_SIBLINGS = 15
_LIST_PAGE = 100
_SOURCE = {DCTERMS.source: Text("Bron", "Source")}
_MAPPINGS = (SKOS.exactMatch, SKOS.closeMatch, SKOS.broadMatch, SKOS.narrowMatch, SKOS.relatedMatch)


class BegripGroup(NamedTuple):
    """Begrippen under one heading: a letter, or a kind of change."""

    heading: str | Text
    begrippen: list[Begrip]
    total: int  # on all pages


@blueprint.get("/lists")
def overview() -> Response:
    registry = context.view().registry
    return page("lists", lists=list(registry.lists.values()), registers=list(registry.registers))


def list_page(one: Begrippenlijst, newest: Begrippenlijst, alternates: list[Alternate]) -> Response:
    """`one` is the version that is shown: as a tree, from A to Z, or by what it changed."""
    view, paging = context.view(), Paging.asked(_LIST_PAGE)
    by_begrip: Counter[Term] = Counter()
    by_archive: Counter[str] = Counter()
    for archive in view.archives if one is newest else ():
        index = view.index(archive)
        for use in (*index.usage(resolved=True), *(index.usage(resolved=True, actors=True) if one.is_register else ())):
            if use.concept and use.concept in one.begrippen:
                by_begrip[use.concept] += use.objects
                by_archive[archive] += use.objects
    shown: dict[str, object]
    if request.args.get("view") == "a-z":
        shown = _a_to_z(one, paging)
    elif request.args.get("view") == "changes":
        shown = _changes(one, paging)
    elif one is newest:
        shown = {"mode": "", "rows": trees.list_rows(one, paging, by_begrip), "total": one.begrippen.top_count}
    else:
        shown = {"mode": "", "rows": trees.flat_rows(one, paging), "total": one.size}
    return page(
        "list",
        list=one,
        newest=newest,
        alternates=alternates,
        paging=paging,
        attributes=_attributes(newest),
        base=view.registry.scheme(newest.extends or ""),
        extensions=view.registry.extensions(newest),
        sources=facts_about(one.head, one.term, _SOURCE),
        usage=[
            Bar(view.archive(name).title or name, count, url(f"archives/{name}/begrippen"))
            for name, count in by_archive.most_common()
        ],
        **shown,
    )


def _a_to_z(one: Begrippenlijst, paging: Paging) -> dict[str, object]:
    """Also gives the page on which each letter starts."""
    ordered = one.begrippen.alphabetical
    letters: dict[str, int] = {}
    for position, (key, _) in enumerate(ordered):
        letters.setdefault(_letter(key), position // paging.size + 1)
    by_letter = groupby(ordered[paging.offset : paging.end], lambda pair: _letter(pair[0]))
    groups = [BegripGroup(letter, [begrip for _, begrip in pairs], 0) for letter, pairs in by_letter]
    return {"mode": "a-z", "groups": groups, "letters": letters, "total": one.size}


def _letter(key: str) -> str:
    return key[0].upper() if "a" <= key[:1] <= "z" else "0–9" if key < "a" else "…"


def _changes(one: Begrippenlijst, paging: Paging) -> dict[str, object]:
    previous = publication.find_list(context.view(), one.name, one.earlier[-1].label) if one.earlier else None
    added, changed, deprecated = compare(previous, one)
    kinds = {
        Text("Nieuw", "New"): added,
        Text("Vervallen", "Deprecated"): deprecated,
        Text("Gewijzigd", "Changed"): changed,
    }
    groups = [
        BegripGroup(heading, found[paging.offset : paging.end], len(found)) for heading, found in kinds.items() if found
    ]
    return {"mode": "changes", "groups": groups, "previous": previous, "total": max(map(len, kinds.values()))}


def begrip_page(begrip: Begrip, alternates: list[Alternate]) -> Response:
    view, paging = context.view(), Paging.asked()
    registry = view.registry
    if entry := registry.registers.entry(begrip.term):
        return registers.entry_page(begrip, entry, alternates)
    one, graph = registry.list_of(begrip), Graph(begrip.triples)
    counts = {name: _uses(name, begrip, one) for name in view.archives}
    usage = [
        Bar(view.archive(name).title or name, count, url("search", archive=name, begrip=begrip.iri))
        for name, count in counts.items()
        if count
    ]
    mapped = (source for p in _MAPPINGS for source, _, _ in view.snapshot.match(None, p, begrip.term))
    return page(
        "begrip",
        begrip=begrip,
        list=one,
        alternates=alternates,
        paging=paging,
        trail=[(context.href(above.term), above.labels) for above in _ancestors(begrip)],
        facts=facts_about(graph, begrip.term, CONCEPT_FACTS),
        sources=facts_about(graph, begrip.term, _SOURCE)
        or (facts_about(one.head, one.term, _SOURCE) if one.is_shipped else []),
        is_our_wording=_has_shipped_definition(begrip, one),
        retention=retention(begrip, view.iris),
        narrower=trees.Rows(trees.narrower(begrip, paging)),
        siblings=_siblings(begrip, one),
        successors=[Reader(Graph()).link(term) for term in begrip.successors],
        mapped=[(other, registry.list_of(other)) for other in registry.concepts(sorted(set(mapped))[:50])],
        attributes=_attributes(one),
        usage=sorted(usage, key=lambda bar: -bar.count),
        xml=registry.xml_fragment(begrip),
        turtle=registry.turtle_fragment(begrip),
    )


def _uses(archive: str, begrip: Begrip, one: Begrippenlijst) -> int:
    """An actor links to a list of the operator's own by its IRI or, in a register, by its code."""
    index, kinds = context.view().index(archive), (False,) if one.is_shipped else (False, True)
    return sum(use.objects for actors in kinds for use in index.usage(concept=begrip.term, actors=actors))


def _has_shipped_definition(begrip: Begrip, one: Begrippenlijst) -> bool:
    """False once the operator has put in the standard's own words."""
    shipped = shipped_list(one.name, one.iris).begrippen.get(begrip.term) if one.is_shipped else None
    return shipped is not None and begrip.definition is not None and shipped.definition == begrip.definition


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
