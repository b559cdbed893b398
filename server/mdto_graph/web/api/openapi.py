"""The OpenAPI description of /api/v1. Tests hold it to the routes, and the routes to it."""

from collections.abc import Iterable
from importlib.metadata import version

from flask import Blueprint, request

from mdto_graph.catalog import validation
from mdto_graph.catalog.lists.publication import LIST_FORMATS
from mdto_graph.catalog.queries import SPREADSHEET_FORMATS
from mdto_graph.i18n import LANGUAGES
from mdto_graph.validation.reports import FORMATS
from mdto_graph.web import context
from mdto_graph.web.api.openapi_schemas import SCHEMAS, Json, array, record, ref, text
from mdto_graph.web.errors import PROBLEM

blueprint = Blueprint("api_openapi", __name__)

_ERRORS = {
    400: "A wrong parameter, or a file that cannot be read.",
    401: "The token is missing or wrong.",
    403: "Writing is off, as the server has no token.",
    404: "There is no such thing.",
    406: "No format fits the Accept header.",
    409: "The question fits several begrippen: see `candidates`.",
    410: "It has been removed.",
    411: "A body that is no multipart form needs a Content-Length.",
    413: "The request is too large.",
    422: "Refused by a rule, or stopped at a limit. Nothing was changed.",
    500: "The work crashed its process.",
    503: "The server is too busy or cannot reach its store: see Retry-After.",
}
_ABSENT = (404, 410)
_WRITING = (400, 403, 411, 413, 422, 500)
_FILE = {"type": "string", "format": "binary"}
_JSON_OR_TABLE = {"enum": ["json", *SPREADSHEET_FORMATS], "default": "json"}
_FLAG = {"type": "boolean", "default": False}


@blueprint.get("/api/v1/openapi.json")
def openapi() -> Json:
    closed = context.settings().require_token or context.view().snapshot.closed
    paths = _checking() | _finding() | _archives() | _lists()
    paths["/openapi.json"] = {"get": _operation("describe", "This description", {200: _json({"type": "object"})})}
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "mdto-graph",
            "version": version("mdto-graph"),
            "summary": "Resolve a begrip, search across archives, validate an export.",
            "license": {"name": "EUPL-1.2", "identifier": "EUPL-1.2"},
        },
        "servers": [{"url": request.script_root or "/"}],
        "security": [{"token": []}] if closed else [],
        "paths": {f"/api/v1{path}": operations for path, operations in paths.items()},
        "components": {
            "schemas": SCHEMAS,
            "responses": {
                f"Error{status}": {"description": meaning, "content": {PROBLEM: {"schema": ref("Problem")}}}
                for status, meaning in _ERRORS.items()
            },
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _checking() -> Json:
    profile = _query("profile", "The rules to check against.", {"enum": validation.profiles(), "default": "mdto"})
    operation = _operation(
        "validate",
        "Check files as one delivery. Nothing is kept",
        {200: _report("The report, whether the delivery conforms or not.")},
        (400, 406, 413, 422, 500),
        [profile, *_report_parameters(), *_supplied(), _filename()],
    )
    return {"/validate": {"post": operation | _upload("MDTO-XML, RDF, ToPX, a TMLO table, or a zip of these.")}}


def _finding() -> Json:
    question = [
        _query("label", "The begripLabel. Give this, a code, or both.", example="Blijvend te bewaren"),
        _query("code", "The begripCode."),
        _query("list", "A list's name, title or IRI."),
        _query("attribute", "The attribute that the begrip is for, such as waardering."),
    ]
    year = {"type": "integer", "minimum": 0, "maximum": 9999}
    search = [
        _query("q", "Words, with their Dutch inflections and compounds; a phrase in quotes.", example="vergunning"),
        _query("type", "Only results of this kind.", {"enum": ["begrip", "term", "informatieobject", "bestand"]}),
        _query("archive", "Only objects of this archive."),
        _query("list", "Only begrippen of this list."),
        *(
            _query(name, "A label, or the IRI that it is linked to.")
            for name in ("aggregatieniveau", "waardering", "bestandsformaat", "archiefvormer")
        ),
        _query("begrip", "Only objects that use the begrip with this IRI."),
        _query("from", "The first year of the period.", year),
        _query("to", "The last year of the period.", year),
        _query("format", "As csv or xlsx, every result.", _JSON_OR_TABLE),
        _query("limit", "How many results.", {"type": "integer", "minimum": 1, "maximum": 200, "default": 20}),
        _query("offset", "How many to skip.", {"type": "integer", "minimum": 0, "maximum": 9800, "default": 0}),
    ]
    batch = _json(array(ref("Question")), "At most 1,000 questions.") | {"required": True}
    answers = {200: _json(array(ref("Answer")), "An answer for each, in the same order.")}
    return {
        "/resolve": {
            "get": _operation("resolve", "Find a begrip", {200: _json(ref("Resolved"))}, (400, 404, 409), question),
            "post": _operation("resolveAll", "Find many begrippen", answers, (400, 413, 422)) | {"requestBody": batch},
        },
        "/search": {
            "get": _operation(
                "search",
                "Search archives and lists",
                {200: _json_or_table("SearchResults")},
                (400, 422, *_ABSENT),
                search,
            )
        },
    }


def _archives() -> Json:
    name, archive = _name("zuiderwaard"), _json(ref("Archive"))
    options = [
        name,
        _query("dry_run", "Say what would be added, updated and removed, and store nothing.", _FLAG),
        _query("allow_invalid", "Import in spite of violations.", _FLAG),
        _query("withhold_personal_data", "Leave out burgerservicenummers and the persons that they identify.", _FLAG),
        *_supplied(),
        _filename(),
    ]
    imported = {200: archive, 201: _json(ref("Archive"), "The archive, which is new.")}
    delivery = _upload("The delivery: what `validate` takes.") | _with_token()
    described = record({}, dict.fromkeys(("title", "description"), text("An empty text clears it.")))
    object_ = {"object": text("An IRI or a kenmerk.")}
    withdrawn = record(object_, {"dry_run": _FLAG})
    readmitted = _json(record({"archive": text(), "objects": {"type": "integer"}}))
    number = _query("import", "The number of an import. Default: the latest.", {"type": "integer", "minimum": 1})
    table = _files(["text/csv"], "A table that can be added as a list.")
    return {
        "/archives": {"get": _operation("listArchives", "All archives", {200: _json(array(ref("Archive")))})},
        "/archives/{name}": {
            "get": _operation("getArchive", "An archive and its imports", {200: archive}, _ABSENT, [name]),
            "put": _operation("replaceArchive", "Import, replacing all objects", imported, _WRITING, options)
            | delivery,
            "post": _operation("addToArchive", "Import, adding and updating", imported, _WRITING, options) | delivery,
            "delete": _removal("removeArchive", "Remove an archive", name),
            "patch": _change("describeArchive", "Set the title and description", name, described, archive),
        },
        "/archives/{name}/withdraw": {
            "post": _change("withdraw", "Take an object out for good", name, withdrawn, _json(ref("Withdrawal")))
        },
        "/archives/{name}/readmit": {
            "post": _change("readmit", "Let a withdrawn object in again", name, record(object_), readmitted)
        },
        "/archives/{name}/report": {
            "get": _operation(
                "getReport",
                "The validation report of an import",
                {200: _report("The report.")},
                (400, 406, 422, *_ABSENT),
                [name, number, *_report_parameters()],
            )
        },
        "/archives/{name}/vernietigingslijst": {
            "get": _operation(
                "getVernietigingslijst",
                "What is due for destruction, and what must not simply go",
                {200: _json_or_table("Vernietigingslijst")},
                (400, 413, 422, *_ABSENT),
                [
                    name,
                    _query("date", "The reference date. Default: today.", {"type": "string", "format": "date"}),
                    _query("format", "JSON, or a table.", _JSON_OR_TABLE),
                ],
            )
        },
        "/archives/{name}/begrippen": {
            "get": _operation("getUsage", "The begrippen in use", {200: _json(array(ref("Usage")))}, _ABSENT, [name])
        },
        "/archives/{name}/begrippen.csv": {
            "get": _operation(
                "getUnresolved",
                "The begrippen in use that resolve to nothing",
                {200: table},
                _ABSENT,
                [name, _query("list", "Only those that name this list.")],
            )
        },
    }


def _lists() -> Json:
    name, label = _name("waarderingen"), _query("version", "An earlier version. Default: the newest.")
    options = [
        name,
        *(_query(key, f"The list's {key}.") for key in ("title", "version", "publisher", "scope")),
        _query("extends", "The open list to which this one adds."),
        _query("column", "Which column holds what, such as `code=Nr.`", array(text())),
        _query("sheet", "The sheet of a workbook."),
        _query("scheme", "The concept scheme, in a SKOS file that has several."),
        _query("encoding", "The encoding of a CSV file, such as cp850."),
        _query("register", "The code identifies a begrip, and labels may repeat.", _FLAG),
        _query("dry_run", "Say what would change, and write nothing.", _FLAG),
        _query("append", "Change only the begrippen that the file holds.", _FLAG),
        _query("deprecate_missing", "Mark begrippen that the file lacks as deprecated.", _FLAG),
        _filename(),
    ]
    added = {200: _json(ref("ListVersion")), 201: _json(ref("ListVersion"), "The list, which is new.")}
    source = _upload("One file: SKOS, CSV or a workbook.") | _with_token()
    download = _files((each.media_type for each in LIST_FORMATS.values()), "The list.")
    export = [name, label, _query("format", "The format.", {"enum": list(LIST_FORMATS), "default": "turtle"})]
    return {
        "/lists": {"get": _operation("listLists", "All lists", {200: _json(array(ref("List")))})},
        "/lists/{name}": {
            "get": _operation("getList", "A list and its versions", {200: _json(ref("List"))}, _ABSENT, [name, label]),
            "put": _operation("putList", "Add a list or its next version", added, (*_WRITING, 404), options) | source,
            "post": _operation("postList", "The same as PUT", added, (*_WRITING, 404), options) | source,
            "delete": _removal("removeList", "Remove an own list with all its versions", name),
        },
        "/lists/{name}/export": {
            "get": _operation("exportList", "Download a list", {200: download}, (400, 422, *_ABSENT), export)
        },
    }


def _operation(
    name: str, summary: str, responses: dict[int, Json], errors: Iterable[int] = (), parameters: Iterable[Json] = ()
) -> Json:
    failures = {status: {"$ref": f"#/components/responses/Error{status}"} for status in sorted({*errors, 401, 503})}
    described = {str(status): response for status, response in (responses | failures).items()}
    return {"operationId": name, "summary": summary, "parameters": list(parameters), "responses": described}


def _removal(operation: str, summary: str, name: Json) -> Json:
    removed = {204: {"description": "It has been removed."}}
    return _operation(operation, summary, removed, (403, 422, 500, *_ABSENT), [name]) | _with_token()


def _change(operation: str, summary: str, name: Json, body: Json, answer: Json) -> Json:
    described = _operation(operation, summary, {200: answer}, (400, 403, 413, 500, *_ABSENT), [name])
    return described | {"requestBody": {"required": True, "content": _json(body)["content"]}} | _with_token()


def _with_token() -> Json:
    return {"security": [{"token": []}]}


def _name(example: str) -> Json:
    schema = {"type": "string", "pattern": "^[a-z0-9][a-z0-9_-]{0,63}$"}
    return {"name": "name", "in": "path", "required": True, "schema": schema, "example": example}


def _query(name: str, description: str, schema: Json | None = None, **more: str) -> Json:
    schema = {"type": "string"} | (schema or {})
    return {"name": name, "in": "query", "description": description, "schema": schema, **more}


def _filename() -> Json:
    return _query("filename", "What to call the body in messages.")


def _supplied() -> list[Json]:
    return [
        _query("archiefvormer", "For TMLO input that names none."),
        _query("bron", "The identificatieBron, for TMLO input."),
    ]


def _report_parameters() -> list[Json]:
    return [
        _query("format", "Overrides the Accept header.", {"enum": list(FORMATS)}),
        _query("lang", "Overrides Accept-Language. Default: nl.", {"enum": list(LANGUAGES)}),
    ]


def _json(schema: Json, description: str = "Done.") -> Json:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _json_or_table(schema: str) -> Json:
    answer = _json(ref(schema))
    return answer | {"content": answer["content"] | _files(SPREADSHEET_FORMATS.values(), "")["content"]}


def _files(media_types: Iterable[str], description: str) -> Json:
    return {"description": description, "content": {media_type: {} for media_type in media_types}}


def _report(description: str) -> Json:
    report = _json(ref("Report"), description)
    report["content"] |= {each.media_type: {} for name, each in FORMATS.items() if name != "json"}
    return report


def _upload(description: str) -> Json:
    form = record({}, {"file": array(_FILE), "text": text("Instead of a file: its content.")})
    content = {"application/octet-stream": {"schema": _FILE}, "multipart/form-data": {"schema": form}}
    return {"requestBody": {"description": description, "required": True, "content": content}}
