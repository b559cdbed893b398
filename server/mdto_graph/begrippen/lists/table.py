"""A list from a table, a begrip to a row, and back."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.columns import HEADERS, MANY_VALUED, Layout
from mdto_graph.begrippen.lists.draft import ListDraft, Minter, abridged_list, under_own_name
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.formats.tables.reader import Row
from mdto_graph.model.terms import DCTERMS, OWL, RDF, SKOS, XSD, Term, Triple, iri, language_of, literal, value_of

# role: predicate, language
_TEXTS = {
    "code": (SKOS.notation, None),
    "label": (SKOS.prefLabel, "nl"),
    "label-en": (SKOS.prefLabel, "en"),
    "definition": (SKOS.definition, "nl"),
    "definition-en": (SKOS.definition, "en"),
    "note": (SKOS.scopeNote, "nl"),
    "alternative": (SKOS.altLabel, "nl"),
}
_LINKS = {"broader": SKOS.broader, "related": SKOS.related, "replaced-by": DCTERMS.isReplacedBy}
_ONE_LINE = ("code", "label", "label-en", "broader-label")
_YES = ("ja", "j", "yes", "y", "true", "waar", "1", "x", "vervallen", "deprecated", "verouderd")
_NO = ("", "-", "nee", "n", "no", "false", "onwaar", "0", "actief", "active", "geldig", "current")
_NONE = "-"  # how people write that a cell has no value
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_BETWEEN_VALUES = re.compile(r"(?<!\\)\||\n")


@dataclass
class _Entry:
    place: str
    cells: dict[str, list[str]]  # by role
    term: Term = ""

    def __getitem__(self, role: str) -> str:
        cells = self.cells.get(role)
        return cells[0] if cells else ""


class TableReader:
    """Makes a draft of a table. Begrippen keep the IRIs that they have in the list's previous version."""

    def __init__(self, layout: Layout, file: str, name: str, registry: Registry, base: Begrippenlijst | None) -> None:
        self._layout, self._name, self._registry = layout, name, registry
        self._previous = registry.lists.get(name)
        self._other_lists = [one for one in (self._previous, base) if one is not None]
        scheme = self._previous.term if self._previous else registry.iris.begrippenlijst(name)
        self._draft = ListDraft(file, scheme, is_table=True)
        self._by_reference: dict[str, Term] = {}

    def read(self, *, relabel: bool) -> ListDraft:
        """With `relabel`, a known code under a new label is a new begrip, which succeeds the known one."""
        entries = self._with_parents(list(self._entries()))
        self._identify(entries, relabel)
        for role in ("iri", "code", "label"):
            for entry in entries:
                self._by_reference.setdefault(entry[role], entry.term)
        for entry in entries:
            self._by_reference.setdefault(fold(entry["label"]), entry.term)
        for entry in entries:
            self._describe(entry)
        self._name_the_list(entries)
        if self._layout.sheet.name and (dated := [e.place for e in entries if _DATE.fullmatch(e["code"])]):
            self._draft.warnings.append(
                f"The code is a date, which a spreadsheet makes of 1-1, in {abridged_list(dated)}."
            )
        if unused := self._layout.unused:
            self._draft.warnings.append(f"Columns left out: {abridged_list(unused, 8)}. --column gives one a role.")
        return self._draft

    def _name_the_list(self, entries: list[_Entry]) -> None:
        """A column may say what metadata calls the list, as the table of an archive's unresolved begrippen does."""
        names = []
        for name in dict.fromkeys(name for entry in entries for name in _values(entry["list"])):
            others = [one.name for one in self._registry.lists_named(name) if one.name != self._name]
            if not others:
                names.append(literal(name, language="nl"))
            elif not any(one.name in others for one in self._other_lists):
                self._draft.warnings.append(f"Metadata that names {name!r} needs --extends {others[0]} to link here.")
        graph, scheme = self._draft.graph, self._draft.scheme
        graph.replace(scheme, DCTERMS.alternative, names)
        if len(names) == 1 and self._previous is None:
            graph.replace(scheme, DCTERMS.title, names)

    def _entries(self) -> Iterator[_Entry]:
        layout, header = self._layout, self._layout.header
        for row in layout.sheet.rows:
            if row.number <= header.number or row.cells == header.cells:
                continue
            entry = _Entry(f"row {row.number}", {role: self._cells(row, role) for role in layout.roles})
            if len(row.cells) > len(header.cells) and not layout.sheet.name:
                self._problem(entry, "it has more cells than the header. Put text with a separator in quotation marks")
            elif entry["label"]:
                yield entry
            elif any(entry.cells.values()):
                self._problem(entry, "it has no label")

    def _cells(self, row: Row, role: str) -> list[str]:
        cells = self._layout.cells(row, role)
        if role == "alternative" and len(cells) > 1:
            return [as_cell([text for cell in cells for text in _values(cell)])]
        return [" ".join(cell.split()) for cell in cells] if role in _ONE_LINE else cells

    def _with_parents(self, entries: list[_Entry]) -> list[_Entry]:
        """With a row for each broader begrip that the table only has as columns of its narrower ones."""
        rows = {entry["code"] or entry["label"] for entry in entries}
        parents: dict[str, str] = {}
        result = []
        for entry in entries:
            code, label = entry["broader"], entry["broader-label"]
            key = code or label
            if label and key not in rows:
                if key not in parents:
                    cells = {"code": [code], "label": [label], "definition": [entry["broader-definition"]]}
                    result.append(_Entry(f"{entry.place} (its broader begrip)", cells))
                if parents.setdefault(key, label) != label:
                    self._problem(entry, f"it calls {code} {label!r}, which an earlier row calls {parents[key]!r}")
            if label:
                entry.cells["broader"] = [key]
            result.append(entry)
        return result

    def _identify(self, entries: list[_Entry], relabel: bool) -> None:
        earlier = self._previous.begrippen.values() if self._previous else []
        by_label = {begrip.label: begrip.term for begrip in earlier}
        by_code = {code: b.term for b in sorted(earlier, key=lambda b: not b.deprecated) for code in b.codes}
        labels = {begrip.term: begrip.label for begrip in earlier}
        places = self._draft.places
        for entry in entries:
            given = self._given_iri(entry)
            term = given if given in labels else by_label.get(entry["label"]) or given
            if term in places and term == given:
                self._problem(entry, f"the IRI {entry['iri']} is also that of {places[term]}")
            elif term and term not in places:
                entry.term, places[term] = term, entry.place
        minter = Minter(self._registry.iris, self._name, [*labels, *places])
        for entry in entries:
            if not entry.term and (term := by_code.get(entry["code"], "")) and term not in places:
                entry.term, places[term] = term, entry.place
            if relabel and labels.get(entry.term, entry["label"]) != entry["label"]:
                old = entry.term
                entry.term = self._draft.successors[old] = by_label.get(entry["label"]) or minter.mint(entry["label"])
            entry.term = entry.term or minter.mint(entry["label"])
        self._draft.places = {entry.term: entry.place for entry in entries}
        for entry in entries:  # a begrip that returns takes its code back from the one that succeeded it
            if relabel and (holder := by_code.get(entry["code"])) and holder not in self._draft.places:
                self._draft.successors.setdefault(holder, entry.term)

    def _given_iri(self, entry: _Entry) -> Term:
        try:
            return entry["iri"] and under_own_name(iri(entry["iri"]), self._name, self._registry.iris)
        except ValueError:
            self._problem(entry, f"{entry['iri']!r} is not an IRI")
            return ""

    def _describe(self, entry: _Entry) -> None:
        graph, term = self._draft.graph, entry.term
        graph.add(term, RDF.type, SKOS.Concept)
        before = self._previous.begrippen.get(term) if self._previous else None
        changed = [r for r in entry.cells if r in _TEXTS and (before is None or _text_cell(before, r) != entry[r])]
        if before is not None:
            graph.extend(_untouched(before, entry, changed))
        for role, cells in entry.cells.items():
            if role in changed:
                predicate, language = _TEXTS[role]
                texts = _values(entry[role]) if role in MANY_VALUED else cells
                graph.extend((term, predicate, literal(text, language=language)) for text in texts if text)
            elif role in _LINKS:
                graph.extend((term, _LINKS[role], o) for cell in cells for o in self._targets(cell, role, entry))
        mark = entry["deprecated"].casefold()
        if mark not in _YES and mark not in _NO:
            self._problem(entry, f"{entry['deprecated']!r} does not say whether it is deprecated: write ja or nee")
        if mark in _YES:
            graph.add(term, OWL.deprecated, literal("true", XSD.boolean))

    def _targets(self, cell: str, role: str, entry: _Entry) -> Iterator[Term]:
        for text in [cell] if self._find(cell) else _values(cell):
            if term := self._find(text) or _web_address(text):
                yield term
            else:
                self._problem(entry, f"{role} names {text!r}, which is not the code or label of any begrip in the list")

    def _find(self, text: str) -> Term | None:
        if term := self._by_reference.get(text):
            return term
        for one in self._other_lists:
            if found := one.begrippen.with_code(text) or [
                b for b in one.begrippen.named(fold(text)) if b.label == text
            ]:
                return found[0].term
        if text.endswith(".0"):  # pandas writes a column of whole numbers so, once it has an empty cell
            return self._by_reference.get(text[:-2])
        # 1.1 and 1-1 are different codes.
        return self._by_reference.get(fold(text)) if any(map(str.isalpha, text)) else None

    def _problem(self, entry: _Entry, text: str) -> None:
        self._draft.problems.append(f"{entry.place}: {text}")


def _untouched(before: Begrip, entry: _Entry, changed: list[str]) -> Iterator[Triple]:
    """What the previous version said that the table has no column for, or leaves as it was."""
    if "definition" in changed and "definition-en" not in entry.cells:
        changed = [*changed, "definition-en"]  # it translates what is no longer there
    gone = {(_TEXTS[role][0], value) for role in changed for value in _literals(before, role)}
    # A row that does not say that it is deprecated is current, also if it once was dropped.
    restated = {SKOS.narrower, OWL.deprecated, DCTERMS.isReplacedBy}
    restated.update(predicate for role, predicate in _LINKS.items() if role in entry.cells)
    return (t for t in before.triples if t[0] != before.term or (t[1] not in restated and t[1:] not in gone))


def _web_address(text: str) -> Term | None:
    try:
        return iri(text) if text.startswith(("http://", "https://", "urn:")) else None
    except ValueError:
        return None


def _values(cell: str) -> list[str]:
    """The values in a cell: between bars or on lines of their own, or failing those between semicolons."""
    parts = _BETWEEN_VALUES.split(cell) if _BETWEEN_VALUES.search(cell) else cell.split(";")
    return [text for part in parts if (text := part.strip().replace("\\|", "|")) not in ("", _NONE)]


def as_cell(values: Sequence[str]) -> str:
    cell = " | ".join(value.replace("|", "\\|") for value in values)
    return f"{cell} |" if len(values) == 1 and ";" in cell else cell


def _literals(begrip: Begrip, role: str) -> list[Term]:
    """The values that a column stands for."""
    predicate, language = _TEXTS[role]
    values = begrip.literals(predicate)
    if role in ("code", "alternative"):
        return list(values)
    found = [value for value in values if (language_of(value) or "nl")[:2] == language]
    if role == "label" and not found:  # a list that is in another language altogether
        return [value for value in values if value_of(value) == begrip.label]
    return found


def _text_cell(begrip: Begrip, role: str) -> str:
    texts = [value_of(value).strip() for value in _literals(begrip, role)]
    return as_cell(texts) if role in MANY_VALUED else next(iter(texts), "")


def _written(begrip: Begrip, role: str, source: Begrippenlijst) -> str:
    if role in _TEXTS:
        return _text_cell(begrip, role)
    if role in _LINKS:
        return as_cell([_reference(term, source) for term in begrip.links(_LINKS[role])])
    return {"iri": begrip.iri, "deprecated": "ja" if begrip.deprecated else ""}.get(role, "")


def _reference(term: Term, source: Begrippenlijst) -> str:
    """The shortest text that leads back to this begrip and to no other."""
    begrip = source.begrippen.get(term)
    if begrip is not None and (code := begrip.code) and code != _NONE and len(source.begrippen.with_code(code)) == 1:
        return code
    if begrip is not None and begrip.label != _NONE and not source.begrippen.with_code(begrip.label):
        return begrip.label
    return term[1:-1]


def as_rows(source: Begrippenlijst) -> Iterable[Sequence[str]]:
    """A header and a row for each begrip. Beside code, label and definition it has only columns that are in use."""
    roles = [role for role, headers in HEADERS.items() if headers]
    rows = [[_written(begrip, role, source) for role in roles] for begrip in source.begrippen.values()]
    used = [c for c, role in enumerate(roles) if role in ("code", "label", "definition") or any(r[c] for r in rows)]
    return [[HEADERS[roles[c]][0] for c in used], *([row[c] for c in used] for row in rows)]
