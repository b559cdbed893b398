"""Rendering pages with Jinja. A template gives its words in both languages, as `t("Zoeken", "Search")`."""

import hashlib
from functools import cache, partial
from pathlib import Path

from flask import Response, request
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from mdto_graph.i18n import Text, counted, number
from mdto_graph.model import terms
from mdto_graph.validation.reports import labels
from mdto_graph.validation.reports.summary import TEMPLATES
from mdto_graph.web import context
from mdto_graph.web.pages.components import filters, links

#: MDTO does not say what language the metadata itself is in. This is what a screen reader is told.
METADATA_LANGUAGE = "nl"
A_YEAR = 365 * 24 * 3600
STATIC = Path(__file__).parents[2] / "static"


def page(template: str, status: int = 200, /, **values: object) -> Response:
    language = context.language()
    html = _environment(language).get_template(f"{template}.html").render(values)
    response = Response(labels.encoded(html), status, mimetype="text/html")
    response.headers["Content-Language"] = language
    if request.args.get("lang") == language:  # The switch on one page holds for the next ones.
        response.set_cookie(
            context.LANGUAGE_COOKIE, language, A_YEAR, path=links.url(""), httponly=True, samesite="Lax"
        )
    return response


def say(text: Text) -> str:
    return text.say(context.language())


def _static(name: str) -> str:
    return f"{request.script_root}/static/{name}?v={fingerprint(name)}"


@cache
def fingerprint(name: str) -> str:
    """Changes the address of a file with its content, so that browsers may keep it for long."""
    return hashlib.sha256((STATIC / name).read_bytes()).hexdigest()[:10]


@cache
def _environment(language: str) -> Environment:
    """One for each language, so that macros and filters need not be told which it is."""

    def said(value: object) -> object:
        return value.say(language) if isinstance(value, Text) else value

    def either(nl: str, en: str) -> str:
        return en if language == "en" else nl

    environment = Environment(
        loader=FileSystemLoader([STATIC.with_name("templates"), TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=said,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(
        language=language,
        metadata_language=METADATA_LANGUAGE,
        t=either,
        count=lambda count, nl, en: counted(count, Text(nl, en)).say(language),
        url=links.url,
        here=links.here,
        href=context.href,
        static=_static,
        can_manage=lambda: bool(context.settings().token),
    )
    environment.filters.update(
        say=said,
        label=lambda value: filters.upper_first(str(said(value))),
        number=lambda value, decimals=0: number(value, decimals).say(language),
        moment=partial(filters.moment, language=language),
        size=partial(filters.size, language=language),
        literal=partial(filters.literal_text, language=language),
        value=terms.value_of,
        local_name=terms.local_name,
        prefixed=filters.prefixed,
        outside=links.outside,
    )
    return environment
