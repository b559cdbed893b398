"""Counts how many results of a search have each class, aggregatieniveau, waardering, format and archiefvormer."""

import json
from collections import Counter
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, TypeAlias

from mdto_graph.model.terms import MDTO, Term, local_name
from mdto_graph.store.index.dutch import fold
from mdto_graph.store.index.tables import KINDS

Rows: TypeAlias = Callable[..., list[Any]]
_Value: TypeAlias = tuple[str, str, Term | None]  # a facet's name, a label and a concept

#: The attributes that search filters and counts on.
ATTRIBUTES = ("aggregatieniveau", "waardering", "archiefvormer", "bestandsformaat")

#: The rows of `begrippen` under an attribute. One that has only a code goes by that.
WRITTEN = "SELECT id, iif(label = '', code, label), concept FROM begrippen WHERE attribute = ? ORDER BY objects DESC, 2"


class Facet(NamedTuple):
    """One value of a facet, and how many objects have it."""

    label: str
    concept: Term | None
    objects: int

    @property
    def key(self) -> str:
        """What `Filters` takes for it."""
        return self.concept or self.label


class FacetCounter:
    """Keeps in memory which combination of values each object has: SQL takes ten times as long to count them."""

    def __init__(self, rows: Rows) -> None:
        self._combination_of = [0] * (rows("SELECT coalesce(max(id), 0) FROM objects")[0][0] + 1)
        self._combinations: list[tuple[_Value, ...]] = [()]
        for kind, ids in rows("SELECT kind, json_group_array(id) FROM objects GROUP BY kind"):
            self._add(("type", local_name(KINDS[kind]).lower(), None), json.loads(ids))
        for name in ATTRIBUTES:
            values: dict[str, _Value] = {}
            for row, label, concept in rows(WRITTEN, MDTO[name]):
                [(ids,)] = rows("SELECT json_group_array(object) FROM uses WHERE begrip = ?", row)
                self._add(values.setdefault(concept or fold(label), (name, label, concept or None)), json.loads(ids))

    def _add(self, value: _Value, ids: list[int]) -> None:
        combination_of, extended = self._combination_of, {}
        for old in set(map(combination_of.__getitem__, ids)):
            extended[old] = len(self._combinations)
            self._combinations.append(tuple(dict.fromkeys((*self._combinations[old], value))))
        for number in ids:
            combination_of[number] = extended[combination_of[number]]

    def count(self, ids: Collection[int]) -> dict[str, list[Facet]]:
        counts: Counter[_Value] = Counter()
        for combination, objects in Counter(map(self._combination_of.__getitem__, ids)).items():
            for value in self._combinations[combination]:
                counts[value] += objects
        found: dict[str, list[Facet]] = {name: [] for name in ("type", *ATTRIBUTES)}
        for (name, label, concept), objects in counts.most_common():
            found[name].append(Facet(label, concept, objects))
        return found
