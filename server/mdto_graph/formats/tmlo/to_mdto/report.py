"""Count the values that a conversion maps, inherits, derives and keeps aside, and put that in words."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.to_mdto.nodes import GroupBuilder, Pair, pairs_of
from mdto_graph.i18n import Text, counted, join, number
from mdto_graph.model.terms import MDTO, Term, local_name

_Counted: TypeAlias = tuple[Text | str, int]

_SHOWN_AS_FLAG = {MDTO.identificatieBron: "--bron", MDTO.archiefvormer: "--archiefvormer"}
_KEPT_ASIDE = Text(
    "Apart bewaard: {values} als TMLO-eigenschappen, die RDF wel kan bevatten en MDTO-XML niet",
    "Kept aside: {values} as TMLO properties, which RDF holds and MDTO-XML does not",
)
_CUT_OFF = Text(
    "Er wordt niets geërfd van een geheel dat niet in deze levering zit. Dat geldt voor {count} van de records: lever "
    "de niveaus erboven mee.",
    "Nothing is inherited from a whole that is not in this delivery. That concerns {count} of the records: deliver the "
    "levels above them too.",
)
_LACKING = Text(
    "TMLO geeft geen {name} voor {count} van de objecten: geef die op met {flag}.",
    "TMLO gives no {name} for {count} of the objects: supply one with {flag}.",
)


@dataclass
class ConversionReport:
    """Each value that was read is either mapped or kept aside. What is inherited or derived comes on top."""

    objects: Counter[Term] = field(default_factory=Counter)  # by class
    read: list[Pair] = field(default_factory=list)  # what the entities said themselves
    written: list[Pair] = field(default_factory=list)  # and what that became
    inherited: Counter[Term] = field(default_factory=Counter)  # by MDTO attribute
    completed: int = 0  # sub-elements that a group got from the level above
    derived: Counter[Text] = field(default_factory=Counter)
    cut_off: int = 0  # records whose whole is not in the delivery
    lacking: Counter[Term] = field(default_factory=Counter)  # objects without an attribute that can be supplied

    def own(self, pairs: list[Pair]) -> list[Pair]:
        self.written += pairs
        return pairs

    def inherit(self, pairs: list[Pair]) -> list[Pair]:
        """What has no place in MDTO stays at the level that said it."""
        inherited = [pair for pair in pairs if pair[0] in MDTO]
        for predicate, _ in inherited:
            self.inherited[predicate] += 1
        return inherited

    def derive(self, how: Text, pairs: list[Pair]) -> list[Pair]:
        if pairs:
            self.derived[how] += len(pairs)
        return pairs

    def notices(self, nodes: GroupBuilder) -> list[Text]:
        kept = _tmlo_values(self.written, nodes)
        mapped = _tmlo_values(self.read, nodes) - kept
        inherited: list[_Counted] = [(local_name(attribute), count) for attribute, count in self.inherited.items()]
        if self.completed:
            inherited.append((Text("subelementen", "sub-elements"), self.completed))
        classes = _counts("{count} {name}", [(local_name(kind), count) for kind, count in self.objects.items()])
        return [
            Text("Omgezet uit TMLO: {classes}.", "Converted from TMLO: {classes}.").format(classes=classes),
            Text("Overgenomen: {values}.", "Mapped: {values}.").format(values=_values(mapped.total())),
            _line(Text("Geërfd: {values}", "Inherited: {values}"), inherited),
            _line(Text("Afgeleid: {values}", "Derived: {values}"), self.derived.items()),
            _line(_KEPT_ASIDE, _by_number(kept, nodes).items()),
            *([_CUT_OFF.format(count=number(self.cut_off))] if self.cut_off else []),
            *(
                _LACKING.format(name=local_name(attribute), count=number(count), flag=_SHOWN_AS_FLAG[attribute])
                for attribute, count in self.lacking.items()
            ),
        ]


def _tmlo_values(pairs: Iterable[Pair], nodes: GroupBuilder) -> Counter[Term]:
    """How many values each element has in these statements and in the groups below them."""
    tmlo, facts, made = nodes.iris.tmlo, nodes.facts, nodes.made
    countable = {*elements(nodes.iris).by_term, tmlo.waarde}
    groups = {*countable, tmlo.generiekeMetadata}
    known: dict[Term, list[Term]] = {}

    def below(pairs: Iterable[Pair]) -> list[Term]:
        found = []
        for predicate, value in pairs:
            if value[0] == '"':
                if predicate in countable:
                    found.append(predicate)
            elif value in known:
                found += known[value]
            elif value in made or predicate in groups:
                known[value] = []  # RDF input may have a cycle
                known[value] = below(made.get(value) or pairs_of(facts.get(value, {})))
                found += known[value]
        return found

    return Counter(below(pairs))


def _by_number(counts: Mapping[Term, int], nodes: GroupBuilder) -> dict[str, int]:
    named = {element.number: counts[element.term] for element in elements(nodes.iris).all if element.term in counts}
    other = counts.get(nodes.iris.tmlo.waarde)
    return named | ({"generiekeMetadata": other} if other else {})


def _values(count: int) -> Text:
    return counted(count, Text("waarde|waarden", "value|values"))


def _counts(pattern: str, counts: Iterable[_Counted]) -> Text:
    return join(", ", (Text(pattern, pattern).format(name=name, count=number(count)) for name, count in counts))


def _line(what: Text, counts: Collection[_Counted]) -> Text:
    end = " ({detail})." if counts else "."
    total = _values(sum(count for _, count in counts))
    return Text(what.nl + end, what.en + end).format(values=total, detail=_counts("{name} ×{count}", counts))
