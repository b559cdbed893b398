"""Profiles: the shipped shapes files, and the rules that each declares."""

import re
from dataclasses import dataclass
from functools import cache

from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.findings import Severity
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDFS, SH, Term, is_literal, local_name

NO_PROFILE = "none"


@dataclass(frozen=True)
class Rule:
    """An `mg:Rule` of a shapes file: what findings are reported under."""

    id: str
    label: Text
    severity: Severity
    description: Text
    attributes: frozenset[Term]  # those of MDTO that its shapes look at


def profiles() -> list[str]:
    """What a delivery can be checked against. The shapes for lists are no profile."""
    return ["mdto", *(name for name in data_files.names("shapes") if name not in ("mdto", "begrippenlijst"))]


def shapes_of(profile: str, iris: Iris) -> Graph:
    if profile == NO_PROFILE:
        return Graph()
    if profile not in data_files.names("shapes"):
        message = Text(
            "Er is geen profiel {name!r}: kies uit {known}.", "There is no profile {name!r}: choose from {known}."
        )
        raise UsageError(message.format(name=profile, known=", ".join(profiles())))
    return data_files.load("shapes", profile, iris)


def rule_id(term: Term) -> str:
    return local_name(term).removeprefix("rule-")


def severity_of(term: Term | None) -> Severity:
    """A severity that SHACL does not define counts as a violation."""
    return "warning" if term == SH.Warning else "info" if term == SH.Info else "violation"


@cache
def rules_of(profile: str, iris: Iris) -> dict[str, Rule]:
    return rules_in(shapes_of(profile, iris), iris)


def rules_in(shapes: Graph, iris: Iris) -> dict[str, Rule]:
    rules = {}
    for term in shapes.instances(iris.mg.Rule):
        name = rule_id(term)
        label = shapes.text(term, RDFS.label) or Text(name, name)
        severity = severity_of(shapes.value(term, iris.mg.severity))
        attributes = _attributes(shapes, shapes.subjects(iris.mg.rule, term)) if name != "structure" else None
        everything = frozenset(schema().attributes)
        description = shapes.text(term, RDFS.comment) or label
        rules[name] = Rule(name, label, severity, description, everything if attributes is None else attributes)
    return rules


def _attributes(shapes: Graph, nodes: list[Term]) -> frozenset[Term]:
    found: set[Term] = set()
    for _, predicate, value in shapes.closure(nodes, lambda node: node not in MDTO):
        if predicate == SH.select:
            found.update(MDTO[name] for name in re.findall(r"mdto:(\w+)", value))
        elif not is_literal(value):
            found.add(value)
    return frozenset(found & schema().attributes.keys())
