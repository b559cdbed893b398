"""Read MDTO-XML sidecars in batches; for a large delivery, in several processes."""

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.errors import MEGABYTE
from mdto_graph.formats.xml.fast_reader import FastReader
from mdto_graph.formats.xml.nodes import NodeCollector
from mdto_graph.formats.xml.parser import parse_xml, unwrapped
from mdto_graph.formats.xml.reader import MdtoDocument, is_mdto
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import Term
from mdto_graph.processes.parallel_map import in_workers
from mdto_graph.settings import Settings

SIDECAR_BYTES = 131_072  # a larger file is read on its own

#: A label for the file's objects, its name, and its path or its bytes; None for a file that is no sidecar.
Job: TypeAlias = tuple[str, str, str | bytes] | None


class Batch(NamedTuple):
    graph: Graph
    objects: list[list[Term] | None]  # for each job; None where it turned out to be anything but readable MDTO-XML
    findings: list[Finding]


class SidecarReader:
    """A later batch leaves out groups that an earlier one had, so all batches belong in one graph."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._largest = min(SIDECAR_BYTES, settings.max_file_mb * MEGABYTE)
        self._nodes = NodeCollector()
        self._fast = FastReader(self._nodes, settings)

    def __call__(self, jobs: list[Job]) -> Batch:
        findings: list[Finding] = []
        objects = [None if job is None else self._read(*job, findings) for job in jobs]
        return Batch(self._nodes.take(), objects, findings)

    def _read(self, label: str, name: str, content: str | bytes, findings: list[Finding]) -> list[Term] | None:
        try:
            data = content if isinstance(content, bytes) else _read_start(content, self._largest + 1)
            if len(data) > self._largest:
                return None
            if self._fast.read(data, node := f"_:{label}"):
                return [node]
            data, finding = to_utf8(data, name)
            root = parse_xml(data, name, self._settings)
        except (OSError, MdtoGraphError):
            return None  # whoever reads it on its own says what is wrong
        if not is_mdto(root) or unwrapped(root) != [root]:
            return None
        return read_document(MdtoDocument(root, data, name, self._nodes), label, finding, findings)


def read_document(document: MdtoDocument, label: str, encoding: Finding | None, findings: list[Finding]) -> list[Term]:
    """The document's objects. Its findings, after the one about its encoding, are added to `findings`."""
    document.findings += [encoding] if encoding else []
    objects = document.read(label)
    findings += document.findings
    return objects


def read_batches(batches: Iterable[list[Job]], settings: Settings, processes: int) -> Iterator[Batch]:
    return in_workers(SidecarReader, settings, batches, processes)


def _read_start(path: str, size: int) -> bytes:
    """Without Python's file objects, which cost as much as reading a sidecar does."""
    descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
    try:
        data = os.read(descriptor, size)
        while len(data) < size and (more := os.read(descriptor, size - len(data))):
            data += more
        return data
    finally:
        os.close(descriptor)
