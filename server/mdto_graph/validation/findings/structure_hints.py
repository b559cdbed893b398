"""Messages and hints for the rule `structure`: a missing or repeated attribute, or a value of the wrong type."""

from functools import cache

from mdto_graph.i18n import OR, Text, join, listing
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import (
    RDF,
    XSD,
    Term,
    compact,
    datatype_of,
    is_blank,
    is_iri,
    is_literal,
    language_of,
    literal,
    value_of,
)
from mdto_graph.validation.findings.corrections import corrected
from mdto_graph.validation.findings.faults import Fault

WRITE = Text("Schrijf {value}.", "Write {value}.")
LEAVE_OUT = Text("Laat {name} weg als er geen waarde is.", "Leave {name} out if there is no value.")
FILL_IN = Text("Vul {name} in.", "Fill in {name}.")
_FORMS = {
    XSD.dateTime: (Text("datum met tijd", "date and time"), "2024-12-31T14:30:00"),
    XSD.date: (Text("datum", "date"), "2024-12-31"),
    XSD.gYearMonth: (Text("maand", "month"), "2024-12"),
    XSD.gYear: (Text("jaartal", "year"), "2024"),
    XSD.duration: (Text("tijdsduur", "duration"), "P7Y, P6M"),
    XSD.integer: (Text("geheel aantal bytes", "whole number of bytes"), "1024"),
    XSD.language: (Text("taalcode", "language code"), "nl, fy, en-GB"),
    XSD.anyURI: (Text("URL van het type xsd:anyURI", "URL of type xsd:anyURI"), ""),
    XSD.string: (Text("gewone tekst", "plain text"), ""),
}
_HARD_SPACE = Text("Er staat een harde spatie in.", "It has a no-break space.")


def explain_structure(fault: Fault, graph: Graph, is_xml: bool) -> None:
    attribute = schema().attributes.get(fault.predicate or "")
    if attribute is None:
        return
    name = attribute.xml_name if is_xml else attribute.name
    if fault.check == "MinCount":
        fault.message, fault.hint = _missing(attribute, name)
    elif fault.check == "MaxCount":
        fault.value = graph.values(fault.node, attribute.term)[1]
        fault.message = Text(f"{name} komt meer dan eens voor.", f"{name} occurs more than once.")
        fault.hint = Text("Houd er één over.", "Keep one of them.")
    elif fault.value and attribute.kind == "literal":
        text = value_of(fault.value)
        right = None if is_blank(fault.value) else corrected(text, attribute.datatypes)
        only_type = right is not None and right[0] == text and literal(*right) != fault.value
        fault.message = _wrong_type(name, fault.value) if only_type and not is_xml else _wrong_form(attribute, name)
        fault.shows_type = not is_xml and datatype_of(fault.value) not in attribute.datatypes
        fault.hint = _right_value(fault.value, attribute, name, is_xml)
    elif fault.value:
        fault.message, fault.hint = _no_group(fault.value, attribute, name, graph, is_xml)


@cache
def _missing(attribute: Attribute, name: str) -> tuple[Text, Text]:
    message = Text(f"{name} ontbreekt.", f"{name} is missing.")
    if attribute.kind == "literal":
        return message, Text(f"Voeg {name} toe.", f"Add {name}.")
    return message, Text("Voeg {name} toe, met {parts}.", "Add {name}, with {parts}.").format(
        name=name, parts=_parts(attribute)
    )


def _parts(attribute: Attribute) -> Text:
    """The attributes that a group needs, or where it needs none those that it can have."""
    parts = schema().classes[attribute.group or ""].attributes
    required = [part.name for part in parts if part.required]
    return listing(required) if required else listing((part.name for part in parts), OR)


def _wrong_type(name: str, value: Term) -> Text:
    if language := language_of(value):
        return Text(
            f"{name} heeft de taalcode @{language}, en MDTO staat geen taalcode toe.",
            f"{name} has the language tag @{language}, and MDTO allows no language tag.",
        )
    if datatype := datatype_of(value):
        return Text(
            f"{name} heeft niet het juiste datatype, maar {compact(datatype)}.",
            f"{name} does not have the right datatype, but {compact(datatype)}.",
        )
    return Text(f"{name} is een IRI, maar hoort een waarde te zijn.", f"{name} is an IRI, but should be a literal.")


@cache
def _wrong_form(attribute: Attribute, name: str) -> Text:
    forms = listing((_FORMS[datatype][0] for datatype in attribute.datatypes), OR)
    return Text("{name} is niet te lezen als {forms}.", "{name} is not a valid {forms}.").format(name=name, forms=forms)


def _right_value(value: Term, attribute: Attribute, name: str, is_xml: bool) -> Text | None:
    if is_blank(value):
        return Text(f"Geef {name} een waarde in plaats van een groep.", f"Give {name} a value instead of a group.")
    text = value_of(value)
    if not text.strip():
        return (FILL_IN if attribute.required else LEAVE_OUT).format(name=name)
    if right := corrected(text, attribute.datatypes):
        spelling, datatype = right
        if not is_xml:
            spelling = literal(spelling) + ("" if datatype == XSD.string else f"^^{compact(datatype)}")
        if literal(*right) != value:
            hint = WRITE.format(value=spelling)
            return join(" ", [_HARD_SPACE, hint]) if "\xa0" in text and "\xa0" not in right[0] else hint
    examples = ", ".join(_FORMS[datatype][1] for datatype in attribute.datatypes)
    return Text(f"Een geldige waarde ziet er zo uit: {examples}.", f"A valid value looks like this: {examples}.")


def _no_group(value: Term, attribute: Attribute, name: str, graph: Graph, is_xml: bool) -> tuple[Text, Text]:
    words = {"name": name, "group": compact(attribute.group or ""), "parts": _parts(attribute)}
    if is_literal(value):
        message = Text("{name} is tekst, maar hoort een groep te zijn.", "{name} is text, but should be a group.")
    elif is_iri(value) and not graph.value(value, RDF.type):
        message = Text(
            "{name} wijst naar een IRI die hier niet beschreven en niet bekend is.",
            "{name} points to an IRI that is neither described here nor known.",
        )
    else:
        message = Text("De waarde van {name} is geen {group}.", "The value of {name} is no {group}.")
    if is_xml:
        hint = Text("Geef {name} de elementen {parts}.", "Give {name} the child elements {parts}.")
    else:
        hint = Text("Geef {name} een {group} met {parts}.", "Give {name} a {group} with {parts}.")
    return message.format(**words), hint.format(**words)
