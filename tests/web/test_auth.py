import pytest

from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app
from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import free_port, serving

TOKEN = "s3cret-t0ken"
WRITES = [(method, f"/api/v1/{what}/proef") for what in ("archives", "lists") for method in ("PUT", "POST", "DELETE")]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("auth") / "data"


@pytest.fixture
def client(data):
    apps = []

    def make(**settings):
        apps.append(create_app(Settings(data=data, access_log=False, **settings)))
        return apps[-1].test_client()

    yield make
    for app in apps:
        close_app(app)


@pytest.mark.parametrize("token", [None, ""])
def test_writing_is_off_without_a_token(client, token):
    caller = client(token=token)
    for method, path in WRITES:
        for header in ("Bearer ", "Bearer None", ""):
            response = caller.open(path, method=method, headers={"Authorization": header})
            assert (response.status_code, "is off" in response.json["detail"]) == (403, True), (method, path)


def test_writing_takes_the_bearer_token_and_nothing_like_it(client):
    caller = client(token=TOKEN)
    for method, path in WRITES:
        for header in ("", "Bearer", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}x", "Bearer é", TOKEN, "Basic é"):
            response = caller.open(path, method=method, headers={"Authorization": header})
            assert (response.status_code, response.headers["WWW-Authenticate"]) == (401, 'Bearer realm="mdto-graph"')
        assert caller.open(path, method=method, auth=("me", TOKEN)).status_code == 401
        assert caller.open(path, method=method, headers={"Authorization": f"bearer {TOKEN}"}).status_code in (
            400,
            404,
            411,
        )


def test_require_token_closes_every_route_but_health(client):
    caller = client(token=TOKEN, require_token=True)
    begrip = "/doc/begrip/waarderingen/blijvend-te-bewaren"
    for allowed in ({"auth": ("anyone", TOKEN)}, {"headers": {"Authorization": f"Bearer {TOKEN}"}}):
        response = caller.get(begrip, **allowed)
        assert (response.status_code, response.headers["Cache-Control"]) == (200, "private, no-cache")
    known = {"If-None-Match": response.headers["ETag"]}
    rules = [rule for rule in caller.application.url_map.iter_rules() if rule.rule != "/health"]
    for method, path in [("GET", begrip), ("GET", "/health/../"), *((m, r.rule) for r in rules for m in r.methods)]:
        for headers in (known, {"Accept": "text/html"}, {"X-Forwarded-Prefix": "/doc"}):
            response = caller.open(path, method=method, headers=headers, auth=("anyone", "wrong"))
            assert response.status_code == 401, (method, path)
            assert 'Basic realm="mdto-graph"' in response.headers.getlist("WWW-Authenticate")
    for_a_browser = caller.get("/", headers={"Accept": "text/html"})
    assert (for_a_browser.mimetype, for_a_browser.text[:23]) == ("text/plain", "Deze server is besloten")
    assert caller.get("/health").json == {"status": "ok"}


def test_a_closed_data_folder_is_never_served_without_a_token(tmp_path):
    data = tmp_path / "data"
    run("import", EXAMPLES / "maasrand.ttl", "--archive", "maasrand", "--closed", "--data", data)
    assert "MDTO_GRAPH_TOKEN" in run("serve", "--data", data, "--port", free_port(), status=2).stderr
    with serving(data, env={"MDTO_GRAPH_TOKEN": TOKEN}) as server:
        assert server.get("/sparql?query=ASK{}").status_code == 401
        assert server.get(f"/sparql?query=ASK{{}}&token={TOKEN}").status_code == 401
        assert server.select("SELECT ?o { ?o a mdto:Bestand }", token=TOKEN)
        assert "GET /sparql 401" in server.log
        assert TOKEN not in server.log
