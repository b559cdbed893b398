"""A marker in the store that says under which rules its archives were linked."""

from functools import cache
from hashlib import blake2b

from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.store.protocols import Snapshot, Transaction

_DOCUMENT = "links-version"
# Raise this when linking gives other links than before. A change in the declared registers counts by itself.
_LINKING = 1

OUTDATED = Text(
    "Deze gegevens zijn door een eerdere versie gekoppeld, zodat koppelingen naar formaten en organisaties kunnen "
    "ontbreken. `mdto-graph compact` voegt die toe.",
    "This data was linked by an earlier release, so links to formats and organisations may be missing. "
    "`mdto-graph compact` adds them.",
)


def links_are_current(snapshot: Snapshot) -> bool:
    """Whether the stored links are those that an import would make today."""
    return snapshot.document(_DOCUMENT) == _version()


def mark_current(transaction: Transaction) -> None:
    transaction.put_document(_DOCUMENT, _version())


@cache
def _version() -> bytes:
    declared = (data_files.ROOT / "vocabularies/registers/registers.ttl").read_bytes()
    return f"{_LINKING} {blake2b(declared, digest_size=16).hexdigest()}".encode()
