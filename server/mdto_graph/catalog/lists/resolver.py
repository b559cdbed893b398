"""Resolve begrippen for the command line, the API and reconciliation, with suggestions where that fails."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst, Registry, Resolution
from mdto_graph.errors import MdtoGraphError, NotFoundError, UsageError
from mdto_graph.i18n import OR, Text, listing

if TYPE_CHECKING:
    from mdto_graph.catalog.catalog import Catalog

_Result = TypeVar("_Result")

_LONGEST = 5_000
_TOO_LONG = Text(
    "Een label, code of lijstnaam heeft hooguit {most} tekens.",
    "A label, code or list name has at most {most} characters.",
)
_NOTHING_ASKED = Text("Geef een label of een code.", "Give a label or a code.")
_UNKNOWN = Text("Er is geen begrip {asked}{where}.", "There is no begrip {asked}{where}.")
_IN = Text(" in {names}", " in {names}")
_NO_LIST = Text("Er is geen begrippenlijst {name!r}.", "There is no list {name!r}.")
_CONFLICT = Text(
    "De code {code!r} hoort bij {other!r}, niet bij {label!r}.",
    "The code {code!r} belongs to {other!r}, not {label!r}.",
)
_WRONG_FORM = Text(
    "{asked} is geen code in {title}. Zo’n code ziet eruit als {examples}.",
    "{asked} is not a code in {title}. Such a code looks like {examples}.",
)
_AMBIGUOUS_CODE = Text(
    "{asked} past op {number} begrippen. Geef de code.", "{asked} fits {number} begrippen. Give the code."
)
_AMBIGUOUS = Text(
    "{asked} past op {number} begrippen. Noem de lijst of het attribuut.",
    "{asked} fits {number} begrippen. Name the list or the attribute.",
)


class BegripQuery(NamedTuple):
    """What is known of a begrip that is to be resolved."""

    label: str | None = None
    code: str | None = None
    list: str | None = None
    attribute: str | None = None


class Candidate(NamedTuple):
    begrip: Begrip
    score: float  # up to 100
    sure: bool


class UnresolvedError(NotFoundError):
    """`members` has the `suggestions`."""

    members: dict[str, list[dict[str, Any]]]


class AmbiguousError(UnresolvedError):
    """`members` has the `candidates`."""

    http_status = 409


def resolve(registry: Registry, query: BegripQuery) -> dict[str, Any]:
    """The begrip, how it matched, and the fragments to put in metadata."""
    label, code, list_, attribute = query = _trimmed(query)
    if label is None and code is None:
        raise UsageError(_NOTHING_ASKED)
    resolution = registry.resolve(label, code, list_, attribute)
    begrip = resolution.begrip
    if begrip is None:
        raise _unresolved_error(registry, query, resolution)
    begrip = registry.equivalent(begrip) or begrip
    return {
        **summary(begrip),
        "match": resolution.match,
        "listed": begrip.is_listed,
        "deprecated": begrip.deprecated,
        "successors": [term[1:-1] for term in begrip.successors],
        "xml": registry.xml_fragment(begrip, attribute),
        "turtle": registry.turtle_fragment(begrip, attribute),
    }


def resolve_all(registry: Registry, queries: Iterable[BegripQuery], language: str = "en") -> list[dict[str, Any]]:
    """An answer for each, with the HTTP status that it would have had alone. One failure does not stop the rest."""
    answers: dict[BegripQuery, dict[str, Any]] = {}
    asked = list(queries)
    for query in dict.fromkeys(asked):
        try:
            answers[query] = {"status": 200, **resolve(registry, query)}
        except MdtoGraphError as error:
            members = getattr(error, "members", {})
            answers[query] = {"status": error.http_status, "detail": error.text.say(language), **members}
    return [answers[query] for query in asked]


def lacking_register(registry: Registry, uri: str) -> Begrippenlijst | None:
    """For an entry that resolves by the form of its code: the loaded register that should have had it."""
    entry = registry.registers.entry(f"<{uri}>")
    return next(iter(registry.loaded(entry)), None) if entry else None


def candidates(registry: Registry, query: BegripQuery, among: Sequence[str], limit: int) -> list[Candidate]:
    """What a query may mean, best first, from the lists that `among` names or else from any.

    One is sure only if it resolves, as it would in metadata, and is current.
    """
    label, code, list_, attribute = _trimmed(query)
    references: Sequence[str | None] = [*among] or [list_]
    resolutions = [registry.resolve(label, code, name, attribute) for name in references]
    found = (begrip for r in resolutions for begrip in ([r.begrip] if r.begrip else r.candidates))
    fitting = list({begrip.term: begrip for begrip in found}.values())
    scores = dict.fromkeys(fitting, 100.0)
    if tried := tuple(dict.fromkeys(one for resolution in resolutions for one in resolution.tried)):
        disputed = [begrip for resolution in resolutions for begrip in resolution.conflict]
        successors = registry.concepts(term for begrip in fitting for term in begrip.successors)
        for begrip in (*successors, *disputed):
            scores.setdefault(begrip, 90.0)
        for begrip, similarity in registry.suggest(label or "", tried, limit):
            scores.setdefault(begrip, round(90 * similarity, 1))
    sure = [begrip for begrip in fitting if len(fitting) == 1 and not begrip.deprecated]
    return [Candidate(begrip, score, begrip in sure) for begrip, score in scores.items()][:limit]


def all_candidates(
    registry: Registry, asked: Iterable[tuple[BegripQuery, Sequence[str], int]]
) -> list[list[Candidate]]:
    return [candidates(registry, *one) for one in asked]


def with_registry(catalog: "Catalog", function: Callable[..., _Result], *arguments: object) -> _Result:
    """Call `function(registry, *arguments)` as a job in a worker process, which is given the catalog."""
    return function(catalog.registry(), *arguments)


def summary(begrip: Begrip) -> dict[str, Any]:
    return {"uri": begrip.iri, "label": begrip.label, "code": begrip.code, "list": begrip.list_name}


def _trimmed(query: BegripQuery) -> BegripQuery:
    if any(len(part or "") > _LONGEST for part in query):
        raise UsageError(_TOO_LONG.format(most=_LONGEST))
    return BegripQuery(*((part or "").strip() or None for part in query))


def _unresolved_error(registry: Registry, query: BegripQuery, resolution: Resolution) -> UnresolvedError:
    asked = repr((query.label or query.code or "")[:200])
    error: UnresolvedError
    if resolution.candidates:
        differ_by_code = all(registry.list_of(begrip).is_register for begrip in resolution.candidates)
        error = AmbiguousError(
            (_AMBIGUOUS_CODE if differ_by_code else _AMBIGUOUS).format(asked=asked, number=len(resolution.candidates))
        )
        error.members = {"candidates": [summary(begrip) for begrip in resolution.candidates]}
        return error
    near = list(resolution.conflict)
    if near:
        message = _CONFLICT.format(code=query.code, other=near[0].label, label=near[1].label)
    else:
        text = query.label or query.code or ""
        found = registry.suggest(text, resolution.tried) or registry.suggest(text)
        near = [suggestion.begrip for suggestion in found]
        names = ", ".join(dict.fromkeys(one.name for one in resolution.tried))
        everywhere = query.list is None and len(resolution.tried) == len(registry.lists)
        message = _UNKNOWN.format(asked=asked, where="" if everywhere else _IN.format(names=names))
        if (registers := resolution.registers) and not resolution.tried:
            title = listing((register.as_list.title for register in registers), OR)
            examples = listing((example for register in registers for example in register.examples), OR)
            asked = repr((query.code or text)[:200])
            message, near = _WRONG_FORM.format(asked=asked, title=title, examples=examples), []
        elif query.list and not resolution.tried:
            message = _NO_LIST.format(name=query.list[:200])
    error = UnresolvedError(message)
    error.members = {"suggestions": [summary(begrip) for begrip in near]}
    return error
