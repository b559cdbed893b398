"""TMLO's value lists and their matches in MDTO, read from `vocabularies/`."""

from dataclasses import dataclass
from functools import cache

from mdto_graph.formats.tmlo.elements import fold
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCTERMS, SKOS, Term, language_of, value_of


@dataclass(frozen=True, eq=False)
class ListedValue:
    """A concept in a shipped list."""

    term: Term
    label: str
    code: str | None
    list_title: str
    other_labels: tuple[str, ...]
    exact: Term | None  # MDTO's concept with the same meaning
    close: Term | None  # or with nearly the same
    maps_to: tuple[Term, ...]
    level_class: Term | None
    rank: int | None


@cache
def value_list(name: str, iris: Iris) -> dict[str, ListedValue]:
    """A shipped list, TMLO's or MDTO's, by the folded form of each Dutch label."""
    graph = data_files.load("vocabularies", name, iris)
    title = _dutch(graph, iris.begrippenlijst(name), DCTERMS.title)[0]
    values = [_value(term, title, graph, iris) for term in graph.instances(SKOS.Concept)]
    return {fold(label): value for value in values for label in (value.label, *value.other_labels)}


def look_up(name: str, text: str | None, iris: Iris) -> ListedValue | None:
    """Punctuation does not count, except a question mark: "Openbaar?" is not "Openbaar"."""
    return value_list(name, iris).get(fold(text)) if text and "?" not in text else None


@cache
def concept(term: Term, iris: Iris) -> ListedValue:
    """A shipped concept, by its IRI."""
    name = term.split("/")[-2]
    return next(value for value in value_list(name, iris).values() if value.term == term)


def _dutch(graph: Graph, subject: Term, predicate: Term) -> tuple[str, ...]:
    return tuple(value_of(text) for text in graph.values(subject, predicate) if language_of(text) in ("nl", None))


def _value(term: Term, title: str, graph: Graph, iris: Iris) -> ListedValue:
    rank = graph.string(term, iris.tmlo.rank)
    return ListedValue(
        term=term,
        label=_dutch(graph, term, SKOS.prefLabel)[0],
        code=graph.string(term, SKOS.notation),
        list_title=title,
        other_labels=_dutch(graph, term, SKOS.altLabel),
        exact=graph.value(term, SKOS.exactMatch),
        close=graph.value(term, SKOS.closeMatch),
        maps_to=graph.values(term, iris.tmlo.mapsTo),
        level_class=graph.value(term, iris.tmlo.levelClass),
        rank=int(rank) if rank else None,
    )
