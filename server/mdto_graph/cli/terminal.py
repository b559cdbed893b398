"""Output of the commands: messages in the user's language, tables, reports and questions.

Labels and file names can hold control characters, which a terminal would obey. They are shown as `\\x1b`: always in
messages and tables, and in data (CSV, Turtle) where that goes to a terminal.
"""

import io
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, BinaryIO, TextIO

import click

from mdto_graph.cli.base import message_language, report_language
from mdto_graph.errors import RefusedError
from mdto_graph.i18n import Text, verbatim
from mdto_graph.model.bsn import mask

if TYPE_CHECKING:
    from mdto_graph.validation.report import Report

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)")
_LINE_BREAKS = str.maketrans({"\n": r"\n", "\r": r"\r", "\t": " "})


def printable(text: str) -> str:
    return _CONTROL.sub(lambda control: f"\\x{ord(control[0]):02x}", text)


def say(message: Text) -> None:
    """Print a result for people on standard output."""
    click.echo(printable(message.say(message_language())))


def notify(message: Text) -> None:
    """Print a notice, a warning or advice on standard error."""
    click.echo(printable(message.say(message_language())), err=True)


def print_table(header: Sequence[Text | str], rows: Iterable[Sequence[Text | str | int]]) -> None:
    language = message_language()

    def cell(value: Text | str | int) -> str:
        return printable((value.say(language) if isinstance(value, Text) else str(value)).translate(_LINE_BREAKS))

    cells = [list(map(cell, row)) for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(map(str.ljust, row, widths)).rstrip())


def print_report(report: "Report", format_: str = "text") -> None:
    """Print a validation report. The text format escapes control characters itself, and may add colours."""
    from mdto_graph.validation.reports import write_report

    out = sys.stdout.buffer
    out = out.terminal if isinstance(out, _EscapingWriter) and format_ == "text" else out
    write_report(report, format_, report_language(), out)
    out.flush()


def is_interactive() -> bool:
    """Whether someone is there to answer a question."""
    return sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()


def confirm(question: Text) -> None:
    """Ask a yes-or-no question on the terminal. Raises RefusedError for anything but yes."""
    prompt = Text("{question} [j/N] ", "{question} [y/N] ").format(question=question)
    click.echo(printable(prompt.say(message_language())), err=True, nl=False)
    if sys.stdin.readline().strip().lower() not in ("j", "ja", "y", "yes"):
        raise RefusedError(Text("Gestopt. Er is niets veranderd.", "Stopped. Nothing was changed."))


def show_error(message: Text | str) -> None:
    """An error can quote a file name or a cell, so a burgerservicenummer in it is masked."""
    notify(Text("Fout: {message}", "Error: {message}").format(message=Text(*map(mask, verbatim(message)))))


def prepare_streams() -> None:
    """Make standard output and standard error UTF-8, and safe where they are a terminal."""
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def _prepared(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    # Windows would write its code page to a pipe, and fail on a name that does not fit in it.
    stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if not stream.isatty():
        return stream
    escaping: Any = _EscapingWriter(stream.buffer)
    return io.TextIOWrapper(escaping, encoding="utf-8", errors="backslashreplace", write_through=True)


class _EscapingWriter(io.BufferedIOBase):
    def __init__(self, terminal: BinaryIO) -> None:
        self.terminal = terminal

    def write(self, data: Any) -> int:
        self.terminal.write(printable(bytes(data).decode(errors="surrogateescape")).encode(errors="surrogateescape"))
        self.terminal.flush()
        return len(data)

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return True

    def fileno(self) -> int:
        return self.terminal.fileno()
