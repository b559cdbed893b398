"""Errors for files that cannot be read or pass a limit, and the finding for a mistake that a reader mended."""

from mdto_graph.errors import LimitError, UnreadableError
from mdto_graph.i18n import Text
from mdto_graph.model.findings import Finding
from mdto_graph.settings import ENVIRONMENT_PREFIX, Settings

MEGABYTE = 1_000_000

_LIMITS = {
    "max_file_mb": Text("is groter dan de limiet van {limit} MB", "is larger than the limit of {limit} MB"),
    "max_unpacked_mb": Text(
        "is uitgepakt groter dan de limiet van {limit} MB", "unpacks to more than the limit of {limit} MB"
    ),
    "max_files": Text("heeft meer bestanden dan de limiet van {limit}", "has more files than the limit of {limit}"),
    "max_nesting": Text(
        "is dieper genest dan de limiet van {limit} niveaus", "is nested deeper than the limit of {limit} levels"
    ),
}


class Repair(Finding):
    """A mistake that the reader put right without loss, so that what is written from the delivery does not have it."""

    __slots__ = ()


class BrokenFileError(UnreadableError):
    """Ends the work if the file is all there is; among other files it becomes a finding."""

    def __init__(self, file: str, reason: Text, line: int | None = None, column: int | None = None) -> None:
        self.file, self.reason, self.line, self.column = file, reason, line, column
        place = Text("{file}", "{file}")
        if line and column:
            place = Text("{file}, regel {line}, kolom {column}", "{file}, line {line}, column {column}")
        elif line:
            place = Text("{file}, regel {line}", "{file}, line {line}")
        place = place.format(file=file, line=line, column=column)
        super().__init__(Text(f"{place.nl}: {reason.nl}", f"{place.en}: {reason.en}"))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.file, self.reason, self.line, self.column)

    def finding(self) -> Finding:
        return Finding(rule="structure", severity="violation", message=self.reason, file=self.file, line=self.line)


def past_limit(file: str, setting: str, settings: Settings) -> LimitError:
    message = Text("{file} {what} ({flag}, {variable}).", "{file} {what} ({flag}, {variable}).")
    return LimitError(
        message.format(
            file=file,
            what=_LIMITS[setting].format(limit=getattr(settings, setting)),
            flag=f"--{setting.replace('_', '-')}",
            variable=ENVIRONMENT_PREFIX + setting.upper(),
        )
    )


def one_line(message: object) -> str:
    """A library's error message, which may quote any amount of anything from the file, as a short sentence."""
    text = " ".join("".join(c if c.isprintable() else " " for c in str(message)[:200]).split())
    return text.rstrip(".") + "."
