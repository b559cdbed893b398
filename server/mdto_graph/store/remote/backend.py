"""An external store as a `Backend`.

A transaction is swapped in by one update request. That request is first written down in the store, so that the next
writer can finish it if this one dies, or if the store stops halfway because it has no transactions.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text, join
from mdto_graph.model.terms import XSD, literal
from mdto_graph.settings import Settings
from mdto_graph.store.manifest import NO_DATA, Manifest, check_identity, digest, new_identity
from mdto_graph.store.protocols import StoreIdentity
from mdto_graph.store.remote import state
from mdto_graph.store.remote.client import Endpoint, RejectedError
from mdto_graph.store.remote.index_cache import IndexCache
from mdto_graph.store.remote.lease import Lease
from mdto_graph.store.remote.paged_select import select
from mdto_graph.store.remote.snapshot import VERBATIM_DURATIONS, Revision
from mdto_graph.store.remote.state import OWN, STATE
from mdto_graph.store.remote.transaction import Staging, staging_graph

_FRESH_SECONDS = 0.25
_LEASE_SECONDS = 30.0


class RemoteBackend:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._endpoint = Endpoint(settings)
        self._cache = IndexCache(settings.data / "cache" / digest(str(settings.store_url).encode())[:16])
        self._newest: Revision | None = None
        self._fresh_until = 0.0
        self._opening = threading.Lock()

    def exists(self) -> bool:
        return self._newest is not None or state.read_head(self._endpoint) is not None

    def snapshot(self) -> Revision:
        newest = self._newest
        if newest is None or time.monotonic() > self._fresh_until:
            newest = self._refresh()
        if newest is None:
            raise StoreError(NO_DATA.format(place=self._endpoint.label))
        return newest

    def _refresh(self) -> Revision | None:
        head = state.read_head(self._endpoint)
        with self._opening:
            if self._newest is not None and self._newest.head != head:
                head = state.read_head(self._endpoint)  # Another thread may have seen a later one meanwhile.
            if head is None:
                self._newest = None
            elif self._newest is None or self._newest.head != head:
                content = state.read_document(self._endpoint, state.manifest_of(head))
                manifest = Manifest.from_json(content, self._endpoint.label)
                if self._newest is None:
                    check_identity(manifest.identity, self._settings, self._endpoint.label)
                self._cache.current = manifest.indexes
                self._newest = Revision(self._endpoint, self._cache, manifest, head)
                self._cache.prune()
            self._fresh_until = time.monotonic() + _FRESH_SECONDS
            return self._newest

    @contextmanager
    def transaction(self, anew: StoreIdentity | None = None) -> Iterator[Staging]:
        identity = anew or new_identity(self._settings)
        self._refresh()  # Leave a store of a newer format untouched.
        with (
            Lease(self._endpoint, min(_LEASE_SECONDS, self._settings.store_timeout)) as lease,
            self._cache.scratch() as scratch,
        ):
            self._finish_pending()
            before = self._refresh() or Revision(self._endpoint, self._cache, Manifest(identity), None)
            manifest = before.manifest.copy() if before.head and not anew else Manifest(identity, quirks=self._quirks())
            staging = Staging(self._endpoint, before, manifest, scratch)
            try:
                yield staging
                self._commit(staging, lease)
            finally:
                with suppress(StoreError):  # The next writer tidies too.
                    lease.check()
                    self._tidy(None if staging.purging else before)

    def _quirks(self) -> list[str]:
        """Try out whether the store keeps a duration."""
        duration = literal("P1Y2M3D", XSD.duration)
        self._endpoint.add(OWN.probe, f"{STATE} {OWN.probe} {duration} .\n".encode())
        kept = list(select(self._endpoint, "?o", f"GRAPH {OWN.probe} {{ ?s ?p ?o }}")) == [(duration,)]
        self._endpoint.update(f"DROP SILENT GRAPH {OWN.probe}")
        return [] if kept else [VERBATIM_DURATIONS]

    def _commit(self, staging: Staging, lease: Lease) -> None:
        updates, before = staging.complete(), staging.before
        if before.head and not updates and staging.manifest == before.manifest:
            return
        head = state.next_head(before.head, state.write_document(self._endpoint, staging.manifest.to_json().encode()))
        updates.append(state.insert(OWN.head, head))
        journal = state.write_document(self._endpoint, " ;\n".join(updates).encode())
        lease.check()
        self._endpoint.update(state.insert(OWN.pending, journal))
        self._swap_in(journal)
        for archive, path in staging.indexes.items():
            if archive in staging.manifest.indexes:
                with suppress(OSError):  # It is then built again when it is needed.
                    self._cache.adopt(path, archive, staging.manifest.indexes[archive])
        self._fresh_until = 0

    def _finish_pending(self) -> None:
        for journal in state.read_state(self._endpoint)[OWN.pending]:
            self._swap_in(journal)

    def _swap_in(self, journal: str) -> None:
        updates = state.read_document(self._endpoint, journal).decode()
        try:
            self._endpoint.update(
                state.insert(OWN.started, journal),
                updates,
                state.delete(OWN.pending, journal),
                state.delete(OWN.started, journal),
            )
        except StoreError as error:
            outcome = Text("De volgende schrijfactie maakt deze af.", "The next write completes this one.")
            with suppress(StoreError):
                found = state.read_state(self._endpoint)
                if journal not in found[OWN.pending]:
                    return  # Only the answer was lost.
                if isinstance(error, RejectedError) and journal not in found[OWN.started]:
                    self._endpoint.update(state.delete(OWN.pending, journal))
                    outcome = Text("Er is niets veranderd.", "Nothing was changed.")
            cause = Text(*(said.rstrip(".") for said in error.text))
            raise StoreError(join(". ", (cause, outcome))) from error

    def _tidy(self, previous: Revision | None) -> None:
        """Drop what no state needs. The documents of the previous one stay, for servers that still show it."""
        found = state.read_state(self._endpoint)
        if found[OWN.pending]:
            return
        updates = [state.delete(OWN.head, head) for head in found[OWN.head][:-1]]
        updates += [state.delete(OWN.started, journal) for journal in found[OWN.started]]
        for name in found[OWN.staging]:
            updates += [f"DROP SILENT GRAPH {staging_graph(name)}", state.delete(OWN.staging, name)]
        for start in range(0, len(updates), 20):
            self._endpoint.update(*updates[start : start + 20])
        needed: set[str] = set()
        for revision in (previous, self._refresh()):
            if revision and revision.head:
                needed.update(revision.manifest.documents.values(), [state.manifest_of(revision.head)])
        state.keep_documents(self._endpoint, needed)

    def close(self) -> None:
        self._newest = None
