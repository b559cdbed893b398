"""The pages of /manage that hold forms. They only read: the forms go to `tasks`."""

from contextlib import suppress

from flask import Blueprint, Response, g, request

from mdto_graph.begrippen.begrip import in_both_languages
from mdto_graph.begrippen.registry import Begrippenlijst
from mdto_graph.catalog.jobs.changes import Fields
from mdto_graph.catalog.lists.publication import find_list
from mdto_graph.errors import NotFoundError
from mdto_graph.i18n import Text
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import SKOS
from mdto_graph.web import context, parameters
from mdto_graph.web.pages.components.jinja import page
from mdto_graph.web.pages.components.links import here
from mdto_graph.web.pages.components.pagination import Paging

blueprint = Blueprint("forms", __name__)

#: The labels of the form controls that do what a command-line option does.
OPTION_LABELS = {
    "--allow-invalid": Text("Fouten toestaan", "Allow violations"),
    "--withhold-personal-data": Text("Persoonsgegevens weglaten", "Withhold personal data"),
    "--replace": Text("Het archief vervangen", "Replace the archive"),
    "--archiefvormer": Text("Archiefvormer", "Records creator"),
    "--bron": Text("Bron van de identificaties", "Source of the identifiers"),
    "--append": Text("Laten staan", "Keep them"),
    "--deprecate-missing": Text("Laten vervallen", "Deprecate them"),
    "--register": Text("Dit is een register", "This is a register"),
    "--title": Text("Titel", "Title"),
    "--publisher": Text("Beheerder", "Maintainer"),
    "--scope": Text("Toepassingsgebied", "Field of use"),
    "--version": Text("Versie", "Version"),
    "--extends": Text("Vult aan", "Extends"),
    "--sheet": Text("Werkblad", "Sheet"),
    "--column": Text("Rol van de kolom", "Role of the column"),
}
_CANDIDATES = 10
_SHIPPED = Text(
    "De lijst {name} is meegeleverd. Publiceer een eigen lijst die haar aanvult.",
    "The list {name} comes with the product. Publish a list of your own that extends it.",
)


def manage_page(template: str, **values: object) -> Response:
    """A page for someone who is signed in. With `?task=`, a form holds what was entered for that task."""
    entered = {}
    if "task" in request.args:
        with suppress(NotFoundError):
            task = context.tasks().get(request.args["task"])
            entered[task.kind] = task.fields
    view = context.view()
    shared = {"csrf": g.csrf, "entered": entered, "form": here(task=None), "labels": OPTION_LABELS}
    return page(f"manage/{template}", archives=view.archives, lists=view.registry.lists, **shared, **values)


@blueprint.get("")
def overview() -> Response:
    return manage_page("overview", tasks=context.tasks().recent(), own=_own_lists(), damaged=context.view().damaged)


@blueprint.get("/delivery")
def delivery() -> Response:
    name = request.args.get("archive", "")
    given = Fields(archive=name, mode="replace" if name in context.view().damaged else "")
    return manage_page("delivery", given=given, megabytes=context.settings().max_file_mb)


@blueprint.get("/list")
def new_list() -> Response:
    return manage_page("new_list", given=Fields({name: request.args.get(name, "") for name in ("list", "extends")}))


@blueprint.get("/archives/<name>")
def archive(name: str) -> Response:
    view = context.view()
    return manage_page("archive", name=name, archive=None if name in view.damaged else view.archive(name))


@blueprint.get("/archives/<name>/begrippen")
def unresolved(name: str) -> Response:
    view, paging = context.view(), Paging.asked(50)
    index, lists = view.index(name), view.registry.lists
    closed = {a.term for a in schema().begrip_attributes if a.list_name and lists[a.list_name].closed}
    return manage_page(
        "unresolved",
        archive=view.archive(name),
        uses=index.usage(resolved=False, offset=paging.offset, limit=paging.size),
        total=index.usage_count(resolved=False),
        paging=paging,
        closed=closed,
        own=_own_lists(),
    )


@blueprint.get("/resolve")
def resolve() -> Response:
    """An unresolved begrip: make it a new one, or another label of one that exists."""
    registry, asked = context.view().registry, Fields(request.args.to_dict())
    label, words = parameters.required("label"), asked["q"].strip()
    resolution = registry.resolve(label, asked["code"], asked["known_as"] or None, asked["attribute"] or None)
    # A list takes on a name that is still free. Otherwise only the lists that were tried for it would give a link.
    takes_name = bool(asked["known_as"]) and not resolution.named
    own = _own_lists() if takes_name else [one for one in _own_lists() if one in resolution.tried]
    found = [*registry.search(words or label, own, _CANDIDATES)] if own else []
    found += [near.begrip for near in registry.suggest(words or label, own)] if own else []
    return manage_page(
        "resolve",
        given=asked,
        own=own,
        base=None if takes_name else next((one for one in resolution.tried if not one.closed), None),
        takes_name=takes_name,
        words=words,
        candidates=[one for one in {one.term: one for one in found}.values() if not one.deprecated],
    )


@blueprint.get("/lists/<name>")
def begrippenlijst(name: str) -> Response:
    view, paging, words = context.view(), Paging.asked(), request.args.get("q", "").strip()
    one = _editable(find_list(view, name))
    if words:
        found = view.registry.search(words, [one], paging.size + 1, paging.offset)
        shown, total = found[: paging.size], paging.offset + len(found)
    else:
        shown, total = list(one.begrippen.part(paging.offset, paging.size)), one.size
    return manage_page("list", list=one, shown=shown, total=total, paging=paging, words=words)


@blueprint.get("/begrip")
def begrip() -> Response:
    view, term = context.view(), f"<{parameters.required('uri')}>"
    found = view.registry.listed(term)
    if found is None:
        raise NotFoundError(Text("Er is geen begrip {iri}.", "There is no begrip {iri}.").format(iri=term[1:-1]))
    texts = {"definition": found.definition, "note": in_both_languages(found.literals(SKOS.scopeNote))}
    current = {name: text.nl for name, text in texts.items() if text}
    return manage_page("begrip", begrip=found, current=current, list=_editable(find_list(view, found.list_name)))


def _own_lists() -> list[Begrippenlijst]:
    return [one for one in context.view().registry.lists.values() if not one.is_shipped]


def _editable(one: Begrippenlijst) -> Begrippenlijst:
    if one.is_shipped:
        raise NotFoundError(_SHIPPED.format(name=one.name))
    return one
