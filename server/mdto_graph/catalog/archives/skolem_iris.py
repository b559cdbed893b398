"""Skolem IRIs: an IRI for each blank node, made from a hash of its content.

Equal nodes get one IRI, so they are stored once, and the same one at every import, so a comparison can stop at them.
The hash covers the archive's name, which keeps archives apart. It leaves out the base URL, which may change, and the
links that follow from a stated reference, which come when the target does.
"""

import json
from collections.abc import Collection, Mapping
from hashlib import blake2b

from mdto_graph.catalog.archives import records
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import derived_predicates
from mdto_graph.model.terms import Term
from mdto_graph.store.protocols import Snapshot, Transaction

_MOST_LEVELS = 32


class Skolems:
    """Gives the blank nodes of one archive their IRIs.

    A begrip that is linked anew keeps its IRI, or else every group above it would need a new one. Those exceptions are
    remembered, so that an import finds such a node by what it says now.
    """

    def __init__(self, snapshot: Snapshot, archive: str) -> None:
        self._iris: Iris = snapshot.iris
        self._archive = archive
        self._base = f"<{self._iris.base}/"
        self._document = records.document_name(archive, "relinked.json")
        self._kept: dict[str, str] = json.loads(records.salvage(snapshot, self._document) or b"{}")
        self._taken = set(self._kept.values())

    def names(self, graph: Graph, known: Mapping[Term, Term], settled: Collection[Term] = ()) -> dict[Term, Term]:
        """The known names, and an IRI for every other blank or skolem node that is not settled."""
        names, columns = dict(known), self._columns(graph)
        prefix = self._iris.skolem_prefix
        todo = {node for node in graph.described() if node[0] == "_" or node.startswith(prefix)}
        for column in graph.columns.values():
            todo.update(value for value in column.values() - todo if value[0] == "_")
        todo.difference_update(names, settled)
        nested = [(s, o) for _, column in columns if not todo.isdisjoint(column.first) for s, o in column if o in todo]
        for _ in range(_MOST_LEVELS):
            nested = [pair for pair in nested if pair[1] in todo and pair[0] in todo]
            ready = todo.difference(node for node, _ in nested)
            if not ready:
                break
            texts = self._texts(columns, ready, names)
            made = {text: self._name(self._digest(text)) for text in set(texts.values())}
            names.update(zip(texts, map(made.__getitem__, texts.values()), strict=True))
            todo -= ready
        if todo:
            names.update(self._tangled(columns, todo, names))
        return names

    def keep(self, transaction: Transaction, graph: Graph, nodes: Collection[Term]) -> None:
        """Let stored nodes keep their IRIs, now that they say what the graph says about them."""
        prefix = len(self._iris.skolem_prefix)
        now = {
            node[prefix:-1]: self._digest(text) for node, text in self._texts(self._columns(graph), nodes, {}).items()
        }
        self._kept = {digest: name for digest, name in self._kept.items() if name not in now}
        for name, digest in sorted(now.items()):
            # Of two nodes that now say the same, an import finds one. The other's IRI must stay taken.
            self._kept[name + digest if digest in self._kept else digest] = name
        self._taken = set(self._kept.values())
        transaction.put_document(self._document, json.dumps(self._kept, indent=0).encode())

    def _columns(self, graph: Graph) -> list[tuple[str, Column]]:
        derived = derived_predicates(self._iris)
        columns = [(self._relative(p), column) for p, column in graph.columns.items() if p not in derived]
        return sorted(columns, key=lambda item: item[0])

    def _texts(
        self, columns: list[tuple[str, Column]], nodes: Collection[Term], names: Mapping[Term, Term]
    ) -> dict[Term, str]:
        """All that each node says, in one order whatever the order of the input."""
        texts = dict.fromkeys(nodes, "")
        name = names.get
        for predicate, column in columns:
            first, more = column.first, column.more
            subjects = first.keys() & texts.keys()
            for node in subjects & more.keys():
                values = sorted({self._relative(name(value, value)) for value in column.get(node)})
                texts[node] += "".join(f"{predicate}{value}\n" for value in values)
                subjects.remove(node)
            for node in subjects:
                value = first[node]
                texts[node] += f"{predicate}{name(value, value)}\n"
        return texts

    def _tangled(
        self, columns: list[tuple[str, Column]], nodes: set[Term], names: Mapping[Term, Term]
    ) -> dict[Term, Term]:
        """Nodes on a cycle, or above a long RDF list, are numbered as they were read and hashed together."""
        ordered = dict.fromkeys(node for _, column in columns for node in column.first if node in nodes)
        numbers = {node: f"_:{number}" for number, node in enumerate({**ordered, **dict.fromkeys(nodes)})}
        whole = self._digest("\n".join(self._texts(columns, numbers, {**names, **numbers}).values()))
        return {node: self._name(self._digest(whole + number)) for node, number in numbers.items()}

    def _relative(self, text: str) -> str:
        return text.replace(self._base, "\0")  # N-Triples has no bare NUL, so nothing else reads the same.

    def _digest(self, text: str) -> str:
        return blake2b(f"{self._archive}\n{text}".replace(self._base, "\0").encode(), digest_size=12).hexdigest()

    def _name(self, digest: str) -> Term:
        if digest in self._kept:
            digest = self._kept[digest]
        else:
            while digest in self._taken:
                digest = self._digest(digest)
        return f"{self._iris.skolem_prefix}{digest}>"


def rename(graph: Graph, names: Mapping[Term, Term]) -> None:
    """As `Graph.rename`, in a third of the time for a graph where nearly every node gets a new name."""
    new = names.get
    for predicate, column in graph.columns.items():
        subjects, values = column.first.keys(), column.first.values()
        new_subjects, new_values = list(map(new, subjects, subjects)), list(map(new, values, values))
        renamed = Column()
        renamed.first = dict(zip(new_subjects, new_values, strict=True))
        if len(renamed.first) < len(subjects) and list(map(renamed.first.get, new_subjects)) != new_values:
            renamed.extend(zip(new_subjects, new_values, strict=True))  # Nodes that became one had different values.
        renamed.extend((new(node, node), new(value, value)) for node, more in column.more.items() for value in more)
        graph.columns[predicate] = renamed
