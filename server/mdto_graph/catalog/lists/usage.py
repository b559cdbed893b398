"""Which begrippen an archive uses, and a list in the making from those that resolve to nothing."""

import io
from collections import Counter
from typing import Any

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.lists.columns import ABOUT_USE, HEADERS
from mdto_graph.begrippen.lists.table import as_cell
from mdto_graph.catalog.catalog import View
from mdto_graph.formats.tables.writer import write_csv
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import local_name
from mdto_graph.store.index.reader import Usage


def usage(view: View, archive: str) -> list[dict[str, Any]]:
    """Each way in which a begrip is written, the commonest first. `uri` is None where it resolves to nothing."""
    return [
        {
            "attribute": local_name(use.attribute),
            "label": use.label,
            "code": use.code,
            "list": use.list_name or use.list_kenmerk,
            "uri": use.concept and use.concept[1:-1],
            "objects": use.objects,
        }
        for use in view.index(archive).usage()
    ]


def unresolved_csv(view: View, archive: str, list_name: str | None = None) -> bytes:
    """The unresolved begrippen as a table that `add_list` accepts: all, or those that name one list.

    A label has one row, however it is spelt. An attribute with a closed list has no begrippen of its own to publish.
    """
    closed = {a.term for a in schema().begrip_attributes if a.list_name and view.registry.lists[a.list_name].closed}
    by_label: dict[str, list[Usage]] = {}
    for use in view.index(archive).usage(resolved=False):
        named = list_name is None or fold(list_name) in (fold(use.list_name or ""), fold(use.list_kenmerk or ""))
        if named and use.attribute not in closed and fold(use.label):
            by_label.setdefault(fold(use.label), []).append(use)
    # A code that stands beside several labels would keep all but one of them from resolving.
    labels_by_code = Counter(code for uses in by_label.values() for code in {_code(use) for use in uses})
    header = [*(HEADERS[role][0] for role in ("code", "label", "definition", "list")), *ABOUT_USE]
    rows = [
        [
            next((_code(use) for use in uses if _code(use) and labels_by_code[_code(use)] == 1), ""),
            " ".join(uses[0].label.split()),
            "",
            as_cell(list(dict.fromkeys(" ".join(use.list_name.split()) for use in uses if use.list_name))),
            as_cell(list(dict.fromkeys(local_name(use.attribute) for use in uses))),
            sum(use.objects for use in uses),
        ]
        for uses in by_label.values()
    ]
    out = io.BytesIO()
    write_csv([header, *rows], out)
    return out.getvalue()


def _code(use: Usage) -> str:
    return " ".join((use.code or "").split())
