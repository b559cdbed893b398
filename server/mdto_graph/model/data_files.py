"""The Turtle files and examples that come with the product."""

from functools import cache
from pathlib import Path

import pyoxigraph as ox

from mdto_graph.model.graph import Graph
from mdto_graph.model.iris import Iris

_PACKAGE = Path(__file__).parent.parent
# A wheel has the data folders inside the package; a checkout has them at its top.
ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent.parent


def names(folder: str) -> list[str]:
    """The Turtle files in `ontology`, `shapes` or `vocabularies`, without their suffix."""
    return sorted(path.stem for path in (ROOT / folder).glob("*.ttl"))


def turtle(folder: str, name: str) -> str:
    """One file's text. The lists of attributes in MDTO's shapes follow the ontology as it is now."""
    text = (ROOT / folder / f"{name}.ttl").read_text(encoding="utf-8")
    if (folder, name) != ("shapes", "mdto"):
        return text
    from mdto_graph.model.attribute_lists import regenerate

    return regenerate(text, load("ontology", "mdto", Iris()))


@cache
def load(folder: str, name: str, iris: Iris) -> Graph:
    """One file, with its relative IRIs under the base URL. The graph is shared: do not change it.

    Blank nodes get the same labels every time, and other labels than those of any other file.
    """
    labels: dict[str, str] = {}

    def term(node: object) -> str:
        text = str(node)
        return labels.setdefault(text, f"_:{folder}-{name}-{len(labels)}") if text[0] == "_" else text

    quads = ox.parse(turtle(folder, name), ox.RdfFormat.TURTLE, base_iri=f"{iris.base}/")
    return Graph((term(quad.subject), str(quad.predicate), term(quad.object)) for quad in quads)
