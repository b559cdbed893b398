"""Adding, removing and exporting an organisation's own lists."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from mdto_graph.begrippen.lists.columns import find_layouts
from mdto_graph.begrippen.lists.draft import ListDraft, ListRefusedError, abridged_list
from mdto_graph.begrippen.lists.skos import read_skos
from mdto_graph.begrippen.lists.table import TableReader, as_rows
from mdto_graph.begrippen.lists.versions import Changes, ListMetadata, base_list, next_version
from mdto_graph.begrippen.registry import Begrippenlijst, Registry
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.lists import relink, storage
from mdto_graph.catalog.validation import gc_paused
from mdto_graph.errors import GoneError, LimitError, UsageError
from mdto_graph.formats.file_types import HEAD_BYTES, sniff
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, read_rdf_file, write_rdf
from mdto_graph.formats.tables import reader, writer
from mdto_graph.i18n import Text
from mdto_graph.model.iris import check_name
from mdto_graph.settings import Settings

__all__ = ["Addition", "ListMetadata", "ReadOptions", "add_list", "as_json", "export_list", "find_list", "remove_list"]


class ListFormat(NamedTuple):
    media_type: str
    suffix: str


LIST_FORMATS = {name: ListFormat(rdf.media_type, rdf.suffix) for name, rdf in RDF_FORMATS.items()} | {
    "csv": ListFormat("text/csv", ".csv"),
    "xlsx": ListFormat("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx"),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to find the list in its file."""

    columns: Sequence[str] = ()  # such as "code=Nr." and "label={Naam} - {Soort}"
    sheet: str | None = None
    scheme: str | None = None
    file: str | None = None  # what to call the file in messages, if not by its path


@dataclass(frozen=True)
class Addition:
    name: str
    iri: str
    version: str
    size: int
    is_new_version: bool  # false if the file says what the newest version says
    changes: Changes
    relinked: dict[str, int]  # by archive, how many distinct begrippen in it have a new link
    warnings: list[str]


@gc_paused()
def add_list(
    catalog: Catalog,
    path: str | Path,
    name: str,
    about: ListMetadata | None = None,
    reading: ReadOptions | None = None,
    *,
    deprecate_missing: bool = False,
    append: bool = False,
) -> Addition:
    """Add a list or its next version from SKOS or a table, and link the stored metadata to it. All or nothing."""
    check_name(name, "a list")
    if append and deprecate_missing:
        raise UsageError("--append keeps what the file lacks, and --deprecate-missing ends it: choose one.")
    about, reading = about or ListMetadata(), reading or ReadOptions()

    def plan(registry: Registry) -> tuple[Begrippenlijst, Changes, list[str]]:
        draft = _read(Path(path), name, about, reading, registry, catalog.settings, relabel=deprecate_missing)
        new, changes = next_version(draft, name, about, registry, deprecate_missing=deprecate_missing, append=append)
        return new, changes, draft.warnings

    known = catalog.registry()
    if name in known.lists and known.lists[name].is_shipped:
        plan(known)  # a refusal must not leave a new data folder behind
        catalog.prepare()  # or the end of the transaction would load the shipped version over this one
    with catalog.writing() as (transaction, view):
        previous = view.registry.lists.get(name)
        new, changes, warnings = plan(view.registry)
        relinked = {}
        if new is not previous:
            storage.save(transaction, new, previous)
            relinked = relink.relink(transaction, view, view.registry.including(new))
    return Addition(name, new.iri, new.version.label, new.size, new is not previous, changes, relinked, warnings)


def remove_list(catalog: Catalog, name: str) -> None:
    """Remove an own list with all its versions, or the operator's versions of a shipped one."""
    find_list(catalog.view(), name)
    catalog.prepare()
    with catalog.writing() as (transaction, view):
        old = find_list(view, name)
        if old.name not in storage.stored_names(view.snapshot):
            raise ListRefusedError(f"{old.name} comes with mdto-graph, and cannot be removed.")
        if not old.is_shipped and (extensions := view.registry.extensions(old)):
            raise ListRefusedError(
                f"{old.name} is extended by {abridged_list([e.name for e in extensions])}: remove that first."
            )
        storage.remove(transaction, old)
        relink.relink(transaction, view, view.registry.without(old.name))


def find_list(view: View, name: str, version: str | None = None) -> Begrippenlijst:
    if name not in view.registry.lists and storage.was_removed(view.snapshot, name):
        message = Text("De begrippenlijst {name} is verwijderd.", "The list {name} has been removed.")
        raise GoneError(message.format(name=name))
    newest = view.registry.require(name)
    return newest if version is None else storage.load_version(view.snapshot, newest, version)


def export_list(source: Begrippenlijst, list_format: str, out: BinaryIO) -> None:
    """In one of `LIST_FORMATS`. `add_list` reads each of them back."""
    if list_format == "csv":
        writer.write_csv(as_rows(source), out)
    elif list_format == "xlsx":
        writer.write_xlsx({source.name: as_rows(source)}, out)
    else:
        write_rdf(source.triples(), list_format, out, source.iris)


def as_json(source: Begrippenlijst, language: str = "nl") -> dict[str, Any]:
    return {
        "name": source.name,
        "uri": source.iri,
        "title": source.title.say(language),
        "publisher": source.publisher,
        "scope": source.scope and source.scope.say(language),
        "closed": source.closed,
        "extends": source.extends and source.extends[1:-1],
        "shipped": source.is_shipped,
        "begrippen": source.size,
        "version": source.version.label,
        "versions": [{"version": v.label, "issued": v.issued, "begrippen": v.size} for v in source.versions],
    }


def _read(
    path: Path,
    name: str,
    about: ListMetadata,
    reading: ReadOptions,
    registry: Registry,
    settings: Settings,
    *,
    relabel: bool,
) -> ListDraft:
    file = reading.file or str(path)
    base = base_list(about.extends, name, registry)
    if path.stat().st_size > settings.max_file_mb * 1_000_000:
        raise LimitError(f"{file} is larger than the limit of {settings.max_file_mb} MB (--max-file-mb).")
    data = path.read_bytes()
    is_table = reader.is_workbook(data) or path.suffix.lower() in (".csv", ".tsv")
    if not is_table and sniff(data[:HEAD_BYTES], path.name) not in ("table", "other"):
        if reading.columns or reading.sheet:
            raise UsageError(f"--column and --sheet are for tables, and {file} is RDF.")
        graph = read_rdf_file(path, registry.iris, settings)
        return read_skos(graph, file, name, registry, reading.scheme)
    if reading.scheme:
        raise UsageError(f"--scheme is for SKOS, and {file} is a table.")
    sheets = reader.read_table(data, file)
    chosen = [sheet for sheet in sheets if (reading.sheet or sheet.name).casefold() == sheet.name.casefold()]
    if reading.sheet and not chosen:
        known = abridged_list([repr(sheet.name) for sheet in sheets if sheet.name], 20) or "none, being CSV"
        raise UsageError(f"{file} has no sheet {reading.sheet!r}. It has: {known}.")
    layout, *others = sorted(find_layouts(chosen, reading.columns, file), key=lambda layout: len(layout.roles) == 1)
    draft = TableReader(layout, file, name, registry, base).read(relabel=relabel)
    if others:
        names = abridged_list([repr(other.sheet.name) for other in others])
        draft.warnings.append(f"Only the sheet {layout.sheet.name!r} was read. --sheet chooses another: {names}.")
    return draft
