"""A set of triples in memory, one column for each predicate.

Nearly every MDTO attribute has one value. A column keeps first values in one plain dict and the rest apart, so that
"who lacks it", "who has several" and "which values occur" are single operations on built-in sets.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, compress

from mdto_graph.i18n import Text
from mdto_graph.model.terms import RDF, Term, Triple, is_literal, language_of, value_of


class Column:
    """The subject-object pairs of one predicate. Values keep the order in which they were added."""

    __slots__ = ("first", "more")

    def __init__(self, pairs: Iterable[tuple[Term, Term]] = ()) -> None:
        self.first: dict[Term, Term] = {}
        self.more: dict[Term, dict[Term, None]] = {}
        self.extend(pairs)

    def add(self, subject: Term, value: Term) -> None:
        if self.first.setdefault(subject, value) != value:
            self.more.setdefault(subject, {})[value] = None

    def extend(self, pairs: Iterable[tuple[Term, Term]]) -> None:
        keep, more = self.first.setdefault, self.more
        for subject, value in pairs:
            if keep(subject, value) != value:
                more.setdefault(subject, {})[value] = None

    def replace(self, subject: Term, values: Iterable[Term]) -> None:
        pairs = [(subject, value) for value in values]
        self.first.pop(subject, None)
        self.more.pop(subject, None)
        self.extend(pairs)

    def get(self, subject: Term) -> tuple[Term, ...]:
        value = self.first.get(subject)
        if value is None:
            return ()
        return (value, *self.more[subject]) if subject in self.more else (value,)

    def values(self) -> set[Term]:
        return set(self.first.values()).union(*self.more.values())

    def subjects(self, values: set[Term]) -> list[Term]:
        """The subject of each pair that has one of these values."""
        first = compress(self.first, map(values.__contains__, self.first.values()))
        return [*first, *(subject for subject, more in self.more.items() for value in more if value in values)]

    def __iter__(self) -> Iterator[tuple[Term, Term]]:
        rest = ((subject, value) for subject, values in self.more.items() for value in values)
        return chain(self.first.items(), rest)

    def __len__(self) -> int:
        return len(self.first) + sum(map(len, self.more.values()))

    def __bool__(self) -> bool:
        return bool(self.first)


class Graph:
    def __init__(self, triples: Iterable[Triple] = ()) -> None:
        self.columns: dict[Term, Column] = {}
        self.extend(triples)

    def column(self, predicate: Term) -> Column:
        """The predicate's column, to read. It is not part of the graph if the predicate is unused."""
        return self.columns.get(predicate) or Column()

    def writable(self, predicate: Term) -> Column:
        column = self.columns.get(predicate)
        if column is None:
            column = self.columns[predicate] = Column()
        return column

    def add(self, subject: Term, predicate: Term, value: Term) -> None:
        self.writable(predicate).add(subject, value)

    def extend(self, triples: Iterable[Triple]) -> None:
        for subject, predicate, value in triples:
            self.writable(predicate).add(subject, value)

    def update(self, other: "Graph") -> None:
        for predicate, column in other.columns.items():
            self.writable(predicate).extend(column)

    def replace(self, subject: Term, predicate: Term, values: Iterable[Term] = ()) -> None:
        self.writable(predicate).replace(subject, values)

    def forget(self, subjects: Iterable[Term]) -> None:
        """Remove all that is said about these subjects."""
        gone = set(subjects)
        for column in self.columns.values():
            for subject in column.first.keys() & gone:
                column.replace(subject, ())

    def rename(self, names: Mapping[Term, Term]) -> None:
        """Replace nodes, wherever they stand."""
        new = names.get
        for predicate, column in self.columns.items():
            if not (names.keys().isdisjoint(column.first.keys()) and names.keys().isdisjoint(column.values())):
                self.columns[predicate] = Column((new(s, s), new(o, o)) for s, o in column)

    def value(self, subject: Term | None, *path: Term) -> Term | None:
        """The first value at the end of a path of predicates."""
        for predicate in path:
            column = self.columns.get(predicate)
            if column is None or subject is None:
                return None
            subject = column.first.get(subject)
        return subject

    def values(self, subject: Term, predicate: Term) -> tuple[Term, ...]:
        column = self.columns.get(predicate)
        return () if column is None else column.get(subject)

    def string(self, subject: Term | None, *path: Term) -> str | None:
        """The lexical form of the first value at the end of a path, if that is a literal."""
        value = self.value(subject, *path)
        return value_of(value) if value is not None and is_literal(value) else None

    def text(self, subject: Term, predicate: Term) -> Text | None:
        """The Dutch and English values; each stands in for the other, and any language for both."""
        found = {(language_of(v) or "")[:2]: value_of(v) for v in reversed(self.values(subject, predicate))}
        if not found:
            return None
        fallback = found.get("") or found.get("nl") or found.get("en") or next(iter(found.values()))
        return Text(found.get("nl", fallback), found.get("en", fallback))

    def subjects(self, predicate: Term, value: Term) -> list[Term]:
        """Scans the predicate's column: call it once for a value, not once for each node."""
        return self.column(predicate).subjects({value})

    def instances(self, *classes: Term) -> list[Term]:
        return list(dict.fromkeys(self.column(RDF.type).subjects(set(classes))))

    def about(self, subject: Term) -> list[tuple[Term, Term]]:
        return [(p, o) for p, column in self.columns.items() if subject in column.first for o in column.get(subject)]

    def closure(self, subjects: Iterable[Term], follow: Callable[[Term], bool]) -> Iterator[Triple]:
        """The triples of these subjects, and of the values that `follow` accepts, all the way down."""
        queue = list(subjects)
        seen = set(queue)
        for subject in queue:
            for predicate, value in self.about(subject):
                yield subject, predicate, value
                if value not in seen and not is_literal(value) and follow(value):
                    seen.add(value)
                    queue.append(value)

    def described(self) -> set[Term]:
        """Every node that is the subject of a triple."""
        return set[Term]().union(*(column.first for column in self.columns.values()))

    def members(self, head: Term) -> list[Term]:
        """The items of an RDF list."""
        items: dict[Term, Term] = {}
        while head not in items and (item := self.value(head, RDF.first)) is not None:
            items[head] = item
            head = self.value(head, RDF.rest) or RDF.nil
        return list(items.values())

    def __contains__(self, triple: Triple) -> bool:
        subject, predicate, value = triple
        column = self.columns.get(predicate)
        return column is not None and (column.first.get(subject) == value or value in column.more.get(subject, ()))

    def __iter__(self) -> Iterator[Triple]:
        return ((s, predicate, o) for predicate, column in self.columns.items() for s, o in column)

    def __len__(self) -> int:
        return sum(map(len, self.columns.values()))
