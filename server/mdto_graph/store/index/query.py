"""What someone types in a search box: its words and quoted phrases, as FTS5 expressions and as marks in a result."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdto_graph.store.index.dutch import fold, words_of
from mdto_graph.store.index.vocabulary import Vocabulary

_MOST_TERMS = 20
#: A title seldom has the articles and prepositions with which someone asks for it.
_STOP_WORDS = frozenset(("de", "het", "een", "en", "van", "voor", "over", "in", "op", "aan", "met", "bij"))
_QUOTES = '"“”„'
_PHRASE = re.compile(f"[{_QUOTES}]([^{_QUOTES}]*)[{_QUOTES}]")
_PLURAL_APOSTROPHE = re.compile(r"(?<=[^\W\d_])['’]s\b")  # nota's
_WRITTEN_WORD = re.compile(r"((?:[^\W_]|[\u0300-\u036f])+)")


class Expressions(NamedTuple):
    """FTS5 queries, each of which matches all that the one before it does."""

    exact: str
    inflected: str
    widest: str  # compounds too, and the last word as the start of another


@dataclass(frozen=True)
class TextQuery:
    text: str  # as typed, without quotes around the whole
    words: tuple[str, ...]  # outside quotes
    phrases: tuple[tuple[str, ...], ...]
    unfinished: str | None  # the last word, if it may be the start of a word

    @classmethod
    def parse(cls, typed: str) -> "TextQuery":
        typed = typed.encode(errors="replace").decode().strip()
        pieces = _PHRASE.split(typed)
        loose = [words_of(_PLURAL_APOSTROPHE.sub("", piece)) for piece in pieces[::2]]
        words = tuple(dict.fromkeys(word for piece in loose for word in piece))[:_MOST_TERMS]
        phrases = tuple(filter(None, (tuple(words_of(piece)) for piece in pieces[1::2])))[:_MOST_TERMS]
        # One letter would be the start of too many words.
        unfinished = loose[-1][-1] if loose[-1] and len(loose[-1][-1]) > 1 else None
        return cls(typed[1:-1].strip() if _PHRASE.fullmatch(typed) else typed, words, phrases, unfinished)

    @property
    def has_words(self) -> bool:
        return bool(self.words or self.phrases)

    def expressions(self, vocabulary: Vocabulary) -> Expressions:
        """Every word is quoted, so that none is read as an operator. Stop words count only for an exact match."""
        phrases = [f'"{" ".join(phrase)}"' for phrase in self.phrases]
        levels = [list(phrases) for _ in Expressions._fields]
        optional = _STOP_WORDS if not _STOP_WORDS.issuperset(self.words) else frozenset()
        for word in self.words:
            if word in optional and word != self.unfinished:
                levels[0].append(f'"{word}"')
                continue
            forms, compounds = vocabulary.variants(word)
            widest = [f'"{one}"' for one in (word, *forms, *compounds)]
            if word == self.unfinished:
                widest = [f'"{word}"*', *(one for one in widest if not one.startswith(f'"{word}'))]
            choices = ([f'"{word}"'], [f'"{one}"' for one in (word, *forms)], widest)
            for level, choice in zip(levels, choices, strict=True):
                level.append(f"({' OR '.join(choice)})")
        return Expressions(*(f"({' AND '.join(level)})" for level in levels))

    def marked(self, text: str, vocabulary: Vocabulary) -> list[tuple[str, bool]]:
        """The text in pieces, each with whether it is a word that was searched for."""
        pieces = _WRITTEN_WORD.split(text)
        words = [fold(piece) for piece in pieces[1::2]]
        wanted = {one for word in self.words for group in ([word], *vocabulary.variants(word)) for one in group}
        marks = {at for at, word in enumerate(words) if word in wanted or word.startswith(self.unfinished or " ")}
        marks.update(self._in_phrases(words))
        return [(piece, at % 2 == 1 and at // 2 in marks) for at, piece in enumerate(pieces) if piece]

    def _in_phrases(self, words: list[str]) -> Iterator[int]:
        for phrase in self.phrases:
            for at in range(len(words)):
                if tuple(words[at : at + len(phrase)]) == phrase:
                    yield from range(at, at + len(phrase))


def replace_words(typed: str, replacements: dict[str, str]) -> str:
    """What was typed, with other words for some, and all else as it was."""
    return _WRITTEN_WORD.sub(lambda found: replacements.get(fold(found[0]), found[0]), typed)
