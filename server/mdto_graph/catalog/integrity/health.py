"""A quick look at the stored data, for /health."""

from mdto_graph.catalog.catalog import View
from mdto_graph.store.damage import damaged
from mdto_graph.store.embedded.snapshot import GRAPHS, Generation
from mdto_graph.store.embedded.verification import altered_files
from mdto_graph.store.manifest import MANIFEST, altered

_SECONDS = 0.3


def is_sound(view: View) -> bool:
    """False if a part is damaged and the rest can be served. Raises StoreError if queries would fail."""
    snapshot = view.snapshot
    if not isinstance(snapshot, Generation):
        any(snapshot.match(None, None, None, next(iter(snapshot.graphs), None)))
        return not view.damaged
    names = altered_files(snapshot, _SECONDS)
    for name in names:
        if name == MANIFEST or name.startswith(GRAPHS):
            raise damaged(snapshot.label, altered(name))
    if not snapshot.has_checksums:
        snapshot.open_store()
    return not names and not view.damaged
