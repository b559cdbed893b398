"""Loads from the store what the MDTO-XML sidecars of some objects need, and no more."""

from mdto_graph.catalog.catalog import View
from mdto_graph.formats.xml.writer import XmlWriter
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.graph import Graph
from mdto_graph.model.references import meanings, stated_predicate
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term, is_literal
from mdto_graph.store.index.lookup import IndexLookup


class SidecarLoader:
    def __init__(self, view: View, archive: str, writer: XmlWriter) -> None:
        self._snapshot, self._iris, self._writer = view.snapshot, view.iris, writer
        self._archive, self._index = view.iris.archive(archive), IndexLookup(view.snapshot.index_path(archive))
        self._hierarchy = list(self._snapshot.match(None, RDFS.subClassOf, None, self._archive))

    def load(self, objects: list[Term]) -> Graph:
        """All that the sidecars of these objects say. Of a link's target, which may be large, only what names it."""
        graph, seen = Graph(self._hierarchy), set(objects)
        level = [(node, kind) for node in objects for kind in RECORD_CLASSES]
        graph.extend(self._snapshot.about(objects, self._archive))
        while level:
            below = [
                (value, attribute)
                for node, kind in level
                for attribute in schema().classes[kind].attributes
                if attribute.group
                for value in self._writer.values(graph, node, attribute)
                if not is_literal(value) and value not in seen
            ]
            seen.update(value for value, _ in below)
            links = {v for v, attribute in below if attribute.kind == "reference" and not self._iris.is_skolem(v)}
            targets = {node for node in links if self._load_target(node, graph)}
            graph.extend(self._snapshot.about({value for value, _ in below} - targets, self._archive))
            named = {node for value, _ in below for node in graph.values(value, MDTO.identificatie)} - seen
            graph.extend(self._snapshot.about(named, self._archive))
            seen |= named
            level = list({(value, attribute.group) for value, attribute in below if attribute.group})
        for attribute in schema().link_attributes:
            self._replace_outdated_names(graph, attribute)
        add_inherited_types(graph, schema().classes)
        return graph

    def _load_target(self, node: Term, graph: Graph) -> bool:
        """False if the node is no object."""
        graph.extend(self._snapshot.match(node, MDTO.naam, None, self._archive))
        if graph.value(node, MDTO.naam) is None:
            return False
        for predicate in (RDF.type, MDTO.identificatie):
            graph.extend(self._snapshot.match(node, predicate, None, self._archive))
        return True

    def _replace_outdated_names(self, graph: Graph, attribute: Attribute) -> None:
        """A verwijzing by name alone no longer finds a target that was renamed, or that has gained a namesake.

        It is replaced by the target, which is written with its current naam and its identificatie.
        """
        predicate = stated_predicate(attribute, self._iris)
        for node, verwijzing, target in list(meanings(graph, attribute, self._iris)):
            if verwijzing == target or graph.value(verwijzing, MDTO.verwijzingIdentificatie):
                continue
            namesakes = self._index.named(graph.string(verwijzing, MDTO.verwijzingNaam) or "", attribute.range or "", 3)
            if set(namesakes) - {node} != {target} and self._load_target(target, graph):
                graph.extend(self._snapshot.about(graph.values(target, MDTO.identificatie), self._archive))
                graph.replace(
                    node, predicate, [target if v == verwijzing else v for v in graph.values(node, predicate)]
                )
