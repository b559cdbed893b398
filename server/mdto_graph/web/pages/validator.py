"""The validator page. Nothing of an upload is kept, so the downloads of its report travel inside the page."""

from base64 import b64encode
from collections.abc import Mapping

from flask import Blueprint, Response, request

from mdto_graph.catalog.jobs import downloads
from mdto_graph.catalog.jobs.uploads import written_report
from mdto_graph.errors import MdtoGraphError, StoreError
from mdto_graph.model.bsn import mask
from mdto_graph.validation.profiles import profiles
from mdto_graph.validation.reports import FORMATS
from mdto_graph.web import context, uploads
from mdto_graph.web.api.validate import report_format
from mdto_graph.web.pages.components.alternates import REPORT_FORMATS, Alternate, download
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.model import title_of

blueprint = Blueprint("validator", __name__)

_LONGEST_ECHO = 1_000_000


@blueprint.get("/validate")
def form() -> Response:
    return _page(200, request.args)


@blueprint.post("/validate")
def validate() -> Response:
    language, given = context.language(), {}
    try:
        with uploads.received(request) as upload:
            text = request.form.get("text", "") if request.mimetype == "multipart/form-data" else ""
            given = {**upload.fields, "text": text if len(text) <= _LONGEST_ECHO else ""}
            options = uploads.checking_options(upload)
            if upload.fields.get("format"):
                name = report_format(upload.fields["format"])
                content = context.jobs().validate(written_report, upload, *options, name, language)
                return download(content, FORMATS[name].media_type, f"report{FORMATS[name].suffix}")
            attach = [one.name for one in REPORT_FORMATS]
            summary, attached = context.jobs().validate(downloads.checked_upload, upload, *options, language, attach)
    except StoreError:
        raise
    except MdtoGraphError as error:
        return _page(error.http_status, given, problem=mask(error.text.say(language)))
    return _page(200, given, summary=summary, downloads=_as_links(attached))


def _as_links(attached: Mapping[str, bytes]) -> list[tuple[Alternate, str]]:
    return [
        (
            Alternate(one.label, one.media_type, f"data:{one.media_type};base64,{b64encode(content).decode()}"),
            one.suffix,
        )
        for one in REPORT_FORMATS
        if (content := attached.get(one.name))
    ]


def _page(status: int, given: Mapping[str, str], **outcome: object) -> Response:
    titles = [(name, title_of("shapes", name)) for name in profiles()]
    values = {"summary": None, "problem": None, **outcome}
    megabytes = context.settings().max_upload_mb
    response = page(
        "validator", status, given=given, profiles=titles, formats=REPORT_FORMATS, megabytes=megabytes, **values
    )
    if outcome:
        response.headers["Cache-Control"] = "no-store"
    return response
