"""What an import tells the operator beside its report."""

from collections.abc import Iterator

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.imports.leave_out import LeftOut
from mdto_graph.catalog.lists.relink import links_are_current
from mdto_graph.i18n import Text, listing, plural

_OBJECTS = Text(
    "Weggelaten: {count} object dat is ingetrokken.|Weggelaten: {count} objecten die zijn ingetrokken, of daar onder "
    "vallen.",
    "Left out: {count} object that has been withdrawn.|Left out: {count} objects that have been withdrawn, or are "
    "part of one that has.",
)
_REFERENCES = Text(
    "Weggelaten: de verwijzingen naar {count} ingetrokken object.|Weggelaten: de verwijzingen naar {count} ingetrokken "
    "objecten.",
    "Left out: the references to {count} withdrawn object.|Left out: the references to {count} withdrawn objects.",
)
_READMIT = Text(
    "{what} Weer toelaten kan met: mdto-graph archives readmit {archive} OBJECT",
    "{what} To let it in again: mdto-graph archives readmit {archive} OBJECT",
)
_STILL_NAMED = Text(
    "De naam van {count} verwijderd object blijft openbaar, in een verwijzing: {names}.|"
    "De namen van {count} verwijderde objecten blijven openbaar, in verwijzingen: {names}.",
    "The naam of {count} removed object stays public, in a reference: {names}.|"
    "The names of {count} removed objects stay public, in references: {names}.",
)
_WITHDRAW = Text(
    "{what} Haal de verwijzing uit de levering, of gebruik: mdto-graph archives withdraw {archive} KENMERK",
    "{what} Take the reference out of the delivery, or use: mdto-graph archives withdraw {archive} KENMERK",
)
_LOST = Text(
    "De lijst van ingetrokken objecten was beschadigd, en is vervallen. Trek die objecten opnieuw in.",
    "The list of withdrawn objects was damaged, and has been dropped. Withdraw those objects again.",
)
_OLD_LINKS = Text(
    "Deze gegevens zijn van een eerdere versie. Tot de eerste schrijfactie, of `mdto-graph compact`, telt een proef "
    "een object ook als gewijzigd als het alleen een koppeling naar een register krijgt.",
    "This data is from an earlier release. Until the first write, or `mdto-graph compact`, a dry run also counts an "
    "object as updated if it only gains a link to a register.",
)


def on_outdated_links(view: View) -> Iterator[Text]:
    """For a dry run with updates: a real import would first upgrade the stored links."""
    if not links_are_current(view.snapshot):
        yield _OLD_LINKS


def on_left_out(left_out: LeftOut, archive: str) -> Iterator[Text]:
    for count, forms in ((left_out.objects, _OBJECTS), (left_out.references, _REFERENCES)):
        if count:
            yield _READMIT.format(what=plural(count, forms), archive=archive)


def on_names_that_stay(objects: list[tuple[str, str]], archive: str) -> Iterator[Text]:
    """Each object is a naam and a kenmerk."""
    if objects:
        names = listing((f"{naam!r} ({kenmerk})" if kenmerk else repr(naam) for naam, kenmerk in objects), most=5)
        yield _WITHDRAW.format(what=plural(len(objects), _STILL_NAMED).format(names=names), archive=archive)


def on_lost_withdrawals(view: View, archive: str) -> Iterator[Text]:
    document = records.document_name(archive, records.WITHDRAWN)
    if view.snapshot.documents(document) and records.salvage(view.snapshot, document) is None:
        yield _LOST
