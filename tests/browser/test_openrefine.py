"""The manifest's `view` and `preview`, filled in and opened as OpenRefine's own script does it."""

import json
import re

from playwright.sync_api import expect

from mdto_graph.catalog.lists.publication import add_list
from tests.support.hash_list import WIJKEN
from tests.support.lists import catalog_in
from tests.support.server import serving

_FILL_IN = "([template, id]) => encodeURI(template.replace('{{id}}', id))"
_FRAME = "src => document.body.append(Object.assign(document.createElement('iframe'), {sandbox: '', src}))"


def test_link_and_preview_lead_to_a_begrip_whose_iri_has_a_hash_or_an_ampersand(chromium, tmp_path):
    (tmp_path / "wijken.ttl").write_text(WIJKEN, "utf-8")
    with catalog_in(tmp_path / "data") as catalog:
        add_list(catalog, tmp_path / "wijken.ttl", "wijken")
    with serving(tmp_path / "data") as server, chromium.new_context() as browser:
        manifest = server.get("/reconcile").json()
        for label in ("Coöperatiebuurt", "Kadewijk", "Sluiswijk"):
            answer = server.post("/reconcile", data={"queries": json.dumps({"q": {"query": label}})}).json()
            page, identifier = browser.new_page(), answer["q"]["result"][0]["id"]
            view, preview = (page.evaluate(_FILL_IN, [manifest[key]["url"], identifier]) for key in ("view", "preview"))
            page.route("**/openrefine", lambda route: route.fulfill(body="<body>", content_type="text/html"))
            page.goto(f"{server}/openrefine")
            page.evaluate(_FRAME, preview)
            expect(page.frame_locator("iframe").locator("h1:visible, p.otherwise:visible")).to_have_text([label])
            page.goto(view, wait_until="commit")
            expect(page).to_have_url(re.compile(r"/doc\?uri="))
            expect(page.locator("h1")).to_contain_text(label)
