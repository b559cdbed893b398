"""An empty workbook to fill in for a TMLO profile, with an explanation of each column."""

import re
from collections.abc import Sequence
from typing import BinaryIO

from xlsxwriter import Workbook

from mdto_graph.formats.tmlo.elements import Element, elements
from mdto_graph.formats.tmlo.readers.sheets import EXPLANATION
from mdto_graph.formats.tmlo.value_lists import value_list
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import RDFS, SH, local_name, value_of

_LAST_ROW = 1_048_575
_LEVELS = {"Actoren": "actor", "Activiteiten": "activiteit", "Mandaten": "mandaat"}
_INSTRUCTIONS = (
    "Gebruik één rij voor elk dossier, stuk of andere entiteit. Kolommen die leeg blijven, mogen weg.",
    "Een stuk noemt in 15.1 het kenmerk van zijn dossier, met in 15.2 “Is onderdeel van”. Wat het erft, blijft leeg.",
    "Kopieer de kolommen van een element om het te herhalen, bijvoorbeeld alle kolommen van 12 voor een tweede event.",
    "Schrijf een datum als 31.12.2024, een periode als 01.01.2024 - 31.12.2024, een omvang als 0,3 MB of 512 bytes.",
    "Een donkere kop is verplicht; de kolom Verplichting hieronder zegt wanneer.",
)


def write_template(profile: str, out: BinaryIO) -> None:
    iris = Iris()
    shapes, numbered = data_files.load("shapes", profile, iris), elements(iris).by_number
    obligations: dict[str, str] = {}
    for shape, number in shapes.column(SH.name):
        obligations.setdefault(value_of(number), shapes.string(shape, SH.description) or "")
    sheets = {
        shapes.string(sheet, RDFS.label) or "": [
            numbered[value_of(number)] for number in shapes.members(shapes.value(sheet, iris.tmlo.columns) or "")
        ]
        for sheet in shapes.members(shapes.value(iris.term(f"def/shapes/{profile}"), iris.tmlo.sheets) or "")
    }
    with Workbook(out, {"in_memory": True}) as workbook:
        for name, columns in sheets.items():
            _write_sheet(workbook, name, columns, obligations, iris)
        used = {element for columns in sheets.values() for element in columns}
        _write_explanation(workbook, [element for element in elements(iris).all if element in used], obligations, iris)


def _obligation(element: Element, obligations: dict[str, str]) -> str:
    """Its own, or else that of the nearest element that it is a part of."""
    if own := obligations.get(element.number):
        return own
    return next((f"{e.number}: {obligations[e.number]}" for e in element.groups[::-1] if e.number in obligations), "")


def _labels(element: Element, sheet: str, iris: Iris) -> list[str]:
    name = element.value_list
    if element.term == iris.tmlo.aggregatieniveau and sheet in _LEVELS:
        name = f"tmlo-aggregatieniveaus-{_LEVELS[sheet]}"
    elif element.term == iris.tmlo.classificatieOmschrijving and sheet != "Mandaten":
        name = None
    return list(dict.fromkeys(value.label for value in value_list(name, iris).values())) if name else []


def _write_sheet(
    workbook: Workbook, name: str, columns: Sequence[Element], obligations: dict[str, str], iris: Iris
) -> None:
    sheet = workbook.add_worksheet(name)
    # As text, a cell keeps its leading zeros and a spreadsheet does not read its own dates into it.
    text = workbook.add_format({"num_format": "@"})
    head = {"num_format": "@", "bold": True, "text_wrap": True, "valign": "top"}
    optional = workbook.add_format(head | {"bg_color": "#E4EAF0"})
    mandatory = workbook.add_format(head | {"bg_color": "#1F3A56", "font_color": "#FFFFFF"})
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 1)
    for index, element in enumerate(columns):
        sheet.set_column(index, index, 24, text)
        is_mandatory = re.match("Verplicht(?! indien)", obligations.get(element.number, ""))
        sheet.write_string(0, index, element.heading.nl, mandatory if is_mandatory else optional)
        rule: dict[str, object] = {"validate": "any"}
        if labels := _labels(element, name, iris):
            rule = {"validate": "list", "source": labels, "show_error": False}  # the lists are open
        sheet.data_validation(1, index, _LAST_ROW, index, rule | {"input_message": element.definition.nl})


def _write_explanation(workbook: Workbook, used: Sequence[Element], obligations: dict[str, str], iris: Iris) -> None:
    sheet = workbook.add_worksheet(EXPLANATION)
    bold, wrapped = workbook.add_format({"bold": True}), workbook.add_format({"text_wrap": True, "valign": "top"})
    for index, width in enumerate((48, 36, 60, 48, 36)):
        sheet.set_column(index, index, width)
    sheet.write_column(0, 0, _INSTRUCTIONS)
    top = len(_INSTRUCTIONS) + 1
    sheet.write_row(top, 0, ("Element", "Verplichting", "Betekenis", "Gangbare waarden", "In MDTO"), bold)
    for row, element in enumerate(used, top + 1):
        target = local_name(element.maps_to[-1]) if element.maps_to else "blijft een TMLO-gegeven"
        values = ", ".join(_labels(element, "Records", iris))
        cells = element.heading.nl, _obligation(element, obligations), element.definition.nl, values, target
        sheet.write_row(row, 0, cells, wrapped)
