"""Regular expressions, from Oxigraph's dialect (Rust's) to DuckDB's (RE2), for the part in which they agree."""

import re
from typing import NamedTuple

from mdto_graph.sparql.algebra import UnsupportedError

_SPACES = r"\t-\r \x{85}\x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}"
_LETTERS = "0-9A-Za-z_ªµºÀ-ÖØ-öø-ɏ"
_CLASSES = {"d": "0-9", "s": _SPACES, "w": _LETTERS}
# Rust's classes and case folding cover all of its version of Unicode. These texts are beyond what is spelt out above.
_BEYOND_LATIN = r"[^\x00-\x{17f}\x{2010}-\x{2027}€]"
_BEYOND_ASCII = r"[^\x00-\x7f]"
_ESCAPE = r"\\[-\\.+*?()|\[\]{}^$/nrt]"
_MEMBER = rf"(?:{_ESCAPE}|[^-\\\[\]&~])"
_PIECE = re.compile(
    rf"""(?P<set>\[\^?-?(?:\\[dsw](?!-[^]])|{_MEMBER}(?:-{_MEMBER})?)+-?\])
      | (?P<named>\\[dswDSW])
      | (?P<boundary>\\b)
      | (?P<repetition>(?:[*+?]|\{{[0-9]{{1,2}}(?:,[0-9]{{0,2}})?\}})\??)
      | (?P<opening>\((?:\?:|(?!\?))|[|^$])
      | (?P<atom>{_ESCAPE}|[^\\\[\]{{}}(])""",
    re.VERBOSE,
)
_WORDS = r"\((?:\?:)?[0-9A-Za-z]+(?:\|[0-9A-Za-z]+)*\)"
_OPENING_BOUNDARY = re.compile(rf"^\\b(?=(?:[0-9A-Za-z]|{_WORDS})(?![*?{{]))")
_CLOSING_BOUNDARY = re.compile(rf"(?<!\\)([0-9A-Za-z]|{_WORDS})\\b\Z")


class Regex(NamedTuple):
    pattern: str  # for RE2, flags included
    doubt: str | None  # matches the texts on which the two might differ
    groups: int
    may_be_empty: bool


def without_outer_boundaries(pattern: str) -> str:
    r"""A pattern that matches the same texts, with `\W` for a `\b` before its first word or after its last.

    RE2's `\b` knows only ASCII, so one `é` in an archive would send a search for a whole word to Oxigraph.
    """
    return _OPENING_BOUNDARY.sub(r"(?:^|\\W)", _CLOSING_BOUNDARY.sub(r"\1(?:\\W|$)", pattern))


def translate(pattern: str, flags: str) -> Regex:
    if not set(flags) <= set("ism"):
        raise UnsupportedError(f"the flags {flags}")
    pieces = list(_PIECE.finditer(pattern))
    names = [piece.lastgroup for piece in pieces]
    repeated = {before for before, name in zip(["opening", *names], names, strict=False) if name == "repetition"}
    if "".join(piece[0] for piece in pieces) != pattern or repeated - {"set", "named", "atom"}:
        raise UnsupportedError(f"the regular expression {pattern}")
    try:
        compiled = re.compile(pattern.replace(r"\b", "") if "boundary" in names else pattern)
    except (re.error, RecursionError):
        raise UnsupportedError(f"the regular expression {pattern}") from None
    needs_latin = re.search(r"\\[dwDW]", pattern) or ("i" in flags and re.search("[^\x00-\u017f]|\\[\\^", pattern))
    doubt = _BEYOND_ASCII if "boundary" in names else _BEYOND_LATIN if needs_latin else None
    translated = "".join(map(_piece, pieces))
    return Regex(f"(?{flags}){translated}" if flags else translated, doubt, compiled.groups, bool(compiled.search("")))


def _piece(piece: re.Match[str]) -> str:
    if piece.lastgroup == "named":
        return f"[{'^' * piece[0].isupper()}{_CLASSES[piece[0][1].lower()]}]"
    if piece.lastgroup == "set":
        return re.sub(r"\\(.)", lambda escape: _CLASSES.get(escape[1], escape[0]), piece[0])
    return piece[0]


def replacement(text: str, regex: Regex) -> str:
    """The replacement as RE2 writes it. Oxigraph reads `$1a` as one name and a backslash as itself."""
    if regex.may_be_empty or "\\" in text or re.search(rf"\$(?![0-{min(regex.groups, 9)}](?!\w))", text):
        raise UnsupportedError(f"the replacement {text}")
    return text.replace("$", "\\")
