"""Search in the lists and the model: labels, codes, definitions and toelichtingen."""

import sys
from collections.abc import Collection
from functools import cache
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.catalog.catalog import View
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import Attribute, ModelClass, schema
from mdto_graph.model.terms import MDTO, SKOS, value_of
from mdto_graph.store.index.query import TextQuery
from mdto_graph.store.index.texts import TextIndex

ModelTerm: TypeAlias = Attribute | ModelClass
Definition: TypeAlias = Begrip | Begrippenlijst | ModelTerm

_NOTES = (SKOS.definition, SKOS.scopeNote, SKOS.note, SKOS.example)


class _Scores(NamedTuple):
    """On the scale of `store.index.search.TIERS`."""

    whole: float  # the whole label or code
    start: float  # the start of a label
    tiers: tuple[float, ...]  # those of `TextIndex.find`


_BEGRIP = _Scores(6.0, 2.9, (2.4, 1.4, 0.45, 0.35))
_MODEL = _Scores(3.9, 1.3, (1.3, 0.9, 0.3, 0.25))
_TMLO = _Scores(2.8, 0.9, (0.8, 0.4, 0.2, 0.1))  # Its lists repeat many of MDTO's labels, and few people mean those.


def labels_of(one: Definition) -> tuple[str, ...]:
    if isinstance(one, Begrip):
        return one.all_labels
    return (*one.title, one.name) if isinstance(one, Begrippenlijst) else (*one.label, one.name)


def notes_of(one: Definition) -> tuple[str, ...]:
    if isinstance(one, Begrip):
        return tuple(map(value_of, one.literals(*_NOTES)))
    if isinstance(one, Begrippenlijst):
        return tuple(one.scope or ())
    ontology = data_files.load("ontology", "mdto", Iris())
    return tuple(value_of(note) for p in (*_NOTES, MDTO.doel, MDTO.regels) for note in ontology.values(one.term, p))


class Definitions:
    """Every list, begrip and term of the model, with a full-text index over them."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        lists = list(registry.lists.values())
        begrippen = [begrip for one in lists for begrip in one.begrippen.values()]
        self._all: list[Definition] = [*begrippen, *lists, *schema().classes.values(), *schema().attributes.values()]
        self.index = TextIndex([(labels_of(one), notes_of(one)) for one in self._all])
        self._folded_labels = cache(lambda one: [fold(label) for label in labels_of(one)])

    def find(
        self, query: TextQuery, only: Begrippenlijst | None, kinds: Collection[str]
    ) -> list[tuple[Definition, float]]:
        """The matches of these kinds with their scores, the best first; with `only`, that list's begrippen."""
        tiers: dict[Definition, int] = {}
        if not query.phrases:  # A look-up also knows codes, and ignores spaces and hyphens.
            tiers = dict.fromkeys(self._registry.search(query.text, [only] if only else (), sys.maxsize), 1)
        for at, tier in self.index.find(query).items():
            tiers[self._all[at]] = min(tier, tiers.get(self._all[at], tier))
        wanted = (one for one in tiers if kind_of(one) in kinds and (only is None or _is_in(one, only)))
        key = fold(query.text)
        scored = [(one, self._score(one, tiers[one], query.text, key)) for one in wanted]
        return sorted(scored, key=lambda pair: -pair[1])

    def _score(self, one: Definition, tier: int, text: str, key: str) -> float:
        if isinstance(one, Begrip | Begrippenlijst):
            its_list = self._registry.lists[one.list_name] if isinstance(one, Begrip) else one
            scores = _TMLO if its_list.is_tmlo else _BEGRIP
        else:
            scores = _MODEL
        if tier > 1:
            return scores.tiers[tier]
        names = self._folded_labels(one)
        if key in names or (isinstance(one, Begrip) and text in one.codes):
            return scores.whole
        return scores.start if any(name.startswith(key) for name in names) else scores.tiers[tier]


def _is_in(one: Definition, its_list: Begrippenlijst) -> bool:
    return isinstance(one, Begrip) and one.list_name == its_list.name


_indexes: WeakKeyDictionary[View, Definitions] = WeakKeyDictionary()


def definitions(view: View) -> Definitions:
    if view not in _indexes:
        _indexes[view] = Definitions(view.registry)
    return _indexes[view]


def kind_of(one: Definition) -> str:
    """The value of the parameter `type` that finds it."""
    return "begrip" if isinstance(one, Begrip | Begrippenlijst) else "term"
