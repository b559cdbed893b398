"""The lists as a thesaurus server offers them: labels by language, patterns, hierarchies and groups."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.matcher import unique_matches
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.model.terms import RDF, SKOS, Term, Triple, is_iri, language_of, value_of

_LABELS = (SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
_LANGUAGE_SAMPLE = 200


class LabelMatch(NamedTuple):
    begrip: Begrip
    predicate: Term  # which kind of label matched, or the notation
    label: Term


def texts_in(literals: Iterable[Term], language: str | None) -> list[str]:
    """The texts in a language, before those that hold for every language."""
    return [value_of(term) for term in sorted(literals, key=is_multilingual) if _is_in(term, language)]


def label_in(begrip: Begrip, language: str) -> str:
    """The Dutch label stands in for a missing one."""
    return next(iter(texts_in(begrip.literals(SKOS.prefLabel), language)), begrip.label)


def languages(source: Begrippenlijst) -> list[str]:
    labels = (label for b in source.begrippen.part(0, _LANGUAGE_SAMPLE) for label in b.literals(SKOS.prefLabel))
    return sorted({"nl" if is_multilingual(label) else language_of(label) or "nl" for label in labels})


def search(lists: Sequence[Begrippenlijst], pattern: str, language: str | None) -> Iterator[LabelMatch]:
    """The current begrippen with a label or code that fits, list by list. `*` stands for anything, at either end."""
    text = pattern.strip("*").strip()
    key, open_start, open_end = fold(text), pattern.startswith("*"), pattern.endswith("*")

    def fits(name: str) -> bool:
        if open_start:
            return key in name if open_end else name.endswith(key)
        return name.startswith(key) if open_end else name == key

    for one in lists:
        contents = one.begrippen
        find = contents.containing if open_start else contents.starting if open_end else contents.named
        for begrip in unique_matches(chain(contents.with_code(text), find(key))):
            if not begrip.deprecated and (hit := next(_hits(begrip, fits, language, text), None)):
                yield hit


def lookup(source: Begrippenlijst, label: str, language: str | None) -> list[LabelMatch]:
    """The best fits for a whole label: a preferred one before an alternative one, exact before normalised."""
    key = fold(label)
    hits = [hit for begrip in source.begrippen.named(key) for hit in _hits(begrip, key.__eq__, language)]
    ranked = [((_LABELS.index(hit.predicate), value_of(hit.label) != label), hit) for hit in hits]
    best = min((rank for rank, _ in ranked), default=None)
    return list({hit.begrip: hit for rank, hit in reversed(ranked) if rank == best}.values())


def reachable(registry: Registry, begrip: Begrip, link: Term) -> Iterator[Begrip]:
    """The begrip itself and all that the link leads to, nearest first."""
    queue, seen = [begrip], {begrip.term}
    for current in queue:
        yield current
        onward = [term for term in current.links(link) if term not in seen]
        seen.update(onward)
        queue += registry.concepts(onward)


def descendants(registry: Registry, ancestor: Term) -> set[Term]:
    """Also those in extensions, to which the extended list has no narrower links."""
    start = registry.concept(ancestor)
    if start is None:
        return set()
    found = {begrip.term for begrip in reachable(registry, start, SKOS.narrower)}
    for extension in registry.extensions(registry.lists[start.list_name]):
        for top in extension.begrippen.top():
            if not found.isdisjoint(top.broader):
                found.update(begrip.term for begrip in reachable(registry, top, SKOS.narrower))
    return found - {ancestor}


def groups(source: Begrippenlijst) -> list[Term]:
    return list(filter(is_iri, source.head.instances(SKOS.Collection, SKOS.OrderedCollection)))


def with_neighbours(registry: Registry, begrip: Begrip) -> Iterator[Triple]:
    """All about a begrip, and the labels of the begrippen that it links to."""
    yield from begrip.triples
    linked = dict.fromkeys((*begrip.broader, *begrip.narrower, *begrip.related, *begrip.successors))
    for other in registry.concepts(linked):
        yield other.term, RDF.type, SKOS.Concept
        yield from ((other.term, SKOS.prefLabel, label) for label in other.literals(SKOS.prefLabel))


def is_multilingual(literal: Term) -> bool:
    """Whether a label holds for every language, as a name does: its tag is multiple, undetermined or no language."""
    return language_of(literal) in ("mul", "und", "zxx")


def _is_in(literal: Term, language: str | None) -> bool:
    if language is None or is_multilingual(literal):
        return True
    return (language_of(literal) or "nl").partition("-")[0] == language.partition("-")[0].lower()


def _hits(begrip: Begrip, fits: Callable[[str], bool], language: str | None, code: str = "") -> Iterator[LabelMatch]:
    for predicate in _LABELS:
        labels = sorted(begrip.literals(predicate), key=lambda label: not _is_in(label, "nl"))
        yield from (LabelMatch(begrip, predicate, v) for v in labels if _is_in(v, language) and fits(fold(value_of(v))))
    yield from (LabelMatch(begrip, SKOS.notation, v) for v in begrip.literals(SKOS.notation) if value_of(v) == code)
