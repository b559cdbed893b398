"""Choosing between the embedded and an external store."""

from mdto_graph.settings import Settings
from mdto_graph.store.protocols import Backend


def open_backend(settings: Settings) -> Backend:
    """The store that the settings name. Nothing is read or created until it is used."""
    if settings.store_url:
        from mdto_graph.store.remote import RemoteBackend

        return RemoteBackend(settings)
    from mdto_graph.store.embedded import EmbeddedBackend

    return EmbeddedBackend(settings)
