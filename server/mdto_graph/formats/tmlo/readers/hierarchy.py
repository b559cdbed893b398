"""Find the parent of each record and bestand: by its relations, or else by the folder of its sidecar."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import PurePosixPath
from typing import Literal

from mdto_graph.formats.tmlo.elements import entity_classes
from mdto_graph.formats.tmlo.value_lists import ListedValue, look_up
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, Term, value_of


class Hierarchy:
    """The entities of a graph. Making one also gives each record the class of its level."""

    def __init__(self, graph: Graph, iris: Iris) -> None:
        self.graph, self.iris, self.tmlo = graph, iris, iris.tmlo
        classes = {kind: kind for kind in entity_classes(iris)}
        classes |= dict.fromkeys((self.tmlo.Dossier, self.tmlo.Stuk), self.tmlo.Record)
        self.kinds: dict[Term, Term] = {s: classes[o] for s, o in graph.column(RDF.type) if o in classes}
        self._levels: dict[Term | None, ListedValue | None] = {None: None}
        self._relation_types: dict[Term | None, ListedValue | None] = {None: None}
        self._classify()

    def _classify(self) -> None:
        types, record, bestand = self.graph.writable(RDF.type), self.tmlo.Record, self.tmlo.Bestand
        for entity, kind in self.kinds.items():
            level = self.level(entity) if kind == record else None
            if level and level.level_class == bestand:
                self.kinds[entity] = bestand
                types.replace(entity, [bestand if other == record else other for other in types.get(entity)])
            elif level and level.level_class:
                types.extend([(entity, record), (entity, level.level_class)])

    def level(self, entity: Term) -> ListedValue | None:
        written = self.graph.value(entity, self.tmlo.aggregatieniveau)
        if written not in self._levels:
            self._levels[written] = look_up("tmlo-aggregatieniveaus-record", value_of(written or '""'), self.iris)
        return self._levels[written]

    def rank(self, entity: Term) -> int | None:
        if self.kinds[entity] == self.tmlo.Bestand:
            return 0
        level = self.level(entity)
        return level.rank if level else None

    def is_above_stuk(self, entity: Term) -> bool:
        """Whether its level is dossier or higher."""
        level = self.level(entity)
        return level is not None and level.level_class not in (self.tmlo.Stuk, self.tmlo.Bestand)

    def is_archival(self, entity: Term) -> bool:
        """Whether it is a record or a bestand, and not part of their context."""
        return self.kinds[entity] in (self.tmlo.Record, self.tmlo.Bestand)

    @cached_property
    def _by_kenmerk(self) -> dict[Term, list[Term]]:
        found: dict[Term, list[Term]] = {}
        for entity, kenmerk in self.graph.column(self.tmlo.identificatiekenmerk):
            if entity in self.kinds:
                found.setdefault(kenmerk, []).append(entity)
        return found

    def find(self, kenmerk: Term | None, source: Term) -> Term | None:
        """The entity that another means by this identifier; itself only if there is no other."""
        found = self._by_kenmerk.get(kenmerk or "", ())
        return next((entity for entity in found[:2] if entity != source), found[0] if found else None)

    def relation_type(self, relation: Term) -> ListedValue | None:
        written = self.graph.value(relation, self.tmlo.typeRelatie)
        if written not in self._relation_types:
            self._relation_types[written] = look_up("tmlo-relatietypen", value_of(written or '""'), self.iris)
        return self._relation_types[written]

    def direction(self, entity: Term, relation: Term, target: Term | None) -> Literal["up", "down"] | None:
        """Whether a relation leads to the whole or to a part. None if it is not hierarchical."""
        kind = self.relation_type(relation)
        if kind is None or (target is not None and not self.is_archival(target)):
            return None
        up, down = MDTO.isOnderdeelVan in kind.maps_to, MDTO.bevatOnderdeel in kind.maps_to
        if up and down and target is not None:
            own, other = self.rank(entity), self.rank(target)
            up = own is None or other is None or own <= other
        return "up" if up else "down" if down else None

    def link_by_relations(self) -> None:
        graph, tmlo = self.graph, self.tmlo
        parents = graph.writable(tmlo.valtOnder)
        downward = []
        for entity, relation in graph.column(tmlo.relatie):
            target = self.find(graph.value(relation, tmlo.relatieID), entity)
            if target is not None and entity in self.kinds and self.is_archival(entity):
                direction = self.direction(entity, relation, target)
                if direction == "up":
                    parents.add(entity, target)
                elif direction == "down":
                    downward.append((target, entity))
        parents.extend(downward)  # what a part says of itself comes first
        for entity, formaat in graph.column(tmlo.formaat):
            if self.kinds.get(entity) == tmlo.Bestand and entity not in parents.first:
                targets = (self.find(kenmerk, entity) for kenmerk in graph.values(formaat, tmlo.formaatRelatie))
                parents.extend((entity, t) for t in targets if t is not None and self.kinds[t] == tmlo.Record)

    def link_by_folders(self, sidecars: Mapping[Term, str]) -> list[tuple[Term, str]]:
        """Place the sidecars that no relation places. Call it after `link_by_relations`.

        Returns each stuk that skips a folder without a sidecar on its way to a serie or archief, with that folder.
        """
        skipping: list[tuple[Term, str]] = []
        parents = self.graph.writable(self.tmlo.valtOnder)
        if sidecars.keys() <= parents.first.keys():
            return skipping
        paths = {entity: PurePosixPath(file) for entity, file in sidecars.items()}
        records = {path.with_suffix(""): e for e, path in paths.items() if self.kinds[e] == self.tmlo.Record}
        owners = self._folder_owners(records)
        for entity, path in paths.items():
            if entity in parents.first or self.names_absent_whole(entity):
                continue
            # The record `brief.metadata` beside the bestand `brief.pdf.metadata`; then the folders, inside out.
            beside = records.get(path.with_suffix("").with_suffix("")) if self.rank(entity) == 0 else None
            candidates = (beside, *(owners.get(folder) for folder in path.parents))
            parent = next((other for other in candidates if other and self._may_hold(other, entity)), None)
            if parent is not None:
                parents.add(entity, parent)
                if self._skips_dossier(entity, parent):
                    between = list(path.parents)[: candidates.index(parent) - 1]
                    skipping += [(entity, str(folder)) for folder in between if folder.name != path.stem][:1]
        return skipping

    def names_absent_whole(self, entity: Term) -> bool:
        """Whether it says that it is part of something that is not in the delivery."""
        graph = self.graph
        return any(
            kenmerk and self.find(kenmerk, entity) is None and self.direction(entity, relation, None) == "up"
            for relation in graph.values(entity, self.tmlo.relatie)
            for kenmerk in [graph.value(relation, self.tmlo.relatieID)]
        )

    def _skips_dossier(self, entity: Term, parent: Term) -> bool:
        types = self.graph.column(RDF.type)
        return (
            self.tmlo.Stuk in types.get(entity)
            and self.is_above_stuk(parent)
            and self.tmlo.Dossier not in types.get(parent)
        )

    def _may_hold(self, whole: Term, part: Term) -> bool:
        above, below = self.rank(whole), self.rank(part)
        return whole != part and (above is None or below is None or above >= below)

    def _folder_owners(self, records: Mapping[PurePosixPath, Term]) -> dict[PurePosixPath, Term]:
        """A folder's own sidecar has its name, inside it or beside it; else it is the one highest record in it."""
        inside: dict[PurePosixPath, list[Term]] = {}
        for path, entity in records.items():
            inside.setdefault(path.parent, []).append(entity)
        owners = {}
        for folder, entities in inside.items():
            ranks = [self.rank(entity) or 0 for entity in entities]
            if ranks.count(max(ranks)) == 1:
                owners[folder] = entities[ranks.index(max(ranks))]
        named_inside = {path.parent: entity for path, entity in records.items() if path.name == path.parent.name}
        return owners | dict(records) | named_inside

    def parents(self, entity: Term) -> list[Term]:
        return [other for other in self.graph.values(entity, self.tmlo.valtOnder) if other in self.kinds]

    def top_down(self) -> Iterator[Term]:
        """Every entity, each after those that it falls under, as far as a cycle allows."""
        seen: set[Term] = set()
        for start in self.kinds:
            stack = [] if start in seen else [start]
            seen.add(start)
            while stack:
                parent = next((other for other in self.parents(stack[-1]) if other not in seen), None)
                if parent is None:
                    yield stack.pop()
                else:
                    seen.add(parent)
                    stack.append(parent)
