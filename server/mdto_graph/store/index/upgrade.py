"""Brings a copy of release 0.1's index up to date, from the few triples that it lacks.

A rebuild reads the whole graph. That is too slow for a reader, who may have to do this at every start.
"""

import sqlite3
from itertools import chain

from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, Term, is_iri
from mdto_graph.store.index import rows
from mdto_graph.store.index.tables import VERSION, WORD_TABLES, facet_tokens
from mdto_graph.store.index.writer import changing
from mdto_graph.store.protocols import Snapshot

_NAMES = (MDTO.verwijzingNaam, MDTO.naam)
#: The attributes whose text is in an index of release 0.1.
_SEARCHED_BEFORE = {
    *(MDTO.identificatieKenmerk, MDTO.trefwoord, MDTO.omschrijving, MDTO.classificatie, MDTO.informatiecategorie),
    *(MDTO.dekkingInRuimte, MDTO.activiteit, MDTO.archiefvormer, MDTO.betrokkeneActor),
}


def upgrade_index(connection: sqlite3.Connection, snapshot: Snapshot, archive: str) -> None:
    """Add the actors, the vocabulary and the text that was not searched. Excerpts stay without capitals and accents."""
    actor_paths = [path for path in rows.begrip_paths() if path[-1] in rows.actor_attributes()]
    text_paths = [path for path in rows.searched_paths() if _SEARCHED_BEFORE.isdisjoint(path)]
    graph = _read(snapshot, snapshot.iris.archive(archive), [*actor_paths, *text_paths])
    old = connection.execute(
        "SELECT iri, id, words.naam, other, facets FROM objects CROSS JOIN words ON words.rowid = id"
    ).fetchall()
    ids = {iri: number for iri, number, *_ in old}
    added = rows.searched(graph, ids, text_paths)
    connection.executescript(f"DROP TABLE words; {WORD_TABLES} PRAGMA user_version = {VERSION};")
    with changing(connection, fresh=False) as index:
        _, actors = index.add_uses(graph, ids, actor_paths)
        index.add_words(
            [
                (
                    number,
                    naam,
                    [*other.split("\n"), *added[iri]],
                    [facets, *facet_tokens(begrippen=actors.get(iri, ()))],
                )
                for iri, number, naam, other, facets in old
            ]
        )


def _read(snapshot: Snapshot, name: Term, paths: list[rows.Path]) -> Graph:
    """The triples along these paths, and what names and identifies the nodes at their ends."""
    graph = Graph()
    ends: set[Term] = set()
    for path in {path[:-1] if path[-1] in _NAMES else path for path in paths}:
        for predicate in reversed(path):  # Most of these attributes are unused, and then the rest need not be read.
            if predicate not in graph.columns:
                graph.extend(snapshot.match(None, predicate, None, name))
            if not graph.column(predicate):
                break
        ends.update(filter(is_iri, graph.column(path[-1]).values()))
    graph.extend(snapshot.about(ends, name))
    identificaties = (graph.column(p).values() for p in (MDTO.verwijzingIdentificatie, MDTO.identificatie))
    graph.extend(snapshot.about(set(chain(*identificaties)), name))
    return graph
