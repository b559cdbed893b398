"""SHACL property paths, evaluated for a whole set of nodes at a time."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, compress
from typing import TypeAlias

from mdto_graph.i18n import Text
from mdto_graph.model.cycles import components
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.terms import RDF, SH, Term, is_iri
from mdto_graph.validation.shacl.unsupported import Unsupported

#: Sets of nodes are shared between shapes, so nothing here changes one that it was given.
Nodes: TypeAlias = set[Term]
Pair: TypeAlias = tuple[Term, Term]


class Path(ABC):
    @abstractmethod
    def of(self, node: Term) -> Collection[Term]:
        """The distinct values of one node."""

    @abstractmethod
    def image(self, nodes: Nodes) -> Nodes:
        """The values of all these nodes together."""

    @property
    @abstractmethod
    def inverse(self) -> "Path": ...

    def reach(self, nodes: Nodes) -> Nodes:
        """At least the image; more where that is quicker to give."""
        return self.image(nodes)

    def having(self, nodes: Nodes) -> Nodes:
        """Those of the nodes that have a value."""
        return nodes & self.inverse.image(self.image(nodes))

    def lacking(self, nodes: Nodes) -> Nodes:
        return nodes - self.having(nodes)

    def several(self, nodes: Nodes) -> Nodes:
        """At least those of the nodes that have more than one value."""
        return nodes

    def pairs(self, nodes: Nodes) -> Iterable[Pair]:
        return ((node, value) for node in nodes for value in self.of(node))

    def among(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Those of the pairs that the path connects."""
        return [(node, value) for node, value in pairs if value in self.of(node)]


class EmptyPath(Path):
    """The path of a node shape."""

    def of(self, node: Term) -> Collection[Term]:
        return (node,)

    def image(self, nodes: Nodes) -> Nodes:
        return nodes

    @property
    def inverse(self) -> Path:
        return self


class Predicate(Path):
    def __init__(self, column: Column) -> None:
        self.column = column

    def of(self, node: Term) -> Collection[Term]:
        return self.column.get(node)

    def image(self, nodes: Nodes) -> Nodes:
        first, more = self.column.first, self.column.more
        if len(nodes) * 2 < len(first):
            found = set(map(first.__getitem__, filter(first.__contains__, nodes)))
        else:
            found = set(compress(first.values(), map(nodes.__contains__, first)))
        found.update(*map(more.__getitem__, self.several(nodes)))
        return found

    def reach(self, nodes: Nodes) -> Nodes:
        return self.column.values() if len(nodes) >= len(self.column.first) else self.image(nodes)

    @cached_property
    def inverse(self) -> Path:
        return InversePredicate(self)

    def having(self, nodes: Nodes) -> Nodes:
        return self.column.first.keys() & nodes

    def lacking(self, nodes: Nodes) -> Nodes:
        return nodes.difference(self.column.first)

    def several(self, nodes: Nodes) -> Nodes:
        return self.column.more.keys() & nodes

    def pairs(self, nodes: Nodes) -> Iterable[Pair]:
        first, more = self.column.first, self.column.more
        rest = ((node, value) for node in self.several(nodes) for value in more[node])
        return chain(compress(first.items(), map(nodes.__contains__, first)), rest)

    def among(self, pairs: Iterable[Pair]) -> list[Pair]:
        first, more = self.column.first, self.column.more
        return [(node, value) for node, value in pairs if first.get(node) == value or value in more.get(node, ())]


class InversePredicate(Path):
    def __init__(self, forward: Predicate) -> None:
        self._forward = forward

    @cached_property
    def _subjects(self) -> dict[Term, list[Term]]:
        subjects: defaultdict[Term, list[Term]] = defaultdict(list)
        for subject, value in self._forward.column:
            subjects[value].append(subject)
        return subjects

    def of(self, node: Term) -> Collection[Term]:
        return self._subjects.get(node, ())

    def image(self, nodes: Nodes) -> Nodes:
        if not nodes:
            return nodes
        first, more = self._forward.column.first, self._forward.column.more
        found = set(compress(first, map(nodes.__contains__, first.values())))
        found.update(subject for subject, values in more.items() if not nodes.isdisjoint(values))
        return found

    @property
    def inverse(self) -> Path:
        return self._forward

    def having(self, nodes: Nodes) -> Nodes:
        column = self._forward.column
        return nodes.intersection(chain(column.first.values(), *column.more.values()))

    def several(self, nodes: Nodes) -> Nodes:
        column = self._forward.column
        if len(column.values()) == len(column):
            return set()
        return {node for node in nodes if len(self.of(node)) > 1}

    def pairs(self, nodes: Nodes) -> Iterable[Pair]:
        return ((value, subject) for subject, value in self._forward.column if value in nodes)

    def among(self, pairs: Iterable[Pair]) -> list[Pair]:
        return [(node, value) for value, node in self._forward.among((value, node) for node, value in pairs)]


class SequencePath(Path):
    """A sequence path: `head` and then `tail`."""

    def __init__(self, head: Path, tail: Path) -> None:
        self._head, self._tail = head, tail

    def of(self, node: Term) -> Collection[Term]:
        return set(chain.from_iterable(map(self._tail.of, self._head.of(node))))

    def image(self, nodes: Nodes) -> Nodes:
        return self._tail.image(self._head.image(nodes))

    def reach(self, nodes: Nodes) -> Nodes:
        return self._tail.reach(self._head.reach(nodes))

    @cached_property
    def inverse(self) -> Path:
        return SequencePath(self._tail.inverse, self._head.inverse)

    def several(self, nodes: Nodes) -> Nodes:
        # Only what goes on to a value counts, so a node forks at the tail, or at two steps that both go on.
        going_on = self._tail.having(self._head.image(nodes))
        forks = nodes & self._head.inverse.image(self._tail.several(going_on))
        return forks | _seen_twice(node for _, node in self._head.inverse.pairs(going_on) if node in nodes)


def _seen_twice(nodes: Iterable[Term]) -> Nodes:
    once: Nodes = set()
    twice: Nodes = set()
    for node in nodes:
        (twice if node in once else once).add(node)
    return twice


def _union(sets: Iterable[Nodes]) -> Nodes:
    found: Nodes = set()
    for nodes in sets:
        found |= nodes
    return found


class Alternative(Path):
    def __init__(self, options: Sequence[Path]) -> None:
        self._options = options

    def of(self, node: Term) -> Collection[Term]:
        return {value for option in self._options for value in option.of(node)}

    def image(self, nodes: Nodes) -> Nodes:
        return _union(option.image(nodes) for option in self._options)

    def reach(self, nodes: Nodes) -> Nodes:
        return _union(option.reach(nodes) for option in self._options)

    @cached_property
    def inverse(self) -> Path:
        return Alternative([option.inverse for option in self._options])

    def pairs(self, nodes: Nodes) -> Iterable[Pair]:
        return set(chain.from_iterable(option.pairs(nodes) for option in self._options))

    def among(self, pairs: Iterable[Pair]) -> list[Pair]:
        asked = list(pairs)
        return list({pair: None for option in self._options for pair in option.among(asked)})


class OneOrMore(Path):
    def __init__(self, step: Path) -> None:
        self._step = step

    def of(self, node: Term) -> Collection[Term]:
        return self.image({node})

    def image(self, nodes: Nodes) -> Nodes:
        return set(self._walk(nodes))

    def _walk(self, nodes: Iterable[Term]) -> Iterator[Term]:
        # Node by node: a pass over whole columns for each step would be quadratic in a deep hierarchy.
        seen: Nodes = set()
        queue = list(nodes)
        for node in queue:
            for value in self._step.of(node):
                if value not in seen:
                    seen.add(value)
                    queue.append(value)
                    yield value

    @cached_property
    def inverse(self) -> Path:
        return OneOrMore(self._step.inverse)

    def having(self, nodes: Nodes) -> Nodes:
        return self._step.having(nodes)

    def among(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Where one step leads back from the value to the node, the path connects them just if they share a cycle."""
        asked = set(pairs)
        back = set(self._step.inverse.among(asked))
        cycle = components(self._core({node for node, _ in back}), self._step.of)
        found = [(node, value) for node, value in back if node in cycle and cycle[node] == cycle.get(value)]
        return found + [(node, value) for node, value in asked - back if value in self._walk([node])]

    def _core(self, nodes: Nodes) -> Nodes:
        """At least those of the nodes that lie on a cycle. In a shallow hierarchy a few passes leave none."""
        further = nodes
        for _ in range(_PASSES):
            further = self._step.image(further)
            if not further:
                return further
        return nodes


_PASSES = 8


class Paths:
    """Reads paths from a shapes graph. Each predicate is one object, so that what it works out is shared."""

    def __init__(self, data: Graph, shapes: Graph) -> None:
        self._data, self._shapes = data, shapes
        self._predicates: dict[Term, Predicate] = {}

    def predicate(self, term: Term) -> Predicate:
        if term not in self._predicates:
            self._predicates[term] = Predicate(self._data.column(term))
        return self._predicates[term]

    def read(self, node: Term, within: tuple[Term, ...] = ()) -> Path:
        if is_iri(node):
            return self.predicate(node)
        if node in within:
            raise Unsupported(Text("een pad dat zichzelf bevat", "a path that contains itself"))
        within += (node,)
        if self._shapes.value(node, RDF.first):
            *heads, path = self._several(node, within)
            for head in reversed(heads):
                path = SequencePath(head, path)
            return path
        match self._shapes.about(node):
            case [(SH.alternativePath, options)]:
                return Alternative(self._several(options, within))
            case [(SH.inversePath, step)]:
                return self.read(step, within).inverse
            case [(SH.oneOrMorePath, step)]:
                return OneOrMore(self.read(step, within))
            case [(SH.zeroOrMorePath, step)]:
                return Alternative([EmptyPath(), OneOrMore(self.read(step, within))])
            case [(SH.zeroOrOnePath, step)]:
                return Alternative([EmptyPath(), self.read(step, within)])
        raise Unsupported(Text("een pad dat niet goed is gevormd", "a path that is not well-formed"))

    def _several(self, head: Term, within: tuple[Term, ...]) -> list[Path]:
        paths = [self.read(member, within) for member in self._shapes.members(head)]
        if len(paths) < 2:
            raise Unsupported(Text("een lijst van minder dan twee paden", "a list of fewer than two paths"))
        return paths
