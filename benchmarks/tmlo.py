"""Importing one RIP file, against importing as many MDTO sidecars; and a workbook with a stray cell.

python -m benchmarks.tmlo [--objects 10000]
"""

import shutil
import tempfile
from collections.abc import Iterator
from hashlib import sha256
from itertools import count, islice
from pathlib import Path
from random import Random

from xlsxwriter import Workbook

from benchmarks.generate import DOSSIERS_IN_SERIE, STUKKEN_IN_DOSSIER, write_sidecars
from benchmarks.measure import COMMAND, Row, Run, parser, print_table, run

_REPEATS = 2


def _element(name: str, *content: object) -> str:
    return f"<{name}>{''.join(map(str, content))}</{name}>\n"


def _on(day: str) -> str:
    return _element("datumOfPeriode", _element("datum", day))


def _event(kind: str, day: str) -> str:
    who = _element("verantwoordelijkeFunctionaris", "Medewerker documentbeheer")
    return _element("eventGeschiedenis", _on(day), _element("type", kind), who)


def _entity(tag: str, kenmerk: str, level: str, whole: str | None, before: str = "", after: str = "") -> str:
    """`before` and `after` are the elements that ToPX has before and after the relation."""
    relation = _element("relatie", _element("relatieID", whole), _element("typeRelatie", "Maakt deel uit van"))
    head = _element("identificatiekenmerk", kenmerk) + _element("aggregatieniveau", level)
    entity = _element(tag, head, _element("naam", f"{level} {kenmerk}"), before, relation if whole else "", after)
    return (
        f"<record>{_element('recordHeader', _element('identificatie', kenmerk))}"
        '<metadata schemaURI="http://www.nationaalarchief.nl/ToPX/v2.3">'
        f'<ToPX xmlns="http://www.nationaalarchief.nl/ToPX/v2.3">{entity}</ToPX></metadata></record>\n'
    )


def _serie(kenmerk: str) -> str:
    actor = _element("actor", _element("identificatiekenmerk", "1"), _element("geautoriseerdeNaam", "Gemeente Proef"))
    public = _element("openbaarheid", _element("omschrijvingBeperkingen", "Openbaar"), _on("2000-01-01"))
    return _entity("aggregatie", kenmerk, "Serie", None, _element("taal", "dut"), _element("context", actor) + public)


def _dossier(kenmerk: str, serie: str, year: int, day: str, random: Random) -> str:
    code = random.randrange(40)
    words = _element("code", code), _element("omschrijving", f"Zaaktype {code}"), _element("bron", "Zaaktypen")
    plan = _element(
        "eventPlan", _on(f"{year + 10}-{day}"), _element("type", random.choice(["Vernietigen", "Overbrengen"]))
    )
    events = _event("Ontvangen", f"{year}-{day}") + _event("Afgesloten", f"{year + 1}-{day}")
    about = _element("classificatie", *words) + _element("omschrijving", f"De stukken van zaak {kenmerk}.")
    return _entity("aggregatie", kenmerk, "Dossier", serie, about + events + plan)


def _bestand(kenmerk: str, stuk: str, day: str, random: Random) -> str:
    checksum = _element("algoritme", "sha256"), _element("waarde", sha256(kenmerk.encode()).hexdigest())
    formaat = _element(
        "formaat",
        _element("identificatiekenmerk", kenmerk),
        _element("bestandsnaam", _element("naam", kenmerk), _element("extensie", "pdf")),
        _element("omvang", random.randrange(10_000, 9_000_000)),
        _element("bestandsformaat", "fmt/354"),
        _element(
            "fysiekeIntegriteit", *checksum, _element("datumEnTijd", f"{day}T12:00:00.{random.randrange(10**7):07}")
        ),
        _element("datumAanmaak", day),
    )
    return _entity(
        "bestand", kenmerk, "Bestand", stuk, after=_element("vorm", _element("redactieGenre", "Brief")) + formaat
    )


def _records(random: Random) -> Iterator[str]:
    """The same hierarchy as the generated MDTO archive has."""
    for number in count():
        serie, dossier = f"S-{number // DOSSIERS_IN_SERIE}", f"Z-{number}"
        if number % DOSSIERS_IN_SERIE == 0:
            yield _serie(serie)
        year, day = random.randrange(2000, 2024), f"{random.randint(1, 12):02}-{random.randint(1, 28):02}"
        yield _dossier(dossier, serie, year, day, random)
        for part in range(STUKKEN_IN_DOSSIER):
            stuk, made = f"D-{number}-{part}", f"{year}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"
            yield _entity("aggregatie", stuk, "Record", dossier, _event("Creatie", made) + _event("Verzending", made))
            yield _bestand(f"B-{number}-{part}", stuk, made, random)


def write_rip(path: Path, objects: int, *, seed: int = 1, encoding: str = "UTF-8") -> None:
    header = _element("identificatie", "proef"), _element("datum", "2024-01-01"), _element("bron", "Zaaksysteem")
    with path.open("w", encoding=encoding) as out:
        out.write(f'<?xml version="1.0" encoding="{encoding}"?>\n')
        out.write('<recordInformationPackage xmlns="http://www.nationaalarchief.nl/RIP/v0.3">\n')
        out.write(_element("packageHeader", *header))
        out.writelines(islice(_records(Random(seed)), objects))
        out.write("</recordInformationPackage>\n")


def _import(source: Path, data: Path) -> Run:
    runs = []
    for _ in range(_REPEATS):
        runs.append(run([*COMMAND, "import", source, "--archive", "proef", "--data", data]))
        shutil.rmtree(data)
    return min(runs, key=lambda done: done.wall)


def rows(folder: Path, objects: int) -> Iterator[Row]:
    rip, sidecars, converted = folder / "rip.xml", folder / "sidecars", folder / "converted"
    write_rip(rip, objects)
    write_sidecars(sidecars, objects)
    run([*COMMAND, "convert", rip, "--to", "mdto-xml", "--output", converted], cwd=folder)
    ours, theirs, same = (_import(source, folder / "data") for source in (rip, sidecars, converted))
    yield Row("Import a RIP file", ours.wall, "s", theirs.wall, "as many MDTO sidecars", at_most=2)
    yield Row("Import a RIP file", ours.wall, "s", same.wall, "the same records as MDTO sidecars", at_most=2)
    yield Row("Memory for that import", ours.memory, "MB", theirs.memory, "as many MDTO sidecars")
    checked = run([*COMMAND, "validate", rip, "--profile", "achterhoek"], status=(0, 1), cwd=folder)
    yield Row("Validate it against the Achterhoek profile", checked.wall)
    yield from _stray_cell(folder)


def _stray_cell(folder: Path) -> Iterator[Row]:
    with Workbook(folder / "stray.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ("2 Identificatiekenmerk", "3 Aggregatieniveau", "4 Naam"))
        sheet.write_row(1, 0, ("Z-1", "Dossier", "Proef"))
        sheet.write("XFD1048576", "x")
    done = run([*COMMAND, "validate", "stray.xlsx", "--bron", "B", "--archiefvormer", "A"], cwd=folder, repeat=_REPEATS)
    yield Row("Validate a workbook with a stray last cell", done.wall, at_most=2)
    yield Row("Memory for that", done.memory, "MB", at_most=200)


def main() -> None:
    objects = parser(__doc__, objects=10_000).parse_args().objects
    with tempfile.TemporaryDirectory() as folder:
        print_table(f"TMLO, {objects:,} records", rows(Path(folder), objects))


if __name__ == "__main__":
    main()
