"""Read a list from a table with a row for each begrip."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.cells import LINK_ROLES, as_cell, literals_of, split_cell, text_cell, text_roles
from mdto_graph.begrippen.lists.columns import MANY_VALUED, Layout
from mdto_graph.begrippen.lists.draft import ListDraft, Minter, abridged, at, under_own_name
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.formats.tables.reader import Row
from mdto_graph.i18n import Text
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCTERMS, OWL, RDF, SKOS, XSD, Term, Triple, iri, literal

_ONE_LINE = ("code", "label", "label-en", "broader-label")
_YES = ("ja", "j", "yes", "y", "true", "waar", "1", "x", "vervallen", "deprecated", "verouderd")
_NO = ("", "-", "nee", "n", "no", "false", "onwaar", "0", "actief", "active", "geldig", "current")
_NOT_APPLICABLE = ("n.v.t.", "nvt", "n/a")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_YEAR = re.compile(r"(?<![0-9])20[0-9]{2}(?![0-9])")
_OF_GEMEENTEN = ("Burgerzaken", "Sociaal domein")  # columns for the fields of work of a gemeente
_SELECTIELIJST_TITLES = (
    "Selectielijst gemeenten en intergemeentelijke organen {year}",
    "Selectielijst gemeenten {year}",
)

_ROW = Text("rij {number}", "row {number}")
_ITS_BROADER = Text("{place} (het bovenliggende begrip)", "{place} (its broader begrip)")
_DATED = Text(
    "De code is een datum, wat een spreadsheet van 1-1 maakt, in {places}.",
    "The code is a date, which a spreadsheet makes of 1-1, in {places}.",
)
_LEFT_OUT = Text(
    "Weggelaten kolommen: {headers}. Met --column krijgt een kolom een rol.",
    "Columns left out: {headers}. --column gives one a role.",
)
_NEEDS_EXTENDS = Text(
    "Metagegevens die {name!r} noemen, worden alleen met --extends {other} aan deze lijst gekoppeld.",
    "Metadata that names {name!r} needs --extends {other} to link here.",
)
_TOO_WIDE = Text(
    "er zijn meer cellen dan koppen. Zet tekst met een scheidingsteken tussen aanhalingstekens",
    "it has more cells than the header. Put text with a separator in quotation marks",
)
_NO_LABEL = Text("het label ontbreekt", "it has no label")
_TWO_NAMES = Text(
    "{code} heet hier {label!r}, en in een eerdere rij {earlier!r}",
    "it calls {code} {label!r}, which an earlier row calls {earlier!r}",
)
_IRI_TWICE = Text("de IRI {iri} is ook die van {other}", "the IRI {iri} is also that of {other}")
_NO_IRI = Text("{text!r} is geen IRI", "{text!r} is not an IRI")
_YES_OR_NO = Text(
    "{text!r} zegt niet of het begrip is vervallen: schrijf ja of nee",
    "{text!r} does not say whether it is deprecated: write ja or nee",
)
_NO_TARGET = Text(
    "de kolom {role} noemt {text!r}, en dat is geen code of label van een begrip in de lijst",
    "{role} names {text!r}, which is not the code or label of any begrip in the list",
)


@dataclass
class _Entry:
    """A row's cells, and the begrip that it turns out to be."""

    place: Text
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

    def read(self, *, relabel: bool, register: bool = False) -> ListDraft:
        """With `relabel`, a known code under a new label is a new begrip, which succeeds the known one.

        In a register it is the same begrip, whatever its label.
        """
        self._draft.is_register = register or (self._previous is not None and self._previous.is_register)
        entries = self._with_parents(list(self._entries()))
        if self._draft.is_register:
            self._identify_by_code(entries)
        else:
            self._identify(entries, relabel)
        for role in ("iri", "code", "label"):
            for entry in entries:
                self._by_reference.setdefault(entry[role], entry.term)
        for entry in entries:
            self._by_reference.setdefault(fold(entry["label"]), entry.term)
        for entry in entries:
            self._describe(entry)
        self._name_the_list(entries)
        self._name_the_selectielijst()
        if self._layout.sheet.name and (dated := [e.place for e in entries if _DATE.fullmatch(e["code"])]):
            self._draft.warnings.append(_DATED.format(places=abridged(dated)))
        if unused := self._layout.unused:
            self._draft.warnings.append(_LEFT_OUT.format(headers=abridged(unused, 8)))
        return self._draft

    def _name_the_list(self, entries: list[_Entry]) -> None:
        """A column may say what metadata calls the list, as the table of an archive's unresolved begrippen does."""
        names = []
        for name in dict.fromkeys(name for entry in entries for name in split_cell(entry["list"])):
            others = [one.name for one in self._registry.lists_named(name) if one.name != self._name]
            if not others:
                names.append(literal(name, language="nl"))
            elif not any(one.name in others for one in self._other_lists):
                self._draft.warnings.append(_NEEDS_EXTENDS.format(name=name, other=others[0]))
        graph, scheme = self._draft.graph, self._draft.scheme
        graph.replace(scheme, DCTERMS.alternative, names)
        if len(names) == 1 and self._previous is None:
            graph.replace(scheme, DCTERMS.title, names)

    def _name_the_selectielijst(self) -> None:
        """The VNG's workbook does not hold its own title, by which metadata cites it. Its year is in a name."""
        draft, layout = self._draft, self._layout
        years = set(_YEAR.findall(f"{self._name} {PurePath(draft.file).name}"))
        if layout.is_composed and set(_OF_GEMEENTEN) <= set(layout.header.cells) and len(years) == 1:
            titles = [title.format(year=min(years)) for title in _SELECTIELIJST_TITLES]
            free = [t for t in titles if all(one.name == self._name for one in self._registry.lists_named(t))]
            draft.graph.extend((draft.scheme, DCTERMS.alternative, literal(title, language="nl")) for title in free)
            if free and self._previous is None:
                draft.graph.replace(draft.scheme, DCTERMS.title, [literal(free[0], language="nl")])

    def _entries(self) -> Iterator[_Entry]:
        layout, header = self._layout, self._layout.header
        for row in layout.sheet.rows:
            if row.number <= header.number or row.cells == header.cells:
                continue
            entry = _Entry(_ROW.format(number=row.number), {role: self._cells(row, role) for role in layout.roles})
            if len(row.cells) > len(header.cells) and not layout.sheet.name:
                self._problem(entry, _TOO_WIDE)
            elif entry["label"]:
                yield entry
            elif any(entry.cells.values()):
                self._problem(entry, _NO_LABEL)

    def _cells(self, row: Row, role: str) -> list[str]:
        cells = self._layout.cells(row, role)
        if role == "alternative" and len(cells) > 1:
            return [as_cell([text for cell in cells for text in split_cell(cell)])]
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
                    result.append(_Entry(_ITS_BROADER.format(place=entry.place), cells))
                if parents.setdefault(key, label) != label:
                    self._problem(entry, _TWO_NAMES, code=code, label=label, earlier=parents[key])
            if label:
                entry.cells["broader"] = [key]
            result.append(entry)
        return result

    def _identify(self, entries: list[_Entry], relabel: bool) -> None:
        earlier = self._earlier()
        by_label = {begrip.label: begrip.term for begrip in earlier}
        by_code = {code: begrip.term for begrip in earlier for code in begrip.codes}
        labels = {begrip.term: begrip.label for begrip in earlier}
        places = self._draft.places
        for entry in entries:
            given = self._given_iri(entry)
            term = given if given in labels else by_label.get(entry["label"]) or given
            if term in places and term == given:
                self._problem(entry, _IRI_TWICE, iri=entry["iri"], other=places[term])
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

    def _identify_by_code(self, entries: list[_Entry]) -> None:
        """A new begrip's IRI is made from its code."""
        earlier, places = self._earlier(), self._draft.places
        by_code = {code: begrip.term for begrip in earlier for code in begrip.codes}
        given = [self._given_iri(entry) for entry in entries]
        minter = Minter(self._registry.iris, self._name, [*(begrip.term for begrip in earlier), *given])
        for entry, own in zip(entries, given, strict=True):
            term = own or by_code.get(entry["code"])
            if own in places:
                self._problem(entry, _IRI_TWICE, iri=entry["iri"], other=places[own])
            entry.term = term if term and term not in places else minter.mint(entry["code"] or entry["label"])
            places[entry.term] = entry.place

    def _earlier(self) -> list[Begrip]:
        """The previous version's begrippen. The current ones come last, so that they win in a dictionary."""
        return sorted(self._previous.begrippen.values() if self._previous else [], key=lambda b: not b.deprecated)

    def _given_iri(self, entry: _Entry) -> Term:
        try:
            return entry["iri"] and under_own_name(iri(entry["iri"]), self._name, self._registry.iris)
        except ValueError:
            self._problem(entry, _NO_IRI, text=entry["iri"])
            return ""

    def _describe(self, entry: _Entry) -> None:
        graph, term = self._draft.graph, entry.term
        graph.add(term, RDF.type, SKOS.Concept)
        iris, before = self._registry.iris, self._before(term)
        roles = text_roles(iris)
        changed = [r for r in entry.cells if r in roles and (before is None or text_cell(before, r, iris) != entry[r])]
        if before is not None:
            kept = _untouched(before, entry, changed, iris)
            graph.extend((term if s == before.term else s, p, o) for s, p, o in kept)
        for role, cells in entry.cells.items():
            if role in changed:
                predicate, language = roles[role]
                texts = split_cell(entry[role]) if role in MANY_VALUED else cells
                graph.extend((term, predicate, literal(text, language=language)) for text in texts if text)
            elif role in LINK_ROLES:
                graph.extend((term, LINK_ROLES[role], o) for cell in cells for o in self._targets(cell, role, entry))
        mark = entry["deprecated"].casefold()
        if mark not in _YES and mark not in _NO:
            self._problem(entry, _YES_OR_NO, text=entry["deprecated"])
        if mark in _YES:
            graph.add(term, OWL.deprecated, literal("true", XSD.boolean))

    def _before(self, term: Term) -> Begrip | None:
        """The begrip in the previous version; for a relabelled one, its predecessor."""
        if self._previous is None:
            return None
        earlier = self._previous.begrippen
        predecessors = (old for old, new in self._draft.successors.items() if new == term)
        return earlier[term] if term in earlier else next(map(earlier.get, predecessors), None)

    def _targets(self, cell: str, role: str, entry: _Entry) -> Iterator[Term]:
        for text in [cell] if self._find(cell) else split_cell(cell):
            if term := self._find(text) or _web_address(text):
                yield term
            elif text.casefold() not in _NOT_APPLICABLE:
                self._problem(entry, _NO_TARGET, role=role, text=text)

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

    def _problem(self, entry: _Entry, problem: Text, **values: object) -> None:
        self._draft.problems.append(at(entry.place, problem, **values))


def _untouched(before: Begrip, entry: _Entry, changed: list[str], iris: Iris) -> Iterator[Triple]:
    """What the previous version said that the table has no column for, or leaves as it was."""
    if "definition" in changed and "definition-en" not in entry.cells:
        changed = [*changed, "definition-en"]  # it translates what is no longer there
    if before.term != entry.term and "label-en" not in entry.cells:
        changed = [*changed, "label-en"]
    gone = {(text_roles(iris)[role][0], value) for role in changed for value in literals_of(before, role, iris)}
    # A row that does not say that it is deprecated is current, also if it once was dropped.
    restated = {SKOS.narrower, OWL.deprecated, DCTERMS.isReplacedBy}
    restated.update([DCTERMS.replaces] * (before.term != entry.term))
    for role in {"waardering", "bewaartermijn"}.intersection(changed):  # their values are read anew from the words
        restated.add(iris.mg[role])
    restated.update(predicate for role, predicate in LINK_ROLES.items() if role in entry.cells)
    return (t for t in before.triples if t[0] != before.term or (t[1] not in restated and t[1:] not in gone))


def _web_address(text: str) -> Term | None:
    try:
        return iri(text) if text.startswith(("http://", "https://", "urn:")) else None
    except ValueError:
        return None
