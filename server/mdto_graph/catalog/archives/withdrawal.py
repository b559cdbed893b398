"""Withdrawing one object from an archive for good, and readmitting it."""

import json
from collections import Counter
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.mentions import Mentions, verwijzingen_with_kenmerk
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.archives.redaction import Redaction
from mdto_graph.catalog.archives.withdrawn import Identity, WithdrawnObjects
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.errors import GoneError, NotFoundError, UsageError
from mdto_graph.i18n import Text, listing
from mdto_graph.model.iris import Iris, check_name
from mdto_graph.model.references import Key
from mdto_graph.model.schema import RECORD_CLASSES
from mdto_graph.model.terms import MDTO, Term, literal, value_of
from mdto_graph.store.index.rows import wanted_by_key
from mdto_graph.store.protocols import Transaction

#: The document that lists the archives whose withdrawn objects are still in the store's files.
UNPURGED = "unpurged.json"

_UNKNOWN = Text(
    "Het archief {archive} heeft geen informatieobject of bestand met de IRI of het kenmerk {object!r}.",
    "The archive {archive} has no informatieobject or bestand with the IRI or kenmerk {object!r}.",
)
_ALREADY = Text("{object!r} is al ingetrokken uit {archive}.", "{object!r} has been withdrawn from {archive} already.")
_AMBIGUOUS = Text(
    "Meer dan één object heeft het kenmerk {object!r}. Geef de IRI: {iris}.",
    "More than one object has the kenmerk {object!r}. Give the IRI: {iris}.",
)
_NOT_WITHDRAWN = Text(
    "Uit {archive} is geen object ingetrokken met de IRI of het kenmerk {object!r}. Een onderdeel komt terug met het "
    "object waarmee het is ingetrokken.",
    "No object with the IRI or kenmerk {object!r} was withdrawn from {archive}. A part is readmitted with the object "
    "that it was withdrawn with.",
)


@dataclass(frozen=True, kw_only=True)
class Withdrawal:
    """What a withdrawal took out, or with `dry_run` would."""

    archive: str
    iri: str | None  # None for an object that was only referred to
    naam: str
    informatieobjecten: int
    bestanden: int
    references: int  # from objects that stay, in any archive
    also_in: list[str]  # other archives that have a copy of their own, which stays
    dry_run: bool

    @property
    def objects(self) -> int:
        return self.informatieobjecten + self.bestanden

    def as_json(self) -> dict[str, object]:
        return {"objects": self.objects, **asdict(self)}


def withdraw(
    catalog: Catalog,
    archive: str,
    object_: str,
    *,
    dry_run: bool = False,
    confirm: Callable[[Withdrawal], None] | None = None,
) -> Withdrawal:
    """Take out an object, given by IRI or kenmerk, with its parts, its bestanden and every mention of them.

    `confirm` is called before anything is changed, and can stop it by raising.
    """
    catalog.view().archive(archive)  # Or a wrong name would create a data folder.
    object_ = object_.encode(errors="replace").decode()
    with catalog.writing(dry_run=dry_run) as (transaction, view):
        plan = _Plan(view, archive, object_)
        withdrawal = plan.summary(dry_run)
        if not dry_run:
            if confirm:
                confirm(withdrawal)
            if catalog.settings.store_url:  # It drops the earlier documents at once. A data folder waits for `compact`.
                transaction.purge()
            plan.carry_out(transaction)
    return withdrawal


def readmit(catalog: Catalog, archive: str, object_: str) -> int:
    """Let deliveries hold a withdrawn object and its parts again. Returns how many objects that concerns."""
    check_name(archive, "an archive")
    if not WithdrawnObjects(catalog.view().snapshot, archive):
        catalog.view().archive(archive)
    with catalog.writing() as (transaction, view):
        withdrawn, iri = WithdrawnObjects(view.snapshot, archive), _as_iri(object_, view.iris)
        if not withdrawn.knows(iri, object_):
            raise NotFoundError(_NOT_WITHDRAWN.format(archive=archive, object=object_))
        before = withdrawn.count
        withdrawn.remove(iri, object_)
        withdrawn.save(transaction)
        if archive in view.archives:
            records.put_record(transaction, replace(view.archive(archive), withdrawn=withdrawn.count))
    return before - withdrawn.count


class _Plan:
    """The objects that go, and their mentions in each archive."""

    def __init__(self, view: View, name: str, object_: str) -> None:
        view.archive(name)
        records.require_documents(view.snapshot, name)
        self._view, self._name = view, name
        self._archive = archive = StoredArchive(view.snapshot, name)
        self._withdrawn = WithdrawnObjects(view.snapshot, name)
        self._objects = self._find(object_)
        self._iris = {one.iri for one in self._objects if one.iri}
        self._kinds = Counter(stored.kind for stored in archive.index.stored(self._iris).values())
        sharing = archive.index.with_keys(key for one in self._objects for key in one.keys)
        self._shared = {key for key, others in sharing.items() if any(one.iri not in self._iris for one in others)}
        self._namesakes = {one.naam for one in self._objects if self._has_namesake(one.naam)}
        self._also_in: list[str] = []
        self._mentions = [self._own_mentions(), *(self._in_other(other) for other in view.archives if other != name)]

    def summary(self, dry_run: bool) -> Withdrawal:
        iri, naam, _ = self._objects[0]
        return Withdrawal(
            archive=self._name,
            iri=iri and iri[1:-1],
            naam=naam,
            informatieobjecten=self._kinds[MDTO.Informatieobject],
            bestanden=self._kinds[MDTO.Bestand],
            references=sum(mentions.references for mentions in self._mentions),
            also_in=self._also_in,
            dry_run=dry_run,
        )

    def carry_out(self, transaction: Transaction) -> None:
        self._withdrawn.add(self._objects, self._shared)
        self._withdrawn.save(transaction)
        records.mark_gone(transaction, self._name, self._iris)
        redaction = Redaction(self._objects, {*self._namesakes, *(value_of(kenmerk) for kenmerk, _ in self._shared)})
        unpurged = set(json.loads(records.salvage(transaction.before, UNPURGED) or b"[]"))
        for mentions in self._mentions:
            record = self._view.archive(mentions.archive.name)
            if record.name == self._name:
                record = self._without_objects(record)
            if removed := mentions.remove(transaction):
                record = replace(record, triples=record.triples - removed, modified=records.now())
                _redact(transaction, record, redaction)
                unpurged.add(record.name)
        transaction.put_document(UNPURGED, json.dumps(sorted(unpurged)).encode())

    def _without_objects(self, record: ArchiveRecord) -> ArchiveRecord:
        return replace(
            record,
            informatieobjecten=record.informatieobjecten - self._kinds[MDTO.Informatieobject],
            bestanden=record.bestanden - self._kinds[MDTO.Bestand],
            withdrawn=self._withdrawn.count,
        )

    def _find(self, object_: str) -> list[Identity]:
        """The object and then all below it. One that `--replace` removed may still be found in references."""
        index, iri = self._archive.index, _as_iri(object_, self._view.iris)
        found = list(index.stored([iri])) or self._archive.with_kenmerk(object_)
        if len(found) > 1:
            raise UsageError(_AMBIGUOUS.format(object=object_, iris=listing((one[1:-1] for one in found), most=5)))
        if found:
            iris = [found[0], *index.descendants(found[0])]
            keys: dict[Term, list[Key]] = {}
            for node, key in index.keys_of(iris):
                keys.setdefault(node, []).append(key)
            return [Identity(node, one.naam, keys.get(node, [])) for node, one in index.stored(iris).items()]
        named = verwijzingen_with_kenmerk(self._archive, literal(object_))
        if absent := [Identity(None, naam, [key]) for _, key, naam in named if index.pending([wanted_by_key(key)])]:
            return absent
        known = self._withdrawn.knows(iri, object_) or self._withdrawn.has_iri(iri)
        error, message = (GoneError, _ALREADY) if known else (NotFoundError, _UNKNOWN)
        raise error(message.format(archive=self._name, object=object_))

    def _has_namesake(self, naam: str) -> bool:
        limit = len(self._iris) + 1
        return any(set(self._archive.index.named(naam, kind, limit)) - self._iris for kind in RECORD_CLASSES)

    def _own_mentions(self) -> Mentions:
        mentions = Mentions(self._archive, self._iris)
        mentions.add_links_to(self._iris)
        wanted = [wanted_by_key(key) for one in self._objects for key in one.keys if key not in self._shared]
        wanted += (literal(one.naam) for one in self._objects if one.naam not in self._namesakes)
        mentions.add_open_references({pending.value for pending in self._archive.index.pending(wanted)})
        return mentions

    def _in_other(self, name: str) -> Mentions:
        """Another organisation may use the same identificatie for something else, so there the naam must agree too."""
        archive = StoredArchive(self._view.snapshot, name)
        names = {key: one.naam for one in self._objects for key in one.keys}
        copies = set(archive.index.stored(self._iris))
        if copies or any(
            one.naam == names[key] for key, same in archive.index.with_keys(names).items() for one in same
        ):
            self._also_in.append(name)
        mentions = Mentions(archive, ())
        mentions.add_links_to(self._iris - copies)
        by_text = {wanted_by_key(key): naam for key, naam in names.items()}
        waiting = {pending.value: by_text[pending.wanted] for pending in archive.index.pending(by_text)}
        said = ((s, value_of(o)) for s, p, o in archive.about(waiting) if p == MDTO.verwijzingNaam)
        mentions.add_open_references({verwijzing for verwijzing, naam in said if naam == waiting[verwijzing]})
        return mentions


def _redact(transaction: Transaction, record: ArchiveRecord, redaction: Redaction) -> None:
    """Store the record and its reports without the names of what was withdrawn."""
    imports = tuple(replace(one, source=redaction.source(one.source)) for one in record.imports)
    cleaned = replace(record, imports=imports)
    records.put_record(transaction, cleaned)
    if cleaned != record:
        records.save_provenance(transaction, cleaned)
    for number in record.reports:
        report = records.stored_report(transaction.before, record, number)
        redacted = redaction.report(report)
        if redacted != report:
            records.put_report(transaction, record.name, number, redacted)


def _as_iri(text: str, iris: Iris) -> Term:
    """The address of an object's page stands for the object."""
    iri = text.strip().removeprefix("<").removesuffix(">")
    return f"<{iri.replace(f'{iris.base}/doc/', f'{iris.base}/id/', 1)}>"
