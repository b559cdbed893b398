"""Add an RDF file to a delivery."""

from mdto_graph.formats.delivery import Delivery, ReadOptions
from mdto_graph.formats.file_types import Kind
from mdto_graph.formats.rdf.line_finder import RdfFile, RdfOrigin
from mdto_graph.formats.rdf.reader import read_merged_turtle, read_rdf
from mdto_graph.formats.rdf.repairs import mend_rdf
from mdto_graph.formats.sources import Files, SourceFile
from mdto_graph.model.classes import add_inherited_types
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO


def add_rdf_file(delivery: Delivery, files: Files, source: SourceFile, kind: Kind, options: ReadOptions) -> Graph:
    """Returns the file's own triples."""
    iris, graph = options.iris, None
    if kind == "turtle" and options.merge_groups:
        graph = read_merged_turtle(files, source, iris, options.progress, options.processes)
    if graph is None:
        graph, findings = read_rdf(files, source, kind, iris, options.progress, options.processes)
        delivery.findings += findings
    file = RdfFile(files, source, kind, delivery.graph, iris)
    delivery.findings += mend_rdf(graph, file)
    classes = schema().object_classes
    if any(predicate in iris.tmlo for predicate in graph.columns):
        from mdto_graph.formats.tmlo.elements import entity_classes

        classes += entity_classes(iris)
    add_inherited_types(graph, {*schema().classes, *classes})
    # An object's class may be a subclass that another file declares, or that the archive holds already.
    for node in dict.fromkeys([*graph.instances(*classes), *graph.column(MDTO.identificatie).first]):
        delivery.origins.setdefault(node, RdfOrigin(file, node))
    if delivery.graph.columns:
        delivery.graph.update(graph)
    else:
        delivery.graph.columns = graph.columns
    return graph
