"""The XML attributes that the schema of MDTO-XML allows: those of `xsi:`, and not all of them."""

from functools import cache

from lxml import etree

from mdto_graph.formats.xml.nodes import OBJECT_ELEMENTS
from mdto_graph.formats.xml.parser import XML_SPACE, Element, split_tag
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO_XML_NAMESPACE, Term, local_name

XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_XS = "http://www.w3.org/2001/XMLSchema"


def is_allowed(element: Element, key: str, value: str) -> bool:
    """No element of MDTO-XML is nillable, so `xsi:nil` is never allowed."""
    if key == f"{XSI}type":
        prefix, _, name = value.strip(XML_SPACE).rpartition(":")
        return _has_type(element, element.nsmap.get(prefix or None), name)
    return key in (f"{XSI}schemaLocation", f"{XSI}noNamespaceSchemaLocation")


def _has_type(element: Element, namespace: str | None, type_name: str) -> bool:
    name = split_tag(element)[1]
    attribute = next((attribute for attribute in schema().attributes.values() if attribute.xml_name == name), None)
    if attribute is None:
        own = name == "MDTO" or name in OBJECT_ELEMENTS
        return own and (namespace, type_name) == (MDTO_XML_NAMESPACE, f"{name.lower()}Type")
    if attribute.group:
        group = local_name(attribute.group)
        return (namespace, type_name) == (MDTO_XML_NAMESPACE, group[0].lower() + group[1:])
    # Which built-in types derive from which, and what each takes, is for a schema validator to know.
    value = etree.Element("value", {f"{XSI}type": f"xs:{type_name}"}, nsmap={"xs": _XS})
    value.text = element.text
    return namespace == _XS and _value_schema(attribute.datatypes).validate(value)


@cache
def _value_schema(datatypes: tuple[Term, ...]) -> etree.XMLSchema:
    names = " ".join(f"xs:{local_name(datatype)}" for datatype in datatypes)
    union = f'><xs:simpleType><xs:union memberTypes="{names}"/></xs:simpleType></xs:element>'
    element = f'<xs:element name="value" {union}' if datatypes[1:] else f'<xs:element name="value" type="{names}"/>'
    return etree.XMLSchema(etree.fromstring(f'<xs:schema xmlns:xs="{_XS}">{element}</xs:schema>'))
