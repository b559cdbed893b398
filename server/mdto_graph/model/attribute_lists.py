"""Generates the parts of `shapes/mdto.ttl` that only list MDTO's terms, from their domains and ranges in the ontology.

SHACL cannot say "every attribute", so some shapes have to name them all. The product generates those lists each time
it loads the shapes. `python -m mdto_graph.model.attribute_lists` writes them into the file, for other SHACL engines.
"""

import textwrap
from collections.abc import Iterable, Iterator

from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, OWL, RDF, RDFS, XSD, Term, compact, local_name

_BEGIN = "######## Generated from ontology/mdto.ttl by `python -m mdto_graph.model.attribute_lists`: do not edit\n"
_END = "######## End of the generated part\n"


def regenerate(shapes: str, ontology: Graph) -> str:
    """The text of the shapes file, with its generated part brought up to date."""
    head, _, rest = shapes.partition(_BEGIN)
    statements = (
        textwrap.fill(text, 120, subsequent_indent="    ", break_on_hyphens=False, break_long_words=False)
        for text in _statements(ontology)
    )
    return head + _BEGIN + "\n" + "\n".join(statements) + "\n\n" + _END + rest.partition(_END)[2]


def _statements(ontology: Graph) -> Iterator[str]:
    attributes = [term for term in ontology.instances(OWL.DatatypeProperty, OWL.ObjectProperty) if term in MDTO]
    for domain in dict.fromkeys(ontology.value(term, RDFS.domain) or MDTO.Object for term in attributes):
        own = [term for term in attributes if ontology.value(term, RDFS.domain) == domain]
        for kind in ontology.subjects(RDFS.subClassOf, domain) or [domain]:
            yield f":{local_name(kind)} sh:property {', '.join(f':{local_name(term)}' for term in own)} ."
        yield f":{local_name(domain)}-domain sh:targetSubjectsOf {_names(own)} ."

    texts = [term for term in attributes if ontology.value(term, RDFS.range) in (XSD.string, XSD.anyURI)]
    yield _on_values(":empty-value", texts)
    references: dict[Term, list[Term]] = {}
    for term in attributes:
        union = ontology.members(ontology.value(term, RDFS.range, OWL.unionOf) or RDF.nil)
        if MDTO.VerwijzingGegevens in union and term != MDTO.begripBegrippenlijst:  # That one has a shape of its own.
            references.setdefault(union[-1], []).append(term)
    yield from (_on_values(f":reference-to-{local_name(kind).lower()}", terms) for kind, terms in references.items())

    yield f":mdto-class sh:in ( {_names((term for term in ontology.instances(OWL.Class) if term in MDTO), ' ')} ) ."
    known = [*attributes, *(term for term in ontology.instances(OWL.AnnotationProperty) if term in MDTO)]
    yield (
        ':unknown-properties sh:select """SELECT DISTINCT $this ?path ?value WHERE { ?value ?path ?any . '
        f'FILTER (STRSTARTS(STR(?path), STR(mdto:)) && ?path NOT IN ({_names(known)})) }}""" .'
    )


def _on_values(shape: str, attributes: list[Term]) -> str:
    path = f"[ sh:alternativePath ( {_names(attributes, ' ')} ) ]" if attributes[1:] else _names(attributes)
    return f"{shape} sh:targetSubjectsOf {_names(attributes)} ; sh:path {path} ."


def _names(terms: Iterable[Term], separator: str = ", ") -> str:
    return separator.join(map(compact, terms))


if __name__ == "__main__":
    from mdto_graph.model import data_files

    (data_files.ROOT / "shapes/mdto.ttl").write_text(
        data_files.turtle("shapes", "mdto"), encoding="utf-8", newline="\n"
    )
