"""The write lock of an external store, which has no locks of its own.

A writer puts its name in the store, and goes ahead if that is then the only one. It keeps changing a counter behind
its name. Whoever sees a name stand still for long enough removes it; so no clocks need to agree.
"""

import os
import random
import threading
import time
from contextlib import suppress
from typing import Self

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import literal
from mdto_graph.store.remote import state
from mdto_graph.store.remote.client import Endpoint
from mdto_graph.store.remote.state import OWN, STATE

_BEATS_PER_LEASE = 10
_TAKEN_OVER = Text(
    "{store} hoorde {seconds:g} s niets van deze schrijver, en een andere heeft het overgenomen. Er is niets "
    "veranderd: probeer het opnieuw.",
    "{store} heard nothing from this writer for {seconds:g} s, and another has taken over. Nothing was changed: try "
    "again.",
)


class Lease:
    def __init__(self, endpoint: Endpoint, seconds: float) -> None:
        self._endpoint = endpoint
        self._seconds = seconds
        self._name = os.urandom(8).hex()
        self._done = threading.Event()
        self._beating = threading.Thread(target=self._beat, name="store-lease", daemon=True)
        self._ours = f"GRAPH {STATE} {{ {STATE} {OWN.writer} ?v }} FILTER(STRSTARTS(?v, {literal(self._name)}))"

    def __enter__(self) -> Self:
        first_seen: dict[str, float] = {}
        while True:
            writers = self._writers()
            if not writers:
                self._endpoint.update(state.insert(OWN.writer, self._name))
                if self._writers() == [self._name]:
                    self._beating.start()
                    return self
                self._withdraw()
            now = time.monotonic()
            first_seen = {writer: first_seen.get(writer, now) for writer in writers}
            for writer, since in first_seen.items():
                if now - since > self._seconds:
                    self._endpoint.update(state.delete(OWN.writer, writer))
            time.sleep(random.uniform(0.05, 0.3))

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._beating.join()
        with suppress(StoreError):  # It then runs out by itself.
            self._withdraw()

    def check(self) -> None:
        if not any(writer.startswith(self._name) for writer in self._writers()):
            raise StoreError(_TAKEN_OVER.format(store=self._endpoint.label, seconds=self._seconds))

    def _writers(self) -> list[str]:
        return state.read_state(self._endpoint)[OWN.writer]

    def _beat(self) -> None:
        count = 0
        while not self._done.wait(self._seconds / _BEATS_PER_LEASE):
            count += 1
            new = literal(f"{self._name} {count}")
            with suppress(StoreError):
                # The new value goes in before the old one goes out, and only while the lease is still ours.
                self._endpoint.update(
                    f"INSERT {{ GRAPH {STATE} {{ {STATE} {OWN.writer} {new} }} }} WHERE {{ {self._ours} }}",
                    self._deletion(f"FILTER(STR(?v) != {new})"),
                )

    def _withdraw(self) -> None:
        self._endpoint.update(self._deletion())

    def _deletion(self, condition: str = "") -> str:
        return f"DELETE {{ GRAPH {STATE} {{ {STATE} {OWN.writer} ?v }} }} WHERE {{ {self._ours} {condition} }}"
