"""A running server that has something of everything that a page can show."""

from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import quote, urlencode

import lxml.html

from benchmarks.generate import write_turtle
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.lists.publication import ListMetadata, add_list
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES
from tests.support.server import Server, free_port, serving

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
MARKUP = """<img src=x onerror="document.title='ran'"><script>document.title='ran'</script>"""
SCRIPT_URL = "javascript:document.title='ran'"
ODD = "https://odd.example/id/"
MAASRAND = "https://data.maasrand.example/id/"
WIDE_OBJECTS = 640
TOKEN = "s3cret-t0ken"

_ODD = f"""
@prefix mdto: <http://www.nationaalarchief.nl/mdto#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix : <{ODD}> .

:markup a mdto:Informatieobject ; mdto:naam '''{MARKUP}''' ; mdto:omschrijving '''{MARKUP}''' ;
    mdto:identificatie [ a mdto:IdentificatieGegevens ;
        mdto:identificatieKenmerk '''{MARKUP}''' ; mdto:identificatieBron '''{MARKUP}''' ] ;
    mdto:aggregatieniveau [ a mdto:BegripGegevens ; mdto:begripLabel '''{MARKUP}''' ] ;
    mdto:archiefvormer <{SCRIPT_URL}> ;
    mdto:raadpleeglocatie [ a mdto:RaadpleeglocatieGegevens ;
        mdto:raadpleeglocatieOnline " {SCRIPT_URL}"^^xsd:anyURI ] ;
    <{SCRIPT_URL}> <{SCRIPT_URL}> .
<{SCRIPT_URL}/part> a mdto:Informatieobject ; mdto:naam '''{MARKUP} 2''' ; mdto:isOnderdeelVan :markup .
:link a mdto:Bestand ; mdto:naam "link.pdf" ; mdto:URLBestand "{SCRIPT_URL}"^^xsd:anyURI ;
    mdto:isRepresentatieVan :markup .

:cafe a mdto:Informatieobject ; mdto:naam "Café ’t Zwaantje" ; mdto:waardering "geen groep" ;
    mdto:omschrijving "{"Onafgebrokenwoord" * 12}" ;
    mdto:classificatie [ a mdto:BegripGegevens ; mdto:begripLabel "Horeca" ;
        mdto:begripBegrippenlijst [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Onderwerpen" ] ] ;
    mdto:bevatOnderdeel [ a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Elders bewaard stuk" ] ;
    mdto:event :opening, "geen groep", [ a mdto:EventGegevens ; mdto:eventResultaat "Wanneer weet niemand." ] .
:opening a mdto:EventGegevens ; mdto:eventTijd "1931"^^xsd:gYear ; mdto:eventResultaat "Geopend." ; :next :opening .
:zoned a mdto:Informatieobject ; mdto:naam "Rond middernacht" ; mdto:event
    [ a mdto:EventGegevens ; mdto:eventTijd "2020-12-31T23:45:00Z"^^xsd:dateTime ; mdto:eventResultaat "Daarna." ] ,
    [ a mdto:EventGegevens ; mdto:eventTijd "2021-01-01T00:30:00+01:00"^^xsd:dateTime ; mdto:eventResultaat "Eerst." ] .
:nameless a mdto:Informatieobject ; <def/tmlo#vorm> [ <def/tmlo#redactieGenre> "Besluit" ] .
:hen a mdto:Informatieobject ; mdto:naam "Kip" ; mdto:isOnderdeelVan :egg .
:egg a mdto:Informatieobject ; mdto:naam "Ei" ; mdto:isOnderdeelVan :hen .
<id/eigen/notitie.ttl> a mdto:Informatieobject ; mdto:naam "Notitie met een achtervoegsel" .
<id/eigen/twee%20woorden> a mdto:Informatieobject ; mdto:naam "Notitie met een spatie" .
"""
_LIST = """code;label;definitie;broader;vervangen door
1;Economie;Handel en bedrijvigheid.;;
1.1;Horeca;Cafés en restaurants.;1;
1.2;Markten;Warenmarkten en kermissen.;1;
"""
_SECOND_VERSION = f"""{_LIST}1.3;Kroegen;Oude naam van cafés.;1;1.1
2;{MARKUP.replace('"', "'")};{MARKUP.replace('"', "'")};;
"""


def about(iri, suffix=""):
    return f"/doc{suffix}?uri={quote(iri, safe='')}"


def query(text):
    return f"/sparql?{urlencode({'query': text})}"


#: One address for each kind of page, and for its awkward states.
PAGES = {
    "home": "/",
    "lists": "/lists",
    "list": "/doc/begrippenlijst/eventtypelijst",
    "own-list": "/doc/begrippenlijst/onderwerpen",
    "earlier-list": "/doc/begrippenlijst/onderwerpen?version=1",
    "list-a-z": "/doc/begrippenlijst/onderwerpen?view=a-z",
    "list-changes": "/doc/begrippenlijst/onderwerpen?view=changes",
    "format": about("https://www.nationalarchives.gov.uk/PRONOM/fmt/354"),
    "register": "/registers/pronom",
    "begrip": "/doc/begrip/waarderingen/blijvend-te-bewaren",
    "broad-begrip": "/doc/begrip/onderwerpen/economie",
    "deprecated-begrip": "/doc/begrip/onderwerpen/kroegen",
    "archives": "/archives",
    "archive": "/doc/archief/zuiderwaard",
    "archive-begrippen": "/archives/zuiderwaard/begrippen",
    "archive-imports": "/doc/archief/odd/imports",
    "archive-report": "/archives/odd/reports/1",
    "object": about(MAASRAND + "dijkversterking"),
    "odd-object": about(ODD + "cafe"),
    "actor": about(MAASRAND + "waterschap"),
    "empty-search": "/search",
    "search": "/search?q=veerdijk",
    "fruitless-search": "/search?q=blijvnd+te+bewaren",
    "corrected-search": "/search?q=veerdjik&type=informatieobject",
    "overviews": "/overzichten",
    "overview": "/overzichten/due-for-destruction?archive=zuiderwaard&date=2040-12-31",
    "vernietigingslijst": "/archives/zuiderwaard/vernietigingslijst?date=2099-12-31",
    "undecided": "/archives/odd/vernietigingslijst?show=undecided",
    "validator": "/validate",
    "editor": "/sparql",
    "question": "/sparql?question=due-for-destruction&date=2040-12-31",
    "query-error": query("SELECT ?s WHERE { ?s ?p }"),
    "model": "/def/mdto",
    "filtered-model": "/def/mdto?q=termijn",
    "restricted-object": about(MAASRAND + "raming"),
    "rules": "/def/shapes/mdto",
    "crosswalk": "/def/tmlo",
    "own-terms": "/def/graph",
    "unknown-begrip": "/doc/begrip/waarderingen/blijvend-bewaren",
    "removed": "/doc/archief/weg",
}
STATUSES = {"query-error": 400, "unknown-begrip": 404, "removed": 410}


@dataclass
class Site(Server):
    def page(self, path, status=200, **options):
        """As a browser without scripts gets it."""
        response = self.request(options.pop("method", "GET"), path, accept=BROWSER, **options)
        assert response.status_code == status, response.text
        assert response.headers["Content-Type"] == "text/html; charset=utf-8"
        return lxml.html.fromstring(response.text)


def fill(folder, base_url):
    """Writes the data folder `data` in the folder."""
    catalog = Catalog(Settings(data=folder / "data", base_url=base_url))
    for version, text in enumerate((_LIST, _SECOND_VERSION), 1):
        (folder / "list.csv").write_text(text, encoding="utf-8")
        details = ListMetadata(
            title="Onderwerpen", version=str(version), publisher="Gemeente Zuiderwaard", scope="Ordening."
        )
        add_list(catalog, folder / "list.csv", "onderwerpen", details)
    import_paths(catalog, [write_turtle(folder / "weg.ttl", 4, name="weg")], "weg")
    remove_archive(catalog, "weg")
    import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard")
    import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand")
    import_paths(catalog, [write_turtle(folder / "wide.ttl", WIDE_OBJECTS, name="wide", wide=True)], "wide")
    (folder / "odd.ttl").write_text(_ODD, encoding="utf-8")
    import_paths(catalog, [folder / "odd.ttl"], "odd", allow_invalid=True)
    catalog.close()
    return folder / "data"


@contextmanager
def running_site(folder):
    port = free_port()
    with serving(fill(folder, f"http://127.0.0.1:{port}"), port=port) as server:
        yield Site(**vars(server))


def texts(node, path):
    """What a reader sees of each element that an XPath finds."""
    return [" ".join(element.text_content().split()) for element in node.xpath(path)]


def facts(page):
    """The attributes at the top level of a page, by label."""
    rows = page.xpath("//main//dl[not(ancestor::dl)]/div")
    return {texts(row, "dt")[0]: texts(row, "dd") for row in rows}


def link(page, text):
    """The address of the first link in the page's own content that has this text."""
    return page.xpath("//main//a[normalize-space() = $text]/@href", text=text)[0].partition("#")[0]
