"""Parse ToPX, and the RIP envelope that holds many ToPX records."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, NamedTuple

from lxml.etree import _Element as Xml

from mdto_graph.formats.tmlo.elements import Element, elements, fold
from mdto_graph.formats.tmlo.readers.entities import Entity, Field, group_field, other_field, text_fields
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, literal

TOPX, RIP = "ToPX", "recordInformationPackage"
# ToPX wraps a date in an element that says how precise it is. The value says so itself.
_DATE_WRAPPERS = ("datum", "jaar", "datumEnTijd", "periode")
_SCHEMA_INSTANCE = "{http://www.w3.org/2001/XMLSchema-instance}"


class ReaderFinding(NamedTuple):
    """A mistake in the XML that the graph cannot show, such as an unknown element."""

    kind: Literal["unknown-element", "no-entity", "removed"]
    name: str
    line: int | None
    entity: int | None = None  # its index in the file
    parent: Element | None = None


@dataclass
class Package:
    entities: list[Entity] = field(default_factory=list)
    findings: list[ReaderFinding] = field(default_factory=list)
    header: dict[str, str] = field(default_factory=dict)  # of a RIP file


def name_of(tag: str) -> str:
    return tag.rpartition("}")[2]


def read_package(root: Xml, iris: Iris) -> Package:
    parser = _Parser(iris)
    if name_of(str(root.tag)) == RIP:
        parser.rip(root)
    elif not parser.topx(root, []):
        parser.package.findings.append(ReaderFinding("no-entity", TOPX, root.sourceline))
    return parser.package


@cache
def names_within(parent: Element | None, iris: Iris) -> dict[str, Element]:
    """The elements that may stand in another, by each folded name. The nearest has the first claim to a name."""
    groups = () if parent is None else (*parent.groups, parent) if parent.kind == "group" else parent.groups
    inside = [e for e in elements(iris).all if e.groups == groups and (parent is None or parent in e.path[:-1])]
    inside.sort(key=lambda element: -element.depth)
    names = {fold(name): element for element in inside for name in element.names}
    names |= {fold(element.xml_name): element for element in inside if element.parent is parent}
    if parent is not None and parent.kind == "date":
        names |= {fold(wrapper): parent for wrapper in _DATE_WRAPPERS}
    return names


@cache
def _known_tags(iris: Iris) -> dict[tuple[Element | None, object], tuple[Element, str]]:
    """Filled while reading: the element and the name for each tag that was met in each parent."""
    return {}


def _children(node: Xml) -> Iterator[tuple[str, Xml]]:
    return ((name_of(child.tag), child) for child in node if isinstance(child.tag, str))


def _text(node: Xml) -> str:
    """Its own text, also where a comment or an element stands in the middle."""
    if len(node):
        return "".join([node.text or "", *[child.tail or "" for child in node]]).strip()
    return (node.text or "").strip()


class _Parser:
    def __init__(self, iris: Iris) -> None:
        self.iris, self.elements, self.known = iris, elements(iris), _known_tags(iris)
        self.package = Package()
        self.kind: Term = iris.tmlo.Record  # of the entity that is being read

    def rip(self, root: Xml) -> None:
        header = self.package.header
        for name, child in _children(root):
            if name == "packageHeader":
                for key, part in _children(child):
                    header[key] = f"{header.get(key, '')} {_text(part)}".strip()
            elif name == "record":
                self._rip_record(child)
            else:
                self.package.findings.append(ReaderFinding("no-entity", name, child.sourceline))

    def _rip_record(self, record: Xml) -> None:
        header = [pair for name, part in _children(record) if name == "recordHeader" for pair in _children(part)]
        said = {name: _text(part) for name, part in header}
        if fold(said.get("status", "")) == "verwijderd":
            self.package.findings.append(ReaderFinding("removed", said.get("identificatie", ""), record.sourceline))
            return
        contents = [pair for name, part in _children(record) if name == "metadata" for pair in _children(part)]
        beside: list[Field] = []
        if bron := self.package.header.get("bron"):
            beside.append(Field(self.iris.tmlo.bronAanlevering, literal(bron), None, ""))
        for name, part in contents:
            if name != TOPX:
                self._keep(part, name, beside)
        entities = self.package.entities
        if not sum(self.topx(part, beside) for name, part in contents if name == TOPX):
            self.package.findings.append(ReaderFinding("no-entity", "record", record.sourceline))
            return
        # The header mostly repeats the record's identifier or name. What it adds is kept.
        repeated = {field.value for field in entities[-1].fields}
        for name, part in header:
            if name != "status" and literal(_text(part)) not in repeated:
                self._keep(part, f"recordHeader/{name}", entities[-1].fields)

    def topx(self, root: Xml, beside: list[Field]) -> int:
        """Read the entities in a ToPX element, and say how many there were."""
        before, others = len(self.package.entities), []
        for name, child in _children(root):
            if name.lower() in ("aggregatie", "bestand"):
                self.kind = self.iris.tmlo.Bestand if name.lower() == "bestand" else self.iris.tmlo.Record
                fields = list(beside)
                self._read(child, None, fields)
                self._keep_attributes(child, name, fields)
                self._keep_attributes(root, TOPX, fields)
                self.package.entities.append(Entity(self.kind, fields, child.sourceline))
            elif len(child) or _text(child):
                others.append(ReaderFinding("no-entity", name, child.sourceline))
        if found := len(self.package.entities) - before:  # without any, the caller reports the ToPX element itself
            self.package.findings += others
        return found

    def _read(self, node: Xml, parent: Element | None, fields: list[Field]) -> None:
        for child in node:
            tag = child.tag
            known = self.known.get((parent, tag))
            if known is None and isinstance(tag, str):
                name = name_of(tag)
                if element := names_within(parent, self.iris).get(fold(name)):
                    known = self.known[parent, tag] = element, name
                else:
                    self._read_other(child, name, parent, fields)
            if known is not None:
                self._read_element(child, *known, fields)

    def _read_element(self, node: Xml, element: Element, name: str, fields: list[Field]) -> None:
        """An empty element is no element: exports write one for each field that a system has."""
        inner = [] if element.kind == "group" else fields
        before, line = len(inner), node.sourceline
        nested = len(node)
        if text := _text(node) if nested else (node.text or "").strip():
            excerpt = f"<{name}>{text}</{name}>"
            if element.kind == "heading":
                inner.append(other_field(name, text, line, excerpt, self.iris))
            else:
                meant = self.elements.meant_by_text(element)
                inner += text_fields(meant, text, line, excerpt, self.iris)
        if nested:
            self._read(node, element, inner)
        if len(inner) > before:
            if node.keys():
                self._keep_attributes(node, name, inner)
            if inner is not fields:
                fields.append(group_field(element.term, inner, self.kind, line, f"<{name}>"))

    def _read_other(self, node: Xml, name: str, parent: Element | None, fields: list[Field]) -> None:
        before = len(fields)
        if name == "generiekeMetadata":
            self._keep(node, name, fields, at_entity=parent is None)
            return
        self._keep(node, name, fields)
        if len(fields) > before:
            self.package.findings.append(
                ReaderFinding("unknown-element", name, node.sourceline, len(self.package.entities), parent)
            )

    def _keep(self, node: Xml, path: str, fields: list[Field], *, at_entity: bool = False) -> None:
        """Every value in a piece of foreign XML, each under its path."""
        if text := _text(node):
            fields.append(other_field(path, text, node.sourceline, f"<{name_of(str(node.tag))}>", self.iris))
        self._keep_attributes(node, path, fields)
        children = list(_children(node))
        counts, seen = Counter(name for name, _ in children), Counter[str]()
        for name, child in children:
            seen[name] += 1
            # ToPX has no place of its own for what the Achterhoek profile adds.
            if at_entity and fold(name) == "externeactor":
                self._read_element(child, self.elements.by_term[self.iris.tmlo.externeActor], name, fields)
            else:
                step = f"{name}[{seen[name]}]" if counts[name] > 1 else name
                self._keep(child, f"{path}/{step}", fields, at_entity=at_entity)

    def _keep_attributes(self, node: Xml, path: str, fields: list[Field]) -> None:
        for key, text in node.items():
            if text.strip() and not key.startswith(_SCHEMA_INSTANCE):
                name = f"{path}/@{name_of(key)}"
                fields.append(other_field(name, text.strip(), node.sourceline, name, self.iris))
