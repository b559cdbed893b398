"""Registers such as PRONOM and TOOI, in which the IRI of an entry follows from its code.

They are declared in `vocabularies/registers/registers.ttl`. Nothing here needs a register's own file.
"""

import re
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from mdto_graph.begrippen.begrip import Begrip, words
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst
from mdto_graph.begrippen.label_index import LabelIndex
from mdto_graph.model import data_files
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import Attribute, schema
from mdto_graph.model.terms import DCTERMS, MDTO, RDF, SH, SKOS, VOID, Term, iri, literal, value_of

_SCHEME = re.compile(r"https?://(?:www\.)?", re.IGNORECASE)


class Entry(NamedTuple):
    """A format or an organisation, known by its code alone."""

    register: "Register"
    uri_space: str
    code: str

    @property
    def term(self) -> Term:
        return f"<{self.uri_space}{self.code}>"

    def as_begrip(self) -> Begrip:
        """The entry where no loaded list has it. Its code serves as its label."""
        has_codes, term = self.register.has_codes, self.term
        label = self.code if has_codes else self.code.strip("/").rpartition("/")[2].replace("_", " ")
        facts = [(RDF.type, SKOS.Concept), (SKOS.prefLabel, literal(label)), (SKOS.inScheme, self.register.term)]
        facts += [(SKOS.notation, literal(self.code))] * has_codes
        return Begrip(term, self.register.name, tuple((term, *fact) for fact in facts), is_listed=False)


class Register:
    def __init__(self, term: Term, graph: Graph, iris: Iris) -> None:
        mg = iris.mg
        self.term, self._graph, self._iris = term, graph, iris
        self.name = graph.string(term, DCTERMS.identifier) or ""
        self.of_actors = (term, mg.identifies, MDTO.Actor) in graph
        self.ignores_case = graph.string(term, mg.ignoresCase) == "true"
        self.examples = [value_of(example) for example in graph.values(term, SKOS.example)]
        self._name_pattern = graph.string(term, mg.namePattern)
        self.has_codes = self._name_pattern is not None
        self._separator = graph.string(term, mg.parameterSeparator)
        self._spellings = [value_of(word) for word in graph.values(term, mg.spelling)]
        forms = graph.values(term, mg.codeForm)
        self.patterns = {graph.string(f, VOID.uriSpace) or "": graph.string(f, SH.pattern) or "" for f in forms}

    @cached_property
    def as_list(self) -> Begrippenlijst:
        """Its title and IRI, as a list without begrippen."""
        head = Graph((self.term, predicate, value) for predicate, value in self._graph.about(self.term))
        return Begrippenlijst(
            name=self.name, term=self.term, iris=self._iris, head=head, size=0, load=lambda: LabelIndex(self.name, b"")
        )

    def is_named_by(self, reference: str) -> bool:
        return self._name_pattern is not None and re.search(self._name_pattern, " ".join(words(reference))) is not None

    def with_code(self, code: str) -> Entry | None:
        """None for a code of the wrong form."""
        return next(filter(None, (self._entry(space, code) for space in self.patterns)), None)

    def at_address(self, address: str) -> Entry | None:
        """The entry with this IRI. People write it with or without `www`, `https` and capitals."""
        if not (scheme := _SCHEME.match(address)):
            return None
        path = address[scheme.end() :]
        for space in self.patterns:
            start = _SCHEME.sub("", space).lower()
            if path[: len(start)].lower() == start:
                return self._entry(space, path[len(start) :])
        return None

    def _entry(self, uri_space: str, code: str) -> Entry | None:
        if self.has_codes:
            code = (code.partition(self._separator)[0] if self._separator else code).strip().lower()
        if not re.fullmatch(self.patterns[uri_space], code):
            return None
        for word in self._spellings:
            code = code.replace(word.lower(), word)
        try:
            iri(uri_space + code)
        except ValueError:
            return None
        return Entry(self, uri_space, code)


class Registers:
    """All declared registers."""

    def __init__(self, iris: Iris) -> None:
        graph = data_files.load("vocabularies", "registers/registers", iris)
        self._all = [Register(term, graph, iris) for term in graph.instances(iris.mg.Register)]
        self._term_starts = tuple(f"<{space}" for register in self._all for space in register.patterns)
        self.named = lru_cache(maxsize=1024)(self._named)

    @staticmethod
    @cache
    def declared(iris: Iris) -> "Registers":
        return Registers(iris)

    def __iter__(self) -> Iterator[Register]:
        return iter(self._all)

    def get(self, name: str) -> Register | None:
        return next((register for register in self._all if register.name == name), None)

    def entry(self, term: Term) -> Entry | None:
        """The entry with exactly this IRI."""
        found = self.at_address(term[1:-1]) if term.startswith(self._term_starts) else None
        return found if found and found.term == term else None

    def at_address(self, address: str) -> Entry | None:
        if "://" not in address:
            return None
        return next(filter(None, (register.at_address(address) for register in self._all)), None)

    def _named(self, reference: str) -> tuple[Register, ...]:
        """The registers that a list's name or a bron stands for. "PRONOM / MIME" names two."""
        return tuple(register for register in self._all if register.is_named_by(reference))


@cache
def actor_attributes() -> tuple[Attribute, ...]:
    return tuple(attribute for attribute in schema().attributes.values() if attribute.range == MDTO.Actor)
