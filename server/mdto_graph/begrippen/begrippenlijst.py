"""A begrippenlijst: one version of a SKOS concept scheme, shipped or added by the operator."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from mdto_graph.begrippen.begrip import Begrip, in_both_languages
from mdto_graph.begrippen.label_index import LabelIndex
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import DCTERMS, FOAF, OWL, RDFS, SKOS, VOID, Term, Triple, is_literal, value_of


class Version(NamedTuple):
    label: str
    issued: str  # a date
    size: int  # the number of begrippen


@dataclass(frozen=True, eq=False, kw_only=True)
class Begrippenlijst:
    name: str
    term: Term  # its IRI: one from a SKOS file is kept, so this need not be `address`
    iris: Iris
    head: Graph  # all that is not about one begrip, except the links to the top begrippen
    size: int
    earlier: tuple[Version, ...] = ()  # oldest first
    load: Callable[[], LabelIndex]

    @classmethod
    def of(cls, name: str, term: Term, graph: Graph, iris: Iris, earlier: tuple[Version, ...] = ()) -> "Begrippenlijst":
        """The list that a SKOS graph describes."""
        concepts = graph.instances(SKOS.Concept)
        apart = {term, *concepts}
        details = graph.described() - apart

        own: dict[Term, list[Triple]] = {concept: [] for concept in concepts}
        for triple in graph:
            if triple[0] in own:
                own[triple[0]].append(triple)
        citing = dict.fromkeys(s for s, _, o in graph if o in details and s in own) if details else {}
        own |= {concept: list(graph.closure([concept], details.__contains__)) for concept in citing}

        def load() -> LabelIndex:
            return LabelIndex.of(name, [Begrip(concept, name, tuple(triples)) for concept, triples in own.items()])

        of_begrippen = {s for concept in citing for s, _, _ in own[concept]}
        described = graph.closure([term, *sorted(details - of_begrippen)], details.__contains__)
        head = Graph(triple for triple in described if triple[1] != SKOS.hasTopConcept)
        return cls(name=name, term=term, iris=iris, head=head, size=len(concepts), earlier=earlier, load=load)

    @cached_property
    def begrippen(self) -> LabelIndex:
        return self.load()

    @property
    def iri(self) -> str:
        return self.term[1:-1]

    @property
    def address(self) -> Term:
        """Its IRI on this server, and the name of its graph."""
        return self.iris.begrippenlijst(self.name)

    @cached_property
    def title(self) -> Text:
        return self._text(self.term, DCTERMS.title, SKOS.prefLabel, RDFS.label) or Text(self.name, self.name)

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """Every name by which metadata may refer to it."""
        predicates = (DCTERMS.title, DCTERMS.alternative, SKOS.prefLabel, SKOS.altLabel, RDFS.label)
        return tuple(value_of(v) for p in predicates for v in self.head.values(self.term, p) if is_literal(v))

    @property
    def scope(self) -> Text | None:
        """Its field of use."""
        return self._text(self.term, DCTERMS.description)

    @property
    def publisher(self) -> str | None:
        node = self.head.value(self.term, DCTERMS.publisher)
        name = node and self._text(node, FOAF.name, RDFS.label, SKOS.prefLabel)
        return name.nl if name else node and value_of(node)

    @cached_property
    def version(self) -> Version:
        label = self.head.string(self.term, OWL.versionInfo) or str(len(self.earlier) + 1)
        return Version(label, self.head.string(self.term, DCTERMS.issued) or "", self.size)

    @property
    def versions(self) -> tuple[Version, ...]:
        return (*self.earlier, self.version)

    @cached_property
    def closed(self) -> bool:
        return self.head.string(self.term, self.iris.mg.closed) in ("true", "1")

    @cached_property
    def is_register(self) -> bool:
        """Whether the code identifies a begrip, so that labels may repeat."""
        return self.head.string(self.term, self.iris.mg.identifiedByCode) in ("true", "1")

    @property
    def uri_spaces(self) -> list[str]:
        """The kinds of entries of a declared register that this list enumerates, such as TOOI's gemeenten."""
        return [value_of(space) for space in self.head.values(self.term, VOID.uriSpace)] if self.is_register else []

    @cached_property
    def hash_prefixes(self) -> set[str]:
        """How its IRIs that have a fragment start, up to and including the `#`."""
        return {term[: term.index("#") + 1] for term in (self.term, *self.begrippen) if "#" in term}

    @property
    def extends(self) -> Term | None:
        return self.head.value(self.term, self.iris.mg.extends)

    @cached_property
    def is_shipped(self) -> bool:
        """Whether it comes with the product. That stays true for an operator's newer version of it."""
        return self.name in shipped_names()

    @cached_property
    def is_tmlo(self) -> bool:
        return self.is_shipped and self.name.startswith("tmlo-")

    def triples(self) -> Iterator[Triple]:
        """The whole list as SKOS."""
        yield from self.head
        yield from ((self.term, SKOS.hasTopConcept, begrip.term) for begrip in self.begrippen.top())
        shared = set(self.head)  # a source that many begrippen cite is said once
        for begrip in self.begrippen.values():
            for triple in begrip.triples:
                if triple[0] == begrip.term:
                    yield triple
                elif triple not in shared:
                    shared.add(triple)
                    yield triple

    def _text(self, node: Term, *predicates: Term) -> Text | None:
        found = (in_both_languages(tuple(filter(is_literal, self.head.values(node, p)))) for p in predicates)
        return next(filter(None, found), None)


@cache
def shipped_names() -> tuple[str, ...]:
    """MDTO's lists, then TMLO's."""
    return tuple(sorted(data_files.names("vocabularies"), key=lambda name: name.startswith("tmlo-")))


@cache
def shipped_list(name: str, iris: Iris) -> Begrippenlijst:
    return Begrippenlijst.of(name, iris.begrippenlijst(name), data_files.load("vocabularies", name, iris), iris)
