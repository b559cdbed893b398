"""Detect a text file's encoding and convert it to UTF-8."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from mdto_graph.formats.errors import BrokenFileError, Repair
from mdto_graph.i18n import Text

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNMARKED_UTF16 = re.compile(rb"([^\x00]\x00){2}|(?:\x00[^\x00]){2}")
_DECLARATION = re.compile(rb"""<\?xml\s[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_LEGACY = re.compile(r"ascii|(iso8859|cp|mac|koi8|euc|gb|big5|shift_jis).*")
_UNDECODED = re.compile("[\udc80-\udcff]")
# Five bytes mean nothing in Windows-1252; as in browsers, they keep their Latin-1 meaning.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))

_NOT_UTF8 = Text(
    "Het bestand moet UTF-8 zijn, maar heeft een andere tekencodering (encoding). Het is gelezen als Windows-1252.",
    "The file should be UTF-8, but has another encoding. It was read as Windows-1252.",
)
_WRONGLY_DECLARED = Text(
    "Het bestand noemt de tekencodering (encoding) {declared}, maar is opgeslagen als UTF-8.",
    "The file declares the encoding {declared}, but is saved as UTF-8.",
)
_SAVE = Text("Sla het bestand op als UTF-8.", "Save the file as UTF-8.")
_DECLARE = Text('Schrijf encoding="UTF-8" op de eerste regel.', 'Write encoding="UTF-8" on the first line.')
_UNKNOWN = Text("De tekencodering (encoding) {name} is onbekend.", "The encoding {name} is unknown.")
_DAMAGED = Text("Het bestand is geen geldige {name}-tekst.", "The file is not valid {name} text.")


class Decoded(NamedTuple):
    data: bytes  # valid UTF-8, without a byte-order mark
    finding: Repair | None = None


def tidy(text: str) -> str:
    """A value without the white space around it, and with its accents composed."""
    text = text.strip()
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or by the zero bytes in the first characters."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    unmarked = _UNMARKED_UTF16.match(head)
    return None if unmarked is None else "utf-16-le" if unmarked[1] else "utf-16-be"


def lenient_text(data: bytes) -> str:
    """UTF-8, in which each stray byte is Windows-1252: exports mix the two when they paste in old text."""
    text = data.decode("utf-8", "surrogateescape")
    return _UNDECODED.sub(lambda byte: _WINDOWS[ord(byte[0]) - 0xDC00], text)


def declared_encoding(data: bytes) -> str | None:
    """The encoding that an XML declaration names, unless that is UTF-8."""
    match = _DECLARATION.match(data)
    return None if match is None or match[1].lower() in (b"utf-8", b"utf8") else match[1].decode()


def to_utf8(data: bytes, file: str = "") -> Decoded:
    """A byte-order mark decides, then an XML declaration. Where the bytes contradict that, there is a finding."""
    if wide := wide_encoding(data):
        return Decoded(_decode(data, wide, file).encode())
    if declared := declared_encoding(data):
        return _as_declared(data, declared, file)
    return mend_utf8(data.removeprefix(codecs.BOM_UTF8), file)


def mend_utf8(data: bytes, file: str, first_line: int = 1) -> Decoded:
    bad = _first_bad_byte(data)
    if bad is None:
        return Decoded(data)
    line = first_line + data.count(b"\n", 0, bad)
    finding = Repair(rule="structure", severity="violation", message=_NOT_UTF8, hint=_SAVE, file=file, line=line)
    return Decoded(lenient_text(data).encode(), finding)


def _first_bad_byte(data: bytes) -> int | None:
    try:
        if not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        return error.start
    return None


def _as_declared(data: bytes, declared: str, file: str) -> Decoded:
    try:
        encoding = codecs.lookup(declared).name
    except LookupError:
        encoding = ""
    wide = encoding.startswith(("utf-16", "utf-32"))
    if not (wide or _LEGACY.fullmatch(encoding)):
        raise BrokenFileError(file, _UNKNOWN.format(name=declared), 1)
    # Accents in a legacy encoding are hardly ever valid UTF-8, so where all of them are, the declaration is wrong.
    if wide or (not data.isascii() and _first_bad_byte(data) is None):
        mended = mend_utf8(data, file)
        message = _WRONGLY_DECLARED.format(declared=declared)
        finding = Repair(rule="structure", severity="warning", message=message, hint=_DECLARE, file=file, line=1)
        return Decoded(mended.data, mended.finding or finding)
    if encoding in ("iso8859-1", "cp1252"):  # Windows writes its euro sign and curly quotes under either name
        return Decoded(codecs.charmap_decode(data, "strict", _WINDOWS)[0].encode())
    return Decoded(_decode(data, encoding, file).encode())


def _decode(data: bytes, encoding: str, file: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise BrokenFileError(file, _DAMAGED.format(name=encoding.upper()), line) from None
