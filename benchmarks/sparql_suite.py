"""Run the W3C's SPARQL 1.0 and 1.1 evaluation tests through a data folder, and count them by engine.

Give the folder of a checkout of w3c/rdf-tests. Each test runs twice: on Oxigraph alone, and with DuckDB tried first,
look-ups included. Left out are the tests of entailment and SERVICE. A test that tells `01` from `1` cannot
pass, because the store keeps one spelling of a value. Ends with status 1 if a test fails on DuckDB only.
"""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyoxigraph as ox

from mdto_graph.catalog import queries
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.errors import MdtoGraphError
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import RDF, Namespace, Term, Triple, is_blank, is_literal, local_name, value_of
from mdto_graph.settings import Settings
from mdto_graph.sparql import syntax
from mdto_graph.store import ntriples

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
RS = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/result-set#")
LEFT_OUT = ("entailment", "service")
Solution = dict[str, Term]


class Case(NamedTuple):
    name: str
    query: Term
    default: Term
    named: tuple[Term, ...]
    result: Term


def path_of(address: Term) -> Path:
    return Path(url2pathname(urlsplit(value_of(address)).path))


def triples(address: Term) -> Iterator[Triple]:
    rdf_format = ox.RdfFormat.from_extension(path_of(address).suffix[1:])
    quads = ox.parse(
        path=path_of(address), format=rdf_format, base_iri=value_of(address), rename_blank_nodes=True, lenient=True
    )
    return ntriples.triples(quads)


def cases(checkout: Path) -> Iterator[Case]:
    for file in sorted(checkout.absolute().glob("sparql/sparql1[01]/*/manifest.ttl")):
        manifest = Graph(triples(f"<{file.as_uri()}>"))
        entries = [entry for _, head in manifest.column(MF.entries) for entry in manifest.members(head)]
        for entry in entries if file.parent.name not in LEFT_OUT else ():
            if (entry, RDF.type, MF.QueryEvaluationTest) in manifest:
                action, result = manifest.value(entry, MF.action) or "", manifest.value(entry, MF.result) or ""
                query, data = (manifest.value(action, each) or "" for each in (QT.query, QT.data))
                name = f"{file.parts[-3]}/{file.parts[-2]}/{local_name(entry)}"
                yield Case(name, query, data, manifest.values(action, QT.graphData), result)


def expected(case: Case) -> bool | list[Solution]:
    if path_of(case.result).suffix in (".srx", ".srj", ".tsv"):
        results = ox.parse_query_results(path=path_of(case.result))
        if isinstance(results, ox.QueryBoolean):
            return bool(results)
        return [{v.value: str(row[v]) for v in results.variables if row[v] is not None} for row in results]
    graph = Graph(triples(case.result))
    if not graph.instances(RS.ResultSet):
        return [dict(zip(("subject", "predicate", "object"), triple, strict=True)) for triple in graph]
    for _, verdict in graph.column(RS.boolean):
        return value_of(verdict) == "true"
    solutions = sorted(
        (each for _, each in graph.column(RS.solution)), key=lambda s: int(graph.string(s, RS["index"]) or 0)
    )
    return [
        {graph.string(b, RS.variable) or "": graph.value(b, RS.value) or "" for b in graph.values(solution, RS.binding)}
        for solution in solutions
    ]


def comparable(solutions: list[Solution]) -> list[list[tuple[str, Term]]]:
    """With literals as the store spells them, and a blank node as the number of times that it occurs."""
    terms = Counter(term for solution in solutions for term in solution.values())
    names = ntriples.respellings(filter(is_literal, terms)) | {t: f"_:{n}" for t, n in terms.items() if is_blank(t)}
    return [sorted((variable, names.get(term, term)) for variable, term in each.items()) for each in solutions]


def passes(catalog: Catalog, case: Case) -> tuple[bool, str]:
    text = syntax.with_base(path_of(case.query).read_text(encoding="utf-8"), value_of(case.query))
    words = [token[0].upper() for token in syntax.tokens(text)]
    dataset = ((value_of(case.default or "<urn:empty>"),), tuple(map(value_of, case.named)))
    try:
        table = queries.tabulate(catalog, queries.Query(text, *dataset * ("FROM" not in words)), None)
    except MdtoGraphError:
        return False, queries.OXIGRAPH
    wanted = expected(case)
    if isinstance(wanted, bool):
        return table.boolean == wanted, table.engine
    found = [{name: term for name, term in zip(table.variables, row, strict=True) if term} for row in table.rows]
    ours, theirs = comparable(found), comparable(wanted)
    if "REDUCED" in words:
        return all(row in theirs for row in ours) and all(row in ours for row in theirs), table.engine
    is_ordered = "ORDER" in words[len(words) - words[::-1].index("}") :] and "CONSTRUCT" not in words
    return ours == theirs if is_ordered else sorted(ours) == sorted(theirs), table.engine


def fill(data: Path, all_cases: list[Case]) -> None:
    """One graph for each data file, so that a test is a choice of dataset."""
    files = {file for case in all_cases for file in (case.default, *case.named) if file}
    files |= {
        f"<{file.as_uri()}>"
        for case in all_cases
        if "dataset" in case.name
        for file in path_of(case.query).parent.glob("data*.ttl")
    }
    with closing(Catalog(Settings(data=data))) as catalog, catalog.writing() as (transaction, _):
        for file in sorted(files):
            transaction.replace(file, list(triples(file)), union=False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    all_cases = list(cases(parser.parse_args().checkout))
    if not all_cases:
        parser.error("this folder has no sparql/sparql11/*/manifest.ttl")
    with tempfile.TemporaryDirectory() as scratch, patch.object(queries, "_is_quick_on_oxigraph", return_value=False):
        fill(Path(scratch), all_cases)
        failing: dict[str, set[str]] = {}
        for setting in ("oxigraph", "auto"):
            with closing(Catalog(Settings(data=Path(scratch), query_engine=setting))) as catalog:
                outcomes = {case.name: passes(catalog, case) for case in all_cases}
            for engine, count in sorted(Counter(engine for _, engine in outcomes.values()).items()):
                failed = [name for name, outcome in outcomes.items() if outcome == (False, engine)]
                failing.setdefault(engine, set()).update(failed)
                print(f"--engine {setting}: {count} ran on {engine}, {len(failed)} failed", *failed, sep="\n  ")
    sys.exit(bool(failing[queries.DUCKDB] - failing[queries.OXIGRAPH]))


if __name__ == "__main__":
    main()
