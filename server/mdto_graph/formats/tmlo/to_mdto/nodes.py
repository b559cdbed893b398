"""Tools of the conversion: `Remaining` tracks the unconverted values of a node, `GroupBuilder` makes data groups."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.value_lists import ListedValue, concept, look_up
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, RDF, XSD, Term, datatype_of, literal, value_of

Pair: TypeAlias = tuple[Term, Term]
#: A node's values for each TMLO property.
Facts: TypeAlias = dict[Term, tuple[Term, ...]]


def facts_by_node(graph: Graph, iris: Iris) -> dict[Term, Facts]:
    found: dict[Term, Facts] = {}
    for predicate, column in graph.columns.items():
        if predicate in iris.tmlo:
            for node, value in column.first.items():
                values = (value, *column.more[node]) if node in column.more else (value,)
                found.setdefault(node, {})[predicate] = values
    return found


def pairs_of(facts: Facts) -> list[Pair]:
    return [(predicate, value) for predicate, values in facts.items() for value in values]


class Remaining:
    """A node's TMLO values. What is never taken is what has no place in MDTO, so nothing can vanish unnoticed."""

    __slots__ = ("_facts",)

    def __init__(self, facts: Facts) -> None:
        self._facts = dict(facts)

    def all(self, predicate: Term) -> tuple[Term, ...]:
        return self._facts.get(predicate, ())

    def peek(self, predicate: Term) -> Term | None:
        values = self._facts.get(predicate)
        return values[0] if values else None

    def first_of(self, *predicates: Term) -> Term:
        """The first of these predicates that has a value, or else the last."""
        return next((predicate for predicate in predicates if self._facts.get(predicate)), predicates[-1])

    def take(self, predicate: Term) -> Term | None:
        values = self._facts.get(predicate)
        if not values:
            return None
        self._facts[predicate] = values[1:]
        return values[0]

    def take_all(self, predicate: Term) -> tuple[Term, ...]:
        return self._facts.pop(predicate, ())

    def take_where(self, predicate: Term, wanted: Callable[[Term], object]) -> tuple[Term, ...]:
        taken = tuple(filter(wanted, self.all(predicate)))
        if taken:
            self._facts[predicate] = tuple(value for value in self._facts[predicate] if value not in taken)
        return taken

    def take_if(self, predicate: Term, value: Term | None) -> None:
        """Take what only repeats a value that has its place already."""
        if value is not None and self.peek(predicate) == value:
            self.take(predicate)

    def take_date(self, predicate: Term, attribute: Term) -> Term | None:
        """A date as precise as an MDTO attribute wants it. One that had to be changed for that also remains."""
        date = self.peek(predicate)
        if date is None:
            return None
        wanted, datatype, text = schema().attributes[attribute].datatypes, datatype_of(date), value_of(date)
        if datatype == XSD.dateTime and datatype not in wanted:
            return literal(text.partition("T")[0], XSD.date)
        if datatype == XSD.date and datatype not in wanted:
            return literal(f"{text[:10]}T00:00:00{text[10:]}", XSD.dateTime)
        self.take(predicate)
        return date if datatype in wanted else literal(text, wanted[0])  # no date: for the rules to find

    def rest(self) -> list[Pair]:
        return pairs_of(self._facts)


class GroupBuilder:
    """Makes data groups, equal ones once."""

    def __init__(self, facts: dict[Term, Facts], iris: Iris) -> None:
        self.facts, self.iris = facts, iris
        self.made: dict[Term, Sequence[Pair]] = {}
        self._known: dict[tuple[Pair, ...], Term] = {}
        self._begrippen: dict[tuple[Term, Term, Term], tuple[Term, bool]] = {}

    def remaining(self, node: Term) -> Remaining:
        return Remaining(self.facts.get(node, {}))

    def group(self, kind: Term, *pairs: tuple[Term, Term | None], kept: Iterable[Pair] = ()) -> Term:
        content = ((RDF.type, kind), *[(p, o) for p, o in pairs if o is not None], *kept)
        node = self._known.get(content)
        if node is None:
            node = self._known[content] = f"_:tmlo-mdto-{len(self.made)}"
            self.made[node] = content
        return node

    def identificatie(self, kenmerk: Term | None, bron: Term | None, kept: Iterable[Pair] = ()) -> Term:
        pairs = (MDTO.identificatieKenmerk, kenmerk), (MDTO.identificatieBron, bron)
        return self.group(MDTO.IdentificatieGegevens, *pairs, kept=kept)

    def verwijzing(self, naam: Term | None, identificatie: Term | None = None, kept: Iterable[Pair] = ()) -> Term:
        pairs = (MDTO.verwijzingNaam, naam), (MDTO.verwijzingIdentificatie, identificatie)
        return self.group(MDTO.VerwijzingGegevens, *pairs, kept=kept)

    def begrip(self, label: Term | None, code: Term | None, lijst: Term | None, kept: Iterable[Pair] = ()) -> Term:
        pairs = (MDTO.begripLabel, label), (MDTO.begripCode, code)
        return self.group(
            MDTO.BegripGegevens, *pairs, (MDTO.begripBegrippenlijst, lijst and self.verwijzing(lijst)), kept=kept
        )

    def listed(self, value: ListedValue) -> Term:
        return self.begrip(literal(value.label), literal(value.code) if value.code else None, literal(value.list_title))

    def shipped(self, list_name: str, name: str) -> Term:
        return self.listed(concept(self.iris.begrip(list_name, name), self.iris))

    def unlisted(self, label: Term, element: Term, kept: Iterable[Pair] = ()) -> Term:
        """A begrip must name a list. For a value that is in none, that is the element which held it."""
        return self.begrip(label, None, literal(f"TMLO {elements(self.iris).by_term[element].heading.nl}"), kept)

    def take_begrip(self, source: Remaining, element: Term, attribute: Term) -> Term | None:
        """MDTO's begrip where the meaning matches, else TMLO's. A value that only nearly matches also remains."""
        label = source.peek(element)
        if label is None:
            return None
        key = label, element, attribute
        if key not in self._begrippen:
            self._begrippen[key] = self._begrip(*key)
        node, exact = self._begrippen[key]
        if exact:
            source.take(element)
        return node

    def _begrip(self, label: Term, element: Term, attribute: Term) -> tuple[Term, bool]:
        own_list, mdto_list = elements(self.iris).by_term[element].value_list, schema().attributes[attribute].list_name
        value = look_up(own_list, value_of(label), self.iris) if own_list else None
        if value is not None and (match := value.exact or value.close):
            return self.listed(concept(match, self.iris)), value.exact is not None
        if value is None and mdto_list:
            value = look_up(mdto_list, value_of(label), self.iris)
        return self.unlisted(label, element) if value is None else self.listed(value), True
