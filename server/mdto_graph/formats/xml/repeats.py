"""Find a reference that XML repeats where one is allowed. No shape sees that once both mean the same object."""

import re
from collections.abc import Iterator

from mdto_graph.formats.delivery import Delivery
from mdto_graph.formats.xml.messages import REPEATED
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.model.iris import Iris
from mdto_graph.model.references import stated_predicate
from mdto_graph.model.schema import schema

_XML_NODE = re.compile(r"_:(?:g[0-9a-f]{24}|o[0-9x]+)")  # a group or an object, as the XML readers label it
_TWICE = Text("{name} mag maar één keer voorkomen.", "{name} may occur only once.")


def repeated_references(delivery: Delivery, iris: Iris) -> Iterator[Finding]:
    """Call it after linking."""
    graph = delivery.graph
    for attribute in schema().link_attributes:
        repeated = () if attribute.repeatable else graph.column(stated_predicate(attribute, iris)).more
        for node in repeated:
            from_xml = _XML_NODE.fullmatch(node)
            if from_xml and node not in graph.column(attribute.term).more:
                message = _TWICE.format(name=attribute.xml_name)
                yield Finding(
                    rule="structure",
                    severity="violation",
                    message=message,
                    hint=REPEATED.hint,
                    attribute=attribute.name,
                    node=node,
                )
