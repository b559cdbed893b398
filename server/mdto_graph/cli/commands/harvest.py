"""`mdto-graph harvest`."""

from contextlib import closing
from typing import Any

import click

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.harvest import PAGE_SIZE, HarvestEndpoint, harvest_endpoint
from mdto_graph.catalog.imports import RefusedImportError
from mdto_graph.cli.base import Command, report_language
from mdto_graph.cli.commands.import_ import progress_and_question, show_import
from mdto_graph.cli.options import LIMITS, STORE, with_settings
from mdto_graph.cli.terminal import print_report
from mdto_graph.settings import ENVIRONMENT_PREFIX, Settings

_POSITIVE = click.IntRange(min=1)


@click.command(context_settings={"show_default": True}, cls=Command)
@click.argument("url")
@click.option("--archive", metavar="NAME", required=True, help="The archive to copy into. It is created if needed.")
@click.option("--graph", "graphs", metavar="IRI", multiple=True, help="Copy this named graph only. Repeat it for more.")
@click.option("--replace", is_flag=True, help="Also remove what the endpoint no longer has.")
@click.option("--dry-run", is_flag=True, help="Say what would be added, changed and removed, and store nothing.")
@click.option("--yes", "-y", is_flag=True, help="Do not ask before stored objects are removed.")
@click.option("--allow-invalid", is_flag=True, help="Store objects with violations too, with the report.")
@click.option("--withhold-personal-data", is_flag=True, help="Leave out burgerservicenummers and natural persons.")
@click.option(
    "--source-token", "token", envvar=f"{ENVIRONMENT_PREFIX}SOURCE_TOKEN", help="The endpoint's bearer token."
)
@click.option("--page-size", type=_POSITIVE, default=PAGE_SIZE, help="The most objects in one request.")
@click.option(
    "--timeout", type=_POSITIVE, default=HarvestEndpoint.timeout, help="The longest wait for an answer, in seconds."
)
@click.option(
    "--retries", type=click.IntRange(0, 100), default=HarvestEndpoint.retries, help="How often to try a request again."
)
@with_settings(*STORE, *LIMITS)
def harvest(url: str, archive: str, yes: bool, settings: Settings, **options: Any) -> None:
    """Copy the MDTO objects of the SPARQL endpoint at URL into an archive.

    They are validated and stored as an import is: all or nothing.
    """
    source = HarvestEndpoint(url, **{name: options.pop(name) for name in ("graphs", "token", "timeout", "retries")})
    with closing(Catalog(settings)) as catalog:
        try:
            with progress_and_question(archive, yes) as (progress, ask):
                result = harvest_endpoint(catalog, source, archive, progress=progress, confirm=ask, **options)
        except RefusedImportError as refusal:
            print_report(refusal.report)
            raise
        show_import(result, result.report.iris, language=report_language())
