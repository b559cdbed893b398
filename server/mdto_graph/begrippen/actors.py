"""Link each actor in metadata to the organisation that its identificatie names."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from mdto_graph.begrippen import findings
from mdto_graph.begrippen.findings import BegripFinding
from mdto_graph.begrippen.registers import actor_attributes
from mdto_graph.begrippen.registry import Begrip, Registry
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, Term, value_of

Links = tuple[Term, ...]


class _Outcome(NamedTuple):
    links: Links
    warnings: list[BegripFinding]


_NOTHING = _Outcome((), [])


def link_actors(graph: Graph, registry: Registry) -> tuple[dict[Term, Links], list[Finding]]:
    """The links of each actor that has any, and the warnings. The graph is left as it is."""
    links: dict[Term, Links] = {}
    warnings: list[Finding] = []
    for attribute in actor_attributes():
        column = graph.column(attribute.term)
        nodes = list(dict.fromkeys([*column.first.values(), *(v for more in column.more.values() for v in more)]))
        for node, outcome in (*_references(graph, nodes, registry), *_described_actors(graph, nodes, registry)):
            if outcome.links:
                links[node] = outcome.links
            warnings += (warning.finding(node, attribute) for warning in outcome.warnings)
    return links, warnings


def identify(registry: Registry, kenmerk: str, bron: str) -> list[Begrip]:
    """The organisation with this identificatie; and first its entry in TOOI, where a loaded register gives both."""
    found = registry.resolve_actor(kenmerk, bron).begrip
    return [] if found is None else [*filter(None, [registry.equivalent(found)]), found]


def _references(graph: Graph, nodes: list[Term], registry: Registry) -> Iterator[tuple[Term, _Outcome]]:
    """The verwijzingen among the nodes. An export repeats a few actors many times, so each is resolved once."""

    def along(predicate: Term, subjects: Sequence[Term | None]) -> list[Term | None]:
        first: dict[Term | None, Term] = graph.column(predicate).first  # type: ignore[assignment]
        return list(map(first.get, subjects))

    identificaties = along(MDTO.verwijzingIdentificatie, nodes)
    columns = (along(MDTO.identificatieKenmerk, identificaties), along(MDTO.identificatieBron, identificaties))
    written = list(zip(*columns, along(MDTO.verwijzingNaam, nodes), strict=True))
    outcomes = {one: outcome for one in set(written) if (outcome := _resolve(registry, *one)) is not _NOTHING}
    for node, one in compress(zip(nodes, written, strict=True), map(outcomes.__contains__, written)):
        yield node, outcomes[one]


def _described_actors(graph: Graph, nodes: list[Term], registry: Registry) -> Iterator[tuple[Term, _Outcome]]:
    """In RDF the value can be the Actor itself, with several identificaties. Its own IRI counts as one."""
    for node in filter(graph.column(MDTO.identificatie).first.__contains__, nodes):
        name = graph.value(node, MDTO.naam)
        keys = [
            (graph.value(one, MDTO.identificatieKenmerk), graph.value(one, MDTO.identificatieBron))
            for one in graph.values(node, MDTO.identificatie)
        ]
        outcomes = [_resolve(registry, kenmerk, bron, name) for kenmerk, bron in (*keys, (node, None))]
        links = tuple(dict.fromkeys(link for outcome in outcomes for link in outcome.links))
        yield node, _Outcome(links, list(dict.fromkeys(one for outcome in outcomes for one in outcome.warnings)))


def _resolve(registry: Registry, kenmerk: Term | None, bron: Term | None, name: Term | None) -> _Outcome:
    if kenmerk is None or kenmerk[0] == "_":
        return _NOTHING
    code, source = value_of(kenmerk).strip(), value_of(bron or '""')
    resolution = registry.resolve_actor(code, source)
    if not code or (resolution.begrip is None and not resolution.registers and not resolution.named):
        return _NOTHING
    links = tuple(begrip.term for begrip in identify(registry, code, source))
    return _Outcome(links, list(findings.about_actor(registry, resolution, value_of(name or '""'), code)))
