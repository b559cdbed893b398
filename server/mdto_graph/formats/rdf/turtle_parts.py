"""Cut a large Turtle file into parts, and parse each part with its equal data groups merged.

More than half of an export spells out the same begrippen again. A pattern finds each `[ … ]`, and a group whose text
was seen before is replaced by its label without being parsed. Oxigraph still parses everything else. A part that parses
by itself ends between two statements, so the cuts are right if every part parses.
"""

import os
import re
from collections.abc import Iterator
from itertools import count
from typing import IO

import pyoxigraph as ox

from mdto_graph.formats.delivery import MERGED_PREFIX
from mdto_graph.model.terms import MDTO

_PART_BYTES = 1 << 19  # as N-Triples, it then fits in the pipe from a worker
_LARGEST_PART = 1 << 24
_CACHE_SIZE = 50_000
_DEEPEST = 8
_MERGED = MERGED_PREFIX.encode()
_STATEMENT_ENDS = (b" .\n", b"].\n", b'".\n', b">.\n")

_HEADER = re.compile(rb"(?:\s++|#[^\r\n]*+|@(?:prefix|base)\s[^<#]*<[^>]*>\s*\.|(?i:prefix|base)\s[^<#]*<[^>]*>)*+")
_DIRECTIVE = re.compile(rb"(?:prefix|base)(?<![\w:-]base)(?:\s|#[^\r\n]*+)*+(?:[^\s:<]*+:(?:\s|#[^\r\n]*+)*+)?<")
# Anything but a bracket, where a text, an IRI or a comment may hold brackets.
_PLAIN = rb"""[^\[\]"'<#\\]*+"""
_TOKEN = (
    rb'"(?:""(?:[^"\\]++|\\.|"(?!""))*+""|[^"\\]*+(?:\\.[^"\\]*+)*+)"'
    rb"|<[^<>]*+>|#[^\r\n]*+|\\."
    rb"|'(?:''(?:[^'\\]++|\\.|'(?!''))*+''|[^'\\]*+(?:\\.[^'\\]*+)*+)'"
)


def _inside_brackets(depth: int) -> bytes:
    nested = rb"|\[%b\]" % _inside_brackets(depth - 1) if depth else b""
    return rb"%b(?:(?:%b%b)%b)*+" % (_PLAIN, _TOKEN, nested, _PLAIN)


# Text up to the next brackets, what they hold, and all the rest if that makes no sense.
_BRACKETS = re.compile(rb"(%b)(?:(\[%b\])|(.+)|\Z)" % (_inside_brackets(0), _inside_brackets(_DEEPEST)), re.S)
# In the N-Triples of merged groups: signs of an object, or of a value whose finding is made for each node.
_NO_PLAIN_GROUP = (
    re.compile(rb"#type> (?!<%b\w+Gegevens>)" % re.escape(str(MDTO)).encode()),
    re.compile(rb"#(?:identificatie|naam)> "),
    re.compile(rb"\\[ubf]"),
    re.compile(rb"\xc2[\x80-\x9f]"),
)
_AFTER_FULL_STOP = re.compile(rb"\.(?:\s|#[^\r\n]*+)*+(?<= )%b" % _MERGED)  # inside brackets that is a syntax error
_OWN_LABEL = re.compile(rb'(?:^|(?<=> )(?=[^\s"]+ \.$))_:(?!%b)' % _MERGED[2:], re.M)


class DoubtError(Exception):
    """The file has something that only the ordinary reader gets right, or reports well."""


def split(stream: IO[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The prefixes at the file's start, and the rest in parts that probably end with a statement."""
    start = stream.read(_PART_BYTES).removeprefix(b"\xef\xbb\xbf")
    header = _HEADER.match(start)
    if header is None or b"[" not in start[header.end() :]:
        raise DoubtError
    return header[0], _parts(start[header.end() :], stream)


def _parts(rest: bytes, stream: IO[bytes]) -> Iterator[bytes]:
    while True:
        rest += stream.readline(_LARGEST_PART)
        rest = rest.replace(b"\r\n", b"\n") if b"\r" in rest else rest
        block = stream.read(_PART_BYTES)
        if not block:
            yield rest
            return
        tail = max(len(rest) - 65_536, 0)
        end = max(rest.rfind(ending, tail) for ending in _STATEMENT_ENDS) + 3
        if end > 2:
            yield rest[:end]
            rest = rest[end:]
        elif len(rest) > _LARGEST_PART:
            raise DoubtError
        rest += block


class PartParser:
    """Turns parts of one file into N-Triples. A later part leaves out the groups that an earlier one had."""

    def __init__(self, setup: tuple[bytes, str, bytes]) -> None:
        self._header, self._base, self._salt = setup  # the salt keeps the file's own labels apart from other files'
        self._labels: dict[bytes, bytes] = {}
        self._label, self._numbers = b" %b%b%%x " % (_MERGED, os.urandom(5).hex().encode()), count()
        self._new_groups: list[bytes] = []

    def __call__(self, part: bytes) -> bytes | None:
        """None in case of doubt."""
        if len(self._labels) > _CACHE_SIZE:
            self._labels.clear()
        try:
            return self._parse(part)
        except (DoubtError, SyntaxError, UnicodeDecodeError, MemoryError):
            return None

    def _parse(self, part: bytes) -> bytes:
        (self._header + part).decode()  # The parser lets any byte pass in a comment.
        statements = self._with_labels(part)[0]
        groups, self._new_groups = b"".join(self._new_groups), []
        if _MERGED in part or _AFTER_FULL_STOP.search(groups) or any(map(_has_directive, (statements, groups))):
            raise DoubtError
        statements, groups = self._ntriples(statements), self._ntriples(groups)
        # A group that is a subject says more than its text, and one with another subject in it is no group.
        if b"\n" + _MERGED in b"\n" + statements or (b"\n" + groups).count(b"\n" + _MERGED) != groups.count(b"\n"):
            raise DoubtError
        if any(pattern.search(groups) for pattern in _NO_PLAIN_GROUP):
            raise DoubtError
        lines = statements + groups
        return _OWN_LABEL.sub(b"_:f%b-" % self._salt, lines) if b"_:" in part else lines

    def _with_labels(self, text: bytes) -> tuple[bytes, bool]:
        """The text with a label for each data group in it, and whether any brackets are left."""
        pieces, left = [], False
        for before, brackets, nonsense in _BRACKETS.findall(text):
            if nonsense:
                raise DoubtError
            pieces.append(before)
            if brackets:
                if (replacement := self._labels.get(brackets)) is None:
                    replacement = self._replacement(brackets)
                    left = left or replacement.startswith(b"[")
                pieces.append(replacement)
        return b"".join(pieces), left

    def _replacement(self, brackets: bytes) -> bytes:
        inner, holds_object = brackets[1:-1], False
        if b"[" in inner:
            inner, holds_object = self._with_labels(inner)
        # Only a data group is the same as an equal one, and not if it holds an object, which stays in its brackets.
        if holds_object or b"Gegevens" not in inner:
            return b"[%b]" % inner
        label = self._labels[brackets] = self._label % next(self._numbers)
        self._new_groups += label[1:], inner, b" .\n"
        return label

    def _ntriples(self, turtle: bytes) -> bytes:
        triples = ox.parse(self._header + turtle, ox.RdfFormat.TURTLE, base_iri=self._base)
        return ox.serialize(triples, None, ox.RdfFormat.N_TRIPLES) or b""


def _has_directive(turtle: bytes) -> bool:
    lower = turtle.lower()
    return (b"prefix" in lower or b"base" in lower) and _DIRECTIVE.search(lower) is not None
