"""Recognise natural persons among TMLO's external actors and own fields, for the personal-data guard."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from mdto_graph.formats.tmlo.elements import elements, fold
from mdto_graph.model.bsn import passes_elfproef
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, value_of

# The element for a company's name also gets the names of people, who then have a title or initials.
_LIKE_A_PERSON = re.compile(
    r"(?i:(?:dhr|de heer|mw|mevr|mevrouw|fam|familie)\b)|(?:[A-Z]\. ?)+ ?\w\w|\w+, (?:[A-Z]\. ?)+"
)
_LEGAL_FORM = re.compile(r"\b(?:B\.?V|N\.?V|V\.?O\.?F|U\.A)\b|(?i:stichting|vereniging)")
_BSN = re.compile(r"bsn|burgerservice|sofin")


def natural_persons(graph: Graph, iris: Iris) -> set[Term]:
    """The nodes that describe a natural person: the actor of a betrokkene, with the TMLO properties kept on it.

    Also a group that stayed in TMLO, and generiekeMetadata whose name says that it is personal.
    """
    tmlo = iris.tmlo
    if not any(predicate in tmlo for predicate in graph.columns):
        return set()
    found = {node for term in (tmlo.natuurlijkPersoon, *_personal(iris)) for node in graph.column(term).first}
    actors = graph.column(tmlo.externeActor).values()
    found.update(a for a in actors if is_person(lambda term, a=a: graph.values(a, term), iris))  # type: ignore[misc]
    return found | _personal_fields(graph, iris)


def is_person(values: Callable[[Term], Sequence[Term]], iris: Iris) -> bool:
    """Whether an externe actor is one, given its values for each element."""
    tmlo = iris.tmlo
    if any(map(values, _personal(iris))):
        return True
    if any(map(values, (tmlo.kvkNummer, tmlo.vestigingsnummer, tmlo.rsin))):
        return False
    names = [value_of(name) for name in values(tmlo.externeNaam)]
    if not names:
        return any(map(values, (tmlo.adres, tmlo.straat, tmlo.postcode, tmlo.email)))
    return any(_LIKE_A_PERSON.match(name) and not _LEGAL_FORM.search(name) for name in names)


@cache
def _personal(iris: Iris) -> tuple[Term, ...]:
    return tuple(element.term for element in elements(iris).all if element.personal)


def _personal_fields(graph: Graph, iris: Iris) -> set[Term]:
    fields, values = graph.column(iris.tmlo.veld), graph.column(iris.tmlo.waarde)
    names = {fold(name) for element in elements(iris).all if element.personal for name in element.names}
    names = names - {"bsn"} | {"email", "externeactor"}
    personal = {field for field in fields.values() if any(name in fold(field) for name in names)}
    numbers = {field for field in fields.values() if _BSN.search(fold(field))}
    found = {node for node, field in fields if field in personal}
    found.update(node for node, field in fields if field in numbers and re.search(r"\d", values.first.get(node, "")))
    # As a pair, `<naam>BSN</naam><waarde>…</waarde>`, the number stands apart from what it is called.
    if any(len(value) < 40 and _BSN.match(fold(value)) for value in values.values()):
        found.update(node for node, value in values if passes_elfproef(value_of(value)))
    return found
