"""Choosing between the embedded and an external store."""

from mdto_graph.settings import Settings
from mdto_graph.store.protocols import Backend, Snapshot


def open_backend(settings: Settings) -> Backend:
    """The store that the settings name. Nothing is read or created until it is used."""
    if settings.store_url:
        from mdto_graph.store.remote import RemoteBackend

        return RemoteBackend(settings)
    from mdto_graph.store.embedded import EmbeddedBackend

    return EmbeddedBackend(settings)


def empty_snapshot(settings: Settings) -> Snapshot:
    """The state of a store that has not been created yet."""
    from mdto_graph.store.embedded.folder import DataFolder
    from mdto_graph.store.embedded.snapshot import Generation
    from mdto_graph.store.manifest import new_identity

    return Generation.empty(DataFolder(settings.data), new_identity(settings))
