"""The shipped ontologies and lists as named graphs, so that queries see them beside the archives."""

import json
from functools import cache
from hashlib import blake2b

from mdto_graph.begrippen.begrippenlijst import shipped_list
from mdto_graph.catalog.archives.records import salvage
from mdto_graph.catalog.lists import storage
from mdto_graph.model import data_files
from mdto_graph.store.protocols import Snapshot, Transaction

FINGERPRINTS = "foundation.json"  # for each graph, the fingerprint of the file that it was loaded from
_GRAPHS = {"ontology": "def", "vocabularies": "id/begrippenlijst"}


def is_current(snapshot: Snapshot) -> bool:
    return _stored(snapshot) == _fingerprints()


def refresh(transaction: Transaction) -> None:
    """Load the files that differ from what the store has. A list that the operator has a version of is left alone.

    That is judged by the state before the transaction, so add such a version only to a store that `is_current`.
    """
    before, iris = transaction.before, transaction.before.iris
    stored, wanted = _stored(before), _fingerprints()
    if stored == wanted:
        return
    taken_over = {f"vocabularies/{name}" for name in storage.stored_names(before)}
    for file in sorted((stored.keys() | wanted.keys()) - taken_over):
        if stored.get(file) == wanted.get(file):
            continue
        folder, name = file.split("/")
        graph = iris.term(f"{_GRAPHS[folder]}/{name}")
        if file not in wanted:
            transaction.replace(graph, ())
            continue
        triples = data_files.load(folder, name, iris) if folder == "ontology" else shipped_list(name, iris).triples()
        transaction.replace(graph, triples)
    transaction.put_document(FINGERPRINTS, json.dumps(wanted).encode())


def _stored(snapshot: Snapshot) -> dict[str, str]:
    return dict(json.loads(salvage(snapshot, FINGERPRINTS) or b"{}"))


@cache
def _fingerprints() -> dict[str, str]:
    files = (f"{folder}/{name}" for folder in _GRAPHS for name in data_files.names(folder))
    return {file: blake2b((data_files.ROOT / f"{file}.ttl").read_bytes(), digest_size=16).hexdigest() for file in files}
