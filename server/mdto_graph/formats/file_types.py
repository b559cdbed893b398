"""Detect a file's format by its first bytes. Its name only decides where those leave doubt."""

import re
from typing import Literal, TypeAlias

from mdto_graph.formats.encoding import wide_encoding

Kind: TypeAlias = Literal["zip", "gzip", "packed", "table", "xml", "rdfxml", "jsonld", "turtle", "other"]

RDF_KINDS: tuple[Kind, ...] = ("turtle", "jsonld", "rdfxml")
HEAD_BYTES = 65_536

_BY_SUFFIX: dict[str, Kind] = {
    **dict.fromkeys(("ttl", "nt", "nq", "trig"), "turtle"),
    **dict.fromkeys(("csv", "tsv", "xls", "xlsx", "xlsm", "xlsb", "ods"), "table"),
    **dict.fromkeys(("xml", "metadata", "opex"), "xml"),
    **dict.fromkeys(("7z", "rar", "tar", "tgz", "bz2", "xz", "zst", "cab", "iso", "z01", "001"), "packed"),
    "jsonld": "jsonld",
    "rdf": "rdfxml",
    "zip": "zip",
    "gz": "gzip",
}
_SPARQL = ("rq", "ru", "sparql")  # starts as Turtle does
# 7z, rar, bzip2, xz, Zstandard, LZ4, cab, a split zip, and tar
_PACKED = re.compile(
    rb"7z\xbc\xaf|Rar!\x1a|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|\x04\x22\x4d\x18|MSCF\0|PK\x07\x08|.{257}ustar[\0 ]",
    re.S,
)
_DOCTYPE = r"""<!DOCTYPE(?:<!--.*?-->|"[^"]*"|'[^']*'|[^>\[])*+(?:\[(?:<!--.*?-->|"[^"]*"|'[^']*'|[^\]])*+\]\s*)?>"""
_ROOT = re.compile(
    rf"(?>\s+|<\?.*?\?>|<!--.*?-->|{_DOCTYPE})*(?:<!DOCTYPE\s+|<)(?:[\w.-]+:)?([\w.-]+)(?:[\s>\[]|/>)", re.S
)
_IRI = r"<[^\s<>\":/#]*[:/#][^\s<>\"]*>"
_TURTLE = re.compile(
    rf"(?>\s+|#[^\r\n]*)*(?:@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base|graph)\s*<"
    rf"|(?:{_IRI}|_:[\w.-]+|\[\s*\]?)\s*(?:(?:{_IRI}|a\s)\s*[<\"_\[]|\{{\s*[<_\[]))"
)
_JSON_LD = re.compile(r'\s*[\[{].*?"@(?:context|id|graph|type)"', re.S)


def suffix(name: str) -> str:
    return name.rpartition(".")[2].lower()


def named_kind(name: str) -> Kind:
    """The format that a file's name suggests."""
    return _BY_SUFFIX.get(suffix(name), "other")


def head_text(head: bytes, size: int = HEAD_BYTES) -> str:
    return head[:size].decode(wide_encoding(head) or "utf-8-sig", "replace")


def root_name(head: bytes) -> str | None:
    """The name of an XML document's root, without its prefix."""
    match = _ROOT.match(head_text(head))
    return match[1] if match else None


def sniff(head: bytes, name: str) -> Kind:
    named = named_kind(name)
    if _PACKED.match(head):
        return "packed"
    if head.startswith(b"\x1f\x8b"):
        return "gzip"
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "table" if named == "table" else "zip"
    text = head_text(head)
    if _TURTLE.match(text):
        return "other" if suffix(name) in _SPARQL else "turtle"
    if _JSON_LD.match(text):
        return "jsonld"
    if root := _ROOT.match(text):
        return "rdfxml" if root[1] == "RDF" or (named == "rdfxml" and "22-rdf-syntax-ns" in text) else _markup(root[1])
    return "xml" if text.lstrip().startswith("<?xml") else named


def _markup(root: str) -> Kind:
    return "other" if root.lower() == "html" else "xml"
