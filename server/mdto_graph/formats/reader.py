"""Paths to a delivery: each file is recognised by its content and goes to its reader."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from mdto_graph.errors import UnreadableError
from mdto_graph.formats.delivery import Delivery, Progress, first_of, no_progress
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.file_types import Kind, head_text, root_name, sniff, suffix
from mdto_graph.formats.rdf.line_finder import RdfFile, RdfOrigin
from mdto_graph.formats.rdf.reader import RDF_KINDS, read_rdf
from mdto_graph.formats.rdf.repairs import mend_rdf
from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sidecars.batch_reader import SIDECAR_BYTES, Job, read_batches, read_document
from mdto_graph.formats.sources import Files, Listing, SourceFile
from mdto_graph.formats.xml.line_finder import Rereader, XmlOrigin
from mdto_graph.formats.xml.nodes import NodeCollector, merge
from mdto_graph.formats.xml.parser import parse_xml, split_tag
from mdto_graph.formats.xml.reader import MdtoDocument, is_mdto
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import Term
from mdto_graph.processes.parallel_map import usable_processes
from mdto_graph.settings import Settings

if TYPE_CHECKING:
    from mdto_graph.formats.tmlo.readers.reader import TmloReader

_BATCH = 500
_WORTH_WORKERS = 4_000  # sidecars; fewer are read in the time that starting a process takes
_METADATA_ROOTS = ("mdto", "topx", "recordinformationpackage")
_OFFICE_PARTS = ("[Content_Types].xml", "mimetype")

_EMPTY = Text("Het bestand is leeg.", "The file is empty.")
_UNRECOGNISED = Text(
    "Dit is geen MDTO-XML, RDF, ToPX of TMLO-tabel, en geen zip daarvan.",
    "This is not MDTO-XML, RDF, ToPX or a TMLO table, nor a zip of those.",
)
_LINKS = Text(
    "Symbolische links en apparaten worden niet gelezen: {names}.", "Symbolic links and devices are not read: {names}."
)
_OTHER_XML = Text(
    "{file} is XML met het hoofdelement {root}, en geen MDTO.", "{file} is XML with the root element {root}, not MDTO."
)
_NO_SIDECAR = Text(
    "Het bestand heet als een sidecar, maar het hoofdelement is {name} in plaats van MDTO.",
    "The file is named like a sidecar, but its root element is {name} instead of MDTO.",
)


def read_delivery(
    paths: Sequence[str | Path],
    settings: Settings,
    iris: Iris,
    *,
    verify_files: bool = False,
    progress: Progress = no_progress,
    convert: Callable[[Delivery], None] | None = None,
    processes: int | None = None,
) -> Delivery:
    """Read files, folders, zips and `-` (standard input) as one delivery.

    A file that cannot be read is a finding; if it is all that was given, an UnreadableError. A limit is a LimitError.
    `convert` may make MDTO of what was read, before its files are verified.
    `processes` is the number that share the work; by default that follows the delivery's size and the cores.
    """
    reader = _Reader(settings, iris, progress, processes)
    listing = reader.files.given(paths)
    if len(paths) == 1 and len(listing.files) == 1 and listing.files[0].given:
        reader.read_file(listing.files[0], alone=True)
    else:
        reader.read_listing(listing)
    reader.finish()
    if convert:
        convert(reader.delivery)
    if verify_files:
        from mdto_graph.formats.sidecars.checksums import verify

        verify(reader.delivery, reader.files, [*listing.files, *reader.unzipped], progress)
    return reader.delivery


class _Reader:
    def __init__(self, settings: Settings, iris: Iris, progress: Progress, processes: int | None) -> None:
        self.delivery = Delivery()
        self.files = Files(settings)
        self.unzipped: list[SourceFile] = []
        self._settings, self._iris, self._progress, self._processes = settings, iris, progress, processes
        self._rereader = Rereader(self.files)
        self._numbers = count()
        self._links: list[str] = []

    @cached_property
    def _tmlo(self) -> "TmloReader":
        from mdto_graph.formats.tmlo.readers.reader import TmloReader

        return TmloReader(self.delivery, self._iris)

    def finish(self) -> None:
        if "_tmlo" in vars(self):
            self._tmlo.finish()
        if self._links:
            self.delivery.skip("system", *self._links)
            self.delivery.notices.append(_LINKS.format(names=first_of(self._links)))

    def read_listing(self, listing: Listing) -> None:
        self._links += listing.links
        self.delivery.findings += [error.finding() for error in listing.broken]
        sources = self._possible_metadata(listing.files)
        batches = [sources[start : start + _BATCH] for start in range(0, len(sources), _BATCH)]
        many = sum(suffix(source.name) == "xml" for source in sources) >= _WORTH_WORKERS
        processes = self._processes or (usable_processes() if many else 1)
        results = read_batches((list(map(self._job, batch)) for batch in batches), self._settings, processes)
        for number, result in enumerate(results):
            merge(result.graph, self.delivery.graph)
            self.delivery.findings += result.findings
            for source, objects in zip(batches[number], result.objects, strict=True):
                if objects is None:
                    self._read_among_others(source)
                else:
                    self._add_xml_objects(source, objects)
            self._progress(Text("Lezen", "Reading"), min((number + 1) * _BATCH, len(sources)), len(sources))

    def _possible_metadata(self, sources: list[SourceFile]) -> list[SourceFile]:
        names = {source.name.lower() for source in sources}
        kept = sources
        if file_names.has_system_files(names):
            kept = [source for source in sources if not file_names.is_system(source.name)]
        metadata = [source for source in kept if not file_names.is_content(source.name, names)]
        self.delivery.skipped += {"system": len(sources) - len(kept), "content": len(kept) - len(metadata)}
        return metadata

    def _job(self, source: SourceFile) -> Job:
        if suffix(source.name) != "xml" or (source.member and source.member.file_size > SIDECAR_BYTES):
            return None
        label = f"o{next(self._numbers)}"
        if source.member is None:
            return label, source.name, source.path
        self.files.admit(source)
        try:
            return label, source.name, self.files.read(source)
        except BrokenFileError:
            return None

    def _read_among_others(self, source: SourceFile) -> None:
        try:
            self.read_file(source, alone=False)
        except BrokenFileError as error:
            self.delivery.findings.append(error.finding())
            self.delivery.skip("unread", source.name)
        except UnreadableError as error:
            finding = Finding(rule="structure", severity="violation", message=error.text, file=source.name)
            self.delivery.findings.append(finding)

    def read_file(self, source: SourceFile, *, alone: bool, name: str | None = None) -> None:
        """`name` is what the file would be called without its gzip."""
        name = name or source.name
        head = self.files.head(source)
        kind = sniff(head, name)
        if not head and kind != "turtle" and (alone or kind in ("xml", "zip", *RDF_KINDS)):
            raise BrokenFileError(source.name, _EMPTY)
        if kind == "gzip":
            inner = name[:-3] if suffix(name) == "gz" else name
            if alone or sniff(self.files.head(source, gunzip=True), inner) != "other":
                return self.read_file(self.files.gunzip(source), alone=alone, name=inner)
        elif kind == "zip" and (source.given or suffix(name) == "zip"):
            if self._read_zip(source, alone=alone):
                return None
        elif kind == "xml":
            return self._read_xml(source, head, alone=alone)
        elif kind in RDF_KINDS and (source.given or _may_be_mdto(name, head)):
            return self._read_rdf(source, kind, alone=alone)
        if (alone or kind == "table") and self._read_table(source, alone=alone):
            return None
        if alone or file_names.is_sidecar(name):
            raise BrokenFileError(source.name, _UNRECOGNISED)
        self.delivery.skip("content", source.name)
        return None

    def _read_zip(self, source: SourceFile, *, alone: bool) -> bool:
        """False for a document or workbook, which is a zip too."""
        listing = self.files.members(source, "" if alone else f"{source.name}/")
        if any(file.member and file.member.filename in _OFFICE_PARTS for file in listing.files):
            return False
        self.unzipped += listing.files
        self.read_listing(listing)
        return True

    def _read_xml(self, source: SourceFile, head: bytes, *, alone: bool) -> None:
        root_is = (root_name(head) or _METADATA_ROOTS[0]).lower()
        expected = alone or file_names.is_sidecar(source.name) or root_is in _METADATA_ROOTS
        if not (expected or "nationaalarchief.nl/" in head_text(head) or root_is in ("informatieobject", "bestand")):
            self.delivery.skip("other-xml", source.name)
            return
        self.files.admit(source)
        data, finding = to_utf8(self.files.read(source), source.name)
        root = parse_xml(data, source.name, self._settings)
        if is_mdto(root):
            nodes = NodeCollector()
            document = MdtoDocument(root, data, source.name, nodes)
            objects = read_document(document, f"o{next(self._numbers)}", finding, self.delivery.findings)
            merge(nodes.take(), self.delivery.graph)
            self._add_xml_objects(source, objects)
        elif self._tmlo.recognises(str(root.tag)):
            self.delivery.findings += [finding] if finding else []
            self._tmlo.add_xml(root, source.name, partial(self._rereader.root, source))
            self.delivery.files += 1
        elif source.name.lower().endswith(".mdto.xml") and not alone:
            raise BrokenFileError(source.name, _NO_SIDECAR.format(name=split_tag(root)[1]), root.sourceline)
        else:
            self.delivery.skip("other-xml", source.name)
            if alone:
                self.delivery.notices.append(_OTHER_XML.format(file=source.name, root=root.tag))

    def _add_xml_objects(self, source: SourceFile, objects: list[Term]) -> None:
        self.delivery.files += 1
        for index, node in enumerate(objects):
            self.delivery.origins[node] = XmlOrigin(self._rereader, source, index)

    def _read_rdf(self, source: SourceFile, kind: Kind, *, alone: bool) -> None:
        self.files.admit(source)
        progress = self._progress if alone else no_progress
        graph, findings = read_rdf(self.files, source, kind, self._iris, progress, self._processes)
        file = RdfFile(self.files, source, kind)
        findings += mend_rdf(graph, file)
        classes = schema().object_classes
        if any(predicate in self._iris.tmlo for predicate in graph.columns):
            from mdto_graph.formats.tmlo.elements import entity_classes

            classes += entity_classes(self._iris)
        for node in graph.instances(*classes):
            self.delivery.origins.setdefault(node, RdfOrigin(file, node))
        if self.delivery.graph.columns:
            self.delivery.graph.update(graph)
        else:
            self.delivery.graph.columns = graph.columns
        self.delivery.findings += findings
        self.delivery.files += 1

    def _read_table(self, source: SourceFile, *, alone: bool) -> bool:
        self.files.admit(source)
        try:
            added = self._tmlo.add_table(self.files.read(source), source.name)
        except UnreadableError:
            if alone and sniff(b"", source.name) == "table":
                raise
            return False
        self.delivery.files += added
        return added


def _may_be_mdto(name: str, head: bytes) -> bool:
    """A file that was only found, and is not named as RDF, is another system's unless it mentions MDTO."""
    return sniff(b"", name) in RDF_KINDS or "mdto" in head_text(head).lower()
