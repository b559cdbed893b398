"""Find a table's header row, and give each column its role: code, label, definition and so on."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from mdto_graph.begrippen.begrip import words
from mdto_graph.errors import UnreadableError, UsageError
from mdto_graph.formats.tables.reader import Row, Sheet
from mdto_graph.i18n import Text, join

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
    "note": ("toelichting", "toelichting/voorbeelden", "scope note", "note", "notes", "opmerking", "opmerkingen"),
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
    "waardering": ("waardering", "archiefnominatie", "bewaren/vernietigen", "B/V", "appraisal"),
    "bewaartermijn": ("bewaartermijn", "vernietigingstermijn", "archiefactietermijn", "termijn", "retention period"),
    "procestermijn": ("procestermijn",),
    "iri": ("IRI", "URI"),
    "list": ("begrippenlijst", "begripBegrippenlijst"),
    "broader-label": (),
    "broader-definition": (),
}
ABOUT_USE = ("attribuut", "aantal")  # what the table of unresolved begrippen has beside the list itself
MANY_VALUED = ("alternative", "broader", "related", "replaced-by")
RETENTION = ("waardering", "bewaartermijn", "procestermijn")

# The selectielijst for gemeenten. Its results only differ by their procestype and omschrijving.
_SELECTIELIJST = (
    "code=Nr.",
    "label={Procestypenaam} - {Resultaat} - {Omschrijving}",
    "broader=Procestypenummer",
    "broader-label=Procestypenaam",
)
# Each of these is used if the table has its columns.
_SELECTIELIJST_OPTIONAL = (
    "definition={procesobject}: {Resultaat}. {Waardering}, bewaartermijn {Bewaartermijn}",
    "broader-definition=Procestypeomschrijving",
)
_HEADER_WITHIN = 30  # rows
_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")

_NO_ROLE = Text(
    "--column heeft de vorm ROL=KOP, niet {mapping!r}. De rollen zijn: {roles}.",
    "--column takes ROLE=HEADER, not {mapping!r}. The roles are: {roles}.",
)
_ROLE_TWICE = Text(
    "--column geeft {role} tweemaal. Schrijf '{role}={{Eerste}} - {{Tweede}}' om kolommen samen te voegen.",
    "--column gives {role} twice. To join columns, write '{role}={{First}} - {{Second}}'.",
)
_EMPTY = Text("{file} is leeg.", "{file} is empty.")
_ROW_HAS = Text("Rij {number} heeft: {cells}.", "Row {number} has: {cells}.")
_NO_COLUMN = Text("{file} heeft geen kolom {name!r}.", "{file} has no column {name!r}.")
_DID_YOU_MEAN = Text("Bedoelt u {name!r}?", "Did you mean {name!r}?")
_NO_LABELS = Text(
    "{file} heeft geen kolom met labels: noem die begripLabel, label of term, of wijs haar aan met --column label=KOP.",
    "{file} has no column of labels: call it begripLabel, label or term, or name it with --column label=HEADER.",
)
_CHOOSE_LABEL = Text("Geef één kolom de rol label.", "Give one column the role label.")
_ONE_COLUMN = Text("Geef de rol {role} aan één kolom.", "Give the role {role} to one column only.")
_UNKNOWN_ROLE = Text("Er is geen rol {role!r}. Er zijn: {roles}.", "There is no role {role!r}. There are: {roles}.")

_Templates = dict[str, list[list[str]]]  # for each role its templates, as text and headers in turn


class _Template(NamedTuple):
    """A value built from columns, with a text before, between and after them."""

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
    """A sheet, its header row, and the columns of each role."""

    sheet: Sheet
    header: Row
    roles: dict[str, list[_Template]]

    def cells(self, row: Row, role: str) -> list[str]:
        return [cell for template in self.roles.get(role, ()) if (cell := template.fill(row))]

    @property
    def used(self) -> set[int]:
        return {column for templates in self.roles.values() for template in templates for column in template.columns}

    @property
    def unused(self) -> list[str]:
        headers = (header for column, header in enumerate(self.header.cells) if column not in self.used)
        return [header for header in headers if header and header not in ABOUT_USE]

    @property
    def is_composed(self) -> bool:
        """Whether the label is built from several columns, as the selectielijst's is."""
        return len(self.roles["label"][0].columns) > 1

    def role_at(self, column: int) -> str | None:
        """The role that a column has by itself, or else the first to which it adds."""
        found = [(len(t.columns), role) for role, all_ in self.roles.items() for t in all_ if column in t.columns]
        return min(found, key=lambda pair: pair[0])[1] if found else None


def find_layouts(sheets: Sequence[Sheet], mappings: Sequence[str], file: str) -> list[Layout]:
    """The sheets that hold a list, at least one. `mappings` are like `code=Nr.` and `label={Naam} - {Soort}`."""
    wanted = _parse(mappings)

    def attempts(header: Row) -> Iterator[_Templates]:
        if "label" not in wanted and _has_columns(header, (required := _parse(_SELECTIELIJST)).values()):
            optional = _parse(_SELECTIELIJST_OPTIONAL).items()
            yield {role: one for role, one in optional if _has_columns(header, [one])} | required | wanted
        yield wanted

    layouts = []
    for sheet in sheets:
        fitting = (_layout(sheet, row, attempt) for row in sheet.rows[:_HEADER_WITHIN] for attempt in attempts(row))
        if best := max(filter(None, fitting), key=_likelihood, default=None):
            layouts.append(best)
    if not layouts:
        raise _no_header(sheets, wanted, file)
    return layouts


def layout_by_position(sheet: Sheet, header: Row, roles: Sequence[str]) -> Layout:
    """A layout from a role for each column in turn, "" for none."""
    templates: dict[str, list[_Template]] = {}
    for column, role in enumerate(roles):
        if role and role not in HEADERS:
            raise UsageError(_UNKNOWN_ROLE.format(role=role, roles=", ".join(HEADERS)))
        if role in templates and role not in MANY_VALUED:
            raise UsageError(_ONE_COLUMN.format(role=role))
        if role:
            templates.setdefault(role, []).append(_Template(("", ""), (column,)))
    if "label" not in templates:
        raise UsageError(_CHOOSE_LABEL)
    return Layout(sheet, header, templates)


def widest_row(sheet: Sheet) -> Row:
    """The likeliest header of a sheet in which no header is recognised."""
    return max(sheet.rows[:_HEADER_WITHIN], key=lambda row: sum(map(bool, row.cells)))


def _has_columns(header: Row, roles: Iterable[list[list[str]]]) -> bool:
    return all(_column(header, name) is not None for templates in roles for parts in templates for name in parts[1::2])


def _likelihood(layout: Layout) -> tuple[bool, int, bool]:
    """A title may be "Begrip" or "Naam:" too. The real header has more that is recognised, and ends in no colon."""
    return layout.is_composed, len(layout.roles), not layout.header.cells[0].endswith(":")


def _key(header: str) -> str:
    """The same for `skos:prefLabel@nl`, `Pref label (NL)` and `pref_label`."""
    parts = words(header)
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("skos", "mdto", "dct", "dcterms", "owl") else parts
    return "".join(parts[:-1] if len(parts) > 1 and parts[-1] == "nl" else parts) or header


_KEYS = {role: tuple(map(_key, headers)) for role, headers in HEADERS.items()}


def role_of(header: str) -> str | None:
    return next((role for role in HEADERS if _key(header) in (_key(role), *_KEYS[role])), None)


def _parse(mappings: Sequence[str]) -> _Templates:
    """A mapping without a header, such as `note=`, says that no column has that role."""
    wanted: _Templates = {}
    for mapping in mappings:
        name, equals, template = mapping.partition("=")
        role = role_of(name)
        if not equals or role is None:
            raise UsageError(_NO_ROLE.format(mapping=mapping, roles=", ".join(HEADERS)))
        if role in wanted and role not in MANY_VALUED:
            raise UsageError(_ROLE_TWICE.format(role=role))
        parts = _PLACEHOLDER.split(template) if _PLACEHOLDER.search(template) else ["", template.strip(), ""]
        wanted.setdefault(role, []).extend([parts] if template.strip() else [])
    return wanted


def _column(header: Row, name: str) -> int | None:
    if name in header.cells:
        return header.cells.index(name)
    return next((column for column, cell in enumerate(header.cells) if _key(cell) == _key(name)), None)


def _layout(sheet: Sheet, header: Row, wanted: _Templates) -> Layout | None:
    roles: dict[str, list[_Template]] = {}
    for role, templates in wanted.items():
        for parts in templates:
            columns = [column for name in parts[1::2] if (column := _column(header, name)) is not None]
            if len(columns) < len(parts[1::2]):
                return None
            roles.setdefault(role, []).append(_Template(parts[::2], columns))
    taken = {column for templates in roles.values() for template in templates for column in template.columns}
    keys = dict(enumerate(map(_key, header.cells)))
    in_label = {column for template in roles.get("label", ()) for column in template.columns}
    for role in (role for role in HEADERS if role not in wanted):
        # A definition may quote the waardering and the termijn, which are data all the same.
        free = [column for column in keys if column not in (in_label if role in RETENTION else taken)]
        if columns := [column for known in _KEYS[role] for column in free if keys[column] == known]:
            roles[role] = [_Template(("", ""), (c,)) for c in (columns if role in MANY_VALUED else columns[:1])]
    # In a table of codes and omschrijvingen, the omschrijving is what people see.
    if "label" not in roles and "code" in roles and "definition" in roles and "definition" not in wanted:
        [column] = roles["definition"][0].columns
        if keys[column] in ("omschrijving", "description"):
            roles["label"] = roles.pop("definition")
    return Layout(sheet, header, roles) if "label" in roles else None


def _no_header(sheets: Sequence[Sheet], wanted: _Templates, file: str) -> Exception:
    if not sheets or not sheets[0].rows:
        return UnreadableError(_EMPTY.format(file=file))
    header = widest_row(sheets[0])
    cells = ", ".join(repr(cell[:40]) for cell in header.cells[:40] if cell)
    found = _ROW_HAS.format(number=header.number, cells=cells)
    for name in (name for templates in wanted.values() for parts in templates for name in parts[1::2]):
        if _column(header, name) is None:
            close = [_DID_YOU_MEAN.format(name=cell) for cell in get_close_matches(name, header.cells, n=1)]
            return UsageError(join(" ", [_NO_COLUMN.format(file=file, name=name), *close, found]))
    return UnreadableError(join(" ", [_NO_LABELS.format(file=file), found]))
