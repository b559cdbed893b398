"""The result of reading: a graph, the file of each object, and an account of the files that were not read."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol, TypeAlias

from mdto_graph.i18n import Text, number
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term

#: One step down from an object: a predicate and its value. The value is None where it is missing.
Step: TypeAlias = tuple[Term, Term | None]

#: Why a file was not read. Only "unread" may be a part of the delivery.
SkipReason: TypeAlias = Literal["content", "other-xml", "system", "unread"]

#: How the label starts of a node that stands for all equal data groups which a Turtle file spells out in brackets.
MERGED_PREFIX = "_:m-"

MOST_SKIPPED_NAMES = 1_000  # for each reason

#: Told what is being done, how much of it is finished, and how much there is if that is known.
Progress: TypeAlias = Callable[[Text, int, int | None], None]


def no_progress(stage: Text, done: int, total: int | None) -> None:
    pass


class ReadOptions(NamedTuple):
    """The arguments of `read_delivery` that the readers of single files need."""

    iris: Iris
    progress: Progress
    processes: int | None
    any_rdf: bool
    merge_groups: bool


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
    skipped: Counter[str] = field(default_factory=Counter)  # the number of files for each SkipReason
    skipped_names: dict[str, list[str]] = field(default_factory=dict)  # the first MOST_SKIPPED_NAMES of each
    unread: list[str] = field(default_factory=list)  # every file or folder that may hold metadata and was not read
    notices: list[Text] = field(default_factory=list)  # worth telling, but no mistake

    def skip(self, reason: SkipReason, *names: str) -> None:
        """Record files that were not read."""
        if names:
            self.skipped[reason] += len(names)
            known = self.skipped_names.setdefault(reason, [])
            known += names[: MOST_SKIPPED_NAMES - len(known)]
        if reason == "unread":
            self.unread += names
