"""The nodes of an RDF file with their line numbers, which the parser does not give.

This is only used to place findings. A property is known by its local name in lower case, so that it is also found in a
wrong namespace.
"""

import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple, cast
from urllib.parse import urljoin

import pyoxigraph as ox

from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.rdf.jsonld_context import coercions
from mdto_graph.formats.xml.parser import Element
from mdto_graph.model.terms import RDF

_RDF = f"{{{RDF}}}"
_JSON_STRING = re.compile(r'\n|"((?:[^"\\]++|\\.)*+)"(?P<colon>(?=\s*:))?')


class OutlineNode:
    __slots__ = ("iri", "line", "properties")

    def __init__(self, iri: str | None = None) -> None:
        self.iri = iri
        self.line: int | None = None  # where it is first described
        self.properties: dict[str, list[OutlineValue]] = {}

    def add(self, name: str, line: int | None, content: "OutlineNode | str") -> None:
        value = OutlineValue(line, tidy(content) if isinstance(content, str) else content)
        self.properties.setdefault(property_key(name), []).append(value)


class OutlineValue(NamedTuple):
    line: int | None
    content: OutlineNode | str


def property_key(name: str) -> str:
    return name[max(map(name.rfind, ":#/}")) + 1 :].lower()


class Outline:
    def __init__(self, base: str) -> None:
        self.named: dict[str, OutlineNode] = {}  # by IRI or blank node label
        self.described: list[OutlineNode] = []
        self._base = base

    def add_turtle(self, utf8: bytes) -> None:
        """Turtle or one of its relatives. The parser gets a line at a time, so each triple comes with its last line."""
        try:
            self._add_lines(_LineFeed(utf8), ox.RdfFormat.TRIG)
        except SyntaxError:
            self._add_lines(_LineFeed(utf8), ox.RdfFormat.N_QUADS)

    def _add_lines(self, feed: "_LineFeed", syntax: ox.RdfFormat) -> None:
        for subject, predicate, value, _ in ox.parse(cast(IO[bytes], feed), syntax, base_iri=self._base):
            content = value.value if isinstance(value, ox.Literal) else self._node(str(value).strip("<>"))
            self._describe(str(subject).strip("<>"), feed.line).add(predicate.value, feed.line, content)

    def add_xml(self, root: Element) -> None:
        for element in root if root.tag == f"{_RDF}RDF" else [root]:
            self._xml_node(element)

    def add_json(self, text: str, prefixes: dict[str, str]) -> None:
        self._json_value(json.loads(_with_numbered_keys(text)), dict(prefixes), None, is_iri=False)

    def _node(self, name: str | None) -> OutlineNode:
        if name is None:
            return OutlineNode()
        if name not in self.named:
            self.named[name] = OutlineNode(None if name.startswith("_:") else name)
        return self.named[name]

    def _describe(self, name: str | None, line: int | None) -> OutlineNode:
        node = self._node(name)
        if node.line is None:
            node.line = line
            self.described.append(node)
        return node

    def _xml_name(self, element: Element, attribute: str) -> str | None:
        if label := element.get(f"{_RDF}nodeID"):
            return f"_:{label}"
        reference = element.get(_RDF + attribute)
        if reference is None and attribute == "about" and element.get(f"{_RDF}ID"):
            reference = f"#{element.get(f'{_RDF}ID')}"
        return None if reference is None else _resolve(element.base or self._base, reference)

    def _xml_node(self, element: Element) -> OutlineNode:
        return self._xml_properties(element, self._describe(self._xml_name(element, "about"), element.sourceline))

    def _xml_properties(self, element: Element, node: OutlineNode) -> OutlineNode:
        for name, text in _property_attributes(element):
            node.add(name, element.sourceline, text)
        for child in element:
            node.add(str(child.tag), child.sourceline, self._xml_value(child))
        return node

    def _xml_value(self, element: Element) -> OutlineNode | str:
        name = self._xml_name(element, "resource")
        if element.get(f"{_RDF}parseType") == "Resource" or any(_property_attributes(element)):
            return self._xml_properties(element, self._describe(name, element.sourceline))
        if len(element):
            return [self._xml_node(child) for child in element][0]  # noqa: RUF015 - a collection has several
        return self._node(name) if name else element.text or ""

    def _json_value(self, value: Any, context: dict[str, Any], line: int | None, *, is_iri: bool) -> OutlineNode | str:
        if isinstance(value, list):
            for item in value:
                self._json_value(item, context, line, is_iri=is_iri)
            return ""
        if not isinstance(value, dict):
            return self._node(self._json_name(value, context)) if is_iri and isinstance(value, str) else str(value)
        members = [(int(number), key, item) for (number, key), item in ((k.split(" ", 1), v) for k, v in value.items())]
        for _, key, item in members:
            context = _extended(context, item) if key == "@context" else context
        keywords = {_meaning(key, context): (number, item) for number, key, item in members}
        if "@value" in keywords or not members:
            return str(keywords["@value"][1]) if members else OutlineNode()
        line, identifier = keywords.get("@id") or (next((n for n, key, _ in members if key != "@context"), line), None)
        name = self._json_name(identifier, context) if isinstance(identifier, str) else None
        node = self._node(name) if keywords.keys() == {"@id"} else self._describe(name, line)
        for number, key, item in members:
            if _meaning(key, context) not in ("@context", "@id"):
                self._json_property(node, key, item, number, context)
        return node

    def _json_property(self, node: OutlineNode, key: str, value: Any, line: int, context: dict[str, Any]) -> None:
        name, definition = _meaning(key, context), context.get(key)
        is_iri = (definition.get("@type") if isinstance(definition, dict) else coercions().get(key)) == "@id"
        for item in value if isinstance(value, list) else [value]:
            own = int(next(iter(item)).partition(" ")[0]) if item and isinstance(item, dict) else line
            node.add(
                name, own if isinstance(value, list) else line, self._json_value(item, context, line, is_iri=is_iri)
            )

    def _json_name(self, text: str, context: dict[str, Any]) -> str:
        prefix, colon, rest = text.partition(":")
        if colon and prefix in context and not rest.startswith("//"):
            return _meaning(prefix, context) + rest
        return text if prefix == "_" else _resolve(str(context.get("@base") or self._base), text)


class _LineFeed(io.RawIOBase):
    def __init__(self, utf8: bytes) -> None:
        self._lines = io.BytesIO(utf8)
        self._next = self.line = 1

    def read(self, size: int = -1) -> bytes:
        if piece := self._lines.readline(size):
            self.line, self._next = self._next, self._next + piece.endswith(b"\n")
        return piece


def _resolve(base: str, reference: str) -> str:
    with suppress(ValueError):
        return reference if "://" in reference else urljoin(base, reference)
    return reference


def _property_attributes(element: Element) -> Iterator[tuple[str, str]]:
    return ((name, text) for name, text in element.items() if not name.startswith("{http://www.w3.org/"))


def _with_numbered_keys(text: str) -> str:
    """JSON in which each key starts with the number of its line."""
    line = 1

    def number(match: re.Match[str]) -> str:
        nonlocal line
        line += match[0] == "\n"
        return match[0] if match["colon"] is None else f'"{line} {match[1]}"'

    return _JSON_STRING.sub(number, text)


def _extended(context: dict[str, Any], more: Any) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        return {key.split(" ", 1)[1]: plain(item) for key, item in value.items()} if isinstance(value, dict) else value

    for part in more if isinstance(more, list) else [more]:
        context = context | plain(part) if isinstance(part, dict) else context
    return context


def _meaning(key: str, context: dict[str, Any]) -> str:
    definition = context.get(key)
    meaning = definition.get("@id") if isinstance(definition, dict) else definition
    return meaning if isinstance(meaning, str) and not key.startswith("@") else key
