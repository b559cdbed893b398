"""How terms are written in an external store, so that each comes back as it went in.

Blank nodes become IRIs, as a store relabels them in every request. A literal that a store would reject or damage
gets a stand-in datatype: Virtuoso turns `"x"^^xsd:integer` into 0, and `P1Y2M3D` into 14.
"""

import re
from collections.abc import Mapping

from mdto_graph.model.terms import XSD, Term, literal, to_oxigraph
from mdto_graph.store import ntriples

_BLANK = "urn:mdto-graph:blank:"
_VERBATIM = "urn:mdto-graph:verbatim:"
_XSD = str(XSD)

_ZONE = r"(Z|[+-](0\d|1[0-3]):[0-5]\d)?"
_MONTH = r"(?!0000)\d{4}-(0[1-9]|1[0-2])"
_DAY = rf"{_MONTH}-(0[1-9]|[12]\d|3[01])"
# Virtuoso gives an integer past 32 bits back as a decimal. A real decimal that looks like one is written verbatim.
_LARGE_INTEGER = re.compile(r"-?\d{10,}")
# The forms that every store keeps. Anything else of these or other XSD datatypes is written verbatim.
_SAFE = {
    name: re.compile(pattern, re.ASCII)
    for name, pattern in {
        "anyURI": ".*",
        "language": ".*",
        "string": ".*",
        "boolean": "true|false",
        "integer": r"-?\d{1,18}",
        "nonNegativeInteger": r"\d{1,9}",
        "decimal": r"-?\d{1,9}(\.\d{1,15})?",
        "gYear": rf"(?!0000)\d{{4}}{_ZONE}",
        "gYearMonth": _MONTH + _ZONE,
        "date": _DAY + _ZONE,
        "dateTime": rf"{_DAY}T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{{1,6}})?{_ZONE}",
    }.items()
}
_DURATION = re.compile(r"-?P(?=.)(\d+Y)?(\d+M)?(\d+D)?(T(?=.)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?", re.ASCII)


class Spelling:
    def __init__(self, *, keeps_durations: bool) -> None:
        self._safe = {**_SAFE, "duration": _DURATION} if keeps_durations else _SAFE

    def term(self, term: Term) -> Term:
        if term[0] == "_":
            return f"<{_BLANK}{term[2:]}>"
        if term[0] == '"' and term[-1] == ">":
            text, _, datatype = term[1:-1].rpartition('"^^<')
            if datatype.startswith(_XSD):
                name = datatype[len(_XSD) :]
                if name not in self._safe or not self._safe[name].fullmatch(text):
                    return f'"{text}"^^<{_VERBATIM}{name}>'
        return term

    def in_query(self, term: Term) -> Term | None:
        """A term as Oxigraph has checked and escaped it, so that it can only be that term. None if it is invalid."""
        try:
            return self.term(str(to_oxigraph(term)))
        except ValueError:
            return None

    def lines(self, lines: bytes) -> bytes:
        return "".join(f"{self.term(s)} {p} {self.term(o)} .\n" for s, p, o in ntriples.split(lines)).encode()


def restored(term: Term) -> Term:
    """What a term from the store stands for."""
    if term.startswith(_BLANK, 1) and term[0] == "<":
        return f"_:{term[len(_BLANK) + 1 : -1]}"
    if term[0] == '"' and term[-1] == ">":
        text, _, datatype = term[1:-1].rpartition('"^^<')
        if datatype.startswith(_VERBATIM):
            return f'"{text}"^^<{_XSD}{datatype[len(_VERBATIM) :]}>'
        if datatype == f"{_XSD}boolean" and text in ("0", "1"):  # Virtuoso's spelling
            return literal("true" if text == "1" else "false", XSD.boolean)
        if datatype in (f"{_XSD}int", f"{_XSD}long"):  # QLever's datatypes for every integer
            return literal(text, XSD.integer)
        if datatype == f"{_XSD}decimal" and _LARGE_INTEGER.fullmatch(text):
            return literal(text, XSD.integer)
    return term


def from_json(value: Mapping[str, str]) -> Term:
    """The term for a value in SPARQL JSON results."""
    if value["type"] == "uri":
        return restored(f"<{value['value']}>")
    if value["type"] == "bnode":
        return f"_:b{value['value'].encode().hex()}"  # Virtuoso's labels are not valid elsewhere.
    datatype = value.get("datatype")
    return restored(literal(value["value"], datatype and f"<{datatype}>", value.get("xml:lang")))
