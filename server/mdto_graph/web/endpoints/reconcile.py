"""The Reconciliation Service API 0.2, for OpenRefine. A begrip is an entity, known by its IRI; its list is its type."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from flask import Blueprint, request

from mdto_graph.begrippen.begrip import fold
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry
from mdto_graph.catalog.lists.resolver import BegripQuery, Candidate, all_candidates
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.terms import SKOS
from mdto_graph.web import batches, context
from mdto_graph.web.endpoints import reconcile_preview
from mdto_graph.web.parameters import number, parse_json

blueprint = Blueprint("reconcile", __name__, url_prefix="/reconcile")
blueprint.register_blueprint(reconcile_preview.blueprint)

Json = dict[str, Any]

_BATCH_SIZE = 50
_MOST_CANDIDATES = 50
_PAGE = 10
_LONGEST_CELL = 5_000  # what the resolver takes
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Prefix", "X-Forwarded-Proto")

_WRONG_QUERIES = Text(
    "queries is een JSON-object van vragen, zoals de Reconciliation Service API 0.2 die beschrijft.",
    "queries is a JSON object of queries, as the Reconciliation Service API 0.2 describes them.",
)
_WRONG_EXTEND = Text(
    "extend is een JSON-object met ids en properties.", "extend is a JSON object with ids and properties."
)


class _Property(NamedTuple):
    name: str
    values: Callable[[Begrip, Registry], Iterable[str | Begrip | None]]


#: What OpenRefine can add as a column.
_PROPERTIES = {
    "uri": _Property("IRI", lambda begrip, _: [begrip.iri]),
    "label": _Property("begripLabel", lambda begrip, _: [begrip.label]),
    "code": _Property("begripCode", lambda begrip, _: [begrip.code]),
    "list": _Property("begrippenlijst", lambda begrip, registry: [registry.list_of(begrip).title.nl]),
    "definition": _Property("definitie", lambda begrip, _: [begrip.definition and begrip.definition.nl]),
    "broader": _Property("bovenliggend begrip", lambda begrip, registry: registry.concepts(begrip.broader)),
    "successors": _Property("vervangen door", lambda begrip, registry: registry.concepts(begrip.successors)),
}
#: What a query can give beside its label.
_NARROWING = {"code": "begripCode", "list": "begrippenlijst", "attribute": "attribuut"}


@blueprint.route("", methods=["GET", "POST"])
@blueprint.route("/", methods=["GET", "POST"])
def service() -> Json:
    if "queries" in request.values:
        queries = parse_json(request.values["queries"], _WRONG_QUERIES)
        if not isinstance(queries, dict):
            raise UsageError(_WRONG_QUERIES)
        batches.check_size(len(queries))
        return _answers({key: _asked(query) for key, query in queries.items()})
    if "extend" in request.values:
        return _extend(parse_json(request.values["extend"], _WRONG_EXTEND))
    return _manifest()


@blueprint.get("/suggest/entity")
def suggest_entity() -> Json:
    registry, prefix, cursor = _registry(), request.args.get("prefix", ""), number("cursor", 0, least=0)
    if begrip := registry.concept(f"<{prefix.strip()}>"):
        found = [begrip][cursor:]
    else:
        named = (one for name in request.args.getlist("type") for one in registry.lists_named(name))
        found = registry.search(prefix, named, _PAGE, cursor)
    return {"result": [_entity(begrip) | {"notable": _types(begrip)} for begrip in found]}


@blueprint.get("/suggest/type")
def suggest_type() -> Json:
    return _suggest(map(_type, _registry().lists.values()))


@blueprint.get("/suggest/property")
def suggest_property() -> Json:
    names = {key: one.name for key, one in _PROPERTIES.items()} | _NARROWING
    return _suggest({"id": key, "name": name} for key, name in names.items())


@blueprint.get("/properties")
def propose_properties() -> Json:
    proposed = [{"id": key, "name": one.name} for key, one in _PROPERTIES.items()]
    return {"type": request.args.get("type", ""), "properties": proposed[: number("limit", len(proposed), least=1)]}


def _registry() -> Registry:
    return context.view().registry


def _root() -> str:
    """A manifest needs whole URLs. Behind a proxy only the base URL knows the scheme and host that clients use."""
    base = context.view().iris.base
    parts = urlsplit(base)
    proxied = any(name in request.headers for name in _PROXY_HEADERS)
    public = request.host == parts.netloc or (proxied and parts.hostname != "localhost")
    return base if public else request.url_root.rstrip("/")


def _manifest() -> Json:
    registry, root = _registry(), _root()
    url = f"{root}/reconcile"
    return {
        "versions": ["0.2"],
        "name": f"MDTO-begrippen ({urlsplit(registry.iris.base).netloc})",
        "identifierSpace": registry.iris.term("id/begrip/")[1:-1],
        "schemaSpace": SKOS.Concept[1:-1],
        "defaultTypes": [_type(one) for one in registry.lists.values()],
        "batchSize": _BATCH_SIZE,
        "view": {"url": f"{url}/view?id={{{{id}}}}"},
        "preview": {"url": f"{url}/preview?id={{{{id}}}}", "width": 420, "height": 140},
        "suggest": {
            kind: {"service_url": url, "service_path": f"/suggest/{kind}"} for kind in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": url, "service_path": "/properties"}},
    }


def _asked(query: object) -> tuple[BegripQuery, list[str], int]:
    if not isinstance(query, dict):
        raise UsageError(_WRONG_QUERIES)
    label, limit, properties = query.get("query", ""), query.get("limit", 5), _many(query.get("properties"))
    well_formed = isinstance(limit, int | float) and limit >= 1 and all(isinstance(one, dict) for one in properties)
    if not (isinstance(label, str) and well_formed):
        raise UsageError(_WRONG_QUERIES)
    given = {str(one.get("pid")): _text(value) for one in properties for value in _many(one.get("v"))[:1]}
    question = BegripQuery(label, *map(given.get, _NARROWING))
    types = [str(name) for name in _many(query.get("type"))[:_MOST_CANDIDATES] if name != SKOS.Concept[1:-1]]
    return question, types, int(min(limit, _MOST_CANDIDATES))


def _answers(asked: dict[str, tuple[BegripQuery, list[str], int]]) -> Json:
    """A cell that is too long to be a label has no candidates. It must not fail the other cells of its batch."""
    usable = {key: one for key, one in asked.items() if all(len(part or "") <= _LONGEST_CELL for part in one[0])}
    found = dict(zip(usable, batches.answered(all_candidates, list(usable.values())), strict=True))
    return {key: {"result": list(map(_candidate, found.get(key, ())))} for key in asked}


def _candidate(found: Candidate) -> Json:
    return _entity(found.begrip) | {"type": _types(found.begrip), "score": found.score, "match": found.sure}


def _extend(query: object) -> Json:
    if not isinstance(query, dict) or not all(isinstance(query.get(name), list) for name in ("ids", "properties")):
        raise UsageError(_WRONG_EXTEND)
    registry = _registry()
    batches.check_size(len(query["ids"]))
    asked = dict.fromkeys(map(_text, query["properties"][:_MOST_CANDIDATES]))
    rows: Json = {}
    for identifier in map(_text, query["ids"]):
        begrip = registry.concept(f"<{identifier}>")
        values = {
            key: _PROPERTIES[key].values(begrip, registry) if begrip and key in _PROPERTIES else () for key in asked
        }
        rows[identifier] = {key: [_cell(value) for value in found if value] for key, found in values.items()}
    meta = [{"id": key, "name": _PROPERTIES[key].name if key in _PROPERTIES else key} for key in asked]
    return {"meta": meta, "rows": rows}


def _cell(value: str | Begrip) -> Json:
    return {"str": value} if isinstance(value, str) else {"id": value.iri, "name": value.label}


def _many(value: object) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def _text(value: object) -> str:
    """A property's value is text, a number, or an entity that was reconciled before."""
    return str(value.get("id", "") if isinstance(value, dict) else value)


def _suggest(items: Iterable[Json]) -> Json:
    key, cursor = fold(request.args.get("prefix", "")), number("cursor", 0, least=0)
    found = [item for item in items if key in fold(item["name"]) or fold(item["id"]).endswith(key)]
    return {"result": found[cursor : cursor + _MOST_CANDIDATES]}


def _entity(begrip: Begrip) -> Json:
    return {"id": begrip.iri, "name": begrip.label, "description": reconcile_preview.description(begrip)}


def _type(one: Begrippenlijst) -> Json:
    return {"id": one.iri, "name": one.title.nl}


def _types(begrip: Begrip) -> list[Json]:
    """None for a begrip that another process found in a list that was added during this request."""
    return list(map(_type, _registry().lists_named(begrip.list_name)))
