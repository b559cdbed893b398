"""Many questions for `resolving` from one file."""

from mdto_graph.begrippen.lists.columns import role_of
from mdto_graph.catalog.lists.resolver import BegripQuery
from mdto_graph.errors import UnreadableError
from mdto_graph.formats.tables import reader

_HEADER_WITHIN = 10  # rows
_FIELDS = {"list": "list", "lijst": "list", "attribute": "attribute", "attribuut": "attribute"}


def read_questions(data: bytes, name: str, defaults: BegripQuery) -> list[BegripQuery]:
    """From a table with a column of labels or codes, or else from a label on each line."""
    rows = [row for sheet in reader.read_table(data, name)[:1] for row in sheet.rows]
    if not rows:
        raise UnreadableError(f"{name} is empty.")
    header = max(rows[:_HEADER_WITHIN], key=lambda row: len(_columns(row)))
    columns = _columns(header)
    if "label" in columns or "code" in columns:
        return [
            defaults._replace(**{field: row.cell(column) for field, column in columns.items() if row.cell(column)})
            for row in rows
            if row.number > header.number
        ]
    # A label may well have a comma or a semicolon, so without a header the line is not split.
    lines = [row.cell(0) for row in rows] if reader.is_workbook(data) else reader.decode(data, name).splitlines()
    return [defaults._replace(label=line.strip()) for line in lines if line.strip()]


def _columns(row: reader.Row) -> dict[str, int]:
    fields = [(_FIELDS.get(cell.lower()) or role_of(cell), column) for column, cell in enumerate(row.cells)]
    return {field: column for field, column in reversed(fields) if field and field in BegripQuery._fields}
