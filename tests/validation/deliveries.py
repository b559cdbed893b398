"""A small conforming delivery in Turtle, and ways to check it after a change."""

import tempfile
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.begrippen.registry import Registry
from mdto_graph.catalog import validation
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings

PREFIXES = """@prefix : <https://proef.example/> . @prefix mdto: <http://www.nationaalarchief.nl/mdto#> .
@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
DIGEST = "ab" * 32
VALID = f"""
:serie a mdto:Informatieobject ; mdto:naam "Vergunningen" ; mdto:identificatie :id-serie ;
    mdto:waardering :blijvend ; mdto:archiefvormer :gemeente ; mdto:beperkingGebruik :vrij ;
    mdto:bevatOnderdeel :dossier .
:dossier a mdto:Informatieobject ; mdto:naam "Terras De Linde" ; mdto:identificatie :id-dossier ;
    mdto:waardering :tijdelijk ; mdto:archiefvormer :gemeente ; mdto:beperkingGebruik :vrij ;
    mdto:isOnderdeelVan :serie ; mdto:bewaartermijn :termijn ; mdto:dekkingInTijd :dekking ;
    mdto:taal "nl"^^xsd:language ; mdto:heeftRepresentatie :scan .
:scan a mdto:Bestand ; mdto:naam "besluit.pdf" ; mdto:identificatie :id-scan ; mdto:omvang 1024 ;
    mdto:bestandsformaat :pdf ; mdto:checksum :som ; mdto:isRepresentatieVan :dossier ;
    mdto:URLBestand "https://proef.example/besluit.pdf"^^xsd:anyURI .
:id-serie a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "S-1" ; mdto:identificatieBron "DMS" .
:id-dossier a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "Z-7" ; mdto:identificatieBron "DMS" .
:id-scan a mdto:IdentificatieGegevens ; mdto:identificatieKenmerk "B-9" ; mdto:identificatieBron "DMS" .
:gemeente a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Gemeente Proef" .
:lijsten a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "MDTO begrippenlijsten versie 1.0" .
:eigen a mdto:VerwijzingGegevens ; mdto:verwijzingNaam "Eigen lijst" .
:blijvend a mdto:BegripGegevens ; mdto:begripLabel "Blijvend te bewaren" ; mdto:begripBegrippenlijst :lijsten .
:tijdelijk a mdto:BegripGegevens ; mdto:begripLabel "Tijdelijk te bewaren" ; mdto:begripCode "V" ;
    mdto:begripBegrippenlijst :lijsten .
:geen a mdto:BegripGegevens ; mdto:begripLabel "Geen beperking" ; mdto:begripBegrippenlijst :lijsten .
:sha a mdto:BegripGegevens ; mdto:begripLabel "SHA-256" ; mdto:begripBegrippenlijst :lijsten .
:pdf a mdto:BegripGegevens ; mdto:begripLabel "PDF" ; mdto:begripBegrippenlijst :eigen .
:looptijd a mdto:BegripGegevens ; mdto:begripLabel "Looptijd" ; mdto:begripBegrippenlijst :eigen .
:vrij a mdto:BeperkingGebruikGegevens ; mdto:beperkingGebruikType :geen .
:termijn a mdto:TermijnGegevens ; mdto:termijnStartdatumLooptijd "2024-02-29"^^xsd:date ;
    mdto:termijnLooptijd "P7Y"^^xsd:duration ; mdto:termijnEinddatum "2031-02-28"^^xsd:date .
:dekking a mdto:DekkingInTijdGegevens ; mdto:dekkingInTijdType :looptijd ;
    mdto:dekkingInTijdBeginDatum "2023-10-02"^^xsd:date ; mdto:dekkingInTijdEindDatum "2024"^^xsd:gYear .
:som a mdto:ChecksumGegevens ; mdto:checksumAlgoritme :sha ; mdto:checksumWaarde "{DIGEST}" ;
    mdto:checksumDatum "2024-03-01T10:00:00"^^xsd:dateTime .
"""


def graph_of(turtle):
    quads = ox.parse(PREFIXES + turtle, ox.RdfFormat.TURTLE)
    return Graph((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)


def changed(old, new):
    assert VALID.count(old) == 1, old
    return VALID.replace(old, new)


def check(turtle, shapes=None, **options):
    with tempfile.TemporaryDirectory() as folder:
        data, own = Path(folder, "data.ttl"), Path(folder, "shapes.ttl")
        data.write_text(PREFIXES + turtle, encoding="utf-8")
        own.write_text(PREFIXES + (shapes or ""), encoding="utf-8")
        return validation.check([data], Settings(), Registry.shipped(Iris()), shapes=[own] * bool(shapes), **options)
