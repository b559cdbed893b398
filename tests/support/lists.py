"""Lists from a few lines of text, without a store and with one."""
# ruff: noqa: E501

import io
from contextlib import closing, contextmanager

import pyoxigraph as ox

from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.lists.columns import find_layouts
from mdto_graph.begrippen.lists.skos import read_skos
from mdto_graph.begrippen.lists.table import TableReader
from mdto_graph.begrippen.lists.versions import ListMetadata, base_list, next_version
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.lists.list_file import ListFile, ListFileOptions
from mdto_graph.catalog.lists.publication import export_list
from mdto_graph.formats.tables.reader import read_table
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from tests.support.deliveries import as_turtle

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


PRONOM = "https://www.nationalarchives.gov.uk/PRONOM/"
IANA = "https://www.iana.org/assignments/media-types/"
TOOI = "https://identifier.overheid.nl/tooi/id/"
OWMS = "http://standaarden.overheid.nl/owms/terms/"

DROID = """<?xml version="1.0" encoding="UTF-8"?>
<FFSignatureFile DateCreated="2024-05-06T07:08:09" Version="7" xmlns="http://www.nationalarchives.gov.uk/pronom/SignatureFile">
  <FileFormatCollection>
    <FileFormat ID="1" Name="Plaatje" PUID="fmt/43" Version="1.01" MIMEType="image/jpeg"><Extension>jpg</Extension></FileFormat>
    <FileFormat ID="2" Name="Plaatje" PUID="fmt/44" Version="1.02"/>
    <FileFormat ID="3" Name="Platte tekst" PUID="x-fmt/111"/>
  </FileFormatCollection>
</FFSignatureFile>"""

# Two water boards merge into a third, which is renamed later.
WATERSCHAPPEN = f"""
@prefix : <{TOOI}waterschap/> . @prefix ont: <https://identifier.overheid.nl/tooi/def/ont/> .
@prefix prov: <http://www.w3.org/ns/prov#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:ws9001 a ont:Waterschap ; ont:organisatiecode "ws9001" ; rdfs:label "waterschap Proefpolder" ; ont:einddatum "2015-12-31" .
:ws9002 a ont:Waterschap ; ont:organisatiecode "ws9002" ; rdfs:label "waterschap Proefpolder" ; ont:einddatum "2015-12-31" .
:ws9003 a ont:Waterschap ; ont:organisatiecode "ws9003" ; rdfs:label "waterschap Proefdelta" ; ont:owmsId "{OWMS}Proefdelta" .
:hv_1 a ont:HistorischeVersie ; ont:organisatiecode "ws9003" ; rdfs:label "Hoogheemraadschap Proefland" ;
    prov:specializationOf :ws9003 ; ont:einddatumHV "2019-12-31" .
:wzg_1 a ont:Samenvoeging ; prov:invalidated :ws9001, :ws9002 ; prov:generated :ws9003 .
<https://identifier.overheid.nl/tooi/set/rwc_proef/4> ont:titel "Register proef" ; ont:publicatiedatum "2024-04-23" ;
    <https://identifier.overheid.nl/tooi/def/wl/volgnummer> 4 .
"""


def from_file(folder, file_name, text, registry=SHIPPED, name="register", **options):
    """The registry with the list that a file of any kind gives, and the warnings."""
    (folder / file_name).write_text(text, encoding="utf-8")
    file = ListFile(folder / file_name, ListFileOptions(), Settings())
    draft = file.draft(name, registry, None, relabel=False, register=False)
    new, _ = next_version(draft, name, ListMetadata(), registry, **{"deprecate_missing": False} | options)
    return registry.including(new), list(map(str, draft.warnings))


def linked(registry, *objects):
    """Objects of `tests.support.deliveries`, linked: their graph, and the warnings."""
    graph = turtle("".join(as_turtle(*one) for one in objects))
    return graph, link_begrippen(graph, registry)
