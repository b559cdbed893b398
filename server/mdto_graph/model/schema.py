"""MDTO's classes and attributes, read from `ontology/mdto.ttl` and `shapes/mdto.ttl`."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, OWL, QB, RDFS, SH, SKOS, Term, local_name, value_of

#: The objects that MDTO has metadata for, and that a report counts.
RECORD_CLASSES = (MDTO.Informatieobject, MDTO.Bestand)


@dataclass(frozen=True, eq=False)
class Attribute:
    """An attribute of MDTO: its meaning from the ontology, its order, number and type from the shapes."""

    term: Term
    name: str
    xml_name: str
    label: Text
    definition: Text
    required: bool
    repeatable: bool
    kind: Literal["literal", "group", "reference"]
    datatypes: tuple[Term, ...]  # of a literal; the most precise first
    range: Term | None  # a group's class, or the class of what a reference points to
    inverse: Term | None
    list_name: str | None  # the attribute's own MDTO list

    @property
    def group(self) -> Term | None:
        """The class of the data group that XML writes for this attribute."""
        return MDTO.VerwijzingGegevens if self.kind == "reference" else self.range


@dataclass(frozen=True, eq=False)
class ModelClass:
    """An object class or a data group of MDTO."""

    term: Term
    name: str
    label: Text
    definition: Text
    is_object: bool  # or else a data group
    attributes: tuple[Attribute, ...]  # in the order of MDTO-XML


@dataclass(frozen=True, eq=False)
class Schema:
    classes: dict[Term, ModelClass]

    @cached_property
    def attributes(self) -> dict[Term, Attribute]:
        return {attribute.term: attribute for owner in self.classes.values() for attribute in owner.attributes}

    @cached_property
    def object_classes(self) -> tuple[Term, ...]:
        return tuple(term for term, model_class in self.classes.items() if model_class.is_object)

    @cached_property
    def begrip_attributes(self) -> tuple[Attribute, ...]:
        return tuple(a for a in self.attributes.values() if a.range == MDTO.BegripGegevens)

    @cached_property
    def link_attributes(self) -> tuple[Attribute, ...]:
        """The references that become direct links. A begrip stays as written, so the one to its list does not."""
        references = (a for a in self.attributes.values() if a.range in RECORD_CLASSES)
        return tuple(a for a in references if a.term != MDTO.begripBegrippenlijst)


@cache
def schema() -> Schema:
    ontology, shapes = data_files.load("ontology", "mdto", Iris()), data_files.load("shapes", "mdto", Iris())
    attributes: dict[Term, Attribute] = {}
    classes = {}
    for shape, term in shapes.column(SH.targetClass):
        ordered = [p for p in shapes.values(shape, SH.property) if shapes.value(p, SH.order)]
        if not ordered:
            continue
        ordered.sort(key=lambda p: int(shapes.string(p, SH.order) or 0))
        own = tuple(attributes.setdefault(p, _attribute(p, shapes, ontology)) for p in ordered)
        is_object = (term, RDFS.subClassOf, MDTO.Object) in ontology
        classes[term] = ModelClass(term, local_name(term), *_label_and_definition(term, ontology), is_object, own)
    return Schema(classes)


def _label_and_definition(term: Term, ontology: Graph) -> tuple[Text, Text]:
    label, definition = ontology.text(term, RDFS.label), ontology.text(term, SKOS.definition)
    if label is None or definition is None:
        raise ValueError(f"ontology/mdto.ttl gives {term} no label or no definition")
    return label, definition


def _attribute(shape: Term, shapes: Graph, ontology: Graph) -> Attribute:
    [term] = shapes.values(shape, SH.path)
    options = [shape, *shapes.values(shape, SH.node)]
    options += [option for head in shapes.values(shape, SH["or"]) for option in shapes.members(head)]
    datatypes = tuple(datatype for option in options for datatype in shapes.values(option, SH.datatype))
    group = shapes.value(shape, SH["class"])
    union = ontology.members(ontology.value(term, RDFS.range, OWL.unionOf) or term)
    target = next((member for member in union if member != MDTO.VerwijzingGegevens), None)
    code_list = ontology.value(term, QB.codeList)
    label, definition = _label_and_definition(term, ontology)
    return Attribute(
        term=term,
        name=local_name(term),
        xml_name=value_of(ontology.value(term, Iris().mg.xmlName) or f'"{local_name(term)}"'),
        label=label,
        definition=definition,
        required=shapes.value(shape, SH.minCount) is not None,
        repeatable=shapes.value(shape, SH.maxCount) is None,
        kind="literal" if datatypes else "group" if group else "reference",
        datatypes=datatypes,
        range=None if datatypes else group or target,
        inverse=ontology.value(term, Iris().mg.inverse),
        list_name=code_list and local_name(code_list),
    )
