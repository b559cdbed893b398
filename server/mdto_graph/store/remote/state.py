"""The bookkeeping in an external store: which state is current, and the documents.

A document is stored under the digest of its content, so it can be written long before a state refers to it.
The manifest of a state is such a document too; the head names the current one.
"""

import zlib
from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Collection

from mdto_graph.i18n import Text
from mdto_graph.model.terms import Namespace, Term, literal, value_of
from mdto_graph.store.damage import RUN_CHECK, DamagedError
from mdto_graph.store.manifest import digest
from mdto_graph.store.remote.client import Endpoint
from mdto_graph.store.remote.paged_select import select

OWN = Namespace("urn:mdto-graph:")
UNION, STATE, DOCUMENTS = OWN.union, OWN.state, OWN.documents
_PART_BYTES = 90_000
_LOST = Text(
    "{store} is intussen veranderd, of is een document kwijt. Probeer het opnieuw. {advice}",
    "{store} has changed meanwhile, or has lost a document. Try again. {advice}",
)


def insert(key: Term, value: str) -> str:
    return f"INSERT DATA {{ GRAPH {STATE} {{ {STATE} {key} {literal(value)} }} }}"


def delete(key: Term, value: str) -> str:
    return f"DELETE DATA {{ GRAPH {STATE} {{ {STATE} {key} {literal(value)} }} }}"


def read_state(endpoint: Endpoint) -> dict[Term, list[str]]:
    """The sorted values of every key: head, writer, staging, pending and started."""
    state: dict[Term, list[str]] = defaultdict(list)
    for key, value in sorted(select(endpoint, "?p ?o", f"GRAPH {STATE} {{ {STATE} ?p ?o }}")):
        state[key].append(value_of(value))
    return state


def read_head(endpoint: Endpoint) -> str | None:
    """The name of the current state: a serial number and the manifest's digest. During a swap there are two."""
    return max(read_state(endpoint)[OWN.head], default=None)


def next_head(head: str | None, manifest_digest: str) -> str:
    return f"{int(head.partition('-')[0]) + 1 if head else 1:09}-{manifest_digest}"


def manifest_of(head: str) -> str:
    return head.partition("-")[2]


def write_document(endpoint: Endpoint, content: bytes) -> str:
    key, packed = digest(content), zlib.compress(content)
    node = _node(key)
    lines = [
        f'{node} {OWN.part} "{start:012} {b64encode(packed[start : start + _PART_BYTES]).decode()}" .\n'
        for start in range(0, len(packed), _PART_BYTES)
    ]
    # Another writer's zlib may pack the same content differently, so a document is only written once.
    if _read(endpoint, key) is None:
        _delete(endpoint, [node])
        for start in range(0, len(lines), 30):
            endpoint.add(DOCUMENTS, "".join([f'{node} {OWN.stored} "" .\n', *lines[start : start + 30]]).encode())
    return key


def read_document(endpoint: Endpoint, key: str) -> bytes:
    content = _read(endpoint, key)
    if content is None:
        raise DamagedError(_LOST.format(store=endpoint.label, advice=RUN_CHECK))
    return content


def _read(endpoint: Endpoint, key: str) -> bytes | None:
    parts = sorted(select(endpoint, "?o", f"GRAPH {DOCUMENTS} {{ {_node(key)} {OWN.part} ?o }}"))
    try:
        content = zlib.decompress(b"".join(b64decode(value_of(part).partition(" ")[2]) for (part,) in parts))
    except (zlib.error, ValueError):
        return None
    return content if digest(content) == key else None


def keep_documents(endpoint: Endpoint, keys: Collection[str]) -> None:
    """Delete every document but those with these digests."""
    stored = {node for (node,) in select(endpoint, "?s", f"GRAPH {DOCUMENTS} {{ ?s {OWN.stored} ?o }}")}
    unused = sorted(stored - set(map(_node, keys)))
    for start in range(0, len(unused), 20):
        _delete(endpoint, unused[start : start + 20])


def _delete(endpoint: Endpoint, nodes: list[Term]) -> None:
    endpoint.update(*(f"DELETE WHERE {{ GRAPH {DOCUMENTS} {{ {node} ?p ?o }} }}" for node in nodes))


def _node(key: str) -> Term:
    return OWN[f"document:{bytes.fromhex(key).hex()}"]
