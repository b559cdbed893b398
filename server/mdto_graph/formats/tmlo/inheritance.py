"""Complete a record's partly filled groups with the sub-elements that it inherits from the levels above it."""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import TypeAlias

from mdto_graph.formats.tmlo.elements import Element, elements, fold
from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
from mdto_graph.formats.tmlo.value_lists import look_up
from mdto_graph.model.terms import Term, value_of

_Values: TypeAlias = dict[Element, tuple[Term, ...]]


def complete_groups(hierarchy: Hierarchy, *, any_dates: bool) -> int:
    """Where a record gives part of a group, add the rest from the level above. Returns how many values that were.

    The group above must agree with what the record says: a stuk with its own classification code does not get the
    description of its dossier's. With `any_dates` it does get the dates of the one group above, as the Achterhoek
    profile allows. A conversion must not do that: it would turn the date of a transfer into that of a destruction.
    """
    order = [entity for entity in hierarchy.top_down() if hierarchy.is_archival(entity)]
    groups = (e for e in elements(hierarchy.iris).all if e.kind == "group" and e.inherited)
    return sum(_Completion(hierarchy, group, any_dates).run(order) for group in groups)


class _Completion:
    def __init__(self, hierarchy: Hierarchy, group: Element, any_dates: bool) -> None:
        self.hierarchy, self.graph, self.group, self.any_dates = hierarchy, hierarchy.graph, group, any_dates
        self.parts = [element for element in elements(hierarchy.iris).all if element.groups == (group,)]
        self.done: dict[tuple[Term, tuple[Term, ...]], tuple[Term, int]] = {}

    def run(self, order: Sequence[Term]) -> int:
        column = self.graph.column(self.group.term)
        if not column or not any(part.inherited for part in self.parts):
            return 0
        held: dict[Term, tuple[Term, ...]] = {}
        added = 0
        for entity in order:
            above = next(filter(None, map(held.get, self.hierarchy.parents(entity))), ())
            own = column.get(entity)
            if own and above:
                completed = [self._complete(node, above) for node in own]
                if more := sum(count for _, count in completed):
                    own, added = tuple(node for node, _ in completed), added + more
                    column.replace(entity, own)
            held[entity] = own or above
        replaced = {node for (node, _), (_, count) in self.done.items() if count}
        if unused := replaced - column.values():
            self.graph.forget(unused)
        return added

    def _complete(self, node: Term, above: tuple[Term, ...]) -> tuple[Term, int]:
        if (node, above) not in self.done:
            pairs = [] if node in above else list(self._missing(self._values(node), list(map(self._values, above))))
            completed = node
            if pairs:
                completed = f"_:tmlo-{blake2b(repr((node, pairs)).encode(), digest_size=12).hexdigest()}"
                self.graph.extend((completed, p, o) for p, o in (*self.graph.about(node), *pairs))
            self.done[node, above] = completed, len(pairs)
        return self.done[node, above]

    def _values(self, node: Term) -> _Values:
        return {part: values for part in self.parts if (values := self.graph.values(node, part.term))}

    def _missing(self, own: _Values, above: list[_Values]) -> Iterator[tuple[Term, Term]]:
        # A stuk may name the role that made it, and leave the name of the organisation to its dossier.
        own_kenmerk = self.hierarchy.tmlo.actorIdentificatiekenmerk
        agreeing = [other for other in above if self._agrees(own, other)] or [
            other for other in above if self._agrees({p: v for p, v in own.items() if p.term != own_kenmerk}, other)
        ]
        only_dates = not agreeing
        candidates = above if only_dates and self.any_dates else agreeing
        if len(candidates) != 1:
            return
        dates = {part for part in own if part.kind == "date"}
        for part, values in candidates[0].items():
            if part in own or not part.inherited or (only_dates and part.kind != "date"):
                continue
            # One date stands for a whole period, so it and the ends of a period exclude each other.
            if part.kind != "date" or all(date.parent is part.parent for date in dates):
                yield from ((part.term, value) for value in values)

    def _agrees(self, own: _Values, other: _Values) -> bool:
        telling = [part for part in own if part in other and (part.inherited or part.value_list or part.maps_to)]
        return all(self._meanings(part, own[part]) == self._meanings(part, other[part]) for part in telling)

    def _meanings(self, part: Element, values: Sequence[Term]) -> set[object]:
        texts = map(value_of, values)
        iris = self.hierarchy.iris
        return {(part.value_list and look_up(part.value_list, text, iris)) or fold(text) or text for text in texts}
