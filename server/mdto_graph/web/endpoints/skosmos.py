"""The Skosmos REST API v1, so that its clients work unchanged. Each list is a vocabulary, under its name."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

from flask import Blueprint, Response, redirect, request, url_for
from werkzeug import Response as AnyResponse

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.lists import publication, thesaurus
from mdto_graph.catalog.lists.change_dates import change_dates
from mdto_graph.catalog.lists.thesaurus import LabelMatch, label_in
from mdto_graph.errors import NotFoundError
from mdto_graph.formats.rdf.syntaxes import RDF_FORMATS, rdf_bytes
from mdto_graph.i18n import Text
from mdto_graph.model.terms import SKOS, Term, language_of, local_name, value_of
from mdto_graph.web import context
from mdto_graph.web.endpoints import skosmos_jsonld
from mdto_graph.web.endpoints.skosmos_jsonld import answer
from mdto_graph.web.negotiation import NotAcceptableError, best_match, choose
from mdto_graph.web.parameters import number, required

blueprint = Blueprint("skosmos", __name__, url_prefix="/rest/v1")

_DEFAULT_LIMIT = 1_000
_DEFAULT_CHANGES = 200
_HIGHEST_LIMIT = 10_000
_LINKS = "any(broader, narrower, related)"
_BY_MEDIA_TYPE = {RDF_FORMATS[name].media_type: name for name in ("rdfxml", "turtle", "jsonld", "ntriples")}
_TYPES = {SKOS.Concept: Text("Begrip", "Concept"), SKOS.Collection: Text("Collectie", "Collection")}
_NOT_FOUND = Text("{what} is hier niet bekend.", "{what} is not known here.")

Json = dict[str, Any]


@blueprint.get("/vocabularies")
def vocabularies() -> Json:
    found = context.view().registry.lists.items()
    titles = [{"uri": name, "id": name, "title": one.title.say(_language())} for name, one in sorted(found)]
    return answer(_language(), uri="", vocabularies=titles)


@blueprint.get("/<vocid>/", strict_slashes=False)
def vocabulary(vocid: str) -> Json:
    [one] = _lists(vocid)
    title = one.title.say(_language())
    scheme = {"uri": one.iri, "type": "skos:ConceptScheme", "title": title, "label": title, "prefLabel": title}
    facts = {"defaultLanguage": "nl", "languages": thesaurus.languages(one), "conceptschemes": [scheme]}
    return answer(_language(), uri="", id=one.name, title=title, **facts)


@blueprint.get("/search")
@blueprint.get("/<vocid>/search")
def search(vocid: str | None = None) -> Json:
    arguments, registry = request.args, context.view().registry
    parent, group = (f"<{arguments[name]}>" if arguments.get(name) else None for name in ("parent", "group"))
    query = (arguments.get("query", "").strip() or "*") if parent or group else required("query")
    chosen = _lists(vocid) if vocid else [one for name in arguments.get("vocab", "").split() for one in _lists(name)]
    hits: Iterable[LabelMatch] = thesaurus.search(chosen or _lists(None), query, arguments.get("lang") or None)
    if arguments.get("type") and not {"skos:Concept", SKOS.Concept[1:-1]} & set(arguments["type"].split()):
        hits = ()
    if parent:
        below = thesaurus.descendants(registry, parent)
        hits = (hit for hit in hits if hit.begrip.term in below)
    if group:
        members = {member for one in chosen or _lists(None) for member in one.head.values(group, SKOS.member)}
        hits = (hit for hit in hits if hit.begrip.term in members)
    offset = number("offset", 0, least=0)
    page = islice(hits, offset, offset + _limit("maxhits"))
    language = arguments.get("labellang") or _language()
    return answer(language, uri="", results=[_result(hit, language) for hit in page])


@blueprint.get("/<vocid>/lookup")
def lookup(vocid: str) -> Json:
    label = required("label")
    hits = thesaurus.lookup(_lists(vocid)[0], label, request.args.get("lang") or None)
    if not hits:
        raise NotFoundError(_NOT_FOUND.format(what=repr(label)))
    return answer(_language(), result=[_result(hit, _language()) for hit in hits])


@blueprint.get("/label")
@blueprint.get("/<vocid>/label")
def label(vocid: str | None = None) -> Json:
    begrip, language = _begrip(vocid), _language()
    others = {kind: thesaurus.texts_in(begrip.literals(SKOS[kind]), language) for kind in ("altLabel", "hiddenLabel")}
    return answer(language, **_brief(begrip), **{kind: texts for kind, texts in others.items() if texts})


@blueprint.get("/data")
@blueprint.get("/<vocid>/data")
def data(vocid: str | None = None) -> AnyResponse:
    """A begrip with the labels of its neighbours, or as in Skosmos a redirect to a whole list's download."""
    registry, asked = context.view().registry, request.args.get("format", "").replace(" ", "+")
    media_type = best_match(asked, tuple(_BY_MEDIA_TYPE)) if asked else choose(_BY_MEDIA_TYPE)
    if media_type is None:
        raise NotAcceptableError(_BY_MEDIA_TYPE)
    rdf_format, uri = _BY_MEDIA_TYPE[media_type], request.args.get("uri")
    whole = _lists(vocid)[0] if vocid and not uri else registry.scheme(f"<{uri}>")
    if whole is not None:
        return redirect(url_for("lists_api.export", name=whole.name, format=rdf_format))
    triples = thesaurus.with_neighbours(registry, _begrip(vocid))
    if rdf_format == "jsonld":
        return Response(skosmos_jsonld.document(triples), mimetype=asked if asked == "application/json" else media_type)
    return Response(rdf_bytes(triples, rdf_format, registry.iris), mimetype=media_type)


@blueprint.get("/types")
@blueprint.get("/<vocid>/types")
def types(vocid: str | None = None) -> Json:
    used = [SKOS.Concept, *([SKOS.Collection] if any(map(thesaurus.groups, _lists(vocid))) else [])]
    return answer(_language(), uri="", types=[{"uri": t[1:-1], "label": _TYPES[t].say(_language())} for t in used])


@blueprint.get("/<vocid>/topConcepts")
def top_concepts(vocid: str) -> Json:
    [one] = _lists(vocid)
    scheme = request.args.get("scheme") or one.iri
    tops = [begrip for begrip in one.begrippen.top() if not begrip.deprecated] if scheme == one.iri else []
    found = [{**_node(begrip), "label": label_in(begrip, _language()), "topConceptOf": scheme} for begrip in tops]
    return answer(_language(), uri=scheme, topconcepts=found)


@blueprint.get("/<vocid>/groups")
def groups(vocid: str) -> Json:
    [one] = _lists(vocid)
    found = []
    for group in (all_groups := thesaurus.groups(one)):
        children = [member[1:-1] for member in one.head.values(group, SKOS.member) if member in all_groups]
        found.append(_group(one, group) | ({"childGroups": children} if children else {}))
    return answer(_language(), uri="", groups=found)


@blueprint.get("/<vocid>/groupMembers")
def group_members(vocid: str) -> Json:
    [one], uri = _lists(vocid), required("uri")
    if f"<{uri}>" not in (all_groups := thesaurus.groups(one)):
        raise NotFoundError(_NOT_FOUND.format(what=uri))
    terms = one.head.values(f"<{uri}>", SKOS.member)
    members = [_group(one, term) | {"type": ["skos:Collection"]} for term in terms if term in all_groups]
    members += [_brief(b) | {"type": ["skos:Concept"], "hasMembers": False} for b in _known(terms)]
    return answer(_language(), uri=uri, members=[member | {"isSuper": False} for member in members])


@blueprint.get(f"/<vocid>/<{_LINKS}:link>")
def linked(vocid: str, link: str) -> Json:
    begrip = _begrip(vocid)
    return answer(_language(), uri=begrip.iri, **{link: [_brief(b) for b in _known(begrip.links(SKOS[link]))]})


@blueprint.get("/<vocid>/children")
def children(vocid: str) -> Json:
    begrip = _begrip(vocid)
    return answer(_language(), uri=begrip.iri, narrower=[_brief(b) | _node(b) for b in _known(begrip.narrower)])


@blueprint.get("/<vocid>/<any(broader, narrower):link>Transitive")
def transitive(vocid: str, link: str) -> Json:
    """As in Skosmos, the begrip itself is among the results."""
    begrip, found = _begrip(vocid), {}
    reached = thesaurus.reachable(context.view().registry, begrip, SKOS[link])
    for other in islice(reached, _limit("limit")):
        direct = [term[1:-1] for term in other.links(SKOS[link])]
        found[other.iri] = _brief(other) | ({link: direct} if direct else {})
    return answer(_language(), uri=begrip.iri, **{f"{link}Transitive": found})


@blueprint.get("/<vocid>/<any(new, modified):change>")
def changes(vocid: str, change: str) -> Json:
    [one], offset = _lists(vocid), number("offset", 0, least=0)
    dates = change_dates(context.view().snapshot, one)
    dated = ((one.begrippen[term], date) for term, date in (dates.created if change == "new" else dates.modified))
    current = ((begrip, date) for begrip, date in dated if change == "modified" or not begrip.deprecated)
    found = []
    for begrip, date in islice(current, offset, offset + _limit("limit", _DEFAULT_CHANGES)):
        found.append(_brief(begrip) | {"date": date.strftime("%Y-%m-%dT%H:%M:%S%z")})
        for successor in _known(begrip.successors)[:1]:
            found[-1] |= {"replacedBy": successor.iri, "replacingLabel": label_in(successor, _language())}
    return answer(_language(), changeList=found)


def _language() -> str:
    return request.args.get("lang") or "nl"


def _limit(name: str, default: int = _DEFAULT_LIMIT) -> int:
    """In Skosmos 0 asks for all."""
    return min(number(name, default, least=0) or _HIGHEST_LIMIT, _HIGHEST_LIMIT)


def _lists(vocid: str | None) -> list[Begrippenlijst]:
    view = context.view()
    return [publication.find_list(view, vocid)] if vocid else list(view.registry.lists.values())


def _known(terms: Iterable[Term]) -> list[Begrip]:
    return context.view().registry.concepts(terms)


def _begrip(vocid: str | None) -> Begrip:
    term = f"<{required('uri')}>"
    begrip = _lists(vocid)[0].begrippen.get(term) if vocid else context.view().registry.concept(term)
    if begrip is None:
        raise NotFoundError(_NOT_FOUND.format(what=term))
    return begrip


def _brief(begrip: Begrip) -> Json:
    return {"uri": begrip.iri, "prefLabel": label_in(begrip, _language())}


def _notation(begrip: Begrip) -> Json:
    return {"notation": begrip.code} if begrip.code else {}


def _node(begrip: Begrip) -> Json:
    return {"uri": begrip.iri, "hasChildren": bool(begrip.narrower), **_notation(begrip)}


def _group(one: Begrippenlijst, group: Term) -> Json:
    name = one.head.text(group, SKOS.prefLabel) or Text(local_name(group), local_name(group))
    has_members = bool(one.head.values(group, SKOS.member))
    return {"uri": group[1:-1], "prefLabel": name.say(_language()), "hasMembers": has_members}


def _tag(label: Term) -> str | None:
    """A label for all languages is given in the one that was asked for."""
    return None if thesaurus.is_multilingual(label) else language_of(label)


def _result(hit: LabelMatch, language: str) -> Json:
    begrip, shown = hit.begrip, label_in(hit.begrip, language)
    result: Json = {"uri": begrip.iri, "type": ["skos:Concept"], "localname": local_name(begrip.term)}
    result |= {"prefLabel": shown, "lang": _tag(hit.label) or language, **_notation(begrip)}
    if hit.predicate in (SKOS.altLabel, SKOS.hiddenLabel):
        result[local_name(hit.predicate)] = value_of(hit.label)
    elif hit.predicate == SKOS.prefLabel and value_of(hit.label) != shown:
        result["matchedPrefLabel"] = value_of(hit.label)
    for field in request.args.get("fields", "").split():
        if field == "prefLabel":
            result["prefLabels"] = {language_of(v) or "nl": value_of(v) for v in begrip.literals(SKOS.prefLabel)}
        elif field not in result:
            links = [next(map(_brief, _known([term])), {"uri": term[1:-1]}) for term in begrip.links(SKOS[field])]
            if values := [*links, *thesaurus.texts_in(begrip.literals(SKOS[field]), language)]:
                result[field] = values
    return result | {"vocab": begrip.list_name}
