"""Build a graph from lines of N-Triples. Each step works on a whole block of lines, so that its loop runs in C."""

from collections import Counter
from itertools import chain, compress, repeat
from operator import is_not

from mdto_graph.formats.errors import BrokenFileError
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import Term

_RECENT_TERMS = 30_000

TOO_NEW = Text(
    "Triple terms en tekstrichting uit RDF 1.2 worden niet ondersteund.",
    "Triple terms and text direction from RDF 1.2 are not supported.",
)


class _FirstValues(dict[Term, dict[Term, Term]]):
    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def __missing__(self, predicate: Term) -> dict[Term, Term]:
        return self.setdefault(predicate, self._graph.writable(predicate).first)


class GraphBuilder:
    def __init__(self, file: str) -> None:
        self.graph = Graph()
        self.repeated: set[Term] = set()  # the predicates of which a subject's first value was given twice
        self._file = file
        self._first = _FirstValues(self.graph)
        # Equal terms become one string. They nearly always stand close together, and a small table is a quick one.
        self._recent: dict[Term, Term] = {}

    def add(self, ntriples: bytes) -> None:
        """Whole lines, as Oxigraph writes them."""
        if (b"(" in ntriples and b")>> .\n" in ntriples) or (b"@" in ntriples and _has_direction(ntriples)):
            raise BrokenFileError(self._file, TOO_NEW)
        if len(self._recent) > _RECENT_TERMS:
            self._recent.clear()
        lines = ntriples.decode().split(" .\n")[:-1]
        terms = list(chain.from_iterable(map(str.split, lines, repeat(" "), repeat(2))))
        subjects, predicates, values = self._shared(terms[::3]), terms[1::3], self._shared(terms[2::3])
        sizes = {predicate: len(first) for predicate, first in self._first.items()}
        kept = map(dict.setdefault, map(self._first.__getitem__, predicates), subjects, values)
        further = list(compress(range(len(lines)), map(is_not, kept, values)))
        for index in further:
            self._add_further(subjects[index], predicates[index], values[index])
        if sum(map(len, self._first.values())) - sum(sizes.values()) + len(further) < len(lines):
            given = Counter(predicates) - Counter(map(predicates.__getitem__, further))
            self.repeated.update(p for p, count in given.items() if len(self._first[p]) - sizes.get(p, 0) < count)

    def _shared(self, terms: list[Term]) -> list[Term]:
        return list(map(self._recent.setdefault, terms, terms))

    def _add_further(self, subject: Term, predicate: Term, value: Term) -> None:
        column = self.graph.columns[predicate]
        if column.first[subject] == value:
            self.repeated.add(predicate)
        else:
            column.more.setdefault(subject, {})[value] = None


def _has_direction(ntriples: bytes) -> bool:
    return b"--ltr .\n" in ntriples or b"--rtl .\n" in ntriples
