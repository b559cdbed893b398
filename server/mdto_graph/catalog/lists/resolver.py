"""Resolving as the command line and the server offer it: an answer in plain values, or the reason why not."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from mdto_graph.begrippen.registry import Begrip, Registry, Resolution
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import MdtoGraphError, NotFoundError, UsageError
from mdto_graph.i18n import Text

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
_AMBIGUOUS = Text(
    "{asked} past op {number} begrippen. Noem de lijst of het attribuut.",
    "{asked} fits {number} begrippen. Name the list or the attribute.",
)


class BegripQuery(NamedTuple):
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


def resolve(registry: Registry, question: BegripQuery) -> dict[str, Any]:
    """The begrip, how it matched, and the fragments to put in metadata."""
    label, code, list_, attribute = question = _tidy(question)
    if label is None and code is None:
        raise UsageError(_NOTHING_ASKED)
    resolution = registry.resolve(label, code, list_, attribute)
    begrip = resolution.begrip
    if begrip is None:
        raise _why_not(registry, question, resolution)
    return {
        **summary(begrip),
        "match": resolution.match,
        "deprecated": begrip.deprecated,
        "successors": [term[1:-1] for term in begrip.successors],
        "xml": registry.xml_fragment(begrip, attribute),
        "turtle": registry.turtle_fragment(begrip, attribute),
    }


def resolve_all(registry: Registry, questions: Iterable[BegripQuery], language: str = "en") -> list[dict[str, Any]]:
    """An answer for each, with the HTTP status that it would have had alone. One failure does not stop the rest."""
    answers: dict[BegripQuery, dict[str, Any]] = {}
    asked = list(questions)
    for question in dict.fromkeys(asked):
        try:
            answers[question] = {"status": 200, **resolve(registry, question)}
        except MdtoGraphError as error:
            members = getattr(error, "members", {})
            answers[question] = {"status": error.http_status, "detail": error.text.say(language), **members}
    return [answers[question] for question in asked]


def candidates(registry: Registry, question: BegripQuery, among: Sequence[str], limit: int) -> list[Candidate]:
    """What a question may mean, best first, from the lists that `among` names or else from any.

    One is sure only if it resolves, as it would in metadata, and is current.
    """
    label, code, list_, attribute = _tidy(question)
    references: Sequence[str | None] = [*among] or [list_]
    resolutions = [registry.resolve(label, code, name, attribute) for name in references]
    fitting = dict.fromkeys(b for r in resolutions for b in ([r.begrip] if r.begrip else r.candidates))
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


def with_registry(catalog: Catalog, function: Callable[..., _Result], *arguments: object) -> _Result:
    """For `jobs.Jobs`, which hands a job the catalog."""
    return function(catalog.registry(), *arguments)


def summary(begrip: Begrip) -> dict[str, Any]:
    return {"uri": begrip.iri, "label": begrip.label, "code": begrip.code, "list": begrip.list_name}


def _tidy(question: BegripQuery) -> BegripQuery:
    if any(len(part or "") > _LONGEST for part in question):
        raise UsageError(_TOO_LONG.format(most=_LONGEST))
    return BegripQuery(*((part or "").strip() or None for part in question))


def _why_not(registry: Registry, question: BegripQuery, resolution: Resolution) -> UnresolvedError:
    asked = repr((question.label or question.code or "")[:200])
    error: UnresolvedError
    if resolution.candidates:
        error = AmbiguousError(_AMBIGUOUS.format(asked=asked, number=len(resolution.candidates)))
        error.members = {"candidates": [summary(begrip) for begrip in resolution.candidates]}
        return error
    near = list(resolution.conflict)
    if near:
        message = _CONFLICT.format(code=question.code, other=near[0].label, label=near[1].label)
    else:
        text = question.label or question.code or ""
        found = registry.suggest(text, resolution.tried) or registry.suggest(text)
        near = [suggestion.begrip for suggestion in found]
        names = ", ".join(dict.fromkeys(one.name for one in resolution.tried))
        everywhere = question.list is None and len(resolution.tried) == len(registry.lists)
        message = _UNKNOWN.format(asked=asked, where="" if everywhere else _IN.format(names=names))
        if question.list and not resolution.tried:
            message = _NO_LIST.format(name=question.list[:200])
    error = UnresolvedError(message)
    error.members = {"suggestions": [summary(begrip) for begrip in near]}
    return error
