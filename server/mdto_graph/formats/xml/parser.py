"""XML parsed safely: no DTD, no entities, no network, and no deeper than the limit."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TypeAlias

from lxml import etree

from mdto_graph.formats.errors import BrokenFileError, one_line, past_limit
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

Element: TypeAlias = etree._Element

_DOCTYPE = re.compile(rb"(?>\s+|<\?.*?\?>|<!--.*?-->|\xef\xbb\xbf)*<!DOCTYPE", re.S)
_POSITION = re.compile(r",? line \d+, column \d+$")
_LIBXML_DEPTH = 2048  # its own limit, past which it gives up

_HAS_DTD = Text(
    "Een DTD (<!DOCTYPE …>) en entiteiten worden niet gelezen. Haal de DOCTYPE weg.",
    "A DTD (<!DOCTYPE …>) and entities are not read. Remove the DOCTYPE.",
)
_MALFORMED = Text("Dit is geen welgevormde XML: {cause}", "This is not well-formed XML: {cause}")
_AMPERSAND = Text("een los teken & hoort als &amp; geschreven te zijn.", "a bare & must be written as &amp;.")
_BARE_AMPERSAND = (etree.ErrorTypes.ERR_ENTITYREF_SEMICOL_MISSING, etree.ErrorTypes.ERR_NAME_REQUIRED)


def parse_xml(utf8: bytes, file: str, settings: Settings) -> Element:
    """The root of a document that `to_utf8` has seen, without comments."""
    # Without a DTD nothing expands, so libxml2's own limits can give way to ours.
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    with _guarded(utf8, file, settings):
        root = etree.fromstring(utf8, parser)
    if _too_deep(min(settings.max_nesting, _LIBXML_DEPTH))(root):
        raise past_limit(file, "max_nesting", settings)
    return root


def check_xml(utf8: bytes, file: str, settings: Settings) -> None:
    """The same checks, in little memory, for a document that another parser will read."""
    depth = 0
    with _guarded(utf8, file, settings):
        for event, element in etree.iterparse(
            io.BytesIO(utf8), ("start", "end"), encoding="utf-8", resolve_entities=False, huge_tree=True
        ):
            depth += 1 if event == "start" else -1
            if depth > settings.max_nesting:
                raise past_limit(file, "max_nesting", settings)
            if event == "end":
                element.clear()


def split_tag(element: Element) -> tuple[str, str]:
    """An element's namespace, which may be empty, and its local name."""
    namespace, _, name = str(element.tag).rpartition("}")
    return namespace[1:], name


@cache
def _too_deep(limit: int) -> etree.XPath:
    return etree.XPath(f"boolean({'/*' * (limit + 1)})")


@contextmanager
def _guarded(utf8: bytes, file: str, settings: Settings) -> Iterator[None]:
    if doctype := _DOCTYPE.match(utf8):
        raise BrokenFileError(file, _HAS_DTD, utf8.count(b"\n", 0, doctype.end()) + 1)
    try:
        yield
    except etree.XMLSyntaxError as error:
        message = _POSITION.sub("", error.msg or "")
        if "Excessive depth" in message:
            raise past_limit(file, "max_nesting", settings) from None
        cause = _AMPERSAND if error.code in _BARE_AMPERSAND and "EntityRef" in message else one_line(message)
        raise BrokenFileError(file, _MALFORMED.format(cause=cause), *error.position) from None
