"""The property table of a resource: in MDTO's order, under MDTO's labels."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from mdto_graph.catalog import resources
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import (
    DCTERMS,
    FOAF,
    MDTO,
    RDF,
    RDFS,
    SKOS,
    XSD,
    Term,
    datatype_of,
    is_blank,
    is_literal,
    language_of,
    value_of,
)
from mdto_graph.store.index.tables import sort_key
from mdto_graph.web import context
from mdto_graph.web.pages.components import filters
from mdto_graph.web.pages.components.jinja import METADATA_LANGUAGE, say
from mdto_graph.web.pages.components.links import outside, url

_NAMES = (MDTO.naam, MDTO.verwijzingNaam, SKOS.prefLabel, RDFS.label, DCTERMS.title, FOAF.name)
_CODES = (MDTO.identificatieKenmerk, MDTO.checksumWaarde)
_DEEPEST = 6
_MOST_GROUPS = 2_000  # groups that share groups could otherwise unfold without end


@dataclass
class PropertyValue:
    text: str = ""
    href: str | None = None
    is_outside: bool = False
    is_code: bool = False
    exact: str | None = None  # as written, where the text rewords it
    language: str | None = None  # for a screen reader
    details: list[str] = field(default_factory=list)
    facts: list["Fact"] = field(default_factory=list)  # of a data group


class Fact(NamedTuple):
    predicate: Term
    label: str
    href: str | None  # to the attribute in the model
    values: list[PropertyValue]


class Reader:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._view = context.view()
        self._language = context.language()
        self._order = {term: place for place, term in enumerate(schema().attributes)}
        self._groups = 0
        self._within: list[Term] = []  # the groups that are being unfolded

    def facts(self, node: Term, without: Collection[Term] = ()) -> list[Fact]:
        predicates = dict.fromkeys(p for p, _ in self._graph.about(node) if p != RDF.type and p not in without)
        ordered = sorted(predicates, key=lambda predicate: self._place(node, predicate))
        self._within.append(node)
        facts = [self.fact(predicate, self._graph.values(node, predicate)) for predicate in ordered]
        self._within.pop()
        return facts

    def fact(self, predicate: Term, values: Collection[Term]) -> Fact:
        # A store keeps no order, so the same one is made every time.
        shown = sorted((self.value(predicate, value) for value in values), key=_reading_order)
        known = predicate in schema().attributes or predicate in self._view.iris.tmlo
        return Fact(predicate, label_of(predicate), context.href(predicate) if known else None, shown)

    def value(self, predicate: Term, term: Term) -> PropertyValue:
        graph = self._graph
        if is_literal(term):
            return self._literal(predicate, term)
        kinds = graph.values(term, RDF.type)
        said = {p for p, _ in graph.about(term)} - {RDF.type}
        unfolds = term not in self._within and len(self._within) <= _DEEPEST and self._groups <= _MOST_GROUPS
        if MDTO.begripLabel in said:
            shown, told = self._begrip(term), schema().classes[MDTO.BegripGegevens].attributes
        elif MDTO.identificatieKenmerk in said:
            shown, told = self._identificatie(term), schema().classes[MDTO.IdentificatieGegevens].attributes
        elif MDTO.verwijzingNaam in said:
            shown, told = self._verwijzing(term), schema().classes[MDTO.VerwijzingGegevens].attributes
        elif not said or not unfolds or set(kinds) & set(schema().object_classes):
            return self.link(term)
        else:
            shown, told = PropertyValue(), ()
        self._groups += 1
        if unfolds:
            shown.facts = self.facts(term, {RDFS.isDefinedBy, *(attribute.term for attribute in told)})
        return shown

    def link(self, term: Term) -> PropertyValue:
        """By its name if it is described here, else by its IRI."""
        if begrip := self._view.registry.concept(term):
            return PropertyValue(say(begrip.labels), context.href(term))
        if one := self._view.registry.scheme(term):
            return PropertyValue(say(one.title), context.href(one.address))
        graph = self._graph if self._graph.about(term) else resources.label_triples(self._view, term, _NAMES)
        if is_blank(term):
            return PropertyValue(name_in(graph, term) or "?")
        if name := name_in(graph, term):
            return PropertyValue(name, context.href(term))
        if graph.about(term) or self._view.iris.path(term):
            return PropertyValue(short_iri(term), context.href(term))
        return PropertyValue(short_iri(term), outside(value_of(term)), is_outside=True)

    def source(self, term: Term) -> PropertyValue:
        """As `link`, but a document on the web is linked itself, and not this server's note of it."""
        shown = self.link(term)
        if FOAF.Document in self._graph.values(term, RDF.type) and not self._view.iris.path(term):
            shown.href, shown.is_outside = outside(value_of(term)), True
        return shown

    def _place(self, node: Term, predicate: Term) -> tuple[int, str]:
        owner = schema().classes.get(self._graph.value(node, RDF.type) or "")
        own = [attribute.term for attribute in owner.attributes] if owner else []
        if predicate in own:
            return own.index(predicate) - len(own), ""
        element = elements(self._view.iris).by_term.get(predicate) if predicate in self._view.iris.tmlo else None
        return self._order.get(predicate, len(self._order)), sort_key(element.number if element else predicate)

    def _literal(self, predicate: Term, term: Term) -> PropertyValue:
        written = value_of(term)
        if datatype_of(term) == XSD.anyURI or predicate in (MDTO.URLBestand, MDTO.raadpleeglocatieOnline):
            return PropertyValue(written, outside(written), is_outside=True)
        if predicate == MDTO.omvang:
            return PropertyValue(filters.size(written, self._language))
        text = filters.literal_text(term, self._language)
        if text != written:
            return PropertyValue(text, exact=written)
        return PropertyValue(text, is_code=predicate in _CODES, language=language_of(term) or METADATA_LANGUAGE)

    def _begrip(self, node: Term) -> PropertyValue:
        graph, registry = self._graph, self._view.registry
        label, code = graph.string(node, MDTO.begripLabel) or "?", graph.string(node, MDTO.begripCode)
        details = [f"code {code}"] if code else []
        for begrip in registry.concepts(graph.values(node, RDFS.isDefinedBy)):
            if not begrip.is_listed:  # An entry of a register that is not loaded has no label but its code.
                return PropertyValue(label, context.href(begrip.term), details=details)
            if label not in begrip.labels:
                details.append(say(Text("geschreven als ‘{label}’", "written as ‘{label}’").format(label=label)))
            if begrip.deprecated:
                details.append(say(Text("vervallen begrip", "deprecated")))
            return PropertyValue(say(begrip.labels), context.href(begrip.term), details=details)
        if source := graph.value(node, MDTO.begripBegrippenlijst):
            details.append(name_in(graph, source) or value_of(source))
        # It is in no list that is known here, so the nearest thing to its page is a search for it.
        return PropertyValue(label, url("search", q=label), details=details)

    def _identificatie(self, node: Term) -> PropertyValue:
        kenmerk, bron = (self._graph.string(node, p) for p in (MDTO.identificatieKenmerk, MDTO.identificatieBron))
        return PropertyValue(kenmerk or "?", is_code=True, details=[bron] if bron else [])

    def _verwijzing(self, node: Term) -> PropertyValue:
        identificatie = self._graph.value(node, MDTO.verwijzingIdentificatie)
        parts = (self._graph.string(identificatie, p) for p in (MDTO.identificatieKenmerk, MDTO.identificatieBron))
        name = self._graph.string(node, MDTO.verwijzingNaam) or "?"
        linked = self._view.registry.concepts(self._graph.values(node, RDFS.isDefinedBy))
        href = context.href(linked[0].term) if linked else None
        return PropertyValue(name, href, details=[part for part in parts if part])


def _reading_order(value: PropertyValue) -> list[str]:
    inner = [text for fact in value.facts for one in fact.values for text in _reading_order(one)]
    return [(value.exact or value.text).casefold(), *value.details, *inner]


def name_in(graph: Graph, term: Term) -> str | None:
    for predicate in _NAMES:
        if graph.string(term, predicate) and (name := graph.text(term, predicate)):
            return say(name)
    return None


def label_of(term: Term) -> str:
    """What a class or property is called."""
    if known := schema().attributes.get(term) or schema().classes.get(term):
        return say(known.label)
    iris = context.view().iris
    if term in iris.tmlo and (element := elements(iris).by_term.get(term)):
        # Within its group, a sub-element needs no more than its own name.
        name = say(element.label) if element.groups else say(element.heading).removeprefix(f"{element.number} ")
        return f"{name} (TMLO {element.number})"
    return short_iri(term)


def short_iri(term: Term) -> str:
    """With a prefix if it has a known one; without the base URL if it is minted here."""
    iris = context.view().iris
    for prefix in ("mg", "tmlo"):
        if term in getattr(iris, prefix):
            return f"{prefix}:{term[len(iris.prefixes[prefix]) + 1 : -1]}"
    path = iris.path(term)
    return f"/{path}" if path else filters.prefixed(term)
