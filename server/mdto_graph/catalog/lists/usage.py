"""Which begrippen and actors an archive uses, and the unresolved begrippen as a table to make a list from."""

import io
from collections import Counter
from typing import Any, NamedTuple

from mdto_graph.begrippen.begrip import Begrip, fold
from mdto_graph.begrippen.lists.cells import as_cell
from mdto_graph.begrippen.lists.columns import ABOUT_USE, HEADERS
from mdto_graph.begrippen.registers import Register
from mdto_graph.catalog.catalog import View
from mdto_graph.formats.tables.writer import write_csv
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import Term, local_name
from mdto_graph.store.index.reader import Usage, actor_condition


class Share(NamedTuple):
    """How many uses have a link, of how many. An object counts once for each begrip or actor that it names."""

    linked: int
    total: int


class LinkedShare(NamedTuple):
    begrippen: Share
    actors: Share


class EntryInUse(NamedTuple):
    begrip: Begrip
    name: str  # its label in a loaded register, or else the one that the archives write most
    uses: int


def usage(view: View, archive: str) -> list[dict[str, Any]]:
    """Each way in which a begrip is written, the commonest first, and then each actor. `uri` is None without a link.

    An actor's `label`, `code` and `list` are its naam, kenmerk and bron.
    """
    return [
        {
            "attribute": local_name(use.attribute),
            "label": use.label,
            "code": use.code,
            "list": use.list_name or use.list_kenmerk,
            "uri": use.concept and use.concept[1:-1],
            "objects": use.objects,
            "kind": kind,
        }
        for kind in ("begrip", "actor")
        for use in view.index(archive).usage(actors=kind == "actor")
    ]


def linked_share(view: View, archive: str) -> LinkedShare:
    sql = "SELECT coalesce(sum(objects * (concept != '')), 0), coalesce(sum(objects), 0) FROM begrippen WHERE "
    index = view.index(archive)
    return LinkedShare(*(Share(*index.rows(sql + actor_condition(actors))[0]) for actors in (False, True)))


def register_entries(view: View, register: Register) -> list[EntryInUse]:
    """The register's entries that any archive names, the commonest first."""
    names: dict[Term, Counter[str]] = {}
    for archive in view.archives:
        for use in view.index(archive).usage(resolved=True, actors=register.of_actors):
            if use.concept and (entry := view.registry.registers.entry(use.concept)) and entry.register is register:
                names.setdefault(use.concept, Counter())[use.label.strip()] += use.objects
    entries = (
        EntryInUse(begrip, (not begrip.is_listed and written.most_common(1)[0][0]) or begrip.label, written.total())
        for begrip, written in zip(view.registry.concepts(names), names.values(), strict=True)
    )
    return sorted(entries, key=lambda entry: (-entry.uses, entry.name))


def unresolved_csv(view: View, archive: str, list_name: str | None = None) -> bytes:
    """The unresolved begrippen as a table that `add_list` accepts: all, or those that name one list.

    A label has one row, however it is spelt, unless it has several codes: each of those is a begrip.
    An attribute with a closed list has no begrippen of its own to publish. A register that is asked for by name also
    gives the entries that only their code links, each with its IRI, so that a list can give them labels.
    """
    closed = {a.term for a in schema().begrip_attributes if a.list_name and view.registry.lists[a.list_name].closed}
    by_label: dict[str, list[Usage]] = {}
    for use in view.index(archive).usage(resolved=None if list_name else False):
        if use.concept and view.registry.listed(use.concept):
            continue
        named = list_name is None or fold(list_name) in (fold(use.list_name or ""), fold(use.list_kenmerk or ""))
        if named and use.attribute not in closed and fold(use.label):
            by_label.setdefault(fold(use.label), []).append(use)
    # A code that stands beside several labels would keep all but one of them from resolving.
    labels_by_code = Counter(code for uses in by_label.values() for code in {_code(use) for use in uses})
    header = [*(HEADERS[role][0] for role in ("code", "label", "definition", "list")), *ABOUT_USE]
    rows: list[list[str | int]] = []
    for uses in by_label.values():
        label = " ".join(uses[0].label.split())
        codes = list(dict.fromkeys(code for code in map(_code, uses) if code and labels_by_code[code] == 1))
        if len(codes) < 2:
            rows.append(_row(next(iter(codes), ""), label, uses))
            continue
        # Labels in a list are unique. The metadata still links, by its code.
        rows += (_row(code, f"{label} ({code})", [use for use in uses if _code(use) == code]) for code in codes)
        if rest := [use for use in uses if _code(use) not in codes]:
            rows.append(_row("", label, rest))
    width = len(header) + any(row[-1] for row in rows)
    out = io.BytesIO()
    write_csv([[*header, HEADERS["iri"][0]][:width], *(row[:width] for row in rows)], out)
    return out.getvalue()


def _row(code: str, label: str, uses: list[Usage]) -> list[str | int]:
    lists = as_cell(list(dict.fromkeys(" ".join(use.list_name.split()) for use in uses if use.list_name)))
    attributes = as_cell(list(dict.fromkeys(local_name(use.attribute) for use in uses)))
    iri = next((use.concept[1:-1] for use in uses if use.concept and code == _code(use)), "")
    return [code, label, "", lists, attributes, sum(use.objects for use in uses), iri]


def _code(use: Usage) -> str:
    return " ".join((use.code or "").split())
