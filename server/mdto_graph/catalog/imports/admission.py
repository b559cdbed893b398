"""Validates a delivery together with the archive that it goes into, and guards against personal data."""

from dataclasses import dataclass, field, replace

from mdto_graph.catalog import validation
from mdto_graph.catalog.archives import personal_data
from mdto_graph.catalog.archives.personal_data import PersonalData
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.withdrawn import WithdrawnObjects
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.imports.identity import Identities
from mdto_graph.catalog.imports.leave_out import LeftOut, leave_out
from mdto_graph.catalog.imports.stored_neighbours import StoredNeighbours, add_stubs, load_referenced_nodes
from mdto_graph.errors import RefusedError
from mdto_graph.formats.delivery import Delivery, Progress
from mdto_graph.formats.tmlo.persons import natural_persons
from mdto_graph.i18n import Text, counted, listing
from mdto_graph.model.findings import Finding
from mdto_graph.model.terms import Term
from mdto_graph.store.index.rows import PendingReference
from mdto_graph.validation.report import Report

_INVALID = Text(
    "Er is niets geïmporteerd: de levering heeft {violations}, of sla de levering met --allow-invalid op zoals zij is.",
    "Nothing was imported: the delivery has {violations}, or store the delivery as it is with --allow-invalid.",
)
_VIOLATIONS = Text("fout. Herstel die|fouten. Herstel die", "violation. Mend it|violations. Mend them")
_UNREAD = Text(
    "Er is niets geïmporteerd: niet gelezen is {files}. Daar kunnen objecten in staan, die --replace zou verwijderen. "
    "Herstel dat of haal het uit de levering, of importeer zonder --replace.",
    "Nothing was imported: {files} could not be read, and may hold objects that --replace would remove. Mend that or "
    "take it out of the delivery, or import without --replace.",
)
_ALL_WITHDRAWN = Text(
    "Er is niets geïmporteerd: alle objecten in de levering zijn ingetrokken. Weer toelaten kan met "
    "`mdto-graph archives readmit`.",
    "Nothing was imported: every object in the delivery has been withdrawn. `mdto-graph archives readmit` lets one in "
    "again.",
)
_EMPTY = Text(
    "Er is niets geïmporteerd: de levering bevat geen informatieobject of bestand.",
    "Nothing was imported: the delivery has no informatieobject or bestand.",
)
_PERSONAL = Text(
    "Er is niets geïmporteerd: de levering bevat {what}, en deze gegevensmap is openbaar. Laat de persoonsgegevens weg "
    "met --withhold-personal-data, of importeer in een besloten gegevensmap: een nieuwe, gemaakt met --closed.",
    "Nothing was imported: the delivery holds {what}, and this data folder is public. Leave the personal data out with "
    "--withhold-personal-data, or import into a closed data folder: a new one, created with --closed.",
)
_INSEPARABLE = Text(
    "Er is niets geïmporteerd: een burgerservicenummer staat ook in een IRI, een URL of een ander kenmerk, en is daar "
    "niet uit weg te laten. Wijzig die in de bron, of importeer in een besloten gegevensmap, gemaakt met --closed.",
    "Nothing was imported: a burgerservicenummer is also part of an IRI, a URL or another kenmerk, and cannot be left "
    "out of that. Change those at the source, or import into a closed data folder, created with --closed.",
)
_BSN = Text("een burgerservicenummer", "a burgerservicenummer")
_PERSON = Text("gegevens van een natuurlijk persoon", "the details of a natural person")


class RefusedImportError(RefusedError):
    """A delivery that was not stored, with its report."""

    def __init__(self, message: Text, report: Report) -> None:
        super().__init__(message)
        self.report = report

    def __reduce__(self) -> tuple[type["RefusedImportError"], tuple[Text, Report]]:
        return type(self), (self.text, self.report)  # The server imports in another process.


class InvalidDeliveryError(RefusedImportError):
    """The delivery has violations. `report` says which."""


class PersonalDataError(RefusedImportError):
    """The delivery holds personal data, and the data folder is not closed. `report` says where."""


@dataclass
class AdmissionResult:
    """A delivery that may be stored."""

    report: Report
    identities: Identities
    loaded: set[Term]  # stored nodes that the graph now has too
    arrivals: list[tuple[PendingReference, Term]]
    personal: PersonalData = field(default_factory=PersonalData)
    withheld: int = 0
    left_out: LeftOut = field(default_factory=LeftOut)


class Admission:
    def __init__(
        self, delivery: Delivery, view: View, name: str, stored: StoredArchive | None, anew: bool, progress: Progress
    ) -> None:
        """With `anew` the stored archive only gives objects their IRIs, as it will be replaced."""
        self._delivery, self._view, self._name, self._stored = delivery, view, name, stored
        self._anew = anew
        self._existing_archive = None if anew else stored
        withdrawn = WithdrawnObjects(view.snapshot, name)
        self._left_out = leave_out(delivery, withdrawn, view.iris, self._existing_archive) if withdrawn else LeftOut()
        self._progress = progress
        self._loaded = (
            load_referenced_nodes(delivery.graph, self._existing_archive) if self._existing_archive else set()
        )

    def run(self, *, allow_invalid: bool, withhold: bool) -> AdmissionResult:
        """Links the delivery's graph in place. Raises where the delivery may not be stored."""
        graph, iris = self._delivery.graph, self._view.iris
        guarded = withhold or not self._view.snapshot.closed
        persons = natural_persons(graph, iris) if guarded else set()
        admitted = self._check(personal_data.findings_for(self._delivery, persons, iris))
        found = personal_data.find(self._delivery, admitted.report, persons, iris)
        refusal = _PERSONAL.format(what=_BSN if found.numbers else _PERSON) if found and guarded else None
        if found and withhold:
            refusal = None if personal_data.withhold(self._delivery, found) else _INSEPARABLE
            before, admitted = admitted.report, replace(self._check([]), withheld=found.count)
            personal_data.note_withheld(admitted.report, before)
        admitted.personal, admitted.left_out = found, self._left_out
        found.remove_from(admitted.report)
        if self._left_out.redaction:
            admitted.report = self._left_out.redaction.report(admitted.report)
        if refusal:
            raise PersonalDataError(refusal, admitted.report)
        if refusal := self._objection(admitted, allow_invalid):
            raise InvalidDeliveryError(refusal, admitted.report)
        if not self._view.snapshot.closed:
            admitted.report.notices += filter(
                None, [personal_data.restriction_notice(graph, admitted.identities.kinds)]
            )
        return admitted

    def _objection(self, admitted: AdmissionResult, allow_invalid: bool) -> Text | None:
        if self._anew and self._delivery.unread:
            return _UNREAD.format(files=listing(map(admitted.personal.blank_out, self._delivery.unread), most=5))
        if not admitted.identities.kinds:
            return _ALL_WITHDRAWN if self._left_out.objects else _EMPTY
        if (count := admitted.report.counts["violation"]) and not allow_invalid:
            return _INVALID.format(violations=counted(count, _VIOLATIONS))
        return None

    def _check(self, findings: list[Finding]) -> AdmissionResult:
        graph, index = self._delivery.graph, self._stored.index if self._stored else None
        identities = Identities(graph, self._name, self._view.iris, index)
        context, findings = StoredNeighbours(), [*self._delivery.findings, *findings]
        if self._existing_archive:
            context = add_stubs(graph, self._existing_archive, identities)
            findings += [*identities.lost(), *context.findings]
        report = validation.check_delivery(
            replace(self._delivery, findings=findings),
            self._view.registry,
            context=context.stubs | self._loaded,
            progress=self._progress,
        )
        graph.forget(context.stubs)
        return AdmissionResult(report, identities, self._loaded, context.arrivals)
