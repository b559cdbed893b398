"""Text for users in Dutch and English: messages, plurals, numbers and enumerations."""

from collections.abc import Iterable
from typing import NamedTuple

LANGUAGES = ("nl", "en")

_DUTCH_SEPARATORS = str.maketrans(",.", ".,")


class Text(NamedTuple):
    """A message in both languages. `str()` gives the English one."""

    nl: str
    en: str

    def __str__(self) -> str:
        return self.en

    def say(self, language: str) -> str:
        return self.en if language == "en" else self.nl

    def format(self, **values: object) -> "Text":
        """Fill in `{names}`. A value that is itself a Text follows the language."""
        nl = {name: value.nl if isinstance(value, Text) else value for name, value in values.items()}
        en = {name: value.en if isinstance(value, Text) else value for name, value in values.items()}
        return Text(self.nl.format(**nl), self.en.format(**en))


def verbatim(words: str | Text) -> Text:
    """Words that have no translation, such as a file name or a label from the data. A Text stays as it is."""
    return words if isinstance(words, Text) else Text(words, words)


def number(value: float, decimals: int = 0) -> Text:
    """1234.5 as "1.234,5" and "1,234.5"."""
    english = f"{value:,.{decimals}f}" if decimals else f"{int(value):,}"
    return Text(english.translate(_DUTCH_SEPARATORS), english)


def plural(count: int, forms: Text) -> Text:
    """The form that fits the count, from forms written as "one|several", with `{count}` filled in.

    The forms can be whole sentences; their other `{names}` are left for `Text.format`.
    """
    pairs = zip(forms, number(count), strict=True)
    return Text(*(both.split("|")[count != 1].replace("{count}", digits) for both, digits in pairs))


def counted(count: int, forms: Text) -> Text:
    """`counted(2, Text("begrip|begrippen", "concept|concepts"))` is "2 begrippen" and "2 concepts"."""
    return join(" ", (number(count), plural(count, forms)))


def join(separator: str, parts: Iterable[str | Text]) -> Text:
    texts = [verbatim(part) for part in parts]
    return Text(separator.join(text.nl for text in texts), separator.join(text.en for text in texts))


AND, OR = Text("en", "and"), Text("of", "or")


def listing(items: Iterable[str | Text], conjunction: Text = AND, *, most: int | None = None) -> Text:
    """Items as "a, b and c"; with more than `most` of them, as "a, b and 7 more"."""
    shown = [verbatim(item) for item in items]
    if most is not None and len(shown) > most:
        shown[most:] = [Text("nog {count}", "{count} more").format(count=number(len(shown) - most))]
    return join(" ", (join(", ", shown[:-1]), conjunction, shown[-1])) if len(shown) > 1 else join("", shown)
