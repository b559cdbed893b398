"""One ranked search across every archive and list."""

import heapq
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple

from mdto_graph.begrippen.begrip import fold, words
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.resources import Placement
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.store.index.reader import Facet, Filters

#: How far one can page. Whoever needs more than this wants a query or an export.
DEEPEST = 10_000

_COUNTED_AHEAD = 200
_TOO_DEEP = Text(
    "Zoeken gaat niet verder dan de eerste {most} resultaten. Verfijn de zoekvraag, of gebruik SPARQL.",
    "Search goes no further than the first {most} results. Narrow the search, or use SPARQL.",
)


class _Scores(NamedTuple):
    """On the scale of the archives' index: 5 is an exact kenmerk, 3 whole words in a naam, 2 the start of one."""

    whole: float
    start: float
    within: float

    def of(self, text: str, labels: Iterable[str], codes: Collection[str] = ()) -> float:
        key, names = fold(text), [fold(label) for label in labels]
        if key in names or text in codes:
            return self.whole
        return self.start if any(name.startswith(key) for name in names) else self.within


_SCORES = _Scores(6.0, 2.9, 2.4)
_TMLO_SCORES = _Scores(2.8, 0.9, 0.8)  # Its lists repeat many of MDTO's labels, and few people mean those.


@dataclass(frozen=True, kw_only=True)
class Search:
    """A filter on objects leaves out the lists, and a choice of list leaves out the archives."""

    text: str = ""
    archive: str | None = None
    filters: Filters = field(default_factory=Filters)
    list_name: str | None = None
    only_begrippen: bool = False

    @property
    def in_archives(self) -> bool:
        return not (self.only_begrippen or self.list_name)

    @property
    def in_lists(self) -> bool:
        return not self.in_archives or (self.archive is None and self.filters == Filters())

    @property
    def is_empty(self) -> bool:
        return self.in_lists and not self.text.strip()


class Result(NamedTuple):
    found: Placement | Begrip | Begrippenlijst
    score: float


class Results(NamedTuple):
    results: list[Result]
    total: int
    more: bool  # whether counting stopped at `total`


def search(view: View, asked: Search, offset: int = 0, limit: int = 20) -> Results:
    """Blind to case and accents; the last word may be unfinished. Without text, all that passes the filters."""
    if offset + limit > DEEPEST:
        raise UsageError(_TOO_DEEP.format(most=DEEPEST))
    sources = [] if asked.is_empty else list(_sources(view, asked, offset + limit))
    ranked = heapq.merge(*(source.results for source in sources), key=lambda result: -result.score)
    total, more = sum(source.total for source in sources), any(source.more for source in sources)
    return Results(list(islice(ranked, offset, offset + limit)), total, more)


def _sources(view: View, asked: Search, needed: int) -> Iterator[Results]:
    """Rankings to merge, each with its best `needed`."""
    registry, text = view.registry, asked.text.strip()
    if asked.in_lists:
        lists = [registry.require(asked.list_name)] if asked.list_name else list(registry.lists.values())
        yield _begrippen(view, text, [one for one in lists if not one.is_tmlo], needed, _SCORES)
        yield _begrippen(view, text, [one for one in lists if one.is_tmlo], needed, _TMLO_SCORES)
        if not asked.list_name:
            yield _lists(text, lists)
    if asked.in_archives:
        for name in [asked.archive] if asked.archive else view.archives:
            hits, total = view.index(name).search(text, asked.filters, 0, needed)
            yield Results([Result(Placement(name, hit.summary), hit.score) for hit in hits], total, False)


def _begrippen(view: View, text: str, lists: list[Begrippenlijst], needed: int, scores: _Scores) -> Results:
    most = needed + _COUNTED_AHEAD
    found = view.registry.search(text, lists, most + 1) if lists else []
    results = [Result(begrip, scores.of(text, begrip.all_labels, begrip.codes)) for begrip in found[:needed]]
    return Results(results, min(len(found), most), len(found) > most)


def _lists(text: str, lists: list[Begrippenlijst]) -> Results:
    starts, results = words(text), []
    for one in lists if starts else ():
        own = words(" ".join([one.name, *one.title]))
        scores = _TMLO_SCORES if one.is_tmlo else _SCORES
        score = scores.of(text, one.title)
        if score > scores.within or all(any(word.startswith(start) for word in own) for start in starts):
            results.append(Result(one, score))
    return Results(sorted(results, key=lambda result: -result.score), len(results), False)


def choices(view: View, attribute: Literal["waardering", "aggregatieniveau"]) -> list[Facet]:
    """The values that a filter can take, over all archives; the commonest first."""
    facets = [facet for name in view.archives for facet in view.index(name).facet(attribute)]
    counts: Counter[str] = Counter()
    for facet in facets:
        counts[facet.key] += facet.objects
    by_key = {facet.key: facet for facet in facets}
    return [by_key[key]._replace(objects=count) for key, count in counts.most_common()]
