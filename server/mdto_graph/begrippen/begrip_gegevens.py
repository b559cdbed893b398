"""A begrip as metadata writes it: a BegripGegevens that names its list by title and by IRI."""

import re
from hashlib import blake2b
from html import escape

from mdto_graph.begrippen.begrip import Begrip
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst
from mdto_graph.model.schema import Attribute
from mdto_graph.model.terms import MDTO, RDF, Term, Triple, literal

_BRON = "URI"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def as_xml(begrip: Begrip, source: Begrippenlijst, attribute: Attribute | None) -> str:
    """Without an attribute, the elements that go inside any attribute's element."""

    def leaf(name: str, text: str) -> str:
        return f"<{name}>{escape(_NOT_IN_XML.sub(' ', text), quote=False)}</{name}>"

    def group(name: str, *lines: str) -> list[str]:
        return [f"<{name}>", *(f"  {line}" for line in lines), f"</{name}>"]

    identificatie = group(
        "verwijzingIdentificatie", leaf("identificatieKenmerk", source.iri), leaf("identificatieBron", _BRON)
    )
    lines = [
        leaf("begripLabel", begrip.label),
        *([leaf("begripCode", begrip.code)] if begrip.code else []),
        *group("begripBegrippenlijst", leaf("verwijzingNaam", source.title.nl), *identificatie),
    ]
    return "\n".join(group(attribute.xml_name, *lines) if attribute else lines)


def as_turtle(begrip: Begrip, source: Begrippenlijst, attribute: Attribute | None) -> str:
    """A predicate and its value, or without an attribute the value alone."""
    lines = [
        f"mdto:{attribute.name} [" if attribute else "[",
        "    a mdto:BegripGegevens ;",
        f"    mdto:begripLabel {literal(begrip.label)} ;",
        *([f"    mdto:begripCode {literal(begrip.code)} ;"] if begrip.code else []),
        "    mdto:begripBegrippenlijst [",
        "        a mdto:VerwijzingGegevens ;",
        f"        mdto:verwijzingNaam {literal(source.title.nl)} ;",
        "        mdto:verwijzingIdentificatie [",
        "            a mdto:IdentificatieGegevens ;",
        f"            mdto:identificatieKenmerk {literal(source.iri)} ;",
        f"            mdto:identificatieBron {literal(_BRON)}",
        "        ]",
        "    ]",
        "]",
    ]
    return "\n".join(lines)


def as_triples(begrip: Begrip, source: Begrippenlijst) -> tuple[Term, list[Triple]]:
    """A blank node, the same one every time, and what it says."""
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
