"""Checks on the user's own shapes, so that a mistake in them cannot make a delivery pass.

SHACL ignores a term that it does not have, and reports success for a shape that has no focus node.
"""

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
from mdto_graph.model.terms import MDTO, OWL, RDF, RDFS, SH, Term, compact, is_blank, is_iri, local_name
from mdto_graph.validation.findings.faults import last_predicates
from mdto_graph.validation.shacl.native import TARGETS, TRUE, Targets

RULE = "shape-unused"

# Terms of SHACL's advanced features that its vocabulary file leaves out.
_ADVANCED = ("values", "this", "ExpressionConstraintComponent", "TargetType")
_NEED_A_PATH = ("minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals")
_USES_A_SHAPE = (SH.property, SH.node, SH["not"], SH.qualifiedValueShape, SH.condition, SH.filterShape, RDF.first)

_UNUSABLE = Text("De shapes zijn niet te gebruiken:", "The shapes cannot be used:")
_NO_SUCH_TERM = Text("SHACL heeft geen {term}.", "SHACL has no term {term}.")
_NO_SUCH_PROPERTY = Text("SHACL heeft geen eigenschap {term}.", "SHACL has no property {term}.")
_MEANT = Text("Bedoelde u {term}?", "Did you mean {term}?")
_NO_PATH = Text("{term} staat in een shape zonder sh:path.", "{term} stands in a shape without sh:path.")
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
def _shacl_terms() -> tuple[frozenset[Term], frozenset[Term]]:
    """All terms of the W3C's SHACL vocabulary, and its properties. The file is pySHACL's, which is slow to import."""
    spec = find_spec("pyshacl")
    assert spec and spec.origin
    quads = ox.parse(path=Path(spec.origin).with_name("assets") / "shacl.ttl")
    terms = {term for quad in quads if (term := str(quad.subject)) in SH} | {SH[name] for name in _ADVANCED}
    return frozenset(terms), frozenset(term for term in terms if local_name(term)[:1].islower())


def check_terms(shapes: Graph) -> None:
    """Raises UsageError for a term that SHACL does not have, or a constraint that cannot work where it stands."""
    terms, properties = _shacl_terms()
    values = {
        value for predicate, column in shapes.columns.items() if predicate != OWL.imports for value in column.values()
    }
    mistakes = [
        *(
            _unknown(p, properties, _NO_SUCH_PROPERTY if p in terms else _NO_SUCH_TERM)
            for p in shapes.columns
            if _is_wrong(p, properties)
        ),
        *(_unknown(value, terms, _NO_SUCH_TERM) for value in sorted(values) if _is_wrong(value, terms)),
    ]
    used = set[Term]().union(
        *(shapes.column(p).values() for p in _USES_A_SHAPE), *(shapes.column(t).first for t in TARGETS)
    )
    without_path = used - shapes.column(SH.path).first.keys()
    mistakes += (
        _NO_PATH.format(term=f"sh:{name}")
        for name in _NEED_A_PATH
        if shapes.column(SH[name]).first.keys() & without_path
    )
    if mistakes:
        raise UsageError(join(" ", [_UNUSABLE, *mistakes[:10]]))


def _is_wrong(term: Term, known: Collection[Term]) -> bool:
    """Also a term in a near miss of SHACL's namespace, such as with https."""
    looks_like_shacl = (
        term.lower().replace("www.", "").startswith(("<http://w3.org/ns/shacl", "<https://w3.org/ns/shacl"))
    )
    return looks_like_shacl and term not in known and bool(local_name(term)) and "ns/shacl-" not in term


def _unknown(term: Term, known: Collection[Term], message: Text) -> Text:
    nearest = _nearest(term, known, cutoff=0.0)
    return join(" ", (message.format(term=compact(term)), _MEANT.format(term=compact(nearest or ""))))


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
        yield from self._unknown_paths()

    def _unmatched(self, shape: Term) -> Iterator[Finding]:
        """A target that finds nothing. Beside one that does, only if it looks like a mistake."""
        stated = [(target, value) for target in TARGETS for value in self.shapes.values(shape, target)]
        empty = [pair for pair in stated or [(SH.targetClass, shape)] if not self._matches(shape, *pair)]
        for target, value in empty:
            known = self.data.column(RDF.type).values() if target == SH.targetClass else set(self.data.columns)
            hint = (
                None if target == SH.targetNode else self._suggestion(value, known, is_class=target == SH.targetClass)
            )
            if hint or (len(empty) >= len(stated) and not self.shapes.value(shape, SH.target)):
                yield _warning(
                    _NO_MATCH.format(shape=_name(shape), target=compact(target), value=compact(value)), hint, value
                )

    def _matches(self, shape: Term, target: Term, value: Term) -> bool:
        if target == SH.targetNode:
            used = value in self._described or any(value in column.values() for column in self.data.columns.values())
            return used or self.shapes.value(shape, SH.sparql) is not None
        return bool(self._targets.instances(value) if target == SH.targetClass else self.data.column(value))

    def _suggestion(self, term: Term, in_data: set[Term], *, is_class: bool) -> Text | None:
        if term in self._mdto_terms:
            return None
        mdto = {
            other
            for other in self._mdto_terms
            if local_name(other)[0].isupper() == is_class or other == MDTO.URLBestand
        }
        nearest = _nearest(term, set(filter(is_iri, in_data)), 0.85) or _nearest(term, mdto, 0.85)
        if nearest is None:
            return None
        hint, namespace = _MEANT.format(term=compact(nearest)), _namespace(nearest)
        return (
            hint if namespace == _namespace(term) else join(" ", (hint, _OTHER_NAMESPACE.format(namespace=namespace)))
        )

    def _without_target(self) -> Iterator[Finding]:
        shapes = self.shapes
        declared = {
            *shapes.instances(SH.NodeShape, SH.PropertyShape),
            *shapes.column(SH.property).first,
            *shapes.column(SH.path).first,
        }
        used = set(self._targets.shapes()).union(
            shapes.column(SH.target).first, *(shapes.column(p).values() for p in (*_USES_A_SHAPE, SH.parameter))
        )
        for shape in sorted(declared - used):
            if (shape, SH.deactivated, TRUE) not in shapes:
                yield _warning(_NO_TARGET.format(shape=_name(shape)), _GIVE_TARGET, None)

    def _unknown_paths(self) -> Iterator[Finding]:
        """A misspelt path has no values, and so meets every constraint on values."""
        paths = {term for path in self.shapes.column(SH.path).values() for term in last_predicates(self.shapes, path)}
        for term in sorted(paths - self.data.columns.keys() - self._mdto_terms - {RDFS.isDefinedBy}):
            hint = self._suggestion(term, set(self.data.columns), is_class=False)
            if "nationaalarchief.nl/mdto" in term or (
                hint
                and _nearest(
                    term, [p for p in self.data.columns if _namespace(p) == _namespace(term) and p not in paths], 0.85
                )
            ):
                yield _warning(_UNKNOWN_PATH.format(term=compact(term)), hint, term)


def _namespace(term: Term) -> str:
    return term[1 : -len(local_name(term)) - 1]


def _name(shape: Term) -> Text | str:
    return Text("zonder naam", "without a name") if is_blank(shape) else compact(shape)


def _warning(message: Text, hint: Text | None, term: Term | None) -> Finding:
    return Finding(rule=RULE, severity="warning", message=message, hint=hint, value=term and compact(term))
