"""The SKOS properties that the page of a begrip shows, with their headings."""

from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import FOAF, SKOS, Term, is_literal, language_of
from mdto_graph.web import context
from mdto_graph.web.pages.components.jinja import say
from mdto_graph.web.pages.components.property_table import Fact, Reader

CONCEPT_FACTS = {
    SKOS.altLabel: Text("Ook wel", "Also called"),
    SKOS.scopeNote: Text("Toelichting", "Scope note"),
    SKOS.note: Text("Opmerking", "Note"),
    SKOS.example: Text("Voorbeeld", "Example"),
    SKOS.historyNote: Text("Geschiedenis", "History"),
    SKOS.changeNote: Text("Wijziging", "Change"),
    SKOS.broader: Text("Valt onder", "Broader"),
    SKOS.related: Text("Verwant", "Related"),
    SKOS.exactMatch: Text("Gelijk aan", "Exact match"),
    SKOS.closeMatch: Text("Vrijwel gelijk aan", "Close match"),
    FOAF.focus: Text("Staat voor", "Stands for"),
    SKOS.broadMatch: Text("Elders ruimer", "Broader match"),
    SKOS.narrowMatch: Text("Elders enger", "Narrower match"),
    SKOS.relatedMatch: Text("Elders verwant", "Related match"),
}


def facts_about(graph: Graph, term: Term, headings: dict[Term, Text]) -> list[Fact]:
    reader, facts = Reader(graph), []
    for predicate, heading in headings.items():
        values = graph.values(term, predicate)
        if predicate == SKOS.note:  # one that is there in the reader's language is shown in no other
            values = tuple(value for value in values if language_of(value) == context.language()) or values
        if values:
            shown = [reader.value(predicate, v) if is_literal(v) else reader.source(v) for v in values]
            facts.append(Fact(predicate, say(heading), None, shown))
    return facts
