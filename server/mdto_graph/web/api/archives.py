"""/api/v1/archives: the archives, and for the holder of the token: import, describe, withdraw and remove."""

from contextlib import chdir
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from flask import Blueprint, Response, jsonify, request, url_for

from mdto_graph.catalog.archives import withdrawal
from mdto_graph.catalog.archives.description import describe_archive
from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs import uploads as tasks
from mdto_graph.catalog.jobs.uploads import Upload
from mdto_graph.errors import RefusedError, UsageError
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import OR, Text, listing
from mdto_graph.model.iris import check_name
from mdto_graph.validation.reports import as_json
from mdto_graph.web import context, uploads
from mdto_graph.web.api.validate import report_format, report_response
from mdto_graph.web.auth import needs_token
from mdto_graph.web.errors import problem

if TYPE_CHECKING:
    from mdto_graph.catalog.imports import ImportResult

blueprint = Blueprint("api_archives", __name__)

_LARGEST_BODY = 100_000
_NO_NUMBER = Text(
    "De parameter import moet het nummer van een import zijn.", "The parameter import must be the number of an import."
)
_NO_FIELDS = Text(
    "Stuur een JSON-object of een formulier, met tekst in {names}.",
    "Send a JSON object or a form, with text in {names}.",
)


@blueprint.get("/api/v1/archives")
def archives() -> Response:
    view = context.view()
    return jsonify([archive.as_json(view.iris) for archive in view.archives.values()])


@blueprint.get("/api/v1/archives/<name>")
def archive(name: str) -> Response:
    view = context.view()
    return jsonify(view.archive(name).as_json(view.iris))


@blueprint.get("/api/v1/archives/<name>/report")
def report(name: str) -> Response:
    number = request.args.get("import")
    if number is not None and not (number.isascii() and number.isdigit() and len(number) < 10):
        raise UsageError(_NO_NUMBER)
    context.view().archive(name)
    import_number = None if number is None else int(number)
    chosen = report_format(request.args.get("format"))
    # A report can have a finding for every object, which is too much work for the server's own process.
    content = context.jobs().validate(tasks.stored_report, name, import_number, chosen, context.language())
    return report_response(content, chosen)


@blueprint.route("/api/v1/archives/<name>", methods=["PUT", "POST"])
@needs_token
def import_(name: str) -> Response:
    """PUT makes the upload all that the archive holds; POST adds to it."""
    check_name(name, "an archive")
    with uploads.received(request, writing=True) as upload:
        flags = ("allow_invalid", "withhold_personal_data", "dry_run")
        options = {flag: uploads.flag(upload.fields, flag) for flag in flags}
        options["replace"] = request.method == "PUT"
        try:
            result = context.jobs().write(_import, upload, name, uploads.supplied(upload.fields), options)
        except RefusedError as error:
            if not (refused := getattr(error, "report", None)):
                raise
            return problem(error.http_status, error.text, report=as_json(refused, context.language()))
    report = {"report": as_json(result.report, context.language())} if result.dry_run else {}
    response = jsonify(result.as_json(context.view().iris, context.language("en")) | report)
    if result.created and not result.dry_run:
        response.status_code, response.location = 201, url_for(".archive", name=name)
    return response


@blueprint.delete("/api/v1/archives/<name>")
@needs_token
def remove(name: str) -> Response:
    context.jobs().write(remove_archive, name)
    return Response(status=204)


@blueprint.patch("/api/v1/archives/<name>")
@needs_token
def describe(name: str) -> Response:
    fields = _fields("title", "description")
    change = partial(describe_archive, title=fields.get("title"), description=fields.get("description"))
    return jsonify(context.jobs().write(change, name).as_json(context.view().iris))


@blueprint.post("/api/v1/archives/<name>/withdraw")
@needs_token
def withdraw(name: str) -> Response:
    fields = _fields("object")
    task = partial(withdrawal.withdraw, dry_run=uploads.flag(fields, "dry_run"))
    return jsonify(context.jobs().write(task, name, fields["object"]).as_json())


@blueprint.post("/api/v1/archives/<name>/readmit")
@needs_token
def readmit(name: str) -> Response:
    return jsonify(archive=name, objects=context.jobs().write(withdrawal.readmit, name, _fields("object")["object"]))


def _import(
    catalog: Catalog, upload: Upload, name: str, supplied: TmloDefaults, options: dict[str, Any]
) -> "ImportResult":
    """Runs in the writing process. The report stays there: it is stored, and can be large."""
    from mdto_graph.catalog.imports import import_paths

    with chdir(upload.folder):
        result = import_paths(catalog, upload.names, name, supplied=supplied, **options)
    return result if result.dry_run else replace(result, report=replace(result.report, findings=[]))


def _fields(*names: str) -> dict[str, str]:
    """The query string with the JSON or form body, which must give at least one of these names."""
    request.max_content_length = _LARGEST_BODY
    body = request.get_json(silent=True) if request.is_json else request.form
    if isinstance(body, dict):
        given = {**request.args.to_dict(), **{name: body[name] for name in body}}
        if all(isinstance(given.get(name, ""), str) for name in names) and given.keys() & names:
            return {name: value if isinstance(value, str) else str(value) for name, value in given.items()}
    raise UsageError(_NO_FIELDS.format(names=listing(names, OR)))
