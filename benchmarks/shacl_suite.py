"""Run the W3C SHACL test suite through the `auto` engine, and count the cases that took the fast path.

Give the folder `data-shapes-test-suite/tests` of a checkout of w3c/data-shapes.
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyoxigraph as ox

from mdto_graph.errors import UsageError
from mdto_graph.model.graph import Graph
from mdto_graph.model.terms import SH, Namespace, Term, is_blank, value_of
from mdto_graph.validation.shacl import native
from mdto_graph.validation.shacl.engines import run_shapes
from mdto_graph.validation.shacl.unsupported import Unsupported

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = Namespace("http://www.w3.org/ns/shacl-test#")
FIELDS = (SH.focusNode, SH.resultPath, SH.value, SH.sourceShape, SH.sourceConstraintComponent)


def load(address: Term) -> Graph:
    path = url2pathname(urlsplit(value_of(address)).path)
    quads = ox.parse(path=path, base_iri=value_of(address), rename_blank_nodes=True)
    return Graph((str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads)


def cases(address: Term) -> Iterator[tuple[Graph, Term]]:
    manifest = load(address)
    for _, included in manifest.column(MF.include):
        yield from cases(included)
    for _, entries in manifest.column(MF.entries):
        yield from ((manifest, entry) for entry in manifest.members(entries))


def comparable(terms: Iterable[Term | None]) -> tuple[Term | None, ...]:
    return tuple("blank" if term and is_blank(term) else term for term in terms)


def outcome(manifest: Graph, entry: Term) -> tuple[str, bool]:
    """Which engine ran, and whether it gave exactly the expected results."""
    data, shapes = (load(manifest.value(entry, MF.action, part) or "") for part in (SHT.dataGraph, SHT.shapesGraph))
    if manifest.value(entry, MF.action, SHT.dataGraph) == manifest.value(entry, MF.action, SHT.shapesGraph):
        shapes = data
    report = manifest.value(entry, MF.result) or ""
    try:
        native.evaluate(data, shapes)
        engine = "fast path"
    except Unsupported:
        engine = "pySHACL"
    try:
        results = run_shapes(data, shapes).results
    except UsageError:
        return engine, report == SHT.Failure
    expected = [[manifest.value(result, field) for field in FIELDS] for result in manifest.values(report, SH.result)]
    same = Counter(comparable(result[:5]) for result in results) == Counter(map(comparable, expected))
    return engine, same and report != SHT.Failure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    totals: Counter[tuple[str, bool]] = Counter()
    for manifest, entry in cases(f"<{(parser.parse_args().folder / 'manifest.ttl').resolve().as_uri()}>"):
        engine, passed = outcome(manifest, entry)
        totals[engine, passed] += 1
        if not passed:
            print(f"failed on {engine}: {'/'.join(value_of(entry).split('/')[-3:])}")
    print("\n| Engine | Cases | Passed |\n| --- | --- | --- |")
    for engine in ("fast path", "pySHACL"):
        print(f"| {engine} | {totals[engine, True] + totals[engine, False]} | {totals[engine, True]} |")


if __name__ == "__main__":
    main()
