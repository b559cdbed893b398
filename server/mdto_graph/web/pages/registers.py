"""The pages of the registers, and of each format and organisation in them."""

from collections import Counter
from typing import NamedTuple

from flask import Blueprint, Response

from mdto_graph.begrippen.registers import Entry, Register
from mdto_graph.begrippen.registry import Begrip
from mdto_graph.catalog.lists import usage
from mdto_graph.errors import NotFoundError
from mdto_graph.i18n import Text
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import DCAT, DCTERMS, OWL
from mdto_graph.store.index.reader import Filters
from mdto_graph.web import context
from mdto_graph.web.pages.components import trees
from mdto_graph.web.pages.components.alternates import Alternate
from mdto_graph.web.pages.components.concept_facts import CONCEPT_FACTS, facts_about
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.links import url
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.pages.components.property_table import Reader

blueprint = Blueprint("registers", __name__)

_OBJECTS_SHOWN = 10
_FACTS = {OWL.versionInfo: Text("Versie", "Version"), DCAT.mediaType: Text("Mediatype", "Media type"), **CONCEPT_FACTS}
_NO_SUCH_REGISTER = Text("Er is geen register {name!r}.", "There is no register {name!r}.")


class ArchiveUse(NamedTuple):
    """The objects in one archive that name a format or an organisation."""

    archive: str
    total: int
    first: trees.Rows
    all_of_them: str  # the address of a search


@blueprint.get("/registers/<name>")
def register_page(name: str) -> Response:
    """The entries of a register that the archives name."""
    view, paging = context.view(), Paging.asked(100)
    register = view.registry.registers.get(name)
    if register is None:
        raise NotFoundError(_NO_SUCH_REGISTER.format(name=name))
    in_use = usage.register_entries(view, register)
    return page(
        "register",
        register=register,
        about=register.as_list,
        loaded=view.registry.loaded(register),
        entries=in_use[paging.offset : paging.end],
        total=len(in_use),
        paging=paging,
    )


def entry_page(begrip: Begrip, entry: Entry, alternates: list[Alternate]) -> Response:
    """Without a loaded register, the heading is the name that the archives use most."""
    view, register = context.view(), entry.register
    registry, graph = view.registry, Graph(begrip.triples)
    names = _written_names(begrip, register)
    predecessors = (source for source, _, _ in view.snapshot.match(None, DCTERMS.isReplacedBy, begrip.term))
    return page(
        "register_entry",
        begrip=begrip,
        register=register,
        heading=begrip.labels if begrip.is_listed else next(iter(names), begrip.label),
        names=[name for name in names if name != begrip.label][:_OBJECTS_SHOWN],
        source=registry.list_of(begrip),
        lacking=[] if begrip.is_listed else registry.loaded(entry),
        facts=facts_about(graph, begrip.term, _FACTS),
        successors=[Reader(graph).link(term) for term in begrip.successors],
        predecessors=registry.concepts(sorted(predecessors)),
        uses=sorted(filter(None, (_use(name, begrip) for name in view.archives)), key=lambda use: -use.total),
        alternates=alternates,
        xml=registry.xml_fragment(begrip),
        turtle=registry.turtle_fragment(begrip),
    )


def _written_names(begrip: Begrip, register: Register) -> list[str]:
    view, names = context.view(), Counter[str]()
    for archive in view.archives:
        for use in view.index(archive).usage(concept=begrip.term, actors=register.of_actors):
            names[use.label.strip()] += use.objects
    return [name for name, _ in names.most_common() if name]


def _use(archive: str, begrip: Begrip) -> ArchiveUse | None:
    found = context.view().index(archive).search("", Filters(concept=begrip.term), 0, _OBJECTS_SHOWN)
    nodes = trees.object_nodes(archive, [hit.summary for hit in found.hits])
    search = url("search", archive=archive, begrip=begrip.iri)
    return ArchiveUse(archive, found.total, trees.Rows(nodes), search) if nodes else None
