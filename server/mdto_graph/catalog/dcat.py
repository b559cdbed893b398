"""The server about itself: a DCAT catalogue and VoID for its archives and lists, and its SPARQL service description."""

from collections.abc import Iterator

from mdto_graph.begrippen.begrippenlijst import Begrippenlijst
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.publisher import Publisher, organisation
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import (
    DCAT,
    DCTERMS,
    FOAF,
    MDTO,
    OWL,
    RDF,
    RDFS,
    SKOS,
    VOID,
    XSD,
    Namespace,
    Term,
    Triple,
    literal,
)
from mdto_graph.settings import Settings

SD = Namespace("http://www.w3.org/ns/sparql-service-description#")

_FORMATS = Namespace("http://www.w3.org/ns/formats/")
_MEDIA_TYPES = Namespace("https://www.iana.org/assignments/media-types/")
_RESULT_FORMATS = (
    *("SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV"),
    *("Turtle", "JSON-LD", "RDF_XML", "N-Triples"),
)
_DOWNLOADS = {"ttl": "text/turtle", "jsonld": "application/ld+json", "rdf": "application/rdf+xml"}
_PROTOCOL = "<https://www.w3.org/TR/sparql11-protocol/>"
_AUTHORITY = Namespace("http://publications.europa.eu/resource/authority/")
_GOVERNMENT, _DUTCH = _AUTHORITY["data-theme/GOVE"], _AUTHORITY["language/NLD"]
# DCAT-AP's shapes ask for the class of each value, and validators do not infer it.
_RANGES = {
    DCAT.theme: SKOS.Concept,
    DCAT.mediaType: DCTERMS.MediaType,
    DCTERMS["format"]: DCTERMS.MediaTypeOrExtent,
    DCTERMS.accessRights: DCTERMS.RightsStatement,
    DCTERMS.conformsTo: DCTERMS.Standard,
    DCTERMS.language: DCTERMS.LinguisticSystem,
    DCTERMS.license: DCTERMS.LicenseDocument,
    **dict.fromkeys((DCAT.landingPage, FOAF.homepage), FOAF.Document),
    **dict.fromkeys((DCAT.accessURL, DCAT.downloadURL, DCAT.endpointURL, DCAT.endpointDescription), RDFS.Resource),
}
_THEME = Text("Overheid en publieke sector", "Government and public sector")
_ABOUT = Text(
    "De metagegevens van archieven volgens MDTO, en de begrippenlijsten waarnaar zij verwijzen.",
    "The MDTO metadata of archives, and the begrippenlijsten that it refers to.",
)
_ABOUT_SERVICE = Text(
    "SPARQL over alle archieven en begrippenlijsten.", "SPARQL over all archives and begrippenlijsten."
)
_ABOUT_LIST = Text("De begrippenlijst {title}, in SKOS.", "The begrippenlijst {title}, in SKOS.")
_TITLE = Text("Archieven en begrippenlijsten volgens MDTO", "Archives and begrippenlijsten in MDTO")
_ABOUT_ARCHIVE = Text("De MDTO-metagegevens van het archief {name}.", "The MDTO metadata of the archive {name}.")


def catalogue(view: View, settings: Settings) -> list[Triple]:
    """The catalogue as DCAT-AP-NL 3 and the Dataset Register ask for it, as far as the settings name a publisher."""
    contents = list(_contents(view))
    triples = [*contents, *_publication(view, settings, contents)]
    classes = [(value, RDF.type, _RANGES[predicate]) for _, predicate, value in triples if predicate in _RANGES]
    return list(dict.fromkeys([*triples, *classes, *_in_both_languages(_GOVERNMENT, SKOS.prefLabel, _THEME)]))


def _publication(view: View, settings: Settings, contents: list[Triple]) -> Iterator[Triple]:
    """Who offers the contents, and on what terms. A list's own maintainer is its creator."""
    publisher = Publisher.of(settings, view.iris)
    whole, service = _whole(view.iris), _service(view.iris)
    restricted = view.snapshot.closed or settings.require_token
    access = _AUTHORITY["access-right/RESTRICTED" if restricted else "access-right/PUBLIC"]
    creators = {subject: value for subject, predicate, value in contents if predicate == DCTERMS.creator}
    yield from publisher.publishes(whole)
    for resource in (service, *_datasets(view)):
        yield from publisher.publishes(resource)
        yield resource, DCTERMS.accessRights, access
        yield resource, DCAT.theme, _GOVERNMENT
        yield resource, DCTERMS.language, _DUTCH
        if publisher.agent and resource not in (service, *creators):
            yield resource, DCTERMS.creator, publisher.agent
        if not publisher.agent and resource in creators:
            yield resource, DCTERMS.publisher, creators[resource]
    if publisher.license:
        yield from ((value, DCTERMS.license, publisher.license) for _, p, value in contents if p == DCAT.distribution)
    yield from publisher.description()


def _contents(view: View) -> Iterator[Triple]:
    iris = view.iris
    document, whole, service = iris.term(".well-known/void"), _whole(iris), _service(iris)
    yield document, RDF.type, VOID.DatasetDescription
    yield document, FOAF.primaryTopic, whole
    yield whole, RDF.type, DCAT.Catalog
    yield whole, RDF.type, VOID.Dataset
    yield from _in_both_languages(whole, DCTERMS.title, _TITLE)
    yield from _in_both_languages(whole, DCTERMS.description, _ABOUT)
    yield whole, FOAF.homepage, iris.term("")
    yield whole, VOID.sparqlEndpoint, iris.term("sparql")
    yield whole, VOID.uriSpace, literal(f"{iris.base}/id/")
    yield whole, VOID.uriLookupEndpoint, iris.term("doc?uri=")
    yield whole, DCAT.service, service
    yield service, RDF.type, DCAT.DataService
    yield service, DCTERMS.title, literal("SPARQL", language="nl")
    yield from _in_both_languages(service, DCTERMS.description, _ABOUT_SERVICE)
    yield service, DCTERMS.identifier, literal(service[1:-1])
    yield service, DCTERMS.conformsTo, _PROTOCOL
    yield service, DCAT.endpointURL, iris.term("sparql")
    yield service, DCAT.endpointDescription, iris.term("sparql")
    for dataset in _datasets(view):
        yield whole, DCAT.dataset, dataset
        yield whole, VOID.subset, dataset
        yield service, DCAT.servesDataset, dataset
    for archive in view.archives.values():
        yield from archive_dataset(archive, iris)
    for begrippenlijst in view.registry.lists.values():
        yield from _list_dataset(begrippenlijst)


def archive_dataset(archive: ArchiveRecord, iris: Iris) -> Iterator[Triple]:
    dataset = iris.archive(archive.name)
    yield from _dataset(dataset, iris, f"archief/{archive.name}")
    yield dataset, DCTERMS.title, literal(archive.title or archive.name, language="nl")
    yield from _in_both_languages(
        dataset, DCTERMS.description, verbatim(archive.description or _ABOUT_ARCHIVE.format(name=archive.name))
    )
    yield dataset, DCTERMS.issued, literal(archive.created, XSD.dateTime)
    yield dataset, DCTERMS.modified, literal(archive.modified, XSD.dateTime)
    yield dataset, VOID.vocabulary, f"<{str(MDTO).rstrip('#')}>"
    yield dataset, VOID.triples, _number(archive.triples)
    yield dataset, VOID.entities, _number(archive.objects)
    for kind, count in (("Informatieobject", archive.informatieobjecten), ("Bestand", archive.bestanden)):
        partition = _part(iris, f"archief/{archive.name}/{kind}")
        yield dataset, VOID.classPartition, partition
        yield partition, VOID["class"], MDTO[kind]
        yield partition, VOID.entities, _number(count)


def _list_dataset(begrippenlijst: Begrippenlijst) -> Iterator[Triple]:
    dataset, iris, path = begrippenlijst.address, begrippenlijst.iris, f"begrippenlijst/{begrippenlijst.name}"
    yield from _dataset(dataset, iris, path)
    yield from _in_both_languages(dataset, DCTERMS.title, begrippenlijst.title)
    about = begrippenlijst.scope or _ABOUT_LIST.format(title=begrippenlijst.title)
    yield from _in_both_languages(dataset, DCTERMS.description, about)
    if begrippenlijst.publisher:
        stated = begrippenlijst.head.value(begrippenlijst.term, DCTERMS.publisher) or ""
        maintainer = stated if stated.startswith("<") else _part(iris, f"{path}/publisher")
        yield dataset, DCTERMS.creator, maintainer
        yield from organisation(maintainer, begrippenlijst.publisher)
    for issued in begrippenlijst.head.values(begrippenlijst.term, DCTERMS.issued):
        yield dataset, DCTERMS.issued, issued
    yield dataset, OWL.versionInfo, literal(begrippenlijst.version.label)
    yield dataset, VOID.rootResource, begrippenlijst.term
    yield dataset, VOID.vocabulary, f"<{str(SKOS).rstrip('#')}>"
    yield dataset, VOID.entities, _number(begrippenlijst.size)
    for suffix, media_type in _DOWNLOADS.items():
        distribution, download = _part(iris, f"{path}/{suffix}"), iris.term(f"doc/{path}.{suffix}")
        yield dataset, VOID.dataDump, download
        yield dataset, DCAT.distribution, distribution
        yield distribution, RDF.type, DCAT.Distribution
        yield distribution, DCAT.accessURL, download
        yield distribution, DCAT.downloadURL, download
        yield distribution, DCAT.mediaType, _MEDIA_TYPES[media_type]


def service_description(view: View, settings: Settings) -> Iterator[Triple]:
    """It does not claim sd:UnionDefaultGraph, as the records of imports are named graphs outside the default graph."""
    iris = view.iris
    service, dataset = _service(iris), iris.term("sparql#dataset")
    yield service, RDF.type, SD.Service
    yield service, SD.endpoint, iris.term("sparql")
    yield service, SD.supportedLanguage, SD.SPARQL11Query
    yield from ((service, SD.resultFormat, _FORMATS[name]) for name in _RESULT_FORMATS)
    if settings.federate:
        yield service, SD.feature, SD.BasicFederatedQuery
    yield service, SD.defaultDataset, dataset
    yield dataset, RDF.type, SD.Dataset
    yield dataset, SD.defaultGraph, _whole(iris)
    yield _whole(iris), RDF.type, SD.Graph
    for number, name in enumerate(sorted(view.snapshot.graphs)):
        yield dataset, SD.namedGraph, f"_:graph{number}"
        yield f"_:graph{number}", RDF.type, SD.NamedGraph
        yield f"_:graph{number}", SD["name"], name


def _datasets(view: View) -> list[Term]:
    return [*map(view.iris.archive, view.archives), *map(view.iris.begrippenlijst, view.registry.lists)]


def _dataset(dataset: Term, iris: Iris, path: str) -> Iterator[Triple]:
    """What archives and lists have in common. Each is also the name of its graph."""
    distribution = _part(iris, f"{path}/sparql")
    yield dataset, RDF.type, DCAT.Dataset
    yield dataset, RDF.type, VOID.Dataset
    yield dataset, DCTERMS.identifier, literal(dataset[1:-1])
    yield dataset, DCAT.landingPage, iris.term(f"doc/{path}")
    yield dataset, VOID.sparqlEndpoint, iris.term("sparql")
    yield dataset, DCAT.distribution, distribution
    yield distribution, RDF.type, DCAT.Distribution
    yield distribution, DCAT.accessURL, iris.term("sparql")
    yield distribution, DCTERMS.conformsTo, _PROTOCOL
    # The Dataset Register wants a format or a media type, and warns against the media types of SPARQL.
    yield distribution, DCTERMS["format"], _AUTHORITY["file-type/SPARQLQRES"]
    yield distribution, DCAT.accessService, _service(iris)


def _whole(iris: Iris) -> Term:
    return _part(iris, "catalog")


def _service(iris: Iris) -> Term:
    return iris.term("sparql#service")


def _part(iris: Iris, name: str) -> Term:
    return iris.term(f".well-known/void#{name}")


def _number(count: int) -> Term:
    return literal(str(count), XSD.integer)


def _in_both_languages(subject: Term, predicate: Term, text: Text) -> Iterator[Triple]:
    yield subject, predicate, literal(text.nl, language="nl")
    if text.en != text.nl:
        yield subject, predicate, literal(text.en, language="en")
