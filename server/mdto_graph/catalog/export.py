"""Metadata out again: a stored archive, one object, or a delivery in another format."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.imports.identity import Identities
from mdto_graph.errors import NotFoundError, RefusedError, UsageError
from mdto_graph.formats.delivery import Progress, no_progress
from mdto_graph.formats.errors import Repair
from mdto_graph.formats.output_files import check_output, output_file, write_sidecars
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, stream_rdf
from mdto_graph.formats.sidecars.folder_tree import LAYOUT_PREDICATES, sidecar_paths
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.xml.writer import XmlWriter
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris, check_name
from mdto_graph.model.references import add_inverses, record_kinds
from mdto_graph.model.schema import RECORD_CLASSES, schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, Triple, compact, is_iri, is_literal
from mdto_graph.settings import Settings
from mdto_graph.store.protocols import Snapshot
from mdto_graph.validation.report import Report

MDTO_XML = "mdto-xml"
FORMATS = (*RDF_FORMATS, MDTO_XML)
CONVERTED_ARCHIVE = "levering"

_BATCH = 500
_NOTHING_SUPPLIED = TmloDefaults()


@dataclass
class ExportResult:
    objects: int  # informatieobjecten and bestanden
    losses: Counter[str] = field(default_factory=Counter)  # what MDTO-XML could not hold, and how often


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
    """Write an archive to a file or `-`; as MDTO-XML to a folder or zip. Only its outline is ever in memory."""
    _check_target(to, output)
    view.archive(name)
    snapshot, iris, graph = view.snapshot, view.iris, view.iris.archive(name)
    progress(Text("Het archief lezen", "Reading the archive"), 0, None)
    triples = snapshot.match(None, None, None, graph)
    if to == MDTO_XML:
        writer = XmlWriter(iris)
        return _write_xml(triples, partial(_load, snapshot, graph, writer), writer, view.registry, output, progress)
    with output_file(output) as out:
        stream_rdf(triples, partial(snapshot.about, graph=graph), to, out, iris)
    return ExportResult(sum(1 for kind in RECORD_CLASSES for _ in snapshot.match(None, RDF.type, kind, graph)))


def object_as_xml(view: View, iri: Term) -> bytes:
    """A stored informatieobject or bestand as its sidecar."""
    archive = next((name for name in view.archives if view.index(name).summary(iri)), None)
    if archive is None:
        raise NotFoundError(f"{iri[1:-1]} is no stored informatieobject or bestand, so it has no MDTO-XML.")
    writer = XmlWriter(view.iris)
    return writer.write(_load(view.snapshot, view.iris.archive(archive), writer, [iri]), iri)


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
    if output != "-" and Path(output).resolve() in (Path(path).resolve() for path in paths):
        raise UsageError(f"{output} is also the input: give another name, so that the original stays.")
    iris = registry.iris
    delivery = validation.read(paths, settings, iris, supplied=supplied, progress=progress)
    mended = sum(isinstance(finding, Repair) and finding.severity == "violation" for finding in delivery.findings)
    report = validation.check_delivery(delivery, registry, progress=progress)
    if not report.objects:
        cause = f" {report.findings[0].message}" if report.findings else ""
        raise RefusedError(f"Nothing was written, as the input has no informatieobject or bestand.{cause}")
    graph = delivery.graph
    add_inverses(graph)
    if to == MDTO_XML:
        written = _write_xml(graph, lambda _: graph, XmlWriter(iris), registry, output, progress)
        return ConversionResult(written.objects, written.losses, report=report, mended=mended)
    progress(Text("Schrijven", "Writing"), 0, None)
    graph.rename(Identities(graph, archive, iris, None).iris)
    with output_file(output) as out:
        stream_rdf(graph, partial(_about, graph), to, out, iris)
    return ConversionResult(report.objects, report=report, mended=mended)


def _check_target(to: str, output: str | Path) -> None:
    if to not in FORMATS:
        raise UsageError(f"There is no format {to!r}: choose from {', '.join(FORMATS)}.")
    check_output(output, sidecars=to == MDTO_XML)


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
) -> ExportResult:
    outline, losses = _survey(triples, registry)
    records = record_kinds(outline)

    def sidecars() -> Iterator[tuple[str, bytes]]:
        paths, done = sidecar_paths(outline), 0
        while batch := dict(islice(paths, _BATCH)):
            graph = load(list(batch))
            yield from ((path, writer.write(graph, node)) for node, path in batch.items())
            done += len(batch)
            progress(Text("Schrijven", "Writing"), done, len(records))

    write_sidecars(sidecars(), len(records), output)
    losses["the IRI of an object"] = sum(_is_foreign(node, registry.iris) for node in records)
    unused = outline.column(RDF.type).first.keys() - records.keys() - writer.targets
    losses["an actor, locatie or bedrijfsactiviteit that nothing refers to"] = len(unused)
    return ExportResult(len(records), losses + writer.losses)


def _survey(triples: Iterable[Triple], registry: Registry) -> tuple[Graph, Counter[str]]:
    """In one pass: what the folder tree depends on, and a count of the statements that XML has no place for."""
    model, outline = schema(), Graph()
    foreign: Counter[tuple[str, Term]] = Counter()
    for subject, predicate, value in triples:
        if predicate in LAYOUT_PREDICATES or (predicate == RDF.type and value in model.object_classes):
            outline.add(subject, predicate, value)
        elif predicate == RDF.type:
            if value not in MDTO:
                foreign["class", value] += 1
        elif predicate not in model.attributes and not _is_derived(predicate, value, registry):
            foreign["property", predicate] += 1
    tmlo = f"<{registry.iris.tmlo}"
    names = {key: f"tmlo:{key[1][len(tmlo) : -1]}" if key[1].startswith(tmlo) else compact(key[1]) for key in foreign}
    return outline, Counter({f"the {key[0]} {names[key]}": count for key, count in foreign.items()})


def _is_derived(predicate: Term, value: Term, registry: Registry) -> bool:
    """Whether linking made this statement, and so will make it again."""
    return predicate in registry.iris.mg or (predicate == RDFS.isDefinedBy and registry.concept(value) is not None)


def _is_foreign(node: Term, iris: Iris) -> bool:
    return is_iri(node) and iris.path(node) is None


def _load(snapshot: Snapshot, archive: Term, writer: XmlWriter, objects: list[Term]) -> Graph:
    """All that the sidecars of these objects say. Of a link's target, which may be large, only what names it."""
    graph, seen = Graph(), set(objects)
    level = [(node, kind) for node in objects for kind in RECORD_CLASSES]
    graph.extend(snapshot.about(objects, archive))
    while level:
        below = [
            (value, attribute)
            for node, kind in level
            for attribute in schema().classes[kind].attributes
            if attribute.group
            for value in writer.values(graph, node, attribute)
            if not is_literal(value) and value not in seen
        ]
        seen.update(value for value, _ in below)
        links = {v for v, attribute in below if attribute.kind == "reference" and not snapshot.iris.is_skolem(v)}
        targets = {node for node in links if _load_target(snapshot, archive, node, graph)}
        graph.extend(snapshot.about({value for value, _ in below} - targets, archive))
        named = {node for value, _ in below for node in graph.values(value, MDTO.identificatie)} - seen
        graph.extend(snapshot.about(named, archive))
        seen |= named
        level = list({(value, attribute.group) for value, attribute in below if attribute.group})
    return graph


def _load_target(snapshot: Snapshot, archive: Term, node: Term, graph: Graph) -> bool:
    """False if the node is no object."""
    graph.extend(snapshot.match(node, MDTO.naam, None, archive))
    if graph.value(node, MDTO.naam) is None:
        return False
    for predicate in (RDF.type, MDTO.identificatie):
        graph.extend(snapshot.match(node, predicate, None, archive))
    return True
