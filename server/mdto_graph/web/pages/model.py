"""The reference pages of the ontologies and shapes. Every term has an anchor, so its IRI leads to it."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import NamedTuple

from flask import Response, request

from mdto_graph.begrippen.begrip import fold
from mdto_graph.formats.tables.writer import write_xlsx
from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import DCTERMS, MDTO, OWL, RDFS, SKOS, Term, compact, is_iri, local_name
from mdto_graph.validation.profiles import Rule, rules_of
from mdto_graph.web import context
from mdto_graph.web.pages.components import diagram
from mdto_graph.web.pages.components.alternates import Alternate
from mdto_graph.web.pages.components.jinja import page, say

_LONGEST_FILTER = 200
_MAPPINGS = (RDFS.subClassOf, RDFS.subPropertyOf, OWL.equivalentClass, OWL.equivalentProperty, SKOS.closeMatch)
_COLUMNS = Text(
    "Klasse|Attribuut|Label|Definitie|Aantal|Waarde|Begrippenlijst|Doel|Voorschriften|Controles|Naam in XML|IRI",
    "Class|Attribute|Label|Definition|Cardinality|Value|List|Purpose|Rules|Checks|Name in XML|IRI",
)
# These hold for every attribute, so naming them at each would say nothing.
_GENERAL_RULES = ("structure", "empty-value")


class ModelTerm(NamedTuple):
    name: str
    label: Text | None
    definition: Text | None
    mappings: list[Term]


class AttributeRow(NamedTuple):
    attribute: Attribute
    doel: Text | None
    regels: Text | None
    checks: list[Rule]
    mappings: list[Term]


class ClassSection(NamedTuple):
    about: ModelTerm
    parent: Term | None
    used_by: list[Attribute]
    rows: list[AttributeRow]


def title_of(folder: str, name: str) -> Text:
    iris = context.view().iris
    term = iris.term(f"def/shapes/{name}" if folder == "shapes" else f"def/{name}")
    graph = data_files.load(folder, name, iris)
    return graph.text(term, DCTERMS.title) or graph.text(term, RDFS.label) or Text(name, name)


def ontology_page(name: str, alternates: list[Alternate]) -> Response:
    view = context.view()
    ontology = data_files.load("ontology", name, view.iris)
    shared = {"name": name, "title": title_of("ontology", name), "alternates": alternates, "lists": view.registry.lists}
    if name == "mdto":
        sections = _sections(ontology)
        shown = {*schema().attributes, *(MDTO[section.about.name] for section in sections)}
        rest = _others(ontology, f"<{MDTO}", shown)
        words = request.args.get("q", "").strip()[:_LONGEST_FILTER]
        return page(
            "model",
            words=words,
            sections=_filtered(sections, words),
            others=[one for one in rest if _mentions(words, one.name, one.label, one.definition)],
            diagram=diagram.diagram(),
            outline=diagram.outline(),
            cardinality=diagram.cardinality,
            **shared,
        )
    prefix = f"<{view.iris.base}/def/{name}#"
    if name == "tmlo":
        tmlo = elements(view.iris)
        rest = _others(ontology, prefix, {*tmlo.by_term, *(entity.term for entity in tmlo.entities)})
        return page("crosswalk", tmlo=tmlo, others=rest, **shared)
    return page("vocabulary", others=_others(ontology, prefix, set()), **shared)


def shapes_page(profile: str, alternates: list[Alternate]) -> Response:
    rules = [
        (rule, [] if rule.id in _GENERAL_RULES else [a for t, a in schema().attributes.items() if t in rule.attributes])
        for rule in rules_of(profile, context.view().iris).values()
    ]
    profiles = [
        (name, title_of("shapes", name)) for name in sorted(data_files.names("shapes"), key=lambda n: n != "mdto")
    ]
    return page(
        "rules", name=profile, title=title_of("shapes", profile), rules=rules, profiles=profiles, alternates=alternates
    )


def _described(ontology: Graph, term: Term) -> ModelTerm:
    label = ontology.text(term, RDFS.label)
    definition = ontology.text(term, SKOS.definition) or ontology.text(term, DCTERMS.title)
    return ModelTerm(local_name(term), label, definition, _mappings(ontology, term))


def _mappings(ontology: Graph, term: Term) -> list[Term]:
    return [other for p in _MAPPINGS for other in ontology.values(term, p) if is_iri(other) and other not in MDTO]


def _others(ontology: Graph, prefix: str, shown: set[Term]) -> list[ModelTerm]:
    terms = sorted(term for term in ontology.described() - shown if term.startswith(prefix))
    return [_described(ontology, term) for term in terms]


def _sections(ontology: Graph) -> list[ClassSection]:
    """Each attribute stands under its domain, so those of every object stand once."""
    attributes = schema().attributes.values()
    rules = [rule for rule in rules_of("mdto", context.view().iris).values() if rule.id not in _GENERAL_RULES]

    def row(attribute: Attribute) -> AttributeRow:
        term = attribute.term
        doel, regels = ontology.text(term, MDTO.doel), ontology.text(term, MDTO.regels)
        checks = [rule for rule in rules if term in rule.attributes]
        return AttributeRow(attribute, doel, regels, checks, _mappings(ontology, term))

    return [
        ClassSection(
            _described(ontology, term),
            next((parent for parent in ontology.values(term, RDFS.subClassOf) if parent in MDTO), None),
            [attribute for attribute in attributes if term in (attribute.range, attribute.group)],
            [row(attribute) for attribute in attributes if (attribute.term, RDFS.domain, term) in ontology],
        )
        for term in ontology.instances(OWL.Class)
        if term in MDTO
    ]


def _filtered(sections: list[ClassSection], words: str) -> list[ClassSection]:
    """A class whose name has the words stays whole; of the others, the attributes that have them."""
    kept = []
    for section in sections:
        if _mentions(words, section.about.name, section.about.label):
            kept.append(section)
        elif rows := [row for row in section.rows if _mentions(words, *_texts(row.attribute))]:
            kept.append(section._replace(rows=rows))
    return kept


def _texts(attribute: Attribute) -> tuple[str | Text | None, ...]:
    return attribute.name, attribute.xml_name, attribute.label, attribute.definition


def _mentions(words: str, *texts: str | Text | None) -> bool:
    said = fold("|".join(say(verbatim(text)) for text in texts if text))
    return all(fold(word) in said for word in words.split())


def model_workbook() -> bytes:
    out = BytesIO()
    write_xlsx({"MDTO": _table()}, out)
    return out.getvalue()


def _table() -> Iterator[Sequence[object]]:
    view = context.view()
    yield say(_COLUMNS).split("|")
    for section in _sections(data_files.load("ontology", "mdto", view.iris)):
        for one, doel, regels, checks, _ in section.rows:
            value = " | ".join(map(compact, one.datatypes)) or local_name(one.range or "")
            yield [
                *(section.about.name, one.name, say(one.label), say(one.definition), diagram.cardinality(one)),
                f"→ {value}" if one.kind == "reference" else value,
                one.list_name and say(view.registry.lists[one.list_name].title),
                *(text and say(text) for text in (doel, regels)),
                *(", ".join(rule.id for rule in checks), one.xml_name, one.term[1:-1]),
            ]
