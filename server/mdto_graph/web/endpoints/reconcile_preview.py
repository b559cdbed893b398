"""The two pages that OpenRefine opens for a matched begrip: `view` in a tab, and `preview` in a frame.

OpenRefine puts the id in their addresses with `encodeURI`, which leaves `&`, `+` and `#` as they are. So the id is
the whole rest of the query string. What follows a `#` never reaches the server: it answers with all the begrippen
that share the part before it, and the browser shows the one that the fragment names.
"""

from itertools import islice
from urllib.parse import unquote

from flask import Blueprint, Response, redirect, request
from markupsafe import Markup
from werkzeug import Response as AnyResponse

from mdto_graph.begrippen.registry import Begrip
from mdto_graph.errors import NotFoundError
from mdto_graph.i18n import Text, listing
from mdto_graph.web import context
from mdto_graph.web.parameters import required

blueprint = Blueprint("preview", __name__)

_MOST_ON_A_PAGE = 2_000
_POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; base-uri 'none'"  # and any site may frame it
_STYLE = (
    "body{font:14px/1.4 system-ui,sans-serif;margin:8px;color:#1b1b1b;background:#fff}"
    "h1{font-size:16px;margin:0}p{margin:4px 0}a{color:#0b5394}"
    "section[id]:not(:target),:target~.otherwise{display:none}"
)
# The frame of a preview runs no scripts, but a tab does: there this asks again, with the fragment escaped.
_SCRIPT = "if (location.hash) location.replace(location.search + '%23' + location.hash.slice(1));"
_PAGE = Markup(
    '<!doctype html><html lang="{language}"><meta charset="utf-8"><title>{title}</title>'
    '<link rel="stylesheet" href="preview.css">{script}<main>{content}</main></html>'
)
_BEGRIP = Markup(
    '<section{id}><h1><a href="{href}" target="_blank">{label}</a></h1><p>{facts}</p><p>{about}</p></section>'
)
_UNKNOWN = Text("Er is geen begrip {id}.", "There is no begrip {id}.")
_NOT_SHOWN = Text("Van dit begrip is er geen voorbeeld.", "There is no preview of this begrip.")
_DEPRECATED = Text("Vervallen.", "Deprecated.")
_REPLACED = Text("Vervallen, vervangen door {successors}.", "Deprecated, replaced by {successors}.")


@blueprint.get("/view")
def view() -> AnyResponse:
    identifier = _identifier()
    if begrip := context.view().registry.concept(f"<{identifier}>"):
        return redirect(context.href(begrip.term), 303)
    return _by_fragment(identifier, Markup('<script src="view.js"></script>'))


@blueprint.get("/preview")
def preview() -> Response:
    identifier = _identifier()
    if begrip := context.view().registry.concept(f"<{identifier}>"):
        return _page(begrip.label, _section(begrip))
    return _by_fragment(identifier)


@blueprint.get("/preview.css")
def style() -> Response:
    return Response(_STYLE, mimetype="text/css")


@blueprint.get("/view.js")
def script() -> Response:
    return Response(_SCRIPT, mimetype="text/javascript")


def description(begrip: Begrip) -> str:
    """A begrip's definition, after a warning if it is deprecated."""
    language = context.language()
    successors = [other.label for other in context.view().registry.concepts(begrip.successors)]
    status = _REPLACED.format(successors=listing(successors)) if successors else _DEPRECATED
    parts = (status if begrip.deprecated else None, begrip.definition or begrip.note)
    return " ".join(part.say(language) for part in parts if part)


def _identifier() -> str:
    query, plain = request.query_string.decode(errors="replace"), required("id")
    if context.view().registry.concept(f"<{plain}>") or not query.startswith("id="):
        return plain
    return unquote(query.removeprefix("id="))


def _by_fragment(identifier: str, script: str = "") -> Response:
    prefix, lists = f"<{identifier}#", context.view().registry.lists.values()
    found = (one.begrippen[term] for one in lists for term in one.begrippen if term.startswith(prefix))
    sections = [_section(begrip, begrip.term[len(prefix) : -1]) for begrip in islice(found, _MOST_ON_A_PAGE)]
    if not sections:
        raise NotFoundError(_UNKNOWN.format(id=identifier))
    otherwise = Markup('<p class="otherwise">{}</p>').format(_NOT_SHOWN.say(context.language()))
    return _page(identifier, Markup().join([*sections, otherwise]), script)


def _section(begrip: Begrip, fragment: str | None = None) -> Markup:
    title = context.view().registry.list_of(begrip).title.say(context.language())
    return _BEGRIP.format(
        id=Markup(' id="{}"').format(fragment) if fragment else "",
        href=context.href(begrip.term),
        label=begrip.label,
        facts=f"{title} · code {begrip.code}" if begrip.code else title,
        about=description(begrip),
    )


def _page(title: str, content: Markup, script: str = "") -> Response:
    page = _PAGE.format(language=context.language(), title=title, script=script, content=content)
    return Response(page, mimetype="text/html", headers={"Content-Security-Policy": _POLICY})
