"""Copying the MDTO objects of another SPARQL endpoint into an archive. It is an import: validated, all or nothing."""

import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path

from mdto_graph.catalog import validation
from mdto_graph.catalog.archives import records
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.harvest.crawler import SKOLEM_PATH, Crawler
from mdto_graph.catalog.harvest.endpoint import HarvestEndpoint
from mdto_graph.catalog.imports import ImportResult, import_delivery
from mdto_graph.formats.delivery import Position, Progress, Step, no_progress
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris, check_name
from mdto_graph.model.terms import RDF, RDFS, Term, Triple, is_iri
from mdto_graph.store import ntriples

__all__ = ["PAGE_SIZE", "HarvestEndpoint", "harvest_endpoint"]

PAGE_SIZE = 500
_SHIPPED_LISTS = data_files.names("vocabularies")
_OWN_TERM = re.compile(r"<[^#]*/(def/(graph|tmlo)#[^#/]+)>")


@dataclass(frozen=True)
class _EndpointOrigin:
    """The origin of what was harvested. An endpoint has no lines."""

    file: str
    writes_out = False

    def locate(self, steps: Sequence[Step]) -> Position:
        return Position()


def harvest_endpoint(
    catalog: Catalog,
    source: HarvestEndpoint,
    archive: str,
    *,
    replace: bool = False,
    allow_invalid: bool = False,
    withhold_personal_data: bool = False,
    page_size: int = PAGE_SIZE,
    progress: Progress = no_progress,
    dry_run: bool = False,
    confirm: Callable[[int], None] | None = None,
) -> ImportResult:
    """Copy an endpoint into an archive. Nothing is stored unless the endpoint gave all that it counts."""
    check_name(archive, "an archive")
    started, iris = records.now(), catalog.registry().iris
    # By way of a file, so that harvested RDF is read and mended exactly as delivered RDF is.
    with tempfile.TemporaryDirectory(prefix="mdto-graph-") as folder:
        path = Path(folder, "harvest.nt")
        with path.open("wb") as out:
            for page in Crawler(source, page_size, progress).pages():
                out.writelines(ntriples.pieces(_as_delivered(page, iris)))
        delivery = validation.read([path], catalog.settings, iris, progress=progress)
    delivery.origins = dict.fromkeys(delivery.origins, _EndpointOrigin(source.label))
    delivery.files = 0
    for finding in delivery.findings:
        finding.file, finding.line, finding.excerpt = source.label, None, None
    return import_delivery(
        catalog,
        delivery,
        archive,
        " ".join([source.label, *source.graphs]),
        replace=replace,
        allow_invalid=allow_invalid,
        withhold_personal_data=withhold_personal_data,
        progress=progress,
        started=started,
        dry_run=dry_run,
        confirm=confirm,
    )


def _as_delivered(triples: Iterable[Triple], iris: Iris) -> Iterator[Triple]:
    """Undo what another mdto-graph did under its own base URL, so that this one can do it anew."""
    for subject, predicate, value in triples:
        if predicate == RDFS.isDefinedBy and _is_linked_begrip(subject, value):
            continue
        value = _own(value, iris) if predicate == RDF.type else _unskolemised(value)
        yield _unskolemised(subject), _own(predicate, iris), value


def _is_linked_begrip(node: Term, concept: Term) -> bool:
    """Whether an mdto-graph minted the concept: beside the node, or in a list that they all have."""
    base, found, rest = concept.partition("/id/begrip/")
    return bool(found) and (node.startswith(base + SKOLEM_PATH) or rest.partition("/")[0] in _SHIPPED_LISTS)


@lru_cache(maxsize=1024)
def _own(term: Term, iris: Iris) -> Term:
    """Our IRI for a term that every mdto-graph defines under its own base URL."""
    found = _OWN_TERM.fullmatch(term)
    if found and data_files.load("ontology", found[2], iris).value(iris.term(found[1]), RDF.type):
        return iris.term(found[1])
    return term


def _unskolemised(term: Term) -> Term:
    return f"_:s{blake2b(term.encode(), digest_size=12).hexdigest()}" if SKOLEM_PATH in term and is_iri(term) else term
