"""JSON-LD under the short names that Skosmos's clients read as plain JSON."""

import json
from collections.abc import Iterable
from typing import Any

from mdto_graph.model.terms import (
    PREFIXES,
    RDF,
    RDFS,
    SKOS,
    XSD,
    Term,
    Triple,
    compact,
    datatype_of,
    is_iri,
    is_literal,
    language_of,
    value_of,
)

_SKOS_NAMES = (
    *("prefLabel", "altLabel", "hiddenLabel", "broader", "narrower", "related", "inScheme"),
    *("exactMatch", "closeMatch", "broadMatch", "narrowMatch", "relatedMatch"),
)
_NAMES = {RDFS.label: "label"} | {SKOS[name]: name for name in _SKOS_NAMES}
_COMMON = {"uri": "@id", "type": "@type", **PREFIXES} | {name: compact(term) for term, name in _NAMES.items()}
_OF_DATA = _COMMON | {"lang": "@language", "value": "@value", "graph": "@graph"}
_OF_ANSWERS = _COMMON | {
    "onki": "http://schema.onki.fi/onki#",
    "id": "onki:vocabularyIdentifier",
    "title": "dcterms:title",
    "notation": {"@id": "skos:notation", "@language": None},
    "date": {"@id": "dcterms:date", "@language": None},
    "vocabularies": "onki:hasVocabulary",
    "conceptschemes": "onki:hasConceptScheme",
    "results": {"@id": "onki:results", "@container": "@list"},
    "result": "onki:results",
    "types": "onki:hasType",
    "groups": "onki:hasGroup",
    "members": "skos:member",
    "topconcepts": "skos:hasTopConcept",
    **{link: {"@id": f"skos:{link}", "@type": "@id"} for link in ("broader", "narrower", "topConceptOf")},
    **{link: {"@id": f"skos:{link}", "@container": "@index"} for link in ("broaderTransitive", "narrowerTransitive")},
}


def answer(language: str, **members: Any) -> dict[str, Any]:
    return {"@context": _OF_ANSWERS | {"@language": language}, **members}


def document(triples: Iterable[Triple]) -> str:
    nodes: dict[Term, dict[str, list[Any]]] = {}
    for subject, predicate, value in triples:
        node = nodes.setdefault(subject, {})
        if predicate == RDF.type and is_iri(value):
            node.setdefault("type", []).append(_short(value))
        else:
            node.setdefault(_NAMES.get(predicate) or _short(predicate), []).append(_value(value))
    graph = [
        {"uri": _identifier(subject)}
        | {name: values[0] if len(values) == 1 else values for name, values in node.items()}
        for subject, node in nodes.items()
    ]
    return json.dumps({"@context": _OF_DATA, "graph": graph}, ensure_ascii=False)


def _identifier(term: Term) -> str:
    return value_of(term) if is_iri(term) else term


def _short(term: Term) -> str:
    return _identifier(compact(term))


def _value(term: Term) -> str | dict[str, str]:
    if not is_literal(term):
        return {"uri": _identifier(term)}
    if language := language_of(term):
        return {"lang": language, "value": value_of(term)}
    datatype = datatype_of(term) or XSD.string
    return value_of(term) if datatype == XSD.string else {"type": _short(datatype), "value": value_of(term)}
