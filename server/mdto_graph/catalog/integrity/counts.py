"""Comparing what an archive's graph holds with what its record says."""

from collections import Counter
from collections.abc import Collection
from itertools import chain

from mdto_graph.catalog.archives.records import ArchiveRecord, damaged_archive
from mdto_graph.catalog.catalog import View
from mdto_graph.i18n import Text, number
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import record_kinds
from mdto_graph.model.schema import RECORD_CLASSES
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term
from mdto_graph.store.protocols import Snapshot

_MISCOUNTED = Text(
    "de graaf heeft {found} {what}, en volgens het verslag van de imports zijn het er {recorded}",
    "its graph has {found} {what}, where its record has {recorded}",
)


def stored_kinds(snapshot: Snapshot, archive: str) -> dict[Term, Term]:
    """The informatieobjecten and bestanden in an archive's graph, each with its class."""
    graph = snapshot.iris.archive(archive)
    subclasses = list(snapshot.match(None, RDFS.subClassOf, None, graph))
    classes = {*RECORD_CLASSES, *(subclass for subclass, _, _ in subclasses)}
    return record_kinds(Graph(chain(subclasses, *(snapshot.match(None, RDF.type, kind, graph) for kind in classes))))


def require_as_recorded(record: ArchiveRecord, kinds: Collection[Term], triples: int) -> None:
    """Raise DamagedError unless the record has these numbers. `kinds` has the class of each object."""
    objects = Counter(kinds)
    for what, found, recorded in (
        ("informatieobjecten", objects[MDTO.Informatieobject], record.informatieobjecten),
        ("bestanden", objects[MDTO.Bestand], record.bestanden),
        ("triples", triples, record.triples),
    ):
        if found != recorded:
            cause = _MISCOUNTED.format(found=number(found), what=what, recorded=number(recorded))
            raise damaged_archive(record.name, cause)


def require_complete(view: View, name: str) -> None:
    """Raise DamagedError unless an archive's stored graph is as large as its record says."""
    snapshot = view.snapshot
    triples = snapshot.count(view.iris.archive(name))
    require_as_recorded(view.archive(name), stored_kinds(snapshot, name).values(), triples)
