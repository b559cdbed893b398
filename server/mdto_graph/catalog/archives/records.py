"""The documents that are kept for each archive, beside its graph.

archives/{name}/record.json        its title, size and imports
archives/{name}/report-{n}.json    the report on an import
archives/{name}/gone.txt           a hash of each removed IRI, for 410 Gone
archives/{name}/withdrawn.json     hashes of withdrawn objects: see `withdrawn`
archives/{name}/relinked.json      see `skolem_iris`
"""

import json
from collections.abc import Collection, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from difflib import get_close_matches
from hashlib import blake2b

from mdto_graph.errors import GoneError, NotFoundError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCTERMS, PROV, RDF, XSD, Term, Triple, literal
from mdto_graph.store.damage import DamagedError, damaged
from mdto_graph.store.manifest import altered, missing
from mdto_graph.store.protocols import Content, Snapshot, Transaction
from mdto_graph.validation.report import Report

#: What stands where a name has been taken out of a record or report.
BLANK = "[weggelaten]"
WITHDRAWN = "withdrawn.json"

_FOLDER = "archives/"
_RECORD = "/record.json"
_GONE = "/gone.txt"
MEND_ARCHIVE = Text(
    "Lever het opnieuw met `mdto-graph import --replace`, verwijder het, of zet een back-up terug.",
    "Deliver it again with `mdto-graph import --replace`, remove it, or restore a backup.",
)


@dataclass(frozen=True, kw_only=True)
class ImportRecord:
    """One import into an archive."""

    number: int  # from 1, within the archive
    started: str  # as an xsd:dateTime, in UTC
    ended: str
    source: str
    replace: bool
    added: int  # these four count informatieobjecten and bestanden
    updated: int
    unchanged: int
    removed: int
    withheld: int  # persons and identificaties
    conforms: bool
    counts: dict[str, int]  # findings, by severity
    left_out: int = 0  # informatieobjecten and bestanden that had been withdrawn


@dataclass(frozen=True, kw_only=True)
class ArchiveRecord:
    """An archive's name, size and history."""

    name: str
    informatieobjecten: int
    bestanden: int
    triples: int
    modified: str  # when the content last changed
    imports: tuple[ImportRecord, ...]  # the oldest first; never empty
    title: str = ""
    description: str = ""
    withdrawn: int = 0  # informatieobjecten and bestanden that later deliveries cannot bring back

    @property
    def objects(self) -> int:
        return self.informatieobjecten + self.bestanden

    @property
    def created(self) -> str:
        return self.imports[0].ended

    @property
    def conforms(self) -> bool:
        """The verdict on the latest delivery."""
        return self.imports[-1].conforms

    @property
    def reports(self) -> list[int]:
        """The imports whose report is kept: those since the archive was last replaced."""
        since = max((record.number for record in self.imports if record.replace), default=1)
        return [record.number for record in self.imports if record.number >= since]

    def as_json(self, iris: Iris) -> dict[str, object]:
        return {
            "name": self.name,
            "uri": iris.archive(self.name)[1:-1],
            "objects": self.objects,
            "created": self.created,
            "conforms": self.conforms,
            **asdict(self),
            "imports": [asdict(record) for record in self.imports],
        }


def now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def document_name(archive: str, file: str) -> str:
    return f"{_FOLDER}{archive}/{file}"


def load_archives(content: Content) -> tuple[dict[str, ArchiveRecord], dict[str, DamagedError]]:
    """Every archive by name and in that order: the sound ones, and those whose record or graph is lost."""
    recorded = (name.split("/")[1] for name in content.documents(_FOLDER) if name.endswith(_RECORD))
    archives, errors = {}, {}
    for name in sorted({*recorded, *content.indexed}):
        try:
            archives[name] = _load(content, name)
        except DamagedError as error:
            errors[name] = damaged_archive(name, error.as_damage().what)
    return archives, errors


def _load(content: Content, name: str) -> ArchiveRecord:
    document, graph = _FOLDER + name + _RECORD, content.iris.archive(name)
    if (text := content.document(document)) is None:
        raise damaged_archive(name, missing(document))
    fields = json.loads(text)
    imports = tuple(ImportRecord(**record) for record in fields.pop("imports"))
    archive = ArchiveRecord(**fields, imports=imports)
    if archive.name != name or name not in content.indexed:
        raise damaged_archive(name, missing(f"indexes/{name}.sqlite"))
    if archive.triples and graph not in content.graphs:
        raise damaged_archive(name, missing(graph))
    return archive


def damaged_archive(name: str, cause: Text) -> DamagedError:
    error = damaged(Text("Het archief {name}", "The archive {name}").format(name=name), cause, MEND_ARCHIVE)
    error.archive = name
    return error


def salvage(snapshot: Snapshot, document: str) -> bytes | None:
    """A document, or None if it is absent or damaged. An import that must not lose one verifies it first."""
    try:
        return snapshot.document(document)
    except DamagedError:
        return None


def require_documents(snapshot: Snapshot, name: str, *, reports: bool = True) -> None:
    """Raise DamagedError if one of an archive's documents is damaged. The summary of a report does not count."""
    for document in snapshot.documents(document_name(name, "")):
        is_report = document.startswith(document_name(name, "report-"))
        if (not is_report or (reports and ".digest" not in document)) and salvage(snapshot, document) is None:
            raise damaged_archive(name, altered(document))


def not_found_error(snapshot: Snapshot, name: str, known: Collection[str]) -> NotFoundError:
    """The error for an archive that is not there."""
    if _FOLDER + name + _GONE in snapshot.documents(_FOLDER):
        message = Text("Het archief {name!r} is verwijderd.", "The archive {name!r} has been removed.")
        return GoneError(message.format(name=name))
    message = Text("Er is geen archief {name!r}.{hint}", "There is no archive {name!r}.{hint}")
    near = get_close_matches(name.lower(), known, n=1)
    hint = Text(" Bedoelt u {near!r}?", " Did you mean {near!r}?").format(near=near[0]) if near else ""
    return NotFoundError(message.format(name=name, hint=hint))


def stored_report(snapshot: Snapshot, archive: ArchiveRecord, number: int | None = None) -> Report:
    """The report on one of the archive's imports; without a number, on the latest."""
    from mdto_graph.validation.reports import load_report

    number = archive.imports[-1].number if number is None else number
    content = snapshot.document(report_name(archive.name, number))
    if content is None:
        message = Text(
            "Het archief {name!r} heeft geen rapport van import {number}.",
            "The archive {name!r} has no report on import {number}.",
        )
        raise NotFoundError(message.format(name=archive.name, number=number))
    return load_report(content)


def is_gone(snapshot: Snapshot, iri: Term) -> bool:
    """Whether an archive or object has been removed. Ask it for what is absent: another archive may still hold it."""
    mark = _tombstone(iri, snapshot.iris)
    names = [name for name in snapshot.documents(_FOLDER) if name.endswith(_GONE)]
    return any(mark in (salvage(snapshot, name) or b"") for name in names)


def save(transaction: Transaction, archive: ArchiveRecord, report: Report) -> None:
    """Store an archive's record, the report on its latest import, and its imports as PROV-O."""
    iris, latest = transaction.before.iris, archive.imports[-1]
    put_record(transaction, archive)
    if not transaction.before.closed:  # The report is public, and a line of a broken file can hold anything.
        report = replace(report, findings=[replace(f, excerpt=None) if f.excerpt else f for f in report.findings])
    put_report(transaction, archive.name, latest.number, report)
    if latest.replace:
        save_provenance(transaction, archive)
    else:
        transaction.change(iris.imports(archive.name), (), _provenance(archive.name, latest, iris), union=False)


def put_report(transaction: Transaction, name: str, number: int, report: Report) -> None:
    from mdto_graph.catalog.archives import report_summaries
    from mdto_graph.validation.reports import dump_report

    transaction.put_document(report_name(name, number), dump_report(report))
    report_summaries.save(transaction, name, number, report)


def drop_history(transaction: Transaction, name: str) -> None:
    """Before an archive is replaced: drop its reports, which quote what goes, and any damaged document."""
    for document in transaction.before.documents(document_name(name, "")):
        if document.startswith(document_name(name, "report-")) or salvage(transaction.before, document) is None:
            transaction.put_document(document, None)


def save_provenance(transaction: Transaction, archive: ArchiveRecord) -> None:
    """Write all the imports as PROV-O again, after an earlier one has changed."""
    iris = transaction.before.iris
    triples = {triple for record in archive.imports for triple in _provenance(archive.name, record, iris)}
    transaction.replace(iris.imports(archive.name), triples, union=False)


def note_change(transaction: Transaction, archive: ArchiveRecord, growth: int) -> None:
    """Record a change that was no import, by which the archive has this many more triples."""
    put_record(transaction, replace(archive, triples=archive.triples + growth, modified=now()))


def erase(transaction: Transaction, name: str) -> None:
    """Drop all that is kept beside an archive's graph, except the hashes of what was removed or withdrawn."""
    for document in transaction.before.documents(document_name(name, "")):
        if not document.endswith((_GONE, WITHDRAWN)) or salvage(transaction.before, document) is None:
            transaction.put_document(document, None)
    transaction.replace(transaction.before.iris.imports(name), (), union=False)


def mark_gone(transaction: Transaction, name: str, gone: Collection[Term], present: Iterable[Term] = ()) -> None:
    """Remember what has left an archive, and forget that of what is back in it."""
    iris, document = transaction.before.iris, _FOLDER + name + _GONE
    before = set((salvage(transaction.before, document) or b"").split())
    after = before | {_tombstone(term, iris) for term in gone}
    if before:
        after.difference_update(_tombstone(term, iris) for term in present)
    if after != before:
        transaction.put_document(document, b"\n".join(sorted(after)) or None)


def _tombstone(term: Term, iris: Iris) -> bytes:
    """A hash, as an IRI can say something itself. It leaves out the base URL, which may change."""
    return blake2b((iris.path(term) or term).encode(), digest_size=8).hexdigest().encode()


def report_name(name: str, number: int) -> str:
    return document_name(name, f"report-{number}.json")


def put_record(transaction: Transaction, archive: ArchiveRecord) -> None:
    transaction.put_document(_FOLDER + archive.name + _RECORD, json.dumps(asdict(archive), indent=1).encode())


def _provenance(name: str, record: ImportRecord, iris: Iris) -> Iterator[Triple]:
    archive = iris.archive(name)
    activity = f"{iris.imports(name)[:-1]}#{record.number}>"
    delivery = f"{activity[:-1]}-delivery>"
    yield archive, RDF.type, PROV.Entity
    yield archive, PROV.wasGeneratedBy if record.number == 1 else PROV.wasInfluencedBy, activity
    yield archive, PROV.wasDerivedFrom, delivery
    yield activity, RDF.type, PROV.Activity
    yield activity, PROV.startedAtTime, literal(record.started, XSD.dateTime)
    yield activity, PROV.endedAtTime, literal(record.ended, XSD.dateTime)
    yield activity, PROV.used, delivery
    yield activity, iris.mg.conforms, literal(str(record.conforms).lower(), XSD.boolean)
    for count in ("added", "updated", "unchanged", "removed"):
        yield activity, iris.mg[count], literal(str(getattr(record, count)), XSD.integer)
    yield delivery, RDF.type, PROV.Entity
    yield delivery, DCTERMS.title, literal(record.source)
