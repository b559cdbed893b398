"""Triples arranged for writing: by subject, with each blank node that is used once inside the node that uses it."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, Term, Triple

_DEEPEST = 24  # JSON takes two levels for each, and must stay within what a reader accepts
_BATCH = 500

_Described: TypeAlias = dict[Term, dict[Term, dict[Term, None]]]


class Tree(NamedTuple):
    subject: Term
    values: "dict[Term, list[Term | Tree]]"


def blank_prefixes(iris: Iris) -> tuple[str, str]:
    """How a term starts that is written as a blank node."""
    return "_", iris.skolem_prefix


def trees(triples: Iterable[Triple], iris: Iris) -> Iterator[Tree]:
    described: _Described = {}
    _describe(triples, described)
    blank = blank_prefixes(iris)
    uses = Counter([o for about in described.values() for values in about.values() for o in values if o in described])
    used_once = {node for node, count in uses.items() if count == 1 and node.startswith(blank)}
    return _build_trees(described, used_once, blank)


def streamed_trees(
    triples: Iterable[Triple], about: Callable[[Collection[Term]], Iterable[Triple]], iris: Iris
) -> Iterator[Tree]:
    """The same for a stored graph. One pass finds the subjects; only their names are kept, and `about` has the rest."""
    blank = blank_prefixes(iris)
    subjects: dict[Term, None] = {}
    uses: Counter[Term] = Counter()
    for subject, _, value in triples:
        subjects[subject] = None
        if value.startswith(blank):
            uses[value] += 1
    used_once = {node for node, count in uses.items() if count == 1 and node in subjects}
    roots = sorted(
        (node for node in subjects if node not in used_once), key=lambda node: (node.startswith(blank), node)
    )
    del subjects, uses
    for start in range(0, len(roots), _BATCH):
        yield from _build_trees(*_fetch(roots[start : start + _BATCH], about, used_once), blank)
    yield from _build_trees(
        *_fetch(sorted(used_once), about, used_once), blank
    )  # rings of blank nodes, which no root leads to


def _fetch(
    subjects: list[Term], about: Callable[[Collection[Term]], Iterable[Triple]], used_once: set[Term]
) -> tuple[_Described, set[Term]]:
    described: _Described = {subject: {} for subject in subjects}
    nested: set[Term] = set()
    used_once.difference_update(subjects)
    while subjects:
        triples = sorted(about(subjects))
        _describe(triples, described)
        subjects = [value for _, _, value in triples if value in used_once]
        used_once.difference_update(subjects)
        nested.update(subjects)
    return described, nested


def _describe(triples: Iterable[Triple], described: _Described) -> None:
    for subject, predicate, value in triples:
        described.setdefault(subject, {}).setdefault(predicate, {})[value] = None


def _build_trees(described: _Described, used_once: set[Term], blank: tuple[str, str]) -> Iterator[Tree]:
    rank = _ranks().__getitem__

    def tree(subject: Term, depth: int) -> Tree:
        about = described.pop(subject)
        values: dict[Term, list[Term | Tree]] = {}
        for predicate in sorted(about, key=rank):
            written = values[predicate] = []
            for value in about[predicate]:
                inside = value in used_once and value in described and depth < _DEEPEST
                written.append(tree(value, depth + 1) if inside else value)
        return Tree(subject, values)

    # What is still there after the roots lay too deep, or in a ring.
    for subject in sorted(described, key=lambda node: (node in used_once, node.startswith(blank))):
        if subject in described:
            yield tree(subject, 0)


class _Ranks(dict[Term, int]):
    def __missing__(self, predicate: Term) -> int:
        return len(self)


@cache
def _ranks() -> _Ranks:
    """The type first, then MDTO's attributes in the standard's order, then the rest as they came."""
    order = dict.fromkeys([RDF.type, MDTO.identificatie, MDTO.naam, *schema().attributes])
    return _Ranks((predicate, rank) for rank, predicate in enumerate(order))
