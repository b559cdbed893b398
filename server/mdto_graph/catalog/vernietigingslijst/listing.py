"""A vernietigingslijst as data: its rows, their totals, and what it says about its own basis."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from hashlib import sha256
from typing import NamedTuple

from mdto_graph.i18n import Text, counted, listing, plural, verbatim
from mdto_graph.model.terms import Term

#: The parts of a list, by the name that JSON gives them.
SECTIONS = {
    "due": Text("Te vernietigen", "To be destroyed"),
    "set_apart": Text("Apart gezet", "Set apart"),
    "undecided": Text("Nog niet te beoordelen", "Cannot be judged yet"),
}
#: What whoever signs the list fills in.
SIGNERS = (
    Text("Opgesteld door", "Drawn up by"),
    Text("Proceseigenaar", "Process owner"),
    Text("Archivaris", "Archivist"),
)
SIGNATURE_FIELDS = (Text("Naam", "Name"), Text("Datum", "Date"), Text("Handtekening", "Signature"))

_RULE = Text(
    "Een rij is de hoogste aggregatie met de waardering Tijdelijk te bewaren waarvan de bewaartermijn op of vóór de "
    "peildatum eindigt. Alles eronder is ook beoordeeld.",
    "A row is the highest aggregation with the waardering Tijdelijk te bewaren whose bewaartermijn ends on or before "
    "the reference date. All that is under it has been judged too.",
)
_FUTURE = Text(
    "De peildatum ligt in de toekomst: vernietig niets vóór de einddatum ervan en van de onderdelen.",
    "The reference date is in the future: destroy nothing before its end date and those of its parts.",
)
_UNREADABLE = Text(
    "Door beschadiging is niet nagegaan of er onderdelen staan in: {archives}.",
    "Because of damage, parts could not be looked for in: {archives}.",
)
_CHECKED = Text("Getoetst aan {lists}.", "Checked against {lists}.")
_UNCHECKED = Text(
    "{count} te vernietigen rij is niet aan een selectielijst getoetst: de informatiecategorie ontbreekt, of heeft in "
    "geen geladen selectielijst een eenduidige waardering.|{count} te vernietigen rijen zijn niet aan een "
    "selectielijst getoetst: de informatiecategorie ontbreekt, of heeft in geen geladen selectielijst een eenduidige "
    "waardering.",
    "{count} row to be destroyed was not checked against a selectielijst: its informatiecategorie is missing, or has "
    "no clear waardering in a loaded selectielijst.|{count} rows to be destroyed were not checked against a "
    "selectielijst: their informatiecategorie is missing, or has no clear waardering in a loaded selectielijst.",
)
_INHERITING = Text(
    "{count} onderdeel is tijdelijk te bewaren zonder eigen bewaartermijn, en volgt die van zijn aggregatie."
    "|{count} onderdelen zijn tijdelijk te bewaren zonder eigen bewaartermijn, en volgen die van hun aggregatie.",
    "{count} part is to be kept temporarily without a bewaartermijn of its own, and follows its aggregation's."
    "|{count} parts are to be kept temporarily without a bewaartermijn of their own, and follow their aggregation's.",
)
_DESTROYED = Text("Al vernietigd, en daarom weggelaten: {objects}.", "Already destroyed, and so left out: {objects}.")
_VIOLATIONS = Text(
    "Dit archief bevat een levering die niet conform MDTO is; lees ook het rapport daarvan.",
    "This archive holds a delivery that does not conform to MDTO; read its report as well.",
)
_ONLY_METADATA = Text(
    "De lijst berust alleen op de metagegevens, en weet niets van lopende procedures, Woo-verzoeken of hotspots.",
    "The list rests on the metadata alone, and knows nothing of pending proceedings, Woo requests or hotspots.",
)
_OBJECTS = Text("informatieobject|informatieobjecten", "information object|information objects")


class Reason(NamedTuple):
    code: str
    message: Text
    objects: tuple[Term, ...] = ()  # the parts that it is about


class Extent(NamedTuple):
    stukken: int
    bestanden: int
    bytes: int

    def in_words(self) -> list[Text]:
        units = ("stuk|stukken", "bestand|bestanden", "byte|bytes")
        return [counted(amount, verbatim(unit)) for amount, unit in zip(self, units, strict=True)]


@dataclass(frozen=True, kw_only=True)
class DestructionRow:
    term: Term
    kenmerk: str
    naam: str
    niveau: str
    part_of: str
    begin: str | None  # a year, month or day
    end: str | None
    archiefvormer: str
    informatiecategorie: str
    selectielijst: str
    checked: bool  # against a loaded selectielijst
    termijn: str | None  # an xsd:duration
    einddatum: date | None
    extent: Extent | None  # None for what cannot be judged
    reasons: tuple[Reason, ...]


@dataclass(frozen=True, kw_only=True)
class Vernietigingslijst:
    archive: str
    title: str
    day: date
    drawn_up: date
    modified: str  # when the archive last changed
    conforms: bool
    unreadable: list[str]  # damaged archives, in which parts of these objects could not be looked for
    sections: dict[str, list[DestructionRow]]
    totals: dict[str, Extent]  # of `due` and `set_apart`; what two rows share counts once
    inheriting: int  # parts that are to be destroyed by the bewaartermijn of their aggregation
    destroyed: int
    selectielijsten: list[Text]  # that rows were checked against

    @property
    def fingerprint(self) -> str:
        """Ties a signed print to a workbook: it changes with the date, and with any row that is to be destroyed."""
        rows = sorted(f"{row.term} {row.einddatum} {tuple(row.extent or ())}" for row in self.sections["due"])
        return sha256("\n".join([self.day.isoformat(), *rows]).encode()).hexdigest()[:12]

    def basis(self) -> Iterator[Text]:
        yield _RULE
        if self.day > self.drawn_up:
            yield _FUTURE
        if self.selectielijsten:
            yield _CHECKED.format(lists=listing(self.selectielijsten))
        if unchecked := sum(not row.checked for row in self.sections["due"]):
            yield plural(unchecked, _UNCHECKED)
        if self.inheriting:
            yield plural(self.inheriting, _INHERITING)
        if self.destroyed:
            yield _DESTROYED.format(objects=counted(self.destroyed, _OBJECTS))
        if not self.conforms:
            yield _VIOLATIONS
        if self.unreadable:
            yield _UNREADABLE.format(archives=listing(self.unreadable))
        yield _ONLY_METADATA
