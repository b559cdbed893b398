"""Dereferencing: an IRI under /id/ leads to its document under /doc/, as a page or as data."""

from collections.abc import Iterable, Sequence
from itertools import chain
from urllib.parse import quote

from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import NotFound

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog import dcat, resources
from mdto_graph.catalog.archives.records import ArchiveRecord
from mdto_graph.catalog.catalog import View
from mdto_graph.catalog.export import object_as_xml
from mdto_graph.catalog.jobs import downloads
from mdto_graph.catalog.lists import publication
from mdto_graph.catalog.resources import ImportsGraph
from mdto_graph.errors import NotFoundError
from mdto_graph.formats.rdf import jsonld_context as jsonld
from mdto_graph.formats.rdf.syntaxes import rdf_bytes
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.model.terms import Term, Triple
from mdto_graph.web import context
from mdto_graph.web.negotiation import choose
from mdto_graph.web.pages import archives, begrippen, model, objects
from mdto_graph.web.pages.components.alternates import (
    CSV,
    HTML,
    MDTO_XML,
    RDF_FORMATS,
    XLSX,
    Alternate,
    Format,
    alternate_links,
    download,
    sized_job,
)
from mdto_graph.web.pages.components.links import url, with_query
from mdto_graph.web.search_parameters import asked_iri

blueprint = Blueprint("documents", __name__)

# A browser asks for HTML by name, so a client that takes anything is a program, and gets Turtle.
_ANY = (*RDF_FORMATS, HTML)
_FOR_RECORDS = (*_ANY, MDTO_XML)
_FOR_LISTS = (*_ANY, CSV, XLSX)
_SUFFIXES = frozenset(one.suffix for one in (*_FOR_RECORDS, *_FOR_LISTS))
_NO_SUCH_FORMAT = Text(
    "Dit is er niet als {suffix}, wel als {known}.", "This is not available as {suffix}, but as {known}."
)
_NO_SUCH_FILE = Text("Er is geen {name!r}. Er zijn: {known}.", "There is no {name!r}. There are: {known}.")

# Under this base nothing is a skolem IRI, so that the document about one keeps its name.
_NO_SKOLEMS = Iris("https://no-skolem-iris.invalid")


@blueprint.get("/id/<path:path>")
def thing(path: str) -> Response:
    """A begrip or a dossier cannot be sent over the web, so 303 points to what can."""
    view = context.view()
    term = view.iris.term(f"id/{path}")
    # The path arrives decoded, and an IRI from RDF may have escapes in it.
    for spelling in dict.fromkeys([term, view.iris.term(f"id/{quote(path)}")]):
        if resources.find_by_iri(view, spelling) or resources.is_described(view, spelling):
            return _see_other(context.href(spelling))
    if found := _operators_iri(view, f"id/{path}"):
        return found
    raise resources.not_found_error(view, term)


@blueprint.before_app_request
def unrouted() -> Response | None:
    """A SKOS file may give its list any address under the base URL."""
    if isinstance(request.routing_exception, NotFound) and request.method in ("GET", "HEAD"):
        return _operators_iri(context.view(), request.path.lstrip("/"))
    return None


@blueprint.get("/doc/<path:path>")
def document(path: str) -> Response:
    return _under_base("id", path)


@blueprint.get("/.well-known/genid/<path:path>")
def data_group(path: str) -> Response:
    return _under_base(".well-known/genid", path)


@blueprint.get("/doc")
@blueprint.get("/doc.<suffix>")
def look_up(suffix: str = "") -> Response:
    """For an IRI that was minted elsewhere, such as those in an RDF delivery."""
    view, term = context.view(), asked_iri()
    if context.href(term).startswith(url("def/")):
        page, mark, anchor = context.href(term).partition("#")
        return _see_other(f"{page}{suffix and '.'}{suffix}{mark}{anchor}")
    return _about(view, term, suffix and f".{suffix}")


@blueprint.get("/def/<name>")
def ontology(name: str) -> Response:
    if _split(name)[0] not in data_files.names("ontology") and (found := _operators_iri(context.view(), f"def/{name}")):
        return found
    name, suffix = _shipped("ontology", name)
    offered = (*_ANY, XLSX) if name == "mdto" else _ANY
    chosen = _format(offered, suffix)
    if chosen is HTML:
        return model.ontology_page(name, _alternates(url(f"def/{name}"), offered))
    if chosen is XLSX:
        return download(model.model_workbook(), XLSX.media_type, "mdto.xlsx")
    iris = context.view().iris
    return _rdf(data_files.load("ontology", name, iris), chosen, iris)


@blueprint.get("/def/shapes/<name>")
def shapes(name: str) -> Response:
    name, suffix = _shipped("shapes", name)
    chosen, iris = _format(_ANY, suffix), context.view().iris
    if chosen is HTML:
        return model.shapes_page(name, _alternates(url(f"def/shapes/{name}"), _ANY))
    return _rdf(data_files.load("shapes", name, iris), chosen, iris)


@blueprint.get(f"/{jsonld.CONTEXT_PATH}")
def jsonld_context() -> Response:
    response = jsonify(jsonld.context(context.view().iris))
    response.mimetype = "application/ld+json"
    return response


def _operators_iri(view: View, path: str) -> Response | None:
    """The document for a list or a begrip whose own IRI is this address, or this address with a fragment."""
    for stem, suffix in dict.fromkeys([(path, ""), _split(path), (quote(path), "")]):
        term = view.iris.term(stem)
        if (one := view.registry.with_hash_iris(term)) is not None:
            return _list(view, one, suffix)
        if not suffix and (view.registry.scheme(term) or view.registry.listed(term)):
            return _see_other(context.href(term))
    return None


def _under_base(folder: str, path: str) -> Response:
    view = context.view()
    stem, suffix = _split(path)
    if suffix:
        try:
            return _about(view, view.iris.term(f"{folder}/{stem}"), suffix)
        except NotFoundError:
            # An IRI from RDF may itself end like a file name.
            if not resources.is_described(view, view.iris.term(f"{folder}/{path}")):
                raise
    return _about(view, view.iris.term(f"{folder}/{path}"), "")


def _about(view: View, term: Term, suffix: str) -> Response:
    subject = resources.find_by_iri(view, term) or term
    if isinstance(subject, str):
        return _resource(view, term, suffix)
    if isinstance(subject, Begrippenlijst):
        return _list(view, subject, suffix)
    chosen = _format(_ANY, suffix)
    if chosen is not HTML:
        return _rdf(_triples(view, subject), chosen, view.iris)
    links = _alternates(context.href(term), _ANY)
    if isinstance(subject, Begrip):
        if same := view.registry.equivalent(subject):
            return _see_other(context.href(same.term))
        return begrippen.begrip_page(subject, links)
    if isinstance(subject, ImportsGraph):
        return archives.imports_page(subject.archive, links)
    return archives.archive_page(subject, links)


def _triples(view: View, subject: Begrip | ArchiveRecord | ImportsGraph) -> Iterable[Triple]:
    if isinstance(subject, Begrip) and view.registry.registers.entry(subject.term):
        # A delivery may describe an actor under its IRI in the register.
        return dict.fromkeys([*subject.triples, *resources.description(view, subject.term)])
    if isinstance(subject, Begrip):
        return subject.triples
    name = subject.archive.name if isinstance(subject, ImportsGraph) else subject.name
    provenance = view.snapshot.match(None, None, None, view.iris.imports(name))
    return (
        provenance if isinstance(subject, ImportsGraph) else chain(dcat.archive_dataset(subject, view.iris), provenance)
    )


def _resource(view: View, term: Term, suffix: str) -> Response:
    """An informatieobject or bestand, or anything else that the stored graphs describe."""
    offered: Sequence[Format] = _FOR_RECORDS
    chosen = _format(offered, suffix)
    # Only these two depend on what the resource is, so programs that want RDF are spared the look-up.
    if (chosen is HTML or chosen is MDTO_XML) and not resources.placements(view, term):
        if not resources.is_described(view, term):
            raise resources.not_found_error(view, term)
        offered, chosen = _ANY, _format(_ANY, suffix)
    if chosen is HTML:
        xml_first = sorted(offered, key=lambda one: one is not MDTO_XML)
        return objects.object_page(term, _alternates(context.href(term), xml_first))
    if chosen is MDTO_XML:
        return Response(object_as_xml(view, term), mimetype=MDTO_XML.media_type)
    if not (triples := resources.description(view, term)):
        raise resources.not_found_error(view, term)
    return _rdf(triples, chosen, _NO_SKOLEMS if view.iris.is_skolem(term) else view.iris)


def _list(view: View, newest: Begrippenlijst, suffix: str) -> Response:
    version = request.args.get("version") or None
    one = publication.find_list(view, newest.name, version)
    chosen = _format(_FOR_LISTS, suffix)
    if chosen is HTML:
        return begrippen.list_page(one, newest, _alternates(context.href(newest.address), _FOR_LISTS, version=version))
    content = sized_job(one.size, downloads.list_version, one.name, one.version.label, chosen.name)
    if chosen in RDF_FORMATS:
        return Response(content, mimetype=chosen.media_type)
    return download(content, chosen.media_type, f"{one.name}{chosen.suffix}")


def _format(offered: Sequence[Format], suffix: str) -> Format:
    if not suffix:
        by_type = {one.media_type: one for one in offered}
        return by_type[choose(by_type)]
    for one in offered:
        if one.suffix == suffix:
            return one
    raise NotFoundError(_NO_SUCH_FORMAT.format(suffix=suffix, known=", ".join(one.suffix for one in offered)))


def _split(path: str) -> tuple[str, str]:
    stem, dot, suffix = path.rpartition(".")
    return (stem, dot + suffix) if dot + suffix in _SUFFIXES else (path, "")


def _shipped(folder: str, given: str) -> tuple[str, str]:
    name, suffix = _split(given)
    if name not in (known := data_files.names(folder)):
        raise NotFoundError(_NO_SUCH_FILE.format(name=given, known=", ".join(known)))
    return name, suffix


def _alternates(address: str, offered: Iterable[Format], **query: object) -> list[Alternate]:
    return alternate_links(address, (one for one in offered if one is not HTML), **query)


def _rdf(triples: Iterable[Triple], chosen: Format, iris: Iris) -> Response:
    return Response(rdf_bytes(triples, chosen.name, iris), mimetype=chosen.media_type)


def _see_other(address: str) -> Response:
    """A choice of language or version holds for the document too."""
    path, mark, anchor = address.partition("#")
    kept = {name: request.args.get(name) for name in ("lang", "version")}
    return Response(b"", 303, {"Location": f"{with_query(path, kept)}{mark}{anchor}"})
