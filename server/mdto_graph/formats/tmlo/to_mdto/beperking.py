"""Convert gebruiksrechten, vertrouwelijkheid and openbaarheid (elements 16 to 18) to beperkingGebruik."""

from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple, TypeAlias

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.periods import days
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.value_lists import ListedValue, look_up
from mdto_graph.model.terms import MDTO, XSD, Term, datatype_of, literal, value_of

#: What a record's elements 16 to 18 say together about today. Only "open" allows "Geen beperking".
Access: TypeAlias = Literal["restricted", "open", "unknown"]

_LIST = "beperkinggebruiktypelijst"


class _Parts(NamedTuple):
    """The sub-elements of 16, 17 or 18."""

    text: Term
    date: Term
    begin: Term
    end: Term


class Restrictions:
    def __init__(self, nodes: GroupBuilder) -> None:
        self._nodes, self._today, tmlo = nodes, date.today(), nodes.iris.tmlo
        self.parts = {
            tmlo[name]: _Parts(tmlo[text], tmlo[f"{name}Datum"], tmlo[f"{name}Begindatum"], tmlo[f"{name}Einddatum"])
            for name, text in (
                ("gebruiksrechten", "omschrijvingVoorwaarden"),
                ("vertrouwelijkheid", "classificatieNiveau"),
                ("openbaarheid", "omschrijvingBeperkingen"),
            )
        }
        self._free = nodes.iris.begrip(_LIST, "geen-beperking")
        self._done: dict[tuple[Term, Term, Access], list[Pair]] = {}
        self._access: dict[Pair, Access] = {}

    def unknown(self) -> Pair:
        kind = self._nodes.shipped(_LIST, "nader-te-bepalen")
        return MDTO.beperkingGebruik, self._nodes.group(
            MDTO.BeperkingGebruikGegevens, (MDTO.beperkingGebruikType, kind)
        )

    def access(self, *groups: Pair) -> Access:
        """What these groups, each with its element, say together. One restriction outweighs all else."""
        for group in groups:
            if group not in self._access:
                self._access[group] = self._access_of(*group)
        said = {self._access[group] for group in groups}
        return "restricted" if "restricted" in said else "open" if "open" in said else "unknown"

    def convert(self, element: Term, group: Term, access: Access) -> list[Pair]:
        """`access` is that of the whole record."""
        key = element, group, access
        if key not in self._done:
            texts: Sequence[Term | None] = self._nodes.remaining(group).all(self.parts[element].text) or [None]
            self._done[key] = [(MDTO.beperkingGebruik, self._beperking(*key, text)) for text in texts]
        return self._done[key]

    def _access_of(self, element: Term, group: Term) -> Access:
        """Free use (16) and no secrecy (17) do not say that a record may be consulted. The word Openbaar does."""
        tmlo, source = self._nodes.iris.tmlo, self._nodes.remaining(group)
        texts = source.all(self.parts[element].text)
        if not texts or not all(self._is_free(element, text) for text in texts) or self._free_from(element, source):
            return "restricted"
        says_open = element != tmlo.gebruiksrechten and all(self._is_free(tmlo.openbaarheid, text) for text in texts)
        return "open" if says_open and self._holds_today(element, source) else "unknown"

    def _free_from(self, element: Term, source: Remaining) -> Term | None:
        """The sub-element with a future date on which the freedom starts. Alone, 18.2b ends a restriction."""
        parts = self.parts[element]
        start = source.first_of(parts.begin, parts.date)
        if element == self._nodes.iris.tmlo.openbaarheid:
            start = source.first_of(start, parts.end)
        span = days(source.peek(start) or '""')
        return start if span and span[0] > self._today else None

    def _holds_today(self, element: Term, source: Remaining) -> bool:
        """Whether its dates can be read, and its period has not ended. One day as both ends is only a start."""
        _, single, begin, end = self.parts[element]
        if not all(map(days, (*source.all(single), *source.all(begin), *source.all(end)))):
            return False
        last = days(source.peek(end) or '""')
        return last is None or last[1] >= self._today or source.peek(begin) == source.peek(end)

    def _value(self, element: Term, text: Term) -> ListedValue | None:
        iris = self._nodes.iris
        own = elements(iris).by_term[self.parts[element].text].value_list or _LIST
        return look_up(own, value_of(text), iris) or look_up(_LIST, value_of(text), iris)

    def _is_free(self, element: Term, text: Term) -> bool:
        value = self._value(element, text)
        return value is not None and value.close == self._free

    def _beperking(self, element: Term, group: Term, access: Access, text: Term | None) -> Term:
        nodes, source, parts = self._nodes, self._nodes.remaining(group), self.parts[element]
        source.take_all(parts.text)
        value = self._value(element, text) if text else None
        is_free = text is not None and self._is_free(element, text)
        termijn = None if is_free else self._termijn(source, parts)
        description, kept = None, []
        if text is None:
            kind = nodes.shipped(_LIST, "nader-te-bepalen")
        elif is_free and (start := self._free_from(element, source)):
            until = source.take_date(start, MDTO.termijnEinddatum) or '""'
            kind, description = nodes.shipped(_LIST, "overig"), literal(f"{value_of(text)} vanaf {value_of(until)}")
            termijn = nodes.group(MDTO.TermijnGegevens, (MDTO.termijnEinddatum, until))
        elif access == "open":
            kind, kept = nodes.shipped(_LIST, "geen-beperking"), [(parts.text, text)]
        elif access == "unknown":
            kind, description = nodes.shipped(_LIST, "nader-te-bepalen"), self._with_dates(text, source, parts)
        elif value is None or value.term == nodes.iris.begrip(_LIST, "overig"):
            kind, description = nodes.shipped(_LIST, "overig"), text
        else:
            kind = nodes.listed(value)
            # Conditions of use are a description, also where a list has them.
            description = text if element == nodes.iris.tmlo.gebruiksrechten else None
        return nodes.group(
            MDTO.BeperkingGebruikGegevens,
            (MDTO.beperkingGebruikType, kind),
            (MDTO.beperkingGebruikNadereBeschrijving, description),
            (MDTO.beperkingGebruikTermijn, termijn),
            kept=[*kept, *source.rest()],
        )

    def _with_dates(self, text: Term, source: Remaining, parts: _Parts) -> Term:
        """As "Openbaar (2000 - 2010)", as the words alone would claim more than the source does."""
        dates = " - ".join(value_of(value) for part in parts[1:] for value in source.all(part))
        return literal(f"{value_of(text)} ({dates})") if dates else text

    def _termijn(self, source: Remaining, parts: _Parts) -> Term | None:
        """A termijn needs an end. A single date is none: it may as well be the day on which the restriction began."""
        last = source.take_date(parts.end, MDTO.termijnEinddatum)
        if last is None:
            return None
        first = None
        if datatype_of(source.peek(parts.begin) or "_") not in (XSD.gYear, XSD.gYearMonth):
            first = source.take_date(parts.begin, MDTO.termijnStartdatumLooptijd)
        pairs = (MDTO.termijnStartdatumLooptijd, first), (MDTO.termijnEinddatum, last)
        return self._nodes.group(MDTO.TermijnGegevens, *pairs)
