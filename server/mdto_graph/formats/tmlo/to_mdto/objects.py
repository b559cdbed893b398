"""Convert each TMLO entity to its MDTO object, parents first."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from mdto_graph.formats.delivery import Step
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
from mdto_graph.formats.tmlo.to_mdto import derivations
from mdto_graph.formats.tmlo.to_mdto.bestand import file_name, file_properties
from mdto_graph.formats.tmlo.to_mdto.informatieobject import RecordConverter
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.to_mdto.references import References
from mdto_graph.formats.tmlo.to_mdto.report import ConversionReport
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.terms import MDTO, RDF, Term

_UNSEEN = Text(
    "De beperking van dit bestand komt niet in MDTO: die kan alleen op een stuk staan, en blijft een TMLO-gegeven.",
    "The restriction on this bestand does not reach MDTO: only a stuk can carry it, so it stays a TMLO property.",
)
_ADD_STUK = Text(
    "Beschrijf het stuk waar het bestand bij hoort, voordat u het beschikbaar stelt.",
    "Describe the stuk that the bestand belongs to, before you make it available.",
)
_UNCLEAR_PLAN = Text(
    "Element 13.2 zegt niet duidelijk of dit wordt bewaard of vernietigd, dus de waardering is Nader te bepalen.",
    "Element 13.2 does not say clearly whether this is kept or destroyed, so the waardering is Nader te bepalen.",
)
_NAME_THE_PLAN = Text(
    "Schrijf “Vernietiging” of “Overbrenging” in 13.2, en de toelichting in 13.3.",
    "Write “Vernietiging” or “Overbrenging” in 13.2, and the explanation in 13.3.",
)


class ConvertedObject(NamedTuple):
    node: Term
    kind: Term
    pairs: list[Pair]
    entity: Term  # that it was read from
    within: tuple[Step, ...] = ()  # the formaat that a bestand was read from


class ObjectConverter:
    def __init__(
        self, nodes: GroupBuilder, hierarchy: Hierarchy, supplied: TmloDefaults, report: ConversionReport
    ) -> None:
        self._nodes, self._hierarchy, self._report, self._tmlo = nodes, hierarchy, report, hierarchy.tmlo
        self._references = References(nodes, hierarchy, supplied.bron)
        self._records = RecordConverter(nodes, self._references, supplied.archiefvormer, report)
        self._classes = {entity.term: entity.maps_to for entity in elements(nodes.iris).entities}
        self._represents: dict[Term, Term] = {}  # the record of each bestand
        self._numbers = count(1)
        self.findings: list[Finding] = []
        self.sources = self._records.sources

    def convert(self) -> Iterator[ConvertedObject]:
        """MDTO has no class for a mandaat, so that stays what it is."""
        hierarchy, tmlo, report = self._hierarchy, self._tmlo, self._report
        order = list(hierarchy.top_down())
        files = self._files_by_record(order)
        # A dossier that holds nothing but files stands in for their record. Anything larger is more than its files.
        wholes = {whole for part, whole in hierarchy.graph.column(tmlo.valtOnder) if part not in self._represents}
        for entity in order:
            kind, source = hierarchy.kinds[entity], self._nodes.remaining(entity)
            source.take_all(tmlo.valtOnder)
            report.read += source.rest()
            if not self._classes[kind]:
                yield ConvertedObject(entity, kind, report.own(source.rest()), entity)
                continue
            source.take_all(tmlo.entiteittype)
            if kind == tmlo.Bestand:
                yield from self._described_file(entity, source)
                continue
            pairs = report.own(self._identificaties(entity, source) + self._naam(entity, source))
            formaten: tuple[Term, ...] = ()
            if kind == tmlo.Record:
                formaten = source.take_all(tmlo.formaat)
                report.cut_off += hierarchy.names_absent_whole(entity)
                self.findings += (_unclear_plan(entity, text) for text in self._records.unclear_plans(source))
                own_files = files.get(entity, [])
                if own_files and hierarchy.is_above_stuk(entity) and (entity in wholes or not self._is_dossier(entity)):
                    self.findings += map(_unseen_restriction, filter(self._records.is_restricted, own_files))
                    own_files = []
                pairs += self._records.convert(entity, source, hierarchy.parents(entity), own_files)
            yield ConvertedObject(entity, self._classes[kind][0], pairs + report.own(source.rest()), entity)
            for formaat in formaten:
                yield self._further_file(entity, formaat, [(MDTO.isRepresentatieVan, self._references.to(entity))])

    def _is_dossier(self, entity: Term) -> bool:
        return (entity, RDF.type, self._tmlo.Dossier) in self._hierarchy.graph

    def _files_by_record(self, order: list[Term]) -> dict[Term, list[Term]]:
        """A bestand inside another, such as a zip, is a representation of that one's record."""
        kinds, files = self._hierarchy.kinds, dict[Term, list[Term]]()
        for entity in (entity for entity in order if kinds[entity] == self._tmlo.Bestand):
            wholes = (
                p if kinds[p] == self._tmlo.Record else self._represents.get(p) for p in self._hierarchy.parents(entity)
            )
            if record := next(filter(None, wholes), None):
                self._represents[entity] = record
                files.setdefault(record, []).append(entity)
        return files

    def _count_bron(self, entity: Term) -> None:
        if self._references.bron(entity) is None:
            self._report.lacking[MDTO.identificatieBron] += 1
        else:
            self._report.derived[derivations.SUPPLIED_BRON] += 1

    def _identificaties(self, entity: Term, source: Remaining) -> list[Pair]:
        self._count_bron(entity)
        return self._references.identificaties(entity, source)

    def _naam(self, entity: Term, source: Remaining) -> list[Pair]:
        naam = source.take(self._references.name_element(entity, source))
        return [(MDTO.naam, naam)] if naam else []

    def _described_file(self, entity: Term, source: Remaining) -> Iterator[ConvertedObject]:
        """A bestand of ToPX. With several formaten it is as many bestanden, and itself the one of its identifier."""
        tmlo, nodes = self._tmlo, self._nodes
        kenmerk = source.peek(tmlo.identificatiekenmerk)
        formaten = sorted(
            source.take_all(tmlo.formaat),
            key=lambda group: nodes.remaining(group).peek(tmlo.bestandIdentificatiekenmerk) != kenmerk,
        )
        formaat = nodes.remaining(formaten[0] if formaten else "")
        formaat.take_if(tmlo.bestandIdentificatiekenmerk, kenmerk)
        source.take(tmlo.aggregatieniveau)
        link = self._link(entity, source)
        naam = file_name(formaat, nodes) or source.peek(self._references.name_element(entity, source))
        source.take_if(self._references.name_element(entity, source), naam)
        pairs = self._identificaties(entity, source) + self._file(entity, formaat, naam) + link + source.rest()
        within = tuple((tmlo.formaat, group) for group in formaten[:1])
        yield ConvertedObject(entity, MDTO.Bestand, self._report.own(pairs), entity, within)
        for other in formaten[1:]:
            yield self._further_file(entity, other, link)

    def _link(self, entity: Term, source: Remaining) -> list[Pair]:
        """A bestand has one record. Its other relations have no place in MDTO."""
        hierarchy, tmlo, record = self._hierarchy, self._tmlo, self._represents.get(entity)
        link = record and self._references.to(record)
        for group in source.all(tmlo.relatie):
            relation = self._nodes.remaining(group)
            kenmerk = relation.take(tmlo.relatieID)
            target = hierarchy.find(kenmerk, entity)
            if kenmerk and target == record and hierarchy.direction(entity, group, target) == "up":
                link = link or self._references.to_absent(kenmerk, entity)
                relation.take(tmlo.typeRelatie)
                if not relation.rest():
                    source.take_where(tmlo.relatie, group.__eq__)
                break
        return [(MDTO.isRepresentatieVan, link)] if link else []

    def _further_file(self, entity: Term, group: Term, link: list[Pair]) -> ConvertedObject:
        formaat = self._nodes.remaining(group)
        self._count_bron(entity)
        pairs = self._report.own(self._file(entity, formaat, file_name(formaat, self._nodes)) + link)
        node = f"_:tmlo-bestand-{next(self._numbers)}"
        return ConvertedObject(node, MDTO.Bestand, pairs, entity, ((self._tmlo.formaat, group),))

    def _file(self, entity: Term, formaat: Remaining, naam: Term | None) -> list[Pair]:
        tmlo, nodes = self._tmlo, self._nodes
        pairs, derived = file_properties(formaat, nodes)
        self._report.derived.update(derived)
        if kenmerk := formaat.take(tmlo.bestandIdentificatiekenmerk):
            pairs.insert(0, (MDTO.identificatie, nodes.identificatie(kenmerk, self._references.bron(entity))))
        record = self._represents.get(entity, entity)
        formaat.take_where(tmlo.formaatRelatie, lambda other: self._hierarchy.find(other, entity) == record)
        return pairs + ([(MDTO.naam, naam)] if naam else []) + formaat.rest()


def _unseen_restriction(file: Term) -> Finding:
    return Finding(rule="structure", severity="warning", message=_UNSEEN, hint=_ADD_STUK, node=file)


def _unclear_plan(record: Term, text: str) -> Finding:
    return Finding(
        rule="structure", severity="warning", message=_UNCLEAR_PLAN, hint=_NAME_THE_PLAN, value=text, node=record
    )
