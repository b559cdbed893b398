"""What reading gives: the triples as they were written, and the way back to the files."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeAlias

from mdto_graph.i18n import Text, number
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import Term

#: One step down from an object: a predicate and its value. The value is None where it is missing.
Step: TypeAlias = tuple[Term, Term | None]

#: Told what is being done, how much of it is finished, and how much there is if that is known.
Progress: TypeAlias = Callable[[Text, int, int | None], None]


def no_progress(stage: Text, done: int, total: int | None) -> None:
    pass


class Position(NamedTuple):
    line: int | None = None
    excerpt: str | None = None


class Origin(Protocol):
    """Where an object was read."""

    @property
    def file(self) -> str:
        """The file as the user knows it: its path in the folder or zip that was given."""

    @property
    def writes_out(self) -> bool:
        """Whether each object spells out its own data groups, as in XML, so that each needs its own mending."""

    def locate(self, steps: Sequence[Step]) -> Position:
        """The place that these steps lead to from the object, or the nearest place above it.

        Only called for findings, so it may read the file again.
        """


def first_of(names: Sequence[str]) -> Text:
    """For a notice: the first name, and how many others there are."""
    text = Text("{name} en nog {more}", "{name} and {more} more") if names[1:] else Text("{name}", "{name}")
    return text.format(name=names[0], more=number(len(names) - 1))


@dataclass
class Delivery:
    """Files that are checked or imported together.

    An object that has no IRI is a blank node of its own. Equal data groups from XML are one blank node.
    """

    graph: Graph = field(default_factory=Graph)
    origins: dict[Term, Origin] = field(default_factory=dict)  # for every object, in reading order
    findings: list[Finding] = field(default_factory=list)  # what only the reader can see
    files: int = 0  # metadata files read
    skipped: Counter[str] = field(default_factory=Counter)  # "content", "other-xml" or "system"
    notices: list[Text] = field(default_factory=list)  # worth telling, but no mistake
