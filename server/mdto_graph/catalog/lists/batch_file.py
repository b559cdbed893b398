"""Read a batch of begrippen to resolve from a file."""

from mdto_graph.begrippen.lists.columns import role_of
from mdto_graph.catalog.lists.resolver import BegripQuery
from mdto_graph.errors import UnreadableError
from mdto_graph.formats.tables import reader
from mdto_graph.i18n import Text, listing

_HEADER_WITHIN = 10  # rows
_FIELDS = {"list": "list", "lijst": "list", "attribute": "attribute", "attribuut": "attribute"}

_EMPTY = Text("{name} is leeg.", "{name} is empty.")
_ONE_SHEET = Text(
    "Alleen het blad {name!r} is gelezen, en niet {others}.", "Only the sheet {name!r} was read, and not {others}."
)


def read_queries(
    data: bytes, name: str, defaults: BegripQuery, encoding: str | None = None
) -> tuple[list[BegripQuery], list[Text]]:
    """From a table with a column of labels or codes, or else from a label on each line. Also returns the warnings."""
    visible, warnings = reader.visible_sheets(reader.read_table(data, name, encoding))
    sheets = [sheet for sheet in visible if sheet.rows]
    if not sheets:
        raise UnreadableError(_EMPTY.format(name=name))
    sheet, *others = sorted(sheets, key=lambda sheet: not _header(sheet)[1])
    if others:
        warnings.append(_ONE_SHEET.format(name=sheet.name, others=listing([repr(o.name) for o in others], most=10)))
    header, columns = _header(sheet)
    if columns:
        queries = [
            defaults._replace(**{field: row.cell(column) for field, column in columns.items() if row.cell(column)})
            for row in sheet.rows
            if row.number > header.number and row.cells != header.cells
        ]
        return queries, warnings + reader.checked(sheet, name, set(columns.values()))
    if reader.is_workbook(data):
        first = min(next(c for c, cell in enumerate(row.cells) if cell) for row in sheet.rows)
        lines, doubts = [row.cell(first) for row in sheet.rows], reader.checked(sheet, name, {first})
    else:  # A label may well have a comma or a semicolon, so without a header the line is not split.
        lines, doubts = reader.decode(data, name, encoding).splitlines(), list(sheet.notices)
    return [defaults._replace(label=line.strip()) for line in lines if line.strip()], warnings + doubts


def _header(sheet: reader.Sheet) -> tuple[reader.Row, dict[str, int]]:
    """The likeliest header row, and the column of each field; no columns if it has neither a label nor a code."""
    header = max(sheet.rows[:_HEADER_WITHIN], key=lambda row: len(_columns(row)))
    columns = _columns(header)
    return header, columns if "label" in columns or "code" in columns else {}


def _columns(row: reader.Row) -> dict[str, int]:
    fields = [(_FIELDS.get(cell.lower()) or role_of(cell), column) for column, cell in enumerate(row.cells)]
    return {field: column for field, column in reversed(fields) if field and field in BegripQuery._fields}
