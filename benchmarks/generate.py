"""A seeded, invented archive of any size: the same content as one Turtle file or as XML sidecars.

Series hold dossiers, a dossier holds four stukken, and each stuk has a bestand. An informatieobject has two events.
That comes to about 45 triples an object. References are verwijzingen by identificatie, from the part to the whole.

    python -m benchmarks.generate archive.ttl --objects 100000
    python -m benchmarks.generate sidecars/ --objects 100000
"""

import argparse
from collections.abc import Iterator
from functools import cache
from itertools import count, islice
from pathlib import Path
from random import Random
from typing import NamedTuple, TypedDict, Unpack

DOSSIERS_IN_SERIE = 111
STUKKEN_IN_DOSSIER = 4

_NAME = "proef"
_WORK = ("Omgevingsvergunning", "Subsidie", "Bezwaar", "Handhaving", "Evenementenvergunning", "Onderhoud", "Melding")
_THINGS = ("dakkapel", "fietsbrug", "café", "sportpark", "riolering", "kademuur", "speeltuin", "zonnepanelen", "gemaal")
_STREETS = ("Dijkstraat", "Molenweg", "Havenkade", "Kerkplein", "Lindelaan", "Polderpad", "Veerdam", "Schoolstraat")
_PAPERS = ("Aanvraag", "Advies", "Besluit", "Verslag", "Tekening", "Brief")
_FORMATS = (
    ("pdf", "Acrobat PDF/A - Portable Document Format 1b", "fmt/354"),
    ("pdf", "Acrobat PDF 1.7 - Portable Document Format", "fmt/276"),
    ("docx", "Microsoft Word for Windows 2007 onwards", "fmt/412"),
    ("tif", "Tagged Image File Format", "fmt/353"),
)


class Options(TypedDict, total=False):
    seed: int
    name: str  # makes IRIs and identificaties differ
    wrong: bool  # every object has one violation
    chain: int  # the archive starts with a hierarchy this deep
    wide: bool  # one serie holds all other objects directly


class _Turtle:
    @staticmethod
    def value(attribute: str, text: object, datatype: str = "") -> str:
        return f'\nmdto:{attribute} "{text}"{datatype and "^^xsd:"}{datatype} ;'

    @staticmethod
    def group(attribute: str, kind: str, body: str) -> str:
        return f"\nmdto:{attribute} [ a mdto:{kind}Gegevens ;{_indented(body)} ] ;"


class _Xml:
    @staticmethod
    def value(attribute: str, text: object, datatype: str = "") -> str:
        element = attribute.replace("BeginDatum", "Begindatum").replace("EindDatum", "Einddatum")
        return f"\n<{element}>{text}</{element}>"

    @staticmethod
    def group(attribute: str, kind: str, body: str) -> str:
        return f"\n<{attribute}>{_indented(body)}\n</{attribute}>"


def _indented(body: str) -> str:
    return body.replace("\n", "\n\t")


class _Object(NamedTuple):
    kind: str
    key: str
    naam: str
    folder: str
    file: str
    body: str


class _Archive:
    """Writes attributes in the order of MDTO-XML. All text is ours, and needs no escaping."""

    def __init__(self, syntax: type[_Turtle] | type[_Xml], seed: int, name: str, wrong: bool) -> None:
        self.value, self.group = syntax.value, syntax.group
        self.random = Random(f"{seed} {name}")
        self.name, self.wrong = name, wrong
        self.numbers = count(1)
        self.begrip = cache(self._begrip)

    def objects(self, chain: int, wide: bool) -> Iterator[_Object]:
        parent = None
        for _ in range(chain):
            parent = self.informatieobject("Serie", parent, folder="keten")  # folders cannot nest that deep
            yield parent
        while True:
            serie = self.informatieobject("Serie", None)
            yield serie
            while wide:
                yield self.informatieobject("Archiefstuk", serie, folder=serie.folder)
            for _ in range(DOSSIERS_IN_SERIE):
                dossier = self.informatieobject("Dossier", serie)
                yield dossier
                for _ in range(STUKKEN_IN_DOSSIER):
                    stuk = self.informatieobject("Archiefstuk", dossier, folder=dossier.folder)
                    yield stuk
                    yield self.bestand(stuk)

    def informatieobject(self, niveau: str, parent: _Object | None, folder: str = "") -> _Object:
        value, group, begrip, choice = self.value, self.group, self.begrip, self.random.choice
        number = next(self.numbers)
        key = f"{self.name}-{niveau.lower()}-{number}"
        subject = f"{choice(_THINGS)} {choice(_STREETS)} {number % 199 + 1}"
        naam = f"{choice(_PAPERS if niveau == 'Archiefstuk' else _WORK)} {subject}"
        year, day = self.random.randrange(1995, 2025), self._day()
        permanent = self.random.random() < 0.4
        mistake = ("date", "waardering", "missing")[number % 3] if self.wrong else None

        body = self._identificatie("identificatie", key) + value("naam", naam)
        body += begrip("aggregatieniveau", niveau, "Begrippenlijst Aggregatieniveaus MDTO")
        if niveau == "Dossier":
            body += value("omschrijving", f"Alle stukken over {subject}, van aanvraag tot afhandeling.")
            body += self._dekking(year, day)
        created = f"{day[3:]}-{day[:2]}-{year}" if mistake == "date" else f"{year}-{day}"
        body += self._event("Creatie", value("eventTijd", created, "date"))
        body += self._event("Bevriezing", value("eventTijd", f"{year + 1}-{day}T16:{number % 60:02}:00", "dateTime"))
        label, code = ("Blijvend te bewaren", "B") if permanent else ("Tijdelijk te bewaren", "V")
        if mistake == "waardering":
            label, code = "Misschien bewaren", ""
        body += begrip("waardering", label, "Begrippenlijst Waarderingen MDTO", code)
        if niveau == "Dossier" and code == "V":
            body += self._termijn("bewaartermijn", year + 1, day, choice((5, 7, 10, 20)))
        if parent:
            body += self._verwijzing("isOnderdeelVan", parent)
        body += group("archiefvormer", "Verwijzing", value("verwijzingNaam", f"Gemeente {self.name.title()}"))
        if mistake != "missing":
            body += self._beperking(niveau == "Dossier" and number % 5 == 0, year, day)
        folder = folder or (f"{parent.folder}/{key}" if parent else key)
        return _Object("Informatieobject", key, naam, folder, f"{key}.MDTO.xml", body)

    def bestand(self, stuk: _Object) -> _Object:
        value, random = self.value, self.random
        key = f"{self.name}-bestand-{next(self.numbers)}"
        suffix, label, code = random.choice(_FORMATS)
        naam = f"{stuk.key}.{suffix}"
        size = random.randrange(1_000, 9_000_000)
        checksum = (
            self.begrip("checksumAlgoritme", "SHA-256", "Begrippenlijst ChecksumAlgoritme MDTO")
            + value("checksumWaarde", f"{random.getrandbits(256):064x}")
            + value("checksumDatum", f"{random.randrange(2015, 2026)}-{self._day()}T09:30:00", "dateTime")
        )
        body = (
            self._identificatie("identificatie", key)
            + value("naam", naam)
            + value("omvang", f"{size // 1000} kB" if self.wrong else size, "integer")
            + self.begrip("bestandsformaat", label, "PRONOM-register", code)
            + self.group("checksum", "Checksum", checksum)
            + self._verwijzing("isRepresentatieVan", stuk)
        )
        return _Object("Bestand", key, naam, stuk.folder, f"{naam}.bestand.MDTO.xml", body)

    def _day(self) -> str:
        return f"{self.random.randrange(1, 13):02}-{self.random.randrange(1, 29):02}"

    def _begrip(self, attribute: str, label: str, list_name: str, code: str = "") -> str:
        body = self.value("begripLabel", label) + (code and self.value("begripCode", code))
        body += self.group("begripBegrippenlijst", "Verwijzing", self.value("verwijzingNaam", list_name))
        return self.group(attribute, "Begrip", body)

    def _identificatie(self, attribute: str, key: str) -> str:
        body = self.value("identificatieKenmerk", key) + self.value("identificatieBron", f"Zaaksysteem {self.name}")
        return self.group(attribute, "Identificatie", body)

    def _verwijzing(self, attribute: str, target: _Object) -> str:
        body = self.value("verwijzingNaam", target.naam) + self._identificatie("verwijzingIdentificatie", target.key)
        return self.group(attribute, "Verwijzing", body)

    def _event(self, label: str, time: str) -> str:
        return self.group("event", "Event", self.begrip("eventType", label, "Begrippenlijst Eventtypen MDTO") + time)

    def _dekking(self, year: int, day: str) -> str:
        body = self.begrip("dekkingInTijdType", "Looptijd zaak", f"Begrippen {self.name}")
        body += self.value("dekkingInTijdBeginDatum", f"{year}-{day}", "date")
        body += self.value("dekkingInTijdEindDatum", year + 1, "gYear")
        return self.group("dekkingInTijd", "DekkingInTijd", body)

    def _termijn(self, attribute: str, year: int, day: str, years: int) -> str:
        body = self.value("termijnStartdatumLooptijd", f"{year}-{day}", "date")
        body += self.value("termijnLooptijd", f"P{years}Y", "duration")
        body += self.value("termijnEinddatum", f"{year + years}-{day}", "date")
        return self.group(attribute, "Termijn", body)

    def _beperking(self, restricted: bool, year: int, day: str) -> str:
        label = "Overig" if restricted else "Geen beperking"
        body = self.begrip("beperkingGebruikType", label, "Begrippenlijst Beperkingen MDTO")
        if restricted:
            body += self.value("beperkingGebruikNadereBeschrijving", "Bevat bedrijfsgegevens.")
            body += self._termijn("beperkingGebruikTermijn", year, day, 25)
        return self.group("beperkingGebruik", "BeperkingGebruik", body)


def _made(
    syntax: type[_Turtle] | type[_Xml],
    objects: int,
    *,
    seed: int = 1,
    name: str = _NAME,
    wrong: bool = False,
    chain: int = 0,
    wide: bool = False,
) -> Iterator[_Object]:
    return islice(_Archive(syntax, seed, name, wrong).objects(chain, wide), objects)


def write_turtle(path: Path, objects: int, **options: Unpack[Options]) -> Path:
    """Write exactly that many objects. A smaller archive is the start of a larger one with the same options."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with Path(path).open("w", encoding="utf-8", newline="\n") as out:
        out.write("@prefix mdto: <http://www.nationaalarchief.nl/mdto#> .\n")
        out.write("@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n")
        out.write(f"@prefix : <https://{options.get('name', _NAME)}.example/id/> .\n")
        for made in _made(_Turtle, objects, **options):
            out.write(f"\n:{made.key} a mdto:{made.kind} ;{_indented(made.body[:-1])}.\n")
    return Path(path)


def write_sidecars(folder: Path, objects: int, **options: Unpack[Options]) -> Path:
    """The archive of `write_turtle`, as one MDTO-XML file for each object."""
    place = ""
    for made in _made(_Xml, objects, **options):
        if made.folder != place:
            place = made.folder
            Path(folder, place).mkdir(parents=True, exist_ok=True)
        root = _indented(_Xml.group(made.kind.lower(), made.kind, made.body))
        text = f'<?xml version="1.0" encoding="UTF-8"?>\n<MDTO xmlns="https://www.nationaalarchief.nl/mdto">{root}\n</MDTO>\n'
        Path(folder, place, made.file).write_bytes(text.encode())
    return Path(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write an invented archive: Turtle to a .ttl file, else sidecars.")
    parser.add_argument("path", type=Path)
    parser.add_argument("--objects", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--name", default=_NAME, help="makes IRIs and identificaties differ")
    parser.add_argument("--wrong", action="store_true", help="give every object one violation")
    parser.add_argument("--chain", type=int, default=0, help="start with a hierarchy this deep")
    parser.add_argument("--wide", action="store_true", help="put all objects directly under one serie")
    options = vars(parser.parse_args())
    path = options.pop("path")
    (write_turtle if path.suffix == ".ttl" else write_sidecars)(path, **options)


if __name__ == "__main__":
    main()
