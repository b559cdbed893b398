"""Read ToPX sidecars, RIP files and tables into a delivery, in the terms of `ontology/tmlo.ttl`."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches

from lxml.etree import _Element as Xml

from mdto_graph.formats.delivery import Delivery
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.formats.tmlo.elements import fold
from mdto_graph.formats.tmlo.readers.entities import Entity, EntityFile, Field, TmloOrigin
from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
from mdto_graph.formats.tmlo.readers.hierarchy_findings import skipped_folder_finding
from mdto_graph.formats.tmlo.readers.topx import RIP, TOPX, ReaderFinding, name_of, names_within, read_package
from mdto_graph.i18n import Text, join
from mdto_graph.model.findings import Finding, Severity
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import RDF, Term

_MESSAGES: dict[str, tuple[Severity, Text, Text]] = {
    "unknown-element": (
        "warning",
        Text(
            "ToPX heeft hier geen element {name}. De inhoud is bewaard als generiekeMetadata.",
            "ToPX has no element {name} here. Its content is kept as generiekeMetadata.",
        ),
        Text("Zet eigen gegevens in generiekeMetadata.", "Put data of your own in generiekeMetadata."),
    ),
    "no-entity": (
        "violation",
        Text("{name} beschrijft geen aggregatie of bestand.", "{name} describes no aggregatie or bestand."),
        Text(
            "De gegevens horen in <ToPX><aggregatie> of <ToPX><bestand>.",
            "The metadata belongs in <ToPX><aggregatie> or <ToPX><bestand>.",
        ),
    ),
    "removed": (
        "warning",
        Text(
            "Het record {name} heeft de status verwijderd, en is niet gelezen.",
            "The record {name} has the status verwijderd, and was not read.",
        ),
        Text(
            "Staat het al in een archief, importeer dan alles wat moet blijven met --replace.",
            "If an archive has it already, import all that should stay with --replace.",
        ),
    ),
}
_MEANT = Text("Is {name} bedoeld?", "Did you mean {name}?")
_RIP_HEADER = Text("{file}: in de RIP-header staat: {said}.", "{file}: the RIP header says: {said}.")
_UNKNOWN_KIND = Text(
    "1 Entiteittype is Record, Actor, Activiteit of Mandaat.", "1 Entity type is Record, Actor, Activiteit or Mandaat."
)
_NO_ROWS = Text("De tabel heeft TMLO-kolommen, maar geen rijen.", "The table has TMLO columns, but no rows.")
_LEVEL_ELSEWHERE = Text("Dossier of Stuk hoort in element 3.", "Dossier or Stuk belongs in element 3.")


class TmloReader:
    """Give it the TMLO files of one delivery, then call `finish`."""

    def __init__(self, delivery: Delivery, iris: Iris, encoding: str | None = None) -> None:
        self._delivery, self._iris, self._encoding = delivery, iris, encoding
        self._entities = 0
        self._groups: set[Term] = set()
        self._last_read: dict[EntityFile, Sequence[Entity]] = {}
        self._sidecars: dict[Term, str] = {}

    @staticmethod
    def recognises(root_tag: str) -> bool:
        """Whatever the namespace: the versions of ToPX differ in little else."""
        return name_of(root_tag) in (TOPX, RIP)

    def add_xml(self, root: Xml, file: str, reread: Callable[[], Xml]) -> None:
        iris = self._iris
        package = read_package(root, iris)
        nodes = self._add(package.entities, file, lambda: read_package(reread(), iris).entities)
        if len(nodes) == 1 and name_of(str(root.tag)) == TOPX:
            self._sidecars[nodes[0]] = file
        self._delivery.findings += [self._finding(found, file, nodes) for found in package.findings]
        if package.header:
            said = "; ".join(f"{name} {text}" for name, text in package.header.items() if text)
            self._delivery.notices.append(_RIP_HEADER.format(file=file, said=said))

    def add_table(self, data: bytes, file: str) -> bool:
        """Read a CSV file or workbook. False if it is no TMLO; BrokenFileError if it may be, but cannot be read."""
        from mdto_graph.formats.tables.reader import first_rows, is_workbook, read_table
        from mdto_graph.formats.tables.sheets import Sheet, TableProblem
        from mdto_graph.formats.tmlo.readers.sheets import TmloTable, read_sheets

        iris, encoding = self._iris, self._encoding

        def read(*, located: bool = False) -> TmloTable:
            return read_sheets(read_table(data, file, encoding), iris, located=located)

        try:
            table = read()
        except BrokenFileError:
            if is_workbook(data) or (start := read_sheets([Sheet("", first_rows(data))], iris)).sheets or start.unread:
                raise
            return False
        if not table.sheets:
            for problem in table.unread[:1]:
                raise BrokenFileError(file, join(" ", filter(None, (problem.message, problem.hint))), problem.row)
            return False
        nodes = self._add(table.entities, file, lambda: read(located=True).entities)
        if not table.entities and not is_workbook(data):  # It may have been cut short.
            table.incomplete = True
            table.problems.append(TableProblem("warning", _NO_ROWS, None, None))
        self._delivery.notices += [join(": ", (file, notice)) for notice in table.notices]
        self._delivery.findings += [
            Finding(rule="structure", severity=severity, message=message, hint=hint, file=file, line=row)
            for severity, message, hint, row in (*table.unread, *table.problems)
        ]
        if table.unread or table.incomplete:
            self._delivery.skip("unread", file)
        self._delivery.findings += [
            Finding(
                rule="structure",
                severity="violation",
                message=_UNKNOWN_KIND,
                hint=_LEVEL_ELSEWHERE,
                attribute="entiteittype",
                value=text,
                file=file,
                line=table.entities[index].line,
                node=nodes[index],
            )
            for index, text in table.unknown_kinds
        ]
        return True

    def finish(self) -> None:
        if self._sidecars:
            hierarchy = Hierarchy(self._delivery.graph, self._iris)
            hierarchy.link_by_relations()
            skipping = hierarchy.link_by_folders(self._sidecars)
            self._delivery.findings += [skipped_folder_finding(hierarchy, *found) for found in skipping]

    def _add(self, entities: Sequence[Entity], file: str, reread: Callable[[], Sequence[Entity]]) -> list[Term]:
        source, nodes = EntityFile(file, reread, self._iris, self._last_read), []
        for index, entity in enumerate(entities):
            self._entities += 1
            node = f"_:tmlo-entity-{self._entities}"
            self._delivery.graph.add(node, RDF.type, entity.kind)
            self._delivery.origins[node] = TmloOrigin(source, index, entity.line)
            self._write(node, entity.fields)
            nodes.append(node)
        return nodes

    def _write(self, node: Term, fields: Sequence[Field]) -> None:
        add = self._delivery.graph.add
        for field in fields:
            add(node, field.predicate, field.value)
            if field.fields and field.value not in self._groups:
                self._groups.add(field.value)
                self._write(field.value, field.fields)

    def _finding(self, found: ReaderFinding, file: str, nodes: Sequence[Term]) -> Finding:
        severity, message, hint = _MESSAGES[found.kind]
        if found.kind == "unknown-element":
            known = names_within(found.parent, self._iris)
            for name in get_close_matches(fold(found.name), known, n=1, cutoff=0.75):
                hint = _MEANT.format(name=known[name].xml_name)
        return Finding(
            rule="structure",
            severity=severity,
            message=message.format(name=found.name),
            hint=hint,
            file=file,
            line=found.line,
            node=None if found.entity is None else nodes[found.entity],
        )
