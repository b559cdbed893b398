"""The page with an archive's vernietigingslijst, and its version to print and sign."""

from flask import Blueprint, Response, request

from mdto_graph.catalog.vernietigingslijst import listing, output
from mdto_graph.catalog.vernietigingslijst.selection import parse_day
from mdto_graph.model.dates import duration_in_words
from mdto_graph.web import context
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.pagination import Paging
from mdto_graph.web.search_parameters import one_of

blueprint = Blueprint("vernietigingslijst", __name__)

_PAGE_SIZE = 50
_SMALL = 2_000  # objects: such an archive is read in the server's own process


@blueprint.get("/archives/<name>/vernietigingslijst")
def vernietigingslijst(name: str) -> Response:
    archive, day = context.view().archive(name), parse_day(request.args.get("date"))
    show = one_of("show", ("all", "undecided"))
    sections = ["undecided"] if show == "undecided" else ["due", "set_apart"]
    pagings = {section: Paging.asked(_PAGE_SIZE, f"{section}_page") for section in sections}
    wanted = {section: slice(None) if show == "all" else slice(p.offset, p.end) for section, p in pagings.items()}
    if archive.objects > _SMALL:
        excerpt = context.jobs().validate(output.excerpt, name, day, wanted)
    else:
        excerpt = output.excerpt(context.catalog(), name, day, wanted)
    shown = excerpt.lijst.sections
    return page(
        "vernietigingslijst",
        archive=archive,
        show=show,
        pagings=pagings,
        complete=show != "undecided" and all(len(rows) == excerpt.counts[section] for section, rows in shown.items()),
        headings=listing.SECTIONS,
        signers=listing.SIGNERS,
        signature_fields=listing.SIGNATURE_FIELDS,
        duration=duration_in_words,
        **excerpt._asdict(),
    )
