"""Files that arrive in a request: as its body, as parts of a form, or pasted into a form's `text` field."""

import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from urllib.parse import parse_qsl

from flask import Request
from werkzeug.exceptions import RequestEntityTooLarge

from mdto_graph.catalog.jobs.uploads import Upload
from mdto_graph.errors import LimitError, MdtoGraphError, UsageError
from mdto_graph.formats.tmlo.defaults import TmloDefaults
from mdto_graph.i18n import LANGUAGES, Text
from mdto_graph.processes.pool import MEGABYTE
from mdto_graph.web import context

FORM = "application/x-www-form-urlencoded"

_MULTIPART = "multipart/form-data"
_SUFFIXES = {
    "application/xml": ".xml",
    "text/xml": ".xml",
    "text/turtle": ".ttl",
    "application/ld+json": ".jsonld",
    "application/rdf+xml": ".rdf",
    "application/n-triples": ".nt",
    "application/zip": ".zip",
    "text/csv": ".csv",
    "application/vnd.ms-excel": ".xls",
    "application/vnd.oasis.opendocument.spreadsheet": ".ods",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": ".xlsx",
}
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)|-", re.IGNORECASE)
_MOST_PARTS = 10_000
_CHUNK = 1 << 20

_EMPTY = Text(
    "Er is niets ontvangen: stuur een bestand of een zip, of plak de metagegevens.",
    "Nothing was received: send a file or a zip, as the body or as part of a form.",
)
_TOO_LARGE = Text(
    "De upload is groter dan de limiet van {megabytes} MB ({option}), of heeft meer dan {parts} delen.",
    "The upload is larger than the limit of {megabytes} MB ({option}), or has more than {parts} parts.",
)
_NO_FLAG = Text("De parameter {name} moet true of false zijn.", "The parameter {name} must be true or false.")
_NO_LENGTH = Text(
    "Stuur een Content-Length of een multipart-formulier, zodat te zien is wanneer een upload afbreekt.",
    "Send a Content-Length, or a multipart form, so that an upload that breaks off shows.",
)
_CUT_SHORT = Text("Het verzoek is niet helemaal aangekomen.", "The request did not arrive in full.")


class UnsupportedMediaError(MdtoGraphError):
    http_status = 415


class LengthRequiredError(MdtoGraphError):
    http_status = 411


def checking_options(upload: Upload) -> tuple[str, TmloDefaults]:
    return upload.fields.get("profile") or "mdto", supplied(upload.fields)


def supplied(fields: Mapping[str, str]) -> TmloDefaults:
    return TmloDefaults(archiefvormer=fields.get("archiefvormer") or None, bron=fields.get("bron") or None)


def flag(fields: Mapping[str, str], name: str) -> bool:
    """A true-or-false parameter. Its name may have hyphens, as messages spell it like the command line does."""
    value = fields.get(name, fields.get(name.replace("_", "-"), "false")).lower()
    if value not in ("true", "1", "on", "", "false", "0"):
        raise UsageError(_NO_FLAG.format(name=name))
    return value not in ("false", "0")


@contextmanager
def received(request: Request, *, writing: bool = False) -> Iterator[Upload]:
    """The request's files in a temporary folder. For `writing`, which needs the token, they may be larger."""
    if writing and request.content_length is None and request.mimetype != _MULTIPART:
        # Granian ends a chunked body in the same way whether it is complete or not, and half a file may still parse.
        raise LengthRequiredError(_NO_LENGTH)
    with tempfile.TemporaryDirectory(prefix="mdto-upload-", ignore_cleanup_errors=True) as folder:
        upload = Upload(Path(folder), fields=request.args.to_dict())
        with size_limit(request, writing=writing):
            _receive(request, upload)
        if upload.fields.get("lang") in LANGUAGES:
            request.environ[context.FORM_LANGUAGE] = upload.fields["lang"]
        if not any(path.stat().st_size for path in upload.paths):
            raise UsageError(_EMPTY)
        yield upload


@contextmanager
def size_limit(request: Request, *, writing: bool) -> Iterator[None]:
    """Read the request within this to get the limit for uploads, and an error that names its option."""
    settings = context.settings()
    megabytes, option = (
        (settings.max_file_mb, "--max-file-mb") if writing else (settings.max_upload_mb, "--max-upload-mb")
    )
    request.max_content_length = request.max_form_memory_size = megabytes * MEGABYTE
    request.max_form_parts = _MOST_PARTS
    try:
        yield
    except RequestEntityTooLarge:
        raise LimitError(_TOO_LARGE.format(megabytes=megabytes, option=option, parts=_MOST_PARTS)) from None


def body(request: Request) -> Iterator[bytes]:
    """All of the body, or an error. Werkzeug's stream would end without a word where the limit or the client does."""
    limit, expected, size = request.max_content_length, request.content_length, 0
    if limit is not None and expected is not None and expected > limit:
        raise RequestEntityTooLarge
    stream = request.environ["wsgi.input"] if "wsgi.input_terminated" in request.environ else request.stream
    try:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            if limit is not None and size > limit:
                raise RequestEntityTooLarge
            yield chunk
    except OSError:
        raise UsageError(_CUT_SHORT) from None
    if expected is not None and size != expected:
        raise UsageError(_CUT_SHORT)


def _receive(request: Request, upload: Upload) -> None:
    if request.mimetype == _MULTIPART:
        _take_form(request, upload)
        return
    with _create(upload, upload.fields.get("filename") or "upload" + _SUFFIXES.get(request.mimetype, "")) as file:
        file.writelines(body(request))
    if request.mimetype == FORM:
        # curl calls any body a form unless it is told otherwise, so only one that looks like a form is taken for one.
        (path,) = upload.paths
        with path.open("rb") as file:
            is_form = re.match(rb"(\w+=[^&\s]*&)*text=", file.read(2_000))
        if is_form:
            upload.fields.update(parse_qsl(path.read_text("utf-8", "replace")))
            upload.names.clear()
            path.unlink()
            _take_text(upload)


def _take_form(request: Request, upload: Upload) -> None:
    upload.fields.update(request.form.to_dict())
    for _, part in request.files.items(multi=True):
        if part.filename:  # A browser sends a part without a name for a file field that was left empty.
            with _create(upload, part.filename) as file:
                part.save(file, _CHUNK)
    _take_text(upload)


def _take_text(upload: Upload) -> None:
    """Pasted text has lost its own encoding, whatever its XML declaration says."""
    if text := upload.fields.pop("text", "").lstrip():
        with _create(upload, "text") as file:
            file.write(
                re.sub(r"""\A(<\?xml[^>]*encoding\s*=\s*["'])[^"']*""", r"\1UTF-8", text).encode(errors="replace")
            )


def _create(upload: Upload, name: str) -> IO[bytes]:
    """A new file that has the sender's name, for the report, as far as that is safe on any system."""
    steps = [_safe(step) for step in re.split(r"[/\\]", name) if step.strip(". ")][-8:] or ["upload"]
    path = Path(*steps)
    try:
        (upload.folder / path).parent.mkdir(parents=True, exist_ok=True)
        file = (upload.folder / path).open("xb")
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        path = Path(tempfile.mkdtemp(prefix=f"{len(upload.names) + 1}-", dir=upload.folder), steps[-1])
        file, path = path.open("xb"), path.relative_to(upload.folder)
    upload.names.append(path.as_posix())
    return file


def _safe(step: str) -> str:
    step = _UNSAFE.sub("_", step).encode()[-240:].decode(errors="ignore").rstrip(". ")
    return f"_{step}" if _DEVICE.match(step) else step
