"""Turn the cells of a row of a TMLO table into the fields of an entity."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from mdto_graph.formats.tables.sheets import Row, column_name
from mdto_graph.formats.tmlo.elements import Element
from mdto_graph.formats.tmlo.readers.entities import Field, group_field, other_field, text_fields
from mdto_graph.formats.tmlo.readers.headers import ElementColumn
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term

BARE_NUMBER = re.compile(r"\d[\d., ]*")


@dataclass
class _Group:
    """The columns of the entity, or of one repetition of a group."""

    indexes: list[int] = field(default_factory=list)  # of its own columns, and of those of the groups in it
    columns: list[ElementColumn] = field(default_factory=list)
    inner: dict[tuple[Element, int], "_Group"] = field(default_factory=dict)
    known: dict[tuple[str, ...], Field] = field(default_factory=dict)  # by kind of entity and cells


class RowReader:
    def __init__(self, sheet: str, columns: Sequence[ElementColumn], units: Mapping[int, str], iris: Iris) -> None:
        self._prefix, self._units, self._iris = f"{sheet}!" if sheet else "", units, iris
        self._entity = _Group()
        self._blanks = ("",) * (columns[-1].index + 1 if columns else 0)
        self._known: dict[tuple[int, str], list[Field]] = {}
        for column in columns:
            group = self._entity
            for key in zip(column.element.groups if column.element else (), column.repeats, strict=True):
                group = group.inner.setdefault(key, _Group())
                group.indexes.append(column.index)
            group.columns.append(column)

    def fields(self, row: Row, kind: Term, located: bool) -> list[Field]:
        """Without their location, the values and groups that many rows have in common are made only once."""
        cells = row.cells + self._blanks[len(row.cells) :]
        return list(self._fields(self._entity, cells, kind, row.number if located else None))

    def _fields(self, group: _Group, cells: tuple[str, ...], kind: Term, line: int | None) -> Iterator[Field]:
        for column in group.columns:
            if text := cells[column.index]:
                if line or (column.index, text) not in self._known:
                    self._known[column.index, text] = self._cell_fields(column, text, line)
                yield from self._known[column.index, text]
        for (element, _), inner in group.inner.items():
            texts = [cells[index] for index in inner.indexes]
            if any(texts):
                key = kind, *texts
                if line or key not in inner.known:
                    first = next(index for index in inner.indexes if cells[index])
                    fields = list(self._fields(inner, cells, kind, line))
                    where = self._excerpt(first, line, element.heading.nl)
                    inner.known[key] = group_field(element.term, fields, kind, line, where)
                yield inner.known[key]

    def _cell_fields(self, column: ElementColumn, text: str, line: int | None) -> list[Field]:
        excerpt = self._excerpt(column.index, line, text)
        if column.element is None:
            return [other_field(column.header or column_name(column.index), text, line, excerpt, self._iris)]
        if column.index in self._units and BARE_NUMBER.fullmatch(text):
            text = f"{text} {self._units[column.index]}"
        return text_fields(column.element, text, line, excerpt, self._iris)

    def _excerpt(self, index: int, line: int | None, text: str) -> str:
        return f"{self._prefix}{column_name(index)}{line}: {text}" if line else ""
