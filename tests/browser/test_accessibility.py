"""WCAG 2.2 AA, as far as axe-core can tell, on every kind of page."""

import pytest
from playwright.sync_api import expect

from tests.support.files import EXAMPLES, ROOT
from tests.support.site import PAGES

AXE = ROOT / ".cache/node_modules/axe-core/axe.min.js"
_RUN = """async rules => {
    const wcag = { type: "tag", values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"] };
    const result = await axe.run({ runOnly: rules ?? wcag, resultTypes: ["violations"] });
    return result.violations.flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html.slice(0, 200)}`));
}"""
PHONE = {"width": 360, "height": 740}


@pytest.fixture
def audited(visitor):
    if not AXE.is_file():
        pytest.skip("axe-core is absent: run .ci/browser to fetch it")

    def window(**options):
        page = visitor(**options)
        page.add_init_script(path=AXE)
        return page

    return window


def faults(page, *rules):
    found = page.evaluate(_RUN, list(rules) or None)
    sideways = page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
    return found + ["the page scrolls sideways"] * sideways


def test_no_page_has_a_violation_on_a_desktop_or_at_360_pixels(audited):
    page, found = audited(), {}
    for name, path in PAGES.items():
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(path)
        found[name] = faults(page)
        page.set_viewport_size(PHONE)
        found[name] += faults(page, "target-size", "scrollable-region-focusable")  # the rules that depend on layout
    assert {name: problems for name, problems in found.items() if problems} == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_what_the_script_adds_has_no_violation_in_either_colour_scheme(audited, scheme):
    page = audited(color_scheme=scheme, viewport=PHONE, locale="en-GB")
    page.goto("/doc/archief/wide")
    page.locator("button.twist").click()
    expect(page.locator(".tree .rest")).to_be_visible()
    assert faults(page) == []
    page.goto("/")
    page.get_by_role("combobox").press_sequentially("veerdijk")
    expect(page.get_by_role("option").first).to_be_visible()
    page.keyboard.press("ArrowDown")
    assert faults(page) == []
    page.goto("/validate")
    page.get_by_label("Choose files").set_input_files(list((EXAMPLES / "mistakes").rglob("*.xml")))
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#outcome")).to_be_visible()
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert faults(page) == []


def test_the_audit_notices_a_fault(audited):
    page = audited(viewport=PHONE)
    page.goto("/archives")
    page.evaluate("document.querySelector('main').append(Object.assign(new Image(), { width: 900, height: 9 }))")
    assert [fault.partition(":")[0] for fault in faults(page)] == ["image-alt", "the page scrolls sideways"]
