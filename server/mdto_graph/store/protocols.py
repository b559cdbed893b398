"""The interface of a store, embedded or external.

A store holds named graphs, their set union as the default graph, documents (bytes under a name such as
`archives/gemeente/record.json`), and for each archive an SQLite index that can be derived from its graph.
It holds no blank nodes of archives: those are skolem IRIs, which `Iris.is_skolem` recognises.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import NamedTuple, Protocol

import pyoxigraph as ox

from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, Triple


class StoreIdentity(NamedTuple):
    """The settings that are fixed when a store is created."""

    iris: Iris
    closed: bool


class Content(Protocol):
    """A store or a backup, as far as it must be read to copy it."""

    @property
    def label(self) -> Text:
        """What a message calls it, at the start of a sentence."""

    @property
    def iris(self) -> Iris: ...

    @property
    def closed(self) -> bool:
        """Whether the store may hold personal data."""

    @property
    def graphs(self) -> Mapping[Term, bool]:
        """Every named graph, and whether it is part of the default graph."""

    @property
    def indexed(self) -> Collection[str]:
        """The archives that have an index."""

    def dump(self, graph: Term, write: Callable[[bytes], object]) -> None:
        """Hand over a named graph as N-Triples, in pieces of whole lines."""

    def document(self, name: str) -> bytes | None:
        """Raises DamagedError if it is not as it was stored."""

    def documents(self, prefix: str) -> list[str]:
        """The sorted names that start with the prefix."""


class Snapshot(Content, Protocol):
    """One complete state. It stays readable for as long as it is referred to. Threads may share it."""

    @property
    def version(self) -> str:
        """Differs whenever the content does."""

    def about(self, subjects: Collection[Term], graph: Term | None = None) -> Iterator[Triple]:
        """Every triple of these subjects. Without a graph, in the default graph."""

    def match(
        self, subject: Term | None, predicate: Term | None, value: Term | None, graph: Term | None = None
    ) -> Iterator[Triple]:
        """The triples that fit a pattern, lazily: stopping early is cheap, and a whole graph streams."""

    def count(self, graph: Term) -> int:
        """The number of triples in a named graph."""

    def query(
        self, text: str, default_graphs: Sequence[str] = (), named_graphs: Sequence[str] = ()
    ) -> ox.QuerySolutions | ox.QueryBoolean | Iterator[ox.Triple]:
        """Run SPARQL with `Iris.prefixes` declared. Graph IRIs, if any are given, override the query's FROM.

        Nothing here limits the query or stops SERVICE. Raises SyntaxError for a query that does not parse.
        """

    def index_path(self, archive: str) -> Path:
        """Where the archive's index is, or would be. Open it read-only. A damaged one is rebuilt for the time being."""

    def derived_names(self, prefix: str) -> list[str]:
        """The sorted names, such as `columns/1.parquet`, of the derived files that start with the prefix."""

    def derived_file(self, name: str) -> Path:
        """Where a derived file is. Raises DamagedError if it is not as it was stored, which is checked once."""


class Transaction(Protocol):
    """Changes that readers see all at once, or never. Reads go to `before`, and do not see them."""

    @property
    def before(self) -> Snapshot: ...

    @property
    def needs_compacting(self) -> bool:
        """After the commit: whether it left files that slow queries down until they are merged."""

    @property
    def copies_to_purge(self) -> bool:
        """Whether `purge` writes every graph again."""

    def change(self, graph: Term, removed: Iterable[Triple], added: Iterable[Triple], *, union: bool = True) -> None:
        """Remove and then add triples. With `union` the default graph follows, as the set union of all such graphs."""

    def replace(self, graph: Term, triples: Iterable[Triple], *, union: bool = True) -> None:
        """Make these triples all that the graph holds; without any, the graph goes."""

    def load(self, graph: Term, lines: bytes, *, union: bool = True) -> None:
        """Add whole lines of N-Triples, as `Snapshot.dump` gives them."""

    def expect(self, graph: Term, triples: int) -> None:
        """Refuse to commit unless a graph that was loaded whole has this many triples."""

    def put_document(self, name: str, content: bytes | None) -> None:
        """Write a document, or with None delete it."""

    def index_path(self, archive: str, *, fresh: bool = False) -> Path:
        """A private copy of the archive's index, to change. With `fresh` there is no file yet, and may stay none."""

    def meanwhile(self, work: Callable[[], None]) -> None:
        """Run this before the commit, if possible while the store merges its files on another core."""

    def purge(self) -> None:
        """Ask that what this transaction removes also leaves the disk. Call it before any change."""


class Backend(Protocol):
    def exists(self) -> bool:
        """Whether anything has been stored yet."""

    def snapshot(self) -> Snapshot:
        """The newest state: the same object until there is a newer one. Cheap enough to call for every request."""

    def transaction(self, anew: StoreIdentity | None = None) -> AbstractContextManager[Transaction]:
        """Wait for other writers, create the store if needed, and commit on leaving without an exception.

        With `anew` the transaction keeps nothing of `before`, and the store takes that identity.
        """

    def close(self) -> None: ...
