"""What `serve` does before it listens: check the settings, and get the data ready."""

import re
from typing import NamedTuple

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.publisher import Publisher
from mdto_graph.errors import UsageError
from mdto_graph.i18n import Text
from mdto_graph.model import data_files
from mdto_graph.model.iris import Iris
from mdto_graph.settings import Settings
from mdto_graph.sparql.federation import check_endpoints

DEMO_ARCHIVES = {"zuiderwaard": "zuiderwaard", "maasrand": "maasrand.ttl"}
_DEMO_TITLES = {"zuiderwaard": "Gemeente Zuiderwaard", "maasrand": "Waterschap Maasrand"}
_DEMO_LIST = {
    "title": "Begrippen gemeente Zuiderwaard",
    "publisher": "Gemeente Zuiderwaard",
    "scope": "Termijnen en perioden",
}

_CLOSED = Text(
    "De gegevens zijn besloten, want er kunnen persoonsgegevens in staan. Daarom is een token nodig: stel "
    "MDTO_GRAPH_TOKEN in.",
    "The data is closed, as it may hold personal data, so it is only served with a token: set MDTO_GRAPH_TOKEN.",
)
_NO_TOKEN = Text(
    "--require-token heeft een token nodig: stel MDTO_GRAPH_TOKEN in.",
    "--require-token needs a token: set MDTO_GRAPH_TOKEN.",
)
_BAD_TOKEN = Text(
    "Het token moet uit afdrukbare ASCII-tekens zonder spaties bestaan, want het staat in een header.",
    "The token must be printable ASCII without spaces, as it travels in a header.",
)


class ServedData(NamedTuple):
    base_url: str
    closed: bool
    archives: list[str]


def check_settings(settings: Settings, *, closed: bool) -> None:
    if closed and not settings.token:
        raise UsageError(_CLOSED)
    if settings.require_token and not settings.token:
        raise UsageError(_NO_TOKEN)
    if settings.token and not re.fullmatch(r"[!-~]+", settings.token):
        raise UsageError(_BAD_TOKEN)
    check_endpoints(settings.federate)
    Publisher.of(settings, Iris())


def prepare(catalog: Catalog, demo: bool) -> ServedData:
    view = catalog.prepare()
    if demo:
        from mdto_graph.catalog.archives.description import describe_archive
        from mdto_graph.catalog.imports import import_paths
        from mdto_graph.catalog.lists.publication import ListMetadata, add_list

        for name, file in DEMO_ARCHIVES.items():
            import_paths(catalog, [data_files.ROOT / "examples" / file], name, source=f"examples/{file}")
            describe_archive(catalog, name, title=_DEMO_TITLES[name], description="Een verzonnen voorbeeld.")
        add_list(catalog, data_files.ROOT / "examples/lists/zuiderwaard.csv", "zuiderwaard", ListMetadata(**_DEMO_LIST))
        view = catalog.view()
    return ServedData(view.iris.base, view.snapshot.closed, list(view.archives))
