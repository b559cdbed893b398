"""Adds to a delivery the stored objects and nodes that its validation needs.

A stored object comes as a stub: its class, naam and identificaties, and those of its links that can contradict the
delivery. So the cost of an import follows the delivery, and not the archive.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from mdto_graph.catalog.archives.inherited_types import newly_inherited
from mdto_graph.catalog.archives.reader import StoredArchive
from mdto_graph.catalog.imports.identity import Identities
from mdto_graph.i18n import Text
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import (
    HIERARCHY,
    Key,
    derived_predicates,
    key_of,
    link_references,
    on_a_cycle,
    record_kinds,
    stated_predicate,
)
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, is_iri, literal, local_name, value_of
from mdto_graph.store.index.rows import PendingReference, wanted_by_key
from mdto_graph.store.index.writer import Link

_WRONG_CLASS = Text(
    "Een opgeslagen object noemt dit {kind} bij {attribute}, waar een {wanted} hoort.",
    "A stored object names this {kind} in its {attribute}, which takes the class {wanted}.",
)
_UNLISTED = Text(
    "Het opgeslagen object waarnaar dit verwijst, noemt het niet bij zijn {inverse}.",
    "The stored object that this refers to does not list it in its {inverse}.",
)
_REDELIVER = Text("Lever ook dat object opnieuw.", "Deliver that object again as well.")


@dataclass
class StoredNeighbours:
    stubs: set[Term] = field(default_factory=set)  # to take out again after validation
    arrivals: list[tuple[PendingReference, Term]] = field(
        default_factory=list
    )  # stored references, with their target's IRI
    findings: list[Finding] = field(default_factory=list)


def load_referenced_nodes(graph: Graph, archive: StoredArchive) -> set[Term]:
    """Add to `graph` the stored actors and data groups that it refers to but does not describe.

    RDF can also say more about a stored node without giving its class: that adds to the node, and does not replace it.
    Returns the nodes that are new to the graph.
    """
    if any(kind not in MDTO for kind in graph.column(RDF.type).values()):
        add_inherited_types(graph, schema().classes, Graph(archive.match(RDFS.subClassOf)))
    described, kinds, types = graph.described(), record_kinds(graph), graph.column(RDF.type).first
    others = [node for node in described if is_iri(node) and node not in kinds]
    partial = {*archive.index.stored(others), *(node for node in others if node not in types)}
    inherited = newly_inherited(graph, archive)
    partial.update(node for node, _, _ in inherited)
    partial = {subject for subject, predicate, _ in archive.about(partial) if predicate == RDF.type}
    values = ((predicate, column.values() - described) for predicate, column in graph.columns.items())
    mentioned = archive.below(("", predicate, value) for predicate, found in values for value in found)
    mentioned.update(archive.below(("", "", value) for value in _links(graph) - described))
    stored = archive.closure(partial | mentioned, skip=described)
    attributes = {stated_predicate(attribute, archive.iris): attribute.term for attribute in schema().link_attributes}
    derived = derived_predicates(archive.iris)
    graph.extend(sorted(inherited))
    graph.extend((s, attributes.get(p, p), o) for s, p, o in stored if p not in derived)
    return stored.described() - partial


def _links(graph: Graph) -> set[Term]:
    return set[Term]().union(*(graph.column(attribute.term).values() for attribute in schema().link_attributes))


def add_stubs(graph: Graph, archive: StoredArchive, identities: Identities) -> StoredNeighbours:
    """Add a stub for each stored object that the delivery refers to, or that refers to it."""
    link_references(graph, archive.iris)  # first, so that a target in the delivery goes before a stored namesake
    return _StubBuilder(graph, archive, identities).gather()


class _StubBuilder:
    def __init__(self, graph: Graph, archive: StoredArchive, identities: Identities) -> None:
        self._graph, self._archive, self._index, self._identities = graph, archive, archive.index, identities
        self._delivered = {iri: node for node, iri in identities.iris.items()}
        self._context = StoredNeighbours()
        self._inverses = [attribute for attribute in schema().link_attributes if attribute.inverse]

    def gather(self) -> StoredNeighbours:
        self._context.arrivals = list(self._arrivals())
        self._context.findings.extend(self._reclassified())
        arriving = [Link(p.holder, p.attribute, target) for p, target in self._context.arrivals if p.attribute.inverse]
        links = {*arriving, *self._links_to_delivery()}
        objects = {stored.iri for sharing in self._identities.sharing.values() for stored in sharing}
        objects.update(self._targets(), (link.source for link in links))
        objects.difference_update(self._delivered)
        links.update(self._ancestry(objects))
        objects.update(end for link in links for end in (link.source, link.target) if end not in self._delivered)
        if objects:
            self._add_objects(objects)
            self._add_links(links)
            link_references(self._graph, self._archive.iris)
            self._drop_cycles_by_name()
            self._context.findings.extend(self._unlisted())
        return self._context

    def _drop_cycles_by_name(self) -> None:
        """A stored reference by name stays open where the delivered namesake would make an object its own part."""
        graph, arrivals = self._graph, self._context.arrivals
        by_name = {
            (pending.holder, self._delivered[target]): (pending, target)
            for pending, target in arrivals
            if pending.attribute.term in HIERARCHY and pending.wanted == graph.value(self._delivered[target], MDTO.naam)
        }
        for holder, node in on_a_cycle(graph, by_name) if by_name else ():
            arrivals.remove(arrival := by_name[holder, node])
            attribute = arrival[0].attribute
            for predicate in (attribute.term, stated_predicate(attribute, self._archive.iris)):
                graph.replace(holder, predicate, [value for value in graph.values(holder, predicate) if value != node])

    def _targets(self) -> Iterator[Term]:
        """The stored objects that the delivery's open references may mean."""
        graph, keys = self._graph, list[Key]()
        for attribute in schema().link_attributes:
            for value in graph.column(attribute.term).values() - self._identities.kinds.keys():
                if identificatie := graph.value(value, MDTO.verwijzingIdentificatie):
                    keys.extend(filter(None, [key_of(graph, identificatie)]))
                elif naam := graph.string(value, MDTO.verwijzingNaam):
                    yield from self._namesakes(naam, attribute)
        yield from (stored.iri for objects in self._index.with_keys(keys).values() for stored in objects)
        yield from self._index.stored(filter(is_iri, _links(graph)))

    def _namesakes(self, naam: str, attribute: Attribute) -> list[Term]:
        """Up to three stored objects with this naam that are not delivered: enough to tell if it is unique."""
        found = self._index.named(naam, attribute.range or "", len(self._identities.stored) + 3)
        return [iri for iri in found if iri not in self._delivered][:3]

    def _arrivals(self) -> Iterator[tuple[PendingReference, Term]]:
        """The stored open references whose target is in this delivery."""
        identities, names = self._identities, self._graph.column(MDTO.naam).first
        offers: dict[str, list[Term]] = {}
        for node, iri in identities.iris.items():
            for offer in (iri, *map(wanted_by_key, identities.keys.get(node, ())), names.get(node, "")):
                offers.setdefault(offer, []).append(node)
        for pending in self._index.pending(offers):
            if pending.holder in self._delivered:
                continue
            nodes = offers[pending.wanted]
            fitting = [node for node in nodes if identities.kinds[node] == pending.attribute.range]
            if pending.wanted == names.get(nodes[0]):
                namesakes = set(self._namesakes(value_of(pending.wanted), pending.attribute)) - {pending.holder}
                if len(fitting) != 1 or namesakes:
                    continue
            elif not fitting:
                self._context.findings.append(self._wrong_class(nodes[0], pending.attribute))
            yield pending, identities.iris[(fitting or nodes)[0]]

    def _reclassified(self) -> Iterator[Finding]:
        """Findings for objects that come back under another class than the stored links to them allow."""
        kinds, stored = self._identities.kinds, self._identities.stored
        changed = [iri for iri, before in stored.items() if before.kind != kinds[self._delivered[iri]]]
        for attribute in self._inverses:
            for iri in sorted({link.target for link in self._staying(self._index.links_to(changed, attribute.term))}):
                yield self._wrong_class(self._delivered[iri], attribute)

    def _wrong_class(self, node: Term, attribute: Attribute) -> Finding:
        kind, wanted = local_name(self._identities.kinds[node]).lower(), local_name(attribute.range or "")
        message = _WRONG_CLASS.format(kind=kind, attribute=attribute.name, wanted=wanted)
        return Finding(rule="reference-class", severity="violation", message=message, node=node)

    def _links_to_delivery(self) -> Iterator[Link]:
        """What stored objects say about updated ones: their parents, and the rest where the update has a list too."""
        for attribute in self._inverses:
            listing = self._graph.column(attribute.inverse or "").first
            updated = self._identities.stored
            targets = [
                iri for iri in updated if attribute.term == MDTO.bevatOnderdeel or self._delivered[iri] in listing
            ]
            yield from self._staying(self._index.links_to(targets, attribute.term))

    def _ancestry(self, objects: set[Term]) -> Iterator[Link]:
        """The stored links above these objects, in which a cycle through a delivered object would lie."""
        level, seen = objects, set(objects)
        while level:
            upward = self._index.links_from(level, MDTO.isOnderdeelVan)
            downward = self._staying(self._index.links_to(level, MDTO.bevatOnderdeel))
            yield from (*upward, *downward)
            above = {*(link.target for link in upward), *(link.source for link in downward)}
            level = {iri for iri in above - seen if iri not in self._delivered}
            seen |= level

    def _staying(self, links: Iterable[Link]) -> list[Link]:
        return [link for link in links if link.source not in self._delivered]

    def _add_objects(self, objects: set[Term]) -> None:
        graph, stubs = self._graph, self._context.stubs
        for iri, kind, naam in self._index.stored(sorted(objects)).values():
            graph.extend([(iri, RDF.type, kind), (iri, MDTO.naam, literal(naam))])
            stubs.add(iri)
        for number, (iri, (kenmerk, bron)) in enumerate(self._index.keys_of(sorted(objects))):
            node = f"_:stored-identificatie-{number}"
            graph.extend([(iri, MDTO.identificatie, node), (node, RDF.type, MDTO.IdentificatieGegevens)])
            graph.extend([(node, MDTO.identificatieKenmerk, kenmerk), (node, MDTO.identificatieBron, bron)])
            stubs.add(node)

    def _add_links(self, links: set[Link]) -> None:
        for source, attribute, target in sorted(
            links, key=lambda link: (link.source, link.attribute.name, link.target)
        ):
            for predicate in (attribute.term, stated_predicate(attribute, self._archive.iris)):
                self._graph.add(source, predicate, self._delivered.get(target, target))

    def _is_metadata(self, node: Term, holder: Term) -> bool:
        """Whether a stored object has this bestand as its aanvullendeMetagegevens, and so not as a representation."""
        iri, attribute = self._identities.iris[node], MDTO.aanvullendeMetagegevens
        arriving = ((p.holder, target) for p, target in self._context.arrivals if p.attribute.term == attribute)
        return (holder, iri) in arriving or any(
            subject == holder for subject, _, _ in self._archive.match(attribute, iri)
        )

    def _unlisted(self) -> Iterator[Finding]:
        """Findings for links that their stored target does not list. The shapes would blame the stored object."""
        graph, delivered = self._graph, self._identities.kinds
        for attribute in self._inverses:
            inverse = schema().attributes[attribute.inverse or ""]
            links = [(s, o) for s, o in graph.column(attribute.term) if s in delivered and o in self._context.stubs]
            listing = self._index.stating((target for _, target in links), inverse)
            for node, target in links:
                if (
                    target in listing
                    and (target, inverse.term, node) not in graph
                    and not self._is_metadata(node, target)
                ):
                    yield Finding(
                        rule="inverse-mismatch",
                        severity="warning",
                        message=_UNLISTED.format(inverse=inverse.name),
                        hint=_REDELIVER,
                        attribute=attribute.name,
                        value=graph.string(target, MDTO.naam),
                        node=node,
                    )
