"""Getting the data ready to be served."""

from typing import NamedTuple

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.model import shipped

DEMO_ARCHIVES = {"zuiderwaard": "zuiderwaard", "maasrand": "maasrand.ttl"}


class Served(NamedTuple):
    base_url: str
    closed: bool
    archives: list[str]


def prepare(catalog: Catalog, demo: bool) -> Served:
    view = catalog.prepare()
    if demo:
        from mdto_graph.catalog.importing import import_paths

        for name, file in DEMO_ARCHIVES.items():
            import_paths(catalog, [shipped.ROOT / "examples" / file], name, source=f"examples/{file}")
        view = catalog.view()
    return Served(view.iris.base, view.snapshot.closed, list(view.archives))
