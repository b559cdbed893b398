"""POST /api/v1/validate."""

from flask import Blueprint, Response, request

from mdto_graph.catalog.jobs.uploads import written_report
from mdto_graph.errors import UsageError
from mdto_graph.i18n import LANGUAGES, OR, Text, listing
from mdto_graph.validation.reports import FORMATS
from mdto_graph.web import context, uploads
from mdto_graph.web.negotiation import choose

blueprint = Blueprint("api_validate", __name__)

_ONE_OF = Text("De parameter {name} moet {values} zijn.", "The parameter {name} must be {values}.")
_FORMAT = Text("De parameter format moet een van deze zijn: {values}.", "The parameter format must be one of {values}.")


@blueprint.post("/api/v1/validate")
def validate() -> Response:
    with uploads.received(request) as upload:
        name = report_format(upload.fields.get("format"))
        language = upload.fields.get("lang") or context.language()
        if language not in LANGUAGES:
            raise UsageError(_ONE_OF.format(name="lang", values=listing(LANGUAGES, OR)))
        options = uploads.checking_options(upload)
        content = context.jobs().validate(written_report, upload, *options, name, language)
    return report_response(content, name)


def report_format(asked: str | None) -> str:
    """The format that was asked for by name, or else by the Accept header."""
    if asked is None:
        names = {FORMATS[name].media_type.partition(";")[0]: name for name in ("json", *FORMATS)}
        return names[choose(names)]
    if asked not in FORMATS:
        raise UsageError(_FORMAT.format(values=", ".join(FORMATS)))
    return asked


def report_response(content: bytes, name: str) -> Response:
    response = Response(content, mimetype=FORMATS[name].media_type.partition(";")[0])
    if name in ("html", "csv", "xlsx"):
        # The HTML report stands alone, with its own style, which this server's policy would not allow in a page.
        response.headers["Content-Disposition"] = f'attachment; filename="report{FORMATS[name].suffix}"'
    return response
