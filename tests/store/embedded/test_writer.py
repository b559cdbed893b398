from contextlib import closing

import pytest

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.cli.commands.import_ import show_import
from mdto_graph.settings import Settings
from mdto_graph.store.embedded import writer
from mdto_graph.store.embedded.writer import GraphWriter
from tests.support.files import EXAMPLES


def merges(path, number, triples):
    """Write a graph. Was the store merged?"""
    lines = "".join(f'<urn:{number}:{n}> <urn:naam> "dossier {number}-{n}" .\n' for n in range(triples))
    merged, graphs = [], GraphWriter(path)
    graphs.add(f"<urn:graph:{number}>", lines.encode(), union=True)
    graphs.finish(lambda: merged.append(True))
    graphs.close()
    return bool(merged)


@pytest.mark.parametrize(("always", "small_one_merges"), [(0, False), (1 << 30, True)])
def test_a_write_merges_a_store_that_is_small_or_in_proportion(tmp_path, monkeypatch, always, small_one_merges):
    monkeypatch.setattr(writer, "_BULK_BYTES", 1_000)
    monkeypatch.setattr(writer, "_COMPACT_BYTES", always)
    monkeypatch.setattr(writer, "_COMPACT_FACTOR", 30)

    assert merges(tmp_path, 1, 5_000)
    assert merges(tmp_path, 2, 50) == small_one_merges
    assert not merges(tmp_path, 3, 5)


@pytest.mark.parametrize(("always", "told"), [(0, True), (1 << 30, False)])
def test_an_import_that_leaves_the_store_unmerged_says_what_to_do(tmp_path, monkeypatch, capsys, always, told):
    monkeypatch.setattr(writer, "_BULK_BYTES", 1_000)
    monkeypatch.setattr(writer, "_COMPACT_BYTES", always)
    monkeypatch.setattr(writer, "_COMPACT_FACTOR", 0)
    with closing(Catalog(Settings(data=tmp_path))) as catalog:
        show_import(import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "maasrand"), catalog.view().iris)

    assert ("mdto-graph compact" in capsys.readouterr().err) == told
