"""A list as it was read from a file, before it is checked and becomes a version."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from hashlib import blake2b
from itertools import count

from mdto_graph.begrippen.begrip import in_both_languages
from mdto_graph.errors import RefusedError
from mdto_graph.i18n import Text, join, listing, number
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris, slug
from mdto_graph.model.terms import SKOS, Term, is_literal

_MOST_SHOWN = 40
_MOST_KEPT = 1_000
_LONGEST_NAME = 96


PREVIOUS_VERSION = Text("de vorige versie", "the previous version")


class ListRefusedError(RefusedError):
    """A list that breaks MDTO's rules for lists. `problem_texts` has each breach; `problems` has them in English."""

    def __init__(self, message: Text, problems: Sequence[Text] = ()) -> None:
        super().__init__(message)
        self.problem_texts = list(problems[:_MOST_KEPT])
        self.problems = list(map(str, self.problem_texts))
        self.members = {"problems": self.problems}


def refuse(summary: Text, problems: Sequence[Text], advice: Sequence[Text] = ()) -> None:
    """Raise if there are problems, naming all of them at once."""
    if problems:
        lines = list(problems[:_MOST_SHOWN])
        if len(problems) > len(lines):
            lines.append(Text("en nog {count}", "and {count} more").format(count=number(len(problems) - len(lines))))
        message = join("\n  ", [summary, *lines])
        raise ListRefusedError(join("\n", [message, join(" ", advice)]) if advice else message, problems)


def at(place: Text, problem: Text, **values: object) -> Text:
    """A problem after its place, as "row 7: it has no label"."""
    return join(": ", (place, problem.format(**values)))


@dataclass
class ListDraft:
    """A list's SKOS graph, with where each begrip stands in the file and what reading found."""

    file: str
    scheme: Term
    graph: Graph = field(default_factory=Graph)
    is_table: bool = False
    is_register: bool = False  # the code identifies a begrip, and labels may repeat
    places: dict[Term, Text] = field(default_factory=dict)  # each begrip in the file, and where: "row 7", or its IRI
    problems: list[Text] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    successors: dict[Term, Term] = field(default_factory=dict)  # earlier begrippen, each with the one that replaces it

    def label(self, term: Term) -> str:
        labels = in_both_languages(tuple(filter(is_literal, self.graph.values(term, SKOS.prefLabel))))
        return labels.nl if labels else ""

    def place(self, term: Term) -> Text:
        return self.places.get(term, PREVIOUS_VERSION)


class Minter:
    """Makes the IRIs of new begrippen from their labels."""

    def __init__(self, iris: Iris, list_name: str, taken: Iterable[Term]) -> None:
        self._iris, self._list_name = iris, list_name
        self._taken = set(taken)
        self._numbers: dict[str, count[int]] = {}

    def mint(self, label: str) -> Term:
        name = slug(label)
        if len(name) > _LONGEST_NAME:
            name = name[: _LONGEST_NAME + 1].rpartition("-")[0] or name[:_LONGEST_NAME]
        name = name or blake2b(label.encode(), digest_size=6).hexdigest()
        term = self._iris.begrip(self._list_name, name)
        while term in self._taken:  # "C" and "C++"
            term = self._iris.begrip(self._list_name, f"{name}-{next(self._numbers.setdefault(name, count(2)))}")
        self._taken.add(term)
        return term


def under_own_name(term: Term, list_name: str, iris: Iris) -> Term:
    """A begrip's IRI moved into this list: an export that is added under another name is a copy."""
    path = (iris.path(term) or "").split("/", 3)
    return iris.begrip(list_name, path[3]) if path[:2] == ["id", "begrip"] and len(path) == 4 else term


def abridged(items: Sequence[str | Text], most: int = 5) -> Text:
    """Items as "a, b, c", or as "a, b, c, d, e and 7 more"."""
    return listing(items, most=most) if len(items) > most else join(", ", items)
