"""Small deliveries, written out from a few words, and an archive to import them into."""

import gzip
from itertools import count
from xml.sax.saxutils import escape

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.model.graph import Graph
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, literal
from mdto_graph.settings import Settings

BSN = "999990019"  # from the range that is kept for tests
PREFIXES = """@prefix mdto: <http://www.nationaalarchief.nl/mdto#> . @prefix ex: <https://archief.example/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


def identificatie(kenmerk, bron="Zaaksysteem"):
    return {"identificatieKenmerk": kenmerk, "identificatieBron": bron}


def reference(kenmerk, naam=None, bron="Zaaksysteem"):
    return {"verwijzingNaam": naam or kenmerk, "verwijzingIdentificatie": identificatie(kenmerk, bron)}


def named(naam):
    return {"verwijzingNaam": naam}


def begrip(label, list_name, code=None):
    return {"begripLabel": label, "begripCode": code, "begripBegrippenlijst": named(list_name)}


def informatieobject(kenmerk, iri=None, **attributes):
    """A conforming one. An attribute's value is text, a dict for a group, a list of those, or None to leave it out."""
    defaults = {
        "identificatie": identificatie(kenmerk),
        "naam": kenmerk,
        "waardering": begrip("Blijvend te bewaren", "Waarderingen", "B"),
        "archiefvormer": named("Gemeente Proefdam"),
        "beperkingGebruik": {"beperkingGebruikType": begrip("Geen beperking", "BeperkingGebruikTypeLijst")},
    }
    return MDTO.Informatieobject, iri, defaults | attributes


def bestand(kenmerk, of, iri=None, **attributes):
    checksum = {"checksumAlgoritme": begrip("SHA-256", "ChecksumAlgoritme"), "checksumWaarde": "ab" * 32}
    defaults = {
        "identificatie": identificatie(kenmerk),
        "naam": kenmerk,
        "omvang": "12",
        "bestandsformaat": begrip("Plain Text File", "PRONOM", "x-fmt/111"),
        "checksum": checksum | {"checksumDatum": "2024-01-02T03:04:05.000"},
        "isRepresentatieVan": of and reference(of),
    }
    return MDTO.Bestand, iri, defaults | attributes


def _values(kind, attributes):
    known = {attribute.name for attribute in schema().classes[kind].attributes}
    assert known.issuperset(attributes), attributes
    for attribute in schema().classes[kind].attributes:
        values = attributes.get(attribute.name)
        for value in values if isinstance(values, list) else [values]:
            if value is not None:
                yield attribute, value


def _xml(kind, attributes):
    return "".join(
        f"<{a.xml_name}>{_xml(a.group, value) if isinstance(value, dict) else escape(value)}</{a.xml_name}>\n"
        for a, value in _values(kind, attributes)
    )


def as_xml(kind, _, attributes):
    name = schema().classes[kind].name.lower()
    return f'<MDTO xmlns="https://www.nationaalarchief.nl/mdto"><{name}>\n{_xml(kind, attributes)}</{name}></MDTO>'


def _turtle(kind, attributes):
    def term(attribute, value):
        if isinstance(value, dict):
            return f"[ {_turtle(attribute.group, value)} ]"
        return literal(value, attribute.datatypes[0]) if attribute.datatypes else value

    return f"a {kind}" + "".join(f" ;\n{a.term} {term(a, value)}" for a, value in _values(kind, attributes))


def as_turtle(kind, iri, attributes):
    """Text for a group or a reference stands as it is, so it can be an IRI."""
    return f"{iri or '[]'} {_turtle(kind, attributes)} .\n"


class Archives:
    """A data folder, with short ways to import into it and to look at it."""

    def __init__(self, folder, **settings):
        self.folder = folder
        self.catalog = Catalog(Settings(**{"data": folder / "data", **settings}))
        self._numbers = count(1)

    def write_xml(self, *objects):
        folder = self.folder / f"levering-{next(self._numbers)}"
        folder.mkdir(parents=True)
        for number, one in enumerate(objects):
            (folder / f"{number:03}.MDTO.xml").write_text(as_xml(*one), encoding="utf-8")
        return folder

    def write_turtle(self, *parts):
        self.folder.mkdir(parents=True, exist_ok=True)
        path = self.folder / f"levering-{next(self._numbers)}.ttl"
        text = "\n".join(part if isinstance(part, str) else as_turtle(*part) for part in parts)
        path.write_text(PREFIXES + text, encoding="utf-8")
        return path

    def xml(self, *objects, archive="proef", **options):
        return import_paths(self.catalog, [self.write_xml(*objects)], archive, **options)

    def turtle(self, *parts, archive="proef", **options):
        return import_paths(self.catalog, [self.write_turtle(*parts)], archive, **options)

    @property
    def view(self):
        return self.catalog.view()

    def index(self, archive="proef"):
        return self.view.index(archive)

    def triples(self, archive="proef"):
        view = self.view
        return set(view.snapshot.match(None, None, None, view.iris.archive(archive)))

    def graph(self, archive="proef"):
        return Graph(sorted(self.triples(archive)))

    def iri(self, naam, archive="proef"):
        [found] = self.graph(archive).subjects(MDTO.naam, literal(naam))
        return found

    def links(self, attribute, archive="proef"):
        """By name; a reference that is no link yet has a question mark before its name."""
        graph = self.graph(archive)

        def name(node):
            return graph.string(node, MDTO.naam) or f"?{graph.string(node, MDTO.verwijzingNaam) or node}"

        return sorted((name(node), name(value)) for node, value in graph.column(MDTO[attribute]))

    def on_disk(self, text):
        """The files in the data folder that hold the text."""
        files = (path for path in self.catalog.settings.data.rglob("*") if path.is_file())
        return [path for path in files if text.encode() in _unpacked(path.read_bytes())]


def _unpacked(content):
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


def counts(result):
    record = result.record
    return record.added, record.updated, record.unchanged, record.removed


def rules(report):
    return [finding.rule for finding in report.findings]


def index_contents(index):
    """All that an index answers, in a form that does not depend on the order in which it was written."""
    objects = list(index.objects())
    return {
        "summaries": index.summaries(objects),
        "roots": (sorted(s.iri for s in index.roots(limit=1000)), index.root_count()),
        "children": {iri: sorted(s.iri for s in index.children(iri, limit=1000)) for iri in objects},
        "facets": [index.facet(name) for name in ("waardering", "aggregatieniveau", "bestandsformaat")],
        "years": index.years(),
        "usage": index.usage(),
        "words": sorted(index.rows("SELECT iri, words.naam FROM words JOIN objects ON id = words.rowid")),
        "pending": sorted(index.rows("SELECT * FROM pending")),
    }
