"""Lists from a few lines of text, without a store and with one."""

import io
from contextlib import closing, contextmanager

import pyoxigraph as ox

from mdto_graph.begrippen.lists.columns import find_layouts
from mdto_graph.begrippen.lists.skos import read_skos
from mdto_graph.begrippen.lists.table import TableReader
from mdto_graph.begrippen.lists.versions import ListMetadata, base_list, next_version
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists.publication import export_list
from mdto_graph.formats.tables.reader import read_table
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings

IRIS = Iris()
SHIPPED = Registry.shipped(IRIS)


def turtle(text):
    """With the usual prefixes, and `:` for IRIs of one's own."""
    prefixes = {**IRIS.prefixes, "": "https://eigen.example/"}
    header = "".join(f"@prefix {name}: <{namespace}> . " for name, namespace in prefixes.items())
    quads = ox.parse(header + text, ox.RdfFormat.TURTLE, base_iri=f"{IRIS.base}/")
    return Graph((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)


def plan(
    source,
    registry=SHIPPED,
    name="eigen",
    *,
    columns=(),
    scheme=None,
    deprecate_missing=False,
    append=False,
    register=False,
    **about,
):
    """The version that a table (text or bytes) or a graph would become, what changes, and the warnings."""
    if isinstance(source, Graph):
        draft = read_skos(source, "lijst.ttl", name, registry, scheme)
        draft.is_register = register
    else:
        sheets = read_table(source.encode() if isinstance(source, str) else source, "lijst.csv")
        base = base_list(about.get("extends"), name, registry)
        reader = TableReader(find_layouts(sheets, columns, "lijst.csv")[0], "lijst.csv", name, registry, base)
        draft = reader.read(relabel=deprecate_missing or append, register=register)
    return *next_version(
        draft, name, ListMetadata(**about), registry, deprecate_missing=deprecate_missing, append=append
    ), list(map(str, draft.warnings))


def with_list(source, registry=SHIPPED, name="eigen", **options):
    return registry.including(plan(source, registry, name, **options)[0])


def by_label(source):
    return {begrip.label: begrip for begrip in source.begrippen.values()}


def short(begrip):
    """`list/name`, or the whole IRI of one that was minted elsewhere."""
    return begrip and begrip.iri.removeprefix(f"{IRIS.base}/id/begrip/")


def exported(source, list_format):
    out = io.BytesIO()
    export_list(source, list_format, out)
    return out.getvalue()


@contextmanager
def catalog_in(folder, **settings):
    with closing(Catalog(Settings(data=folder, **settings))) as catalog:
        yield catalog
