"""Recognising and masking burgerservicenummers in text.

A number counts if it has a BSN's form, passes the elfproef, and something says that it is one. The first two are not
enough: an RSIN has the same form and check digit, and one in eleven case numbers passes by chance.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

MASK = "•" * 9

#: What names the number. `shapes/mdto.ttl` has the same three patterns.
LABEL = re.compile(
    r"bsn|b[. -]s[. -]n|(burger.?service|sofi).?n(r|um|o)|sofi([^a-z]|$)"
    r"|sociaal.?fiscaal|citizen.?service|113883[.]2[.]4[.]6[.]3",
    re.I,
)
#: What names the register of persons. That is weaker evidence: departments are called after it too.
REGISTER = re.compile(
    r"b[.]?r[.]?p|(^|[^a-z])g[.]?b[.]?a|registratie.?personen|basis.?administratie|bevolkingsregister"
    r"|persoons.?regist|rvig|burger.?service",
    re.I,
)
#: Registers of other things that go by the same names: the Basisregistratie Gewaspercelen is a BRP too.
OTHER_REGISTER = re.compile(r"gewaspercel|administratie.?(adres|gebouw)|financi[^ ]* basis", re.I)
# Each match of LABEL holds one of these. Looking for them is many times quicker than the pattern.
_STEMS = ("bsn", "b.s.n", "b s n", "b-s-n", "service", "sofi", "fiscaal", "113883")

_RUN = re.compile(r"\d+(?:[\s._,:*/()'’·\xad\u200b-\u200f\u2010-\u2015\u2060\u2212\ufeff-]{1,6}\d+)*")
_DIGITS = re.compile(r"\d+")
_DECIMALS = re.compile(r"(?:[.,]0{1,2})?")  # what a spreadsheet leaves behind
_WORD_END = re.compile(r"\W?[\s(:*]")
_YEAR = "(?:19|20)[0-9]{2}"
_DATE_OR_CASE_NUMBER = re.compile(
    rf"{_YEAR}[-/.][01][0-9][-/.][0-3][0-9]\b|[0-3]?[0-9][-/.][01]?[0-9][-/.]{_YEAR}\b|{_YEAR}[-/._][0-9]{{4,5}}$"
    r"|[0-2]?[0-9]:[0-5][0-9]\b"
)
_COMPACT_DATE = re.compile(rf"{_YEAR}(?:0[1-9]|1[0-2])[0-3][0-9]")
_DEPARTMENT = re.compile(r"afd|team|zaak|zaken|dms", re.I)
_DECORATION = re.compile(r"(?:[\W_]|nl|nr|no|nummer|0|e\+?0?8)*", re.I)
_ADJACENT = re.compile(r"[a-z']{0,12}[\W_]{0,4}(?:nummer|nr|no|is)?[\W_]{0,4}", re.I)
_OTHER_LABEL = re.compile(  # directly before a number, it says that the number is something else
    r"(?<![a-z])(?<!de )(?:rsin|kvk|zaak|factuur|tel|telefoon|(?:bank)?rekening|inventaris|order|bedrag|omvang)"
    r"[\W_]*(?:nummer|nr|no|id)?\W*(?:is)?\W*$",
    re.I,
)
_NEW_SENTENCE = re.compile(r"(?:^|\w{5})[.!?]\s+[A-Z]")  # A shorter word may be an initial, or "mevr."
_REACH = 60  # characters between a label and its number
_REACH_BACK = 12  # where the label follows


class Number(NamedTuple):
    start: int
    end: int
    digits: str  # nine, as a leading zero is often left out
    plausible: bool  # it stands by itself, and is not written as a date or a case number


def passes_elfproef(digits: str) -> bool:
    """The check that every burgerservicenummer passes."""
    if not re.fullmatch(r"[0-9]{9}", digits) or not int(digits):
        return False
    return (
        sum(weight * int(digit) for weight, digit in zip((9, 8, 7, 6, 5, 4, 3, 2, -1), digits, strict=True)) % 11 == 0
    )


def may_have_label(text: str) -> bool:
    """A quick test for a large text. False means that it has no label for certain."""
    lower = text.lower()
    return any(stem in lower for stem in _STEMS)


def _numbers(text: str) -> Iterator[Number]:
    """Every stretch of the text that passes the elfproef, however its digits are spaced."""
    text = text.replace("%20", "   ")
    for run in _RUN.finditer(text):
        groups = list(_DIGITS.finditer(text, *run.span())) if len(run[0]) >= 8 else []
        starts_number = True
        for index, first in enumerate(groups):
            digits, start = "", first.start()
            for last in groups[index : index + 9]:
                digits += last[0]
                if len(digits) > (12 if last is first else 9):
                    break
                if len(digits) >= 8 and passes_elfproef(nine := f"{int(digits):09}"):
                    whole = index == 0 and _DECIMALS.fullmatch(text, last.end(), run.end()) is not None
                    word = index == 0 and last is first and _WORD_END.match(text, last.end()) is not None
                    alone = whole or word or (len(digits) > 8 and (last is first or starts_number))
                    yield Number(
                        start, last.end(), nine, alone and not _DATE_OR_CASE_NUMBER.match(text[start : last.end()])
                    )
            starts_number = len(text[first.end() : groups[min(index + 1, len(groups) - 1)].start()].strip("._-")) > 1


def numbers_in(text: str) -> set[str]:
    """The numbers in a value that is known to be a BSN, whatever stands around them."""
    return {number.digits for number in _numbers(text) if number.plausible}


def bare_number(text: str) -> set[str]:
    """The number, if the text holds nothing else of meaning."""
    found = (number for number in _numbers(text) if number.plausible)
    return {n.digits for n in found if _DECORATION.fullmatch(text[: n.start] + text[n.end :])}


def in_identificatie(kenmerk: str, bron: str) -> set[str]:
    """The numbers in a kenmerk whose bron says that it is a BSN."""
    if LABEL.search(bron):
        return numbers_in(kenmerk)
    if not REGISTER.search(bron) or OTHER_REGISTER.search(bron):
        return set()
    starts_with_year = re.match(rf"\D*{_YEAR}", kenmerk)
    if _DEPARTMENT.search(bron):
        return set() if starts_with_year else bare_number(kenmerk)
    return bare_number(kenmerk) if starts_with_year else numbers_in(kenmerk)


def labelled(text: str) -> set[str]:
    """The numbers that a text itself calls a BSN: "BSN van de aanvrager: …", "… (bsn)", "bsn_….pdf"."""
    if not may_have_label(text):
        return set()
    text, found, previous = text.replace("%20", "   "), set(), -_REACH - 1
    for number in (number for number in _numbers(text) if number.plausible):
        written, window = text[number.start : number.end], max(0, number.start - _REACH - 30)
        before = [label.end() for label in LABEL.finditer(text, window, number.start)]
        gap = text[max([previous, *before]) : number.start] if before or number.start - previous <= _REACH else None
        after = LABEL.search(text, number.end, number.end + _REACH_BACK + 30)
        follows = after and after.start() - number.end <= _REACH_BACK
        if len(_DIGITS.findall(written)) == 1 and len(written) == 8:  # Too common to be judged from a distance.
            near = (gap is not None and _ADJACENT.fullmatch(gap)) and not _COMPACT_DATE.fullmatch(written)
        elif gap is not None and len(gap) <= _REACH:
            near = not (_OTHER_LABEL.search(gap) or _NEW_SENTENCE.search(gap))
        else:
            near = bool(follows) and not _OTHER_LABEL.search(text[max(0, number.start - 20) : number.start])
        if near:
            found.add(number.digits)
            previous = number.end
    return found


def mask(text: str, numbers: Collection[str] = (), instead: str = MASK) -> str:
    """The text without these numbers, and without those that it labels itself."""
    own = labelled(text)
    if not (numbers or own):
        return text
    pieces, end = [], 0
    for number in _numbers(text):
        if number.digits in numbers or number.digits in own:
            if number.start >= end:
                pieces += [text[end : number.start], instead]
            end = max(end, number.end)
    return "".join([*pieces, text[end:]])
