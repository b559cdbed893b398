import re
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import rdflib
from rdflib.namespace import SKOS

from tests.support.command import run
from tests.support.files import EXAMPLES
from tests.support.server import ended, eventually, free_port, listening, serving


def test_the_demo_prints_addresses_that_work_and_leaves_nothing_behind(tmp_path):
    with serving(None, "--demo", env={"TMPDIR": str(tmp_path)}) as server:
        paths = eventually(lambda: re.findall(r"(?m)^  \w.*?http://localhost:\d+(\S+)$", server.log))
        assert len(paths) >= 5
        assert {server.get(path, accept="text/html, */*;q=0.8").status_code for path in paths} == {200}
        begrip = rdflib.URIRef(f"{server.url}/id/begrip/waarderingen/blijvend-te-bewaren")
        assert rdflib.Graph().parse(begrip).value(begrip, SKOS.notation).value == "B"
        [token] = re.findall(r"/manage, with the token (\S+)", server.log)
        assert server.post("/manage/sign-in", data={"token": token}, allow_redirects=False).status_code == 303
        assert list(tmp_path.iterdir())
    assert (server.process.returncode, list(tmp_path.iterdir())) == (0, [])


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_stopping_leaves_no_process_and_tells_who_was_waiting(stop):
    with (
        listening() as listener,
        serving(None, "--workers", 2, "--federate", f"{listener.url}/silent") as server,
        ThreadPoolExecutor() as threads,
    ):
        waiting = threads.submit(
            server.get, "/sparql", params={"query": f"ASK {{ SERVICE <{listener.url}/silent> {{}} }}"}
        )
        eventually(lambda: listener.hits)
        family = psutil.Process(server.process.pid).children(recursive=True)
        assert len(family) >= 3
        server.process.send_signal(stop)
        status = server.process.wait(30)
        if stop == signal.SIGTERM:
            assert (status, [process for process in family if not ended(process)]) == (0, [])
        eventually(lambda: all(map(ended, family)))
        assert waiting.result().status_code == 503


def test_a_port_that_is_taken_is_refused_before_anything_is_made(tmp_path):
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as taken:
        done = run("serve", "--port", taken.getsockname()[1], cwd=tmp_path, status=2)
    assert "already in use" in done.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--require-token"], "needs a token"),
        (["--closed"], "only served with a token"),
        (["--token", "two words"], "without spaces"),
        (["--federate", "elders"], "--federate takes a URL"),
        (["--port", "70000"], "Cannot listen"),
        (["--base-url", "archief.example"], "base URL"),
    ],
)
def test_a_wrong_call_is_one_line(tmp_path, arguments, cause):
    [line] = run("serve", "--port", free_port(), *arguments, cwd=tmp_path, status=2).stderr.splitlines()
    assert cause in line
    assert list(tmp_path.iterdir()) == []


def test_one_instance_joins_its_archive_with_that_of_another(tmp_path):
    for name, example in (("here", "zuiderwaard"), ("there", "maasrand.ttl")):
        run("import", EXAMPLES / example, "--archive", name, "--data", tmp_path / name)
    with serving(tmp_path / "there") as there, serving(tmp_path / "here", "--federate", f"{there.url}/sparql") as here:
        pattern = "{ ?o mdto:waardering/mdto:begripLabel ?label }"
        local, remote = (server.select(f"SELECT ?o {pattern}") for server in (here, there))
        both = here.select(f"SELECT ?o {{ {pattern} UNION {{ SERVICE <{there.url}/sparql> {pattern} }} }}")
        assert local and remote
        assert sorted(row["o"] for row in both) == sorted(row["o"] for row in local + remote)
        assert "BasicFederatedQuery" in here.get("/sparql").text
        back = there.post("/sparql", data={"query": f"ASK {{ SERVICE <{here.url}/sparql> {{}} }}"})
        assert back.status_code == 403
