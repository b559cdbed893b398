"""Write one object as MDTO-XML 1.0.1."""

from collections import Counter
from collections.abc import Iterator

from mdto_graph.errors import UsageError
from mdto_graph.formats.xml.escape import CONTROL_REPLACED, NOT_IN_XML, escape
from mdto_graph.formats.xml.nodes import OBJECT_ELEMENTS
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import stated_predicate
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import (
    DCTERMS,
    MDTO,
    MDTO_XML_NAMESPACE,
    RDF,
    RDFS,
    SKOS,
    Term,
    is_iri,
    is_literal,
    language_of,
    literal,
    value_of,
)

# The SIP specification wants the version of MDTO in each sidecar; the schema's address is where it stands.
_HEAD = (
    f'<?xml version="1.0" encoding="UTF-8"?>\n<MDTO xmlns="{MDTO_XML_NAMESPACE}"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    f' xsi:schemaLocation="{MDTO_XML_NAMESPACE} {MDTO_XML_NAMESPACE}/MDTO-XML1.0.1.xsd">\n'
)
_ELEMENTS = {kind: name for name, kind in OBJECT_ELEMENTS.items()}
_NAMES = (MDTO.naam, SKOS.prefLabel, DCTERMS.title, RDFS.label)

_NO_OBJECT = Text(
    "{node} is geen informatieobject of bestand, en MDTO-XML beschrijft alleen die.",
    "{node} is no informatieobject or bestand, and MDTO-XML describes only those.",
)
_UNDESCRIBED = Text(
    "een IRI zonder beschrijving, als waarde van {name}", "an IRI without a description, as the value of {name}"
)
_NAMELESS = Text(
    "de naam van een doel dat niet is beschreven; zijn IRI is de verwijzingNaam",
    "the name of a link's target that is not described; its IRI is the verwijzingNaam",
)
_FURTHER_IDENTIFICATIE = Text(
    "een volgende identificatie van een actor, locatie of bedrijfsactiviteit",
    "a further identificatie of an actor, locatie or bedrijfsactiviteit",
)
_LANGUAGE_TAG = Text("de taalcode van een waarde", "the language tag of a value")


def object_xml(graph: Graph, node: Term, iris: Iris) -> bytes:
    """An informatieobject or bestand of a graph whose references have been linked."""
    return XmlWriter(iris).write(graph, node)


class XmlWriter:
    """Writes objects, and counts what did not fit in XML."""

    def __init__(self, iris: Iris) -> None:
        self.losses: Counter[Text] = Counter()
        self.targets: set[Term] = set()  # what a direct link was written for
        self._stated_predicates = {
            attribute: stated_predicate(attribute, iris) for attribute in schema().link_attributes
        }

    def write(self, graph: Graph, node: Term) -> bytes:
        kind = next((kind for kind in graph.values(node, RDF.type) if kind in _ELEMENTS), None)
        if kind is None:
            raise UsageError(_NO_OBJECT.format(node=node))
        body = self._group(graph, node, kind, "    ")
        return f"{_HEAD}  <{_ELEMENTS[kind]}>\n{body}  </{_ELEMENTS[kind]}>\n</MDTO>\n".encode()

    def values(self, graph: Graph, node: Term, attribute: Attribute) -> tuple[Term, ...]:
        """What XML gets: of a reference what was stated, and an added inverse only where MDTO requires one."""
        stated_predicate = self._stated_predicates.get(attribute)
        said = graph.values(node, stated_predicate or attribute.term)
        return graph.values(node, attribute.term) if stated_predicate and attribute.required and not said else said

    def _group(self, graph: Graph, node: Term, kind: Term, indent: str) -> str:
        return "".join(
            [
                self._element(graph, attribute, value, indent)
                for attribute in schema().classes[kind].attributes
                for value in self.values(graph, node, attribute)
            ]
        )

    def _element(self, graph: Graph, attribute: Attribute, value: Term, indent: str) -> str:
        name, group = attribute.xml_name, attribute.group
        if group is None or is_literal(value):
            return f"{indent}<{name}>{self._text(value)}</{name}>\n"
        inner = f"{indent}  "
        body = self._group(graph, value, group, inner)
        if not body and attribute.kind == "reference":
            body = "".join(self._link(graph, value, inner))
        elif not body and is_iri(value) and graph.value(value, RDF.type) != group:
            self.losses[_UNDESCRIBED.format(name=attribute.name)] += 1
        return f"{indent}<{name}>\n{body}{indent}</{name}>\n" if body else f"{indent}<{name}/>\n"

    def _link(self, graph: Graph, target: Term, indent: str) -> Iterator[str]:
        """A direct link as a verwijzing: the target's name, and the first of its identificaties."""
        self.targets.add(target)
        attributes = schema().attributes
        name = next(filter(None, (graph.string(target, predicate) for predicate in _NAMES)), None)
        if name is None and is_iri(target):
            self.losses[_NAMELESS] += 1
            name = value_of(target)
        if name is not None:
            yield self._element(graph, attributes[MDTO.verwijzingNaam], literal(name), indent)
        found = graph.values(target, MDTO.identificatie)
        if found[1:] and _ELEMENTS.keys().isdisjoint(graph.values(target, RDF.type)):
            self.losses[_FURTHER_IDENTIFICATIE] += len(found) - 1
        if found:
            first = min(found, key=lambda node: graph.string(node, MDTO.identificatieKenmerk) or "")
            yield self._element(graph, attributes[MDTO.verwijzingIdentificatie], first, indent)

    def _text(self, value: Term) -> str:
        text = value_of(value)
        if language_of(value):
            self.losses[_LANGUAGE_TAG] += 1
        if NOT_IN_XML.search(text):
            self.losses[CONTROL_REPLACED] += 1
        return escape(text)
