"""The begrippen of one list, with sorted indexes on their codes and labels.

Both are kept as JSON Lines, and a line is parsed when it is first needed. Opening a list of 50,000 begrippen
therefore takes milliseconds, and a look-up is a binary search whatever the size.
"""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from mdto_graph.begrippen.begrip import Begrip, alphabetical, fold, words
from mdto_graph.model.terms import PREFIXES, Term, compact

# Raise this when `fold`, `words` or the sections change: an index of another format is then rebuilt on reading.
_INDEX_FORMAT = b"2"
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


class _Keys(NamedTuple):
    """Sorted keys, each with a number."""

    keys: list[str]
    numbers: list[int]

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, int]]) -> "_Keys":
        ordered = sorted(dict.fromkeys(pairs), key=itemgetter(0))
        return cls([key for key, _ in ordered], [number for _, number in ordered])

    def equal(self, key: str) -> list[int]:
        start = bisect_left(self.keys, key)
        return self.numbers[start : bisect_right(self.keys, key, start)]

    def starting(self, prefix: str) -> range:
        start = bisect_left(self.keys, prefix)
        return range(start, bisect_left(self.keys, prefix + "\U0010ffff", start))

    def around(self, key: str) -> range:
        place = bisect_left(self.keys, key)
        return range(max(0, place - _NEIGHBOURS), min(len(self.keys), place + _NEIGHBOURS))


class LabelIndex(Mapping[Term, Begrip]):
    """Begrippen by term, in the order of their source."""

    def __init__(self, list_name: str, records: bytes, index: bytes | None = None) -> None:
        self._list_name = list_name
        self._records = records.split(b"\n") if records else []
        self._size = len(self._records)
        self._parsed: dict[int, Begrip] = {}
        lines = (index or b"").split(b"\n")
        # Format 1 differs only in keys that have an apostrophe other than the plain one.
        is_usable = lines[0] == _INDEX_FORMAT or (lines[0] == b"1" and not any(c.encode() in lines[4] for c in "‘’`"))
        self._stored = dict(zip(_SECTIONS, lines, strict=True)) if is_usable else {}

    @classmethod
    def of(cls, list_name: str, begrippen: Sequence[Begrip]) -> "LabelIndex":
        index = cls(list_name, b"")
        index._parsed, index._size = dict(enumerate(begrippen)), len(begrippen)
        return index

    @staticmethod
    def is_current(index: bytes | None) -> bool:
        """Whether a stored index has today's format. Without one, the first look-up reads every begrip."""
        return index is not None and index.startswith(_INDEX_FORMAT + b"\n")

    def records(self) -> bytes:
        return b"\n".join(self._records) or "\n".join(map(_record, self.values())).encode()

    def index(self) -> bytes:
        keys = (self._codes, self._names, self._words, self._endings)
        sections = (int(_INDEX_FORMAT), list(self._numbers), self._top, *keys)
        return "\n".join(map(_encode, sections)).encode()

    def values(self) -> list[Begrip]:  # type: ignore[override]
        """All begrippen as a list, without reading the index."""
        return self.part(0, self._size)

    def __getitem__(self, term: Term) -> Begrip:
        return self._at(self._numbers[term])

    def __contains__(self, term: object) -> bool:
        return term in self._numbers

    def __iter__(self) -> Iterator[Term]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return self._size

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

    @cached_property
    def alphabetical(self) -> list[tuple[str, Begrip]]:
        """All begrippen from A to Z, each after its sort key."""
        keyed = ((alphabetical(begrip.label), begrip) for begrip in self.values())
        return sorted(keyed, key=lambda pair: (pair[0], pair[1].code or ""))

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

    # Each section is read from the stored index, or else worked out from the begrippen.

    @cached_property
    def _numbers(self) -> dict[Term, int]:
        terms = json.loads(self._stored["terms"]) if self._stored else [begrip.term for begrip in self.values()]
        return dict(zip(terms, range(self._size), strict=True))

    @cached_property
    def _top(self) -> list[int]:
        if self._stored:
            return list(json.loads(self._stored["top"]))
        present = self._numbers.keys()
        return [number for number, begrip in enumerate(self.values()) if present.isdisjoint(begrip.broader)]

    @cached_property
    def _codes(self) -> _Keys:
        return self._keys("codes", lambda begrip: begrip.codes)

    @cached_property
    def _names(self) -> _Keys:
        return self._keys("names", lambda begrip: map(fold, begrip.all_labels))

    @cached_property
    def _words(self) -> _Keys:
        return self._keys("words", lambda begrip: words(" ".join(begrip.all_labels)))

    @cached_property
    def _endings(self) -> _Keys:
        """The names backwards; the numbers are places in `_names`."""
        if self._stored:
            return _Keys(*json.loads(self._stored["endings"]))
        return _Keys.of((_ending(key), place) for place, key in enumerate(self._names.keys))

    def _keys(self, section: str, keys_of: Callable[[Begrip], Iterable[str]]) -> _Keys:
        if self._stored:
            return _Keys(*json.loads(self._stored[section]))
        return _Keys.of([(key, number) for number, begrip in enumerate(self.values()) for key in keys_of(begrip)])


def _ending(key: str) -> str:
    return key[: -_ENDING_LENGTH - 1 : -1]


def _record(begrip: Begrip) -> str:
    own = [(_short(p), o) for s, p, o in begrip.triples if s == begrip.term]
    others = [(s, _short(p), o) for s, p, o in begrip.triples if s != begrip.term]
    return _encode((begrip.term, own, others))
