"""All results of a search as a CSV file or a workbook."""

from collections.abc import Iterator, Sequence

from mdto_graph.begrippen.registry import Begrip, Begrippenlijst
from mdto_graph.catalog.catalog import Catalog, View
from mdto_graph.catalog.jobs.runner import LimitedOutput
from mdto_graph.catalog.resources import Placement
from mdto_graph.catalog.search import Results, Search
from mdto_graph.catalog.search.begrippen import Definition
from mdto_graph.formats.tables.writer import write_csv, write_xlsx
from mdto_graph.i18n import Text
from mdto_graph.model.terms import Term, local_name

_HEADER = Text(
    "Soort|Naam|Kenmerk of code|Archief of lijst|IRI|Aggregatieniveau|Waardering|Bestandsformaat|Van|Tot en met",
    "Kind|Name|Kenmerk or code|Archive or list|IRI|Aggregatieniveau|Waardering|Bestandsformaat|From|Up to",
)
_SHEET = Text("Zoekresultaten", "Search results")


def spreadsheet(catalog: Catalog, asked: Search, format_: str, language: str) -> bytes:
    out, rows = LimitedOutput(catalog.settings), _rows(catalog.view(), asked, language)
    if format_ == "csv":
        write_csv(rows, out)
    else:
        write_xlsx({_SHEET.say(language): rows}, out)
    return out.getvalue()


def _rows(view: View, asked: Search, language: str) -> Iterator[Sequence[object]]:
    header = _HEADER.say(language).split("|")
    yield header
    for batch in Results(view, asked).batches():
        placed = [found for found, _ in batch if isinstance(found, Placement)]
        kenmerken = {
            archive: view.index(archive).kenmerken(one.summary.iri for one in placed if one.archive == archive)
            for archive in {one.archive for one in placed}
        }
        for found, _ in batch:
            row = _object(found, kenmerken[found.archive]) if isinstance(found, Placement) else _definition(view, found)
            yield [*row, *[None] * (len(header) - len(row))]


def _object(placed: Placement, kenmerken: dict[Term, list[str]]) -> Sequence[object]:
    archive, one = placed
    labels = (value.label if value else None for value in (one.niveau, one.waardering, one.formaat))
    kenmerk = "; ".join(kenmerken.get(one.iri, ()))
    return [local_name(one.kind), one.naam, kenmerk, archive, one.iri[1:-1], *labels, one.first_year, one.last_year]


def _definition(view: View, one: Definition) -> Sequence[object]:
    if isinstance(one, Begrip):
        return ["Begrip", one.label, one.code, view.registry.lists[one.list_name].title.nl, one.iri]
    if isinstance(one, Begrippenlijst):
        return ["Begrippenlijst", one.title.nl, None, None, one.iri]
    return ["Term", one.name, None, "MDTO", one.term[1:-1]]
