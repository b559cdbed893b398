"""Exporting a stored archive or object, and converting a delivery to another format."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.archives.sidecar_loader import SidecarLoader
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.imports.identity import Identities
from mdto_graph.catalog.integrity.counts import stored_kinds
from mdto_graph.errors import NotFoundError, RefusedError, StoreError, UsageError
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.formats.errors import Repair
from mdto_graph.formats.output_files import check_output, output_file, write_sidecars
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, stream_rdf
from mdto_graph.formats.sidecars.folder_tree import LAYOUT_PREDICATES, sidecar_paths
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.xml.writer import XmlWriter
from mdto_graph.i18n import Text, join, number
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris, check_name
from mdto_graph.model.references import add_inverses, record_kinds
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, Triple, compact, is_iri
from mdto_graph.settings import Settings
from mdto_graph.validation.report import Report

MDTO_XML = "mdto-xml"
FORMATS = (*RDF_FORMATS, MDTO_XML)
CONVERTED_ARCHIVE = "levering"

_BATCH = 500
_NOTHING_SUPPLIED = TmloDefaults()

_INCOMPLETE = Text(
    "De export is afgebroken, want hij is onvolledig: hij heeft {found} van de {held} objecten van archief {name}. "
    "Controleer de gegevensmap met `mdto-graph check`.",
    "The export was abandoned, as it is incomplete: it has {found} of the {held} objects of archive {name}. Verify "
    "the data folder with `mdto-graph check`.",
)
_NO_XML = Text(
    "{iri} is geen opgeslagen informatieobject of bestand, en heeft dus geen MDTO-XML.",
    "{iri} is no stored informatieobject or bestand, so it has no MDTO-XML.",
)
_IS_INPUT = Text(
    "{output} is ook de invoer: geef een andere naam, zodat het origineel blijft.",
    "{output} is also the input: give another name, so that the original stays.",
)
_NO_OBJECTS = Text(
    "Er is niets geschreven, want de invoer bevat geen informatieobject of bestand.",
    "Nothing was written, as the input has no informatieobject or bestand.",
)
_NO_FORMAT = Text("Er is geen formaat {to!r}: kies uit {known}.", "There is no format {to!r}: choose from {known}.")
_LOST_IRI = Text("de IRI van een object", "the IRI of an object")
_LOST_CLASS = Text("de klasse {name}", "the class {name}")
_LOST_PROPERTY = Text("de eigenschap {name}", "the property {name}")
_LOST_UNUSED = Text(
    "een actor, locatie of bedrijfsactiviteit waarnaar niets verwijst",
    "an actor, locatie or bedrijfsactiviteit that nothing refers to",
)


@dataclass
class ExportResult:
    objects: int  # informatieobjecten and bestanden
    losses: Counter[Text] = field(default_factory=Counter)  # what the format could not hold, and how often


@dataclass(kw_only=True)
class ConversionResult(ExportResult):
    report: Report  # on the input
    mended: int  # the report's violations that the output does not have

    @property
    def violations(self) -> int:
        """Those that writing did not put right."""
        return self.report.counts["violation"] - self.mended


@validation.gc_paused()
def export_archive(
    view: View, name: str, to: str, output: str | Path, *, progress: Progress = no_progress
) -> ExportResult:
    """Write an archive to a file or `-`; as MDTO-XML to a folder or zip. Only its outline is ever in memory.

    Raises StoreError, and leaves no output, if the export would have fewer objects than the archive's record says.
    """
    _check_target(to, output)
    require_all = partial(_require_all, view.archive(name))
    snapshot, iris, graph = view.snapshot, view.iris, view.iris.archive(name)
    progress(Text("Het archief lezen", "Reading the archive"), 0, None)
    triples = snapshot.match(None, None, None, graph)
    if to == MDTO_XML:
        writer = XmlWriter(iris)
        load = SidecarLoader(view, name, writer).load
        return _write_xml(triples, load, writer, view.registry, output, progress, require_all)
    require_all(objects := len(stored_kinds(snapshot, name)))
    with output_file(output) as out:
        return ExportResult(objects, stream_rdf(triples, partial(snapshot.about, graph=graph), to, out, iris))


def _require_all(record: ArchiveRecord, found: int) -> None:
    if found < record.objects:
        raise StoreError(_INCOMPLETE.format(found=number(found), held=number(record.objects), name=record.name))


def object_as_xml(view: View, iri: Term) -> bytes:
    """A stored informatieobject or bestand as its sidecar."""
    archive = next((name for name in view.archives if view.index(name).summary(iri)), None)
    if archive is None:
        raise NotFoundError(_NO_XML.format(iri=iri[1:-1]))
    writer = XmlWriter(view.iris)
    return writer.write(SidecarLoader(view, archive, writer).load([iri]), iri)


@validation.gc_paused()
def convert(
    paths: Sequence[str | Path],
    settings: Settings,
    registry: Registry,
    to: str,
    output: str | Path,
    *,
    archive: str = CONVERTED_ARCHIVE,
    supplied: TmloDefaults = _NOTHING_SUPPLIED,
    progress: Progress = no_progress,
) -> ConversionResult:
    """Write a delivery in another format, also one with violations. Objects get the IRIs that `archive` would give."""
    check_name(archive, "an archive")
    _check_target(to, output)
    if output != "-" and _is_input(Path(output).resolve(), [Path(path).resolve() for path in paths if path != "-"]):
        raise UsageError(_IS_INPUT.format(output=output))
    iris = registry.iris
    delivery = validation.read(paths, settings, iris, supplied=supplied, progress=progress)
    mended = sum(isinstance(finding, Repair) and finding.severity == "violation" for finding in delivery.findings)
    report = validation.check_delivery(delivery, registry, progress=progress)
    if not report.objects:
        raise RefusedError(join(" ", [_NO_OBJECTS, *(finding.message for finding in report.findings[:1])]))
    graph = delivery.graph
    add_inverses(graph)
    if to == MDTO_XML:
        written = _write_xml(graph, lambda _: graph, XmlWriter(iris), registry, output, progress)
        return ConversionResult(written.objects, written.losses, report=report, mended=mended)
    progress(Text("Schrijven", "Writing"), 0, None)
    graph.rename(Identities(graph, archive, iris, None).iris)
    with output_file(output) as out:
        losses = stream_rdf(graph, partial(_about, graph), to, out, iris)
    return ConversionResult(report.objects, losses, report=report, mended=mended)


def _check_target(to: str, output: str | Path) -> None:
    if to not in FORMATS:
        raise UsageError(_NO_FORMAT.format(to=to, known=", ".join(FORMATS)))
    check_output(output, sidecars=to == MDTO_XML)


def _is_input(output: Path, inputs: list[Path]) -> bool:
    """Whether writing would replace one of the inputs, or a file in a folder among them."""
    return output in inputs or (output.is_file() and any(map(output.is_relative_to, inputs)))


def _about(graph: Graph, subjects: Iterable[Term]) -> Iterator[Triple]:
    wanted = set(subjects)
    for predicate, column in graph.columns.items():
        yield from ((s, predicate, o) for s in column.first.keys() & wanted for o in column.get(s))


def _write_xml(
    triples: Iterable[Triple],
    load: Callable[[list[Term]], Graph],
    writer: XmlWriter,
    registry: Registry,
    output: str | Path,
    progress: Progress,
    require_all: Callable[[int], None] = lambda _: None,
) -> ExportResult:
    """`require_all` gets the number of objects, before any is written and before the output gets its name."""
    outline, losses = _survey(triples, registry)
    records, done = record_kinds(outline), 0
    require_all(len(records))

    def sidecars() -> Iterator[tuple[str, bytes]]:
        nonlocal done
        paths = sidecar_paths(outline)
        while batch := dict(islice(paths, _BATCH)):
            graph = load(list(batch))
            yield from ((path, writer.write(graph, node)) for node, path in batch.items())
            done += len(batch)
            progress(Text("Schrijven", "Writing"), done, len(records))
        require_all(done)

    write_sidecars(sidecars(), len(records), output)
    losses[_LOST_IRI] = sum(_is_foreign(node, registry.iris) for node in records)
    unused = set(outline.instances(*schema().object_classes)) - records.keys() - writer.targets
    losses[_LOST_UNUSED] = len(unused)
    return ExportResult(done, losses + writer.losses)


def _survey(triples: Iterable[Triple], registry: Registry) -> tuple[Graph, Counter[Text]]:
    """In one pass: what the folder tree depends on, and a count of the statements that XML has no place for."""
    model, outline = schema(), Graph()
    foreign: Counter[tuple[Text, Term]] = Counter()
    for subject, predicate, value in triples:
        if predicate in LAYOUT_PREDICATES or (predicate == RDF.type and value in model.object_classes):
            outline.add(subject, predicate, value)
        elif predicate == RDF.type:
            if value not in MDTO:
                outline.add(subject, predicate, value)
                foreign[_LOST_CLASS, value] += 1
        elif predicate not in model.attributes and not _is_derived(predicate, value, registry):
            if predicate == RDFS.subClassOf:
                outline.add(subject, predicate, value)
            foreign[_LOST_PROPERTY, predicate] += 1
    add_inherited_types(outline, model.object_classes)  # Archives stored by release 0.1 do not have them.
    tmlo = f"<{registry.iris.tmlo}"
    names = {key: f"tmlo:{key[1][len(tmlo) : -1]}" if key[1].startswith(tmlo) else compact(key[1]) for key in foreign}
    return outline, Counter({key[0].format(name=names[key]): count for key, count in foreign.items()})


def _is_derived(predicate: Term, value: Term, registry: Registry) -> bool:
    """Whether linking made this statement, and so will make it again."""
    return predicate in registry.iris.mg or (predicate == RDFS.isDefinedBy and registry.concept(value) is not None)


def _is_foreign(node: Term, iris: Iris) -> bool:
    return is_iri(node) and iris.path(node) is None
