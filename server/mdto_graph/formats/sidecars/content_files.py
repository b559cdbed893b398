"""Find the files that a bestand of the delivery describes. Those are content, whatever is in them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple
from urllib.parse import unquote

from mdto_graph.formats.delivery import Delivery
from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, Term, value_of

_MOST_NAMESAKES = 1_000


class _Description(NamedTuple):
    file: str  # that holds the description; empty if that is not known
    size: str | None


def described_files(
    delivery: Delivery, candidates: Mapping[str, SourceFile | None], files: Files, iris: Iris
) -> set[str]:
    """The names of the candidates that are content.

    Metadata must never be dropped for a namesake. So a file that gave objects needs the stated omvang as well as the
    name, and so does one of several namesakes, unless it lies beside its description.
    """
    namesakes = defaultdict(list)
    for name in candidates:
        namesakes[_base_name(name)].append(name)
    descriptions = list(_descriptions(delivery, namesakes, iris)) if namesakes else []
    read = {origin.file for origin in delivery.origins.values()} if descriptions else set()
    with_objects = {path for file in read for path in _and_parents(file)}
    described_by: dict[str, set[str]] = defaultdict(set)
    for base, (file, size) in descriptions:
        for name in namesakes[base][:_MOST_NAMESAKES]:
            source = candidates[name]
            by_size = source is not None and size == str(files.size(source))
            beside = file.rpartition("/")[0] == name.rpartition("/")[0]
            by_name = name not in with_objects and (beside or len(namesakes[base]) == 1)
            own_sidecar = file_names.described(file) == name.lower()
            if (by_name or own_sidecar or by_size) and name not in _and_parents(file):
                described_by[name].add(file)
    # What a content file says does not count.
    is_metadata = described_by.keys().isdisjoint
    return {name for name, others in described_by.items() if any(is_metadata(_and_parents(o)) for o in others)}


def _descriptions(delivery: Delivery, wanted: Collection[str], iris: Iris) -> Iterator[tuple[str, _Description]]:
    graph, tmlo = delivery.graph, iris.tmlo

    def description(node: Term) -> _Description:
        origin = delivery.origins.get(node)
        return _Description(origin.file if origin else "", graph.string(node, MDTO.omvang))

    for node in graph.instances(MDTO.Bestand):
        names = {
            graph.string(node, MDTO.naam) or "",
            unquote((graph.string(node, MDTO.URLBestand) or "").partition("?")[0]),
            file_names.described(description(node).file) or "",
        }
        yield from ((base, description(node)) for base in set(map(_base_name, names)) if base in wanted)
    for predicate in (tmlo.bestandsnaam, tmlo.bestandsnaamNaam):
        for node, value in graph.column(predicate):
            base, extension = _base_name(value_of(value)), (graph.string(node, tmlo.extensie) or "").lstrip(".")
            size = (graph.string(node, tmlo.omvang) or "").removesuffix(" bytes")
            for name in {base, f"{base}.{extension.lower()}"}:
                if name in wanted:
                    yield name, description(node)._replace(size=size)


def _base_name(path: str) -> str:
    return path.replace("\\", "/").rpartition("/")[2].lower()


def _and_parents(file: str) -> Iterator[str]:
    """The file, and the folders and zips around it."""
    while file:
        yield file
        file = file.rpartition("/")[0]
