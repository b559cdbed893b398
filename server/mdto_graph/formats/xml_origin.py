"""The way back from a finding to its line. Reading keeps no positions: the few files that need them are read again."""

from collections.abc import Sequence

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.delivery import Position, Step
from mdto_graph.formats.mdto_xml_reader import MdtoDocument
from mdto_graph.formats.sources import Files, Source
from mdto_graph.formats.text import to_utf8
from mdto_graph.formats.xml_nodes import Nodes
from mdto_graph.formats.xml_parsing import Element, parse_xml
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import Term


class Rereader:
    """Parses files again, and remembers the last one: findings about one object come together."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._last: tuple[Source, MdtoDocument] | None = None

    def root(self, source: Source) -> Element:
        return parse_xml(to_utf8(self._files.read(source), source.name).data, source.name, self._files.settings)

    def document(self, source: Source) -> MdtoDocument:
        if self._last is None or self._last[0] is not source:
            data = to_utf8(self._files.read(source), source.name).data
            root = parse_xml(data, source.name, self._files.settings)
            self._last = source, MdtoDocument(root, data, source.name, Nodes())
        return self._last[1]


class XmlOrigin:
    __slots__ = ("_index", "_rereader", "_source")
    writes_out = True

    def __init__(self, rereader: Rereader, source: Source, index: int) -> None:
        self._rereader, self._source, self._index = rereader, source, index

    @property
    def file(self) -> str:
        return self._source.name

    def locate(self, steps: Sequence[Step]) -> Position:
        try:
            document = self._rereader.document(self._source)
            element, kind = document.objects[self._index]
        except (MdtoGraphError, IndexError):  # the file has changed or gone since it was read
            return Position()
        element = _follow(document, element, kind, steps, rivals=False)[1]
        return Position(element.sourceline, document.excerpt(element))


def _follow(
    document: MdtoDocument, parent: Element, kind: Term | None, steps: Sequence[Step], *, rivals: bool
) -> tuple[int, Element]:
    """The element that fits the steps best, and how many of their values it has.

    Linking may have replaced a value, so none has to fit. Values are only worked out to choose between rivals.
    """
    if not steps or kind is None or steps[0][1] is None:
        return 0, parent
    predicate, value = steps[0]
    attribute = schema().attributes.get(predicate)
    children = [child.element for child in document.children(parent, kind) if child.attribute is attribute]
    if attribute is None or not children:
        return 0, parent
    rivals = rivals or len(children) > 1
    options = []
    for child in children:
        fit, element = _follow(document, child, attribute.group, steps[1:], rivals=rivals)
        options.append((fit + (rivals and document.value(child, attribute) == value), element))
    return max(options, key=lambda option: option[0])
