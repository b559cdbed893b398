"""Writes a delivery that has passed its examination."""

from collections import Counter
from functools import partial
from itertools import chain
from typing import NamedTuple

from mdto_graph.catalog.archives import records, skolem_iris
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.imports.admission import AdmissionResult
from mdto_graph.catalog.imports.diff import Diff
from mdto_graph.catalog.imports.update import Update
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import add_inverses, record_kinds
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import RDF, Term
from mdto_graph.store import ntriples
from mdto_graph.store.index.writer import build_index
from mdto_graph.store.protocols import Transaction


class WriteResult(NamedTuple):
    added: int
    updated: int
    unchanged: int
    removed: int
    objects: Counter[Term]  # that the archive has now, by class
    triples: int  # all of them where the archive was written whole, else how many more it has
    changed: bool


def store(
    transaction: Transaction,
    graph: Graph,
    examined: AdmissionResult,
    name: str,
    stored: StoredArchive | None,
    replace: bool,
) -> WriteResult:
    naming = skolem_iris.Skolems(transaction.before, name)
    # With values as the store spells them, an export that comes back is no different from what is stored.
    spellings = ntriples.respellings(value for column in graph.columns.values() for _, value in column)
    skolem_iris.rename(graph, naming.names(graph, examined.identities.iris | spellings, examined.loaded))
    gone: set[Term] = set()
    if stored is None:
        outcome = _create(transaction, graph, name)
    elif replace:
        outcome, gone = _replace(transaction, graph, stored)
    else:
        outcome = _update(transaction, Update(graph, stored, examined.arrivals), stored)
    delivered = examined.identities.iris.values()
    others = (node for node, kind in graph.column(RDF.type) if kind in schema().object_classes)
    records.mark_gone(transaction, name, gone, chain([transaction.before.iris.archive(name)], delivered, others))
    return outcome


def _create(transaction: Transaction, graph: Graph, name: str) -> WriteResult:
    iris = transaction.before.iris
    add_inverses(graph)
    transaction.replace(iris.archive(name), graph)
    transaction.meanwhile(partial(build_index, transaction.index_path(name, fresh=True), graph, iris))
    objects = Counter(record_kinds(graph).values())
    return WriteResult(objects.total(), 0, 0, 0, objects, len(graph), True)


def _replace(transaction: Transaction, graph: Graph, stored: StoredArchive) -> tuple[WriteResult, set[Term]]:
    comparison = Diff(graph, stored)
    added, updated, unchanged = _count(comparison)
    removed = sum(stored.index.counts().values()) - updated - unchanged
    gone = stored.named_objects() - comparison.described
    changed = bool(gone or comparison.new or comparison.edited)
    del comparison  # It holds a copy of much of the archive.
    transaction.purge()
    whole = _create(transaction, graph, stored.name)
    return WriteResult(added, updated, unchanged, removed, whole.objects, whole.triples, changed), gone


def _update(transaction: Transaction, update: Update, stored: StoredArchive) -> WriteResult:
    update.write(transaction)
    comparison = update.comparison
    objects = Counter(stored.index.counts())
    objects.update(comparison.kinds.values())
    objects.subtract(record_kinds(comparison.old).values())
    growth = len(update.added) - len(update.removed)
    return WriteResult(*_count(comparison), 0, objects, growth, bool(update.added or update.removed))


def _count(comparison: Diff) -> tuple[int, int, int]:
    delivered, known = comparison.kinds.keys(), record_kinds(comparison.old)
    added, updated = delivered - known.keys(), delivered & known.keys() & comparison.affected
    return len(added), len(updated), len(delivered) - len(added) - len(updated)
