"""Read files, folders and zips into one delivery, and account for every file that is not read."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from mdto_graph.errors import UnreadableError
from mdto_graph.formats import triage
from mdto_graph.formats.delivery import Delivery, Progress, ReadOptions, first_of, no_progress
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.file_types import Kind, root_name
from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sidecars.content_files import described_files
from mdto_graph.formats.sources import Files, Listing, SourceFile, SymbolicLink
from mdto_graph.formats.triage import FileVerdict
from mdto_graph.formats.values import control_characters
from mdto_graph.i18n import Text
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.settings import Settings

if TYPE_CHECKING:
    from mdto_graph.formats.tmlo.readers.reader import TmloReader
    from mdto_graph.formats.xml.file_reader import XmlFileReader

_LINKS = Text(
    "Symbolische links en apparaten worden niet gelezen: {names}.", "Symbolic links and devices are not read: {names}."
)
_OTHER_XML = Text(
    "{file} is XML met het hoofdelement {root}, en geen MDTO.", "{file} is XML with the root element {root}, not MDTO."
)
_DESCRIBED = Text(
    "Niet als metagegevens gelezen, want een bestand in de levering beschrijft het: {names}.",
    "Not read as metadata, as a bestand in the delivery describes it: {names}.",
)
_NOT_READ = Text(
    "{file} kan een deel van de levering zijn, maar is niet gelezen.",
    "{file} may be a part of the delivery, but was not read.",
)


def read_delivery(
    paths: Sequence[str | Path],
    settings: Settings,
    iris: Iris,
    *,
    verify_files: bool = False,
    any_rdf: bool = False,
    merge_groups: bool = False,
    progress: Progress = no_progress,
    convert: Callable[[Delivery], None] | None = None,
    processes: int | None = None,
) -> Delivery:
    """Read files, folders, zips and `-` (standard input) as one delivery.

    A file that cannot be read is a finding; if it is all that was given, an UnreadableError. A limit is a LimitError.
    With `any_rdf`, RDF that does not mention MDTO is read too, for own shapes to check.
    With `merge_groups`, equal data groups in a large Turtle file may become one node, which is much quicker.
    `convert` may make MDTO of what was read, before its files are verified.
    `processes` is the number that share the work; by default that follows the delivery's size and the cores.
    """
    files, options = Files(settings), ReadOptions(iris, progress, processes, any_rdf, merge_groups)
    listing = files.given(paths)
    alone = len(paths) == 1 and len(listing.files) == 1 and listing.files[0].given
    with files.counted_apart():
        reader = _Reader(files, options).read(listing, alone=alone)
    # Which files a bestand describes is only known now. If one of them was read, it has to be left out after all.
    content = described_files(reader.delivery, reader.candidates(), files, iris)
    if not content <= reader.unread.keys():
        reader = _Reader(files, options, content).read(listing, alone=alone)
    delivery = reader.finish(content)
    if convert:
        convert(delivery)
    if verify_files:
        from mdto_graph.formats.sidecars.checksums import verify

        verify(delivery, files, [*listing.files, *reader.unzipped], progress)
    return delivery


class _Reader:
    def __init__(self, files: Files, options: ReadOptions, content: Collection[str] = ()) -> None:
        self.delivery = Delivery()
        self.unzipped: list[SourceFile] = []
        self.unread: dict[str, Finding] = {}  # by file; dropped if a bestand turns out to describe it
        self._files, self._options, self._content = files, options, content
        self._tried: list[SourceFile] = []
        self._links: list[str] = []
        self._described: list[str] = []  # content that would have been read otherwise

    def read(self, listing: Listing, *, alone: bool) -> "_Reader":
        if alone:
            self._read_file(listing.files[0], listing.files[0].name, alone=True)
        else:
            self._read_listing(listing)
        return self

    def candidates(self) -> dict[str, SourceFile | None]:
        """The files that were read or may be metadata, and are not named as a sidecar."""
        found = dict.fromkeys(self.unread) | {source.name: source for source in self._tried}
        return {name: source for name, source in found.items() if len(found) > 1 and not file_names.is_sidecar(name)}

    def finish(self, content: Collection[str]) -> Delivery:
        delivery = self.delivery
        add_inherited_types(delivery.graph, schema().classes)
        if "_tmlo" in vars(self):
            self._tmlo.finish()
        for name, finding in self.unread.items():
            delivery.skip("content" if name in content else "unread", name)
            delivery.findings += [] if name in content else [finding]
        delivery.findings += control_characters(delivery.graph)
        delivery.skip("system", *self._links)
        for notice, names in ((_LINKS, self._links), (_DESCRIBED, self._described)):
            delivery.notices += [notice.format(names=first_of(names))] if names else []
        return delivery

    # The readers are loaded when a file needs them, which keeps the start of a command quick.
    @cached_property
    def _xml(self) -> "XmlFileReader":
        from mdto_graph.formats.xml.file_reader import XmlFileReader

        return XmlFileReader(self.delivery, self._files, self._options)

    @cached_property
    def _tmlo(self) -> "TmloReader":
        from mdto_graph.formats.tmlo.readers.reader import TmloReader

        return TmloReader(self.delivery, self._options.iris, encoding=self._files.settings.encoding)

    def _read_listing(self, listing: Listing) -> None:
        self.unread |= {error.file: error.finding() for error in listing.broken}
        for source, is_sidecar in self._xml.read_sidecars(self._possible_metadata(listing)):
            if is_sidecar:
                self.delivery.files += 1
                self._tried.append(source)
            else:
                self._read_file(source, source.name, alone=False)

    def _possible_metadata(self, listing: Listing) -> list[SourceFile]:
        """Leaves out the files whose name says that they are an operating system's, or have a sidecar."""
        names = [source.name for source in listing.files]
        sidecars, any_system = file_names.SidecarNames(names), file_names.has_system_files(names)
        for link in listing.links:
            self._skip_link(link, sidecars)
        kept = []
        for source in listing.files:
            if any_system and not source.given and file_names.is_system(source.name):
                self.delivery.skip("system", source.name)
            elif source.name in self._content or sidecars.has_sidecar(source.name):
                self.delivery.skip("content", source.name)
                self._described += [source.name] if source.given or source.name in self._content else []
            else:
                kept.append(source)
        return kept

    def _skip_link(self, link: SymbolicLink, sidecars: file_names.SidecarNames) -> None:
        if triage.link_may_be_metadata(link) and not sidecars.has_sidecar(link.name):
            self.unread[link.name] = _doubt(link.name, triage.LINK)
        else:
            self._links.append(link.name)

    def _read_file(self, source: SourceFile, name: str, *, alone: bool) -> None:
        """`name` is what the file would be called without its gzip."""
        verdict = FileVerdict(certain=True)
        try:
            verdict = triage.triage(self._files, source, name, any_rdf=self._options.any_rdf)
            if verdict.reader == "gzip":
                return self._read_file(self._files.gunzip(source), file_names.without_gz(name), alone=alone)
            if self._read_as(verdict, source, alone=alone):
                return self._tried.append(source)
            if alone and verdict.otherwise == "other-xml":
                root = root_name(self._files.head(source))
                self.delivery.notices.append(_OTHER_XML.format(file=source.name, root=root))
            elif triage.is_mistake(verdict, source, name):
                raise BrokenFileError(source.name, verdict.cause)
            elif verdict.otherwise == "unread":
                return self._not_read(source, _doubt(source.name, verdict.cause))
            return self.delivery.skip(verdict.otherwise, source.name)
        except UnreadableError as error:
            if alone:
                raise
            broken = error if isinstance(error, BrokenFileError) else BrokenFileError(source.name, error.text)
            certain = verdict.certain or source.given or file_names.is_sidecar(name)
            return self._not_read(source, broken.finding() if certain else _doubt(source.name, broken.reason))

    def _not_read(self, source: SourceFile, finding: Finding) -> None:
        self.unread[source.name] = finding
        self._tried.append(source)

    def _read_as(self, verdict: FileVerdict, source: SourceFile, *, alone: bool) -> bool:
        """False if the file holds no metadata."""
        if verdict.reader is None:
            return False
        if verdict.reader == "zip":
            listing = self._files.members(source, "" if alone else f"{source.name}/")
            self.unzipped += listing.files
            self._read_listing(listing)
            return True
        self._files.admit(source)
        if verdict.reader == "table":
            found = self._tmlo.add_table(self._files.read(source), source.name)
        elif verdict.reader == "xml":
            found = self._xml.read(source, lambda: self._tmlo)
        else:
            found = self._read_rdf(source, verdict.reader, verdict, alone=alone)
        self.delivery.files += found
        return found

    def _read_rdf(self, source: SourceFile, kind: Kind, verdict: FileVerdict, *, alone: bool) -> bool:
        from mdto_graph.formats.rdf.file_reader import add_rdf_file

        options = self._options if alone else self._options._replace(progress=no_progress)
        graph = add_rdf_file(self.delivery, self._files, source, kind, options)
        if not alone and (cause := triage.doubt_about_rdf(verdict, graph, options.iris)):
            self.unread[source.name] = _doubt(source.name, cause)
        return True


def _doubt(file: str, cause: Text) -> Finding:
    return Finding(rule="file-unread", severity="warning", message=_NOT_READ.format(file=file), hint=cause, file=file)
