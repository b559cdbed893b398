"""The begrippen of one list, with sorted keys to find them by.

Both are kept as JSON Lines, and a line is parsed when it is first needed. Opening a list of 50,000 begrippen
therefore takes milliseconds, and a look-up is a binary search whatever the size.
"""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from typing import Any

from mdto_graph.begrippen.begrip import Begrip, fold, words
from mdto_graph.model.terms import PREFIXES, Term, compact

# Raise this when `fold`, `words` or the sections change: an index of another format is then rebuilt on reading.
_INDEX_FORMAT = b"1"
_SECTIONS = ("format", "terms", "top", "codes", "names", "words", "endings")
_ENDING_LENGTH = 24
_NEIGHBOURS = 6
_SMALL = 150  # up to this many labels, all of them are candidates for a suggestion

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_short = cache(compact)


@cache
def _long(predicate: str) -> Term:
    prefix, _, name = predicate.partition(":")
    return predicate if predicate[0] == "<" else f"<{PREFIXES[prefix]}{name}>"


class _Keys:
    """Sorted keys, each with a number."""

    def __init__(self, keys: list[str], numbers: list[int]) -> None:
        self.keys, self.numbers = keys, numbers

    def equal(self, key: str) -> list[int]:
        start = bisect_left(self.keys, key)
        return self.numbers[start : bisect_right(self.keys, key, start)]

    def starting(self, prefix: str) -> range:
        start = bisect_left(self.keys, prefix)
        return range(start, bisect_left(self.keys, prefix + "\U0010ffff", start))

    def around(self, key: str) -> range:
        place = bisect_left(self.keys, key)
        return range(max(0, place - _NEIGHBOURS), min(len(self.keys), place + _NEIGHBOURS))


class Contents(Mapping[Term, Begrip]):
    """Begrippen by term, in the order of their source."""

    def __init__(self, list_name: str, records: bytes, index: bytes | None = None) -> None:
        self._list_name = list_name
        self._records = records.split(b"\n") if records else []
        self._parsed: dict[int, Begrip] = {}
        self._stored_index = index if index and index.startswith(_INDEX_FORMAT + b"\n") else None

    @classmethod
    def of(cls, list_name: str, begrippen: Sequence[Begrip]) -> "Contents":
        contents = cls(list_name, "\n".join(map(_record, begrippen)).encode())
        contents._parsed = dict(enumerate(begrippen))
        return contents

    @property
    def records(self) -> bytes:
        return b"\n".join(self._records)

    @cached_property
    def index(self) -> bytes:
        return self._stored_index or _index(self.part(0, len(self)))

    def __getitem__(self, term: Term) -> Begrip:
        return self._at(self._numbers[term])

    def __contains__(self, term: object) -> bool:
        return term in self._numbers

    def __iter__(self) -> Iterator[Term]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._records)

    def part(self, offset: int, limit: int) -> list[Begrip]:
        return [self._at(number) for number in range(len(self))[offset : offset + limit]]

    def top(self, offset: int = 0, limit: int | None = None) -> list[Begrip]:
        """The begrippen that have no broader one in this list."""
        return [self._at(number) for number in self._top[offset : None if limit is None else offset + limit]]

    @property
    def top_count(self) -> int:
        return len(self._top)

    def with_code(self, code: str) -> list[Begrip]:
        return [self._at(number) for number in self._codes.equal(code)]

    def named(self, key: str) -> list[Begrip]:
        """Those with a label of any kind that folds to the key."""
        return [self._at(number) for number in self._names.equal(key)]

    def starting(self, key: str) -> Iterator[Begrip]:
        """Those with a label that folds to something that starts with the key, alphabetically. One may come twice."""
        return (self._at(self._names.numbers[place]) for place in self._names.starting(key))

    def containing(self, key: str) -> Iterator[Begrip]:
        """As `starting`, anywhere in the label. This one reads every key."""
        names = self._names
        return (self._at(number) for name, number in zip(names.keys, names.numbers, strict=True) if key in name)

    def with_words(self, prefixes: Sequence[str]) -> Iterator[Begrip]:
        """Those whose labels have, for each prefix, a word that starts with it."""
        numbers = self._words.numbers
        rarest, *others = sorted(map(self._words.starting, prefixes), key=len)
        found: Iterable[int] = (numbers[place] for place in rarest)
        if rarest and others:
            found = sorted(set(found).intersection(*(numbers[r.start : r.stop] for r in others)))
        return map(self._at, found)

    def near(self, key: str) -> dict[str, int]:
        """A few folded labels that may resemble the key, with their begrip's number for `part`.

        A slip of the pen leaves the start or the end of a label intact, so the right one sorts close to it either
        from the front or from the back.
        """
        names = self._names
        places: Iterable[int] = range(len(names.keys))
        if len(names.keys) > _SMALL:
            by_ending = (self._endings.numbers[place] for place in self._endings.around(_ending(key)))
            places = chain(names.around(key), by_ending)
        return {names.keys[place]: names.numbers[place] for place in places}

    def _at(self, number: int) -> Begrip:
        begrip = self._parsed.get(number)
        if begrip is None:
            term, own, others = json.loads(self._records[number])
            triples = [(term, _long(p), o) for p, o in own] + [(s, _long(p), o) for s, p, o in others]
            begrip = self._parsed.setdefault(number, Begrip(term, self._list_name, tuple(triples)))
        return begrip

    @cached_property
    def _lines(self) -> dict[str, bytes]:
        return dict(zip(_SECTIONS, self.index.split(b"\n"), strict=True))

    def _section(self, name: str) -> Any:
        return json.loads(self._lines[name])

    @cached_property
    def _numbers(self) -> dict[Term, int]:
        return dict(zip(self._section("terms"), range(len(self)), strict=True))

    @cached_property
    def _top(self) -> list[int]:
        return list(self._section("top"))

    @cached_property
    def _codes(self) -> _Keys:
        return _Keys(*self._section("codes"))

    @cached_property
    def _names(self) -> _Keys:
        return _Keys(*self._section("names"))

    @cached_property
    def _words(self) -> _Keys:
        return _Keys(*self._section("words"))

    @cached_property
    def _endings(self) -> _Keys:
        """The names backwards; the numbers are places in `_names`."""
        return _Keys(*self._section("endings"))


def _ending(key: str) -> str:
    return key[: -_ENDING_LENGTH - 1 : -1]


def _record(begrip: Begrip) -> str:
    own = [(_short(p), o) for s, p, o in begrip.triples if s == begrip.term]
    others = [(s, _short(p), o) for s, p, o in begrip.triples if s != begrip.term]
    return _encode((begrip.term, own, others))


def _index(begrippen: Sequence[Begrip]) -> bytes:
    def columns(pairs: Iterable[tuple[str, int]]) -> tuple[list[str], list[int]]:
        ordered = sorted(set(pairs))
        return [key for key, _ in ordered], [number for _, number in ordered]

    terms = [begrip.term for begrip in begrippen]
    present = set(terms)
    labels = [(label, number) for number, begrip in enumerate(begrippen) for label in begrip.all_labels]
    names = columns((fold(label), number) for label, number in labels)
    sections = {
        "format": int(_INDEX_FORMAT),
        "terms": terms,
        "top": [number for number, begrip in enumerate(begrippen) if present.isdisjoint(begrip.broader)],
        "codes": columns((code, number) for number, begrip in enumerate(begrippen) for code in begrip.codes),
        "names": names,
        "words": columns((word, number) for label, number in labels for word in words(label)),
        "endings": columns((_ending(key), place) for place, key in enumerate(names[0])),
    }
    return "\n".join(_encode(sections[name]) for name in _SECTIONS).encode()
