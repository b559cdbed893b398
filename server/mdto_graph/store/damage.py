"""Damage to stored data: how `check` lists it, and the error for whatever else runs into it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from mdto_graph.errors import StoreError
from mdto_graph.i18n import Text, number

RUN_CHECK = Text(
    "`mdto-graph check` zegt wat er te herstellen is. Zet voor de rest een back-up terug.",
    "`mdto-graph check` says what can be repaired. Restore a backup for the rest.",
)
RUN_REPAIR = Text("Herstel dit met `mdto-graph check --repair`.", "Mend this with `mdto-graph check --repair`.")
RESTORE = Text("Zet een back-up terug met `mdto-graph restore`.", "Restore a backup with `mdto-graph restore`.")


class Damage(NamedTuple):
    what: Text
    archive: str | None = None  # if it is confined to one
    repairable: bool = False  # whether it can be rebuilt from the rest
    file: str = ""  # its path in a generation, if it is a file there

    @property
    def text(self) -> Text:
        message = Text("archief {name}: {what}", "archive {name}: {what}")
        return message.format(name=self.archive, what=self.what) if self.archive else self.what


class DamagedError(StoreError):
    """Stored data is not as it was written."""

    cause: Text | None = None  # the message without its place and its advice
    archive: str | None = None

    def as_damage(self, archive: str | None = None, *, repairable: bool = False) -> Damage:
        return Damage(self.cause or self.text, archive or self.archive, repairable)


def damaged(place: Text, cause: Text, advice: Text = RUN_CHECK) -> DamagedError:
    message = Text("{place} is beschadigd: {cause}. {advice}", "{place} is damaged: {cause}. {advice}")
    error = DamagedError(message.format(place=place, cause=cause, advice=advice))
    error.cause = cause
    return error


def is_corruption(error: BaseException) -> bool:
    """Whether Oxigraph found a damaged file. It has no exception class for that."""
    words = ("Corruption", "not able to find the string", ".sst")
    return (
        isinstance(error, RuntimeError | OSError)
        and not getattr(error, "errno", None)
        and any(word in str(error) for word in words)
    )


def unreadable_graphs(error: BaseException) -> Text:
    return Text("de grafen zijn niet te lezen ({error})", "the graphs cannot be read ({error})").format(error=error)


@contextmanager
def reading_graphs(place: Text) -> Iterator[None]:
    """Turn Oxigraph's complaint about a damaged file into a DamagedError."""
    try:
        yield
    except (OSError, RuntimeError) as error:
        if is_corruption(error):
            raise damaged(place, unreadable_graphs(error)) from error
        raise


def require_count(place: Text, graph: str, found: int, expected: int) -> None:
    """Stop a transaction in which a graph did not arrive whole."""
    if found != expected:
        message = Text(
            "{place} is niet veranderd: de kopie van {graph} heeft {found} van de {expected} triples. {advice}",
            "{place} was not changed: the copy of {graph} has {found} of its {expected} triples. {advice}",
        )
        counts = {"found": number(found), "expected": number(expected)}
        raise DamagedError(message.format(place=place, graph=graph, advice=RUN_CHECK, **counts))
