"""What MDTO asks of one version of a list, said with the rows of its file.

`shapes/begrippenlijst.ttl` states the same for any SHACL engine, and the tests hold the two equal.
"""

from collections.abc import Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.draft import ListDraft, abridged_list
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.model.terms import SKOS, Term, language_of, value_of


def problems(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[str]:
    begrippen = new.begrippen.values()
    # Those from the previous version come first, so that a clash is reported at the row in the file.
    begrippen.sort(key=lambda begrip: begrip.term in draft.places)
    yield from _labels(begrippen, draft)
    yield from _codes(begrippen, draft)
    yield from _hierarchy(new, draft, registry)
    yield from _cycle("replaced-by", {one.term: one.successors for one in begrippen if one.successors}, new, draft)
    yield from _elsewhere(new, draft, registry)


def warnings(new: Begrippenlijst, draft: ListDraft) -> Iterator[str]:
    begrippen = [begrip for begrip in new.begrippen.values() if begrip.term in draft.places]
    if undefined := [_short(begrip, draft) for begrip in begrippen if not begrip.literals(SKOS.definition)]:
        yield f"No definition for {len(undefined):,} of {len(begrippen):,} begrippen: {abridged_list(undefined)}."
    first: dict[str, Begrip] = {}
    twins = ((first.setdefault(fold(begrip.label), begrip), begrip) for begrip in begrippen if not begrip.deprecated)
    if alike := [f"{_short(one, draft)} and {_short(other, draft)}" for one, other in twins if one is not other]:
        labels = abridged_list(alike)
        yield f"Labels that differ only in case, accents, spaces or hyphens resolve only when exact: {labels}."
    if new.publisher is None:
        yield "MDTO asks who maintains a list: say so with --publisher."
    if new.scope is None:
        yield "MDTO asks for a list's field of use: give it with --scope."


def _short(begrip: Begrip, draft: ListDraft) -> str:
    place = draft.place(begrip.term)
    return f"{begrip.label!r} ({place})" if place.startswith("row") else repr(begrip.label)


def _labels(begrippen: list[Begrip], draft: ListDraft) -> Iterator[str]:
    first: dict[str, Term] = {}
    for begrip in begrippen:
        place = draft.place(begrip.term)
        languages = [language_of(label) for label in begrip.literals(SKOS.prefLabel)]
        if not begrip.label.strip():
            yield f"{place}: it has no label (skos:prefLabel)"
        elif len(set(languages)) < len(languages):
            yield f"{place}: it has several labels in one language; make the others alternative labels"
        elif (other := first.setdefault(begrip.label, begrip.term)) != begrip.term:
            yield f"{place}: the label {begrip.label!r} is also that of {draft.place(other)}"


def _codes(begrippen: list[Begrip], draft: ListDraft) -> Iterator[str]:
    """A begrip that was relabelled hands its code on to its successor, and is then no longer in the way."""
    by_code: dict[str, list[Begrip]] = {}
    for begrip in begrippen:
        for code in set(begrip.codes):
            by_code.setdefault(code, []).append(begrip)
    for code, holders in by_code.items():
        if len(holders) > 1:
            terms = {begrip.term for begrip in holders}
            rivals = [begrip for begrip in holders if terms.isdisjoint(begrip.successors)]
            for begrip in rivals[1:]:
                yield f"{draft.place(begrip.term)}: the code {code!r} is also that of {draft.place(rivals[0].term)}"


def _hierarchy(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[str]:
    broader = {begrip.term: begrip.values(SKOS.broader) for begrip in new.begrippen.values()}
    for term, parents in broader.items():
        for parent in parents:
            if parent not in broader and registry.concept(parent) is None:
                yield f"{draft.place(term)}: its broader begrip {value_of(parent)} is not in the list"
    yield from _cycle("broader", broader, new, draft)


def _cycle(link: str, targets: Mapping[Term, Iterable[Term]], new: Begrippenlijst, draft: ListDraft) -> Iterator[str]:
    try:
        TopologicalSorter(targets).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        steps = [_short(new.begrippen[term], draft) for term in cycle]
        path = " > ".join(steps if len(steps) <= 10 else [*steps[:8], "…", steps[-1]])
        yield f"{draft.place(cycle[0])}: {link} leads round in a cycle: {path}"


def _elsewhere(new: Begrippenlijst, draft: ListDraft, registry: Registry) -> Iterator[str]:
    bases = registry.with_bases(new)[1:]
    others = [one for one in registry.lists.values() if one.name != new.name]
    for one in others:
        if one.term == new.term:
            yield f"{new.iri} is the list {one.name} already: add the file under that name, as its next version"
            return
        for term in filter(one.begrippen.__contains__, draft.places):
            yield f"{draft.place(term)}: {term[1:-1]} is a begrip of the list {one.name}"
    for base in bases:
        for begrip in (new.begrippen[term] for term in draft.places if term not in base.begrippen):
            key = fold(begrip.label)
            if any(fold(other.label) == key for other in base.begrippen.named(key)):
                yield f"{draft.place(begrip.term)}: the label {begrip.label!r} is in {base.name} already"
            elif begrip.code and base.begrippen.with_code(begrip.code):
                yield f"{draft.place(begrip.term)}: the code {begrip.code!r} is in {base.name} already"
