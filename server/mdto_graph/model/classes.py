"""Subclasses that a delivery declares of MDTO's classes.

An instance of such a subclass is given MDTO's own class too when it is read. All later steps, and users' queries, can
then go by `rdf:type` alone.
"""

from collections.abc import Iterable

from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import MDTO, RDF, RDFS, Term


def subclasses_of(graph: Graph, kind: Term) -> set[Term]:
    """The classes outside MDTO's namespace that the graph places below this one, at any depth."""
    below: dict[Term, list[Term]] = {}
    for subclass, superclass in graph.column(RDFS.subClassOf):
        below.setdefault(superclass, []).append(subclass)
    found: set[Term] = set()
    queue = [kind]
    for superclass in queue:
        new = {subclass for subclass in below.get(superclass, ()) if subclass not in MDTO} - found - {kind}
        found |= new
        queue += new
    return found


def add_inherited_types(graph: Graph, classes: Iterable[Term], also: Graph | None = None) -> None:
    """Give each instance of a subclass of these classes that class too. `also` may declare more subclasses."""
    hierarchy = Graph(also or ())
    hierarchy.writable(RDFS.subClassOf).extend(graph.column(RDFS.subClassOf))
    if not hierarchy.column(RDFS.subClassOf):
        return
    inherited: dict[Term, list[Term]] = {}
    for kind in classes:
        for subclass in subclasses_of(hierarchy, kind):
            inherited.setdefault(subclass, []).append(kind)
    types = graph.column(RDF.type)
    pairs = ((node, kind) for node, own in types if own in inherited for kind in inherited[own])
    added = list(dict.fromkeys(pair for pair in pairs if pair[1] not in types.get(pair[0])))
    for node, kind in added:
        types.replace(node, (kind, *types.get(node)))  # First, as that is the type that `Graph.value` gives.
