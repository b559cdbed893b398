"""A look at a table before it is added as a list: its columns with the roles that they seem to have."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mdto_graph.begrippen.lists.columns import Layout, widest_row
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists.list_file import ListFile, ListFileOptions
from mdto_graph.errors import UnreadableError
from mdto_graph.formats.tables import reader
from mdto_graph.i18n import Text

_ROWS_SHOWN = 8

#: What a column can hold, in the order in which to offer it.
ROLES = {
    "label": Text("Label", "Label"),
    "code": Text("Code", "Code"),
    "definition": Text("Definitie", "Definition"),
    "note": Text("Toelichting", "Scope note"),
    "alternative": Text("Alternatieve labels", "Alternative labels"),
    "broader": Text("Bovenliggend begrip", "Broader begrip"),
    "related": Text("Verwant begrip", "Related begrip"),
    "deprecated": Text("Vervallen", "Deprecated"),
    "replaced-by": Text("Vervangen door", "Replaced by"),
    "waardering": Text("Waardering", "Waardering"),
    "bewaartermijn": Text("Bewaartermijn", "Bewaartermijn"),
    "procestermijn": Text("Procestermijn", "Procestermijn"),
    "label-en": Text("Engels label", "English label"),
    "definition-en": Text("Engelse definitie", "English definition"),
    "iri": Text("IRI", "IRI"),
    "list": Text("Naam van de lijst in metagegevens", "The list’s name in metadata"),
    "broader-label": Text("Label van het bovenliggende begrip", "Label of the broader begrip"),
    "broader-definition": Text("Definitie van het bovenliggende begrip", "Definition of the broader begrip"),
}


class PreviewColumn(NamedTuple):
    header: str
    role: str | None


class TablePreview(NamedTuple):
    sheets: list[str]  # none for a CSV file
    sheet: str
    header_row: int
    columns: list[PreviewColumn]
    rows: list[list[str]]  # the first few, each with a cell for every column
    row_count: int
    recognised: bool  # a selectielijst's layout, which roles cannot express: add it without them
    warnings: list[Text]


def preview_table(catalog: Catalog, path: str | Path, reading: ListFileOptions | None = None) -> TablePreview | None:
    """None for a file that is no table. A table in which no header is recognised has columns without roles."""
    file = ListFile(Path(path), replace(reading or ListFileOptions(), roles=()), catalog.settings)
    if not file.is_table:
        return None
    sheets = file.sheets()
    chosen, warnings = file.candidates(sheets)
    layout: Layout | None
    try:
        layout = file.layout(sheets)[0]
    except UnreadableError:
        layout = None
    sheet, header = (layout.sheet, layout.header) if layout else (chosen[0], widest_row(chosen[0]))
    rows = [row for row in sheet.rows if row.number > header.number]
    width = range(max(len(row.cells) for row in (header, *rows[:_ROWS_SHOWN])))
    return TablePreview(
        sheets=[one.name for one in sheets if one.name and one.rows],
        sheet=sheet.name,
        header_row=header.number,
        columns=[PreviewColumn(header.cell(column), layout.role_at(column) if layout else None) for column in width],
        rows=[[row.cell(column) for column in width] for row in rows[:_ROWS_SHOWN]],
        row_count=len(rows),
        recognised=layout is not None and layout.is_composed,
        warnings=[*warnings, *reader.checked(sheet, file.name, layout.used if layout else ())],
    )
