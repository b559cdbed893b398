"""A fast reader for plain sidecars: UTF-8, nothing but MDTO's elements, in order, none of them empty.

Most of a sidecar repeats what earlier ones said. This reader looks each element up by its text, and so reads a
repeated group without parsing it. It accepts a strict subset of XML and reports nothing: any other document is for
`xml.reader`, and a property-based test holds the two to the same graph.
"""

import re
from collections import defaultdict

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.encoding import declared_encoding
from mdto_graph.formats.xml.nodes import OBJECT_ELEMENTS, NodeCollector, Pairs, slots, value_term
from mdto_graph.formats.xml.parser import XML_SPACE, parse_xml, unwrapped
from mdto_graph.formats.xml.reader import MdtoDocument
from mdto_graph.model.terms import XSD, Term
from mdto_graph.settings import Settings

_START = re.compile(rf"<(\w+:|)({'|'.join(OBJECT_ELEMENTS)})>")
# No element of MDTO holds one of its own name, so the first end tag is the right one. What is no element gets no name.
_ELEMENTS = re.compile(r"<([A-Za-z]++)>([^<]*+(?:<(?!/\1>)[^<]*+)*)</\1>[ \t\r\n]*+|.+", re.S)
_SPECIAL = re.compile(r"[<&\]\x00-\x08\x0b-\x1f\ufffe\uffff]")
_NOT_PLAIN = re.compile(r"[<\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&(?!(?:lt|gt|quot|apos|amp);)|\]\]>")
_REPLACED = {"\r\n": "\n", "\r": "\n", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}
# ASCII that needs no trimming, and no escape in XML or in N-Triples: most values.
_BARE = re.compile(r"(?! )[ !#-%'-;=?-\[^-~]++(?<! )")
_STRING = (XSD.string,)
_CACHE_SIZE = 20_000
_DEEPEST = 8  # the most levels that MDTO-XML has

# The element's rank, the lowest rank that may follow it, and its predicate and value.
_Known = tuple[int, int, tuple[Term, Term]]


class _NotPlainError(Exception):
    pass


class FastReader:
    def __init__(self, nodes: NodeCollector, settings: Settings) -> None:
        self._nodes, self._settings = nodes, settings
        self._frames: dict[tuple[str, str], bool] = {}
        self._known: defaultdict[Term, dict[tuple[str, str], _Known]] = defaultdict(dict)

    def read(self, data: bytes, node: Term) -> bool:
        """Add the document's object as this node. If the document is not plain, add nothing and return False."""
        try:
            kind, body = self._object(data.decode())
            self._nodes.add(node, kind, self._pairs(body, kind))
        except (_NotPlainError, UnicodeDecodeError):
            return False
        return True

    def _object(self, text: str) -> tuple[Term, str]:
        start = _START.search(text)
        end = text.rfind(f"</{start[1]}{start[2]}>") if start else -1
        if start is None or end < start.end() or not self._is_frame(text[: start.end()], text[end:]):
            raise _NotPlainError
        body, prefix = text[start.end() : end], start[1]
        if prefix:
            if body.count("<") != body.count(f"<{prefix}") + body.count(f"</{prefix}") or f"<{prefix}/" in body:
                raise _NotPlainError
            body = body.replace(f"<{prefix}", "<").replace(f"</{prefix}", "</")
        return OBJECT_ELEMENTS[start[2]], body

    def _is_frame(self, head: str, tail: str) -> bool:
        """What stands around the object is the same in most sidecars, so the real parser judges it, once."""
        verdict = self._frames.get((head, tail))
        if verdict is None:
            if len(self._frames) > _CACHE_SIZE // 100:
                self._frames.clear()
            verdict = self._frames[head, tail] = self._check_frame(head, tail)
        return verdict

    def _check_frame(self, head: str, tail: str) -> bool:
        # The object must be this very element, and not one beside a start tag in a comment: hence the mark in it.
        mark = str(id(self))
        data = (head + mark + tail).removeprefix("\ufeff").encode()
        if declared_encoding(data) or self._settings.max_nesting < _DEEPEST:
            return False
        try:
            root = parse_xml(data, "", self._settings)
        except MdtoGraphError:
            return False
        if unwrapped(root) != [root]:
            return False
        document = MdtoDocument(root, data, "", NodeCollector())
        if [element.text for element, _ in document.objects] != [mark] or "CDATA" in head:
            return False
        element = document.objects[0][0]
        element.text = None
        document.read("frame")
        return not document.findings and not len(element)

    def _pairs(self, body: str, kind: Term) -> Pairs:
        known = self._known[kind]
        pairs = []
        lowest = 0
        for element in _ELEMENTS.findall(body.lstrip(XML_SPACE)):
            rank, following, pair = known.get(element) or self._parse_element(element, kind, known)
            if rank < lowest:
                raise _NotPlainError
            lowest = following
            pairs.append(pair)
        return pairs

    def _parse_element(self, element: tuple[str, str], kind: Term, known: dict[tuple[str, str], _Known]) -> _Known:
        name, text = element
        slot = slots(kind).get(name)
        if slot is None or not text or text.isspace():
            raise _NotPlainError
        rank, attribute = slot
        if group := attribute.group:
            value = self._nodes.group(group, self._pairs(text, group))
        elif attribute.datatypes == _STRING and _BARE.fullmatch(text):
            value = f'"{text}"'
        else:
            value = value_term(_unescape(text) if _SPECIAL.search(text) else text, attribute)
        if len(known) > _CACHE_SIZE:
            known.clear()
        result = known[element] = rank, rank if attribute.repeatable else rank + 1, (attribute.term, value)
        return result


def _unescape(text: str) -> str:
    if _NOT_PLAIN.search(text):
        raise _NotPlainError
    for written, character in _REPLACED.items():
        text = text.replace(written, character)
    return text
