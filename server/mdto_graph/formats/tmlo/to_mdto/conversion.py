"""The entry points: prepare a TMLO delivery for the shapes of its profile, or convert it to MDTO."""

from mdto_graph.formats.delivery import Delivery
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.formats.tmlo.elements import entity_classes
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import RDF

__all__ = ["entity_classes", "has_tmlo", "inherit", "to_mdto"]

# Every validation asks `has_tmlo`, so the rest is imported only when the answer is yes.


def has_tmlo(delivery: Delivery, iris: Iris) -> bool:
    """Whether it has entities of TMLO. Properties that an earlier conversion kept aside do not count."""
    kinds = [kind for kind in delivery.graph.column(RDF.type).values() if kind in iris.tmlo]
    return bool(kinds) and not {*entity_classes(iris), iris.tmlo.Dossier, iris.tmlo.Stuk}.isdisjoint(kinds)


def inherit(delivery: Delivery, iris: Iris, profile: str) -> None:
    """Add what the shapes of a TMLO profile need: levels, parents, inherited sub-elements and comparable days."""
    from mdto_graph.formats.tmlo.inheritance import complete_groups
    from mdto_graph.formats.tmlo.periods import add_first_and_last_days
    from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
    from mdto_graph.formats.tmlo.readers.hierarchy_findings import hierarchy_findings

    hierarchy = Hierarchy(delivery.graph, iris)
    hierarchy.link_by_relations()
    delivery.findings += hierarchy_findings(hierarchy)
    complete_groups(hierarchy, any_dates=profile == "achterhoek")
    add_first_and_last_days(delivery.graph, iris)


def to_mdto(delivery: Delivery, iris: Iris, supplied: TmloDefaults) -> None:
    """Replace the entities by MDTO objects, in place, and add the conversion report to the notices."""
    from mdto_graph.formats.tmlo.inheritance import complete_groups
    from mdto_graph.formats.tmlo.readers.hierarchy import Hierarchy
    from mdto_graph.formats.tmlo.readers.hierarchy_findings import hierarchy_findings
    from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, facts_by_node
    from mdto_graph.formats.tmlo.to_mdto.objects import ObjectConverter
    from mdto_graph.formats.tmlo.to_mdto.replacement import move_origins, remove_entities, write_objects
    from mdto_graph.formats.tmlo.to_mdto.report import ConversionReport

    graph, hierarchy = delivery.graph, Hierarchy(delivery.graph, iris)
    hierarchy.link_by_relations()
    delivery.findings += hierarchy_findings(hierarchy)
    report = ConversionReport(completed=complete_groups(hierarchy, any_dates=False))
    nodes = GroupBuilder(facts_by_node(graph, iris), iris)
    objects = ObjectConverter(nodes, hierarchy, supplied, report)
    converted = list(objects.convert())
    delivery.findings += objects.findings
    report.objects.update(one.kind for one in converted)
    remove_entities(graph, hierarchy.kinds, iris)
    write_objects(graph, converted, nodes)
    move_origins(delivery, converted, objects.sources, iris)
    if any(one.kind not in iris.tmlo for one in converted):
        delivery.notices += report.notices(nodes)
