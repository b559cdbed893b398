"""A compiled shape, which validates a whole set of nodes at a time.

A constraint on values is tried once on the distinct values of all focus nodes together. Only if some are wrong is
the path followed back to the nodes that have them.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from mdto_graph.model.findings import ShaclResult
from mdto_graph.model.terms import Term
from mdto_graph.validation.shacl.paths import Nodes, Path
from mdto_graph.validation.shacl.value_constraints import ValueTest


class Failure(NamedTuple):
    """A focus node that breaks a constraint."""

    focus: Term
    value: Term | None = None
    path: Term | None = None  # where that is not the shape's own
    constraint: Term | None = None


#: Gives the focus nodes whose values, taken together, are wrong: too few, for instance.
CountTest: TypeAlias = Callable[[Nodes], Nodes]
FailureTest: TypeAlias = Callable[[Nodes], Iterable[Failure]]


@dataclass
class Shape:
    """Each test stands beside the constraint component that its results name."""

    node: Term
    path: Path
    path_node: Term | None
    value_tests: list[tuple[Term, ValueTest]] = field(default_factory=list)
    count_tests: list[tuple[Term, CountTest]] = field(default_factory=list)
    failure_tests: list[tuple[Term, FailureTest]] = field(default_factory=list)
    properties: list["Shape"] = field(default_factory=list)

    def failing(self, nodes: Nodes) -> Nodes:
        """The nodes that do not conform. One that has failed is not tried further."""
        failed: Nodes = set()
        for test in self._tests():
            if not nodes:
                break
            if wrong := test(nodes):
                failed |= wrong
                nodes = nodes - wrong
        return failed

    def _tests(self) -> Iterator[CountTest]:
        yield from (test for _, test in self.count_tests)
        if self.value_tests or self.properties:
            yield self._with_wrong_values
        if self.failure_tests:
            yield lambda nodes: {failure.focus for _, test in self.failure_tests for failure in test(nodes)}

    def _with_wrong_values(self, nodes: Nodes) -> Nodes:
        values = self.path.reach(nodes)
        wrong: Nodes = set()
        for test in [test for _, test in self.value_tests] + [shape.failing for shape in self.properties]:
            wrong |= test(values - wrong if wrong else values)
        return self._holding(nodes, wrong)

    def _holding(self, nodes: Nodes, values: Nodes) -> Nodes:
        return values if self.path_node is None or not values else nodes & self.path.inverse.image(values)

    def results(self, nodes: Nodes) -> Iterator[ShaclResult]:
        if not nodes:
            return
        for component, count_test in self.count_tests:
            yield from (ShaclResult(node, self.path_node, None, self.node, component) for node in count_test(nodes))
        for component, failure_test in self.failure_tests:
            for focus, value, path, constraint in failure_test(nodes):
                yield ShaclResult(focus, path or self.path_node, value, self.node, component, constraint)
        values = self.path.reach(nodes) if self.value_tests else set()
        for component, value_test in self.value_tests:
            wrong = value_test(values)
            for focus, value in self._pairs(nodes, wrong):
                yield ShaclResult(focus, self.path_node, value, self.node, component)
        values = self.path.image(nodes) if self.properties else set()
        for shape in self.properties:
            yield from shape.results(values) if self.path_node is None else self._nested(nodes, shape.results(values))

    def _pairs(self, nodes: Nodes, values: Nodes) -> Iterator[tuple[Term, Term]]:
        for focus in self._holding(nodes, values):
            yield from ((focus, value) for value in self.path.of(focus) if value in values)

    def _nested(self, nodes: Nodes, results: Iterable[ShaclResult]) -> Iterator[ShaclResult]:
        """SHACL gives a nested property shape's results once for each focus node that leads to them."""
        by_value: dict[Term, list[ShaclResult]] = {}
        for result in results:
            by_value.setdefault(result.focus, []).append(result)
        direct = self.path.image(nodes).intersection(by_value)
        for _, value in self._pairs(nodes, direct):
            yield from by_value[value]
        for deeper in by_value.keys() - direct:
            yield from by_value[deeper]
