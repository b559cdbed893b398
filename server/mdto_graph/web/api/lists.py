"""`/api/v1/lists`, and the begrippen and actors that an archive uses."""

from contextlib import chdir
from dataclasses import fields
from typing import Any

from flask import Blueprint, Response, request

from mdto_graph.begrippen.lists.draft import ListRefusedError
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs import downloads
from mdto_graph.catalog.jobs.uploads import Upload
from mdto_graph.catalog.lists import publication
from mdto_graph.catalog.lists import usage as archive_usage
from mdto_graph.catalog.lists.publication import LIST_FORMATS, Addition, ListFileOptions, ListMetadata
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import check_name
from mdto_graph.web import context, uploads
from mdto_graph.web.auth import needs_token
from mdto_graph.web.pages.components.alternates import download, sized_job

blueprint = Blueprint("lists_api", __name__)

_FLAGS = ("append", "deprecate_missing", "register", "dry_run")
_ONE_FILE = Text("Stuur één bestand: een begrippenlijst.", "Send one file: a list.")
_FORMATS = Text("format is een van: {known}.", "format is one of: {known}.")


@blueprint.get("/api/v1/lists")
def all_lists() -> list[dict[str, Any]]:
    return [publication.as_json(one, context.language()) for one in context.view().registry.lists.values()]


@blueprint.get("/api/v1/lists/<name>")
def one_list(name: str) -> dict[str, Any]:
    return publication.as_json(
        publication.find_list(context.view(), name, request.args.get("version")), context.language()
    )


@blueprint.get("/api/v1/lists/<name>/export")
def export(name: str) -> Response:
    list_format = request.args.get("format", "turtle")
    if list_format not in LIST_FORMATS:
        raise UsageError(_FORMATS.format(known=", ".join(LIST_FORMATS)))
    source = publication.find_list(context.view(), name, request.args.get("version"))
    content = sized_job(source.size, downloads.list_version, source.name, source.version.label, list_format)
    return _download(content, source.name, list_format)


@blueprint.route("/api/v1/lists/<name>", methods=["PUT", "POST"])
@needs_token
def add(name: str) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Both methods add a version: a published one is never replaced."""
    check_name(name, "a list")
    existed, language = name in context.view().registry.lists, context.language("en")
    with uploads.received(request, writing=True) as upload:
        if len(upload.names) != 1:
            raise UsageError(_ONE_FILE)
        columns = request.args.getlist("column") + request.form.getlist("column")
        options = {flag: uploads.flag(upload.fields, flag) for flag in _FLAGS}
        try:
            result = context.jobs().write(_add, upload, name, columns, options)
        except ListRefusedError as error:
            error.members = {"problems": [problem.say(language) for problem in error.problem_texts]}
            raise
    body = {
        "name": name,
        "uri": result.iri,
        "version": result.version,
        "begrippen": result.size,
        "new_version": result.is_new_version,
        **vars(result.changes),
        "relinked": result.relinked,
        "warnings": [warning.say(language) for warning in result.warnings],
        "dry_run": result.dry_run,
    }
    if existed or result.dry_run:
        return body, 200, {}
    return body, 201, {"Location": f"{request.script_root}/api/v1/lists/{name}"}


@blueprint.delete("/api/v1/lists/<name>")
@needs_token
def remove(name: str) -> Response:
    context.jobs().write(publication.remove_list, name)
    return Response(status=204)


@blueprint.get("/api/v1/archives/<name>/begrippen")
def usage(name: str) -> list[dict[str, Any]]:
    return archive_usage.usage(context.view(), name)


@blueprint.get("/api/v1/archives/<name>/begrippen.csv")
def unresolved(name: str) -> Response:
    table = archive_usage.unresolved_csv(context.view(), name, request.args.get("list"))
    return _download(table, f"{name}-begrippen", "csv")


def _add(catalog: Catalog, upload: Upload, name: str, columns: list[str], options: dict[str, bool]) -> Addition:
    given = {key: value for key, value in upload.fields.items() if value}
    about = ListMetadata(**{field.name: given.get(field.name) for field in fields(ListMetadata)})
    reading = ListFileOptions(
        columns=columns, sheet=given.get("sheet"), scheme=given.get("scheme"), encoding=given.get("encoding")
    )
    with chdir(upload.folder):
        return publication.add_list(catalog, upload.names[0], name, about, reading, **options)


def _download(content: bytes, stem: str, list_format: str) -> Response:
    media_type, suffix = LIST_FORMATS[list_format]
    return download(content, media_type, stem + suffix)
