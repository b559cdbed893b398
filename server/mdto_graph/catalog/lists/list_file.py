"""Read a list's file into a draft, whatever its format: a table, SKOS, or the file of a register."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mdto_graph.begrippen.lists import droid, tooi
from mdto_graph.begrippen.lists.columns import Layout, find_layouts, layout_by_position, widest_row
from mdto_graph.begrippen.lists.draft import ListDraft, abridged
from mdto_graph.begrippen.lists.skos import read_skos
from mdto_graph.begrippen.lists.table import TableReader
from mdto_graph.begrippen.registry import Begrippenlijst, Registry
from mdto_graph.errors import LimitError, UnreadableError, UsageError
from mdto_graph.formats.file_types import HEAD_BYTES, root_name, sniff
from mdto_graph.formats.rdf.syntaxes import read_rdf_file
from mdto_graph.formats.tables import reader
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

_TOO_LARGE = Text(
    "{file} is groter dan de limiet van {most} MB (--max-file-mb).",
    "{file} is larger than the limit of {most} MB (--max-file-mb).",
)
_NO_TABLE = Text(
    "--column en --sheet zijn voor tabellen, en {file} is {kind}.",
    "--column and --sheet are for tables, and {file} is {kind}.",
)
_NO_SKOS = Text("--scheme is voor SKOS, en {file} is een tabel.", "--scheme is for SKOS, and {file} is a table.")
_NO_SHEET = Text(
    "{file} heeft geen blad {name!r}. Het heeft: {known}.", "{file} has no sheet {name!r}. It has: {known}."
)
_CSV_HAS_NONE = Text("geen, want het is CSV", "none, being CSV")
_EMPTY = Text("{file} is leeg.", "{file} is empty.")
_NO_SUCH_ROW = Text("Rij {number} van {file} is leeg.", "Row {number} of {file} is empty.")
_ONE_SHEET = Text(
    "Alleen het blad {name!r} is gelezen. Met --sheet kiest u een ander: {others}.",
    "Only the sheet {name!r} was read. --sheet chooses another: {others}.",
)


@dataclass(frozen=True, kw_only=True)
class ListFileOptions:
    """How to find the list in its file."""

    columns: Sequence[str] = ()  # such as "code=Nr." and "label={Naam} - {Soort}"
    roles: Sequence[str] = ()  # instead of `columns`: the role of each column in turn, "" for none
    header_row: int | None = None  # with `roles`
    sheet: str | None = None
    scheme: str | None = None
    encoding: str | None = None  # of a CSV file, if not that of the settings
    file: str | None = None  # what to call the file in messages, if not by its path


class ListFile:
    def __init__(self, path: Path, options: ListFileOptions, settings: Settings) -> None:
        self.name = options.file or str(path)
        self._path, self._options, self._settings = path, options, settings
        if path.stat().st_size > settings.max_file_mb * 1_000_000:
            raise LimitError(_TOO_LARGE.format(file=self.name, most=settings.max_file_mb))
        self._data = path.read_bytes()

    @property
    def is_table(self) -> bool:
        if reader.is_workbook(self._data) or self._path.suffix.lower() in (".csv", ".tsv"):
            return True
        kind = sniff(self._data[:HEAD_BYTES], self._path.name)
        return kind == "table" or (kind == "other" and self._path.suffix.lower() != ".json")

    def draft(
        self, name: str, registry: Registry, base: Begrippenlijst | None, *, relabel: bool, register: bool
    ) -> ListDraft:
        """The file as a draft of the list with this name. `base` is the list that it extends."""
        if not self.is_table:
            return self._graph_draft(name, registry, register)
        if self._options.scheme:
            raise UsageError(_NO_SKOS.format(file=self.name))
        layout, warnings = self.layout(self.sheets())
        doubts = reader.checked(layout.sheet, self.name, layout.used)
        draft = TableReader(layout, self.name, name, registry, base).read(relabel=relabel, register=register)
        draft.warnings += (*doubts, *warnings)
        return draft

    def sheets(self) -> list[reader.Sheet]:
        return reader.read_table(self._data, self.name, self._options.encoding or self._settings.encoding)

    def candidates(self, sheets: list[reader.Sheet]) -> tuple[list[reader.Sheet], list[Text]]:
        """The sheet that was asked for, or else the visible ones; and what to say about the rest. None is empty."""
        wanted = self._options.sheet
        chosen, notices = reader.visible_sheets(sheets)
        if wanted:
            chosen, notices = [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()], []
            if not chosen:
                names = [repr(sheet.name) for sheet in sheets if sheet.name]
                known = abridged(names, 20) if names else _CSV_HAS_NONE
                raise UsageError(_NO_SHEET.format(file=self.name, name=wanted, known=known))
        if not (chosen := [sheet for sheet in chosen if sheet.rows]):
            raise UnreadableError(_EMPTY.format(file=self.name))
        return chosen, notices

    def layout(self, sheets: list[reader.Sheet]) -> tuple[Layout, list[Text]]:
        """Where the table has the list, and what to say about the sheets that are not read."""
        chosen, warnings = self.candidates(sheets)
        if self._options.roles:
            return layout_by_position(chosen[0], self._header(chosen[0]), self._options.roles), warnings
        layouts = find_layouts(chosen, self._options.columns, self.name)
        layout, *others = sorted(layouts, key=lambda layout: len(layout.roles) == 1)
        if others:
            names = abridged([repr(other.sheet.name) for other in others])
            warnings.append(_ONE_SHEET.format(name=layout.sheet.name, others=names))
        return layout, warnings

    def _header(self, sheet: reader.Sheet) -> reader.Row:
        number = self._options.header_row
        header = widest_row(sheet) if number is None else next((r for r in sheet.rows if r.number == number), None)
        if header is None:
            raise UsageError(_NO_SUCH_ROW.format(number=number, file=self.name))
        return header

    def _graph_draft(self, name: str, registry: Registry, register: bool) -> ListDraft:
        iris, options = registry.iris, self._options
        is_droid = root_name(self._data[:HEAD_BYTES]) == droid.ROOT_ELEMENT
        if options.columns or options.sheet or options.roles:
            raise UsageError(_NO_TABLE.format(file=self.name, kind="XML" if is_droid else "RDF"))
        if is_droid:
            graph = droid.read_droid(self._data, self.name, iris.begrippenlijst(name), iris, self._settings)
        else:
            graph = read_rdf_file(self._path, iris, self._settings)
        is_register = is_droid or tooi.add_skos(graph, iris) or register
        draft = read_skos(graph, self.name, name, registry, options.scheme)
        draft.is_register = is_register
        return draft
