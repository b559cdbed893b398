"""Writes an admitted delivery: as a new archive, in the place of one, or as an update of one."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import chain
from typing import NamedTuple

from mdto_graph.catalog.archives import records, skolem_iris
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.removal import purge
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.imports.admission import AdmissionResult
from mdto_graph.catalog.imports.diff import Diff
from mdto_graph.catalog.imports.result import MOST_LISTED, ChangedObjects, ObjectSummary
from mdto_graph.catalog.imports.update import Update
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import add_inverses
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, Term, literal, value_of
from mdto_graph.store import ntriples
from mdto_graph.store.damage import DamagedError
from mdto_graph.store.index import rows
from mdto_graph.store.index.writer import build_index
from mdto_graph.store.protocols import Transaction


class WriteResult(NamedTuple):
    added: list[Term]
    updated: list[Term]
    removed: list[Term]
    objects: Counter[Term]  # that the archive has now, by class
    triples: int  # all of them where the archive was written whole, else how many more it has
    changed: bool


class DeliveryWriter:
    def __init__(
        self, transaction: Transaction, view: View, name: str, graph: Graph, admitted: AdmissionResult
    ) -> None:
        """Gives the graph's nodes the IRIs under which they are stored."""
        self._transaction, self._view, self._name, self._graph = transaction, view, name, graph
        self._admitted, identities = admitted, admitted.identities
        # With values as the store spells them, an export that comes back is no different from what is stored.
        values = (chain(column.first.values(), *column.more.values()) for column in graph.columns.values())
        spellings = ntriples.respellings(chain.from_iterable(values))
        skolems = skolem_iris.Skolems(view.snapshot, name)
        skolem_iris.rename(graph, skolems.names(graph, identities.iris | spellings, admitted.loaded))
        self.kinds = {identities.iris[node]: kind for node, kind in identities.kinds.items()}

    def create(self) -> WriteResult:
        self._mark_gone(())
        return self._write_whole()

    def update(self, stored: StoredArchive) -> WriteResult:
        update = Update(self._graph, self.kinds, stored, self._admitted.arrivals)
        update.write(self._transaction)
        self._mark_gone(())
        objects = Counter(stored.index.counts())
        objects.update(self.kinds.values())
        objects.subtract(stored.kind for stored in self._admitted.identities.stored.values())
        added, updated = self._added_and_updated(update.diff.affected)
        growth = len(update.added) - len(update.removed)
        return WriteResult(added, updated, [], objects, growth, bool(update.added or update.removed))

    def replace(self, stored: StoredArchive | None, confirm: Callable[[int], None] | None) -> WriteResult:
        """`stored` is None where the archive is too damaged to be read."""
        removed = [iri for iri in stored.index.objects() if iri not in self.kinds] if stored else []
        if removed and confirm:
            confirm(len(removed))
        affected, gone, changed = self._compare(stored) or (self.kinds.keys(), removed, True)
        purge(self._transaction, self._view, self._name)
        records.drop_history(self._transaction, self._name)
        self._mark_gone(gone)
        added, updated = self._added_and_updated(affected)
        return self._write_whole()._replace(added=added, updated=updated, removed=removed, changed=changed)

    def changes(self, written: WriteResult, stored: StoredArchive | None) -> ChangedObjects:
        def delivered(iris: list[Term]) -> list[ObjectSummary]:
            named = ((iri[1:-1], self._graph.string(iri, MDTO.naam) or "") for iri in iris[:MOST_LISTED])
            return [ObjectSummary(*map(self._admitted.personal.blank_out, texts)) for texts in named]

        removed = stored.index.stored(written.removed[:MOST_LISTED]).values() if stored else ()
        summaries = [ObjectSummary(one.iri[1:-1], one.naam) for one in removed]
        return ChangedObjects(delivered(written.added), delivered(written.updated), summaries)

    def still_named(self, removed: list[Term], stored: StoredArchive) -> list[tuple[str, str]]:
        """The removed objects that a reference in the delivery still names: the naam there, and their kenmerk."""
        graph, keys = self._graph, stored.index.keys_of(removed)
        kenmerken = {iri: value_of(key[0]) for iri, key in keys}
        wanted = {literal(one.naam): kenmerken.get(iri, "") for iri, one in stored.index.stored(removed).items()}
        wanted.update((rows.wanted_by_key(key), value_of(key[0])) for _, key in keys)
        open_references = (one for one in rows.pending(graph, None, self.kinds, stored.iris) if one.wanted in wanted)
        found = ((graph.string(one.value, MDTO.verwijzingNaam), wanted[one.wanted]) for one in open_references)
        return list(dict.fromkeys((naam, kenmerk) for naam, kenmerk in found if naam))

    def _compare(self, stored: StoredArchive | None) -> tuple[Collection[Term], Collection[Term], bool] | None:
        """The objects that change, the IRIs that go, and whether anything changes. None if that cannot be read."""
        if stored is None:
            return None
        try:
            diff = Diff(self._graph, self.kinds, stored)  # It holds a copy of much of the archive: do not keep it.
            gone = stored.named_objects() - diff.described
            return diff.affected, gone, bool(gone or diff.new or diff.edited)
        except DamagedError:
            return None

    def _added_and_updated(self, affected: Collection[Term]) -> tuple[list[Term], list[Term]]:
        known = self._admitted.identities.stored
        return [i for i in self.kinds if i not in known], [i for i in self.kinds if i in known and i in affected]

    def _write_whole(self) -> WriteResult:
        transaction, graph, iris = self._transaction, self._graph, self._view.iris
        add_inverses(graph, self.kinds)
        transaction.replace(iris.archive(self._name), graph)
        path = transaction.index_path(self._name, fresh=True)
        transaction.meanwhile(partial(build_index, path, graph, iris, self.kinds))
        return WriteResult(list(self.kinds), [], [], Counter(self.kinds.values()), len(graph), True)

    def _mark_gone(self, gone: Collection[Term]) -> None:
        classes = schema().object_classes
        others: Iterable[Term] = (node for node, kind in self._graph.column(RDF.type) if kind in classes)
        present = chain([self._view.iris.archive(self._name)], self.kinds, others)
        records.mark_gone(self._transaction, self._name, gone, present)
