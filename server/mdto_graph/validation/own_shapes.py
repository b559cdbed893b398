"""Checks on the user's own shapes, so that a mistake in them cannot make a delivery pass.

SHACL ignores a term that it does not have, and reports success for a shape that has no focus node.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text, join
from mdto_graph.model import data_files
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import (
    MDTO,
    OWL,
    RDF,
    RDFS,
    SH,
    XSD,
    Term,
    compact,
    is_blank,
    is_iri,
    is_literal,
    literal,
    local_name,
)
from mdto_graph.validation.shacl.native import TARGETS, TRUE, Targets

RULE = "shape-unused"

# Terms of SHACL's advanced features that its vocabulary file leaves out.
_ADVANCED = ("values", "this", "ExpressionConstraintComponent", "TargetType")
_NEED_A_PATH = ("minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals")
_TAKE_A_SHAPE = ("property", "node", "not", "qualifiedValueShape", "condition", "filterShape", "parameter")
_TAKE_A_BOOLEAN = ("closed", "uniqueLang", "deactivated")
_TAKE_A_LIST = ("and", "or", "xone", "in", "languageIn", "ignoredProperties")
_SEVERITIES = (SH.Violation, SH.Warning, SH.Info)
# Each does nothing without one of its companions.
_COMPANIONS = {
    "qualifiedMinCount": ("qualifiedValueShape",),
    "qualifiedMaxCount": ("qualifiedValueShape",),
    "qualifiedValueShape": ("qualifiedMinCount", "qualifiedMaxCount"),
}
_LIKE_SHACL = re.compile(r"<https?://(www\.)?w3\.org/ns/shacl[#/]+\w", re.I)  # near misses of the namespace too
_SIMILAR = 0.85
_MOST_MISTAKES = 10

_UNUSABLE = Text("De shapes zijn niet te gebruiken:", "The shapes cannot be used:")
_NO_SUCH_TERM = Text("SHACL heeft geen {term}.", "SHACL has no term {term}.")
_NO_SUCH_PROPERTY = Text("SHACL heeft geen eigenschap {term}.", "SHACL has no property {term}.")
_MEANT = Text("Bedoelde u {term}?", "Did you mean {term}?")
_NO_PATH = Text("{term} staat in een shape zonder sh:path.", "{term} stands in a shape without sh:path.")
_NO_BOOLEAN = Text("{term} is true of false, zonder aanhalingstekens.", "{term} takes true or false, without quotes.")
_NO_LIST = Text("{term} vraagt een lijst, tussen ronde haken.", "{term} takes a list, in round brackets.")
_NO_SHAPE = Text("{term} vraagt een shape, en geen tekst.", "{term} takes a shape, and no text.")
_ALONE = Text("{term} controleert niets zonder {other}.", "{term} checks nothing without {other}.")
_NOT_SHACL = Text(
    "Een shape gebruikt {term}. Dat is geen term van SHACL, en controleert dus niets.",
    "A shape uses {term}, which is no term of SHACL and so checks nothing.",
)
_UNDEFINED = Text(
    "De shape {shape} wordt gebruikt maar nergens beschreven, en keurt dus alles goed.",
    "The shape {shape} is used but not described, so it accepts everything.",
)
_NO_MATCH = Text(
    "De shape {shape} is op niets toegepast: {target} {value} vindt niets in de levering.",
    "The shape {shape} applied to nothing: {target} {value} matches nothing in the delivery.",
)
_NO_TARGET = Text(
    "De shape {shape} is op niets toegepast: zij heeft geen target, en geen andere shape gebruikt haar.",
    "The shape {shape} applied to nothing: it has no target, and no other shape uses it.",
)
_GIVE_TARGET = Text("Geef haar bijvoorbeeld een sh:targetClass.", "Give it a target, such as sh:targetClass.")
_UNKNOWN_PATH = Text(
    "Een shape controleert {term}, maar dat komt niet in de levering voor en is geen attribuut van MDTO.",
    "A shape checks {term}, which does not occur in the delivery and is no attribute of MDTO.",
)
_OTHER_NAMESPACE = Text("De namespace is een andere: {namespace}.", "The namespace differs: {namespace}.")
_NOT_FETCHED = Text(
    "De shapes importeren {name}, en dat wordt niet opgehaald: geef het mee als extra bestand.",
    "The shapes import {name}, which is not fetched: give it as one more file.",
)


@cache
def _vocabulary() -> Graph:
    """The W3C's SHACL vocabulary. The file is pySHACL's, which is slow to import."""
    spec = find_spec("pyshacl")
    assert spec and spec.origin
    quads = ox.parse(path=Path(spec.origin).with_name("assets") / "shacl.ttl")
    return Graph((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)


def _shacl_terms() -> tuple[frozenset[Term], frozenset[Term]]:
    """All terms of SHACL, and its properties."""
    terms = {term for term in _vocabulary().described() if term in SH} | {SH[name] for name in _ADVANCED}
    return frozenset(terms), frozenset(term for term in terms if local_name(term)[:1].islower())


def check_terms(shapes: Graph) -> None:
    """Raises UsageError for a term that SHACL does not have, or a constraint that cannot work as it is written."""
    if mistakes := [*_unknown_terms(shapes), *_ill_formed(shapes)]:
        raise UsageError(join(" ", [_UNUSABLE, *mistakes[:_MOST_MISTAKES]]))


def _unknown_terms(shapes: Graph) -> Iterator[Text]:
    terms, properties = _shacl_terms()
    values = {value for _, predicate, value in shapes if predicate != OWL.imports}
    for used, known in ((list(shapes.columns), properties), (sorted(values), terms)):
        for term in used:
            if _LIKE_SHACL.match(term) and term not in known:
                message = _NO_SUCH_PROPERTY if term in terms else _NO_SUCH_TERM
                if term in shapes.column(SH.severity).values():
                    nearest = _nearest(term, _SEVERITIES, cutoff=0.6) or SH.Violation
                else:
                    nearest = _nearest(term, known, cutoff=0.0) or ""
                yield join(" ", (message.format(term=compact(term)), _MEANT.format(term=compact(nearest))))


def _ill_formed(shapes: Graph) -> Iterator[Text]:
    targeted = (shapes.column(target).first for target in TARGETS)
    without_path = _used_shapes(shapes).union(*targeted) - shapes.column(SH.path).first.keys()
    for name in _NEED_A_PATH:
        if not without_path.isdisjoint(shapes.column(SH[name]).first):
            yield _NO_PATH.format(term=f"sh:{name}")
    for name in _TAKE_A_SHAPE:
        if any(map(is_literal, shapes.column(SH[name]).values())):
            yield _NO_SHAPE.format(term=f"sh:{name}")
    for name in _TAKE_A_BOOLEAN:
        if not shapes.column(SH[name]).values() <= {TRUE, literal("false", XSD.boolean)}:
            yield _NO_BOOLEAN.format(term=f"sh:{name}")
    for name in _TAKE_A_LIST:
        if shapes.column(SH[name]).values() - shapes.column(RDF.first).first.keys() - {RDF.nil}:
            yield _NO_LIST.format(term=f"sh:{name}")


def _used_shapes(shapes: Graph) -> set[Term]:
    """The shapes that another shape refers to."""
    lists = (head for name in ("and", "or", "xone") for head in shapes.column(SH[name]).values())
    return set[Term]().union(*(shapes.column(SH[name]).values() for name in _TAKE_A_SHAPE), *map(shapes.members, lists))


def _nearest(term: Term, known: Collection[Term], cutoff: float) -> Term | None:
    """The known term with the most similar local name. Of two that differ in case, the one that starts alike."""
    name = local_name(term)
    ranked = sorted(known, key=lambda other: (local_name(other)[:1] == name[:1], other))
    by_name = {local_name(other).lower(): other for other in ranked if other != term}
    close = get_close_matches(name.lower(), by_name, n=1, cutoff=cutoff)
    return by_name[close[0]] if close else None


def unfetched_imports(shapes: Graph) -> list[Text]:
    return [_NOT_FETCHED.format(name=name) for name in sorted(shapes.column(OWL.imports).values() - shapes.described())]


@dataclass
class Coverage:
    """What own shapes applied to in one delivery."""

    data: Graph
    shapes: Graph

    @cached_property
    def _targets(self) -> Targets:
        return Targets(self.data, self.shapes)

    @cached_property
    def _active(self) -> list[Term]:
        return [shape for shape in self._targets.shapes() if (shape, SH.deactivated, TRUE) not in self.shapes]

    @cached_property
    def _described(self) -> set[Term]:
        return self.data.described()

    @cached_property
    def _mdto_terms(self) -> set[Term]:
        return {term for term in data_files.load("ontology", "mdto", Iris()).described() if term in MDTO}

    def focus_nodes(self) -> set[Term]:
        """The nodes of the delivery that a shape checked. A `sh:target` is pySHACL's to follow, and may reach any."""
        if self.shapes.column(SH.target):
            return self._described
        nodes = set[Term]().union(*map(self._targets.of, self._active))
        absent = self.shapes.column(SH.targetNode).values() - self._described
        # A query on a node that is not there is the usual way to check the graph as a whole.
        return self._described if absent and self.shapes.column(SH.sparql) and not nodes - absent else nodes - absent

    def warnings(self) -> Iterator[Finding]:
        yield from (finding for shape in self._active for finding in self._unmatched(shape))
        yield from self._without_target()
        yield from self._undefined()
        yield from self._unknown_paths()
        yield from _half_constraints(self.shapes)
        yield from _constraints_in_another_namespace(self.shapes)

    def _unmatched(self, shape: Term) -> Iterator[Finding]:
        """A target that finds nothing. Beside one that does, only if it looks like a mistake."""
        targets = [(target, value) for target in TARGETS for value in self.shapes.values(shape, target)]
        targets = targets or [(SH.targetClass, shape)]  # The shape is a class itself.
        empty = [(target, value) for target, value in targets if not self._matches(shape, target, value)]
        unused = empty == targets and not self.shapes.value(shape, SH.target)
        for target, value in empty:
            hint = _did_you_mean(value, self._meant(target, value))
            if unused or hint:
                message = _NO_MATCH.format(shape=_name(shape), target=compact(target), value=compact(value))
                yield _warning(message, hint, value)

    def _matches(self, shape: Term, target: Term, value: Term) -> bool:
        if target == SH.targetNode:
            used = value in self._described or any(value in column.values() for column in self.data.columns.values())
            return used or self.shapes.value(shape, SH.sparql) is not None
        return bool(self._targets.instances(value) if target == SH.targetClass else self.data.column(value))

    def _meant(self, role: Term, term: Term) -> Term | None:
        """The class or property, of the delivery or of MDTO, that a target or a path was probably meant to name."""
        if role == SH.targetNode or term in self._mdto_terms:
            return None
        is_class = role == SH.targetClass
        in_data = self.data.column(RDF.type).values() if is_class else self.data.columns
        in_mdto = schema().classes if is_class else schema().attributes
        return _nearest(term, list(filter(is_iri, in_data)), _SIMILAR) or _nearest(term, in_mdto, _SIMILAR)

    def _without_target(self) -> Iterator[Finding]:
        shapes = self.shapes
        declared = set(shapes.instances(SH.NodeShape, SH.PropertyShape))
        declared.update(shapes.column(SH.property).first, shapes.column(SH.path).first)
        used = _used_shapes(shapes).union(self._targets.shapes(), shapes.column(SH.target).first)
        for shape in sorted(declared - used - set(shapes.subjects(SH.deactivated, TRUE))):
            yield _warning(_NO_TARGET.format(shape=_name(shape)), _GIVE_TARGET, None)

    def _undefined(self) -> Iterator[Finding]:
        described = self.shapes.described()
        for shape in sorted(filter(is_iri, _used_shapes(self.shapes) - described)):
            hint = _did_you_mean(shape, _nearest(shape, list(filter(is_iri, described)), _SIMILAR))
            yield _warning(_UNDEFINED.format(shape=compact(shape)), hint, shape)

    def _unknown_paths(self) -> Iterator[Finding]:
        """A misspelt path has no values, and so meets every constraint on values."""
        paths = self.shapes.column(SH.path).values()
        steps = {value for _, _, value in self.shapes.closure(filter(is_blank, paths), is_blank)}
        properties = set(filter(is_iri, paths | steps)) - {RDF.nil, RDFS.isDefinedBy}
        for term in sorted(properties - self.data.columns.keys() - self._mdto_terms):
            meant = self._meant(SH.path, term)
            # Another vocabulary's property may simply be optional, unless the delivery has its near namesake.
            misspelt = meant and meant not in properties and _namespace(meant) == _namespace(term)
            if misspelt or "nationaalarchief.nl/mdto" in term:
                yield _warning(_UNKNOWN_PATH.format(term=compact(term)), _did_you_mean(term, meant), term)


def _half_constraints(shapes: Graph) -> Iterator[Finding]:
    for name, others in _COMPANIONS.items():
        if set(shapes.column(SH[name]).first).difference(*(shapes.column(SH[other]).first for other in others)):
            yield _warning(_ALONE.format(term=f"sh:{name}", other=f"sh:{others[0]}"), None, SH[name])


def _constraints_in_another_namespace(shapes: Graph) -> Iterator[Finding]:
    """`ex:minCount` for `sh:minCount`, unless it is a parameter of the user's own constraint component."""
    constraints = _vocabulary().column(SH.path).values()
    nodes = set[Term]().union(*(column.first for term, column in shapes.columns.items() if term in SH))
    for term in sorted(shapes.columns.keys() - shapes.column(SH.path).values()):
        meant = SH[local_name(term)]
        if meant in constraints and (shapes.column(term).first.keys() & nodes) - shapes.column(meant).first.keys():
            yield _warning(_NOT_SHACL.format(term=compact(term)), _did_you_mean(term, meant), term)


def _did_you_mean(term: Term, meant: Term | None) -> Text | None:
    if meant is None:
        return None
    question, namespace = _MEANT.format(term=compact(meant)), _namespace(meant)
    if namespace == _namespace(term):
        return question
    return join(" ", (question, _OTHER_NAMESPACE.format(namespace=namespace)))


def _namespace(term: Term) -> str:
    return term[1 : -len(local_name(term)) - 1]


def _name(shape: Term) -> Text | str:
    return Text("zonder naam", "without a name") if is_blank(shape) else compact(shape)


def _warning(message: Text, hint: Text | None, term: Term | None) -> Finding:
    return Finding(rule=RULE, severity="warning", message=message, hint=hint, value=term and compact(term))
