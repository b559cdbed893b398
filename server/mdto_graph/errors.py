"""The one exception family. The command line prints these in a line; the server turns them into problem details."""

from typing import NamedTuple


class Text(NamedTuple):
    """Words for a user, in both languages of the product."""

    nl: str
    en: str

    @classmethod
    def number(cls, count: int) -> "Text":
        return cls(f"{count:,}".replace(",", "."), f"{count:,}")

    def __str__(self) -> str:
        return self.en

    def say(self, language: str) -> str:
        return self.en if language == "en" else self.nl

    def format(self, **values: object) -> "Text":
        """Fill in `{names}`; a value that is itself a Text follows the language."""
        nl = {name: value.nl if isinstance(value, Text) else value for name, value in values.items()}
        return Text(self.nl.format(**nl), self.en.format(**values))


class MdtoGraphError(Exception):
    """Something that the user can mend. The message names the cause."""

    exit_status = 2
    http_status = 400

    def __init__(self, message: str | Text) -> None:
        super().__init__(message)
        self.text = message if isinstance(message, Text) else Text(message, message)


class UsageError(MdtoGraphError):
    """A wrong call: a bad name, option or query."""


class UnreadableError(MdtoGraphError):
    """Input that cannot be read at all. The message names the file and, where there is one, the position."""


class LimitError(MdtoGraphError):
    """Input or work past a limit. The message names the limit and its setting."""

    http_status = 413


class NotFoundError(MdtoGraphError):
    """No such archive, list, object or begrip."""

    exit_status = 1
    http_status = 404


class GoneError(NotFoundError):
    """It was here, and has been removed."""

    http_status = 410


class RefusedError(MdtoGraphError):
    """Input that was understood but breaks a rule. Nothing was changed."""

    exit_status = 1
    http_status = 422


class StoreError(MdtoGraphError):
    """The data folder or the external store cannot be used."""

    http_status = 503
