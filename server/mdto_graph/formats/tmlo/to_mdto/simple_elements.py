"""Convert the elements that do not depend on others: one TMLO value gives a few MDTO statements."""

import re
from collections.abc import Callable
from functools import partial

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.persons import is_person
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.formats.tmlo.values import language_tag
from mdto_graph.model.terms import MDTO, XSD, Term, literal, value_of

_URL = re.compile(r"(?:https?|ftp)://[^\s<>\"{}|\\^`]+", re.IGNORECASE)
_PATH = re.compile(r"[a-z]:[\\/]|[\\/]|www\.|[a-z][a-z0-9+.-]+:/", re.IGNORECASE)


class ElementConverter:
    """Each method gives the statements about the object: MDTO's, and in TMLO's terms what has no place there."""

    def __init__(self, nodes: GroupBuilder, bron: Term | None) -> None:
        self._nodes, self._bron, self._tmlo = nodes, bron, nodes.iris.tmlo
        tmlo = self._tmlo
        self.converters: dict[Term, Callable[[Term], list[Pair]]] = {
            tmlo.classificatie: self._classificatie,
            tmlo.omschrijving: lambda text: [(MDTO.omschrijving, text)],
            **{
                element: partial(self._plaats, element)
                for element in (tmlo.plaats, tmlo.bezoekadres, tmlo.internetadres)
            },
            tmlo.dekking: self._dekking,
            tmlo.geografischGebied: lambda gebied: [(MDTO.dekkingInRuimte, nodes.verwijzing(gebied))],
            tmlo.taal: lambda code: [(MDTO.taal, literal(language_tag(value_of(code)), XSD.language))],
            tmlo.eventGeschiedenis: self._event,
            tmlo.actor: self._actor,
            tmlo.activiteit: self._activiteit,
            tmlo.externeActor: self._externe_actor,
            tmlo.vorm: self._vorm,
            tmlo.integriteit: self._integriteit,
        }
        self._done: dict[Pair, list[Pair]] = {}
        # A group without any of these sub-elements names nothing. Exports write such groups for fields left empty.
        self._naming = {
            tmlo.classificatie: {tmlo.classificatieCode, tmlo.classificatieOmschrijving},
            tmlo.actor: {tmlo.actorNaam},
            tmlo.activiteit: {tmlo.activiteitNaam},
            tmlo.externeActor: {
                *(tmlo.externeNaam, tmlo.volledigeNaam, tmlo.geslachtsnaam, tmlo.voornamen, tmlo.initialen),
                tmlo.burgerservicenummer,
            },
        }

    def take(self, element: Term, source: Remaining) -> tuple[Term, ...]:
        """The values to convert. A group that names nothing stays aside, so an inherited or supplied value applies."""
        if naming := self._naming.get(element):
            return source.take_where(element, lambda group: not naming.isdisjoint(self._nodes.facts.get(group, ())))
        return source.take_all(element)

    def convert(self, element: Term, value: Term) -> list[Pair]:
        pairs = self._done.get((element, value))
        if pairs is None:
            pairs = self._done[element, value] = self.converters[element](value)
        return pairs

    def _classificatie(self, group: Term) -> list[Pair]:
        tmlo, source = self._tmlo, self._nodes.remaining(group)
        code, bron = source.take(tmlo.classificatieCode), source.take(tmlo.classificatieBron)
        label = source.take(tmlo.classificatieOmschrijving) or code
        return [(MDTO.classificatie, self._nodes.begrip(label, code, bron, source.rest()))]

    def _plaats(self, element: Term, plaats: Term) -> list[Pair]:
        """A path on a disk is neither an address on the web nor a physical place."""
        where = (MDTO.raadpleeglocatieOnline, literal(value_of(plaats), XSD.anyURI))
        if not _URL.fullmatch(value_of(plaats)):
            if element == self._tmlo.internetadres or _PATH.match(value_of(plaats)):
                return [(element, plaats)]
            where = (MDTO.raadpleeglocatieFysiek, self._nodes.verwijzing(plaats))
        return [(MDTO.raadpleeglocatie, self._nodes.group(MDTO.RaadpleeglocatieGegevens, where))]

    def _dekking(self, group: Term) -> list[Pair]:
        """Only the time: the area is inherited apart from it, so the record hands that in by itself."""
        tmlo, source = self._tmlo, self._nodes.remaining(group)
        source.take_all(tmlo.geografischGebied)
        begin = source.take_date(source.first_of(tmlo.inTijdBegindatum, tmlo.inTijd), MDTO.dekkingInTijdBeginDatum)
        if begin is None:
            return [(tmlo.dekking, group)] if source.rest() else []
        dekking = self._nodes.group(
            MDTO.DekkingInTijdGegevens,
            (MDTO.dekkingInTijdType, self._named_after(tmlo.inTijd)),
            (MDTO.dekkingInTijdBeginDatum, begin),
            (MDTO.dekkingInTijdEindDatum, source.take_date(tmlo.inTijdEinddatum, MDTO.dekkingInTijdEindDatum)),
            kept=source.rest(),
        )
        return [(MDTO.dekkingInTijd, dekking)]

    def _named_after(self, element: Term) -> Term:
        """The type that MDTO asks for where TMLO has none: no more than the name of the element."""
        label = elements(self._nodes.iris).by_term[element].label.nl
        return self._nodes.begrip(literal(label), None, literal("Elementen van TMLO"))

    def _event(self, group: Term) -> list[Pair]:
        tmlo, nodes, source = self._tmlo, self._nodes, self._nodes.remaining(group)
        when = source.first_of(tmlo.eventDatum, tmlo.eventBegindatum, tmlo.eventEinddatum)
        time = source.take_date(when, MDTO.eventTijd)
        source.take_if(tmlo.eventEinddatum, time)
        who = source.take(tmlo.verantwoordelijkeFunctionaris)
        event = nodes.group(
            MDTO.EventGegevens,
            (MDTO.eventType, nodes.take_begrip(source, tmlo.eventType, MDTO.eventType)),
            (MDTO.eventTijd, time),
            (MDTO.eventVerantwoordelijkeActor, who and nodes.verwijzing(who)),
            kept=source.rest(),
        )
        return [(MDTO.event, event)]

    def _actor(self, group: Term) -> list[Pair]:
        return [(MDTO.archiefvormer, self._named(group, self._tmlo.actorNaam, self._tmlo.actorIdentificatiekenmerk))]

    def _activiteit(self, group: Term) -> list[Pair]:
        tmlo = self._tmlo
        return [(MDTO.activiteit, self._named(group, tmlo.activiteitNaam, tmlo.activiteitIdentificatiekenmerk))]

    def _named(self, group: Term, naam: Term, kenmerk: Term) -> Term:
        source, identificatie = self._nodes.remaining(group), None
        if self._bron and source.peek(kenmerk):
            identificatie = self._nodes.identificatie(source.take(kenmerk), self._bron)
        return self._nodes.verwijzing(source.take(naam), identificatie, source.rest())

    def _externe_actor(self, group: Term) -> list[Pair]:
        tmlo, nodes, source = self._tmlo, self._nodes, self._nodes.remaining(group)
        mark = [(tmlo.natuurlijkPersoon, literal("true", XSD.boolean))] if is_person(source.all, nodes.iris) else []
        rol = nodes.take_begrip(source, tmlo.rol, MDTO.betrokkeneTypeRelatie) or self._named_after(tmlo.externeActor)
        # With both a company and a person in it, the name and the number must be of the same one.
        numbers = [tmlo.kvkNummer, tmlo.vestigingsnummer, tmlo.rsin]
        numbers.insert(len(numbers) if source.peek(tmlo.externeNaam) else 0, tmlo.burgerservicenummer)
        register = source.first_of(*numbers)
        number = source.take(register)
        bron = literal(elements(nodes.iris).by_term[register].label.nl)
        naam = source.take(source.first_of(tmlo.externeNaam, tmlo.volledigeNaam)) or self._name_from_parts(source)
        actor = nodes.verwijzing(naam, number and nodes.identificatie(number, bron), [*source.rest(), *mark])
        pairs = (MDTO.betrokkeneTypeRelatie, rol), (MDTO.betrokkeneActor, actor)
        return [(MDTO.betrokkene, nodes.group(MDTO.BetrokkeneGegevens, *pairs))]

    def _name_from_parts(self, source: Remaining) -> Term | None:
        tmlo = self._tmlo
        parts = map(
            source.peek, (source.first_of(tmlo.voornamen, tmlo.initialen), tmlo.voorvoegsel, tmlo.geslachtsnaam)
        )
        name = " ".join(value_of(part) for part in parts if part)
        return literal(name) if name else None

    def _vorm(self, group: Term) -> list[Pair]:
        tmlo, source = self._tmlo, self._nodes.remaining(group)
        genre = source.take(tmlo.redactieGenre)
        if genre is None:
            return [(tmlo.vorm, group)]
        return [(MDTO.classificatie, self._nodes.unlisted(genre, tmlo.redactieGenre, source.rest()))]

    def _integriteit(self, result: Term) -> list[Pair]:
        pairs = (MDTO.eventType, self._named_after(self._tmlo.integriteit)), (MDTO.eventResultaat, result)
        return [(MDTO.event, self._nodes.group(MDTO.EventGegevens, *pairs))]
