"""Convert identifiers (elements 2 and 10) and relations (15) to identificaties and verwijzingen."""

from collections import Counter

from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, Remaining
from mdto_graph.model.terms import MDTO, RDF, Term, literal


class References:
    def __init__(self, nodes: GroupBuilder, hierarchy: Hierarchy, supplied_bron: str | None) -> None:
        self._nodes, self._hierarchy, self._graph, self._tmlo = nodes, hierarchy, hierarchy.graph, hierarchy.tmlo
        self._supplied = literal(supplied_bron.strip()) if supplied_bron else None
        self._to: dict[Term, Term] = {}
        graph, tmlo = self._graph, self._tmlo
        holders = {(e, *self._external(group)) for e, group in graph.column(tmlo.externIdentificatiekenmerk)}
        if holders:
            holders |= {(e, kenmerk, self.bron(e)) for e, kenmerk in graph.column(tmlo.identificatiekenmerk)}
        self._holders = Counter((kenmerk, bron) for _, kenmerk, bron in holders)

    def bron(self, entity: Term) -> Term | None:
        return self._supplied or self._graph.value(entity, self._tmlo.bronAanlevering)

    def is_stuk(self, entity: Term) -> bool:
        return (entity, RDF.type, self._tmlo.Stuk) in self._graph

    def name_element(self, entity: Term, source: Remaining) -> Term:
        tmlo = self._tmlo
        first = (tmlo.geautoriseerdeNaam,) if self._hierarchy.kinds[entity] == tmlo.Actor else ()
        return source.first_of(*first, tmlo.naam, tmlo.geautoriseerdeNaam, tmlo.verkorteNaam, tmlo.informeleNaam)

    def _external(self, group: Term) -> tuple[Term | None, Term | None]:
        return self._graph.value(group, self._tmlo.nummerBinnenSysteem), self._graph.value(
            group, self._tmlo.kenmerkSysteem
        )

    def identificaties(self, entity: Term, source: Remaining) -> list[Pair]:
        """An external identifier that several entities have, such as the number of their case, identifies none."""
        tmlo, nodes, bron = self._tmlo, self._nodes, self.bron(entity)
        source.take_if(tmlo.bronAanlevering, bron)
        pairs = [(MDTO.identificatie, nodes.identificatie(k, bron)) for k in source.take_all(tmlo.identificatiekenmerk)]
        for group in source.take_all(tmlo.externIdentificatiekenmerk):
            extern = nodes.remaining(group)
            key = extern.take(tmlo.nummerBinnenSysteem), extern.take(tmlo.kenmerkSysteem)
            if all(key) and self._holders[key] == 1:
                pairs.append((MDTO.identificatie, nodes.identificatie(*key, extern.rest())))
            else:
                pairs.append((tmlo.externIdentificatiekenmerk, group))
        return pairs

    def to(self, entity: Term) -> Term:
        """A verwijzing to an entity; the entity itself where it lacks what a verwijzing needs to find it."""
        if entity not in self._to:
            source = self._nodes.remaining(entity)
            naam, kenmerk = source.peek(self.name_element(entity, source)), source.peek(self._tmlo.identificatiekenmerk)
            bron = self.bron(entity)
            complete = naam and kenmerk and bron
            identificatie = self._nodes.identificatie(kenmerk, bron) if complete else None
            self._to[entity] = self._nodes.verwijzing(naam, identificatie) if complete else entity
        return self._to[entity]

    def to_absent(self, kenmerk: Term, entity: Term) -> Term:
        """A verwijzing from an entity to one that may arrive later. All that is known of it is its identifier."""
        bron = self.bron(entity)
        return self._nodes.verwijzing(kenmerk, bron and self._nodes.identificatie(kenmerk, bron))

    def relation(self, entity: Term, group: Term) -> list[Pair]:
        """A record's relation. One with its whole or a part in the delivery is stated by the part, elsewhere."""
        tmlo, nodes, source = self._tmlo, self._nodes, self._nodes.remaining(group)
        aside = [(tmlo.relatie, group)]
        kenmerk = source.take(tmlo.relatieID)
        if kenmerk is None:
            return aside
        target = self._hierarchy.find(kenmerk, entity)
        if direction := self._hierarchy.direction(entity, group, target):
            source.take(tmlo.typeRelatie)
            attribute = MDTO.isOnderdeelVan if direction == "up" else MDTO.bevatOnderdeel
            return ([] if target else [(attribute, self.to_absent(kenmerk, entity))]) + (aside if source.rest() else [])
        if target is not None and self._hierarchy.kinds[target] != tmlo.Record:
            return self._with_context(target, group, source)
        kind = nodes.take_begrip(source, tmlo.typeRelatie, MDTO.gerelateerdInformatieobjectTypeRelatie)
        related = nodes.group(
            MDTO.GerelateerdInformatieobjectGegevens,
            (
                MDTO.gerelateerdInformatieobjectVerwijzing,
                self.to(target) if target else self.to_absent(kenmerk, entity),
            ),
            (MDTO.gerelateerdInformatieobjectTypeRelatie, kind),
            kept=source.rest(),
        )
        return [(MDTO.gerelateerdInformatieobject, related)]

    def _with_context(self, target: Term, group: Term, source: Remaining) -> list[Pair]:
        tmlo, nodes, kind = self._tmlo, self._nodes, self._hierarchy.kinds[target]
        aside = (tmlo.relatie, group)
        if kind == tmlo.Actor:
            relation = self._hierarchy.relation_type(group)
            if relation is not None and MDTO.archiefvormer in relation.maps_to:
                return [(MDTO.archiefvormer, self.to(target)), aside]
            rol = nodes.take_begrip(source, tmlo.typeRelatie, MDTO.betrokkeneTypeRelatie)
            pairs = (MDTO.betrokkeneTypeRelatie, rol), (MDTO.betrokkeneActor, self.to(target))
            return [(MDTO.betrokkene, nodes.group(MDTO.BetrokkeneGegevens, *pairs, kept=source.rest()))]
        if kind == tmlo.Activiteit:
            return [(MDTO.activiteit, self.to(target)), aside]
        return [(tmlo.mandaat, target), aside] if kind == tmlo.Mandaat else [aside]
