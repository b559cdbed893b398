"""When each begrip of a list was added and last changed, for clients that follow a list."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mdto_graph.begrippen.lists.history import compare
from mdto_graph.begrippen.registry import Begrippenlijst
from mdto_graph.catalog.lists.storage import load_version
from mdto_graph.model.terms import DCTERMS, Term, value_of
from mdto_graph.store.protocols import Snapshot


class ChangeDates(NamedTuple):
    """Begrippen with their dates, the newest first."""

    created: list[tuple[Term, datetime]]
    modified: list[tuple[Term, datetime]]


_cache: WeakKeyDictionary[Begrippenlijst, ChangeDates] = WeakKeyDictionary()


def change_dates(snapshot: Snapshot, newest: Begrippenlijst) -> ChangeDates:
    """A begrip's own dcterms:created or dcterms:modified, else the date of the version that added or changed it."""
    if newest not in _cache:
        created: dict[Term, str] = {}
        modified: dict[Term, str] = {}
        previous = None
        for version in newest.versions:
            current = load_version(snapshot, newest, version.label)
            added, changed, deprecated = compare(previous, current)
            created |= {begrip.term: version.issued for begrip in added}
            modified |= {begrip.term: version.issued for begrip in (*changed, *deprecated)}
            previous = current
        _cache[newest] = ChangeDates(
            _dated(newest, DCTERMS.created, created), _dated(newest, DCTERMS.modified, modified)
        )
    return _cache[newest]


def _dated(source: Begrippenlijst, predicate: Term, by_version: dict[Term, str]) -> list[tuple[Term, datetime]]:
    found = []
    for begrip in source.begrippen.values():
        for text in (*map(value_of, begrip.literals(predicate)), by_version.get(begrip.term, "")):
            with suppress(ValueError):
                moment = datetime.fromisoformat(text)
                found.append((begrip.term, moment if moment.tzinfo else moment.replace(tzinfo=UTC)))
                break
    return sorted(found, key=lambda pair: pair[1], reverse=True)
