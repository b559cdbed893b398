"""The words that occur in an archive or list. Search looks among them for inflections, compounds and corrections."""

from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from string import ascii_lowercase

from mdto_graph.store.index.dutch import Lemma, words_of

_LONGEST_WORD = 60
_LONG_ENOUGH_FOR_TWO_TYPOS = 7
_REMEMBERED = 256


def distinct_words(texts: Iterable[str]) -> set[str]:
    """The words that belong in a vocabulary: those of two or more letters, without digits."""
    pieces: set[str] = set()
    for text in texts:
        pieces.update(text.split())  # Texts repeat their words, and this is much quicker than tokenising them all.
    return {word for word in words_of(" ".join(pieces)) if word.isalpha() and 1 < len(word) <= _LONGEST_WORD}


class Vocabulary:
    def __init__(self, words: Iterable[str]) -> None:
        self._words = frozenset(words)
        self._lines = "\n".join(["", *self._words, ""])  # One string is the quickest to scan.
        self._variants: dict[str, tuple[list[str], list[str]]] = {}

    def __contains__(self, word: object) -> bool:
        return word in self._words

    def variants(self, word: str) -> tuple[list[str], list[str]]:
        """The inflections of a word that occur, and the compounds that have it or one of them as a part."""
        if (found := self._variants.get(word)) is None:
            lemma = Lemma(word)
            candidates = {candidate for start in lemma.starts for candidate in self._containing(start)} - {word}
            forms = {candidate for candidate in candidates if lemma.is_form(candidate)}
            found = sorted(forms), sorted(one for one in candidates - forms if lemma.is_part_of(one, self))
            if len(self._variants) >= _REMEMBERED:
                self._variants.clear()
            self._variants[word] = found
        return found

    def has_form(self, word: str) -> bool:
        """Whether the word, its plural or its singular occurs, if only within another word."""
        return any(form in self._lines for form in Lemma(word).forms)

    def one_typo_from(self, word: str) -> set[str]:
        return {edit for edit in _edits(word) if edit in self._words}

    def part_one_typo_from(self, word: str) -> set[str]:
        """The words one typo away that only occur as the end of a compound."""
        long_enough = len(word) >= _LONG_ENOUGH_FOR_TWO_TYPOS
        edits, half = set(_edits(word) if long_enough else ()), len(word) // 2
        compounds = {one for piece in (word[:half], word[half + 1 :]) if edits for one in self._containing(piece)}
        ends = {one[-size:] for one in compounds for size in range(len(word) - 1, len(word) + 2)}
        return {end for end in ends & edits if self.variants(end)[1]}

    def two_typos_from(self, word: str) -> set[str]:
        if not _LONG_ENOUGH_FOR_TWO_TYPOS <= len(word) <= _LONGEST_WORD:
            return set()
        # Two typos leave one third of the word as it was.
        third = len(word) // 3
        pieces = (word[:third], word[third : 2 * third], word[2 * third :])
        near = {one for piece in pieces for one in self._containing(piece) if abs(len(one) - len(word)) <= 2}
        return {one for one in near if one != word and len(set(one) ^ set(word)) <= 4 and _differences(word, one) <= 2}

    def _containing(self, letters: str) -> Iterator[str]:
        lines, end = self._lines, 0
        while (at := lines.find(letters, end)) != -1:
            end = lines.index("\n", at)
            yield lines[lines.rindex("\n", 0, at) + 1 : end]


def _edits(word: str) -> Iterator[str]:
    """The word with one letter left out, added or replaced, or with two letters swapped."""
    for at in range(len(word) + 1) if word.isalpha() and 3 <= len(word) <= _LONGEST_WORD else ():
        head, tail = word[:at], word[at:]
        ends = [tail[1:], tail[1:2] + tail[:1] + tail[2:]]
        ends += [letter + rest for letter in ascii_lowercase for rest in (tail, tail[1:])]
        yield from (head + end for end in ends if end != tail)


def _differences(one: str, other: str) -> int:
    blocks = SequenceMatcher(None, one, other).get_opcodes()
    return sum(max(i2 - i1, j2 - j1) for tag, i1, i2, j1, j2 in blocks if tag != "equal")
