from benchmarks.generate import write_turtle
from mdto_graph.catalog import validation
from mdto_graph.catalog.archives import report_summaries
from mdto_graph.catalog.archives.records import stored_report
from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.imports import import_paths
from mdto_graph.settings import Settings
from tests.support.files import EXAMPLES


def test_a_digest_accounts_for_every_finding_though_it_shows_few(tmp_path):
    settings = Settings(data=tmp_path / "data")
    file = write_turtle(tmp_path / "wrong.ttl", 400, wrong=True)
    report = validation.check([file], settings, Catalog(settings).registry())
    rules = report_summaries.summarize(report, "en").rules
    shown = sum(len(message.examples) for rule in rules for message in rule.messages)
    counted = sum(rule.unshown + sum(message.unshown for message in rule.messages) for rule in rules)
    assert 0 < shown < len(report.findings) == shown + counted


def test_a_stored_digest_reads_back_in_both_languages_and_goes_with_its_report(tmp_path):
    catalog = Catalog(Settings(data=tmp_path / "data"))
    import_paths(catalog, [EXAMPLES / "mistakes"], "proef", allow_invalid=True)
    view = catalog.view()
    report = stored_report(view.snapshot, view.archive("proef"))
    for language in ("nl", "en"):
        assert report_summaries.load(view.snapshot, "proef", 1, language) == report_summaries.summarize(
            report, language
        )
    import_paths(catalog, [EXAMPLES / "maasrand.ttl"], "proef", replace=True)
    assert report_summaries.load(catalog.view().snapshot, "proef", 1, "nl") is None
    catalog.close()
