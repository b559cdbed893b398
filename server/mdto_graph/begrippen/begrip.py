"""One begrip, and the forms in which its labels are compared."""

import re
from dataclasses import dataclass
from functools import cached_property

from mdto_graph.i18n import Text
from mdto_graph.model.iris import without_accents
from mdto_graph.model.terms import DCTERMS, OWL, SKOS, Term, Triple, is_iri, language_of, value_of

_APOSTROPHES = str.maketrans(dict.fromkeys("‘’‛ʼʻ′`´", "'"))
# White space, every kind of hyphen and dash, and the invisible characters that pasted text brings along.
_IGNORED = re.compile(r"[\s\-\u00ad\u200b-\u200d\u2010-\u2015\u2060\u2212\ufeff]+")
_WORD = re.compile(r"[^\W_]+")


def fold(label: str) -> str:
    """A label without case, accents, spaces and hyphens, and with one kind of apostrophe: the form for matching."""
    if "`" in label or not label.isascii():
        label = label.translate(_APOSTROPHES)
    return _IGNORED.sub("", without_accents(label).casefold())


def words(label: str) -> list[str]:
    return _WORD.findall(without_accents(label).casefold())


def alphabetical(label: str) -> str:
    """The key that puts a label in its place from A to Z: "’s-Hertogenbosch" stands under H."""
    return " ".join(words(re.sub(r"^['‘’][st][\s-]+", "", label)))


def in_both_languages(literals: tuple[Term, ...]) -> Text | None:
    """Dutch and English; text without a language counts as Dutch, and any language stands in for a missing one."""
    if len(literals) < 2:
        return Text(only := value_of(literals[0]), only) if literals else None
    found = {(language_of(term) or "").partition("-")[0]: value_of(term) for term in reversed(literals)}
    dutch = found.get("nl") or found.get("") or found.get("en") or value_of(literals[0])
    return Text(dutch, found.get("en", dutch))


@dataclass(frozen=True, eq=False)
class Begrip:
    """A SKOS concept, with all that its list says about it."""

    term: Term
    list_name: str
    triples: tuple[Triple, ...]  # its own, and those of the nodes that only serve to describe it, such as a source
    is_listed: bool = True  # false for an entry of a register that is known by its code alone

    # These three run a dozen times for each begrip of a list that is added, so each is one comprehension.

    def values(self, *predicates: Term) -> tuple[Term, ...]:
        return tuple([o for s, p, o in self.triples if p in predicates and s == self.term])

    def literals(self, *predicates: Term) -> tuple[Term, ...]:
        return tuple([o for s, p, o in self.triples if p in predicates and s == self.term and o[0] == '"'])

    def links(self, *predicates: Term) -> tuple[Term, ...]:
        return tuple([o for s, p, o in self.triples if p in predicates and s == self.term and is_iri(o)])

    @property
    def iri(self) -> str:
        return self.term[1:-1]

    @cached_property
    def labels(self) -> Text:
        return in_both_languages(self.literals(SKOS.prefLabel)) or Text("", "")

    @property
    def label(self) -> str:
        """The label that metadata uses: the Dutch one."""
        return self.labels.nl

    @cached_property
    def preferred_labels(self) -> tuple[str, ...]:
        """One for each language."""
        return tuple(map(value_of, self.literals(SKOS.prefLabel)))

    @cached_property
    def alternative_labels(self) -> tuple[str, ...]:
        return tuple(map(value_of, self.literals(SKOS.altLabel)))

    @cached_property
    def all_labels(self) -> tuple[str, ...]:
        return tuple(map(value_of, self.literals(SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)))

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return tuple(map(value_of, self.literals(SKOS.notation)))

    @property
    def code(self) -> str | None:
        return self.codes[0] if self.codes else None

    def has_label_part(self, label: str) -> bool:
        """Whether the label is the begrip's definition, or one or more parts of a label such as "A - B" or "A (1)".

        A selectielijst's results are cited so: by their code, with their procestype, resultaat or omschrijving.
        "Label (code)" is how `lists unresolved` tells apart begrippen that share a label.
        """
        whole, part = (f"|{'|'.join(map(fold, text.split(' - ')))}|" for text in (self.label, label))
        is_part = part != whole and part in whole
        is_definition = self.definition is not None and fold(self.definition.nl) == fold(label) != fold(self.label)
        return is_part or is_definition or fold(f"{label} ({self.code})") == fold(self.label)

    @property
    def definition(self) -> Text | None:
        return in_both_languages(self.literals(SKOS.definition))

    @property
    def note(self) -> Text | None:
        return in_both_languages(self.literals(SKOS.scopeNote) or self.literals(SKOS.note))

    @property
    def broader(self) -> tuple[Term, ...]:
        return self.links(SKOS.broader)

    @property
    def narrower(self) -> tuple[Term, ...]:
        return self.links(SKOS.narrower)

    @property
    def related(self) -> tuple[Term, ...]:
        return self.links(SKOS.related)

    @cached_property
    def deprecated(self) -> bool:
        return any(value_of(value) in ("true", "1") for value in self.literals(OWL.deprecated))

    @property
    def successors(self) -> tuple[Term, ...]:
        return self.links(DCTERMS.isReplacedBy)
