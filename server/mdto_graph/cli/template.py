"""`mdto-graph template`"""

import io
from pathlib import Path

import click

from mdto_graph.cli.command import Command
from mdto_graph.errors import UsageError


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
        raise UsageError(f"The template is an Excel workbook: end the name {str(output)!r} with .xlsx.")
    workbook = io.BytesIO()
    write_template(profile, workbook)
    try:
        with output.open("xb") as out:
            out.write(workbook.getvalue())
    except FileExistsError:
        raise UsageError(f"{output} exists already, and may have been filled in: give another --output.") from None
    click.echo(f"Wrote {output}.", err=True)
