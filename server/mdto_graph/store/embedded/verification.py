"""Finding damage in the files of a data folder, and mending the two that say where everything is."""

import os
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from functools import partial

import pyoxigraph as ox

from mdto_graph.errors import StoreError
from mdto_graph.formats.delivery import Progress
from mdto_graph.i18n import Text, number
from mdto_graph.store import ntriples
from mdto_graph.store.damage import Damage, damaged, reading_graphs
from mdto_graph.store.embedded.checksums import is_intact, size_in
from mdto_graph.store.embedded.folder import SPARE_MANIFEST, DataFolder, sync
from mdto_graph.store.embedded.snapshot import GRAPHS, Generation, index_name
from mdto_graph.store.manifest import MANIFEST, Manifest, altered, missing

_FILES = Text("Bestanden nalezen", "Verifying files")
_BLOCKS = Text("Grafen nalezen", "Reading the graphs")
_DISAGREE = Text(
    "de sorteringen van de grafen hebben verschillende aantallen triples ({one} en {other})",
    "the sort orders of the graphs have different numbers of triples ({one} and {other})",
)


def damaged_files(generation: Generation, progress: Progress) -> Iterator[Damage]:
    """Read every file that has a checksum."""
    files = generation.manifest.files
    archives = {index_name(archive): archive for archive in generation.indexed}
    done, total = 0, sum(map(size_in, files.values()))
    for name, expected in sorted(files.items()):
        progress(_FILES, done, total)
        done += size_in(expected)
        path = generation.path / name
        if not is_intact(path, expected, reread=True):
            what = altered(name) if path.exists() else missing(name)
            yield Damage(what, archives.get(name), not name.startswith(GRAPHS), name)
    for name in (MANIFEST, SPARE_MANIFEST) if files else ():
        if _manifest(generation.folder, generation.version, name) != generation.manifest:
            yield Damage(altered(name), repairable=True)


def altered_files(generation: Generation, seconds: float) -> list[str]:
    """The damaged files that can be found in about this time. The next call goes on where this one stopped."""
    documents = {f"documents/{key}": key for key in generation.manifest.documents.values()}
    deadline, found = time.monotonic() + seconds, []
    if _manifest(generation.folder, generation.version, MANIFEST) != generation.manifest:
        found.append(MANIFEST)
    for name, expected in (documents | generation.manifest.files).items():
        path = generation.path / name
        if not (is_intact(path, expected) if time.monotonic() < deadline else path.exists()):
            found.append(name)
    return found


def read_every_block(generation: Generation, progress: Progress) -> None:
    """Make RocksDB check the blocks of files that have no checksum. Raises DamagedError.

    Oxigraph keeps the triples in nine sort orders, and reads the one that fits a pattern: so ask for each pattern.
    """
    store = generation.store
    scans = [("GRAPH ?g", "?o"), ("GRAPH ?g", "?s"), ("GRAPH ?g", "?p"), ("", "?o"), ("", "?p")]
    scans += [(f"GRAPH {graph}", variable) for graph in generation.graphs for variable in ("?o", "?p")]
    tasks = [partial(_scan, generation.label, store, *scan) for scan in scans]
    tasks += [partial(generation.dump, graph, len) for graph in generation.graphs]  # This reads the terms' text.
    threads = ThreadPoolExecutor(os.cpu_count())
    try:
        for done, task in enumerate(as_completed(map(threads.submit, tasks))):
            progress(_BLOCKS, done, len(tasks))
            task.result()
    finally:
        threads.shutdown(cancel_futures=True)


def _scan(place: Text, store: ox.Store, scope: str, variable: str) -> None:
    """Look the triples up by each value of the variable, and compare their number with that of a plain scan."""
    pattern = f"{scope} {{ ?s ?p ?o }}"
    with reading_graphs(place):
        expected = ntriples.count(store, pattern)
        found = ntriples.count(store, f"{{ SELECT DISTINCT {variable} {{ {pattern} }} }} LATERAL {{ {pattern} }}")
    if found != expected:
        raise damaged(place, _DISAGREE.format(one=number(expected), other=number(found)))


def recoverable_generation(folder: DataFolder) -> str | None:
    """For a folder that does not open: the generation that it can be pointed to, as one of its manifests is whole."""
    names = [name for name in folder.names() if any((folder.generations / name).glob("manifest*.json"))]
    with suppress(StoreError):
        if (current := folder.current()) in names:
            names = [current]
    # An older generation, which a reader may have held on to, would silently undo the latest write.
    return names[-1] if names and _whole_manifest(folder, names[-1]) else None


def recover(folder: DataFolder) -> None:
    """Write the pointer and both manifests again, from the manifest that is whole."""
    with folder.locked():
        if (name := recoverable_generation(folder)) and (manifest := _whole_manifest(folder, name)):
            for file in (MANIFEST, SPARE_MANIFEST) if manifest.files else ():
                if _manifest(folder, name, file) != manifest:
                    path = folder.generations / name / file
                    path.write_text(manifest.to_json(), encoding="utf-8")  # in place: readers hold a lock on it
                    sync(path)
            folder.point_to(name)


def was_closed(folder: DataFolder) -> bool:
    """Whether anything that is left of a damaged folder's manifests says that it was closed."""
    return any(b'"closed": true' in path.read_bytes() for path in folder.generations.glob("*/manifest*.json"))


def _whole_manifest(folder: DataFolder, generation: str) -> Manifest | None:
    return _manifest(folder, generation, MANIFEST) or _manifest(folder, generation, SPARE_MANIFEST)


def _manifest(folder: DataFolder, generation: str, file: str) -> Manifest | None:
    try:
        return Manifest.from_json((folder.generations / generation / file).read_bytes(), folder.label)
    except (OSError, StoreError):
        return None
