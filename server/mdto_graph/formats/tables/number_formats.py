"""A workbook's number as text: with the zeros and literal text that its format shows, and a date in ISO form."""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import lru_cache, partial

_TOKEN = re.compile(r'(?i:general|standaard|standard)|"[^"]*"|\\.|[_*].|\[[^]]*\]|.', re.S)
_FIXED = re.compile(r"#*(0+)(?:\.(0+))?")
_GENERAL = ("general", "standaard", "standard")
_ELAPSED = re.compile(r"\[(?:h+|m+|s+)\]", re.I)
# Such a format shows another number than the cell holds, or picks its unit by the value.
_SCALED = re.compile(r"[0#],+(?![0#,])|\[[<>=]")
_DAY_ZERO, _DAY_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)


def general(value: float) -> str:
    """With the digits that a spreadsheet keeps."""
    return str(int(value)) if value.is_integer() and abs(value) < 1e21 else f"{value:.15g}"


def moment_text(moment: datetime, shown: str = "d") -> str:
    """`shown` has the letters of the format: a first of the month without a `d` is that month."""
    if moment.time() != time():
        return moment.isoformat()
    day = moment.date().isoformat()
    if "d" in shown or "y" not in shown or moment.day != 1:
        return day
    return day[:4] if "m" not in shown and moment.month == 1 else day[:7]


@lru_cache(maxsize=1024)
def formatter(code: str, from_1904: bool = False) -> Callable[[float], str]:
    """The function that writes numbers in Excel's format `code`. A format never costs a number its digits."""
    if _ELAPSED.search(code):
        return _duration
    tokens = ["#" if token.lower() in _GENERAL else token for token in _TOKEN.findall(code)]
    tokens = [token for token in tokens[: [*tokens, ";"].index(";")] if token[0] not in "_*["]
    letters = "".join(token for token in tokens if len(token) == 1).lower()
    if re.search("[dmyhs]", letters) and not re.match("[0#]", letters):
        return partial(_date, letters=letters, from_1904=from_1904)
    digits = [index for index, token in enumerate(tokens) if token in ("0", "#")]
    if not digits or re.search("[/?@]|e[+-]", letters) or _SCALED.search(code):
        return general
    first, last = digits[0] - (tokens[digits[0] - 1 : digits[0]] == ["."]), digits[-1] + 1
    before, after = ("".join(map(_literal, part)) for part in (tokens[:first], tokens[last:]))
    pattern = [token for token in tokens[first:last] if token != ","]
    if pattern == ["#"] and not before + after:
        return general
    return partial(_number, pattern=pattern, before=before, after=after, scale=100 if "%" in letters else 1)


def _literal(token: str) -> str:
    return token[1:-1] if token[0] == '"' else "" if token == "," else token[-1]


def _number(value: float, pattern: list[str], before: str, after: str, scale: int) -> str:
    value = float(f"{value * scale:.15g}")
    text = general(value)
    if fixed := _FIXED.fullmatch("".join(pattern)):
        padded = f"{value:0{len(fixed[0].lstrip('#'))}.{len(fixed[2] or '')}f}"
        text = padded if float(padded) == value else text
    elif text.isdigit() and "." not in pattern:
        text = _in_pattern(text, pattern)
    return before + text + after


def _in_pattern(digits: str, pattern: list[str]) -> str:
    """20240007 in `0000-0000` is 2024-0007."""
    rest, shown = list(digits), []
    for token in reversed(pattern):
        shown.append(_literal(token) if token not in ("0", "#") else rest.pop() if rest else token.strip("#"))
    return "".join([*rest, *reversed(shown)])


def _duration(days: float) -> str:
    minutes, seconds = divmod(round(abs(days) * 86_400), 60)
    return f"{'-' * (days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _date(value: float, letters: str, from_1904: bool) -> str:
    # Excel counts a 29 February 1900.
    zero = _DAY_ZERO_1904 if from_1904 else _DAY_ZERO + timedelta(days=0 < value < 60)
    try:
        moment = zero + timedelta(milliseconds=round(value * 86_400_000))
    except (OverflowError, ValueError):
        return general(value)
    if 0 <= value < 1 and not re.search("[dy]", letters):
        return moment.time().isoformat()
    return moment_text(moment, letters)
