"""/api/v1/archives: what is here, and for the holder of the token: import and remove."""

from flask import Blueprint, Response, jsonify, request, url_for

from mdto_graph.catalog.archives.removal import remove_archive
from mdto_graph.catalog.jobs import uploads as uploading
from mdto_graph.errors import RefusedError, UsageError
from mdto_graph.model.iris import check_name
from mdto_graph.validation.reports import as_json
from mdto_graph.web import context, uploads
from mdto_graph.web.api.validate import report_format, report_response
from mdto_graph.web.auth import needs_token
from mdto_graph.web.errors import problem

blueprint = Blueprint("api_archives", __name__)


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
        raise UsageError("The parameter import must be the number of an import.")
    context.view().archive(name)
    import_number = None if number is None else int(number)
    chosen = report_format(request.args.get("format"))
    # A report can have a finding for every object, which is too much work for the server's own process.
    content = context.jobs().validate(uploading.stored_report, name, import_number, chosen, context.language())
    return report_response(content, chosen)


@blueprint.route("/api/v1/archives/<name>", methods=["PUT", "POST"])
@needs_token
def import_(name: str) -> Response:
    """PUT makes the upload all that the archive holds; POST adds to it."""
    check_name(name, "an archive")
    with uploads.received(request, writing=True) as upload:
        options = {flag: uploads.flag(upload.fields, flag) for flag in ("allow_invalid", "withhold_personal_data")}
        options["replace"] = request.method == "PUT"
        try:
            record = context.jobs().write(uploading.import_, upload, name, uploads.supplied(upload.fields), options)
        except RefusedError as error:
            if not (refused := getattr(error, "report", None)):
                raise
            return problem(error.http_status, error.text, report=as_json(refused, context.language()))
    response = jsonify(record.as_json(context.view().iris))
    if len(record.imports) == 1:
        response.status_code, response.location = 201, url_for(".archive", name=name)
    return response


@blueprint.delete("/api/v1/archives/<name>")
@needs_token
def remove(name: str) -> Response:
    context.view().archive(name)
    context.jobs().write(remove_archive, name)
    return Response(status=204)
