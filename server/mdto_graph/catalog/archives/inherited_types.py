"""Gives stored instances of a subclass MDTO's own class too.

They lack it if release 0.1 stored them, or if a later delivery is the first to declare the subclass.
"""

from collections.abc import Iterable
from itertools import chain

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.catalog import View
from mdto_graph.errors import RefusedError
from mdto_graph.i18n import Text
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import RDF, RDFS, Triple
from mdto_graph.store.index.writer import build_index
from mdto_graph.store.protocols import Transaction

_ANONYMOUS = Text(
    "Er is niets geïmporteerd: de levering verklaart een subklasse, waardoor een opgeslagen blank node een "
    "informatieobject of bestand zou worden. Lever het hele archief opnieuw met --replace.",
    "Nothing was imported: the delivery declares a subclass that would make a stored blank node an informatieobject or "
    "bestand. Deliver the whole archive anew with --replace.",
)


def missing_types(view: View) -> dict[str, set[Triple]]:
    """The `rdf:type` statements that are lacking, for each archive that lacks any."""
    found = {name: _missing(StoredArchive(view.snapshot, name)) for name in view.archives}
    return {name: triples for name, triples in found.items() if triples}


def add_types(transaction: Transaction, view: View) -> None:
    for name, triples in missing_types(view).items():
        archive = StoredArchive(view.snapshot, name)
        transaction.change(archive.graph, set(), triples)
        graph = Graph(triples)
        graph.extend(archive.match(None))
        build_index(transaction.index_path(name, fresh=True), graph, view.iris)
        records.note_change(transaction, view.archive(name), len(triples))


def newly_inherited(delivery: Graph, archive: StoredArchive) -> set[Triple]:
    """The types that stored nodes get from the subclasses that a delivery declares.

    Not for a node that the delivery types itself, nor for one with a skolem IRI, which stands for its content. Such
    a node cannot become an object either, as an object has an IRI of its own: that raises RefusedError.
    """
    declared = [(subclass, RDFS.subClassOf, parent) for subclass, parent in delivery.column(RDFS.subClassOf)]
    typed = delivery.column(RDF.type).first
    missing = _missing(archive, declared) if declared else set()
    if any(kind in RECORD_CLASSES and archive.iris.is_skolem(node) for node, _, kind in missing):
        raise RefusedError(_ANONYMOUS)
    return {triple for triple in missing if triple[0] not in typed and not archive.iris.is_skolem(triple[0])}


def _missing(archive: StoredArchive, declared: Iterable[Triple] = ()) -> set[Triple]:
    graph = Graph(chain(archive.match(RDFS.subClassOf), declared))
    subclasses = list(graph.column(RDFS.subClassOf).first)
    instances = {node for subclass in subclasses for node, _, _ in archive.match(RDF.type, subclass)}
    stored = {triple for triple in archive.about(instances) if triple[1] == RDF.type}
    graph.extend(stored)
    add_inherited_types(graph, schema().classes)
    return {(node, RDF.type, kind) for node, kind in graph.column(RDF.type)} - stored
