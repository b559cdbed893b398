"""Decide what each file of a delivery is: metadata, content, or something that may be metadata and cannot be read."""

import re
from typing import NamedTuple

from mdto_graph.formats.delivery import SkipReason
from mdto_graph.formats.errors import MEGABYTE, BrokenFileError
from mdto_graph.formats.file_types import HEAD_BYTES, RDF_KINDS, Kind, head_text, named_kind, root_name, sniff, suffix
from mdto_graph.formats.sidecars import file_names
from mdto_graph.formats.sources import Files, SourceFile, SymbolicLink
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO

_SEARCHED_BYTES = 16 * MEGABYTE  # of XML or RDF that shows nothing of MDTO at its start
_METADATA_ROOTS = ("mdto", "topx", "recordinformationpackage", "informatieobject", "bestand")
_WRAPPER_ROOTS = ("opexmetadata",)
_TOOL_ROOTS = ("schema", "stylesheet", "transform", "html")  # these speak of MDTO's elements without holding any
_PROSE = ("md", "rq", "ru", "sparql", "html", "htm", "log", "py", "js", "java", "cs", "sql")
_DOCUMENTS = ("doc", "docx", "docm", "dot", "dotx", "ppt", "pptx", "pps", "ppsx", "odt", "odp", "odg", "msg", "epub")
_PACKAGE_PARTS = {"[Content_Types].xml", "mimetype"}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin"}
_OLE = b"\xd0\xcf\x11\xe0"  # xls, and any encrypted Office file
_VOCABULARY = re.compile(r"nationaalarchief\.nl/|mdto|/def/tmlo", re.I)
_MARKUP = re.compile(
    r"""</?(?:[\w.-]+:)?(?:identificatiekenmerk|beperkinggebruik|begriplabel|informatieobject|topx)[\s>]"""
    r"""|["':#](?:identificatiekenmerk|begriplabel)["'>\s]|\bmdto:(?:informatieobject|bestand)\b""",
    re.I,
)
_TMLO_COLUMN = re.compile(r"identificatie.?kenmerk|aggregatie.?niveau|entiteit.?type|openbaarheid", re.I)

_EMPTY = Text("Het bestand is leeg.", "The file is empty.")
_UNRECOGNISED = Text(
    "Dit is geen MDTO-XML, RDF, ToPX of TMLO-tabel, en geen zip daarvan.",
    "This is not MDTO-XML, RDF, ToPX or a TMLO table, nor a zip of those.",
)
LINK = Text(
    "Dit is een symbolische link, en die wordt niet gevolgd. Kopieer het doel hierheen, of geef het als extra pad.",
    "This is a symbolic link, which is not followed. Copy its target here, or give that as one more path.",
)
_PACKED = Text(
    "Van ingepakte bestanden worden alleen zip en gzip gelezen. Pak dit bestand eerst uit.",
    "Of packed files, only zip and gzip are read. Unpack this file first.",
)
_MISNAMED = Text(
    "Het bestand heeft de naam van metagegevens, maar bevat iets anders.",
    "The file is named like metadata, but holds something else.",
)
_FRAGMENT = Text(
    "Het bestand heeft elementen van MDTO of ToPX, maar er is geen object uit te lezen. Ontbreekt het begin?",
    "The file has elements of MDTO or ToPX, but no object can be read from it. Is its start missing?",
)
_ONE_LINE = Text(
    "De tabel houdt op in de eerste rij. Is zij volledig gekopieerd?",
    "The table ends in its first row. Was it copied in full?",
)
_MARKUP_TABLE = Text(
    "Deze tabel heeft TMLO-kolommen, maar is opgeslagen als HTML of XML. Open de tabel en sla die op als xlsx.",
    "This table has TMLO columns, but is saved as HTML or XML. Open it, and save it as xlsx.",
)
_IN_THE_CLOUD = Text(
    "Dit staat in de plaats van een bestand dat nog in iCloud staat. Download de map eerst helemaal.",
    "This stands in for a file that is still in iCloud. Download the whole folder first.",
)
_NO_STATEMENTS = Text("Het bestand bevat geen enkele triple.", "The file holds no triple at all.")
_OTHER_ROOT = Text(
    "Het bestand heet als een sidecar, maar het hoofdelement is {name} in plaats van MDTO.",
    "The file is named like a sidecar, but its root element is {name} instead of MDTO.",
)


class FileVerdict(NamedTuple):
    """Which reader gets a file, and what the file is if none does or if that reader finds nothing in it."""

    reader: Kind | None = None
    otherwise: SkipReason = "content"
    cause: Text = _UNRECOGNISED
    certain: bool = False  # it is meant as metadata, so that failing to read it is a violation and not a warning


def triage(files: Files, source: SourceFile, name: str, *, any_rdf: bool) -> FileVerdict:
    """`name` is the file's name without `.gz`. With `any_rdf`, RDF in other vocabularies is metadata too."""
    head = files.head(source)
    kind = sniff(head, name)
    if suffix(name) == "icloud" and named_kind(name[: -len(".icloud")]) != "other":
        return FileVerdict(None, "unread", _IN_THE_CLOUD)
    if not head:
        return FileVerdict("turtle") if kind == "turtle" and source.given else _empty(name)
    if kind == "gzip":
        return _gzip(files, source, name)
    if kind == "packed":
        return FileVerdict(None, "unread", _PACKED)
    if kind == "zip":
        return _zip(files, source, name)
    if _is_tmlo_as_markup(files, source, name, head):
        return FileVerdict(None, "unread", _MARKUP_TABLE)
    if kind == "table":
        return _table(head, name)
    if kind == "xml":
        return _xml(files, source, name, head)
    if kind in RDF_KINDS:
        return _rdf(files, source, name, head, kind, any_rdf)
    return _other(source, name, head)


def is_mistake(verdict: FileVerdict, source: SourceFile, name: str) -> bool:
    """Whether it is a violation that the file gave no metadata. One that the user named is never just skipped."""
    if source.given:
        return True
    if verdict.otherwise == "unread":
        return verdict.certain
    return verdict.otherwise == "content" and file_names.is_sidecar(name)


def link_may_be_metadata(link: SymbolicLink) -> bool:
    name = link.name
    by_name = named_kind(name) != "other" or suffix(name) == "json" or "." not in name.rpartition("/")[2]
    return (link.target == "folder" or (link.target == "file" and by_name)) and not file_names.is_system(name)


def doubt_about_rdf(verdict: FileVerdict, graph: Graph, iris: Iris) -> Text | None:
    """Why RDF that was read may have lost its metadata."""
    if any(predicate in MDTO or predicate in iris.tmlo for predicate in graph.columns):
        return None
    if not graph.columns and (verdict.certain or verdict.otherwise == "unread"):
        return _NO_STATEMENTS
    # JSON-LD that has lost its context is still JSON-LD, in which no key means anything.
    return verdict.cause if verdict.otherwise == "unread" and verdict.reader == "jsonld" else None


def _empty(name: str) -> FileVerdict:
    named = named_kind(name)
    if named == "other":
        return FileVerdict(cause=_EMPTY)
    return FileVerdict(None, "unread", _EMPTY, certain=named in ("xml", "zip", "jsonld", "rdfxml"))


def _gzip(files: Files, source: SourceFile, name: str) -> FileVerdict:
    head, inner = files.head(source, gunzip=True), file_names.without_gz(name)
    kind = sniff(head, inner)
    if kind == "packed":
        return FileVerdict(None, "unread", _PACKED)
    plain = kind == "other" and _other(source, inner, head) == FileVerdict()
    return FileVerdict() if plain else FileVerdict("gzip", certain=True)


def _zip(files: Files, source: SourceFile, name: str) -> FileVerdict:
    """Documents and workbooks are zips too."""
    if suffix(name) in _DOCUMENTS:
        return FileVerdict()
    verdict = FileVerdict("zip", certain=suffix(name) == "zip")
    try:
        members = files.member_names(source)
    except BrokenFileError:
        return verdict  # reading it tells why
    if _PACKAGE_PARTS.isdisjoint(members) or any(map(file_names.is_sidecar, members)):
        return verdict
    workbook = not _WORKBOOK_PARTS.isdisjoint(members) or b"opendocument.spreadsheet" in files.head(source)[:200]
    return FileVerdict("table" if workbook else None)


def _is_tmlo_as_markup(files: Files, source: SourceFile, name: str, head: bytes) -> bool:
    """Systems that "export to Excel" often write HTML or Excel 2003 XML, and call it xls."""
    if suffix(name) in ("xls", "fods"):
        is_markup = head_text(head).lstrip().startswith(("<", "MIME-Version"))
    else:
        is_markup = b"urn:schemas-microsoft-com:office:spreadsheet" in head and root_name(head) == "Workbook"
    if not is_markup:
        return False
    with files.open(source) as stream:
        text = head_text(stream.read(_SEARCHED_BYTES), _SEARCHED_BYTES)
    return len({column.lower() for column in _TMLO_COLUMN.findall(text)}) > 1


def _table(head: bytes, name: str) -> FileVerdict:
    if (
        suffix(name) in ("csv", "tsv")
        and not head.startswith((_OLE, b"PK"))
        and not re.search("[\r\n]", head_text(head))
    ):
        return FileVerdict(None, "unread", _ONE_LINE)
    return _unless_markup(head, FileVerdict("table", certain=True))


def _xml(files: Files, source: SourceFile, name: str, head: bytes) -> FileVerdict:
    root = root_name(head)
    if root is None or root.lower() in _METADATA_ROOTS:
        return FileVerdict("xml", "unread", _FRAGMENT, certain=True)
    if root.lower() in _TOOL_ROOTS and not file_names.is_sidecar(name):
        return FileVerdict(None, "other-xml")
    wrapper = root.lower() in _WRAPPER_ROOTS
    if file_names.is_sidecar(name) and not wrapper:
        return FileVerdict("xml", "unread", _OTHER_ROOT.format(name=root), certain=name.lower().endswith(".mdto.xml"))
    text = _searched_text(files, source, head)
    if _MARKUP.search(text):
        return FileVerdict("xml", "unread", _FRAGMENT, certain=wrapper or "nationaalarchief.nl/" in text)
    if named_kind(name) in RDF_KINDS:
        return FileVerdict(None, "unread", _MISNAMED)
    # A wrapper that was cut short may have lost just its metadata, so it has to be well-formed.
    return FileVerdict("xml" if wrapper or source.given or "nationaalarchief.nl/" in text else None, "other-xml")


def _rdf(files: Files, source: SourceFile, name: str, head: bytes, kind: Kind, any_rdf: bool) -> FileVerdict:
    certain = named_kind(name) in RDF_KINDS or "mdto" in head_text(head).lower()
    text = _searched_text(files, source, head) if kind == "jsonld" or not certain else head_text(head)
    if _MARKUP.search(text):
        return FileVerdict(kind, "unread", _FRAGMENT, certain)
    return FileVerdict(
        kind if certain or any_rdf or source.given or _VOCABULARY.search(text) else None, certain=certain
    )


def _other(source: SourceFile, name: str, head: bytes) -> FileVerdict:
    if named_kind(name) in RDF_KINDS:  # such as an error page in the place of a download
        return FileVerdict(None, "unread", _MISNAMED)
    if head.startswith(_OLE):
        return FileVerdict(None if suffix(name) in _DOCUMENTS else "table")
    text = head_text(head)
    if "\x00" in text or head.startswith(b"%PDF") or suffix(name) in _PROSE or root_name(head):
        return FileVerdict()
    tabular = source.given or _TMLO_COLUMN.search(text) or _has_columns(text)
    return _unless_markup(head, FileVerdict("table" if tabular else None))


def _unless_markup(head: bytes, verdict: FileVerdict) -> FileVerdict:
    """What is left of XML or RDF that has lost its start is no content."""
    text = head_text(head)
    found = _MARKUP.search(text)
    is_column = found and found[0][0] in "\"'" and not text[found.end() :].lstrip().startswith(":")
    return verdict._replace(otherwise="unread", cause=_FRAGMENT) if found and not is_column else verdict


def _has_columns(text: str) -> bool:
    first, second = [*text.lstrip().splitlines()[:2], "", ""][:2]
    return any(first.count(sign) == second.count(sign) > 1 for sign in ";,\t|")


def _searched_text(files: Files, source: SourceFile, head: bytes) -> str:
    if len(head) < HEAD_BYTES or _MARKUP.search(head_text(head)):
        return head_text(head)
    with files.open(source) as stream:
        text = head_text(stream.read(_SEARCHED_BYTES), _SEARCHED_BYTES)
    # A plain search is many times quicker than the patterns, and nearly always finds nothing.
    lower = text.lower()
    start = max(map(lower.find, ("identificatiekenmerk", "nationaalarchief.nl/")))
    return text[:HEAD_BYTES] + (text[max(start - HEAD_BYTES, 0) : start + HEAD_BYTES] if start >= 0 else "")
