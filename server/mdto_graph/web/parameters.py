"""Parameters of a request, with a clear refusal for a wrong one."""

import json
from typing import Any

from flask import request

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text

_MISSING = Text("De parameter {name} ontbreekt.", "The parameter {name} is missing.")
_NO_NUMBER = Text(
    "De parameter {name} is een geheel getal van {least} of meer.",
    "The parameter {name} is a whole number of {least} or more.",
)
_MOST_DIGITS = 9


def required(name: str) -> str:
    value = request.args.get(name, "").strip()
    if not value:
        raise UsageError(_MISSING.format(name=name))
    return value


def parse_json(text: str | bytes, otherwise: Text) -> Any:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False).encode()  # JSON can spell half a character, which no answer can repeat
    except (ValueError, RecursionError):
        raise UsageError(otherwise) from None
    return value


def number(name: str, default: int, *, least: int) -> int:
    text = request.args.get(name, "").strip() or str(default)
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS and int(text) >= least):
        raise UsageError(_NO_NUMBER.format(name=name, least=least))
    return int(text)
