"""Small TMLO deliveries, and what becomes of them."""

import csv
import io
from functools import cache

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import MDTO, RDF, RDFS, is_literal, local_name, value_of
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES

IRIS = Iris()
TMLO = IRIS.tmlo
ACHTERHOEK = EXAMPLES / "achterhoek.csv"
SUPPLIED = TmloDefaults(archiefvormer="Gemeente Proef", bron="DMS")


@cache
def registry():
    return Registry.shipped(IRIS)


def write_rows(path, rows):
    with path.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out, delimiter=";").writerows(rows)
    return path


def write_table(folder, *entities, name="tabel.csv"):
    """Each entity is a dict from header to value. Apostrophes at the end of a key let a header occur again."""
    keys = list(dict.fromkeys(key for entity in entities for key in entity))
    rows = [[key.rstrip("'") for key in keys], *([entity.get(key, "") for key in keys] for entity in entities)]
    return write_rows(folder / name, rows)


def record(kenmerk, level="Dossier", whole=None, /, **more):
    """A row. In a keyword, `e15C_1` stands for 15C.1."""
    row = {"2": kenmerk, "3": level, "4": f"Naam van {kenmerk}"}
    row |= {"15.1": whole, "15.2": "Is onderdeel van"} if whole else {}
    return row | {key[1:].replace("_", "."): value for key, value in more.items()}


def example_rows():
    return list(csv.reader(io.StringIO(ACHTERHOEK.read_text(encoding="utf-8")), delimiter=";"))


def topx(kenmerk, level="Dossier", body=""):
    tag = "bestand" if level == "Bestand" else "aggregatie"
    return (
        f'<ToPX xmlns="http://www.nationaalarchief.nl/ToPX/v2.3">\n<{tag}>\n'
        f"<identificatiekenmerk>{kenmerk}</identificatiekenmerk>\n<aggregatieniveau>{level}</aggregatieniveau>\n"
        f"<naam>Naam van {kenmerk}</naam>\n{body}\n</{tag}>\n</ToPX>"
    )


def relatie(kenmerk, kind="Maakt deel uit van"):
    return f"<relatie><relatieID>{kenmerk}</relatieID><typeRelatie>{kind}</typeRelatie></relatie>"


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def check(path, profile="mdto", supplied=SUPPLIED, **options):
    return validation.check([path], Settings(), registry(), profile=profile, supplied=supplied, **options)


def tree(graph, node):
    """All that is said of a node as nested dicts and lists, by local name."""
    found = {}
    for predicate, value in graph.about(node):
        if predicate != RDF.type and predicate != TMLO.valtOnder:
            plain = value_of(value) if is_literal(value) or value[0] == "<" else tree(graph, value)
            found.setdefault(local_name(predicate), []).append(plain)
    return found


def as_read(path):
    """Each entity in TMLO's own terms, in reading order."""
    delivery = validation.read([path], Settings(), IRIS, profile="achterhoek")
    return [tree(delivery.graph, node) for node in delivery.origins]


class Converted:
    """A delivery after conversion, linking and validation."""

    def __init__(self, path, supplied=SUPPLIED):
        self.delivery = validation.read([path], Settings(), IRIS, supplied=supplied)
        self.report = validation.check_delivery(self.delivery, registry())
        self.graph = self.delivery.graph

    def kenmerk(self, node):
        return self.graph.string(node, MDTO.identificatie, MDTO.identificatieKenmerk)

    def nodes(self, kenmerk, path=""):
        """The values at the end of a path such as `event/eventType` or `event/tmlo:eventBeschrijving`."""
        nodes = [node for node in self.delivery.origins if self.kenmerk(node) == kenmerk]
        assert nodes, f"no object {kenmerk}"
        for step in filter(None, path.split("/")):
            predicate = TMLO[step[5:]] if step.startswith("tmlo:") else MDTO[step]
            nodes = [value for node in nodes for value in self.graph.values(node, predicate)]
        return nodes

    def get(self, kenmerk, path):
        """Sorted texts: an object by its kenmerk, a linked begrip as `list/name`, another by its label or name."""
        return sorted(map(self._shown, self.nodes(kenmerk, path)))

    def _shown(self, node):
        if is_literal(node):
            return value_of(node)
        if concept := self.graph.value(node, RDFS.isDefinedBy):
            return IRIS.path(concept).removeprefix("id/begrip/")
        named = self.graph.string(node, MDTO.begripLabel) or self.graph.string(node, MDTO.verwijzingNaam)
        return self.kenmerk(node) or named or "group"

    @property
    def violations(self):
        return [(f.object, f.attribute) for f in self.report.findings if f.severity == "violation"]
