"""Convert gebruiksrechten, vertrouwelijkheid and openbaarheid (elements 16 to 18) to beperkingGebruik."""

from collections.abc import Sequence

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.value_lists import ListedValue, look_up
from mdto_graph.model.terms import MDTO, XSD, Term, datatype_of, value_of

_LIST = "beperkinggebruiktypelijst"


class Restrictions:
    def __init__(self, nodes: GroupBuilder) -> None:
        self._nodes, tmlo = nodes, nodes.iris.tmlo
        # For each element: its text, and the two ends of its period.
        self.parts: dict[Term, tuple[Term, Term, Term]] = {
            tmlo[name]: (tmlo[text], tmlo[f"{name}Begindatum"], tmlo[f"{name}Einddatum"])
            for name, text in (
                ("gebruiksrechten", "omschrijvingVoorwaarden"),
                ("vertrouwelijkheid", "classificatieNiveau"),
                ("openbaarheid", "omschrijvingBeperkingen"),
            )
        }
        self._free = nodes.iris.begrip(_LIST, "geen-beperking")
        self._done: dict[tuple[Term, Term, bool], list[Pair]] = {}
        self._restricting: dict[Pair, bool] = {}

    def unknown(self) -> Pair:
        kind = self._nodes.shipped(_LIST, "nader-te-bepalen")
        return MDTO.beperkingGebruik, self._nodes.group(
            MDTO.BeperkingGebruikGegevens, (MDTO.beperkingGebruikType, kind)
        )

    def restricts(self, element: Term, group: Term) -> bool:
        if (element, group) not in self._restricting:
            texts = self._nodes.remaining(group).all(self.parts[element][0])
            self._restricting[element, group] = not texts or not all(self._is_free(element, text) for text in texts)
        return self._restricting[element, group]

    def convert(self, element: Term, group: Term, restricted: bool) -> list[Pair]:
        """`restricted` says that the record has some restriction, so that "Geen beperking" would be untrue."""
        key = element, group, restricted
        if key not in self._done:
            texts: Sequence[Term | None] = self._nodes.remaining(group).all(self.parts[element][0]) or [None]
            self._done[key] = [(MDTO.beperkingGebruik, self._beperking(*key, text)) for text in texts]
        return self._done[key]

    def _value(self, element: Term, text: Term) -> ListedValue | None:
        iris = self._nodes.iris
        own = elements(iris).by_term[self.parts[element][0]].value_list or _LIST
        return look_up(own, value_of(text), iris) or look_up(_LIST, value_of(text), iris)

    def _is_free(self, element: Term, text: Term) -> bool:
        value = self._value(element, text)
        return value is not None and value.close == self._free

    def _beperking(self, element: Term, group: Term, restricted: bool, text: Term | None) -> Term:
        nodes, source = self._nodes, self._nodes.remaining(group)
        said, begin, end = self.parts[element]
        source.take_all(said)
        value = self._value(element, text) if text else None
        description, kept = None, []
        if text is None:
            kind = nodes.shipped(_LIST, "nader-te-bepalen")
        elif not restricted:
            kind, kept = nodes.shipped(_LIST, "geen-beperking"), [(said, text)]
        elif value is None or value.term == nodes.iris.begrip(_LIST, "overig"):
            kind, description = nodes.shipped(_LIST, "overig"), text
        else:
            kind = nodes.listed(value)
            # Conditions of use are a description, also where a list has them.
            description = text if element == nodes.iris.tmlo.gebruiksrechten else None
        termijn = None if text and self._is_free(element, text) else self._termijn(source, begin, end)
        return nodes.group(
            MDTO.BeperkingGebruikGegevens,
            (MDTO.beperkingGebruikType, kind),
            (MDTO.beperkingGebruikNadereBeschrijving, description),
            (MDTO.beperkingGebruikTermijn, termijn),
            kept=[*kept, *source.rest()],
        )

    def _termijn(self, source: Remaining, begin: Term, end: Term) -> Term | None:
        """A termijn needs an end. A single date is none: it may as well be the day on which the restriction began."""
        last = source.take_date(end, MDTO.termijnEinddatum)
        if last is None:
            return None
        first = None
        if datatype_of(source.peek(begin) or "_") not in (XSD.gYear, XSD.gYearMonth):
            first = source.take_date(begin, MDTO.termijnStartdatumLooptijd)
        pairs = (MDTO.termijnStartdatumLooptijd, first), (MDTO.termijnEinddatum, last)
        return self._nodes.group(MDTO.TermijnGegevens, *pairs)
