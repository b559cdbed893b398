"""/manage: the pages on which the holder of the token keeps archives and lists. Every route passes `_guard`."""

import re

from flask import Blueprint, abort, g, redirect, request
from werkzeug.wrappers import Response

from mdto_graph.i18n import Text
from mdto_graph.web import context, uploads
from mdto_graph.web.auth import ForbiddenError
from mdto_graph.web.manage import forms, sessions, tasks
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.links import here, url

blueprint = Blueprint("manage", __name__, url_prefix="/manage")
blueprint.register_blueprint(forms.blueprint)
blueprint.register_blueprint(tasks.blueprint)

_SIGNED_OUT = Text(
    "Er is niets gewijzigd: u bent niet ingelogd, of uw sessie is verlopen.",
    "Nothing was changed: you are not signed in, or your session has expired.",
)


@blueprint.before_request
def _guard() -> Response | None:
    if not context.settings().token:
        abort(404)
    changes = request.method not in ("GET", "HEAD", "OPTIONS")
    if changes:
        sessions.check_origin()
    if request.endpoint in ("manage.sign_in", "manage.sign_in_form"):
        return None
    g.csrf = sessions.csrf_token()
    if g.csrf is None:
        if changes:
            return _sign_in_page(403, _SIGNED_OUT)
        wanted = here() if request.path != "/manage" else None
        return redirect(url("manage/sign-in", next=wanted, lang=request.args.get("lang")), 303)
    if changes:
        with uploads.size_limit(request, writing=True):
            sessions.check_csrf_token(g.csrf)
    return None


@blueprint.after_request
def _keep_out_of_caches(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.get("/sign-in")
def sign_in_form() -> Response:
    return redirect(_destination(), 303) if sessions.csrf_token() else _sign_in_page(200)


@blueprint.post("/sign-in")
def sign_in() -> Response:
    response = redirect(_destination(), 303)
    try:
        sessions.sign_in(request.form.get("token", "").strip(), response)
    except ForbiddenError as error:
        return _sign_in_page(error.http_status, error.text)
    except sessions.TooManyAttemptsError as error:
        response = _sign_in_page(error.http_status, error.text)
        response.headers["Retry-After"] = str(error.seconds)
    return response


@blueprint.post("/sign-out")
def sign_out() -> Response:
    response = redirect(url("manage/sign-in"), 303)
    sessions.sign_out(response)
    return response


def _destination() -> str:
    """The page that was asked for before signing in, if that is one of these."""
    wanted = request.args.get("next", "")
    return wanted if re.fullmatch(re.escape(url("manage")) + r"/[\w/-]+(\?[!-~]*)?", wanted) else url("manage")


def _sign_in_page(status: int, problem: Text | None = None) -> Response:
    address = url("manage/sign-in", next=request.args.get("next"))
    return page("manage/sign_in", status, problem=problem, address=address)
