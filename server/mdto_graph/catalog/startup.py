"""Before serving: checking the settings, and getting the data ready."""

import re
from typing import NamedTuple

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.publisher import Publisher
from mdto_graph.errors import UsageError
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.sparql.federation import check_endpoints

DEMO_ARCHIVES = {"zuiderwaard": "zuiderwaard", "maasrand": "maasrand.ttl"}


class ServedData(NamedTuple):
    base_url: str
    closed: bool
    archives: list[str]


def check_settings(settings: Settings, *, closed: bool) -> None:
    if closed and not settings.token:
        raise UsageError(
            "The data is closed, as it may hold personal data, so it is only served with a token: set MDTO_GRAPH_TOKEN."
        )
    if settings.require_token and not settings.token:
        raise UsageError("--require-token needs a token: set MDTO_GRAPH_TOKEN.")
    if settings.token and not re.fullmatch(r"[!-~]+", settings.token):
        raise UsageError("The token must be printable ASCII without spaces, as it travels in a header.")
    check_endpoints(settings.federate)
    Publisher.of(settings, Iris())


def prepare(catalog: Catalog, demo: bool) -> ServedData:
    view = catalog.prepare()
    if demo:
        from mdto_graph.catalog.imports import import_paths

        for name, file in DEMO_ARCHIVES.items():
            import_paths(catalog, [data_files.ROOT / "examples" / file], name, source=f"examples/{file}")
        view = catalog.view()
    return ServedData(view.iris.base, view.snapshot.closed, list(view.archives))
