"""Find the line number of a finding, by parsing its XML file again. Reading itself keeps no positions."""

from collections.abc import Sequence

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.delivery import Position, Step
from mdto_graph.formats.encoding import to_utf8
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.formats.xml.nodes import NodeCollector
from mdto_graph.formats.xml.parser import Element, parse_xml
from mdto_graph.formats.xml.reader import MdtoDocument
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import Term

_MOST_SIBLINGS = 50


class _Locator:
    """Finds elements in one document. A serie can have thousands of wrong parts, so it looks at each element once."""

    def __init__(self, document: MdtoDocument) -> None:
        self._document = document
        self._children: dict[Element, dict[Attribute, list[Element]]] = {}
        self._by_value: dict[tuple[Element, Attribute], dict[Term, Element]] = {}

    def locate(self, index: int, steps: Sequence[Step]) -> Position:
        element = self._follow(*self._document.objects[index], steps, ambiguous=False)[1]
        return Position(element.sourceline, self._document.excerpt(element))

    def _follow(
        self, parent: Element, kind: Term | None, steps: Sequence[Step], *, ambiguous: bool
    ) -> tuple[int, Element]:
        """How many of the steps' values the best fitting element has, and that element.

        Linking may have replaced a value, so none has to fit. Values are only worked out to choose between siblings.
        """
        predicate, value = steps[0] if steps else ("", None)
        attribute = schema().attributes.get(predicate)
        if kind is None or attribute is None or value is None:
            return 0, parent
        children = self._elements(parent, kind).get(attribute, [])
        ambiguous = ambiguous or len(children) > 1
        exact = self._values(parent, attribute, children).get(value) if ambiguous else None
        if exact is not None:
            return len(steps), self._follow(exact, attribute.group, steps[1:], ambiguous=False)[1]
        if len(children) > _MOST_SIBLINGS:
            return 0, parent
        options = (self._follow(child, attribute.group, steps[1:], ambiguous=ambiguous) for child in children)
        return max(options, key=lambda option: option[0], default=(0, parent))

    def _elements(self, parent: Element, kind: Term) -> dict[Attribute, list[Element]]:
        if parent not in self._children:
            found = self._children[parent] = {}
            for child in self._document.children(parent, kind):
                found.setdefault(child.attribute, []).append(child.element)
        return self._children[parent]

    def _values(self, parent: Element, attribute: Attribute, children: list[Element]) -> dict[Term, Element]:
        if (parent, attribute) not in self._by_value:
            self._by_value[parent, attribute] = {self._document.value(c, attribute): c for c in reversed(children)}
        return self._by_value[parent, attribute]


class Rereader:
    """Parses files again, and remembers the last one: findings about one object come together."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._last: tuple[SourceFile, _Locator] | None = None

    def root(self, source: SourceFile) -> Element:
        return self._parse(source)[0]

    def locate(self, source: SourceFile, index: int, steps: Sequence[Step]) -> Position:
        try:
            if self._last is None or self._last[0] is not source:
                self._last = source, _Locator(MdtoDocument(*self._parse(source), source.name, NodeCollector()))
            return self._last[1].locate(index, steps)
        except (MdtoGraphError, IndexError):  # the file has changed or gone since it was read
            return Position()

    def _parse(self, source: SourceFile) -> tuple[Element, bytes]:
        data = to_utf8(self._files.read(source), source.name).data
        return parse_xml(data, source.name, self._files.settings), data


class XmlOrigin:
    __slots__ = ("_index", "_rereader", "_source")
    writes_out = True

    def __init__(self, rereader: Rereader, source: SourceFile, index: int) -> None:
        self._rereader, self._source, self._index = rereader, source, index

    @property
    def file(self) -> str:
        return self._source.name

    def locate(self, steps: Sequence[Step]) -> Position:
        return self._rereader.locate(self._source, self._index, steps)
