"""Compare a list's version with the one before: a version keeps every earlier begrip with its code, label and links."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdto_graph.begrippen.lists.draft import ListDraft, abridged, at, refuse
from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.i18n import Text, plural
from mdto_graph.model.terms import Triple

_CANNOT_FOLLOW = Text(
    "{file} kan niet volgen op versie {version} van {name}, en er is niets veranderd:",
    "{file} cannot follow version {version} of {name}, and nothing was changed:",
)
_ADDED_TO_CLOSED = Text("{label!r} wordt aan een gesloten lijst toegevoegd", "{label!r} is added to a closed list")
_ENDED = Text("{label!r} vervalt", "{label!r} is deprecated")
_DROPPED = Text("{begrip} ontbreekt", "{begrip} is dropped")
_MOVED = Text("{begrip} heeft een andere IRI gekregen: {iri}", "{begrip} has another IRI now: {iri}")
_RELABELLED = Text("{begrip} heet nu {label!r}", "{begrip} is relabelled {label!r}")
_RECODED = Text("{begrip} krijgt de code {code!r}", "{begrip} gets the code {code!r}")
_LOSES_CODE = Text("{begrip} verliest zijn code", "{begrip} loses its code")
_LOSES_PARENT = Text("{begrip} valt niet meer onder {parent!r}", "{begrip} is no longer under {parent!r}")

_THE_RULE = Text(
    "Een nieuwe versie houdt elk begrip, met zijn code, zijn label en zijn bovenliggende begrippen.",
    "A new version keeps every begrip with its code, its label and its broader begrippen.",
)
_USE_APPEND = Text(
    "Met --append veranderen alleen de begrippen die in het bestand staan.",
    "--append changes only the begrippen that the file holds, and keeps the others as they are.",
)
_USE_DEPRECATE = Text(
    "Met --deprecate-missing vervalt het begrip dat in het bestand ontbreekt.|"
    "Met --deprecate-missing vervallen alle {count} begrippen die in het bestand ontbreken.",
    "--deprecate-missing marks the begrip that the file lacks as deprecated.|"
    "--deprecate-missing marks all {count} begrippen that the file lacks as deprecated.",
)
_HOW_TO_RELABEL = Text(
    "Met --append vervalt een begrip dat een ander label krijgt, en volgt het nieuwe label het op.",
    "With --append a relabelled begrip is deprecated, and the new label succeeds it.",
)
_HOW_TO_RELABEL_SKOS = Text(
    "Geef een nieuw label op als skos:altLabel, of als een nieuw begrip met dcterms:replaces.",
    "Give a new label as skos:altLabel, or as a new concept with dcterms:replaces.",
)
_HOW_TO_MOVE = Text(
    "In beide gevallen vervalt de oude IRI van een begrip, en volgt de nieuwe haar op.",
    "With either, a begrip's old IRI is deprecated, and the new one succeeds it.",
)
_USE_EXTENDS = Text(
    "Kies voor eigen begrippen een andere naam, en gebruik --extends {name}.",
    "To add begrippen of your own, choose another name and use --extends {name}.",
)
_MARKED = Text("Gemarkeerd als vervallen: {which}.", "Marked as deprecated: {which}.")
_SUCCEEDED = Text("{begrip}, opgevolgd door {successor!r}", "{begrip}, succeeded by {successor!r}")
_REVIVED = Text("Niet meer vervallen: {which}.", "No longer deprecated: {which}.")


@dataclass(frozen=True)
class Changes:
    """How many begrippen a version adds, changes and deprecates."""

    added: int = 0
    changed: int = 0
    deprecated: int = 0


class Difference(NamedTuple):
    """The begrippen that a version adds, changes and deprecates."""

    added: list[Begrip]
    changed: list[Begrip]
    deprecated: list[Begrip]


def compare(previous: Begrippenlijst | None, new: Begrippenlijst) -> Difference:
    if previous is None:
        return Difference(new.begrippen.values(), [], [])
    earlier = {begrip.term: begrip for begrip in previous.begrippen.values()}
    difference = Difference([], [], [])
    for now in new.begrippen.values():
        before = earlier.get(now.term)
        if before is None:
            difference.added.append(now)
        elif set(before.triples) != set(now.triples) and content(before.triples) != content(now.triples):
            (difference.deprecated if now.deprecated and not before.deprecated else difference.changed).append(now)
    return difference


def content(triples: Iterable[Triple]) -> Counter[Triple]:
    """Triples in a form to compare: blank nodes get new labels in every reading."""
    return Counter(("_" if s[0] == "_" else s, p, "_" if o[0] == "_" else o) for s, p, o in triples)


def check_history(
    previous: Begrippenlijst, new: Begrippenlijst, draft: ListDraft, *, append: bool, deprecate_missing: bool
) -> None:
    """Refuse a version that breaks with the previous one. What it deprecates or revives goes into the warnings."""
    earlier = previous.begrippen.values()
    ended = [b for b in earlier if b.term not in draft.places and new.begrippen[b.term].deprecated and not b.deprecated]
    breaches = [breach for begrip in earlier for breach in _breaches(begrip, new, draft)]
    is_closed = previous.is_shipped and previous.closed
    if is_closed:
        added = (term for term in draft.places if term not in previous.begrippen)
        breaches += [at(draft.place(term), _ADDED_TO_CLOSED, label=draft.label(term)) for term in added]
        held = (new.begrippen[term] for term in draft.places)
        breaches += [at(draft.place(one.term), _ENDED, label=one.label) for one in held if one.deprecated]
    dropped = ended if previous.is_shipped or not (deprecate_missing or append) else []
    moved = {b: term for b in dropped if (term := draft.successors.get(b.term)) and draft.label(term) == b.label}
    breaches += [
        _MOVED.format(begrip=_named(b), iri=moved[b][1:-1]) if b in moved else _DROPPED.format(begrip=_named(b))
        for b in dropped
    ]
    advice = [_THE_RULE]
    if not previous.is_shipped:
        advice += [_USE_APPEND, plural(len(dropped), _USE_DEPRECATE)] * bool(dropped) + [_HOW_TO_MOVE] * bool(moved)
        if not new.is_register and any(new.begrippen[begrip.term].label != begrip.label for begrip in earlier):
            advice.append(_HOW_TO_RELABEL if draft.is_table else _HOW_TO_RELABEL_SKOS)
    elif not is_closed:
        advice.append(_USE_EXTENDS.format(name=previous.name))
    refuse(_CANNOT_FOLLOW.format(file=draft.file, version=previous.version.label, name=new.name), breaches, advice)
    if ended:
        draft.warnings.append(_MARKED.format(which=abridged([_with_successor(begrip, draft) for begrip in ended])))
    if revived := [_named(b) for b in earlier if b.deprecated and not new.begrippen[b.term].deprecated]:
        draft.warnings.append(_REVIVED.format(which=abridged(revived)))


def _breaches(before: Begrip, new: Begrippenlijst, draft: ListDraft) -> Iterator[Text]:
    now, place, named = new.begrippen[before.term], draft.place(before.term), _named(before)
    if now.label != before.label and not new.is_register:
        yield at(place, _RELABELLED, begrip=named, label=now.label)
    if not set(before.codes) <= set(now.codes):
        yield at(place, _RECODED if now.code else _LOSES_CODE, begrip=named, code=now.code)
    for parent in before.broader:
        if parent not in now.broader:
            yield at(place, _LOSES_PARENT, begrip=named, parent=draft.label(parent) or parent[1:-1])


def _with_successor(begrip: Begrip, draft: ListDraft) -> str | Text:
    label = draft.label(draft.successors.get(begrip.term, ""))
    return (
        _SUCCEEDED.format(begrip=_named(begrip), successor=label) if label not in ("", begrip.label) else _named(begrip)
    )


def _named(begrip: Begrip) -> str:
    return f"{begrip.label!r} (code {begrip.code})" if begrip.code else repr(begrip.label)
