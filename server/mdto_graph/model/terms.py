"""RDF terms as their canonical N-Triples text: `<iri>`, `_:label`, `"text"`, `"text"@nl`, `"7"^^<datatype>`.

Strings hash, compare, pickle and join at the speed of C, and keep a literal exactly as it was written.
`str()` of a pyoxigraph term gives the same text.
"""

import re
from typing import TypeAlias

import pyoxigraph as ox

Term: TypeAlias = str
Triple: TypeAlias = tuple[Term, Term, Term]
OxTerm: TypeAlias = ox.NamedNode | ox.BlankNode | ox.Literal


class Namespace:
    """`MDTO.naam` and `MDTO["naam"]` are the term `<http://www.nationaalarchief.nl/mdto#naam>`."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix

    def __getitem__(self, name: str) -> Term:
        return f"<{self._prefix}{name}>"

    def __getattr__(self, name: str) -> Term:
        if name.startswith("_"):
            raise AttributeError(name)
        term = self.__dict__[name] = self[name]
        return term

    def __contains__(self, term: Term) -> bool:
        return term.startswith(self._prefix, 1) and term[0] == "<"

    def __str__(self) -> str:
        return self._prefix


MDTO = Namespace("http://www.nationaalarchief.nl/mdto#")
MDTO_XML_NAMESPACE = "https://www.nationaalarchief.nl/mdto"
DCAT = Namespace("http://www.w3.org/ns/dcat#")
DCTERMS = Namespace("http://purl.org/dc/terms/")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
PROV = Namespace("http://www.w3.org/ns/prov#")
QB = Namespace("http://purl.org/linked-data/cube#")
RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
SH = Namespace("http://www.w3.org/ns/shacl#")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
VOID = Namespace("http://rdfs.org/ns/void#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")

PREFIXES = {
    "mdto": str(MDTO),
    "dcat": str(DCAT),
    "dcterms": str(DCTERMS),
    "foaf": str(FOAF),
    "owl": str(OWL),
    "prov": str(PROV),
    "qb": str(QB),
    "rdf": str(RDF),
    "rdfs": str(RDFS),
    "sh": str(SH),
    "skos": str(SKOS),
    "void": str(VOID),
    "xsd": str(XSD),
}

_NEEDS_ESCAPE = re.compile(r'["\\\x00-\x1f\x7f\ufffe\uffff]')
_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|.)")
_ESCAPED = {"b": "\b", "t": "\t", "n": "\n", "f": "\f", "r": "\r"}


def iri(value: str) -> Term:
    """The term for an IRI that came from outside. Raises ValueError if it is not an absolute IRI."""
    return str(ox.NamedNode(value))


def literal(text: str, datatype: Term | None = None, language: str | None = None) -> Term:
    quoted = str(ox.Literal(text)) if _NEEDS_ESCAPE.search(text) else f'"{text}"'
    if language:
        return f"{quoted}@{language.lower()}"
    return quoted if datatype is None or datatype == XSD.string else f"{quoted}^^{datatype}"


def is_iri(term: Term) -> bool:
    return term[0] == "<" and term[1] != "<"


def is_blank(term: Term) -> bool:
    return term[0] == "_"


def is_literal(term: Term) -> bool:
    return term[0] == '"'


def value_of(term: Term) -> str:
    """A literal's lexical form, an IRI without its brackets, or a blank node's label."""
    if term[0] != '"':
        return term[1:-1] if term[0] == "<" else term[2:]
    text = term[1 : term.rindex('"')]
    return _ESCAPE.sub(_unescape, text) if "\\" in text else text


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED.get(code, code)


def datatype_of(term: Term) -> Term | None:
    if term[0] != '"':
        return None
    if term[-1] == '"':
        return XSD.string
    return term[term.rindex('"') + 3 :] if term[-1] == ">" else RDF.langString


def language_of(term: Term) -> str | None:
    return term[term.rindex('"') + 2 :] if term[0] == '"' and term[-1] not in '">' else None


def local_name(term: Term) -> str:
    return term[max(term.rfind("#"), term.rfind("/"), 0) + 1 : -1]


def compact(term: Term) -> str:
    """An IRI as a prefixed name where its prefix is well known, else as it is."""
    for prefix, namespace in PREFIXES.items():
        if term.startswith(f"<{namespace}"):
            return f"{prefix}:{term[len(namespace) + 1 : -1]}"
    return term


def to_oxigraph(term: Term) -> OxTerm:
    if term[0] == "<":
        return ox.NamedNode(term[1:-1])
    if term[0] == "_":
        return ox.BlankNode(term[2:])
    if term[-1] == ">":
        return ox.Literal(value_of(term), datatype=ox.NamedNode(term[term.rindex('"') + 4 : -1]))
    return ox.Literal(value_of(term), language=language_of(term))
