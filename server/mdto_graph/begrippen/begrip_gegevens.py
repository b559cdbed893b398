"""Fragments to put in metadata: a begrip as BegripGegevens, and an organisation as VerwijzingGegevens."""

import re
from hashlib import blake2b
from html import escape
from typing import NamedTuple

from mdto_graph.begrippen.begrip import Begrip
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst
from mdto_graph.model.schema import Attribute
from mdto_graph.model.terms import MDTO, RDF, Term, Triple, literal

_BRON = "URI"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def as_xml(begrip: Begrip, source: Begrippenlijst, attribute: Attribute | None) -> str:
    """Without an attribute, the elements that go inside any attribute's element."""

    def element(name: str, content: "str | _Group") -> list[str]:
        if isinstance(content, str):
            return [f"<{name}>{escape(_NOT_IN_XML.sub(' ', content), quote=False)}</{name}>"]
        return [f"<{name}>", *(f"  {line}" for line in children(content)), f"</{name}>"]

    def children(group: _Group) -> list[str]:
        return [line for name, content in group.values.items() for line in element(name, content)]

    group = _group(begrip, source, attribute)
    return "\n".join(element(attribute.xml_name, group) if attribute else children(group))


def as_turtle(begrip: Begrip, source: Begrippenlijst, attribute: Attribute | None) -> str:
    """A predicate and its value, or without an attribute the value alone."""

    def value(content: "str | _Group", indent: str) -> str:
        if isinstance(content, str):
            return literal(content)
        inner = f"{indent}    "
        pairs = (f"mdto:{name} {value(one, inner)}" for name, one in content.values.items())
        return f"[\n{inner}" + f" ;\n{inner}".join([f"a mdto:{content.kind}", *pairs]) + f"\n{indent}]"

    return (f"mdto:{attribute.name} " if attribute else "") + value(_group(begrip, source, attribute), "")


class _Group(NamedTuple):
    """A data group: the name of its class, and its values in the order of MDTO-XML."""

    kind: str
    values: dict[str, "str | _Group"]


def _group(begrip: Begrip, source: Begrippenlijst, attribute: Attribute | None) -> _Group:
    if attribute and attribute.range == MDTO.Actor:
        key = (begrip.code, source.title.nl) if begrip.code else (begrip.iri, _BRON)
        return _verwijzing(begrip.label, *key)
    code = {"begripCode": begrip.code} if begrip.code else {}
    its_list = _verwijzing(source.title.nl, source.iri, _BRON)
    return _Group("BegripGegevens", {"begripLabel": begrip.label, **code, "begripBegrippenlijst": its_list})


def _verwijzing(name: str, kenmerk: str, bron: str) -> _Group:
    identificatie = _Group("IdentificatieGegevens", {"identificatieKenmerk": kenmerk, "identificatieBron": bron})
    return _Group("VerwijzingGegevens", {"verwijzingNaam": name, "verwijzingIdentificatie": identificatie})


def as_triples(begrip: Begrip, source: Begrippenlijst) -> tuple[Term, list[Triple]]:
    """The BegripGegevens as a blank node with its triples. The node's label is the same every time."""
    node, verwijzing = blank("begrip", begrip.term), blank("verwijzing", source.term)
    identificatie = blank("identificatie", source.term)
    return node, [
        (node, RDF.type, MDTO.BegripGegevens),
        (node, MDTO.begripLabel, literal(begrip.label)),
        *([(node, MDTO.begripCode, literal(begrip.code))] if begrip.code else []),
        (node, MDTO.begripBegrippenlijst, verwijzing),
        (verwijzing, RDF.type, MDTO.VerwijzingGegevens),
        (verwijzing, MDTO.verwijzingNaam, literal(source.title.nl)),
        (verwijzing, MDTO.verwijzingIdentificatie, identificatie),
        (identificatie, RDF.type, MDTO.IdentificatieGegevens),
        (identificatie, MDTO.identificatieKenmerk, literal(source.iri)),
        (identificatie, MDTO.identificatieBron, literal(_BRON)),
    ]


def blank(*seed: str) -> Term:
    return "_:b" + blake2b(" ".join(seed).encode(), digest_size=12).hexdigest()
