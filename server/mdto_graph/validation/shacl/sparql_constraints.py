"""A SHACL-SPARQL constraint, run once in Oxigraph for all its focus nodes, over only the triples that it can see."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import cast

import pyoxigraph as ox

from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import OWL, SH, XSD, Term, Triple, is_iri, is_literal, literal, to_oxigraph
from mdto_graph.validation.shacl.paths import Nodes, OneOrMore, Paths, Predicate
from mdto_graph.validation.shacl.shape import Failure, FailureTest, Shape
from mdto_graph.validation.shacl.sparql_analysis import ConstraintQuery, read_select
from mdto_graph.validation.shacl.unsupported import Unsupported

# In place of pre-binding, the query starts by taking $this from this named graph, which it cannot see otherwise.
_FOCUS = "<urn:mdto-graph:focus>"
# Loading would give blank nodes other labels, but the parser keeps them.
_parse = partial(ox.parse, format=ox.RdfFormat.N_QUADS, lenient=True)
_OTHER_VARIABLE = re.compile(r"\{[?$](?!(?:this|path|value)\})")


def sparql_test(data: Graph, shapes: Graph, shape: Shape, constraint: Term) -> FailureTest:
    if (constraint, SH.deactivated, literal("true", XSD.boolean)) in shapes:
        return lambda nodes: ()
    text = shapes.string(constraint, SH.select) or ""
    if shape.path_node and is_iri(shape.path_node):
        text = re.sub(r"(?<=\s)[$?]PATH\b", shape.path_node, text)
    if any(_OTHER_VARIABLE.search(m) for node in (constraint, shape.node) for m in shapes.values(node, SH.message)):
        raise Unsupported(
            Text(
                "een melding met de variabelen van een SPARQL-constraint",
                "a message with the variables of a SPARQL constraint",
            )
        )
    prefixes = _prefixes(shapes, constraint)
    query = _Query(data, read_select(text, prefixes), prefixes)

    def test(nodes: Nodes) -> Iterator[Failure]:
        for focus, path, value in query.run(nodes):
            yield Failure(focus, value or (None if shape.path_node else focus), path, constraint)

    return test


def _prefixes(shapes: Graph, constraint: Term) -> dict[str, str]:
    named = set(shapes.values(constraint, SH.prefixes))
    named |= OneOrMore(Paths(shapes, shapes).predicate(OWL.imports)).image(named)
    declared = [declaration for holder in named for declaration in shapes.values(holder, SH.declare)]
    return {shapes.string(d, SH.prefix) or "": shapes.string(d, SH.namespace) or "" for d in declared}


class _Query:
    def __init__(self, data: Graph, select: ConstraintQuery, prefixes: dict[str, str]) -> None:
        self._data, self._select, self._prefixes = data, select, prefixes
        head, body = select.text[: select.body], select.text[select.body :]
        self._text = f"{head} GRAPH {_FOCUS} {{ {_FOCUS} {_FOCUS} $this }} {body}"
        try:
            answer = ox.Store().query(self._text, prefixes=prefixes)
        except (SyntaxError, ValueError, RuntimeError):
            raise Unsupported(
                Text(
                    "een SPARQL-constraint dat Oxigraph niet kan uitvoeren",
                    "a SPARQL constraint that Oxigraph cannot run",
                )
            ) from None
        if not isinstance(answer, ox.QuerySolutions) or ox.Variable("this") not in answer.variables:
            raise Unsupported(
                Text(
                    "een SPARQL-constraint dat ‘$this’ niet selecteert",
                    "a SPARQL constraint that does not select $this",
                )
            )

    def run(self, nodes: Nodes) -> Iterator[tuple[Term, Term | None, Term | None]]:
        """Each solution's $this, ?path and ?value."""
        alike = self._alike(nodes) if self._select.is_star else {node: [node] for node in nodes}
        triples = list(self._triples(set(alike)))
        store = _store(triples, alike)
        written: dict[Term, Term] = {}
        for solution in cast(ox.QuerySolutions, store.query(self._text, prefixes=self._prefixes)):
            found = [None if term is None else str(term) for term in map(solution.__getitem__, _VARIABLES)]
            if not written and any(term and is_literal(term) for term in found):
                written = _as_written([*nodes, *(value for _, _, value in triples)])
            focus, path, value = (term and written.get(term, term) for term in found)
            yield from ((node, path, value) for node in alike[focus or ""])

    def _named(self) -> list[Term]:
        return [predicate for predicate in self._data.columns if predicate in self._select.iris]

    def _alike(self, nodes: Nodes) -> dict[Term, list[Term]]:
        """One node for all those that have the same values."""
        columns = [self._data.column(predicate) for predicate in self._named()]
        apart = nodes & set[Term]().union(*(column.more for column in columns))
        plain = list(nodes - apart)
        groups: dict[tuple[Term | None, ...], list[Term]] = {}
        for node, *values in zip(plain, *(map(column.first.get, plain) for column in columns), strict=True):
            groups.setdefault(tuple(values), []).append(node)
        return {group[0]: group for group in groups.values()} | {node: [node] for node in apart}

    def _triples(self, focus: Nodes) -> Iterator[Triple]:
        select, data = self._select, self._data
        if variable := select.chosen_predicate:
            predicates = self._chosen(variable)
        else:
            predicates = list(data.columns) if select.sees_any_predicate else self._named()
        for predicate in predicates:
            column = data.column(predicate)
            pairs = Predicate(column).pairs(focus) if select.is_star else column
            yield from ((subject, predicate, value) for subject, value in pairs)

    def _chosen(self, variable: str) -> list[Term]:
        """The predicates that the query's filters let through, found by trying it on one triple of each."""
        store = _store((_FOCUS, predicate, _FOCUS) for predicate, column in self._data.columns.items() if column)
        text = self._select.text
        probe = f"{text[: self._select.start]} SELECT DISTINCT {variable} {{{text[self._select.body :]}"
        return [str(row[0]) for row in cast(ox.QuerySolutions, store.query(probe, prefixes=self._prefixes))]


_VARIABLES = ("this", "path", "value")


def _store(triples: Iterable[Triple], focus: Iterable[Term] = ()) -> ox.Store:
    lines = [f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples]
    lines += [f"{_FOCUS} {_FOCUS} {node} {_FOCUS} .\n" for node in focus]
    store = ox.Store()
    store.bulk_extend(_parse("".join(lines)))
    return store


def _as_written(terms: Iterable[Term]) -> dict[Term, Term]:
    """A store gives `"007"^^xsd:integer` back as 7. This leads from each literal as stored to one as it was written."""
    typed = {term for term in terms if is_literal(term) and term[-1] == ">"}
    names = {f"urn:mdto-graph:{number}": term for number, term in enumerate(typed)}
    store = ox.Store()
    store.extend(ox.Quad(ox.NamedNode(n), ox.NamedNode(n), to_oxigraph(term)) for n, term in names.items())
    return {"": ""} | {str(quad.object): names[quad.predicate.value] for quad in store}
