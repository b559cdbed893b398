"""Validation with all rules on, as a whole process, beside parsing alone and beside pySHACL.

The XML baseline needs the Nationaal Archief's XSD, which is not part of this project: see --xsd.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_sidecars, write_turtle
from benchmarks.measure import COMMAND, Row, Run, parser, print_table, run

XSD = Path(__file__).parents[2] / "shared/reference/mdto-xml/MDTO-XML1.0.1.xsd"
FOR_PYSHACL = 2_000

PARSE = "import sys, pyoxigraph\nfor _ in pyoxigraph.parse(path=sys.argv[1]): pass"
PARSE_XML = """import pathlib, sys
from lxml import etree
schema = etree.XMLSchema(file=sys.argv[2])
for path in pathlib.Path(sys.argv[1]).rglob("*.xml"): schema.assertValid(etree.parse(path))"""


def validate(path: Path, *options: str, status: int = 0, repeat: int = 1) -> Run:
    return run([*COMMAND, "validate", path, *options], status=(status,), repeat=repeat, cwd=path.parent)


def rows(folder: Path, objects: int, xsd: Path) -> Iterator[Row]:
    tenth = objects // 10
    turtle = write_turtle(folder / "all.ttl", objects)
    parsing, whole = run([sys.executable, "-c", PARSE, turtle], repeat=2), validate(turtle, repeat=2)
    yield Row(f"Turtle, {objects:,} objects", whole.wall, "s", parsing.wall, "pyoxigraph.parse", at_most=2)
    yield Row("its memory", whole.memory, "MB", at_most=1000)

    sidecars = write_sidecars(folder / "sidecars", objects)
    xml = validate(sidecars, repeat=2)
    baseline = run([sys.executable, "-c", PARSE_XML, sidecars, xsd], repeat=2).wall if xsd.is_file() else None
    yield Row(f"XML, {objects:,} sidecars", xml.wall, "s", baseline, "lxml and XSD", at_most=3 if baseline else None)
    yield Row("its memory", xml.memory, "MB")

    slow = validate(write_turtle(folder / "few.ttl", min(FOR_PYSHACL, objects)), "--engine", "pyshacl")
    rate = min(FOR_PYSHACL, objects) / slow.wall
    yield Row("against pySHACL", objects / whole.wall, "objects/s", rate, "--engine pyshacl", at_least=50)

    small = validate(write_turtle(folder / "tenth.ttl", tenth), repeat=2)
    yield Row("ten times the objects", whole.wall, "s", small.wall, f"{tenth:,}", at_most=12)
    for name, status, options in (("every object wrong", 1, {"wrong": True}), (f"{tenth:,} deep", 0, {"chain": tenth})):
        small, large = (
            validate(write_turtle(folder / "odd.ttl", n, **options), status=status) for n in (tenth, objects)
        )
        yield Row(f"ten times the objects, {name}", large.wall, "s", small.wall, f"{tenth:,}", at_most=12)

    one = next(sidecars.rglob("*.xml"))
    yield Row("one small file", validate(one, repeat=7).wall, "s", at_most=0.5)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--xsd", type=Path, default=XSD, help="MDTO-XML1.0.1.xsd, from NationaalArchief/MDTO-XSD")
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        print_table("Validation", rows(Path(folder), options.objects, options.xsd.resolve()))


if __name__ == "__main__":
    main()
