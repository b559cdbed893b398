"""Match a label and a code against lists: exactly for resolving, and loosely for searching and suggesting."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import chain, islice
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from mdto_graph.begrippen.begrip import Begrip, fold, words
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst

if TYPE_CHECKING:
    from mdto_graph.begrippen.registers import Register

#: What a begrip was found by. "normalised" is its label but for case, accents, spaces and hyphens.
Match: TypeAlias = Literal["iri", "code", "label", "normalised", "alternative"]

_SIMILAR_ENOUGH = 0.72
_MOST_WORDS = 10
_LONGEST_COMPARED = 200  # comparing takes quadratic time


class Resolution(NamedTuple):
    begrip: Begrip | None = None
    match: Match | None = None
    candidates: tuple[Begrip, ...] = ()  # several that fit equally well
    conflict: tuple[Begrip, ...] = ()  # the one that the code names, and the other that the label names
    named: tuple[Begrippenlijst, ...] = ()  # the known lists that the reference names
    tried: tuple[Begrippenlijst, ...] = ()
    registers: tuple["Register", ...] = ()  # the declared registers that the reference names


class Suggestion(NamedTuple):
    begrip: Begrip
    similarity: float  # up to 1


def match(lists: Sequence[Begrippenlijst], label: str, code: str, *, trust_code: bool) -> Resolution | None:
    """The best fit in lists of equal standing, or None if they have nothing by this label or code.

    With `trust_code` a code also counts beside a label that the lists do not have. In a register the code decides.
    """
    key = fold(label)
    by_label: list[tuple[int, Begrip]] = []
    by_code: list[Begrip] = []
    registers = [one.name for one in lists if one.is_register]
    for one in lists:
        if key and not (code and one.is_register and trust_code):
            by_label += [(_distance(begrip, label, key), begrip) for begrip in one.begrippen.named(key)]
        if code:
            by_code += one.begrippen.with_code(code)
    if both := [(distance, begrip) for distance, begrip in by_label if begrip in by_code]:
        return _one_of(_closest(both)[1], "code")
    if by_label:
        distance, closest = _closest(by_label)
        for begrip in closest:
            rivals = _current([other for other in by_code if other.list_name == begrip.list_name])
            if rivals and _cites(rivals[0], label, lists):
                return _one_of(rivals, "code")
            if rivals:
                return Resolution(conflict=(rivals[0], begrip))
        closest = [one for one in closest if not (code and one.list_name in registers)]
        return _one_of(closest, _MATCHES[distance]) if closest else None
    return _one_of(_current(by_code), "code") if by_code and (trust_code or not key) else None


def names_broader(source: Begrippenlijst, begrip: Begrip, label: str) -> bool:
    """Whether the label is that of a begrip above this one."""
    named, above = {other.term for other in source.begrippen.named(fold(label))}, list(begrip.broader)
    for term in above if named else ():
        if term in named:
            return True
        if term in source.begrippen:
            above += [parent for parent in source.begrippen[term].broader if parent not in above]
    return False


def _cites(begrip: Begrip, label: str, lists: Sequence[Begrippenlijst]) -> bool:
    """Whether a label that names another begrip is still no contradiction of this one's code."""
    source = next(one for one in lists if one.name == begrip.list_name)
    return source.is_register or names_broader(source, begrip, label) or begrip.has_label_part(label)


def _current(begrippen: list[Begrip]) -> list[Begrip]:
    """Without those that are deprecated, unless all are: a successor may have its predecessor's code."""
    return [begrip for begrip in begrippen if not begrip.deprecated] or begrippen


_MATCHES: tuple[Match, ...] = ("label", "label", "normalised", "alternative", "alternative")


def _distance(begrip: Begrip, label: str, key: str) -> int:
    """How far the label is from the begrip's own, as an index into `_MATCHES`."""
    if label == begrip.label:
        return 0
    if label in begrip.preferred_labels:
        return 1
    if key in map(fold, begrip.preferred_labels):
        return 2
    return 3 if label in begrip.all_labels else 4


def _closest(found: list[tuple[int, Begrip]]) -> tuple[int, list[Begrip]]:
    least = min(distance for distance, _ in found)
    return least, [begrip for distance, begrip in found if distance == least]


def _one_of(found: list[Begrip], how: Match) -> Resolution:
    if len(found) > 1:  # A begrip that moved to another IRI has left its label to its successor.
        moved = {(begrip.term, begrip.label) for begrip in found}
        found = [one for one in found if moved.isdisjoint((term, one.label) for term in one.successors)] or found
    return Resolution(found[0], how) if len(found) == 1 else Resolution(candidates=tuple(found))


def search(lists: Sequence[Begrippenlijst], text: str) -> Iterator[Begrip]:
    """Best first: the whole label or code, then the start of a label, then the starts of its words."""
    key, prefixes = fold(text), words(text)[:_MOST_WORDS]
    if not key:
        return iter(())
    found = chain(
        (begrip for one in lists for begrip in one.begrippen.named(key)),
        (begrip for one in lists for begrip in one.begrippen.with_code(text.strip())),
        (begrip for one in lists for begrip in one.begrippen.starting(key)),
        (begrip for one in lists if prefixes for begrip in one.begrippen.with_words(prefixes)),
    )
    return unique_matches(found)


def unique_matches(begrippen: Iterable[Begrip]) -> Iterator[Begrip]:
    seen: set[Begrip] = set()
    for begrip in begrippen:
        if begrip not in seen:
            seen.add(begrip)
            yield begrip


def suggest(lists: Sequence[Begrippenlijst], label: str, limit: int) -> list[Suggestion]:
    """The begrippen that a label resembles or is a part of, best first."""
    label = label[:_LONGEST_COMPARED]
    key = fold(label)
    if not key:
        return []
    matcher = SequenceMatcher(None, "", key, autojunk=False)
    scores: dict[Begrip, float] = {}
    for begrip in islice(search(lists, label), limit):
        # Part of a label is as good a lead as a slip of the pen, however much of it is missing.
        share = max((len(key) / len(name) for name in map(fold, begrip.all_labels) if len(name) >= len(key)), default=0)
        scores[begrip] = _SIMILAR_ENOUGH + (0.99 - _SIMILAR_ENOUGH) * share
    letters = set(key)
    for one in lists:
        for name, number in one.begrippen.near(key).items():
            if (score := _similarity(matcher, name[:_LONGEST_COMPARED], key, letters)) >= _SIMILAR_ENOUGH:
                [begrip] = one.begrippen.part(number, 1)
                scores[begrip] = max(score, scores.get(begrip, 0))
    best = sorted(scores.items(), key=lambda item: -item[1])[:limit]
    return [Suggestion(begrip, score) for begrip, score in best]


def _similarity(matcher: SequenceMatcher[str], name: str, key: str, letters: set[str]) -> float:
    """0 where a cheap upper bound already shows that it is too low."""
    if len(name) > 3 and name in key:  # "Dossier" for "Zaakdossier"
        return max(_SIMILAR_ENOUGH, 2 * len(name) / (len(name) + len(key)))
    most_in_common = min(len(key), sum(map(letters.__contains__, name)))
    if 2 * most_in_common < _SIMILAR_ENOUGH * (len(name) + len(key)):
        return 0
    matcher.set_seq1(name)
    return matcher.ratio()
