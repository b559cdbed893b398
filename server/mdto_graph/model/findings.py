"""The data types of a validation finding and of the SHACL result behind it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term

Severity: TypeAlias = Literal["violation", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("violation", "warning", "info")


class ShaclResult(NamedTuple):
    """A validation result as SHACL defines it."""

    focus: Term
    path: Term | None  # a predicate, or the node of a longer path in the shapes graph
    value: Term | None
    shape: Term
    component: Term
    constraint: Term | None = None  # the node of a SPARQL constraint
    message: Text | None = None  # set where only the engine could fill it in


@dataclass(slots=True, kw_only=True)
class Finding:
    """One mistake: the rule, the object and attribute, the place in the files, and how to mend it."""

    rule: str
    severity: Severity
    message: Text
    hint: Text | None = None
    object: str | None = None  # the object's IRI, or for an object without one its identificatie
    name: str | None = None
    identificatie: str | None = None  # "kenmerk (bron)"
    attribute: str | None = None  # the name in the standard, such as termijnEinddatum
    label: Text | None = None  # the attribute's label
    value: str | None = None
    file: str | None = None
    line: int | None = None
    excerpt: str | None = None  # the text at that line
    affects: tuple[str, ...] = ()  # where the mistake concerns several objects: each, by name and identificatie

    # Only for the program. `node` is the object or data group that is wrong: validation fills in the object's fields
    # from it, and the file and line unless `file` is set. `result` is SHACL's own account.
    node: Term | None = None
    result: ShaclResult | None = None
