"""The indexes of all archives, for work that goes on when one of them is damaged."""

from mdto_graph.catalog.catalog import View
from mdto_graph.errors import StoreError
from mdto_graph.store.index.reader import ArchiveIndex


def readable_indexes(view: View) -> tuple[dict[str, ArchiveIndex], list[str]]:
    """The indexes that can be opened, by archive, and the names of the other archives."""
    indexes, unreadable = {}, list(view.damaged)
    for name in view.archives:
        try:
            indexes[name] = view.index(name)
        except StoreError:
            unreadable.append(name)
    return indexes, sorted(unreadable)
