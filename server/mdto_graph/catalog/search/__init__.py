"""One ranked search across every archive, every list and the model."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias

from mdto_graph.catalog.archives.indexes import readable_indexes
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.resources import Placement
from mdto_graph.catalog.search.begrippen import Definition, definitions, kind_of
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, number
from mdto_graph.store.index.dutch import fold
from mdto_graph.store.index.facets import ATTRIBUTES
from mdto_graph.store.index.query import TextQuery, replace_words
from mdto_graph.store.index.reader import ArchiveIndex, Facet, Filters
from mdto_graph.store.index.vocabulary import Vocabulary

#: A result's archive, its id there or its place among the definitions, and its score.
_Ranked: TypeAlias = tuple[str | None, int, float]

#: How far one can page. A download has all results.
DEEPEST = 10_000
FACETS = ("type", "archive", *ATTRIBUTES)

_BATCH = 2_000
_MOST_TYPOS = 3
_MOST_CORRECTIONS = 10
_TOO_DEEP = Text(
    "Bladeren gaat niet verder dan de eerste {most} resultaten. Verfijn de zoekvraag, of download alles.",
    "Paging goes no further than the first {most} results. Narrow the search, or download all of it.",
)


@dataclass(frozen=True, kw_only=True)
class Search:
    """A filter on objects leaves out the lists, and a choice of list leaves out the archives."""

    text: str = ""
    archive: str | None = None
    filters: Filters = field(default_factory=Filters)
    list_name: str | None = None
    only: str | None = None  # "begrip" or "term"

    @property
    def in_archives(self) -> bool:
        return not (self.only or self.list_name)

    @property
    def in_lists(self) -> bool:
        return not self.in_archives or (self.archive is None and self.filters == Filters())

    @property
    def is_empty(self) -> bool:
        return self.in_lists and not self.text.strip()


class Result(NamedTuple):
    found: Placement | Definition
    score: float


class Results:
    """All that a search finds. The total, a page and the facets are each worked out when they are asked for."""

    def __init__(self, view: View, asked: Search) -> None:
        self._view, self._asked = view, asked
        self.query = TextQuery.parse(asked.text)
        indexes: dict[str, ArchiveIndex] = {}
        self.unavailable: list[str] = []  # the archives that are too damaged to search
        if asked.in_archives and asked.archive:
            indexes = {asked.archive: view.index(asked.archive)}
        elif asked.in_archives and not asked.is_empty:
            indexes, self.unavailable = readable_indexes(view)
        self._matches = {name: index.matches(self.query, asked.filters) for name, index in indexes.items()}
        self._definitions: list[Result] = []
        if asked.in_lists and not asked.is_empty:
            only = view.registry.require(asked.list_name) if asked.list_name else None
            found = definitions(view).find(self.query, only, [asked.only] if asked.only else ["begrip", "term"])
            self._definitions = [Result(*pair) for pair in found]

    @cached_property
    def total(self) -> int:
        return len(self._definitions) + sum(len(matches.ids) for matches in self._matches.values())

    def page(self, offset: int, limit: int) -> list[Result]:
        if offset + limit > DEEPEST:
            raise UsageError(_TOO_DEEP.format(most=number(DEEPEST)))
        return self._described(islice(self._ranked(offset + limit), offset, offset + limit))

    def batches(self) -> Iterator[list[Result]]:
        """Every result, in the order of the pages. Raises StoreError where that would leave out a damaged archive."""
        if self.unavailable:
            self._view.index(self.unavailable[0])
        ranked = self._ranked(self.total)
        while batch := self._described(islice(ranked, _BATCH)):
            yield batch

    def _ranked(self, needed: int) -> Iterator[_Ranked]:
        rankings: list[list[_Ranked]] = [[(None, at, one.score) for at, one in enumerate(self._definitions[:needed])]]
        for name, matches in self._matches.items():
            rankings.append([(name, *pair) for pair in matches.ranked(needed)])
        return iter(heapq.merge(*rankings, key=lambda entry: -entry[2]))

    def _described(self, ranked: Iterable[_Ranked]) -> list[Result]:
        entries = list(ranked)
        hits = {
            name: iter(self._view.index(name).hits([entry[1:] for entry in entries if entry[0] == name]))
            for name in self._matches
        }
        return [
            Result(Placement(name, next(hits[name]).summary), score) if name else self._definitions[at]
            for name, at, score in entries
        ]

    def facets(self) -> dict[str, list[Facet]]:
        """For each facet its values among the results, the commonest first."""
        found: dict[str, list[Facet]] = {name: [] for name in FACETS}
        kinds = Counter(kind_of(one) for one, _ in self._definitions if not isinstance(one, Placement))
        found["type"] += [Facet(kind, None, count) for kind, count in kinds.items()]
        for archive, matches in self._matches.items():
            if matches.ids:
                found["archive"].append(Facet(archive, None, len(matches.ids)))
                for name, values in self._view.index(archive).facets(matches).items():
                    found[name] += values
        return {name: _merged(values) for name, values in found.items()}

    def vocabulary_of(self, found: Placement | Definition) -> Vocabulary:
        """The words among which this result was found, for `Query.marked`."""
        view = self._view
        return (
            view.index(found.archive).vocabulary if isinstance(found, Placement) else definitions(view).index.vocabulary
        )

    def correction(self) -> str | None:
        """The same search with its typos mended, if it has any and then finds something."""
        words = dict.fromkeys([*self.query.words, *(word for phrase in self.query.phrases for word in phrase)])
        # A typo can find something too: the stemmer takes "vergunnig" for a form of "vergunning".
        unknown = [word for word in words if word.isalpha() and not any(v.has_form(word) for v in self._vocabularies)]
        if not self.total:
            unknown = [word for word in words if word in unknown or not self._total_for(word)]
        if not 0 < len(unknown) <= _MOST_TYPOS:
            return None
        text = replace_words(self._asked.text, {word: near for word in unknown if (near := self._nearest(word))})
        return text if text != self._asked.text and self._total_for(text) >= max(self.total, 1) else None

    @cached_property
    def _vocabularies(self) -> list[Vocabulary]:
        of_lists = [definitions(self._view).index.vocabulary] if self._asked.in_lists else []
        return [*(self._view.index(name).vocabulary for name in self._matches), *of_lists]

    def _nearest(self, word: str) -> str | None:
        for find in (Vocabulary.one_typo_from, Vocabulary.part_one_typo_from, Vocabulary.two_typos_from):
            near = {one for vocabulary in self._vocabularies for one in find(vocabulary, word)}
            if likeliest := sorted(near, key=lambda one: (one[0] != word[0], one))[:_MOST_CORRECTIONS]:
                return max(likeliest, key=lambda one: (self._total_for(f'"{one}"'), self._total_for(one)))
        return None

    def _total_for(self, text: str) -> int:
        return Results(self._view, replace(self._asked, text=text)).total


def _merged(values: list[Facet]) -> list[Facet]:
    """One facet's values over all archives."""
    merged: dict[str, Facet] = {}
    for value in values:
        key = value.concept or fold(value.label)
        merged[key] = merged[key]._replace(objects=merged[key].objects + value.objects) if key in merged else value
    return sorted(merged.values(), key=lambda value: (-value.objects, value.label))


def filter_value(name: str, facet: Facet) -> str:
    """The parameter that narrows a search to one value of a facet. Quotes leave out namesakes that have a link."""
    return facet.concept[1:-1] if facet.concept else f'"{facet.label}"' if name in ATTRIBUTES else facet.label
