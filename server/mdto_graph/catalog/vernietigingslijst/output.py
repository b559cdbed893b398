"""A vernietigingslijst as JSON, CSV or a workbook, and the tasks by which the web server asks for one."""

import json
from dataclasses import replace
from datetime import date
from itertools import chain
from typing import BinaryIO, NamedTuple
from weakref import WeakKeyDictionary

from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.jobs.runner import LimitedOutput
from mdto_graph.catalog.vernietigingslijst.columns import DESCRIPTION, EXTENT, IRI, REASON
from mdto_graph.catalog.vernietigingslijst.listing import SECTIONS, DestructionRow, Vernietigingslijst
from mdto_graph.catalog.vernietigingslijst.selection import draw_up
from mdto_graph.formats.tables.writer import write_csv
from mdto_graph.i18n import Text

FORMATS = ("json", "csv", "xlsx")

_latest: WeakKeyDictionary[View, Vernietigingslijst] = WeakKeyDictionary()


class Excerpt(NamedTuple):
    """What a page shows: the list with only some of its rows, and what follows from all of them."""

    lijst: Vernietigingslijst
    counts: dict[str, int]
    basis: list[Text]
    fingerprint: str


def write(lijst: Vernietigingslijst, format_: str, language: str, out: BinaryIO) -> None:
    if format_ == "xlsx":
        from mdto_graph.catalog.vernietigingslijst.workbook import write_workbook

        write_workbook(lijst, language, out)
    elif format_ == "csv":
        columns = (*DESCRIPTION, *EXTENT, REASON, IRI)
        header = ["Status", *(column.header.say(language) for column in columns)]
        rows = (
            [SECTIONS[section].say(language), *(column.cell(row, language) for column in columns)]
            for section, its_rows in lijst.sections.items()
            for row in its_rows
        )
        write_csv(chain([header], rows), out)
    else:
        out.write(json.dumps(as_json(lijst, language), ensure_ascii=False).encode() + b"\n")


def as_json(lijst: Vernietigingslijst, language: str) -> dict[str, object]:
    totals = {name: {"rows": len(rows)} for name, rows in lijst.sections.items()}
    for name, extent in lijst.totals.items():
        totals[name] |= extent._asdict()
    return {
        "archive": lijst.archive,
        "date": lijst.day.isoformat(),
        "drawn_up": lijst.drawn_up.isoformat(),
        "archive_modified": lijst.modified,
        "fingerprint": lijst.fingerprint,
        "basis": [sentence.say(language) for sentence in lijst.basis()],
        "totals": totals,
        "already_destroyed": lijst.destroyed,
        **{name: [_row_as_json(row, language) for row in rows] for name, rows in lijst.sections.items()},
    }


def _row_as_json(row: DestructionRow, language: str) -> dict[str, object]:
    return {
        "uri": row.term[1:-1],
        "kenmerk": row.kenmerk or None,
        "naam": row.naam,
        "aggregatieniveau": row.niveau or None,
        "part_of": row.part_of or None,
        "from": row.begin,
        "to": row.end,
        "archiefvormer": row.archiefvormer or None,
        "informatiecategorie": row.informatiecategorie or None,
        "selectielijst": row.selectielijst or None,
        "checked": row.checked,
        "termijn": row.termijn,
        "einddatum": row.einddatum.isoformat() if row.einddatum else None,
        **(row.extent._asdict() if row.extent else {}),
        "reasons": [
            {"code": code, "message": message.say(language), "objects": [term[1:-1] for term in objects]}
            for code, message, objects in row.reasons
        ],
    }


def download(catalog: Catalog, archive: str, day: date, format_: str, language: str) -> bytes:
    out = LimitedOutput(catalog.settings)
    write(_remembered(catalog.view(), archive, day), format_, language, out)
    return out.getvalue()


def excerpt(catalog: Catalog, archive: str, day: date, wanted: dict[str, slice]) -> Excerpt:
    lijst = _remembered(catalog.view(), archive, day)
    shown = replace(lijst, sections={name: lijst.sections[name][part] for name, part in wanted.items()})
    counts = {name: len(rows) for name, rows in lijst.sections.items()}
    return Excerpt(shown, counts, list(lijst.basis()), lijst.fingerprint)


def _remembered(view: View, archive: str, day: date) -> Vernietigingslijst:
    """Paging through a list and then downloading it reads the archive once."""
    lijst = _latest.get(view)
    if lijst is None or (lijst.archive, lijst.day, lijst.drawn_up) != (archive, day, date.today()):
        lijst = _latest[view] = draw_up(view, archive, day)
    return lijst
