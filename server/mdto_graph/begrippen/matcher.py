"""Finding the begrip that a label and a code name, and the ones that they nearly name."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import chain, islice
from typing import Literal, NamedTuple, TypeAlias

from mdto_graph.begrippen.begrip import Begrip, fold, words
from mdto_graph.begrippen.begrippenlijst import Begrippenlijst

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


class Suggestion(NamedTuple):
    begrip: Begrip
    similarity: float  # up to 1


def match(lists: Iterable[Begrippenlijst], label: str, code: str, *, trust_code: bool) -> Resolution | None:
    """The best fit in lists of equal standing, or None if they have nothing by this label or code.

    With `trust_code` a code also counts beside a label that the lists do not have.
    """
    key = fold(label)
    by_label: list[tuple[int, Begrip]] = []
    by_code: list[Begrip] = []
    for one in lists:
        if key:
            by_label += [(_distance(begrip, label, key), begrip) for begrip in one.begrippen.named(key)]
        if code:
            by_code += one.begrippen.with_code(code)
    if both := [(distance, begrip) for distance, begrip in by_label if begrip in by_code]:
        return _one_of(_closest(both)[1], "code")
    if by_label:
        distance, closest = _closest(by_label)
        for begrip in closest:
            if rivals := [other for other in by_code if other.list_name == begrip.list_name]:
                return Resolution(conflict=(rivals[0], begrip))
        return _one_of(closest, _MATCHES[distance])
    by_code = [begrip for begrip in by_code if not begrip.deprecated] or by_code  # a successor may have its code
    return _one_of(by_code, "code") if by_code and (trust_code or not key) else None


_MATCHES: tuple[Match, ...] = ("label", "label", "normalised", "alternative", "alternative")


def _distance(begrip: Begrip, label: str, key: str) -> int:
    """A place in `_MATCHES`."""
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
