"""The routes of /manage that change something, and the page of a task: its progress, its preview or its result."""

import re
import time
from urllib.parse import parse_qsl

from flask import Blueprint, abort, redirect, request
from werkzeug.wrappers import Response

from mdto_graph.catalog.jobs import downloads
from mdto_graph.catalog.jobs.changes import CHANGES, REPORT, Fields
from mdto_graph.catalog.lists.preview import ROLES
from mdto_graph.i18n import Text
from mdto_graph.model.bsn import mask
from mdto_graph.web import context, uploads
from mdto_graph.web.manage.forms import OPTION_LABELS, manage_page
from mdto_graph.web.pages.components.alternates import REPORT_FORMATS, alternate_links, download
from mdto_graph.web.pages.components.jinja import say
from mdto_graph.web.pages.components.links import url, with_query

blueprint = Blueprint("tasks", __name__)

_WITH_UPLOAD = ("delivery", "list")
_NO_FIELDS = ("csrf", "form", "number", "action")
_SHORT_SECONDS = 3


@blueprint.post("/changes/<kind>")
def start(kind: str) -> Response:
    if kind not in CHANGES:
        abort(404)
    form = request.form.get("form", "")
    form = form if form.startswith(url("manage/")) else url("manage")
    if kind not in _WITH_UPLOAD:
        return _show(context.tasks().start(kind, _fields(), form).id)
    with uploads.received(request, writing=True) as upload:
        task = context.tasks().start(kind, _fields(), form, upload)
    return _show(task.id)


@blueprint.post("/tasks/<task_id>")
def resume(task_id: str) -> Response:
    action = request.form.get("action")
    if action == "discard":
        context.tasks().discard(task_id)
        return redirect(url("manage"), 303)
    context.tasks().resume(task_id, request.form.get("number", 0, int), _fields(), confirmed=action == "confirm")
    return _show(task_id)


@blueprint.get("/tasks/<task_id>")
def task_page(task_id: str) -> Response:
    task = context.tasks().get(task_id)
    return manage_page(
        "task",
        task=task,
        outcome=task.outcome,
        form_again=with_query(task.form, {"task": task.id}),
        linking=dict(parse_qsl(task.form.partition("?")[2])).get("unresolved_in"),
        is_public=not (context.view().snapshot.closed or context.settings().require_token),
        downloads=alternate_links(url(f"manage/tasks/{task.id}/report"), REPORT_FORMATS),
        roles=ROLES,
        worded=_in_the_words_of_the_form,
    )


@blueprint.get("/tasks/<task_id>/report.<suffix>")
def report(task_id: str, suffix: str) -> Response:
    path = context.tasks().folder(context.tasks().get(task_id)) / REPORT
    wanted = next((one for one in REPORT_FORMATS if one.suffix == f".{suffix}"), None)
    if wanted is None or not path.exists():
        abort(404)
    content = context.jobs().validate(downloads.saved_report, path, wanted.name, context.language())
    return download(content, wanted.media_type, f"report{wanted.suffix}")


def _fields() -> Fields:
    given = ((name, value) for name, value in request.form.items() if name not in _NO_FIELDS)
    # A sheet's name is chosen and not typed, and may end in a space.
    return Fields({name: value if name == "sheet" else value.replace("\r\n", "\n").strip() for name, value in given})


def _show(task_id: str) -> Response:
    """Go to the task's page, once it has ended if it is a short one: without a script nothing reloads that page."""
    deadline = time.monotonic() + _SHORT_SECONDS
    while context.tasks().get(task_id).state == "running" and time.monotonic() < deadline:
        time.sleep(0.05)
    return redirect(url(f"manage/tasks/{task_id}"), 303)


def _in_the_words_of_the_form(message: Text) -> str:
    """Messages advise command-line options. Here they name the form's control instead."""

    def label(option: re.Match[str]) -> str:
        return f"‘{say(OPTION_LABELS[option[0]])}’" if option[0] in OPTION_LABELS else option[0]

    return re.sub(r"--[a-z][a-z-]*", label, mask(say(message)))
