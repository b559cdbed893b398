"""Readable names for objects, values and attributes in findings. A blank node's label is never shown."""

from functools import cache

from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import (
    MDTO,
    RDF,
    Term,
    compact,
    datatype_of,
    is_iri,
    is_literal,
    language_of,
    local_name,
    value_of,
)

# The attribute that says most about a node, in the order in which they are tried.
_NAMING_ATTRIBUTES = ("naam", "begripLabel", "verwijzingNaam", "identificatieKenmerk")


def display_value(graph: Graph, term: Term | None, depth: int = 2) -> str | None:
    """A value as a user would recognise it: a data group by the first text in it."""
    if term is None or is_literal(term):
        return term and value_of(term)
    for name in _NAMING_ATTRIBUTES:
        if text := graph.string(term, MDTO[name]):
            return text
    group = schema().classes.get(graph.value(term, RDF.type) or "")
    if group and depth:
        values = (display_value(graph, graph.value(term, attribute.term), depth - 1) for attribute in group.attributes)
        if text := next(filter(None, values), None):
            return text
    return value_of(term) if is_iri(term) else None


def with_type(term: Term | None) -> str | None:
    """A literal as Turtle writes it, with its language tag or datatype. None if it has neither."""
    if term is None or not is_literal(term) or term[-1] == '"':
        return None
    language = language_of(term)
    return f'"{value_of(term)}"' + (f"@{language}" if language else f"^^{compact(datatype_of(term) or '')}")


class ObjectNames:
    """How the objects of one graph are introduced, in MDTO or in TMLO."""

    def __init__(self, graph: Graph, iris: Iris) -> None:
        self._graph, self._tmlo = graph, iris.tmlo

    def name(self, node: Term) -> str | None:
        return self._graph.string(node, MDTO.naam) or self._graph.string(node, self._tmlo.naam)

    def kenmerk(self, node: Term) -> str | None:
        own = self._graph.string(node, MDTO.identificatie, MDTO.identificatieKenmerk)
        return own or self._graph.string(node, self._tmlo.identificatiekenmerk)

    def identificatie(self, node: Term) -> str | None:
        kenmerk, bron = self.kenmerk(node), self._graph.string(node, MDTO.identificatie, MDTO.identificatieBron)
        return f"{kenmerk} ({bron})" if kenmerk and bron else kenmerk

    def object(self, node: Term) -> str | None:
        return value_of(node) if is_iri(node) else self.kenmerk(node)

    def introduce(self, node: Term) -> str:
        name, kenmerk = self.name(node), self.kenmerk(node)
        return f"{name} [{kenmerk}]" if name and kenmerk else name or self.object(node) or "?"


@cache
def attribute_name(predicate: Term, iris: Iris) -> tuple[str, Text | None]:
    """A predicate's name in its standard, and its label."""
    if attribute := schema().attributes.get(predicate):
        return attribute.name, attribute.label
    if predicate in iris.tmlo:
        from mdto_graph.formats.tmlo.elements import elements

        element = elements(iris).by_term.get(predicate)
        return local_name(predicate), element.heading if element else None
    return local_name(predicate) if predicate in MDTO else compact(predicate).strip("<>"), None
