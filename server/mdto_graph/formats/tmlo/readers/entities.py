"""The entities and fields that the ToPX and table readers produce, and the lookup of a finding's line in them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from typing import NamedTuple

from mdto_graph.errors import MdtoGraphError
from mdto_graph.formats.delivery import Position, Step
from mdto_graph.formats.encoding import tidy
from mdto_graph.formats.tmlo.elements import Element, elements
from mdto_graph.formats.tmlo.values import is_date, read_date, read_period
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, literal

_LONGEST_EXCERPT = 200


class Field(NamedTuple):
    predicate: Term
    value: Term  # a literal, or the node of a group
    line: int | None
    excerpt: str
    fields: Sequence["Field"] = ()  # of a group


class Entity(NamedTuple):
    kind: Term  # the entity's class
    fields: list[Field]
    line: int | None


def group_field(predicate: Term, fields: Sequence[Field], kind: Term, line: int | None, excerpt: str) -> Field:
    """Equal groups are one node, but only within a kind of entity: the Richtlijn asks other things of each."""
    content = "\n".join([kind, predicate, *[field.predicate + field.value for field in fields]])
    return Field(predicate, f"_:tmlo-{blake2b(content.encode(), digest_size=12).hexdigest()}", line, excerpt, fields)


def other_field(name: str, text: str, line: int | None, excerpt: str, iris: Iris) -> Field:
    """A value that is no element of TMLO, under the name that its source gave it."""
    tmlo = iris.tmlo
    pair = (Field(tmlo.veld, literal(name), line, excerpt), Field(tmlo.waarde, literal(text), line, excerpt))
    return group_field(tmlo.generiekeMetadata, pair, "", line, excerpt)


def text_fields(element: Element, text: str, line: int | None, excerpt: str, iris: Iris) -> list[Field]:
    """The fields for an element's text: one, or two for the ends of a period."""
    if element.kind != "date":
        return [Field(element.term, literal(tidy(text)), line, excerpt)]
    date = read_date(text)
    if not is_date(date) and (ends := elements(iris).under(element)) and (period := read_period(text)):
        return [Field(end.term, value, line, excerpt) for end, value in zip(ends, period, strict=True)]
    return [Field(element.term, date, line, excerpt)]


@dataclass(frozen=True, eq=False, slots=True)
class EntityFile:
    """A file with entities in it."""

    file: str
    reread: Callable[[], Sequence[Entity]]
    iris: Iris
    last_read: dict["EntityFile", Sequence[Entity]]  # shared by the files of one delivery

    def entities(self) -> Sequence[Entity]:
        """Findings about one file mostly come together, so the last one is remembered."""
        if self not in self.last_read:
            self.last_read.clear()
            try:
                self.last_read[self] = self.reread()
            except (OSError, MdtoGraphError):
                self.last_read[self] = ()  # It has gone or changed since. The finding keeps its entity's line.
        return self.last_read[self]


@dataclass(frozen=True, slots=True)
class TmloOrigin:
    source: EntityFile
    index: int
    line: int | None

    @property
    def file(self) -> str:
        return self.source.file

    @property
    def writes_out(self) -> bool:
        return True

    def locate(self, steps: Sequence[Step]) -> Position:
        """A step may also name the MDTO attribute that an element became."""
        entities = self.source.entities() if steps else ()
        position = Position(self.line)
        fields: Sequence[Field] = entities[self.index].fields if self.index < len(entities) else ()
        for predicate, value in steps:
            fitting = [field for field in fields if self._fits(field, predicate)]
            # A shape with a longer path names only its last step.
            fitting = fitting or [
                inner for field in fields for inner in field.fields if inner[:2] == (predicate, value)
            ]
            if fitting:
                found = next((field for field in fitting if field.value == value), fitting[0])
                position, fields = Position(found.line, found.excerpt[:_LONGEST_EXCERPT]), found.fields
        return position

    def _fits(self, field: Field, predicate: Term) -> bool:
        element = elements(self.source.iris).by_term.get(field.predicate)
        return field.predicate == predicate or (element is not None and predicate in element.maps_to)
