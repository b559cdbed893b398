"""Registers: what linking to them adds to an import, and how long DROID's signature file takes to load."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_turtle
from benchmarks.measure import COMMAND, Row, parser, print_table, run
from mdto_graph.begrippen.linker import link_begrippen
from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings

_DROID = Path(__file__).parents[2] / "shared/reference/registers/DROID_SignatureFile-v109.xml"
_ROUNDS = 2
_ARCHIEFVORMER = 'mdto:verwijzingNaam "Gemeente Proef" ;'
_IN_TOOI = (
    ' mdto:verwijzingIdentificatie [ a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "gm9001" ;'
    ' mdto:identificatieBron "TOOI-register" ] ;'
)
_LINKS = "SELECT DISTINCT ?link { ?node rdfs:isDefinedBy ?link FILTER regex(str(?link), '/PRONOM/|/tooi/') }"


def deliveries(folder: Path, objects: int) -> tuple[Path, Path]:
    """One in which every format and archiefvormer names a register, and the same with other names for those."""
    linked, plain = write_turtle(folder / "linked.ttl", objects, name="proef"), folder / "plain.ttl"
    text = linked.read_text("utf-8").replace(_ARCHIEFVORMER, _ARCHIEFVORMER + _IN_TOOI)
    linked.write_text(text, "utf-8")
    plain.write_text(
        text.replace("PRONOM-register", "Formaat-lijsten").replace("TOOI-register", "Eigen-bronnen"), "utf-8"
    )
    return linked, plain


def rows(folder: Path, objects: int, droid: Path) -> Iterator[Row]:
    files = deliveries(folder, objects)
    times: list[list[float]] = [[], []]
    for _ in range(_ROUNDS):  # They take turns, so that drift hits both.
        for file, measured in zip(files, times, strict=True):
            shutil.rmtree(folder / file.stem, ignore_errors=True)
            measured.append(run([*COMMAND, "import", file, "--archive", "proef", "--data", folder / file.stem]).cpu)
    linked, plain = map(min, times)
    links = run([*COMMAND, "query", _LINKS, "--data", folder / "linked"]).stdout
    if "/PRONOM/" not in links or "/tooi/" not in links:
        raise RuntimeError(f"The import did not link to both registers:\n{links}")
    work = f"Importing {objects:,} objects with links to registers, processor time"
    yield Row(work, linked, "s", plain, "no register named", at_most=1.05)

    graph = validation.read(files[:1], Settings(), Iris()).graph
    with validation.gc_paused():
        started = time.process_time()
        link_begrippen(graph, Registry.shipped(Iris()))
        linking = time.process_time() - started
    yield Row("In that, all linking of begrippen and actors", linking, "s", linked, "the import", at_most=0.05)

    add = [*COMMAND, "lists", "add", droid, "--name", "pronom", "--data"]
    yield Row("`lists add`, DROID's signature file", run([*add, folder / "empty"]).wall, at_most=5)
    yield Row("The same, beside that archive", run([*add, folder / "linked"]).wall, at_most=5)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--droid", type=Path, default=_DROID, help="a DROID signature file")
    given = arguments.parse_args()
    if not given.droid.is_file():
        arguments.error(f"{given.droid} is missing: give a DROID signature file with --droid.")
    with tempfile.TemporaryDirectory() as folder:
        print_table("Registers", rows(Path(folder), given.objects, given.droid))


if __name__ == "__main__":
    main()
