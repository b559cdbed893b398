"""The conversion report."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mdto_graph.formats.tmlo.elements import elements
from mdto_graph.formats.tmlo.nodes import Nodes, Pair, pairs_of
from mdto_graph.model.terms import MDTO, Term, local_name

_SHOWN_AS_FLAG = {MDTO.identificatieBron: "--bron", MDTO.archiefvormer: "--archiefvormer"}


@dataclass
class Tally:
    """Each value that was read is either mapped or kept aside. What is inherited or derived comes on top."""

    objects: Counter[Term] = field(default_factory=Counter)  # by class
    read: list[Pair] = field(default_factory=list)  # what the entities said themselves
    written: list[Pair] = field(default_factory=list)  # and what that became
    inherited: Counter[Term] = field(default_factory=Counter)  # by MDTO attribute
    completed: int = 0  # sub-elements that a group got from the level above
    derived: Counter[str] = field(default_factory=Counter)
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

    def derive(self, how: str, pairs: list[Pair]) -> list[Pair]:
        if pairs:
            self.derived[how] += len(pairs)
        return pairs

    def notices(self, nodes: Nodes) -> list[str]:
        kept = _tmlo_values(self.written, nodes)
        mapped = _tmlo_values(self.read, nodes) - kept
        inherited = {local_name(attribute): count for attribute, count in self.inherited.items()}
        inherited |= {"sub-elements": self.completed} if self.completed else {}
        classes = ", ".join(f"{count:,} {local_name(kind)}" for kind, count in self.objects.items())
        cut_off = (
            f"Nothing is inherited from a whole that is not in this delivery. That concerns {self.cut_off:,} of the "
            "records: deliver the levels above them too."
        )
        return [
            f"Converted from TMLO: {classes}.",
            f"Mapped: {mapped.total():,} values.",
            _line("Inherited", inherited),
            _line("Derived", self.derived),
            _line("Kept aside", _by_number(kept, nodes), " as TMLO properties, which RDF holds and MDTO-XML does not"),
            *([cut_off] if self.cut_off else []),
            *(
                f"TMLO gives no {local_name(attribute)} for {count:,} of the objects: supply one with "
                f"{_SHOWN_AS_FLAG[attribute]}."
                for attribute, count in self.lacking.items()
            ),
        ]


def _tmlo_values(pairs: Iterable[Pair], nodes: Nodes) -> Counter[Term]:
    """How many values each element has in these statements and in the groups below them."""
    tmlo, facts, made = nodes.iris.tmlo, nodes.facts, nodes.made
    counted = {*elements(nodes.iris).by_term, tmlo.waarde}
    groups = {*counted, tmlo.generiekeMetadata}
    known: dict[Term, list[Term]] = {}

    def below(pairs: Iterable[Pair]) -> list[Term]:
        found = []
        for predicate, value in pairs:
            if value[0] == '"':
                if predicate in counted:
                    found.append(predicate)
            elif value in known:
                found += known[value]
            elif value in made or predicate in groups:
                known[value] = []  # RDF input may have a cycle
                known[value] = below(made.get(value) or pairs_of(facts.get(value, {})))
                found += known[value]
        return found

    return Counter(below(pairs))


def _by_number(counts: Mapping[Term, int], nodes: Nodes) -> dict[str, int]:
    named = {element.number: counts[element.term] for element in elements(nodes.iris).all if element.term in counts}
    other = counts.get(nodes.iris.tmlo.waarde)
    return named | ({"generiekeMetadata": other} if other else {})


def _line(what: str, counts: Mapping[str, int], how: str = "") -> str:
    detail = ", ".join(f"{name} ×{count:,}" for name, count in counts.items())
    total = sum(counts.values())
    return f"{what}: {total:,} value{'s' * (total != 1)}{how}" + (f" ({detail})." if detail else ".")
