"""Add, remove and export an organisation's own lists."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from mdto_graph.begrippen.lists.cells import as_rows
from mdto_graph.begrippen.lists.draft import ListDraft, ListRefusedError, abridged
from mdto_graph.begrippen.lists.history import Changes
from mdto_graph.begrippen.lists.versions import ListMetadata, base_list, next_version
from mdto_graph.begrippen.registry import Begrippenlijst, Registry
from mdto_graph.catalog.archives.personal_data import refuse_in_list
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.lists import relink, storage
from mdto_graph.catalog.lists.list_file import ListFile, ListFileOptions
from mdto_graph.catalog.validation import gc_paused
from mdto_graph.errors import GoneError
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, write_rdf
from mdto_graph.formats.tables import writer
from mdto_graph.i18n import Text, counted, join, number, plural
from mdto_graph.model.iris import check_name

__all__ = [
    "Addition",
    "ListFileOptions",
    "ListMetadata",
    "add_list",
    "as_json",
    "export_list",
    "find_list",
    "remove_list",
]

BEGRIPPEN = Text("begrip|begrippen", "begrip|begrippen")
_UNCHANGED = Text(
    "{name} is onveranderd: versie {version} zegt hetzelfde.", "{name} is unchanged: version {version} says the same."
)
_ADDED = Text(
    "Versie {version} van {name} is toegevoegd: {size}{detail}.", "Added version {version} of {name}: {size}{detail}."
)
_WOULD_ADD = Text(
    "Dit zou versie {version} van {name} worden: {size}{detail}.",
    "Would add version {version} of {name}: {size}{detail}.",
)
_CHANGES = {
    "added": Text("nieuw", "added"),
    "changed": Text("gewijzigd", "changed"),
    "deprecated": Text("vervallen", "deprecated"),
}
_LINKED = Text(
    "In {archive} is 1 begrip gekoppeld.|In {archive} zijn {count} begrippen gekoppeld.",
    "Linked 1 begrip in {archive}.|Linked {count} begrippen in {archive}.",
)
_WOULD_LINK = Text(
    "In {archive} zou 1 begrip worden gekoppeld.|In {archive} zouden {count} begrippen worden gekoppeld.",
    "Would link 1 begrip in {archive}.|Would link {count} begrippen in {archive}.",
)
_NOTHING_WRITTEN = Text("Dit was een proef: er is niets veranderd.", "This was a dry run: nothing was changed.")
_SHIPPED = Text(
    "{name} hoort bij mdto-graph, en kan niet worden verwijderd.",
    "{name} comes with mdto-graph, and cannot be removed.",
)
_EXTENDED = Text(
    "{name} wordt aangevuld door {others}: verwijder die eerst.", "{name} is extended by {others}: remove that first."
)


class ListFormat(NamedTuple):
    media_type: str
    suffix: str


LIST_FORMATS = {name: ListFormat(rdf.media_type, rdf.suffix) for name, rdf in RDF_FORMATS.items()} | {
    "csv": ListFormat("text/csv", ".csv"),
    "xlsx": ListFormat("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ".xlsx"),
}


@dataclass(frozen=True)
class Addition:
    """What adding a version did, or in a dry run would do."""

    name: str
    iri: str
    version: str
    size: int
    is_new_version: bool  # false if the file says what the newest version says
    changes: Changes
    relinked: dict[str, int]  # by archive, how many distinct begrippen in it have a new link
    warnings: list[Text]
    dry_run: bool = False
    begrip: str | None = None  # the IRI of the one begrip that an edit was about


def add_list(
    catalog: Catalog,
    path: str | Path,
    name: str,
    about: ListMetadata | None = None,
    reading: ListFileOptions | None = None,
    *,
    deprecate_missing: bool = False,
    append: bool = False,
    register: bool = False,
    dry_run: bool = False,
) -> Addition:
    """Add a list or its next version from a file, and link the stored metadata to it. All or nothing.

    With `append` only the begrippen in the file change, also where `deprecate_missing` is given too.
    """
    check_name(name, "a list")
    metadata = about or ListMetadata()
    file = ListFile(Path(path), reading or ListFileOptions(), catalog.settings)

    def read(registry: Registry) -> ListDraft:
        base = base_list(metadata.extends, name, registry)
        return file.draft(name, registry, base, relabel=deprecate_missing or append, register=register)

    return publish(catalog, name, read, metadata, deprecate_missing=deprecate_missing, append=append, dry_run=dry_run)


@gc_paused()
def publish(
    catalog: Catalog,
    name: str,
    read: Callable[[Registry], ListDraft],
    about: ListMetadata,
    *,
    deprecate_missing: bool = False,
    append: bool = False,
    dry_run: bool = False,
) -> Addition:
    """Store the draft that `read` makes as the list's next version, and link the stored metadata to it."""

    def plan(registry: Registry, closed: bool) -> tuple[Begrippenlijst, Addition]:
        draft = read(registry)
        new, changes = next_version(draft, name, about, registry, deprecate_missing=deprecate_missing, append=append)
        refuse_in_list(draft.graph, closed)
        is_new = new is not registry.lists.get(name)
        return new, Addition(name, new.iri, new.version.label, new.size, is_new, changes, {}, draft.warnings, dry_run)

    known = catalog.registry()
    closed = catalog.view().snapshot.closed if catalog.backend.exists() else catalog.settings.closed
    if dry_run:
        new, addition = plan(known, closed)
        if addition.is_new_version and catalog.backend.exists():
            addition.relinked.update(relink.relink(None, catalog.view(), known.including(new)))
        return addition
    if name in known.lists and known.lists[name].is_shipped:
        plan(known, closed)  # a refusal must not leave a new data folder behind
        catalog.prepare()  # or the end of the transaction would load the shipped version over this one
    with catalog.writing() as (transaction, view):
        new, addition = plan(view.registry, view.snapshot.closed)
        if addition.is_new_version:
            storage.save(transaction, new, view.registry.lists.get(name))
            addition.relinked.update(relink.relink(transaction, view, view.registry.including(new)))
    return addition


def describe(addition: Addition) -> list[Text]:
    """What happened, in sentences. The warnings are not among them."""
    counts = [join(" ", (number(n), _CHANGES[kind])) for kind, n in vars(addition.changes).items() if n]
    detail = join("", (" (", join(", ", counts), ")")) if counts and addition.changes.added < addition.size else ""
    outcome = _UNCHANGED if not addition.is_new_version else _WOULD_ADD if addition.dry_run else _ADDED
    linked = _WOULD_LINK if addition.dry_run else _LINKED
    return [
        outcome.format(
            name=addition.name, version=addition.version, size=counted(addition.size, BEGRIPPEN), detail=detail
        ),
        *(plural(count, linked).format(archive=archive) for archive, count in addition.relinked.items()),
        *[_NOTHING_WRITTEN] * addition.dry_run,
    ]


def removable_list(view: View, name: str) -> Begrippenlijst:
    """The list with this name. Raises if it cannot be removed."""
    found = find_list(view, name)
    if found.name not in storage.stored_names(view.snapshot):
        raise ListRefusedError(_SHIPPED.format(name=found.name))
    if not found.is_shipped and (extensions := view.registry.extensions(found)):
        raise ListRefusedError(_EXTENDED.format(name=found.name, others=abridged([one.name for one in extensions])))
    return found


def remove_list(catalog: Catalog, name: str) -> None:
    """Remove an own list with all its versions, or the operator's versions of a shipped one."""
    removable_list(catalog.view(), name)
    catalog.prepare()
    with catalog.writing() as (transaction, view):
        old = removable_list(view, name)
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
        "register": source.is_register,
        "extends": source.extends and source.extends[1:-1],
        "shipped": source.is_shipped,
        "begrippen": source.size,
        "version": source.version.label,
        "versions": [{"version": v.label, "issued": v.issued, "begrippen": v.size} for v in source.versions],
    }
