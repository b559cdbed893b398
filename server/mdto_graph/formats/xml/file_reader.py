"""Add XML files to a delivery: MDTO-XML and ToPX, also inside an OPEX wrapper."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from mdto_graph.formats.delivery import Delivery, ReadOptions
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.file_types import suffix
from mdto_graph.formats.sidecars.batch_reader import SIDECAR_BYTES, Job, read_batches, read_document
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.formats.xml.line_finder import Rereader, XmlOrigin
from mdto_graph.formats.xml.nodes import NodeCollector, merge
from mdto_graph.formats.xml.parser import Element, parse_xml, unwrapped
from mdto_graph.formats.xml.reader import MdtoDocument, is_mdto
from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term
from mdto_graph.processes.parallel_map import usable_processes

if TYPE_CHECKING:
    from mdto_graph.formats.tmlo.readers.reader import TmloReader

_BATCH = 500
_WORTH_WORKERS = 4_000  # sidecars; fewer are read in the time that starting a process takes


class XmlFileReader:
    def __init__(self, delivery: Delivery, files: Files, options: ReadOptions) -> None:
        self._delivery, self._files, self._options = delivery, files, options
        self._rereader = Rereader(files)
        self._numbers = count()

    def read_sidecars(self, sources: list[SourceFile]) -> Iterator[tuple[SourceFile, bool]]:
        """Add the files that are small, readable MDTO-XML. Gives each file in turn, and whether it was one."""
        batches = [sources[start : start + _BATCH] for start in range(0, len(sources), _BATCH)]
        many = sum(suffix(source.name) == "xml" for source in sources) >= _WORTH_WORKERS
        processes = self._options.processes or (usable_processes() if many else 1)
        results = read_batches((list(map(self._job, batch)) for batch in batches), self._files.settings, processes)
        for number, result in enumerate(results):
            merge(result.graph, self._delivery.graph)
            self._delivery.findings += result.findings
            for source, objects in zip(batches[number], result.objects, strict=True):
                if objects is not None:
                    self._add_origins(source, objects)
                yield source, objects is not None
            self._options.progress(Text("Lezen", "Reading"), min((number + 1) * _BATCH, len(sources)), len(sources))

    def read(self, source: SourceFile, tmlo: Callable[[], "TmloReader"]) -> bool:
        """Add any one file. False if it holds no metadata."""
        delivery = self._delivery
        data, finding = to_utf8(self._files.read(source), source.name)
        root = parse_xml(data, source.name, self._files.settings)
        if mdto := is_mdto(root):
            nodes = NodeCollector()
            document = MdtoDocument(root, data, source.name, nodes)
            self._add_origins(source, read_document(document, f"o{next(self._numbers)}", finding, delivery.findings))
            merge(nodes.take(), delivery.graph)
        parts = [] if mdto and unwrapped(root) == [root] else unwrapped(root)
        topx = {index: part for index, part in enumerate(parts) if tmlo().recognises(str(part.tag))}
        for index, part in topx.items():
            tmlo().add_xml(part, source.name, partial(_reread_part, self._rereader, source, index))
        delivery.findings += [finding] if finding and topx and not mdto else []
        return mdto or bool(topx)

    def _job(self, source: SourceFile) -> Job:
        if suffix(source.name) != "xml" or (source.member and source.member.file_size > SIDECAR_BYTES):
            return None
        label = f"o{next(self._numbers)}"
        if source.member is None:
            return label, source.name, source.path
        self._files.admit(source)
        with suppress(BrokenFileError):
            return label, source.name, self._files.read(source)
        return None

    def _add_origins(self, source: SourceFile, objects: list[Term]) -> None:
        if not objects:  # It has a violation that says so.
            self._delivery.unread.append(source.name)
        for index, node in enumerate(objects):
            self._delivery.origins[node] = XmlOrigin(self._rereader, source, index)


def _reread_part(rereader: Rereader, source: SourceFile, index: int) -> Element:
    return unwrapped(rereader.root(source))[index]
