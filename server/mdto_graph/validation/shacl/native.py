"""The fast engine: SHACL Core and simple SHACL-SPARQL, one constraint at a time over all its nodes.

It knows no MDTO rule. All shapes are read before any is tried, so a shapes graph is evaluated whole or not at all.
"""

import operator
from collections import Counter
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import chain

from mdto_graph.i18n import Text
from mdto_graph.model.findings import ShaclResult
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import OWL, RDF, RDFS, SH, XSD, Term, compact, language_of, literal, local_name
from mdto_graph.processes.forked_map import forked_map
from mdto_graph.validation.shacl.paths import EmptyPath, Nodes, OneOrMore, Path, Paths
from mdto_graph.validation.shacl.shape import CountTest, Failure, FailureTest, Shape
from mdto_graph.validation.shacl.sparql_constraints import sparql_test
from mdto_graph.validation.shacl.unsupported import Unsupported
from mdto_graph.validation.shacl.value_constraints import VALUE_TESTS, ValueTest, in_order, whole_number

TRUE = literal("true", XSD.boolean)
TARGETS = (SH.targetNode, SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf)
# Properties of a shape that are no constraint by themselves.
_NO_CONSTRAINT = {
    *TARGETS,
    *(SH[name] for name in ("path", "severity", "message", "deactivated", "name", "description", "order", "group")),
    *(SH[name] for name in ("defaultValue", "flags", "ignoredProperties", "declare", "prefixes")),
    *(SH[name] for name in ("qualifiedValueShape", "qualifiedValueShapesDisjoint")),
}
# These reach beyond the shape that has them, or beyond any shape.
_NEEDS_PYSHACL = (SH.parameter, SH.target, SH.rule, SH.entailment)
_WORTH_TWO_CORES = 300_000  # triples


def evaluate(data: Graph, shapes: Graph) -> list[ShaclResult]:
    """Every validation result. Raises Unsupported rather than skip a constraint."""
    for predicate in _NEEDS_PYSHACL:
        if shapes.column(predicate):
            raise Unsupported(compact(predicate))
    targets = Targets(data, shapes)
    compiler = _Compiler(data, shapes, targets)
    compiled = [compiler.shape(node) for node in targets.shapes()]
    results_of = partial(_results, targets)
    if len(data) < _WORTH_TWO_CORES:
        return list(chain.from_iterable(map(results_of, compiled)))
    for kind in shapes.column(SH.targetClass).values():
        targets.instances(kind)  # Both processes need these.
    return list(chain.from_iterable(forked_map(results_of, compiled)))


def _results(targets: "Targets", shape: Shape) -> list[ShaclResult]:
    return list(shape.results(targets.of(shape.node)))


class Targets:
    """The focus nodes of shapes, by the targets of SHACL Core."""

    def __init__(self, data: Graph, shapes: Graph) -> None:
        self._data, self._shapes = data, shapes
        self.paths = Paths(data, shapes)
        self._instances: dict[Term, Nodes] = {}

    @cached_property
    def _implicit(self) -> set[Term]:
        """The shapes that are a class too, and so target their own instances."""
        subclasses = OneOrMore(Paths(self._shapes, self._shapes).predicate(RDFS.subClassOf).inverse)
        classes = self._shapes.instances(RDFS.Class, OWL.Class, *subclasses.image({RDFS.Class}))
        return {node for node in classes if any(predicate in SH for predicate, _ in self._shapes.about(node))}

    def shapes(self) -> list[Term]:
        """The shapes that have a target."""
        explicit = (self._shapes.column(target).first for target in TARGETS)
        return list(dict.fromkeys(chain(*explicit, sorted(self._implicit))))

    def of(self, shape: Term) -> Nodes:
        nodes, classes, subjects_of, objects_of = (self._shapes.values(shape, target) for target in TARGETS)
        classes += (shape,) if shape in self._implicit else ()
        if len(classes) == 1 and not (nodes or subjects_of or objects_of):
            return self.instances(classes[0])
        subjects = (self._data.column(predicate).first for predicate in subjects_of)
        objects = (self._data.column(predicate).values() for predicate in objects_of)
        return set(nodes).union(*map(self.instances, classes), *subjects, *objects)

    def instances(self, kind: Term) -> Nodes:
        if kind not in self._instances:
            subclasses = OneOrMore(self.paths.predicate(RDFS.subClassOf).inverse).image({kind})
            direct = self.paths.predicate(RDF.type).inverse.of
            self._instances[kind] = set(direct(kind)).union(*map(direct, subclasses))
        return self._instances[kind]


class _Compiler:
    """Turns the nodes of a shapes graph into `Shape` objects for one data graph."""

    def __init__(self, data: Graph, shapes: Graph, targets: Targets) -> None:
        self._data, self._shapes, self._paths, self._targets = data, shapes, targets.paths, targets
        self._read: dict[Term, Shape | None] = {}

    def shape(self, node: Term) -> Shape:
        if node not in self._read:
            self._read[node] = None
            self._read[node] = self._build(node)
        shape = self._read[node]
        if shape is None:
            raise Unsupported(Text("een recursieve shape", "a recursive shape"))
        return shape

    def _build(self, node: Term) -> Shape:
        path_node, *surplus = self._shapes.values(node, SH.path) or (None,)
        if surplus:
            raise Unsupported(Text("een shape met meer dan één pad", "a shape with several paths"))
        shape = Shape(node, self._paths.read(path_node) if path_node else EmptyPath(), path_node)
        if (node, SH.deactivated, TRUE) in self._shapes:
            return shape
        for parameter, value in self._shapes.about(node):
            if parameter in SH and parameter not in _NO_CONSTRAINT:
                self._add(shape, parameter, value)
        return shape

    def _add(self, shape: Shape, parameter: Term, value: Term) -> None:
        name = "SPARQL" if parameter == SH.sparql else local_name(parameter)
        component = SH[f"{name[0].upper()}{name[1:]}ConstraintComponent"]
        if parameter == SH.property:
            shape.properties.append(self.shape(value))
        elif parameter in VALUE_TESTS:
            shape.value_tests.append((component, VALUE_TESTS[parameter](self._shapes, shape.node, value)))
        elif value_test := self._value_test(parameter, value):
            shape.value_tests.append((component, value_test))
        elif count_test := self._count_test(shape, parameter, value):
            shape.count_tests.append((component, count_test))
        elif failure_test := self._failure_test(shape, parameter, value):
            shape.failure_tests.append((component, failure_test))
        else:
            raise Unsupported(compact(parameter))

    def _value_test(self, parameter: Term, value: Term) -> ValueTest | None:
        """The constraints that look at a value's class, or try other shapes on it."""
        name = local_name(parameter)
        if name == "class":
            return lambda values: values - self._targets.instances(value)
        if name == "node":
            return self.shape(value).failing
        if name == "not":
            failing = self.shape(value).failing
            return lambda values: values - failing(values)
        if name in _LOGIC:
            options = [self.shape(member) for member in self._shapes.members(value)]
            return lambda values: _LOGIC[name](options, values)
        return None

    def _count_test(self, shape: Shape, parameter: Term, value: Term) -> CountTest | None:
        path = shape.path
        match parameter:
            case SH.minCount:
                return _at_least(path, whole_number(value))
            case SH.maxCount:
                return _at_most(path, whole_number(value))
            case SH.hasValue:
                return lambda nodes: nodes - path.inverse.image({value})
            case SH.qualifiedMinCount | SH.qualifiedMaxCount:
                return self._qualified(shape, whole_number(value), at_least=parameter == SH.qualifiedMinCount)
        return None

    def _qualified(self, shape: Shape, bound: int, *, at_least: bool) -> CountTest:
        wanted = self._shapes.value(shape.node, SH.qualifiedValueShape)
        if wanted is None:
            return lambda nodes: set()
        qualifies, path = self.shape(wanted), shape.path
        siblings = [self.shape(other) for other in self._siblings(shape.node) - {wanted}]

        def test(nodes: Nodes) -> Nodes:
            values = path.reach(nodes)
            values = values - qualifies.failing(values)
            for sibling in siblings:
                values = sibling.failing(values)
            holding = nodes & path.inverse.image(values)
            counts = Counter(node for node, value in path.pairs(holding) if value in values)
            if at_least:
                return nodes - {node for node, count in counts.items() if count >= bound} if bound else set()
            return {node for node, count in counts.items() if count > bound}

        return test

    def _siblings(self, shape: Term) -> set[Term]:
        shapes = self._shapes
        if (shape, SH.qualifiedValueShapesDisjoint, TRUE) not in shapes:
            return set()
        beside = (
            other for parent in shapes.subjects(SH.property, shape) for other in shapes.values(parent, SH.property)
        )
        return {wanted for other in beside for wanted in shapes.values(other, SH.qualifiedValueShape)}

    def _failure_test(self, shape: Shape, parameter: Term, value: Term) -> FailureTest | None:
        path = shape.path
        match parameter:
            case SH.equals:
                other = self._paths.predicate(value)
                return lambda nodes: (Failure(*pair) for pair in set(path.pairs(nodes)) ^ set(other.pairs(nodes)))
            case SH.disjoint:
                other = self._paths.predicate(value)
                return lambda nodes: (Failure(*pair) for pair in path.among(other.pairs(nodes)))
            case SH.lessThan | SH.lessThanOrEquals:
                other = self._paths.predicate(value)
                holds = operator.lt if parameter == SH.lessThan else operator.le
                return lambda nodes: (
                    Failure(node, low) for node, low in path.pairs(nodes) for high in other.of(node)
                    if not in_order(low, holds, high)
                )  # fmt: skip
            case SH.uniqueLang:
                return lambda nodes: _repeated_languages(path, nodes) if value == TRUE else ()
            case SH.closed:
                return lambda nodes: self._not_allowed(shape, nodes) if value == TRUE else ()
            case SH.sparql:
                return sparql_test(self._data, self._shapes, shape, value)
        return None

    def _not_allowed(self, shape: Shape, nodes: Nodes) -> Iterator[Failure]:
        shapes = self._shapes
        allowed = {shapes.value(own, SH.path) for own in shapes.values(shape.node, SH.property)}
        allowed.update(*map(shapes.members, shapes.values(shape.node, SH.ignoredProperties)))
        values = shape.path.image(nodes)
        for predicate in self._data.columns.keys() - allowed:
            for subject, value in self._paths.predicate(predicate).pairs(values):
                yield from (Failure(node, value, predicate) for node in shape.path.inverse.of(subject) if node in nodes)


def _and(options: list[Shape], values: Nodes) -> Nodes:
    return set[Term]().union(*(option.failing(values) for option in options))


def _or(options: list[Shape], values: Nodes) -> Nodes:
    for option in options:
        values = option.failing(values)
    return values


def _xone(options: list[Shape], values: Nodes) -> Nodes:
    passes = Counter(chain.from_iterable(values - option.failing(values) for option in options))
    return {value for value in values if passes[value] != 1}


_LOGIC = {"and": _and, "or": _or, "xone": _xone}


def _at_least(path: Path, least: int) -> CountTest:
    if least == 1:
        return path.lacking
    return lambda nodes: {node for node in nodes if len(path.of(node)) < least}


def _at_most(path: Path, most: int) -> CountTest:
    if most == 0:
        return path.having
    return lambda nodes: {node for node in path.several(nodes) if len(path.of(node)) > most}


def _repeated_languages(path: Path, nodes: Nodes) -> Iterator[Failure]:
    for node in path.several(nodes):
        languages = Counter(map(language_of, path.of(node)))
        yield from (Failure(node) for language, count in languages.items() if language and count > 1)
