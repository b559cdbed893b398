"""Build graph nodes from MDTO-XML elements. Both XML readers use this, so that they give the same graph."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from hashlib import blake2b
from itertools import chain
from typing import NamedTuple, TypeAlias

from mdto_graph.formats.values import tidy_value
from mdto_graph.model.dates import datatype_for
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.schema import RECORD_CLASSES, Attribute, schema
from mdto_graph.model.terms import RDF, Term, literal, local_name

Pairs: TypeAlias = Sequence[tuple[Term, Term]]

OBJECT_ELEMENTS = {local_name(kind).lower(): kind for kind in RECORD_CLASSES}


class Slot(NamedTuple):
    rank: int  # the element's place among its siblings
    attribute: Attribute


@cache
def slots(kind: Term) -> dict[str, Slot]:
    """The child elements of a class, by name."""
    return {a.xml_name: Slot(rank, a) for rank, a in enumerate(schema().classes[kind].attributes)}


def value_term(text: str, attribute: Attribute) -> Term:
    """A literal for an element's text. Text in the place of a group is a string, for the shapes to find."""
    text, datatypes = tidy_value(text, attribute), attribute.datatypes
    return literal(text, datatype_for(text, datatypes) if len(datatypes) > 1 else datatypes[0] if datatypes else None)


class NodeCollector:
    """Collects objects. A data group is named after its content, and only kept once an object has it."""

    def __init__(self) -> None:
        self._columns: defaultdict[Term, Column] = defaultdict(Column)
        self._waiting: dict[Term, tuple[Term, Pairs]] = {}

    def group(self, kind: Term, pairs: Pairs) -> Term:
        node = "_:g" + blake2b((kind + "".join(chain(*pairs))).encode(), digest_size=12).hexdigest()
        self._waiting[node] = kind, pairs
        return node

    def add(self, node: Term, kind: Term, pairs: Pairs) -> None:
        columns, waiting = self._columns, self._waiting
        columns[RDF.type].first[node] = kind
        for predicate, value in pairs:
            if columns[predicate].first.setdefault(node, value) != value:
                columns[predicate].add(node, value)
            if value in waiting:
                self.add(value, *waiting.pop(value))

    def take(self) -> Graph:
        """What was added since the last call."""
        graph = Graph()
        graph.columns, self._columns = dict(self._columns), defaultdict(Column)
        return graph


def merge(part: Graph, whole: Graph) -> None:
    """Quicker than `Graph.update`, and the same here: a node that both have says the same in both."""
    for predicate, column in part.columns.items():
        target = whole.writable(predicate)
        target.first.update(column.first)
        target.more.update(column.more)
