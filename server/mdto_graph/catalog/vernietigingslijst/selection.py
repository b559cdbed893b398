"""Draws up the list: finds the highest aggregations that are due, and sets apart those that must not simply go."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date

from mdto_graph.catalog.archives.indexes import readable_indexes
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.vernietigingslijst.appraisal import Appraisal, Verdict
from mdto_graph.catalog.vernietigingslijst.listing import DestructionRow, Extent, Reason, Vernietigingslijst
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, join, listing, plural
from mdto_graph.model.terms import MDTO, Term
from mdto_graph.store.index import scans
from mdto_graph.store.index.rows import WrittenBegrip

_NO_DATE = Text(
    "De peildatum is een datum als 2030-12-31, niet {text!r}.",
    "The reference date is a date such as 2030-12-31, not {text!r}.",
)
_HOLDS = {
    Verdict.KEPT: Text(
        "Bevat {count} onderdeel dat blijvend bewaard moet worden: {names}."
        "|Bevat {count} onderdelen die blijvend bewaard moeten worden: {names}.",
        "Holds {count} part that is to be kept for ever: {names}."
        "|Holds {count} parts that are to be kept for ever: {names}.",
    ),
    Verdict.UNDECIDED: Text(
        "Bevat {count} onderdeel waarvan de waardering niet vaststaat: {names}."
        "|Bevat {count} onderdelen waarvan de waardering niet vaststaat: {names}.",
        "Holds {count} part whose waardering is undecided: {names}."
        "|Holds {count} parts whose waardering is undecided: {names}.",
    ),
    Verdict.NOT_DUE: Text(
        "Bevat {count} onderdeel waarvan de bewaartermijn nog loopt: {names}."
        "|Bevat {count} onderdelen waarvan de bewaartermijn nog loopt: {names}.",
        "Holds {count} part that is not yet due: {names}.|Holds {count} parts that are not yet due: {names}.",
    ),
    Verdict.NO_END: Text(
        "Bevat {count} onderdeel zonder einddatum van de bewaartermijn: {names}."
        "|Bevat {count} onderdelen zonder einddatum van de bewaartermijn: {names}.",
        "Holds {count} part whose bewaartermijn has no end date: {names}."
        "|Holds {count} parts whose bewaartermijn has no end date: {names}.",
    ),
}
_OWN = {
    Verdict.UNDECIDED: Text(
        "De waardering is Nader te bepalen, ontbreekt of is onbekend.",
        "The waardering is Nader te bepalen, missing or unknown.",
    ),
    Verdict.NO_END: Text(
        "De bewaartermijn ontbreekt, is nog niet begonnen of heeft geen leesbare einddatum.",
        "The bewaartermijn is missing, has not begun, or has no end date that can be read.",
    ),
}
_TOO_EARLY = Text(
    "De einddatum van {names} is onwaarschijnlijk vroeg: vergelijk die met de datering, de startdatum en de termijn.",
    "The end date of {names} is improbably early: compare it with the object's dates, the start date and the term.",
)
_ABSENT = Text(
    "{names} noemt een onderdeel dat niet in dit archief staat."
    "|{names} noemen een onderdeel dat niet in dit archief staat.",
    "{names} names a part that is not in this archive.|{names} name a part that is not in this archive.",
)
_CLAIMED = Text(
    "Een object in een ander archief, of met een verwijzing die niet is gekoppeld, is mogelijk onderdeel van {names}.",
    "An object in another archive, or one whose reference is not linked, may be part of {names}.",
)
_SHARED = Text(
    "{names} hoort ook bij iets dat niet wordt vernietigd.|{names} horen ook bij iets dat niet wordt vernietigd.",
    "{names} also belongs to something that is not destroyed.|{names} also belong to something that is not destroyed.",
)
_CYCLE = Text("Is onderdeel van zichzelf.", "Is part of itself.")
_VERSION = Text("{title} (versie {version})", "{title} (version {version})")
_NAMES_SHOWN = 3


def parse_day(text: str | None) -> date:
    """The reference date that a user gave; today if none."""
    try:
        return date.fromisoformat(text.strip()) if text and text.strip() else date.today()
    except ValueError:
        raise UsageError(_NO_DATE.format(text=(text or "")[:40])) from None


def draw_up(view: View, archive: str, day: date) -> Vernietigingslijst:
    record, selection = view.archive(archive), _Selection(view, archive, day)
    verdicts, reasons = selection.appraisal.verdicts, selection.reasons()
    chosen = {
        "due": [top for top in reasons if not reasons[top]],
        "set_apart": [top for top in reasons if reasons[top]],
    }
    undecided = {node: [Reason(verdict.value, _OWN[verdict])] for node, verdict in verdicts.items() if verdict in _OWN}
    describe = _Describer(view, archive, selection, [*reasons, *undecided])
    sections = {name: [describe.row(top, reasons[top]) for top in tops] for name, tops in chosen.items()}
    sections["undecided"] = [describe.row(node, why) for node, why in undecided.items()]
    contents = {name: _reachable(tops, selection.children) for name, tops in chosen.items()}
    return Vernietigingslijst(
        archive=archive,
        title=record.title or archive,
        day=day,
        drawn_up=date.today(),
        modified=record.modified,
        conforms=all(one.conforms for one in record.imports if one.number in record.reports),
        unreadable=selection.unreadable,
        sections=sections,
        totals={name: describe.extent(nodes) for name, nodes in contents.items()},
        inheriting=sum(verdicts.get(node) is Verdict.INHERITS for node in contents["due"]),
        destroyed=sum(verdict is Verdict.DESTROYED for verdict in verdicts.values()),
        selectielijsten=describe.lists_checked_against([*contents["due"], *contents["set_apart"]]),
    )


class _Selection:
    """The highest objects that are due, and all that is under each."""

    def __init__(self, view: View, archive: str, day: date) -> None:
        index = view.index(archive).current()
        self.appraisal = Appraisal(view, archive, day)
        self.names = self.appraisal.names | scans.objects(index, MDTO.Bestand)
        self.children, self.parents = self.appraisal.children, self.appraisal.parents
        self._incomplete = scans.with_absent_parts(index)
        indexes, self.unreadable = readable_indexes(view)
        self._claimed = {
            node
            for name, other in indexes.items()
            for node in scans.claimed_as_parent(index, other, loosely=name == archive)
        }
        self.contents = {top: _reachable([top], self.children) for top in self._highest()}

    def _highest(self) -> list[Term]:
        due = [node for node, verdict in self.appraisal.verdicts.items() if verdict is Verdict.DUE]
        below = self._below(due)
        tops = {node for node in due if node not in below}
        covered = set(_reachable(tops, self.children))
        for node in due:  # In a cycle each is below another, and none is the highest.
            if node not in covered and node in self._below([node]):
                tops.add(node)
                covered.update(_reachable([node], self.children))
        return [node for node in due if node in tops]

    def _below(self, nodes: Iterable[Term]) -> Collection[Term]:
        return _reachable((child for node in nodes for child in self.children.get(node, ())), self.children)

    def reasons(self) -> dict[Term, list[Reason]]:
        """For each row, why it must not simply go."""
        found = {top: list(self._own_reasons(top)) for top in self.contents}
        # Setting one row apart keeps its parts, which another row may share.
        while shared := self._shared([top for top in found if not found[top]]):
            for top, parts in shared.items():
                found[top].append(self._reason("shared", _SHARED, parts))
        return found

    def _own_reasons(self, top: Term) -> Iterator[Reason]:
        contents, verdicts = self.contents[top], self.appraisal.verdicts
        for verdict, message in _HOLDS.items():
            if parts := [node for node in contents if verdicts.get(node) is verdict]:
                yield self._reason(verdict.value, message, parts)
        due = [node for node in contents if verdicts.get(node) is Verdict.DUE]
        if parts := list(filter(self.appraisal.ends_too_early, due)):
            yield Reason("too-early", _TOO_EARLY.format(names=self._named(parts)), tuple(parts))
        disagreeing: dict[Text, list[Term]] = {}
        for node in due:
            for message in self.appraisal.disagreements(node):
                disagreeing.setdefault(message, []).append(node)
        for message, parts in disagreeing.items():
            told = message if top in parts else join(": ", (self._named(parts), message))
            yield Reason("selectielijst", told, tuple(parts))
        if parts := [node for node in contents if node in self._incomplete]:
            yield self._reason("absent-part", _ABSENT, parts)
        if parts := [node for node in contents if node in self._claimed]:
            yield Reason("unlinked-part", _CLAIMED.format(names=self._named(parts)), tuple(parts))
        if any(parent in contents for parent in self.parents.get(top, ())):
            yield Reason("cycle", _CYCLE)

    def _shared(self, tops: list[Term]) -> dict[Term, list[Term]]:
        going = _reachable(tops, self.children)
        staying = {node for node in going if any(parent not in going for parent in self.parents.get(node, ()))}
        staying.difference_update(tops)
        found = {top: [node for node in self.contents[top] if node in staying] for top in tops if staying}
        return {top: parts for top, parts in found.items() if parts}

    def _reason(self, code: str, message: Text, parts: list[Term]) -> Reason:
        return Reason(code, plural(len(parts), message).format(names=self._named(parts)), tuple(parts))

    def _named(self, parts: list[Term]) -> Text:
        return listing((f"‘{self.names[node] or node[1:-1]}’" for node in parts), most=_NAMES_SHOWN)


class _Describer:
    """Fills in the columns of the rows."""

    def __init__(self, view: View, archive: str, selection: _Selection, listed: list[Term]) -> None:
        index = view.index(archive).current()
        self._registry, self._selection, self._appraisal = view.registry, selection, selection.appraisal
        self._kenmerken = index.kenmerken(listed)
        self._niveaus = scans.values(index, MDTO.aggregatieniveau)
        self._archiefvormers = scans.values(index, MDTO.archiefvormer)
        self._stuk = view.iris.begrip("aggregatieniveaus", "archiefstuk")
        self._aggregations = {view.iris.begrip("aggregatieniveaus", name) for name in ("archief", "serie", "dossier")}

    def row(self, node: Term, reasons: list[Reason]) -> DestructionRow:
        selection, appraisal = self._selection, self._appraisal
        categories, termijn = appraisal.categories.get(node, []), appraisal.termijn(node)
        begin, end = appraisal.period(node)
        return DestructionRow(
            term=node,
            kenmerk=_joined(self._kenmerken.get(node, ())),
            naam=selection.names[node],
            niveau=_joined(one.label or one.code for one in self._niveaus.get(node, ())),
            part_of=_joined(selection.names[parent] for parent in selection.parents.get(node, ())),
            begin=begin,
            end=end,
            archiefvormer=_joined(one.label or one.code for one in self._archiefvormers.get(node, ())),
            informatiecategorie=_joined(f"{one.code} {one.label}".strip() for one in categories),
            selectielijst=_joined(map(self._list_title, categories)),
            checked=bool(categories) and all(map(appraisal.is_checked, categories)),
            termijn=termijn.looptijd,
            einddatum=termijn.last_day,
            extent=self.extent(selection.contents[node]) if node in selection.contents else None,
            reasons=tuple(reasons),
        )

    def extent(self, nodes: Collection[Term]) -> Extent:
        verdicts = self._appraisal.verdicts
        present = {node for node in nodes if node in verdicts and verdicts[node] is not Verdict.DESTROYED}
        files = {file for node in present for file in self._selection.children.get(node, ()) if file not in verdicts}
        return Extent(sum(map(self._is_stuk, present)), len(files), sum(map(self._appraisal.size, files)))

    def _is_stuk(self, node: Term) -> bool:
        niveaus = {one.concept for one in self._niveaus.get(node, ())}
        has_parts = any(child in self._appraisal.verdicts for child in self._selection.children.get(node, ()))
        return self._stuk in niveaus or not (has_parts or niveaus & self._aggregations)

    def _list_title(self, category: WrittenBegrip) -> str:
        begrip = self._registry.concept(category.concept) if category.concept else None
        return self._registry.list_of(begrip).title.nl if begrip else category.list_name or category.list_kenmerk

    def lists_checked_against(self, nodes: Iterable[Term]) -> list[Text]:
        categories = {category for node in nodes for category in self._appraisal.categories.get(node, ())}
        begrippen = self._registry.concepts(one.concept for one in categories if self._appraisal.is_checked(one))
        lists = {self._registry.list_of(begrip) for begrip in begrippen}
        return sorted(_VERSION.format(title=one.title, version=one.version.label) for one in lists)


def _reachable(nodes: Iterable[Term], children: Mapping[Term, list[Term]]) -> dict[Term, None]:
    """The nodes and all that is under them, as an ordered set."""
    found = dict.fromkeys(nodes)
    queue = list(found)
    for node in queue:
        for child in children.get(node, ()):
            if child not in found:
                found[child] = None
                queue.append(child)
    return found


def _joined(values: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, values)))
