"""The text of a CSV file, which does not say what its encoding is."""

import codecs
import re
from functools import cache

from mdto_graph.errors import UsageError
from mdto_graph.formats.encoding import wide_encoding
from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.i18n import Text

# What Excel writes on Windows, on an older Mac and for "MS-DOS".
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "code page 850 (MS-DOS)"}
# What Dutch text does not have, and a wrong code page makes of its accents.
_UNLIKELY = re.compile(
    "|".join(
        (
            "[\ufffd\u2500-\u259f]",
            "(?<=[A-Za-z])[‚‰‹‡ˆ„¢£¤¡¥¬¯¸˜ÐÞðþ˘˙˚˝˛ˇ∂∑∏∫√≈∆◊ﬁﬂ](?!\\d)",
            "[‰‡ˆ¤¬¯¸˜ÐÞðþ˘˙˚˝˛ˇ∂∑∏∫√≈∆◊ﬁﬂ](?=[A-Za-z])",
            "(?<=[a-z])[À-ÖØ-ÞŽŠŸŒ]",
            "(?<=[a-z])[”“•‘](?=[a-z]{2})",
            "(?<=[ie])‘(?!s\\b)",  # Belgi‘ and financi‘n, but not foto‘s
            "(?<=[Cc]o)š|‚‚|ŽŽ|(?<=E)Ž",  # cošrdinatie, and één
        )
    )
)
_COMMON = re.compile("[éëïèöü]|ê(?=[a-z])")
# A pair of Windows-1252's double quotation marks, of which one lacks its space: de“nieuwe brug”.
_QUOTED = re.compile(
    "(?<![A-Za-z])[\udc84\udc93]([^;\n\udc84\udc93\udc94]{1,80})\udc94|\udc93([^;\n\udc93\udc94]{1,80})\udc94(?![a-z])"
)
_UNDECODED = re.compile("[\udc80-\udcff]")

_GUESSED = Text(
    "De tekst is geen UTF-8 of Windows-1252, en is gelezen als {page}, zoals in {word}. Geef anders --encoding.",
    "The text is not UTF-8 or Windows-1252, and was read as {page}, as in {word}. If that is wrong, give --encoding.",
)
_OVERRULED = Text(
    "De tekst is opgeslagen als {actual}, en is zo gelezen in plaats van als {given}.",
    "The text is saved as {actual}, and was read as that instead of as {given}.",
)
_NOT_IN_ENCODING = Text("Dit is geen {encoding}-tekst (byte {byte}).", "This is not {encoding} text (byte {byte}).")
_UNKNOWN = Text(
    "De tekencodering {encoding} is onbekend. Gangbaar zijn utf-8, cp1252, cp850 en mac-roman.",
    "The encoding {encoding} is unknown. Common ones are utf-8, cp1252, cp850 and mac-roman.",
)
_ZERO_BYTE = Text(
    "Dit is geen tekst en geen werkmap (xlsx, xls of ods): er staat een nulbyte in.",
    "This is neither text nor a workbook (xlsx, xls or ods): it has a zero byte.",
)


def read_text(data: bytes, name: str, encoding: str | None = None) -> tuple[str, list[Text]]:
    """The text, and a notice if it was not read in the encoding that the user would expect.

    A byte-order mark decides, then `encoding`. Else it is UTF-8 or Windows-1252, unless that garbles Dutch words and
    another code page does not.
    """
    given, notices = _codec_name(encoding) if encoding else None, []
    if evident := _evident_encoding(data):
        text = _decode(data, evident, name)
        if given and not given.startswith(evident[:5]):
            notices.append(_OVERRULED.format(actual=evident.upper(), given=encoding))
    elif given:
        text = _decode(data.removeprefix(codecs.BOM_UTF8), given, name)
    else:
        text, notices = _from_code_page(data.removeprefix(codecs.BOM_UTF8))
    if (zero := text.rstrip("\x00").find("\x00")) >= 0:
        raise BrokenFileError(name, _ZERO_BYTE, text.count("\n", 0, zero) + 1)
    return text.removeprefix("\ufeff"), notices


def _codec_name(encoding: str) -> str:
    try:
        b"    ".decode(encoding, "ignore")  # also refuses a codec that gives no text, such as base64
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise UsageError(_UNKNOWN.format(encoding=repr(encoding))) from None


def _evident_encoding(data: bytes) -> str | None:
    """Accents in a code page are hardly ever valid UTF-8, so where all of them are, it is UTF-8."""
    if wide := wide_encoding(data):
        return wide
    try:
        return None if data.decode().isascii() else "utf-8"
    except UnicodeDecodeError:
        return None


def _decode(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise BrokenFileError(
            name, _NOT_IN_ENCODING.format(encoding=encoding.upper(), byte=error.start), line
        ) from None


def _from_code_page(data: bytes) -> tuple[str, list[Text]]:
    """Byte by byte, as text pasted in from another file leaves the rest of it UTF-8."""
    text = data.decode(errors="surrogateescape")
    if text.isascii():
        return text, []
    rest = _QUOTED.sub(r" \1\2 ", text)
    around = " ".join({rest[max(byte.start() - 3, 0) : byte.end() + 3] for byte in _UNDECODED.finditer(rest)})
    readings = {page: around.translate(_characters(page)) for page in _CODE_PAGES}
    unlikely = {page: len(_UNLIKELY.findall(reading)) for page, reading in readings.items()}
    better = [page for page in readings if unlikely[page] < unlikely["cp1252"]]
    page = min(better, key=lambda page: (unlikely[page], -len(_COMMON.findall(readings[page]))), default="cp1252")
    notices = []
    if page != "cp1252" and (word := re.search(r"\w{0,20}[\udc80-\udcff]+\w{0,20}", text)):
        notices.append(_GUESSED.format(page=_CODE_PAGES[page], word=repr(word[0].translate(_characters(page)))))
    return text.translate(_characters(page)), notices


@cache
def _characters(page: str) -> dict[int, str]:
    return {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
