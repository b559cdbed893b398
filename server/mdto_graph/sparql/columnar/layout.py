"""The Parquet copy of a store's graphs: its columns, and the table of contents that describes its files.

Each file has a row for each quad, sorted by predicate:

    g, s, p, o     the ids of the graph, subject, predicate and object
    step           the number of the change that added it
    subject        an IRI, or `_:` and a label
    object, kind   the object's text (a lexical form, an IRI or a label), and its kind

An id is half of the MD5 of the term. Rows with p = 0 pair each id in the file (s) with more of that hash (o), by which
a writer would notice two terms with one id. A file never changes: a removal is a row in a file of tombstones, which
hides the same quad of every earlier step.
"""

import glob
import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path

from mdto_graph.model.terms import Term
from mdto_graph.sparql.algebra import is_variable

FOLDER = "columns/"
CONTENTS = f"{FOLDER}contents.json"
MOST_REPEATED = 64
_FORMAT = 2


@dataclass
class PredicateStatistics:
    rows: int
    subjects: int  # an estimate of how many differ, as is `objects`
    objects: int
    kinds: list[str]  # of the objects
    has_blank_subjects: bool
    graphs: list[int]
    # The objects of the triples that may occur twice, in this file or with an earlier one. Cut after MOST_REPEATED + 1.
    repeated: list[int] = field(default_factory=list)


@dataclass
class ColumnFile:
    name: str
    predicates: dict[Term, PredicateStatistics]
    is_tombstones: bool = False

    @property
    def rows(self) -> int:
        return sum(each.rows for each in self.predicates.values())

    @property
    def graphs(self) -> set[int]:
        return {graph for each in self.predicates.values() for graph in each.graphs}


@dataclass
class Contents:
    files: list[ColumnFile] = field(default_factory=list)
    steps: int = 0
    has_collision: bool = False  # two terms have one id, so the files must not be used

    def rows_with(self, predicate: str | None) -> int:
        """How many rows a pattern with this predicate scans: all of them for a variable, or None."""
        return self._sizes.total() if predicate is None or is_variable(predicate) else self._sizes[predicate]

    @cached_property
    def _sizes(self) -> Counter[Term]:
        sizes: Counter[Term] = Counter()
        for file in self.files:
            sizes.update({predicate: each.rows for predicate, each in file.predicates.items()})
        return sizes

    def to_json(self) -> str:
        return json.dumps({"format": _FORMAT, **asdict(self)})

    @classmethod
    def from_json(cls, text: bytes) -> "Contents | None":
        """The contents, or None where another release has written them in another format."""
        fields = json.loads(text)
        if fields.pop("format") != _FORMAT:
            return None
        for file in fields["files"]:
            file["predicates"] = {name: PredicateStatistics(**each) for name, each in file["predicates"].items()}
        return cls(**fields | {"files": [ColumnFile(**file) for file in fields["files"]]})


@dataclass(frozen=True)
class Columns:
    """The files of one state of a store."""

    contents: Contents
    path: Callable[[str], Path]


def term_id(term: Term) -> int:
    return int.from_bytes(hashlib.md5(term.encode(), usedforsecurity=False).digest()[8:], "little")


def path_pattern(path: Path) -> str:
    """DuckDB takes a path for a pattern, so brackets and stars in it are escaped."""
    return glob.escape(str(path))


def parquet_sql(paths: Iterable[Path]) -> str:
    listed = ", ".join("'" + path_pattern(path).replace("'", "''") + "'" for path in paths)
    return f"read_parquet([{listed}], hive_partitioning = false)"


def surviving_sql(rows: str, tombstones: str) -> str:
    """SQL for the rows that no later tombstone hides."""
    same = " AND ".join(f"r.{column} = t.{column}" for column in "gspo")
    return f"(SELECT r.* FROM {rows} r ANTI JOIN {tombstones} t ON {same} AND r.step < t.step)"
