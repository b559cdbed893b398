"""Parse XML safely: no DTD, no network, and no deeper than the limit."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TypeAlias

from lxml import etree

from mdto_graph.formats.errors import BrokenFileError, past_limit
from mdto_graph.formats.parser_messages import xml_cause
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

Element: TypeAlias = etree._Element

XML_SPACE = " \t\r\n"

_POSITION = re.compile(r",? line \d+, column \d+$")
_LIBXML_DEPTH = 2048  # its own limit, past which it gives up

_MALFORMED = Text("Dit is geen welgevormde XML: {cause}", "This is not well-formed XML: {cause}")


def parse_xml(utf8: bytes, file: str, settings: Settings) -> Element:
    """The root of a document that `to_utf8` has seen, without comments."""
    # Without a DTD nothing expands, so libxml2's own limits can give way to ours.
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    with _plain_errors(file, settings):
        root = etree.fromstring(_without_doctype(utf8, file, settings), parser)
    if _too_deep(min(settings.max_nesting, _LIBXML_DEPTH))(root):
        raise past_limit(file, "max_nesting", settings)
    return root


def checked_xml(utf8: bytes, file: str, settings: Settings) -> bytes:
    """The document without its DOCTYPE, for another parser to read, after the same checks in little memory."""
    utf8 = _without_doctype(utf8, file, settings)
    depth = 0
    with _plain_errors(file, settings):
        for event, element in etree.iterparse(io.BytesIO(utf8), ("start", "end"), encoding="utf-8", huge_tree=True):
            depth += 1 if event == "start" else -1
            if depth > settings.max_nesting:
                raise past_limit(file, "max_nesting", settings)
            if event == "end":
                element.clear()
    return utf8


def unwrapped(root: Element) -> list[Element]:
    """The metadata documents inside an OPEX wrapper, as Preservica takes them in. Any other document is itself."""
    if split_tag(root)[1] != "OPEXMetadata":
        return [root]
    return [part for holder in root.iterchildren("{*}DescriptiveMetadata") for part in holder]


def split_tag(element: Element) -> tuple[str, str]:
    """An element's namespace, which may be empty, and its local name."""
    namespace, _, name = str(element.tag).rpartition("}")
    return namespace[1:], name


def _without_doctype(utf8: bytes, file: str, settings: Settings) -> bytes:
    if b"<!DOCTYPE" not in utf8:
        return utf8
    from mdto_graph.formats.xml.doctype import without_doctype

    return without_doctype(utf8, file, settings)


@cache
def _too_deep(limit: int) -> etree.XPath:
    return etree.XPath(f"boolean({'/*' * (limit + 1)})")


@contextmanager
def _plain_errors(file: str, settings: Settings) -> Iterator[None]:
    try:
        yield
    except etree.XMLSyntaxError as error:
        message = _POSITION.sub("", error.msg or "")
        if "Excessive depth" in message:
            raise past_limit(file, "max_nesting", settings) from None
        raise BrokenFileError(file, _MALFORMED.format(cause=xml_cause(message)), *error.position) from None
