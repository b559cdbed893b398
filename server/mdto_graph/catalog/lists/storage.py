"""Store and load lists with their versions.

The newest version of a list is a named graph, for SPARQL. Resolving and earlier versions are served from documents:

    lists/lists.json               for each list: its IRI, what is said about it, its versions
    lists/{name}/{number}.jsonl    the begrippen of one version, a line each
    lists/{name}/{number}.json     what was said about the list in an earlier version
    lists/{name}/index.jsonl       the keys of the newest version; can be derived from its begrippen
    lists/{name}/removed           there once was such a list
"""

import json
from collections.abc import Callable
from hashlib import blake2b
from typing import Any

from mdto_graph.begrippen.begrippenlijst import Begrippenlijst, Version, shipped_list
from mdto_graph.begrippen.label_index import LabelIndex
from mdto_graph.begrippen.registry import Registry
from mdto_graph.errors import NotFoundError, StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import RDF, XSD, datatype_of, is_blank
from mdto_graph.store.protocols import Snapshot, Transaction

_ALL = "lists/lists.json"
_KEPT_AS_IS = (None, XSD.string, RDF.langString, XSD.date, XSD.boolean)

# The newest contents that were read of each list, with their digest. They outlive a snapshot, so that an import does
# not make a server read its lists again; they do not refer to it, so that its generation can go.
_read: dict[tuple[Iris, str], tuple[str, LabelIndex]] = {}


def load_registry(snapshot: Snapshot) -> Registry:
    entries = _entries(snapshot)
    if not entries:
        return Registry.shipped(snapshot.iris)
    lists = (_list(snapshot, name, entry, _newest(snapshot, name, entry)) for name, entry in entries.items())
    return Registry(snapshot.iris, lists)


def stored_names(snapshot: Snapshot) -> set[str]:
    """The lists that an operator added, or added a version of."""
    return set(_entries(snapshot))


def load_version(snapshot: Snapshot, newest: Begrippenlijst, label: str) -> Begrippenlijst:
    """The list as it was in the version with this label."""
    labels = [version.label for version in newest.versions]
    if label not in labels:
        message = Text(
            "{name} heeft geen versie {label!r}. Er zijn: {known}.",
            "{name} has no version {label!r}. There are: {known}.",
        )
        raise NotFoundError(message.format(name=newest.name, label=label, known=", ".join(labels)))
    if label == newest.version.label:
        return newest
    path = f"lists/{newest.name}/{labels.index(label) + 1}"
    entry = json.loads(_document(snapshot, f"{path}.json"))
    return _list(snapshot, newest.name, entry, lambda: LabelIndex(newest.name, _document(snapshot, f"{path}.jsonl")))


def save(transaction: Transaction, new: Begrippenlijst, previous: Begrippenlijst | None) -> None:
    """Store a list's next version. At most one list can be saved in a transaction."""
    _write_graph(transaction, new, previous)  # first, so that the store loads while the documents are made
    entries = _entries(transaction.before)
    folder, number = f"lists/{new.name}", len(new.versions)
    if previous is not None:
        transaction.put_document(f"{folder}/{number - 1}.json", _json(_entry(previous)))
        if new.name not in entries:  # the shipped version, which a later release may no longer have
            transaction.put_document(f"{folder}/{number - 1}.jsonl", previous.begrippen.records())
    records = new.begrippen.records()
    transaction.put_document(f"{folder}/{number}.jsonl", records)
    transaction.put_document(f"{folder}/index.jsonl", new.begrippen.index())
    entries[new.name] = _entry(new) | {"digest": blake2b(records, digest_size=16).hexdigest()}
    transaction.put_document(_ALL, _json(entries))


def remove(transaction: Transaction, old: Begrippenlijst) -> None:
    entries = _entries(transaction.before)
    del entries[old.name]
    transaction.put_document(_ALL, _json(entries))
    for name in transaction.before.documents(f"lists/{old.name}/"):
        transaction.put_document(name, None)
    transaction.put_document(f"lists/{old.name}/removed", b"removed")
    # Without the operator's versions a shipped list is the product's again.
    transaction.replace(old.address, shipped_list(old.name, old.iris).triples() if old.is_shipped else ())


def upgrade_indexes(transaction: Transaction, registry: Registry) -> None:
    """Rebuild the label indexes that were stored in an earlier format."""
    for name in stored_names(transaction.before):
        if not LabelIndex.is_current(transaction.before.document(path := f"lists/{name}/index.jsonl")):
            transaction.put_document(path, LabelIndex.of(name, registry.lists[name].begrippen.values()).index())


def was_removed(snapshot: Snapshot, name: str) -> bool:
    """For a name that is not in the registry: whether it once was."""
    return f"lists/{name}/removed" in snapshot.documents("lists/")


def _write_graph(transaction: Transaction, new: Begrippenlijst, previous: Begrippenlijst | None) -> None:
    """Comparing two versions here is several times quicker than the store reading its graph back to do so."""
    if previous is not None:
        before, now = set(previous.triples()), set(new.triples())
        # An external store renames blank nodes, and any store may rewrite a typed literal.
        if not any(is_blank(s) or is_blank(o) or datatype_of(o) not in _KEPT_AS_IS for s, _, o in before ^ now):
            transaction.change(new.address, before - now, now - before)
            return
    transaction.replace(new.address, new.triples())


def _entries(snapshot: Snapshot) -> dict[str, Any]:
    return dict(json.loads(snapshot.document(_ALL) or b"{}"))


def _entry(one: Begrippenlijst) -> dict[str, Any]:
    return {"term": one.term, "head": list(one.head), "size": one.size, "earlier": one.earlier}


def _list(snapshot: Snapshot, name: str, entry: dict[str, Any], load: Callable[[], LabelIndex]) -> Begrippenlijst:
    earlier = tuple(Version(*version) for version in entry["earlier"])
    head = Graph(entry["head"])
    return Begrippenlijst(
        name=name, term=entry["term"], iris=snapshot.iris, head=head, size=entry["size"], earlier=earlier, load=load
    )


def _newest(snapshot: Snapshot, name: str, entry: dict[str, Any]) -> Callable[[], LabelIndex]:
    def load() -> LabelIndex:
        digest, contents = _read.get((snapshot.iris, name), ("", None))
        if contents is None or digest != entry["digest"]:
            records = _document(snapshot, f"lists/{name}/{len(entry['earlier']) + 1}.jsonl")
            contents = LabelIndex(name, records, snapshot.document(f"lists/{name}/index.jsonl"))
            _read[snapshot.iris, name] = entry["digest"], contents
        return contents

    return load


def _document(snapshot: Snapshot, name: str) -> bytes:
    content = snapshot.document(name)
    if content is None:
        message = Text(
            "De opslag is {name} kwijt. Zet een back-up terug.", "The store has lost {name}. Restore it from a backup."
        )
        raise StoreError(message.format(name=name))
    return content


def _json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode()
