"""Match the column headers of a table to TMLO elements, and to the repetitions of those."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from itertools import pairwise, product

from mdto_graph.formats.tmlo.elements import Element, elements, fold
from mdto_graph.model.iris import Iris

_NUMBER = re.compile(
    r"(?:(?:tmlo|element|nr\.?)[ _]*)*(\d\d?(?:[. ]?c(?: \d)?)?(?:[-–.,_]\d\d?)*(?:\.?[ab])?)(?![a-z0-9])(.*)", re.S
)
_NUMBER_AT_END = re.compile(r"(.*?)\s*\((\d\d?c?(?:[-.]\d\d?)+[ab]?)\)", re.S)
_REPEAT = re.compile(r"(?:[ _#.]|\(|\[)(\d\d?)[)\]]?$")
_REMARK = re.compile(r"\([^()]*\)|\[[^][]*\]")
# The Achterhoek profile numbers these two one level too high.
_ALSO_NUMBERED = {"21.9a": "21.9.1a", "21.9b": "21.9.1b"}


@dataclass(frozen=True)
class ElementColumn:
    index: int
    header: str
    element: Element | None
    repeats: tuple[int, ...] = ()  # for each of the element's groups: which one of them in the row, from 0
    ambiguous: bool = False  # whether it could as well belong to another repetition


def read_header(cells: Sequence[str], iris: Iris) -> list[ElementColumn]:
    """A header that comes again starts the next event, actor or file."""
    found: list[tuple[Element | None, int]] = []
    seen = Counter[Element | None]()
    previous = None
    numbered: set[Element] = set()  # the main elements whose repetitions have a number in their headers
    for cell in cells:
        element, stated = _element(cell, previous, iris) if cell else (None, 0)
        if element is not None and _is_cut_short(cell, previous, seen, element):
            element = elements(iris).by_number["21.10"]
        seen[element] = max(seen[element] + 1, stated)
        found.append((element, seen[element] - 1))
        previous = element or previous
        numbered.update(element.path[:1] if element and stated else ())
    columns = [
        ElementColumn(index, cell, element, _repeats(element, repeat, seen) if element else ())
        for index, (cell, (element, repeat)) in enumerate(zip(cells, found, strict=True))
    ]
    for depth in range(max((len(column.repeats) for column in columns), default=0)):
        groups: dict[tuple[object, ...], list[ElementColumn]] = {}
        for column in columns:
            if column.element and len(column.repeats) > depth and column.element.path[0] not in numbered:
                groups.setdefault((column.element.groups[depth], *column.repeats[:depth]), []).append(column)
        for column in (moved for group in groups.values() for moved in _placed_by_position(group, depth)):
            columns[column.index] = column
    return columns


def _placed_by_position(group: Sequence[ElementColumn], depth: int) -> Iterator[ElementColumn]:
    """A column that not every repetition of its group has goes with the columns among which it stands."""
    repeats: dict[Element | None, set[int]] = {}
    for column in group:
        repeats.setdefault(column.element, set()).add(column.repeats[depth])
    most = max(map(len, repeats.values()))
    anchors = [column for column in group if len(repeats[column.element]) == most]
    order = [anchor.repeats[depth] for anchor in anchors]
    for column in (column for column in group if len(repeats[column.element]) < most):
        if order != sorted(order):  # all the dates first, then all the types: the position says nothing
            yield replace(column, ambiguous=True)
            continue
        before = [anchor for anchor in anchors if anchor.index < column.index][-1:]
        after = [anchor for anchor in anchors if anchor.index > column.index][:1]
        follows = bool(before) and _order(before[0]) < _order(column)
        repeat = (before if follows or not after else after)[0].repeats[depth]
        is_enclosed = len(before + after) == 2 and before[0].repeats[depth] == after[0].repeats[depth]
        is_certain = is_enclosed or (repeat == column.repeats[depth] and (follows or not before))
        placed = (*column.repeats[:depth], repeat, *column.repeats[depth + 1 :])
        yield replace(column, repeats=placed, ambiguous=column.ambiguous or not is_certain)


def _order(column: ElementColumn) -> list[str]:
    return [part.zfill(2) for part in _parts(column.element.number)] if column.element else []


def nearest(header: str, iris: Iris) -> Element | None:
    """The element that an unknown header may be a misspelling of."""
    names = _by_name(iris)
    return next((names[name][0] for name in get_close_matches(fold(header)[:80], names, n=1, cutoff=0.85)), None)


def _is_cut_short(cell: str, previous: Element | None, seen: Counter[Element | None], element: Element) -> bool:
    """A spreadsheet that takes the header 21.10 for a number shows 21.1."""
    return cell in ("21.1", "21,1") and seen[element] > 0 and previous is not None and previous.number[:4] == "21.9"


def _repeats(element: Element, repeat: int, seen: Counter[Element | None]) -> tuple[int, ...]:
    """Which group a repeat belongs to: the outermost that also has a column of its own that often."""
    levels = [part for part in (*element.groups, element) if part.repeatable]
    chosen = levels[-1] if levels else None
    for outer, inner in reversed(list(pairwise(levels))):
        others = (count for other, count in seen.items() if other and outer in other.path and inner not in other.path)
        if max(others, default=0) > repeat:
            chosen = outer
    return tuple(repeat if group is chosen else 0 for group in element.groups)


def _element(header: str, previous: Element | None, iris: Iris) -> tuple[Element | None, int]:
    """The element, and the number of the repeat if the header gives one: `12.2 (2)`, `Naam_2`."""
    text = header.strip().lower()
    if at_end := _NUMBER_AT_END.fullmatch(text):
        text = f"{at_end[2]} {at_end[1]}"
    repeat = _REPEAT.search(text)
    element = _numbered(text, iris)
    if element is not None and (repeat is None or not _NUMBER.sub(r"\2", text)):
        repeat = None
    elif repeat is not None:
        element = element or _numbered(text[: repeat.start()], iris)
    element = element or _named(text, previous, iris) or _named(_REMARK.sub("", text), previous, iris)
    if element is None or element.kind == "heading":
        return None, 0
    return elements(iris).meant_by_text(element), int(repeat[1]) if repeat else 0


def _numbered(text: str, iris: Iris) -> Element | None:
    match = _NUMBER.fullmatch(text)
    element = _by_number(iris).get(_parts(match[1])) if match else None
    if match is None or element is None:
        return None
    words = _letters(match[2])
    if element.kind == "date":  # `12.1 Einddatum`, and the profile's own `9.1a In tijd - einddatum`
        period = element.parent if element.number[-1] in "ab" else element
        return next((end for end in elements(iris).under(period) if fold(end.label.nl) in words), element)
    if match[1].isdigit() and words and not any(fold(name)[:6] in words for name in element.names):
        return None  # `5 jaar` is not element 5
    return element


def _named(text: str, previous: Element | None, iris: Iris) -> Element | None:
    """A main element by its own name; else the sub-element that goes with the column before, or the only one."""
    name = _letters(text)
    candidates = _by_name(iris).get(name, [])
    if not candidates or candidates[0].depth == 0:
        return candidates[0] if candidates else None
    near = {part for part in previous.path if part.kind in ("group", "date")} if previous else set()
    best = max(candidates, key=lambda element: len(near.intersection(element.path)))
    if near.intersection(best.path):
        return best
    # By itself, `Adres` or `Postcode` is more often that of a building than that of an externe actor.
    is_vague = best.number.startswith("15C-3.7") and name in map(fold, best.names)
    return best if all(best in other.path for other in candidates) and not is_vague else None


def _letters(text: str) -> str:
    return re.sub(r"\d", "", fold(text))


def _parts(number: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+|[a-c]", number.lower()))


@cache
def _by_number(iris: Iris) -> dict[tuple[str, ...], Element]:
    numbered = elements(iris).by_number
    numbered = numbered | {other: numbered[number] for other, number in _ALSO_NUMBERED.items()}
    return {_parts(number): element for number, element in numbered.items()}


@cache
def _by_name(iris: Iris) -> dict[str, list[Element]]:
    """Each element under its own names, with or without those of the elements above it. The shallowest first."""
    found: dict[str, list[Element]] = {}
    for element in sorted(elements(iris).all, key=lambda element: element.depth):
        above = [{"", *map(fold, part.names)} for part in element.path[:-1]]
        for name in {"".join(parts) for parts in product(*above, set(map(fold, element.names)))}:
            found.setdefault(name, []).append(element)
    return found
