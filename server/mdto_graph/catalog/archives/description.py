"""Giving an archive a title and a description."""

import re
from dataclasses import replace

from mdto_graph.catalog.archives import records
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, number

LONGEST_TITLE = 200
LONGEST_DESCRIPTION = 5_000

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TOO_LONG = Text("{what} mag hoogstens {most} tekens lang zijn.", "{what} can be at most {most} characters long.")
_NO_TEXT = Text("{what} bevat een teken dat geen tekst is.", "{what} holds a character that is no text.")


def describe_archive(
    catalog: Catalog, name: str, *, title: str | None = None, description: str | None = None
) -> ArchiveRecord:
    """None leaves a value as it is, and an empty text clears it."""
    if title is not None:
        title = _checked(" ".join(title.split()), Text("De titel", "The title"), LONGEST_TITLE)
    if description is not None:
        description = description.replace("\r\n", "\n").strip()
        description = _checked(description, Text("De beschrijving", "The description"), LONGEST_DESCRIPTION)
    catalog.view().archive(name)  # Or a wrong name would create a data folder.
    with catalog.writing(upgrading=False) as (transaction, view):
        record = view.archive(name)
        record = replace(
            record,
            title=record.title if title is None else title,
            description=record.description if description is None else description,
        )
        records.put_record(transaction, record)
    return record


def _checked(text: str, what: Text, most: int) -> str:
    if len(text) > most:
        raise UsageError(_TOO_LONG.format(what=what, most=number(most)))
    if _UNPRINTABLE.search(text):
        raise UsageError(_NO_TEXT.format(what=what))
    return text
