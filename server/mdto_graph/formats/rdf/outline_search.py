"""Follow the steps of a finding through the outline of an RDF file."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from mdto_graph.formats.delivery import Step
from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.rdf.outline import Outline, OutlineNode, OutlineValue, property_key
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, Term, is_blank, is_iri, is_literal, value_of

_DEEPEST = 4
_MOST_SIBLINGS = 50


class OutlineSearch:
    """The graph has labels of its own for blank nodes, so one is recognised by the texts in it."""

    def __init__(self, outline: Outline, graph: Graph) -> None:
        self._outline, self._graph = outline, graph
        self._by_texts: dict[tuple[OutlineNode, str], dict[frozenset[str], OutlineValue]] = {}

    def line(self, subject: Term, steps: Sequence[Step]) -> int | None:
        node = self._outline.named.get(value_of(subject)) if is_iri(subject) else self._blank_object(subject)
        line = node.line if node else None
        for predicate, term in steps:
            value = node and term and self._value(node, property_key(value_of(predicate)), term)
            if not value:
                return (node.line if node else None) or line
            line, node = value.line, value.content if isinstance(value.content, OutlineNode) else None
        return line

    def _value(self, node: OutlineNode, key: str, term: Term) -> OutlineValue | None:
        values = node.properties.get(key, [])
        if not values[1:]:
            return values[0] if values else None
        if (node, key) not in self._by_texts:
            self._by_texts[node, key] = {frozenset(_texts(value.content)): value for value in reversed(values)}
        options, wanted = self._by_texts[node, key], frozenset(self._texts(term))
        if wanted in options or len(options) > _MOST_SIBLINGS:
            return options.get(wanted)
        return options[min(options, key=lambda texts: len(texts ^ wanted))]

    def _blank_object(self, subject: Term) -> OutlineNode | None:
        kenmerk = self._graph.string(subject, MDTO.identificatie, MDTO.identificatieKenmerk)
        namesakes = self._blank_objects.get((self._graph.string(subject, MDTO.naam), kenmerk), [])
        wanted = set(self._texts(subject)) if namesakes[1:] else set()
        return min(namesakes[:_MOST_SIBLINGS], key=lambda node: len(wanted ^ set(_texts(node))), default=None)

    @cached_property
    def _blank_objects(self) -> dict[tuple[str | None, str | None], list[OutlineNode]]:
        """By naam and kenmerk."""
        found: dict[tuple[str | None, str | None], list[OutlineNode]] = {}
        for node in self._outline.described:
            key = _text(node, "naam"), _text(node, "identificatie", "identificatiekenmerk")
            if node.iri is None and any(key):
                found.setdefault(key, []).append(node)
        return found

    def _texts(self, term: Term, depth: int = 0) -> Iterator[str]:
        if not is_blank(term):
            yield from [tidy(value_of(term))] if is_literal(term) or not depth else []
        elif depth < _DEEPEST:
            for _, value in self._graph.about(term):
                yield from self._texts(value, depth + 1)


def _texts(content: OutlineNode | str, depth: int = 0) -> Iterator[str]:
    if isinstance(content, str):
        yield content
    elif content.iri:
        yield from [] if depth else [content.iri]
    elif depth < _DEEPEST:
        for key, values in content.properties.items():
            for value in values if key != "@type" else ():
                yield from _texts(value.content, depth + 1)


def _text(node: OutlineNode, *keys: str) -> str | None:
    content: OutlineNode | str = node
    for key in keys:
        if isinstance(content, str) or key not in content.properties:
            return None
        content = content.properties[key][0].content
    return content if isinstance(content, str) else None
