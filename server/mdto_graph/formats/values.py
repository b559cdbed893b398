"""The text of values, whatever format they came in: white space, control characters and length."""

import re
from collections.abc import Iterator
from itertools import chain

from mdto_graph.errors import LimitError
from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.errors import MEGABYTE
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import RDF, XSD, Term, compact, is_literal, value_of

#: As N-Triples spells it. Oxigraph's parsers refuse a token of 16 MiB, so a longer value could never be restored.
LONGEST_VALUE_MB = 16

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
# In a term, the others are escaped. These are the bytes of U+0080 to U+009F in Latin-1.
_NO_C1 = bytes([*range(0x80), *range(0xA0, 0x100)])

_HAS_CONTROL = Text(
    "De waarde bevat het onzichtbare stuurteken {code}.", "The value holds the invisible control character {code}."
)
_REMOVE = Text(
    "Haal het teken weg in de bron. Vaak is het een spoor van een verkeerde tekencodering (encoding).",
    "Remove the character at the source. It is often the trace of a wrong encoding.",
)
_TOO_LONG = Text(
    "Een waarde van {name} is langer dan de limiet van {limit} MB. Zij begint met ‘{start}’.",
    "A value of {name} is longer than the limit of {limit} MB. It starts with '{start}'.",
)


def tidy_value(text: str, attribute: Attribute) -> str:
    """Around a date or a number, and before a URL, XML Schema allows its own white space but no no-break space."""
    text = text.strip(" \t\r\n")
    if attribute.datatypes == (XSD.anyURI,):
        return text if text[:1].isspace() else tidy(text)
    return tidy(text) if attribute.datatypes in ((), (XSD.string,)) else text


def control_characters(graph: Graph) -> Iterator[Finding]:
    """A warning for each value with a control character other than a tab or a line end."""
    for predicate, column in _text_columns(graph):
        together = "".join(chain(column.first.values(), *column.more.values()))
        escaped = "\\" in together and any(escape in together for escape in ("\\u", "\\b", "\\f"))
        if escaped or (not together.isascii() and together.encode("latin-1", "ignore").translate(None, _NO_C1)):
            for subject, value in column:
                if is_literal(value) and (control := _CONTROL.search(value_of(value))):
                    yield _finding(subject, predicate, value, control[0])


def check_lengths(graph: Graph) -> None:
    """Raises LimitError for a value that could be stored and not restored."""
    limit = LONGEST_VALUE_MB * MEGABYTE
    for predicate, column in graph.columns.items():
        if max(map(len, chain(column.first.values(), *column.more.values())), default=0) * 4 > limit:
            for value in column.values():
                if len(value.encode(errors="replace")) > limit:
                    start = " ".join(value[1:21].split())
                    raise LimitError(_TOO_LONG.format(name=compact(predicate), limit=LONGEST_VALUE_MB, start=start))


def _text_columns(graph: Graph) -> Iterator[tuple[Term, Column]]:
    """Text in the place of a class, a group or a reference is a violation already."""
    attributes = schema().attributes
    for predicate, column in graph.columns.items():
        if predicate != RDF.type and (predicate not in attributes or attributes[predicate].kind == "literal"):
            yield predicate, column


def _finding(subject: Term, predicate: Term, value: Term, control: str) -> Finding:
    attribute = schema().attributes.get(predicate)
    return Finding(
        rule="control-character",
        severity="warning",
        message=_HAS_CONTROL.format(code=f"U+{ord(control):04X}"),
        hint=_REMOVE,
        attribute=attribute.name if attribute else compact(predicate),
        value=_CONTROL.sub(lambda found: f"\\u{ord(found[0]):04X}", value_of(value)[:200]),
        node=subject,
    )
