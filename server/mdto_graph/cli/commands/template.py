"""The `template` command, which writes an empty TMLO workbook."""

import io
from pathlib import Path

import click

from mdto_graph.cli.base import Command
from mdto_graph.cli.terminal import notify
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text

_NOT_XLSX = Text(
    "Het sjabloon is een Excel-werkmap: laat de naam {name} eindigen op .xlsx.",
    "The template is an Excel workbook: end the name {name} with .xlsx.",
)
_EXISTS = Text(
    "{name} bestaat al, en is misschien ingevuld: geef een andere --output.",
    "{name} exists already, and may have been filled in: give another --output.",
)


@click.command(cls=Command)
@click.option(
    "--profile",
    type=click.Choice(["achterhoek", "richtlijn"]),
    default="achterhoek",
    show_default=True,
    help="The profile whose elements become the columns.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path, dir_okay=False),
    default="tmlo.xlsx",
    show_default=True,
    help="The workbook to write. It must not exist yet.",
)
def template(profile: str, output: Path) -> None:
    """Write an empty TMLO workbook to fill in.

    It has a column for each element, and `validate`, `import` and `convert` read it.
    """
    from mdto_graph.formats.tmlo.template import write_template

    if output.suffix.lower() != ".xlsx":
        raise UsageError(_NOT_XLSX.format(name=repr(str(output))))
    workbook = io.BytesIO()
    write_template(profile, workbook)
    try:
        with output.open("xb") as out:
            out.write(workbook.getvalue())
    except FileExistsError:
        raise UsageError(_EXISTS.format(name=output)) from None
    notify(Text("{name} is geschreven.", "Wrote {name}.").format(name=output))
