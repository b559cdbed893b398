import base64
import json

import pytest

from benchmarks.generate import write_turtle
from mdto_graph.catalog.jobs.downloads import MOST_TO_ATTACH
from tests.support.files import EXAMPLES
from tests.support.site import MARKUP, texts

VERDICT = "//*[@id='outcome']//h2"
WRONG = next((EXAMPLES / "mistakes").rglob("Z-2024-0051.MDTO.xml"))


def check(site, status=200, file=("", b""), **fields):
    """As a browser posts the form: multipart, and with the file field even if that is empty."""
    return site.page("/validate", status, method="POST", files={"file": file}, data=fields)


def test_findings_stand_under_their_rule_with_the_offending_line(site):
    page = check(site, file=(WRONG.name, WRONG.read_bytes()))
    [finding] = page.xpath("//details[summary/h3 = 'Structuur']//li[.//mark = '08-01-2024']")
    line = int(texts(finding, "pre/span")[0])
    assert texts(finding, "pre/code") == [WRONG.read_text().splitlines()[line - 1].strip()]
    assert f"{WRONG.name}, regel {line}" in texts(finding, "p")[0]
    assert "2024-01-08" in page.text_content()


def test_pasted_text_is_checked_and_stays_in_the_form(site):
    text = (EXAMPLES / "maasrand.ttl").read_text()
    page = check(site, text=text, profile="mdto")
    assert texts(page, VERDICT)[0].startswith("Conform")
    assert page.xpath("//textarea")[0].text.strip() == text.strip()


def test_the_chosen_profile_is_the_one_that_checks(site):
    page = check(site, text=(EXAMPLES / "maasrand.ttl").read_text(), profile="achterhoek")
    assert texts(page, VERDICT)[0].startswith("Niet conform")
    assert page.xpath("//select[@name='profile']")[0].value == "achterhoek"


def test_the_report_downloads_from_the_page_itself_as_nothing_is_kept(site):
    [address] = check(site, text=WRONG.read_text()).xpath("//a[@download='rapport.json']/@href")
    report = json.loads(base64.b64decode(address.removeprefix("data:application/json;base64,")))
    assert "termijn-sum" in {finding["rule"] for finding in report["findings"]}


def test_a_large_report_is_abridged_and_downloads_in_full(site, tmp_path):
    file = ("export.ttl", write_turtle(tmp_path / "export.ttl", MOST_TO_ATTACH + 1, wrong=True).read_bytes())
    page = check(site, file=file)
    assert 0 < len(page.xpath("//*[@class='finding']//li")) < MOST_TO_ATTACH / 2
    assert "kies hierboven een download" in page.text_content()
    whole = site.post("/validate", files={"file": file}, data={"format": "json"})
    assert "attachment" in whole.headers["Content-Disposition"]
    assert len(whole.json()["findings"]) > MOST_TO_ATTACH


def test_what_cannot_be_checked_is_explained_under_the_form(site):
    assert "niets ontvangen" in texts(check(site, 400, text=" "), "//*[@id='outcome']")[0]
    page = check(site, 400, file=("kapot.xml", b"<MDTO>\n<informatieobject>"))
    assert "kapot.xml" in texts(page, "//*[@id='outcome']")[0]
    assert page.xpath("//form//input[@type='file']")


def test_markup_in_an_upload_stays_text(site):
    wrong = WRONG.read_text().replace("08-01-2024", f"<![CDATA[{MARKUP}]]>")
    page = check(site, file=("<img src=x>.xml", wrong))
    assert MARKUP in page.xpath("string(//*[@id='outcome'])")
    assert page.xpath("//img | //body//script") == []


@pytest.mark.parametrize("asked", [{"params": {"lang": "nl"}}, {"data": {"lang": "nl"}}], ids=["query", "form"])
def test_the_api_explains_what_it_cannot_check_in_the_language_that_was_asked(site, asked):
    def detail(file, **options):
        return site.post("/api/v1/validate", files={"file": file}, **options).json()["detail"]

    for file in (("leeg.csv", b""), ("kapot.csv", b"a;b\n1;2\n")):
        assert detail(file, **asked) != detail(file)
    assert detail(("leeg.csv", b""), **asked).startswith("Er is niets ontvangen")
