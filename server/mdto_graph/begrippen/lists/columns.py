"""Which column of a table holds what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from mdto_graph.begrippen.begrip import words
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.tables.reader import Row, Sheet

#: Each role and the headers that mean it, likeliest first. An export writes the first.
HEADERS = {
    "code": ("begripCode", "code", "notatie", "notation", "nummer", "nr", "number"),
    "label": (
        *("begripLabel", "label", "prefLabel", "preferred label", "voorkeursterm", "voorkeurslabel", "term"),
        *("preferred term", "begrip", "concept", "naam", "name", "benaming"),
    ),
    "definition": (
        "definitie",
        "definition",
        "betekenis",
        "meaning",
        "omschrijving",
        "beschrijving",
        "description",
        "uitleg",
    ),
    "note": ("toelichting", "scope note", "note", "notes", "opmerking", "opmerkingen"),
    "alternative": (
        *("alternatieve labels", "alternatief label", "alternatieve termen", "alternatieve term", "synoniemen"),
        *("synoniem", "alternative labels", "alternative label", "alternative terms", "alternative", "altLabel"),
        *("altLabels", "synonyms", "synonym", "gebruikt voor", "used for"),
    ),
    "broader": (
        *("bovenliggend begrip", "bovenliggend", "bovenliggende code", "bovenliggende term", "breder begrip"),
        *("breder", "bredere term", "ruimere term", "ouder", "broader", "broader term", "broader concept"),
        *("broader code", "parent", "parent code", "heeft bovenliggend begrip"),
    ),
    "related": ("verwant begrip", "verwant", "verwante term", "gerelateerd", "related", "related term"),
    "deprecated": ("vervallen", "deprecated", "verouderd", "obsolete"),
    "replaced-by": ("vervangen door", "opvolger", "replaced by", "is replaced by", "successor"),
    "label-en": ("label (en)", "begripLabel en", "prefLabel en", "Engels label", "English label"),
    "definition-en": ("definitie (en)", "definition en", "Engelse definitie", "English definition"),
    "iri": ("IRI", "URI"),
    "list": ("begrippenlijst", "begripBegrippenlijst"),
    "broader-label": (),
    "broader-definition": (),
}
ABOUT_USE = ("attribuut", "aantal")  # what the table of unresolved begrippen has beside the list itself
MANY_VALUED = ("alternative", "broader", "related", "replaced-by")

# The selectielijst for gemeenten, which all of them use. Its results only differ by their procestype and omschrijving.
_SELECTIELIJST = (
    "code=Nr.",
    "label={Procestypenaam} - {Resultaat} - {Omschrijving}",
    "definition={procesobject}: {Resultaat}. {Waardering}, bewaartermijn {Bewaartermijn}",
    "note=Toelichting/voorbeelden",
    "broader=Procestypenummer",
    "broader-label=Procestypenaam",
    "broader-definition=Procestypeomschrijving",
)
_HEADER_WITHIN = 30  # rows
_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")


class _Template(NamedTuple):
    """Text around columns. There is one more text than there are columns."""

    texts: Sequence[str]
    columns: Sequence[int]

    def fill(self, row: Row) -> str:
        """An empty cell takes the text before it along, so that no loose separator is left."""
        filled = ""
        for place, column in enumerate(self.columns):
            if cell := row.cell(column):
                filled += (self.texts[place] if filled or place == 0 else "") + cell
        return filled + self.texts[-1] if row.cell(self.columns[-1]) else filled


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header: Row
    roles: dict[str, list[_Template]]

    def cells(self, row: Row, role: str) -> list[str]:
        return [cell for template in self.roles.get(role, ()) if (cell := template.fill(row))]

    @property
    def unused(self) -> list[str]:
        used = {column for templates in self.roles.values() for template in templates for column in template.columns}
        headers = (header for column, header in enumerate(self.header.cells) if column not in used)
        return [header for header in headers if header and header not in ABOUT_USE]


def find_layouts(sheets: Sequence[Sheet], mappings: Sequence[str], file: str) -> list[Layout]:
    """The sheets that hold a list, at least one. `mappings` are like `code=Nr.` and `label={Naam} - {Soort}`."""
    wanted = _parse(mappings)
    attempts = [wanted] if "label" in wanted else [_parse(_SELECTIELIJST) | wanted, wanted]
    layouts = []
    for sheet in sheets:
        fitting = (_layout(sheet, row, attempt) for attempt in attempts for row in sheet.rows[:_HEADER_WITHIN])
        if best := max(filter(None, fitting), key=_likelihood, default=None):
            layouts.append(best)
    if not layouts:
        raise _no_header(sheets, wanted, file)
    return layouts


def _likelihood(layout: Layout) -> tuple[int, bool]:
    """A title may be "Begrip" or "Naam:" too. The real header has more that is recognised, and ends in no colon."""
    return len(layout.roles), not layout.header.cells[0].endswith(":")


def _key(header: str) -> str:
    """The same for `skos:prefLabel@nl`, `Pref label (NL)` and `pref_label`."""
    parts = words(header)
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("skos", "mdto", "dct", "dcterms", "owl") else parts
    return "".join(parts[:-1] if len(parts) > 1 and parts[-1] == "nl" else parts) or header


_KEYS = {role: tuple(map(_key, headers)) for role, headers in HEADERS.items()}


def role_of(header: str) -> str | None:
    return next((role for role in HEADERS if _key(header) in (_key(role), *_KEYS[role])), None)


def _parse(mappings: Sequence[str]) -> dict[str, list[list[str]]]:
    """For each role its templates, as text and headers in turn. `note=` says that no column has that role."""
    wanted: dict[str, list[list[str]]] = {}
    for mapping in mappings:
        name, equals, template = mapping.partition("=")
        role = role_of(name)
        if not equals or role is None:
            raise UsageError(f"--column takes ROLE=HEADER, not {mapping!r}. The roles are: {', '.join(HEADERS)}.")
        if role in wanted and role not in MANY_VALUED:
            raise UsageError(f"--column gives {role} twice. To join columns, write '{role}={{First}} - {{Second}}'.")
        parts = _PLACEHOLDER.split(template) if _PLACEHOLDER.search(template) else ["", template.strip(), ""]
        wanted.setdefault(role, []).extend([parts] if template.strip() else [])
    return wanted


def _column(header: Row, name: str) -> int | None:
    if name in header.cells:
        return header.cells.index(name)
    return next((column for column, cell in enumerate(header.cells) if _key(cell) == _key(name)), None)


def _layout(sheet: Sheet, header: Row, wanted: dict[str, list[list[str]]]) -> Layout | None:
    roles: dict[str, list[_Template]] = {}
    for role, templates in wanted.items():
        for parts in templates:
            columns = [column for name in parts[1::2] if (column := _column(header, name)) is not None]
            if len(columns) < len(parts[1::2]):
                return None
            roles.setdefault(role, []).append(_Template(parts[::2], columns))
    taken = {column for templates in roles.values() for template in templates for column in template.columns}
    keys = {column: _key(cell) for column, cell in enumerate(header.cells) if column not in taken}
    for role in (role for role in HEADERS if role not in wanted):
        if columns := [column for known in _KEYS[role] for column, key in keys.items() if key == known]:
            roles[role] = [_Template(("", ""), (c,)) for c in (columns if role in MANY_VALUED else columns[:1])]
    # In a table of codes and omschrijvingen, the omschrijving is what people see.
    if "label" not in roles and "code" in roles and "definition" in roles and "definition" not in wanted:
        [column] = roles["definition"][0].columns
        if keys[column] in ("omschrijving", "description"):
            roles["label"] = roles.pop("definition")
    return Layout(sheet, header, roles) if "label" in roles else None


def _no_header(sheets: Sequence[Sheet], wanted: dict[str, list[list[str]]], file: str) -> Exception:
    rows = [row for sheet in sheets[:1] for row in sheet.rows[:_HEADER_WITHIN]]
    if not rows:
        return UnreadableError(f"{file} is empty.")
    header = max(rows, key=lambda row: sum(map(bool, row.cells)))
    found = f"Row {header.number} has: {', '.join(repr(cell[:40]) for cell in header.cells[:40] if cell)}."
    for name in (name for templates in wanted.values() for parts in templates for name in parts[1::2]):
        if _column(header, name) is None:
            close = "".join(f" Did you mean {cell!r}?" for cell in get_close_matches(name, header.cells, n=1))
            return UsageError(f"{file} has no column {name!r}.{close} {found}")
    return UnreadableError(
        f"{file} has no column of labels: call it begripLabel, label or term, or name it with --column label=HEADER. "
        + found
    )
