"""Reduces the faults of a node with a wrong or missing class to one."""

from collections.abc import Iterator
from dataclasses import replace

from mdto_graph.i18n import OR, Text, listing
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import ModelClass, schema
from mdto_graph.model.terms import RDF, Term, compact, local_name
from mdto_graph.validation.findings.faults import Fault

_ABOUT_CLASS = ("structure", "reference-class", "reference-unresolved")


def merge_class_faults(faults: list[Fault], graph: Graph) -> list[Fault]:
    """Terms that MDTO does not have get no fault here: the readers report those, with what was meant."""
    rest: list[Fault] = []
    mistyped: set[Term] = set()
    in_doubt: dict[Term, Fault] = {}
    for fault in faults:
        shape = local_name(fault.result.shape) if fault.result and fault.rule == "structure" else ""
        if shape == "known-class":
            mistyped.update(graph.subjects(RDF.type, fault.node))
        elif shape.endswith("-domain"):
            in_doubt[fault.node] = min(fault, in_doubt.get(fault.node, fault), key=lambda one: one.message)
        elif shape != "known-property":
            rest.append(fault)
    causes = [cause for node in in_doubt.keys() - mistyped for cause in _out_of_place(in_doubt[node], graph)]
    mistyped.update(cause.node for cause in causes if cause.predicate is None)
    return causes + [
        fault
        for fault in rest
        if not (fault.node in mistyped and fault.check == "MinCount")
        and not (fault.value in mistyped and fault.rule in _ABOUT_CLASS)
    ]


def _terms(model_class: ModelClass) -> set[Term]:
    return {attribute.term for attribute in model_class.attributes}


def _out_of_place(fault: Fault, graph: Graph) -> Iterator[Fault]:
    """A node has attributes of a class that it is not of: either the class is wrong, or those attributes are."""
    known = schema().classes
    kinds = graph.values(fault.node, RDF.type)
    classes = [known[kind] for kind in kinds if kind in known]
    attributes = {term for term in schema().attributes if graph.value(fault.node, term)}
    fitting = [one for one in known.values() if attributes <= _terms(one)]
    if classes and not fitting:
        for term in sorted(attributes.difference(*map(_terms, classes))):
            name, owner = local_name(term), next(one.name for one in known.values() if term in _terms(one))
            message = Text(f"{classes[0].name} heeft geen {name}.", f"{classes[0].name} has no {name}.")
            hint = Text(f"{name} is een attribuut van {owner}.", f"{name} is an attribute of {owner}.")
            yield replace(fault, predicate=term, value=graph.value(fault.node, term), message=message, hint=hint)
        return
    message = Text("De klasse (rdf:type) ontbreekt.", "The class (rdf:type) is missing.")
    if stated := ", ".join(map(compact, kinds)):
        message = Text(f"De attributen passen niet bij {stated}.", f"The attributes do not fit {stated}.")
    likely = fitting or [max(known.values(), key=lambda one: len(attributes & _terms(one)))]
    names = listing((f"mdto:{one.name}" for one in likely), OR)
    yield replace(fault, message=message, hint=Text("Schrijf a {names}.", "Write a {names}.").format(names=names))
