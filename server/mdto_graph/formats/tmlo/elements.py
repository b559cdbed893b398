"""The entities and elements of the Richtlijn and TMLO, read from `ontology/tmlo.ttl`."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, TypeAlias

from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris, without_accents
from mdto_graph.model.terms import DCTERMS, RDFS, SKOS, Term, local_name, value_of

Kind: TypeAlias = Literal["text", "date", "group", "heading"]

_NOT_A_LETTER = re.compile(r"[\W_]+")


def fold(text: str) -> str:
    """A name without case, accents, spaces or punctuation, for comparing spellings."""
    return _NOT_A_LETTER.sub("", without_accents(text).casefold())


@dataclass(frozen=True, eq=False)
class EntityType:
    term: Term
    label: Text
    definition: Text
    iso: str | None
    standard: str
    maps_to: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Element:
    term: Term
    number: str
    label: Text
    definition: Text
    iso: str | None  # the equivalent in ISO 23081-2
    standard: str  # which document brought it in: Richtlijn, TMLO or Achterhoek
    maps_to: tuple[Term, ...]  # none: it stays in the graph as a TMLO property
    note: Text | None
    value_list: str | None
    kind: Kind
    parent: "Element | None"
    xml_name: str
    names: tuple[str, ...]  # all that it is called
    repeatable: bool
    inherited: bool
    personal: bool
    text_is: Term | None  # the sub-element that a group means where it is given as text

    @cached_property
    def path(self) -> tuple["Element", ...]:
        """From the main element down to this one."""
        return (*self.parent.path, self) if self.parent else (self,)

    @property
    def depth(self) -> int:
        return len(self.path) - 1

    @cached_property
    def groups(self) -> tuple["Element", ...]:
        """The groups that lead from an entity to the node on which this element stands."""
        return tuple(element for element in self.path[:-1] if element.kind == "group")

    @cached_property
    def heading(self) -> Text:
        """How a finding or a column cites it: `12.2 Event geschiedenis: Type`."""
        named = self.groups[-1] if self.groups else self.path[0]
        if self.parent and self.parent.kind == "date" and self.parent.xml_name != "datumOfPeriode":
            named = self.parent
        if named is self or named.kind == "heading":
            return Text("{number} {own}", "{number} {own}").format(number=self.number, own=self.label)
        words = Text("{number} {group}: {own}", "{number} {group}: {own}")
        return words.format(number=self.number, group=named.label, own=self.label)


@dataclass(frozen=True, eq=False)
class Elements:
    entities: tuple[EntityType, ...]
    all: tuple[Element, ...]  # by number

    @cached_property
    def by_term(self) -> dict[Term, Element]:
        return {element.term: element for element in self.all}

    @cached_property
    def by_number(self) -> dict[str, Element]:
        return {element.number: element for element in self.all}

    def under(self, parent: Element | None) -> list[Element]:
        return [element for element in self.all if element.parent is parent]

    def meant_by_text(self, element: Element) -> Element:
        """Plain text where a group belongs stands for its main sub-element: `Openbaar` in 18 is 18.1."""
        return self.by_term[element.text_is] if element.text_is else element


@cache
def entity_classes(iris: Iris) -> tuple[Term, ...]:
    """The Richtlijn's four entities, and the bestand of ToPX."""
    return tuple(data_files.load("ontology", "tmlo", iris).subjects(RDFS.subClassOf, iris.tmlo.Entiteit))


@cache
def elements(iris: Iris) -> Elements:
    ontology = data_files.load("ontology", "tmlo", iris)
    found: dict[Term, Element] = {}
    for term, number in ontology.column(SKOS.notation):  # the file has each element before its sub-elements
        parent = found.get(ontology.value(term, iris.tmlo.partOf) or "")
        found[term] = _element(term, value_of(number), parent, ontology, iris)
    entities = tuple(EntityType(term, *_description(term, ontology, iris)) for term in entity_classes(iris))
    return Elements(entities, tuple(found.values()))


def _description(term: Term, ontology: Graph, iris: Iris) -> tuple[Text, Text, str | None, str, tuple[Term, ...]]:
    label, definition = ontology.text(term, RDFS.label), ontology.text(term, SKOS.definition)
    standard = ontology.string(term, DCTERMS.source, RDFS.label)
    if label is None or definition is None or standard is None:
        raise ValueError(f"ontology/tmlo.ttl gives {term} no label, definition or source")
    iso = ontology.string(term, iris.tmlo.iso23081)
    return label, definition, iso, standard, ontology.values(term, iris.tmlo.mapsTo)


def _element(term: Term, number: str, parent: Element | None, ontology: Graph, iris: Iris) -> Element:
    tmlo = iris.tmlo
    label, definition, iso, standard, maps_to = _description(term, ontology, iris)
    kinds: dict[Term | None, Kind]
    kinds = {tmlo.Datum: "date", tmlo.Groep: "group", None: "heading"}
    xml_name = ontology.string(term, iris.mg.xmlName) or local_name(term)
    value_list = ontology.value(term, tmlo.valueList)
    other_names = map(value_of, ontology.values(term, SKOS.altLabel))
    return Element(
        term=term,
        number=number,
        label=label,
        definition=definition,
        iso=iso,
        standard=standard,
        maps_to=maps_to,
        note=ontology.text(term, tmlo.mappingNote),
        value_list=value_list and local_name(value_list),
        kind=kinds.get(ontology.value(term, RDFS.range), "text"),
        parent=parent,
        xml_name=xml_name,
        names=(label.nl, xml_name, local_name(term), *other_names),
        repeatable=ontology.string(term, tmlo.repeatable) == "true",
        inherited=ontology.string(term, tmlo.inherited) == "true",
        personal=ontology.string(term, tmlo.personal) == "true",
        text_is=ontology.value(term, tmlo.textIs),
    )
