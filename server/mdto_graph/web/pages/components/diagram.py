"""The class diagram of MDTO, laid out from the schema.

Records stand on the left with a line to each of their data groups. The groups that nearly every class uses stand on
the right without lines, which would hide all else: the rows name them instead.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from mdto_graph.model.schema import RECORD_CLASSES, Attribute, ModelClass, schema

HEAD, ROW, FOOT, GAP = 30, 19, 8, 14
_COLUMNS = ((1, 425), (496, 335), (881, 270))  # left edge and width


@dataclass(frozen=True)
class Box:
    model_class: ModelClass
    x: int
    y: int
    width: int

    @property
    def height(self) -> int:
        return HEAD + ROW * len(self.model_class.attributes) + FOOT

    @property
    def rows(self) -> list[tuple[Attribute, int]]:
        """Each attribute with the height of its middle."""
        return [(a, self.y + HEAD + 4 + ROW * at + ROW // 2) for at, a in enumerate(self.model_class.attributes)]


@dataclass(frozen=True)
class Diagram:
    boxes: list[Box]
    lines: list[str]  # SVG path data
    width: int
    height: int


@cache
def diagram() -> Diagram:
    classes = schema().classes
    records = [classes[term] for term in RECORD_CLASSES]
    groups = _own_groups(*records)
    rest = sorted((c for c in classes.values() if c not in records and c not in groups), key=lambda c: c.is_object)
    stacks = [_stack(members, *column) for members, column in zip((records, groups, rest), _COLUMNS, strict=True)]
    boxes = [box for stack in stacks for box in stack]
    targets = {box.model_class.term: box for box in stacks[1]}
    lines = [_line(box, y, targets[a.group]) for box in boxes for a, y in box.rows if a.group in targets]
    return Diagram(boxes, lines, sum(_COLUMNS[-1]) + 1, max(box.y + box.height for box in boxes) + 1)


def outline() -> list[tuple[ModelClass, list[ModelClass]]]:
    """The diagram for a narrow screen: the same classes by name only, with the groups that have a line under them."""
    records = [schema().classes[term] for term in RECORD_CLASSES]
    rows = [(record, _own_groups(record)) for record in records]
    drawn = [*records, *_own_groups(*records)]
    rest = sorted((c for c in schema().classes.values() if c not in drawn), key=lambda c: not c.is_object)
    return [*rows, *((one, []) for one in rest)]


def _own_groups(*owners: ModelClass) -> list[ModelClass]:
    """Their data groups but for the common ones, in the order of first use, which keeps the lines from crossing."""
    users = Counter(group for c in schema().classes.values() for group in {a.group for a in c.attributes})
    found = (a.group for owner in owners for a in owner.attributes if a.group and users[a.group] <= 2)
    return [schema().classes[group] for group in dict.fromkeys(found)]


def _stack(members: Iterable[ModelClass], x: int, width: int) -> list[Box]:
    boxes: list[Box] = []
    for member in members:
        boxes.append(Box(member, x, boxes[-1].y + boxes[-1].height + GAP if boxes else 1, width))
    return boxes


def _line(source: Box, y: int, target: Box) -> str:
    start, end_y = source.x + source.width, target.y + HEAD // 2
    if source.x == target.x:
        return f"M{start} {y}h14q10 0 10 -10V{end_y + 10}q0 -10 -10 -10H{start + 1}"
    middle = (start + target.x) // 2
    return f"M{start} {y}C{middle + 10} {y} {middle - 20} {end_y} {target.x - 8} {end_y}h7"


def cardinality(attribute: Attribute) -> str:
    least, most = int(attribute.required), "*" if attribute.repeatable else "1"
    return most if str(least) == most else f"{least}..{most}"
