"""Dutch words for search: which are inflections of one another, and which compounds have a word as a part."""

import re
import threading
from collections.abc import Container, Iterator
from functools import lru_cache
from unicodedata import normalize

import Stemmer

WORD = re.compile(r"[^\W_]+")

_ACCENTS = re.compile("[\u0300-\u036f]")
_SHORTEST_PART = 3
#: A word of this length seldom occurs inside another by chance.
_DISTINCTIVE = 6
_VOWEL = re.compile("[aeiouy]")
_LONG_VOWEL = re.compile(r"([aeou])\1(?=[^aeiou]$)")
_OPEN_SYLLABLE = re.compile(r"(?<![aeiou])([aeou])(?=[^aeiou]$)")
_LINKED = re.compile(r"..(?:ings|heids|teits|schaps|tie|eids)$")
_PREFIX = re.compile(r"^(?:ver|ont|her|onge|onbe)$|[^aeijlou]ver$")  # dienstver-lening, but not oever-weg
_ENDING = re.compile(r"[^aeiou]{1,2}(?:ing|ingen|en)|ster|lijk|heid|heden|baar|schap")  # verzeke-ring
_SUFFIX = re.compile(r"(?:ing|heid|heden|lijk|elijk|baar|bar|end|isch|ig|er|aar|ster|tje)(?:e|en|s)?")
_IRREGULAR_ENDINGS = (
    *(("heid", "heden"), ("stad", "steden"), ("lid", "leden"), ("schip", "schepen"), ("kind", "kinderen")),
    *(("eum", "ea"), ("trum", "tra"), ("ium", "ia"), ("eel", "ele")),
)

_stemmer = Stemmer.Stemmer("dutch", 0)
_stemmer_lock = threading.Lock()  # A stemmer has state.


def fold(text: str) -> str:
    """The text without case and accents."""
    return (text if text.isascii() else _ACCENTS.sub("", normalize("NFKD", text))).casefold()


def words_of(text: str) -> list[str]:
    return WORD.findall(fold(text))


@lru_cache(maxsize=65_536)
def stem(word: str) -> str:
    with _stemmer_lock:
        return str(_stemmer.stemWord(word))


class Lemma:
    """A word of a query, with its inflections.

    Snowball gives many nouns another stem than their plural (verslag, bijlage, advies), so the rules for plurals are
    applied beside it. It also drops "ge", which would make "gebied" a form of "bieden", so the starts must agree.
    """

    def __init__(self, word: str) -> None:
        self.word = word
        self.forms = {word}
        self._stem = stem(word)
        if len(word) >= _SHORTEST_PART and word.isalpha():
            singulars = {word, *(one for one in _singulars(word) if len(one) >= _SHORTEST_PART)}
            self.forms = {*singulars, *_plurals(word)}
        stems = [self._stem, _before_ending(self._stem)] if self._stem[:2] == word[:2] else []
        if len(word) > _DISTINCTIVE and word.isalpha():  # The stemmer misses participles: gewijzigd, gewijzigde.
            self.forms.add(word[:-1] if word.endswith("e") else f"{word}e")
        starts = {start for start in (*self.forms, *stems) if len(start) >= _SHORTEST_PART and word.isalpha()}
        #: Every inflection begins with one of these.
        self.starts = sorted(one for one in starts if not any(one.startswith(other) for other in starts - {one}))

    def is_form(self, word: str) -> bool:
        return word in self.forms or (word.startswith(tuple(self.starts)) and stem(word) == self._stem)

    def is_part_of(self, compound: str, known: Container[str]) -> bool:
        """Whether the compound is a form of this word with other words around it. `known` are words that occur."""
        for start in self.starts:
            for found in re.finditer(f"(?={re.escape(start)})", compound):
                left = compound[: found.start()]
                for end in range(found.start() + len(start), len(compound) + 1):
                    part, right = compound[found.start() : end], compound[end:]
                    if self.is_form(part) and _is_compound(left, part, right, known):
                        return True
        return False


def _is_compound(left: str, part: str, right: str, known: Container[str]) -> bool:
    """There is no dictionary to ask, so the shorter the part, the more the letters around it must look like words."""
    if (
        _PREFIX.search(left)
        or _SUFFIX.fullmatch(right)
        or not all(_may_be_word(side) for side in (left, right) if side)
    ):
        return False
    if len(part) > _SHORTEST_PART and len(left + right) > _SHORTEST_PART and not (left and _ENDING.fullmatch(part)):
        return True
    if len(stem(part)) >= _DISTINCTIVE:
        return True
    if left and not (_LINKED.search(left) or any(word in known for word in (left, *_singulars(left)))):
        return False
    return not right or right in known or right.removeprefix("s") in known or len(right) >= _DISTINCTIVE


def _may_be_word(letters: str) -> bool:
    return len(letters) >= _SHORTEST_PART and _VOWEL.search(letters) is not None


def _before_ending(word: str) -> str:
    """How a word is spelt before "en": boom as bom, brief as briev, huis as huiz."""
    word = _LONG_VOWEL.sub(r"\1", word)
    return word[:-1] + {"f": "v", "s": "z"}.get(word[-1:], word[-1:])


def _plurals(word: str) -> Iterator[str]:
    yield f"{word}s"
    if word.endswith("e"):
        yield from (f"{word}n", f"{word}en")
    elif _OPEN_SYLLABLE.search(word):  # A short vowel stays short (plannen), or becomes long (verslagen).
        yield f"{word}{word[-1]}en"
        if _lengthens(word):
            yield f"{word}en"
    else:
        yield from (_LONG_VOWEL.sub(r"\1", word) + "en", f"{_before_ending(word)}en")
    yield from (word.removesuffix(one) + several for one, several in _IRREGULAR_ENDINGS if word.endswith(one))


def _lengthens(word: str) -> bool:
    """Whether "en" follows without a double consonant. After one syllable that is the exception: bom is no boom."""
    return len(_VOWEL.findall(word)) > 1 or word in ("weg", "dag", "dak", "pad", "blad", "bad", "slag", "slot", "vat")


def _singulars(word: str) -> Iterator[str]:
    """The words of which this could be the plural."""
    base = word[:-2]
    voiceless = base[:-1] + {"v": "f", "z": "s"}.get(base[-1:], base[-1:])
    guesses = [word[:-1], base, base[:-1], voiceless, _OPEN_SYLLABLE.sub(r"\1\1", voiceless)]
    guesses += [word.removesuffix(several) + one for one, several in _IRREGULAR_ENDINGS if word.endswith(several)]
    return (guess for guess in guesses if guess and word in _plurals(guess))
