"""Link each begrip and each actor in metadata to the concept that it names, with `rdfs:isDefinedBy`."""

from collections.abc import Iterator
from itertools import compress, repeat
from typing import NamedTuple, TypeAlias

from mdto_graph.begrippen import actors, begrip_gegevens, selectielijst
from mdto_graph.begrippen.findings import BegripChecker, BegripFinding
from mdto_graph.begrippen.registers import Register
from mdto_graph.begrippen.registry import Registry
from mdto_graph.formats.delivery import MERGED_PREFIX
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Column, Graph
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import MDTO, RDFS, Term, is_iri, is_literal, value_of

#: All that decides what a node resolves to: the node if it is itself a concept, its label and its code, and of its
#: list the IRI, the identificatie and the name (or the list's node, if that has no verwijzingNaam).
_Written: TypeAlias = tuple[Term | None, ...]


class _Outcome(NamedTuple):
    concept: Term | None
    warnings: list[BegripFinding]


def link_begrippen(graph: Graph, registry: Registry) -> list[Finding]:
    """Add `rdfs:isDefinedBy` to every begrip and actor that resolves, in place. Returns the warnings about them.

    Links to known concepts that are there already are worked out anew, so this can run again when the lists change.
    """
    checker = BegripChecker(registry)
    links: dict[Term, Term | None] = {}
    findings: dict[tuple[Term, BegripFinding], Finding] = {}
    for attribute in schema().begrip_attributes:
        nodes, concepts = _nodes(graph, attribute, registry)
        written_as = _as_written(graph, nodes, concepts, registry)
        outcomes = {one: _resolve(one, graph, attribute, registry, checker) for one in dict.fromkeys(written_as)}
        concept_of = {one: outcome.concept for one, outcome in outcomes.items()}
        found = dict(zip(nodes, map(concept_of.__getitem__, written_as), strict=True))
        copies = _split(graph, attribute, [node for node in links.keys() & found.keys() if links[node] != found[node]])
        for node, copy in copies.items():
            found[copy] = found.pop(node)
        links.update(found)
        if warned := {one for one, outcome in outcomes.items() if outcome.warnings}:
            for node, one in compress(zip(nodes, written_as, strict=True), map(warned.__contains__, written_as)):
                for warning in outcomes[one].warnings:
                    place = copies.get(node, node)
                    findings.setdefault((place, warning), warning.finding(place, attribute))
    actor_links, about_actors = actors.link_actors(graph, registry)
    _write(graph, links, actor_links, registry)
    return [*findings.values(), *about_actors, *selectielijst.check_appraisals(graph, links, registry)]


def _nodes(graph: Graph, attribute: Attribute, registry: Registry) -> tuple[list[Term], dict[Term, Term]]:
    """The attribute's distinct values, and those among them that the graph describes under a concept's own IRI.

    A concept that is not described as a begrip gets a node that does.
    """
    column = graph.column(attribute.term)
    values = dict.fromkeys(column.first.values())
    for more in column.more.values():
        values.update(more)
    labels, skolem = graph.column(MDTO.begripLabel).first, registry.iris.skolem_prefix
    concepts: dict[Term, Term] = {}
    written: dict[Term, Term] = {}
    for value in [value for value in values if value[0] != "_" and not value.startswith(skolem)]:
        if is_literal(value):
            del values[value]
        elif begrip := registry.concept(value):
            if value not in labels:
                written[value], triples = begrip_gegevens.as_triples(begrip, registry.list_of(begrip))
                graph.extend(triples)
                del values[value]
                values[written[value]] = None
            concepts[written.get(value, value)] = value
    _replace_values(graph, attribute, written)
    return list(values), concepts


def _as_written(graph: Graph, nodes: list[Term], concepts: dict[Term, Term], registry: Registry) -> list[_Written]:
    """One pass for each column, in C: an export in RDF spells out a begrip half a million times."""

    def along(predicate: Term, subjects: list[Term] | list[Term | None]) -> Iterator[Term | None]:
        first: dict[Term | None, Term] = graph.column(predicate).first  # type: ignore[assignment]
        return map(first.get, subjects) if first else repeat(None, len(subjects))

    lists = list(along(MDTO.begripBegrippenlijst, nodes))
    names = list(along(MDTO.verwijzingNaam, lists))
    if None in names:
        names = [name or node for name, node in zip(names, lists, strict=True)]
    schemes: dict[Term | None, Term] = {one.term: one.term for one in registry.lists.values()}
    columns = (
        map(concepts.get, nodes),
        along(MDTO.begripLabel, nodes),
        along(MDTO.begripCode, nodes),
        map(schemes.get, lists),
        along(MDTO.identificatieKenmerk, list(along(MDTO.verwijzingIdentificatie, lists))),
        names,
    )
    return list(zip(*columns, strict=True))


def _resolve(
    written_as: _Written, graph: Graph, attribute: Attribute, registry: Registry, checker: BegripChecker
) -> _Outcome:
    concept, label_term, code_term, *list_terms = written_as
    label, code = (value_of(term) if term and term[0] != "_" else "" for term in (label_term, code_term))
    references = [text for term in list_terms if term for text in _references(graph, term)]
    resolution = registry.resolve(label, value_of(concept) if concept else code, references, attribute.name)
    found = resolution.begrip
    return _Outcome(found.term if found else None, checker.check(resolution, label, code, references, attribute))


def _references(graph: Graph, term: Term) -> Iterator[str]:
    """The ways in which a term may name a list. In RDF the list can be an informatieobject instead of a verwijzing."""
    if is_literal(term) or is_iri(term):
        yield value_of(term)
    for identificatie in graph.values(term, MDTO.identificatie):
        yield graph.string(identificatie, MDTO.identificatieKenmerk) or ""
    if name := graph.string(term, MDTO.naam):
        yield name


def _split(graph: Graph, attribute: Attribute, shared: list[Term]) -> dict[Term, Term]:
    """Give the attribute its own copy of nodes that mean something else under another attribute."""
    copies = {node: begrip_gegevens.blank(node, attribute.name) for node in sorted(shared)}
    copies |= {node: f"{node}-{attribute.name}" for node in copies if node.startswith(MERGED_PREFIX)}  # still merged
    for node, copy in copies.items():
        graph.extend((copy, predicate, value) for predicate, value in graph.about(node))
    _replace_values(graph, attribute, copies)
    return copies


def _replace_values(graph: Graph, attribute: Attribute, new: dict[Term, Term]) -> None:
    if new:
        graph.columns[attribute.term] = Column((s, new.get(o, o)) for s, o in graph.column(attribute.term))


def _write(
    graph: Graph, links: dict[Term, Term | None], actor_links: dict[Term, actors.Links], registry: Registry
) -> None:
    """Replace earlier links to concepts. A stated link to a register stays where linking finds none of its own."""
    before = graph.column(RDFS.isDefinedBy)
    minted = registry.iris.term("id/begrip/")[:-1]
    known = {value for value in before.values() if value.startswith(minted) or registry.concept(value)}
    registered = set(filter(registry.registers.entry, known))

    def register_of(term: Term) -> Register | None:
        return entry.register if (entry := registry.registers.entry(term)) else None

    def is_replaced(node: Term, value: Term) -> bool:
        if node in links:
            return value in known and (links[node] is not None or value not in registered)
        if node not in actor_links:
            return False
        return value.startswith(minted) or (
            value in registered and register_of(value) in map(register_of, actor_links[node])
        )

    column = Column()
    column.first = {node: concept for node, concept in links.items() if concept}
    column.extend((node, link) for node, found in actor_links.items() for link in found)
    column.extend(pair for pair in before if not is_replaced(*pair))
    if column or before:
        graph.columns[RDFS.isDefinedBy] = column
