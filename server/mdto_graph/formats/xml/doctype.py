"""Take the DOCTYPE out of an XML document and write out its plain entities, so that no parser ever sees a DTD.

Ontology editors abbreviate namespaces with entities. Those are plain text. An entity that holds markup or names
another file is refused, and a DTD in another file is never opened.
"""

import re

from mdto_graph.formats.errors import MEGABYTE, BrokenFileError, past_limit
from mdto_graph.i18n import Text
from mdto_graph.settings import Settings

_GROWTH = 10  # entities may add this many times the document's size, plus a megabyte
_QUOTED = rb"""(?:"[^"]*"|'[^']*')"""
_PROLOG = re.compile(rb"(?>\s+|<\?.*?\?>|<!--.*?-->|\xef\xbb\xbf)*(?=<!DOCTYPE)", re.S)
_START = re.compile(rb"<!DOCTYPE\s+[^\s\[<>]+(?:\s+SYSTEM\s+%b|\s+PUBLIC\s+%b\s+%b)?\s*" % ((_QUOTED,) * 3))
_DECLARATION = re.compile(
    rb"""\s+|<!--.*?-->|<\?.*?\?>|<!ELEMENT\s[^<>%]*>"""
    rb"""|<!ENTITY\s+(?P<name>[\w.:\x80-\xff-]+)\s+(?P<value>"[^"<%]*"|'[^'<%]*')\s*>""",
    re.S,
)
_SUBSET_END = re.compile(rb"\]\s*>")
# What is never closed runs to the end, so that no start is tried twice.
_REFERENCE = re.compile(rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?P<name>[\w.:\x80-\xff-]+);", re.S)
_BECOMES_MARKUP = re.compile(rb"&#(?:0*(?:38|60)|x0*(?:26|3[cC]));")
_PREDEFINED = (b"amp", b"lt", b"gt", b"quot", b"apos")
_AS_REFERENCE = {b'"': b"&quot;", b"'": b"&apos;", b"\r\n": b"&#10;", b"\n": b"&#10;"}

_NOT_PLAIN = Text(
    "Van een DTD (<!DOCTYPE …>) worden alleen entiteiten met gewone tekst gelezen, en geen andere bestanden. "
    "Haal deze declaratie weg, en schrijf uit waar zij voor staat.",
    "Of a DTD (<!DOCTYPE …>) only entities of plain text are read, and no other files. "
    "Remove this declaration, and write out what it stands for.",
)
_TOO_LARGE = Text(
    "De entiteiten van de DTD maken het bestand meer dan {times} keer zo groot. Schrijf ze uit.",
    "The entities of the DTD make the file more than {times} times as large. Write them out.",
)


def without_doctype(utf8: bytes, file: str, settings: Settings) -> bytes:
    """The same document, with every line where it was."""
    prolog = _PROLOG.match(utf8)
    if prolog is None:
        return utf8
    expander = _Expander(file, _GROWTH * len(utf8) + MEGABYTE)
    start, end = prolog.end(), _read_doctype(utf8, prolog.end(), expander)
    body = expander.expand(utf8[end:]) if expander.entities else utf8[end:]
    if len(body) > settings.max_file_mb * MEGABYTE:
        raise past_limit(file, "max_file_mb", settings)
    return utf8[:start] + b"\n" * utf8.count(b"\n", start, end) + body


class _Expander:
    def __init__(self, file: str, budget: int) -> None:
        self.file, self._budget = file, budget
        self.entities: dict[bytes, bytes] = {}

    def declare(self, name: bytes, value: bytes) -> None:
        for character, reference in _AS_REFERENCE.items():
            value = value.replace(character, reference)
        self.entities.setdefault(name, self.expand(value))

    def expand(self, text: bytes) -> bytes:
        return _REFERENCE.sub(self._replacement, text)

    def _replacement(self, match: re.Match[bytes]) -> bytes:
        if match["name"] not in self.entities:
            return match[0]
        value = self.entities[match["name"]]
        self._budget -= len(value)
        if self._budget < 0:
            raise BrokenFileError(self.file, _TOO_LARGE.format(times=_GROWTH))
        return value


def _read_doctype(utf8: bytes, position: int, expander: _Expander) -> int:
    """Declare the DOCTYPE's entities, and return where it ends."""
    if start := _START.match(utf8, position):
        position = start.end()
        if utf8.startswith(b">", position):
            return position + 1
        if utf8.startswith(b"[", position):
            position += 1
            while declaration := _DECLARATION.match(utf8, position):
                name, value = declaration.groups()
                if name and name not in _PREDEFINED:
                    if _BECOMES_MARKUP.search(value):
                        break
                    expander.declare(name, value[1:-1])
                position = declaration.end()
            if end := _SUBSET_END.match(utf8, position):
                return end.end()
    raise BrokenFileError(expander.file, _NOT_PLAIN, utf8.count(b"\n", 0, position) + 1)
