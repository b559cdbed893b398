"""What a file is, by its first bytes. Its name only decides where those leave doubt."""

import re
from typing import Literal, TypeAlias

from mdto_graph.formats.encoding import wide_encoding

Kind: TypeAlias = Literal["zip", "gzip", "table", "xml", "rdfxml", "jsonld", "turtle", "other"]

HEAD_BYTES = 65_536

_BY_SUFFIX: dict[str, Kind] = {
    **dict.fromkeys(("ttl", "nt", "nq", "trig"), "turtle"),
    **dict.fromkeys(("csv", "tsv", "xls", "xlsx", "xlsm", "ods"), "table"),
    **dict.fromkeys(("xml", "metadata"), "xml"),
    "jsonld": "jsonld",
    "rdf": "rdfxml",
    "zip": "zip",
    "gz": "gzip",
}
_SPARQL = ("rq", "ru", "sparql")  # starts as Turtle does
_ROOT = re.compile(r"(?>\s+|<\?.*?\?>|<!--.*?-->)*(?:<!DOCTYPE\s+|<)(?:[\w.-]+:)?([\w.-]+)(?:[\s>\[]|/>)", re.S)
_IRI = r"<[^\s<>\":/#]*[:/#][^\s<>\"]*>"
_TURTLE = re.compile(
    rf"(?>\s+|#[^\r\n]*)*(?:@prefix\s|@base\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base|graph)\s*<"
    rf"|(?:{_IRI}|_:[\w.-]+|\[\s*\]?)\s*(?:(?:{_IRI}|a\s)\s*[<\"_\[]|\{{\s*[<_\[]))"
)
_JSON_LD = re.compile(r'\s*[\[{].*?"@(?:context|id|graph|type)"', re.S)


def suffix(name: str) -> str:
    return name.rpartition(".")[2].lower()


def head_text(head: bytes) -> str:
    return head[:HEAD_BYTES].decode(wide_encoding(head) or "utf-8-sig", "replace")


def root_name(head: bytes) -> str | None:
    """The name of an XML document's root, without its prefix."""
    match = _ROOT.match(head_text(head))
    return match[1] if match else None


def sniff(head: bytes, name: str) -> Kind:
    named = _BY_SUFFIX.get(suffix(name), "other")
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
