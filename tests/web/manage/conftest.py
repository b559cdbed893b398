"""/manage in this process, and used as a browser without scripts uses it."""

from contextlib import closing

import lxml.html
import pytest

from mdto_graph.catalog.catalog import Catalog
from mdto_graph.catalog.jobs.runner import Jobs
from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app
from tests.support.server import eventually
from tests.support.site import BROWSER, TOKEN, texts


class Keeper:
    def __init__(self, app):
        self.client = app.test_client()
        self.client.environ_base["HTTP_ACCEPT"] = BROWSER
        self.address = self.page = None

    def open(self, address, status=200):
        return self._show(self.client.get(address, follow_redirects=True), status)

    def sign_in(self):
        self.open("/manage")
        return self.press("Log in", token=TOKEN)

    def form(self, button):
        """The address and the fields that pressing a button sends."""
        [pressed] = self.page.xpath("//button[normalize-space() = $text]", text=button)
        [form] = pressed.xpath("ancestor::form")
        fields = dict(form.form_values())
        fields |= {one.name: one.get("value") for one in form.xpath(".//input[@checked]")}  # lxml takes "" for "on"
        return form.action, fields | ({"action": pressed.get("value")} if pressed.get("name") else {})

    def press(self, button, status=200, **fields):
        action, given = self.form(button)
        self._show(self.client.post(action, data=given | fields, follow_redirects=True), status)
        eventually(lambda: not self.page.xpath("//progress") or not self.open(self.address).page.xpath("//progress"))
        return self

    def follow(self, text):
        return self.open(self.page.xpath("//main//a[normalize-space() = $text]/@href", text=text)[0].partition("#")[0])

    @property
    def text(self):
        return texts(self.page, "//main")[0]

    def json(self, address):
        return self.client.get(address, headers={"Accept": "application/json"}).json

    def _show(self, response, status):
        assert response.status_code == status, response.text
        self.address, self.page = response.request.url, lxml.html.fromstring(response.text)
        return self


@pytest.fixture
def keepers(tmp_path, monkeypatch):
    """Makes a server process on one data folder, with a visitor. Changes run in a thread, which saves a second each."""

    def write(jobs, function, *arguments):
        with closing(Catalog(jobs._settings)) as catalog:
            return function(catalog, *arguments)

    def make(**settings):
        settings = Settings(**{"data": tmp_path / "data", "access_log": False, "token": TOKEN, **settings})
        apps.append(create_app(settings, tmp_path / "shared"))
        return Keeper(apps[-1])

    apps = []
    monkeypatch.setattr(Jobs, "write", write)
    yield make
    for app in apps:
        close_app(app)


@pytest.fixture
def keeper(keepers):
    return keepers().sign_in()
