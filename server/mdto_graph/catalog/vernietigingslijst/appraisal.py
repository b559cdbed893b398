"""Judges each informatieobject: is it due on a date, to be kept, or can that not be said?"""

from collections.abc import Iterator
from datetime import date
from enum import Enum
from typing import NamedTuple

from mdto_graph.begrippen import selectielijst
from mdto_graph.begrippen.begrip import fold
from mdto_graph.catalog.catalog import View
from mdto_graph.i18n import Text
from mdto_graph.model import dates
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, XSD, Term, value_of
from mdto_graph.store.index import scans
from mdto_graph.store.index.rows import WrittenBegrip

_READ_FROM_GRAPH = (
    *(MDTO.bewaartermijn, MDTO.termijnEinddatum, MDTO.termijnStartdatumLooptijd, MDTO.termijnLooptijd),
    *(MDTO.dekkingInTijd, MDTO.dekkingInTijdBeginDatum, MDTO.dekkingInTijdEindDatum, MDTO.omvang),
)
#: Systems write 0001-01-01, 1753-01-01 or 1900-01-01 for a date that nobody filled in.
_EARLIEST_END = 1901
_NOT_IN_LIST = Text(
    "De informatiecategorie ‘{category}’ is niet terug te vinden in {title}.",
    "The informatiecategorie ‘{category}’ cannot be found in {title}.",
)


class Verdict(Enum):
    DUE = "due"
    NOT_DUE = "not-due"
    KEPT = "kept"
    UNDECIDED = "undecided"  # the waardering is Nader te bepalen, missing or unknown
    NO_END = "no-einddatum"
    INHERITS = "inherits"  # it is Tijdelijk te bewaren, and takes the bewaartermijn of what it is part of
    DESTROYED = "destroyed"  # it is due, and has the event Vernietigen


_WITH_END = (Verdict.DUE, Verdict.NOT_DUE, Verdict.INHERITS, Verdict.DESTROYED)


class Termijn(NamedTuple):
    looptijd: str | None  # an xsd:duration
    last_day: date | None


class Appraisal:
    """What an archive says about the appraisal of its objects."""

    def __init__(self, view: View, archive: str, day: date) -> None:
        self._view = view
        self._day = day
        index, name = view.index(archive).current(), view.iris.archive(archive)
        self.graph = Graph(t for p in _READ_FROM_GRAPH for t in view.snapshot.match(None, p, None, name))
        self.names = scans.objects(index, MDTO.Informatieobject)
        self.categories = scans.values(index, MDTO.informatiecategorie)
        self._waarderingen = scans.values(index, MDTO.waardering)
        self._events = scans.values(index, MDTO.eventType)
        self._kept = view.iris.begrip("waarderingen", "blijvend-te-bewaren")
        self._temporary = view.iris.begrip("waarderingen", "tijdelijk-te-bewaren")
        self._temporary_labels = {
            fold(label) for one in view.registry.concepts([self._temporary]) for label in ("", *one.all_labels)
        }
        self._first_years = scans.first_years(index)
        self._origins = {view.iris.begrip("eventtypelijst", name) for name in ("creatie", "ontvangst")}
        self._destruction = view.iris.begrip("eventtypelijst", "vernietigen")
        self._compared: dict[tuple[WrittenBegrip, str | None, str, str], list[Text]] = {}
        self._retentions: dict[Term, selectielijst.Retention | None] = {}
        self.children: dict[Term, list[Term]] = {}
        self.parents: dict[Term, list[Term]] = {}
        for parent, child in scans.hierarchy(index):
            self.children.setdefault(parent, []).append(child)
            self.parents.setdefault(child, []).append(parent)
        self.verdicts = {node: self._verdict(node) for node in self.names}
        self._pass_down_termijnen()

    def _verdict(self, node: Term) -> Verdict:
        waarderingen = self._waarderingen.get(node, ())
        if any(written.concept == self._kept for written in waarderingen):
            return Verdict.KEPT
        if not waarderingen or not all(map(self._is_temporary, waarderingen)):
            return Verdict.UNDECIDED
        if (last_day := self.termijn(node).last_day) is None:
            return Verdict.NO_END
        if last_day > self._day:
            return Verdict.NOT_DUE
        return Verdict.DESTROYED if self._is_destroyed(node) else Verdict.DUE

    def _is_temporary(self, waardering: WrittenBegrip) -> bool:
        """The code V links whatever the label says, but nothing is destroyed on a label such as "Bewaren"."""
        return waardering.concept == self._temporary and fold(waardering.label) in self._temporary_labels

    def _is_destroyed(self, node: Term) -> bool:
        return any(event.concept == self._destruction for event in self._events.get(node, ()))

    def _pass_down_termijnen(self) -> None:
        """MDTO lets an aggregation's bewaartermijn hold for its parts. It says that of no other attribute."""
        with_end = [node for node, verdict in self.verdicts.items() if verdict in _WITH_END]
        for parent in with_end:
            for part in self.children.get(parent, ()):
                if self.verdicts.get(part) is Verdict.NO_END and self._may_inherit(part):
                    gone = all(self.verdicts[one] is Verdict.DESTROYED for one in self.parents[part])
                    self.verdicts[part] = Verdict.DESTROYED if gone or self._is_destroyed(part) else Verdict.INHERITS
                    with_end.append(part)

    def _may_inherit(self, part: Term) -> bool:
        """Not with a termijn of its own that has yet to begin, nor with another category, which has another termijn."""
        categories = set(self.categories.get(part, ()))
        return not self.graph.values(part, MDTO.bewaartermijn) and all(
            self.verdicts[parent] in _WITH_END and categories.issubset(self.categories.get(parent, ()))
            for parent in self.parents[part]
        )

    def termijn(self, node: Term) -> Termijn:
        """Data that was stored with violations can give several ends. The latest counts, if all can be read."""
        termijnen = self.graph.values(node, MDTO.bewaartermijn)
        ends = [end for termijn in termijnen for end in list(self._ends(termijn)) or [None]]
        looptijd = self.graph.string(termijnen[0], MDTO.termijnLooptijd) if termijnen else None
        return Termijn(looptijd, None if None in ends else max(filter(None, ends), default=None))

    def _ends(self, termijn: Term) -> Iterator[date | None]:
        yield from (last_day_of(value_of(end)) for end in self.graph.values(termijn, MDTO.termijnEinddatum))
        for start in self.graph.values(termijn, MDTO.termijnStartdatumLooptijd):
            for looptijd in map(value_of, self.graph.values(termijn, MDTO.termijnLooptijd)):
                end = None if looptijd.startswith("-") else dates.add_duration(value_of(start), looptijd)
                yield date.fromisoformat(end) if end and dates.well_formed(value_of(start), XSD.date) else None

    def ends_too_early(self, node: Term) -> bool:
        """Whether the termijn of an object that is due can hardly be right.

        It ends before 1901, before its own start or before the object's first year. Or it has no startdatum, and its
        looptijd or that of the selectielijst would have had to begin more than a year before that first year.
        """
        looptijd, last_day = self.termijn(node)
        start = self.graph.string(node, MDTO.bewaartermijn, MDTO.termijnStartdatumLooptijd)
        year = self._first_year(node)
        if last_day is None or last_day.year < max(year, _EARLIEST_END):
            return True
        if start:
            return (last_day_of(start) or date.min) > last_day
        retentions = filter(None, map(self._retention, self.categories.get(node, ())))
        periods = filter(None, (looptijd, *(one.bewaartermijn for one in retentions)))
        ends = (dates.add_duration(f"{year - 1:04}-01-01", period) for period in periods if year > 1)
        return any(end > last_day.isoformat() for end in ends if end)

    def _first_year(self, node: Term) -> int:
        """0 if it is unknown. Events say nothing without the object's origin: a migration can come years later."""
        has_origin = any(event.concept in self._origins for event in self._events.get(node, ()))
        return self._first_years.get(node, 0) if has_origin or self.graph.values(node, MDTO.dekkingInTijd) else 0

    def period(self, node: Term) -> tuple[str | None, str | None]:
        """The earliest begin and latest end of the object's dekking in tijd, as they are written."""
        begins, ends = (
            [
                value_of(v)
                for dekking in self.graph.values(node, MDTO.dekkingInTijd)
                for v in self.graph.values(dekking, p)
            ]
            for p in (MDTO.dekkingInTijdBeginDatum, MDTO.dekkingInTijdEindDatum)
        )
        return min(begins, default=None), max(ends, key=lambda end: last_day_of(end) or date.min, default=None)

    def size(self, bestand: Term) -> int:
        omvang = self.graph.string(bestand, MDTO.omvang) or ""
        return int(omvang) if omvang.isascii() and omvang.isdigit() and len(omvang) < 19 else 0

    def disagreements(self, node: Term) -> Iterator[Text]:
        """Where a loaded selectielijst says otherwise about an object that is due."""
        for category in self.categories.get(node, ()):
            looptijd, last_day = self.termijn(node)
            start = self.graph.string(node, MDTO.bewaartermijn, MDTO.termijnStartdatumLooptijd)
            span = (start, str(last_day)) if start and not looptijd else ("", "")
            if (case := (category, looptijd, *span)) not in self._compared:
                self._compared[case] = self._compare(*case)
            yield from self._compared[case]

    def _compare(self, category: WrittenBegrip, looptijd: str | None, start: str, end: str) -> list[Text]:
        registry = self._view.registry
        if begrip := registry.concept(category.concept) if category.concept else None:
            findings = selectielijst.disagreements(begrip, registry, self._temporary, looptijd, start, end)
            return [finding.message for finding in findings]
        # A slip in the code or the label may hide a category that is to be kept.
        return [
            _NOT_IN_LIST.format(category=f"{category.code} {category.label}".strip(), title=named.title)
            for named in registry.lists_named(category.list_kenmerk) or registry.lists_named(category.list_name)
            if any(selectielijst.retention(one, registry.iris) for one in named.begrippen.values())
        ]

    def is_checked(self, category: WrittenBegrip) -> bool:
        """Whether a loaded selectielijst gives this category a waardering."""
        retention = self._retention(category)
        return bool(retention and retention.waardering)

    def _retention(self, category: WrittenBegrip) -> selectielijst.Retention | None:
        if category.concept not in self._retentions:
            begrip = self._view.registry.concept(category.concept) if category.concept else None
            self._retentions[category.concept] = selectielijst.retention(begrip, self._view.iris) if begrip else None
        return self._retentions[category.concept]


def last_day_of(text: str) -> date | None:
    """The last day of a year, month or day; None for anything else."""
    for datatype in (XSD.date, XSD.gYearMonth, XSD.gYear):
        if dates.well_formed(text, datatype) and (found := dates.FORMS[datatype].fullmatch(text)):
            parts = {name: int(digits) for name, digits in found.groupdict().items()}
            year, month = parts["year"], parts.get("month", 12)
            if year < date.min.year:
                return None
            return (
                date.max
                if year > date.max.year
                else date(year, month, parts.get("day") or dates.days_in_month(year, month))
            )
    return None
