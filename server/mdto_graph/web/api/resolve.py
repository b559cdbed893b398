"""`/api/v1/resolve`: from a label or a code to a begrip."""

from typing import Any

from flask import Blueprint, request

from mdto_graph.catalog.lists import resolver
from mdto_graph.catalog.lists.resolver import BegripQuery
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.web import batches, context
from mdto_graph.web.parameters import parse_json

blueprint = Blueprint("resolve", __name__)

_NO_BATCH = Text(
    "Stuur een JSON-array van labels, of van objecten met label, code, list en attribute als tekst.",
    "Send a JSON array of labels, or of objects with label, code, list and attribute as text.",
)


@blueprint.get("/api/v1/resolve")
def one() -> dict[str, Any]:
    return resolver.resolve(context.view().registry, BegripQuery(*map(request.args.get, BegripQuery._fields)))


@blueprint.post("/api/v1/resolve")
def batch() -> list[dict[str, Any]]:
    items = parse_json(request.get_data(), _NO_BATCH)
    if not isinstance(items, list):
        raise UsageError(_NO_BATCH)
    batches.check_size(len(items))
    return batches.answered(resolver.resolve_all, list(map(_query, items)), context.language("en"))


def _query(item: object) -> BegripQuery:
    if isinstance(item, str):
        return BegripQuery(item)
    if not isinstance(item, dict) or not all(isinstance(item.get(name), str | None) for name in BegripQuery._fields):
        raise UsageError(_NO_BATCH)
    return BegripQuery(*map(item.get, BegripQuery._fields))
