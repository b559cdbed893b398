"""POST /api/v1/validate."""

from flask import Blueprint, Response, request

from mdto_graph.catalog.jobs import uploads as uploading
from mdto_graph.errors import UsageError
from mdto_graph.i18n import LANGUAGES
from mdto_graph.validation.reports import FORMATS
from mdto_graph.web import context, uploads
from mdto_graph.web.negotiation import choose

blueprint = Blueprint("api_validate", __name__)


@blueprint.post("/api/v1/validate")
def validate() -> Response:
    with uploads.received(request) as upload:
        name = report_format(upload.fields.get("format"))
        language = upload.fields.get("lang") or context.language()
        if language not in LANGUAGES:
            raise UsageError("The parameter lang must be nl or en.")
        options = uploads.checking_options(upload)
        content = context.jobs().validate(uploading.written_report, upload, *options, name, language)
    return report_response(content, name)


def report_format(asked: str | None) -> str:
    """The format that was asked for by name, or else by the Accept header."""
    if asked is None:
        names = {FORMATS[name].media_type.partition(";")[0]: name for name in ("json", *FORMATS)}
        return names[choose(names)]
    if asked not in FORMATS:
        raise UsageError(f"The parameter format must be one of {', '.join(FORMATS)}.")
    return asked


def report_response(content: bytes, name: str) -> Response:
    response = Response(content, mimetype=FORMATS[name].media_type.partition(";")[0])
    if name in ("html", "csv", "xlsx"):
        # The HTML report stands alone, with its own style, which this server's policy would not allow in a page.
        response.headers["Content-Disposition"] = f'attachment; filename="report{FORMATS[name].suffix}"'
    return response
