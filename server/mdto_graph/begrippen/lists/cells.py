"""A begrip as the cells of a table row, and a list as a table."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from mdto_graph.begrippen.lists.columns import HEADERS, MANY_VALUED
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCTERMS, SKOS, Term, language_of, value_of

LINK_ROLES = {"broader": SKOS.broader, "related": SKOS.related, "replaced-by": DCTERMS.isReplacedBy}
_NONE = "-"  # how people write that a cell has no value
_BETWEEN_VALUES = re.compile(r"(?<!\\)\||\n")


@cache
def text_roles(iris: Iris) -> dict[str, tuple[Term, str | None]]:
    """The roles that hold text, each with its predicate and language."""
    return {
        "code": (SKOS.notation, None),
        "label": (SKOS.prefLabel, "nl"),
        "label-en": (SKOS.prefLabel, "en"),
        "definition": (SKOS.definition, "nl"),
        "definition-en": (SKOS.definition, "en"),
        "note": (SKOS.scopeNote, "nl"),
        "alternative": (SKOS.altLabel, "nl"),
        "waardering": (iris.mg.waarderingAsWritten, "nl"),
        "bewaartermijn": (iris.mg.bewaartermijnAsWritten, "nl"),
        "procestermijn": (iris.mg.procestermijn, "nl"),
    }


def split_cell(cell: str) -> list[str]:
    """The values in a cell: between bars or on lines of their own, or failing those between semicolons."""
    parts = _BETWEEN_VALUES.split(cell) if _BETWEEN_VALUES.search(cell) else cell.split(";")
    return [text for part in parts if (text := part.strip().replace("\\|", "|")) not in ("", _NONE)]


def as_cell(values: Sequence[str]) -> str:
    cell = " | ".join(value.replace("|", "\\|") for value in values)
    return f"{cell} |" if len(values) == 1 and ";" in cell else cell


def literals_of(begrip: Begrip, role: str, iris: Iris) -> list[Term]:
    """The values that a column stands for."""
    predicate, language = text_roles(iris)[role]
    values = begrip.literals(predicate)
    if role in ("code", "alternative"):
        return list(values)
    found = [value for value in values if (language_of(value) or "nl")[:2] == language]
    if role == "label" and not found:  # a list that is in another language altogether
        return [value for value in values if value_of(value) == begrip.label]
    return found


def text_cell(begrip: Begrip, role: str, iris: Iris) -> str:
    texts = [value_of(value).strip() for value in literals_of(begrip, role, iris)]
    return as_cell(texts) if role in MANY_VALUED else next(iter(texts), "")


def _written(begrip: Begrip, role: str, source: Begrippenlijst) -> str:
    if role in text_roles(source.iris):
        return text_cell(begrip, role, source.iris)
    if role in LINK_ROLES:
        return as_cell([_reference(term, source) for term in begrip.links(LINK_ROLES[role])])
    return {"iri": begrip.iri, "deprecated": "ja" if begrip.deprecated else ""}.get(role, "")


def _reference(term: Term, source: Begrippenlijst) -> str:
    """The shortest text that leads back to this begrip and to no other."""
    begrip = source.begrippen.get(term)
    if begrip is not None and (code := begrip.code) and code != _NONE and len(source.begrippen.with_code(code)) == 1:
        return code
    if begrip is not None and begrip.label != _NONE and not source.begrippen.with_code(begrip.label):
        return begrip.label
    return term[1:-1]


def as_rows(source: Begrippenlijst) -> Iterable[Sequence[str]]:
    """A header and a row for each begrip. Beside code, label and definition it has only columns that are in use."""
    roles = [role for role, headers in HEADERS.items() if headers]
    rows = [[_written(begrip, role, source) for role in roles] for begrip in source.begrippen.values()]
    used = [c for c, role in enumerate(roles) if role in ("code", "label", "definition") or any(r[c] for r in rows)]
    return [[HEADERS[roles[c]][0] for c in used], *([row[c] for c in used] for row in rows)]
