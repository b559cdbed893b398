"""Real Chromium, on a real server. `.ci/browser` installs what these tests need."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.site import running_site

_NO_BACKGROUND_TRAFFIC = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]

expect.set_options(timeout=30_000)


@pytest.fixture(scope="package")
def chromium():
    executable = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if executable is None:
        pytest.skip("Chromium is not on PATH: run .ci/browser to install it")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=_NO_BACKGROUND_TRAFFIC)
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def site(chromium, tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site")) as running:
        yield running


@pytest.fixture
def visitor(chromium, site):
    """Opens a new Dutch browser window. An error in a script, or a breach of the security policy, fails the test."""
    contexts, complaints = [], []

    def window(**options):
        contexts.append(chromium.new_context(**{"base_url": site.url, "locale": "nl-NL", **options}))
        page = contexts[-1].new_page()
        page.on("pageerror", complaints.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and complaints.append(said.text))
        return page

    yield window
    for context in contexts:
        context.close()
    assert complaints == []
