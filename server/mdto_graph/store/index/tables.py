"""The SQLite file that holds an archive's index: its tables, and how text is put in them."""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text
from mdto_graph.model.schema import RECORD_CLASSES
from mdto_graph.store.index.dutch import fold

#: Raised whenever what an index holds changes, so that older files are rebuilt. Release 0.1 wrote 0.
VERSION = 1

#: The parent of every object that has none.
ROOT = 0

#: A class is stored as its place here, which puts informatieobjecten before bestanden.
KINDS = RECORD_CLASSES

#: A test against a list that is one parameter, as JSON, so that it can have any length.
AMONG = "IN (SELECT value FROM json_each(?))"

TOKENIZER = "tokenize = 'unicode61 remove_diacritics 2', columnsize = 0"

WORD_TABLES = f"""
-- `facets` holds what search filters on, as tokens: see `facet_tokens` and `year_tokens`.
-- `written` is `other` with its accents, where it has any.
CREATE VIRTUAL TABLE words USING fts5(naam, other, facets, written UNINDEXED, {TOKENIZER});

-- The words without digits that occur in `words`. Search finds inflections, compounds and corrections among them.
CREATE TABLE vocabulary (word TEXT PRIMARY KEY) WITHOUT ROWID;
"""

TABLES = f"""
CREATE TABLE objects (
    id INTEGER PRIMARY KEY, iri TEXT NOT NULL, kind INTEGER NOT NULL, naam TEXT NOT NULL, sort TEXT NOT NULL,
    niveau INTEGER, waardering INTEGER, formaat INTEGER,  -- rows of begrippen
    first_year INTEGER, last_year INTEGER);

-- kenmerk and bron are N-Triples literals
CREATE TABLE identificaties (kenmerk TEXT, bron TEXT, object INTEGER, PRIMARY KEY (kenmerk, bron, object)) WITHOUT ROWID;

-- One row for each way in which a begrip is written under an attribute. What is missing is ''.
-- An actor has a row too, with its naam as label, its kenmerk as code and its bron as list_name.
CREATE TABLE begrippen (
    id INTEGER PRIMARY KEY, label TEXT, code TEXT, list_name TEXT, list_kenmerk TEXT, attribute TEXT, concept TEXT,
    objects INTEGER NOT NULL DEFAULT 0);
CREATE TABLE uses (begrip INTEGER, object INTEGER, PRIMARY KEY (begrip, object)) WITHOUT ROWID;

-- The stated links that have an inverse. `attribute` is a name, such as isOnderdeelVan.
CREATE TABLE links (source INTEGER, attribute TEXT, target INTEGER, PRIMARY KEY (source, attribute, target)) WITHOUT ROWID;

-- The references whose target has not arrived. `wanted` is an identificatie, a naam or an IRI.
CREATE TABLE pending (holder TEXT, attribute TEXT, value TEXT, wanted TEXT, PRIMARY KEY (holder, attribute, value)) WITHOUT ROWID;

CREATE TABLE tree (parent INTEGER, kind INTEGER, sort TEXT, child INTEGER, PRIMARY KEY (parent, kind, sort, child)) WITHOUT ROWID;
CREATE TABLE sizes (parent INTEGER PRIMARY KEY, parts INTEGER, bestanden INTEGER);
CREATE TABLE years (year INTEGER PRIMARY KEY, objects INTEGER);

{WORD_TABLES}"""  # noqa: E501

#: Made after the first rows are in, which is quicker than keeping them up to date.
INDEXES = (
    "CREATE UNIQUE INDEX IF NOT EXISTS objects_by_iri ON objects (iri)",
    "CREATE INDEX IF NOT EXISTS objects_by_name ON objects (sort, iri)",
    "CREATE INDEX IF NOT EXISTS identificaties_by_object ON identificaties (object)",
    "CREATE INDEX IF NOT EXISTS begrippen_by_label ON begrippen (label, code)",
    "CREATE INDEX IF NOT EXISTS begrippen_by_attribute ON begrippen (attribute)",
    "CREATE INDEX IF NOT EXISTS begrippen_by_concept ON begrippen (concept, objects)",
    "CREATE INDEX IF NOT EXISTS begrippen_by_use ON begrippen (objects)",
    "CREATE INDEX IF NOT EXISTS uses_by_object ON uses (object)",
    "CREATE INDEX IF NOT EXISTS links_by_target ON links (target, attribute)",
    "CREATE INDEX IF NOT EXISTS pending_by_wanted ON pending (wanted)",
    "CREATE INDEX IF NOT EXISTS tree_by_child ON tree (child)",
)

_UNUSABLE = Text(
    "De index {path} is niet te gebruiken: {cause}. `mdto-graph check --repair` maakt hem opnieuw.",
    "The index {path} cannot be used: {cause}. `mdto-graph check --repair` rebuilds it.",
)
_NUMBER = re.compile(r"0*([0-9]+)")
_SORT_LENGTH = 120
# A private-use character keeps a facet apart from any word. A column filter would too, at several times the cost.
_NO_WORD = "\ue000"
#: Stands between the values of an object, so that a phrase does not run from one into the next.
BETWEEN_VALUES = f" {_NO_WORD} "
_YEARS = range(1800, 2100)  # Earlier and later years count with the first and the last.


def facet_tokens(kinds: Iterable[int] = (), begrippen: Iterable[int] = ()) -> list[str]:
    """Tokens for classes, and for rows of `begrippen`."""
    return [*(f"{_NO_WORD}k{kind}" for kind in kinds), *(f"{_NO_WORD}b{row}" for row in begrippen)]


@lru_cache(maxsize=1024)
def year_tokens(first: int, last: int, *, asking: bool = False) -> tuple[str, ...]:
    """Tokens for a period: for an object each year and decade in it, for a filter whole decades where possible."""
    low, high = sorted(max(_YEARS[0], min(year, _YEARS[-1])) for year in (first, last))
    years = range(low, high + 1)
    decades = dict.fromkeys(y // 10 for y in years if not asking or (y % 10 == 0 and y + 9 <= high))
    single = (year for year in years if not asking or year // 10 not in decades)
    return (*(f"{_NO_WORD}d{decade}" for decade in decades), *(f"{_NO_WORD}y{year}" for year in single))


def sort_key(naam: str) -> str:
    """A key that sorts as people do: blind to case and accents, and with `Bijlage 2` before `Bijlage 10`."""
    return _NUMBER.sub(_by_length, fold(naam[:_SORT_LENGTH]))


def _by_length(number: re.Match[str]) -> str:
    digits = number[1]
    return f"{len(digits):02}{digits}"


@contextmanager
def store_errors(path: Path) -> Iterator[None]:
    """Turn SQLite's errors about a full disk or a damaged file into a StoreError."""
    try:
        yield
    except sqlite3.ProgrammingError:
        raise
    except sqlite3.DatabaseError as error:
        raise StoreError(_UNUSABLE.format(path=path, cause=error)) from error


def connect_read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(read_only_uri(path.resolve().as_uri()), uri=True, check_same_thread=False)


def read_only_uri(file_uri: str) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows UNC path becomes the start of the path."""
    if not file_uri.startswith("file:///"):
        file_uri = file_uri.replace("file://", "file:////", 1)
    return f"{file_uri}?mode=ro&immutable=1"


def is_current(path: Path) -> bool:
    """Whether the index holds what this release would write. One that cannot be read does not."""
    try:
        with closing(connect_read_only(path)) as connection:
            return has_current_version(connection)
    except sqlite3.DatabaseError:
        return False


def has_current_version(connection: sqlite3.Connection) -> bool:
    return bool(connection.execute("PRAGMA user_version").fetchone()[0] == VERSION)
