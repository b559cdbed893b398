import re
import subprocess
import sys
from pathlib import Path

import pytest

from mdto_graph.settings import Settings
from mdto_graph.web.app import close_app, create_app
from tests.support.files import EXAMPLES
from tests.support.server import serving

TOKEN = "t0ken"


@pytest.fixture(scope="module")
def server():
    with serving(None, "--demo", "--token", TOKEN, "--no-access-log") as server:
        yield server


def test_the_description_has_exactly_the_routes_of_the_api(tmp_path):
    app = create_app(Settings(data=tmp_path / "data", access_log=False))
    paths = app.test_client().get("/api/v1/openapi.json").json["paths"]
    close_app(app)
    routes = {
        (method, re.sub(r"<(\w+)>", r"{\1}", rule.rule))
        for rule in app.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if rule.rule.startswith("/api/")
    }
    assert {(method.upper(), path) for path in paths for method in paths[path]} == routes


@pytest.mark.parametrize(
    ("method", "route", "name", "body", "status"),
    [
        ("POST", "/validate", "", "mistakes/handhaving/Z-2024-0051/Z-2024-0051.MDTO.xml", 200),
        ("PUT", "/archives/{name}", "proef", "mistakes/handhaving/Z-2024-0051/Z-2024-0051.MDTO.xml", 422),
        ("PUT", "/archives/{name}", "proef", "maasrand.ttl", 201),
        ("PUT", "/lists/{name}", "kleuren", b"code;label\nR;Rood\n", 201),
    ],
)
def test_the_answers_to_real_files_are_as_described(server, method, route, name, body, status):
    """Generated requests never hold a file that can be read."""
    import schemathesis

    schema = schemathesis.openapi.from_dict(server.get("/api/v1/openapi.json").json())
    schema.validate()
    data = body if isinstance(body, bytes) else (EXAMPLES / body).read_bytes()
    response = server.request(method, f"/api/v1{route}".format(name=name), data=data, token=TOKEN)
    assert response.status_code == status, response.text
    schema[f"/api/v1{route}"][method].validate_response(response)


def test_schemathesis_finds_no_answer_that_breaks_the_description(server, tmp_path):
    checks = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
    done = subprocess.run(
        [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/api/v1/openapi.json"),
            *("--checks", f"{checks},ignored_auth", "--header", f"Authorization: Bearer {TOKEN}"),
            *("--phases", "examples,fuzzing", "--max-examples", "8", "--seed", "1", "--no-color"),
            # Each write starts a process, and the test above covers them.
            *("--exclude-operation-id-regex", "^(put|post)List|^(replace|addTo)Archive|^remove"),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
