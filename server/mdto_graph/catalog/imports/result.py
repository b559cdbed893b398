"""What an import did, or in a dry run would do."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mdto_graph.catalog.archives.records import ArchiveRecord, ImportRecord
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.validation.report import Report

MOST_LISTED = 100


class ObjectSummary(NamedTuple):
    iri: str
    naam: str


class ChangedObjects(NamedTuple):
    """At most `MOST_LISTED` objects of each. The import's record has the counts."""

    added: list[ObjectSummary]
    updated: list[ObjectSummary]
    removed: list[ObjectSummary]


@dataclass(frozen=True)
class ImportResult:
    archive: ArchiveRecord  # as it is now, or would be
    report: Report
    needs_compacting: bool
    dry_run: bool = False
    changes: ChangedObjects = field(default_factory=lambda: ChangedObjects([], [], []))
    notices: tuple[Text, ...] = ()  # for the operator: unlike the report, these are not stored

    @property
    def record(self) -> ImportRecord:
        """This import, with its counts."""
        return self.archive.imports[-1]

    @property
    def created(self) -> bool:
        """Whether the archive is new."""
        return len(self.archive.imports) == 1

    def as_json(self, iris: Iris, language: str) -> dict[str, object]:
        """The archive, with what is only said about this import."""
        return self.archive.as_json(iris) | self.details(language)

    def details(self, language: str) -> dict[str, object]:
        """The JSON members that the archive's own record lacks."""
        details: dict[str, object] = {}
        if self.notices:
            details["notices"] = [notice.say(language) for notice in self.notices]
        if self.dry_run:
            lists = self.changes._asdict().items()
            changes = {kind: [{"uri": one.iri, "naam": one.naam} for one in objects] for kind, objects in lists}
            details |= {"dry_run": True, "changes": changes}
        return details
