"""The public Python API: the three jobs, and the import that a query needs. `docs/python.md` describes it."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, fields
from functools import cached_property
from io import BytesIO
from os import PathLike, fspath
from pathlib import Path
from typing import Any, TypeAlias

from mdto_graph.catalog import imports, queries, validation
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists import resolver
from mdto_graph.errors import UsageError
from mdto_graph.i18n import LANGUAGES, Text
from mdto_graph.model.terms import is_blank, value_of
from mdto_graph.settings import Settings
from mdto_graph.validation import report as checked
from mdto_graph.validation.reports import as_json, write_report

StrPath: TypeAlias = str | PathLike[str]
_DATA = "mdto-data"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One mistake. The fields are those of the JSON report."""

    rule: str
    severity: str
    message: str
    hint: str | None
    object: str | None
    name: str | None
    attribute: str | None
    value: str | None
    file: str | None
    line: int | None


class Report:
    """What `validate` and `import_delivery` found."""

    def __init__(self, report: checked.Report, language: str) -> None:
        self._report, self._language = report, language
        self.conforms: bool = report.conforms
        self.objects: int = report.objects
        self.counts: dict[str, int] = {str(severity): count for severity, count in report.counts.items()}

    @cached_property
    def findings(self) -> list[Finding]:
        names = [field.name for field in fields(Finding)]
        return [Finding(**{name: finding[name] for name in names}) for finding in self.as_json()["findings"]]

    def as_json(self) -> dict[str, Any]:
        return as_json(self._report, self._language)

    def as_bytes(self, format: str) -> bytes:
        """The report as text, json, turtle, html, csv or xlsx."""
        out = BytesIO()
        write_report(self._report, format, self._language, out)
        return out.getvalue()

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self.as_bytes("text").decode()

    def __repr__(self) -> str:
        return f"<Report conforms={self.conforms} objects={self.objects} counts={self.counts}>"


@dataclass(frozen=True, kw_only=True)
class Begrip:
    """A concept in a list, and how it matched. The fields are those of `/api/v1/resolve`."""

    uri: str
    label: str
    code: str | None
    list: str
    match: str
    deprecated: bool


def validate(
    *paths: StrPath,
    profile: str = "mdto",
    shapes: StrPath | Sequence[StrPath] = (),
    language: str = "nl",
    data: StrPath = _DATA,
) -> Report:
    """Check files, folders or zips as one delivery. The data folder need not exist; if it does, its lists are used."""
    own = [Path(shapes)] if isinstance(shapes, str | PathLike) else [Path(path) for path in shapes]
    names = _names(paths, language)
    with _opened(data) as catalog:
        report = validation.check(names, catalog.settings, catalog.registry(), profile=profile, shapes=own)
    return Report(report, language)


def resolve(
    label: str | None = None,
    *,
    code: str | None = None,
    list: str | None = None,
    attribute: str | None = None,
    data: StrPath = _DATA,
) -> Begrip:
    """The begrip that a label, code or IRI names. Raises NotFoundError if there is none, or more than one."""
    with _opened(data) as catalog:
        answer = resolver.resolve(catalog.registry(), resolver.BegripQuery(label, code, list, attribute))
    return Begrip(**{field.name: answer[field.name] for field in fields(Begrip)})


def import_delivery(
    *paths: StrPath,
    archive: str,
    replace: bool = False,
    allow_invalid: bool = False,
    withhold_personal_data: bool = False,
    language: str = "nl",
    data: StrPath = _DATA,
    base_url: str | None = None,
) -> Report:
    """Validate a delivery and store it in an archive. Raises RefusedError, and changes nothing, if it may not be."""
    names = _names(paths, language)
    with _opened(data, base_url) as catalog:
        result = imports.import_paths(
            catalog,
            names,
            archive,
            replace=replace,
            allow_invalid=allow_invalid,
            withhold_personal_data=withhold_personal_data,
        )
    return Report(result.report, language)


def query(sparql: str, *, data: StrPath = _DATA) -> list[dict[str, str | None]]:
    """The rows of a query, in this process and without a time limit. Each value is an IRI's or a literal's text.

    CONSTRUCT and DESCRIBE give rows of subject, predicate and object; ASK gives one row with `boolean`.
    """
    with _opened(data) as catalog:
        table = queries.tabulate(catalog, queries.Query(sparql), None)
    if table.boolean is not None:
        return [{"boolean": str(table.boolean).lower()}]
    texts = ((term if term is None or is_blank(term) else value_of(term) for term in row) for row in table.rows)
    return [dict(zip(table.variables, row, strict=True)) for row in texts]


def _opened(data: StrPath, base_url: str | None = None) -> "closing[Catalog]":
    return closing(Catalog(Settings(data=Path(data), base_url=base_url)))


def _names(paths: Sequence[StrPath], language: str) -> list[str]:
    if not paths:
        raise UsageError(Text("Geef ten minste één bestand, map of zip.", "Give at least one file, folder or zip."))
    if language not in LANGUAGES:
        message = Text(
            "De taal {name!r} bestaat niet: kies nl of en.", "There is no language {name!r}: choose nl or en."
        )
        raise UsageError(message.format(name=language))
    return [fspath(path) for path in paths]
