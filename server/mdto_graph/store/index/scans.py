"""Reads whole tables of an index, for work that looks at every object of an archive."""

import re
from collections.abc import Iterator

from mdto_graph.model.terms import MDTO, Term, value_of
from mdto_graph.store.index.reader import ArchiveIndex
from mdto_graph.store.index.rows import WrittenBegrip
from mdto_graph.store.index.tables import KINDS, sort_key

_FIRST_LITERAL = re.compile(r'"(?:[^"\\]|\\.)*"')


def objects(index: ArchiveIndex, kind: Term) -> dict[Term, str]:
    """The objects of a class, each with its naam, by name."""
    return dict(index.rows("SELECT iri, naam FROM objects WHERE kind = ? ORDER BY sort, iri", KINDS.index(kind)))


def first_years(index: ArchiveIndex) -> dict[Term, int]:
    """The year in which each object's dekking in tijd begins, or else that of its first event."""
    return dict(index.rows("SELECT iri, first_year FROM objects WHERE first_year IS NOT NULL"))


def hierarchy(index: ArchiveIndex) -> list[tuple[Term, Term]]:
    """Each informatieobject with each of its parts and bestanden."""
    return index.rows(
        "SELECT p.iri, c.iri FROM tree CROSS JOIN objects AS p ON p.id = parent CROSS JOIN objects AS c ON c.id = child"
    )


def values(index: ArchiveIndex, attribute: Term) -> dict[Term, list[WrittenBegrip]]:
    """The begrippen or actors that each object has under an attribute."""
    found: dict[Term, list[WrittenBegrip]] = {}
    sql = "SELECT id, label, code, list_name, list_kenmerk, attribute, concept FROM begrippen WHERE attribute = ?"
    for row, *fields in index.rows(f"{sql} ORDER BY label, code", attribute):
        written = WrittenBegrip(*fields)
        for (iri,) in index.rows("SELECT iri FROM uses CROSS JOIN objects ON id = object WHERE begrip = ?", row):
            found.setdefault(iri, []).append(written)
    return found


def with_absent_parts(index: ArchiveIndex) -> set[Term]:
    """The objects that name a part which the archive does not have."""
    return {holder for (holder,) in index.rows("SELECT holder FROM pending WHERE attribute = 'bevatOnderdeel'")}


def claimed_as_parent(index: ArchiveIndex, claiming: ArchiveIndex, *, loosely: bool) -> Iterator[Term]:
    """The objects in `index` that an unresolved isOnderdeelVan in `claiming` may mean.

    That is by IRI or identificatie, and `loosely` also by naam, or by kenmerk under another bron.
    """
    for (wanted,) in claiming.rows("SELECT DISTINCT wanted FROM pending WHERE attribute = 'isOnderdeelVan'"):
        first = _FIRST_LITERAL.match(wanted)
        if first is None:
            yield from (iri for (iri,) in index.rows("SELECT iri FROM objects WHERE iri = ?", wanted))
        elif bron := wanted[first.end() :].partition(" ")[2]:
            sql = "SELECT iri, bron FROM identificaties CROSS JOIN objects ON id = object WHERE kenmerk = ?"
            yield from (iri for iri, its_bron in index.rows(sql, first[0]) if loosely or its_bron == bron)
        elif loosely:
            sql = "SELECT iri FROM objects WHERE sort = ? AND kind = ?"
            yield from (
                iri for (iri,) in index.rows(sql, sort_key(value_of(wanted)), KINDS.index(MDTO.Informatieobject))
            )
