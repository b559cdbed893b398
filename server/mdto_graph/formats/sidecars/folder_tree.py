"""The path of each exported sidecar, by the SIP specification: a folder for each informatieobject, in its parent's."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator

from mdto_graph.formats.sidecars.file_names import is_system
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import record_kinds
from mdto_graph.model.terms import MDTO, Term

#: All that the tree depends on, beside the objects' types.
LAYOUT_PREDICATES = (MDTO.naam, MDTO.isOnderdeelVan, MDTO.isRepresentatieVan)

_FORBIDDEN = re.compile(r'[<>:"“”/\\|?*#&\s\x00-\x1f\x7f-\x9f]+')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.I)
_FOLDER_BYTES = 48
_FILE_BYTES = 220  # leaves room within 255 for a number and the sidecar's ending
_PATH_BYTES = 600  # with a file name and the output folder, within what macOS takes
_DEEPEST = 32


def sidecar_paths(graph: Graph) -> Iterator[tuple[Term, str]]:
    """Each informatieobject and bestand with its path. What would lie too deep, or in a cycle, starts at the top."""
    kinds = record_kinds(graph)
    names = {node: graph.string(node, MDTO.naam) or "" for node in kinds}
    ordered = sorted(kinds, key=lambda node: (names[node], node))
    parts: defaultdict[Term | None, list[Term]] = defaultdict(list)
    for node in ordered:
        link = MDTO.isRepresentatieVan if kinds[node] == MDTO.Bestand else MDTO.isOnderdeelVan
        parents = [p for p in graph.values(node, link) if kinds.get(p) == MDTO.Informatieobject and p != node]
        parts[min(parents, key=lambda parent: (names[parent], parent), default=None)].append(node)
    unique, placed = _UniqueNames(), set()
    for top in (*parts[None], *ordered):
        stack = [(top, "")]
        while stack:
            node, folder = stack.pop()
            if node in placed:
                continue
            placed.add(node)
            if kinds[node] == MDTO.Bestand:
                yield node, f"{folder}{unique.file(names[node])}.bestand.MDTO.xml"
                continue
            name = unique.folder(names[node])
            too_deep = folder.count("/") >= _DEEPEST or len(folder.encode()) > _PATH_BYTES
            folder = f"{'' if too_deep else folder}{name}/"
            yield node, f"{folder}{name}.MDTO.xml"
            stack += [(part, folder) for part in reversed(parts[node])]


class _UniqueNames:
    """Unique in the whole delivery, also on a file system that ignores case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._numbers: Counter[str] = Counter()

    def folder(self, naam: str) -> str:
        return self._unique(_allowed(naam.replace(".", " "), _FOLDER_BYTES) or "informatieobject", "")

    def file(self, naam: str) -> str:
        """As near to the naam as may be, so that the content file can lie beside its sidecar."""
        stem, dot, extension = _allowed(naam, 10 * _FILE_BYTES).rpartition(".")
        if not stem or len(extension.encode()) > 10:
            stem, dot, extension = stem + dot + extension, "", ""
        return self._unique(_allowed(stem, _FILE_BYTES - 11) or "bestand", dot + extension)

    def _unique(self, stem: str, ending: str) -> str:
        name = wanted = stem + ending
        while name.casefold() in self._taken:
            self._numbers[wanted.casefold()] += 1
            name = f"{stem}-{self._numbers[wanted.casefold()] + 1}{ending}"
        self._taken.add(name.casefold())
        return name


def _allowed(text: str, most_bytes: int) -> str:
    name = _FORBIDDEN.sub("_", unicodedata.normalize("NFC", text)).lstrip("._~$-")
    name = name.encode()[:most_bytes].decode(errors="ignore").rstrip("._")
    return f"x{name}" if _WINDOWS_DEVICE.match(name) or is_system(name) else name
