"""A list as it was read from a file, before it is checked and becomes a version."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from hashlib import blake2b
from itertools import count

from mdto_graph.begrippen.begrip import in_both_languages
from mdto_graph.errors import RefusedError
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris, slug
from mdto_graph.model.terms import SKOS, Term, is_literal

_MOST_SHOWN = 40
_MOST_KEPT = 1_000
_LONGEST_NAME = 96


class ListRefusedError(RefusedError):
    """A list that breaks MDTO's rules for lists. `problems` has a line for each breach."""

    def __init__(self, message: str, problems: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.problems = list(problems[:_MOST_KEPT])
        self.members = {"problems": self.problems}


def refuse(summary: str, problems: Sequence[str], advice: str = "") -> None:
    """Raise if there are problems, naming all of them at once."""
    if problems:
        lines = [f"  {problem}" for problem in problems[:_MOST_SHOWN]]
        rest = [f"  and {len(problems) - len(lines):,} more"] if len(problems) > len(lines) else []
        raise ListRefusedError("\n".join([summary, *lines, *rest, *filter(None, [advice])]), problems)


@dataclass
class ListDraft:
    file: str
    scheme: Term
    graph: Graph = field(default_factory=Graph)
    is_table: bool = False
    places: dict[Term, str] = field(default_factory=dict)  # each begrip in the file, and where: "row 7", or its IRI
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    successors: dict[Term, Term] = field(default_factory=dict)  # earlier begrippen that return under another label

    def label(self, term: Term) -> str:
        labels = in_both_languages(tuple(filter(is_literal, self.graph.values(term, SKOS.prefLabel))))
        return labels.nl if labels else ""

    def place(self, term: Term) -> str:
        return self.places.get(term, "the previous version")


class Minter:
    """Names new begrippen after their labels."""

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
    """An export of one of this server's lists, added under another name, is a copy and gets IRIs of its own."""
    path = (iris.path(term) or "").split("/", 3)
    return iris.begrip(list_name, path[3]) if path[:2] == ["id", "begrip"] and len(path) == 4 else term


def abridged_list(items: Sequence[str], most: int = 5) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")
