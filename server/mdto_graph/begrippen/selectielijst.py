"""What a selectielijst lays down for a category, and whether an informatieobject's appraisal agrees with it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from mdto_graph.begrippen.begrip import Begrip, fold
from mdto_graph.begrippen.findings import BegripFinding
from mdto_graph.begrippen.registry import Registry
from mdto_graph.i18n import Text
from mdto_graph.model.dates import add_duration, duration_in_words, well_formed
from mdto_graph.model.findings import Finding
from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris
from mdto_graph.model.schema import schema
from mdto_graph.model.terms import MDTO, XSD, Term, literal, value_of

_CONCEPTS = {"B": "blijvend-te-bewaren", "V": "tijdelijk-te-bewaren"}
# Each is matched against the whole folded cell, so that a "Bewaren met uitzondering van…" is neither.
_KEEP = re.compile(r"(b|\(?b\)|(b:?)?(blijvend|permanent|eeuwig)?(te)?bewaren(\(b\))?|blijvend|permanent)\.?")
_DESTROY = re.compile(r"(?:(?:v:?)?(?:(?:te)?vernietigen|vernietigbaar|tijdelijk(?:te)?bewaren)(?:\(v\))?|v)\.?")
_DESTROY_AFTER = re.compile(r"(?:v|(?:te )?vernietigen)[ ,:]*(?:na )?([0-9].*)")
_AMOUNT = r"([0-9]{1,4})([.,]5)? ?(jaar|jaren|jr|j|maand|maanden|mnd|week|weken|dag|dagen)\b\.?"
_PERIOD = re.compile(rf"{_AMOUNT}(?:,? (?:en )?{_AMOUNT})?(?: na (?!.*\b(?:of|tenzij|behalve|mits)\b)[^0-9]*)?")
_AT_ONCE = ("direct", "terstond", "onmiddellijk")
# XML Schema orders durations by adding them to these four dates, between which months differ most.
_REFERENCE_DATES = ("1696-09-01", "1697-02-01", "1903-03-01", "1903-07-01")
# Lists that were added before these columns were kept have them only in the definition that was made of them.
_IN_DEFINITION = re.compile(r": .*\. (Bewaren|Vernietigen)(?:, bewaartermijn (.+))?$")

_TO_KEEP = Text(
    "Het informatieobject is gewaardeerd om te vernietigen, maar volgens {title} is {category} blijvend te bewaren.",
    "The informatieobject is appraised for destruction, but under {title} {category} is to be kept for ever.",
)
_DO_NOT_DESTROY = Text(
    "Vernietig het niet. Verbeter de waardering of de informatiecategorie.",
    "Do not destroy it. Correct the waardering or the informatiecategorie.",
)
_TO_DESTROY = Text(
    "Het informatieobject is gewaardeerd als blijvend te bewaren, maar volgens {title} wordt {category} vernietigd.",
    "The informatieobject is appraised as to be kept for ever, but under {title} {category} is to be destroyed.",
)
_UNLESS_EXCEPTED = Text(
    "Verbeter de waardering of de informatiecategorie, tenzij het van vernietiging is uitgezonderd.",
    "Correct the waardering or the informatiecategorie, unless it was exempted from destruction.",
)
_TOO_SHORT = Text(
    "De bewaartermijn is {given}, maar {title} geeft {category} een bewaartermijn van {period}.",
    "The bewaartermijn is {given}, but {title} gives {category} a bewaartermijn of {period}.",
)
_FROM_TO = Text("van {start} tot {end}", "from {start} to {end}")
_LENGTHEN = Text(
    "Verleng de bewaartermijn tot ten minste {period}, of verbeter de informatiecategorie.",
    "Lengthen the bewaartermijn to at least {period}, or correct the informatiecategorie.",
)


class Retention(NamedTuple):
    """A category's disposition. What the list says in words that cannot be read with certainty is None."""

    waardering: str | None  # "B" or "V"
    bewaartermijn: str | None  # an xsd:duration
    waardering_text: str
    bewaartermijn_text: str
    procestermijn: str

    @property
    def period_in_words(self) -> Text | None:
        return duration_in_words(self.bewaartermijn) if self.bewaartermijn else None


def retention(begrip: Begrip, iris: Iris) -> Retention | None:
    """None for a begrip that is no result of a selectielijst."""
    mg = iris.mg
    predicates = (mg.waarderingAsWritten, mg.bewaartermijnAsWritten, mg.procestermijn)
    waardering, termijn, procestermijn = (value_of(next(iter(begrip.literals(p)), '""')) for p in predicates)
    if not (waardering or termijn) and begrip.broader and (said := _IN_DEFINITION.search(str(begrip.definition))):
        waardering, termijn = said[1], said[2] or ""
    code, duration = _read(waardering, termijn)
    if not (waardering or termijn):  # a list in SKOS may give the values themselves
        code = next((code for code in _CONCEPTS if _concept(code, iris) in begrip.links(mg.waardering)), None)
        duration = read_period(value_of(next(iter(begrip.literals(mg.bewaartermijn)), '""')))
    found = Retention(code, duration, waardering, termijn, procestermijn)
    return found if any(found) else None


def add_values(graph: Graph, concepts: Iterable[Term], iris: Iris) -> None:
    """Put the waardering as a begrip and the bewaartermijn as a duration beside the words, for queries."""
    mg = iris.mg
    for concept in concepts if graph.column(mg.waarderingAsWritten) or graph.column(mg.bewaartermijnAsWritten) else ():
        texts = [graph.string(concept, p) or "" for p in (mg.waarderingAsWritten, mg.bewaartermijnAsWritten)]
        if any(texts):
            code, duration = _read(*texts)
            graph.replace(concept, mg.waardering, [_concept(code, iris)] if code else [])
            graph.replace(concept, mg.bewaartermijn, [literal(duration, XSD.duration)] if duration else [])


def read_period(text: str) -> str | None:
    """The duration that words such as "7 jaar" or "1,5 jaar na afhandeling" give. None if they leave any doubt."""
    text = " ".join(text.split()).lower()
    if text.startswith("p") and well_formed(text.upper(), XSD.duration):
        return text.upper()
    if text in _AT_ONCE:
        return "P0D"
    if (period := _PERIOD.fullmatch(text)) is None:
        return None
    months = days = 0
    for amount, half, unit in (period.groups()[:3], period.groups()[3:]):
        if amount and half and unit[0] != "j":
            return None
        if amount:
            months += int(amount) * {"j": 12, "m": 1}.get(unit[0], 0) + 6 * bool(half)
            days += int(amount) * {"w": 7, "d": 1}.get(unit[0], 0)
    parts = zip((*divmod(months, 12), days), "YMD", strict=True)
    return "P" + ("".join(f"{amount}{unit}" for amount, unit in parts if amount) or "0D")


def disagreements(
    begrip: Begrip, registry: Registry, waardering: Term | None, looptijd: str | None, start: str = "", end: str = ""
) -> list[BegripFinding]:
    """Where an appraisal differs from what the selectielijst says of its category; nothing where that is unsure.

    `waardering` is a begrip of MDTO's list. "Nader te bepalen" decides nothing, so it disagrees with nothing.
    Without a looptijd, the termijn's `start` and `end` dates are compared.
    """
    ruled = retention(begrip, registry.iris)
    if ruled is None:
        return []
    given = next((code for code in _CONCEPTS if _concept(code, registry.iris) == waardering), None)
    category = f"{begrip.code} ‘{begrip.label}’" if begrip.code else f"‘{begrip.label}’"
    values = {"title": registry.list_of(begrip).title, "category": category}
    if given and ruled.waardering and given != ruled.waardering:
        message, hint = (_TO_KEEP, _DO_NOT_DESTROY) if given == "V" else (_TO_DESTROY, _UNLESS_EXCEPTED)
        return [BegripFinding("selectielijst-waardering", given, message.format(**values), hint)]
    if given == "B" or not ruled.bewaartermijn or not _is_shorter(looptijd, start, end, ruled.bewaartermijn):
        return []
    period = duration_in_words(ruled.bewaartermijn)
    said = duration_in_words(looptijd) if looptijd else _FROM_TO.format(start=start, end=end)
    message = _TOO_SHORT.format(given=said, period=period, **values)
    return [BegripFinding("selectielijst-termijn", looptijd or end, message, _LENGTHEN.format(period=period))]


def check_appraisals(graph: Graph, links: Mapping[Term, Term | None], registry: Registry) -> Iterator[Finding]:
    """The findings for each informatieobject in the graph. `links` has the concept of each begrip node."""
    categories = graph.column(MDTO.informatiecategorie)
    concepts = registry.concepts(filter(None, set(map(links.get, categories.values()))))
    ruling = {begrip.term: begrip for begrip in concepts if retention(begrip, registry.iris)}
    termijn = (MDTO.termijnLooptijd, MDTO.termijnStartdatumLooptijd, MDTO.termijnEinddatum)
    judged: dict[tuple[object, ...], list[BegripFinding]] = {}
    for node, category in categories if ruling else ():
        if begrip := ruling.get(links.get(category) or ""):
            waardering = links.get(graph.value(node, MDTO.waardering) or "")
            group = graph.value(node, MDTO.bewaartermijn)
            looptijd = graph.string(group, termijn[0])
            dates = ("", "") if looptijd else tuple(graph.string(group, p) or "" for p in termijn[1:])
            if (key := (begrip, waardering, looptijd, dates)) not in judged:
                judged[key] = disagreements(begrip, registry, waardering, looptijd, *dates)
            for one in judged[key]:
                attribute = MDTO.waardering if one.rule == "selectielijst-waardering" else MDTO.bewaartermijn
                yield one.finding(node, schema().attributes[attribute])


def _read(waardering: str, termijn: str) -> tuple[str | None, str | None]:
    if _KEEP.fullmatch(fold(waardering or termijn)):  # A table may have "Blijvend" as its only word on the matter.
        # Beside "Bewaren", a plain period is the time until transfer. Other words may make an exception.
        has_exception = re.search("vernietig|uitzonder|uitgezonderd|behalve|tenzij", termijn.lower())
        return (None if has_exception else "B"), None
    if (after := _DESTROY_AFTER.fullmatch(" ".join(waardering.lower().split()))) and not termijn:
        duration = read_period(f"{after[1]} jaar" if after[1].isdigit() else after[1])  # "V 10" is ten years
        return ("V" if duration else None), duration
    if _DESTROY.fullmatch(fold(waardering)):
        return "V", read_period(termijn)
    return None, None if waardering else read_period(termijn)


def _concept(code: str, iris: Iris) -> Term:
    return iris.begrip("waarderingen", _CONCEPTS[code])


def _is_shorter(looptijd: str | None, start: str, end: str, required: str) -> bool:
    if looptijd:
        pairs = [(add_duration(day, looptijd), add_duration(day, required)) for day in _REFERENCE_DATES]
        return all(given and due and given < due for given, due in pairs)
    due, until = add_duration(start, required), re.match(r"[0-9]{4}(-[0-9]{2}(?!:)){0,2}(?![0-9])", end)
    return bool(due and until and until[0] < due[: len(until[0])])
