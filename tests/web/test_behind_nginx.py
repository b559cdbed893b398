"""The nginx block of `docs/deployment.md`, in a real nginx: every address that the server hands out leads back in."""

import json
import re
import subprocess
import time
from contextlib import ExitStack
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
import requests
from lxml import html

from benchmarks.nginx import nginx
from benchmarks.stores import NotInstalledError
from mdto_graph.catalog.imports import import_paths
from tests.support.files import EXAMPLES, ROOT
from tests.support.lists import catalog_in
from tests.support.server import free_port, serving

TOKEN = "een-token-voor-achter-de-proxy"
_OF_EACH_KIND = 2


@pytest.fixture(scope="module")
def public(tmp_path_factory):
    """A session with the server as the public reaches it; its `base` is the base URL."""
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    base = f"https://127.0.0.1:{port}/mdto"
    certificate = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem -out fullchain.pem"
    names = "-subj /CN=archief.example -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *certificate.split(), *names.split()], cwd=folder, check=True, capture_output=True)
    with catalog_in(folder / "data", base_url=base) as catalog:
        import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard")
    [block] = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text("utf-8"), re.DOTALL)
    with ExitStack() as stack:
        server = stack.enter_context(serving(folder / "data", "--token", TOKEN))
        block = block.replace("listen 443", f"listen 127.0.0.1:{port}").replace("http://127.0.0.1:8000", server.url)
        try:
            stack.enter_context(nginx(folder, block.replace("/etc/ssl/archief.example", str(folder)), port))
        except NotInstalledError as error:
            pytest.skip(str(error))
        session = stack.enter_context(requests.Session())
        session.trust_env, session.verify, session.base = False, str(folder / "fullchain.pem"), base
        yield session


def get(public, url, accept="text/html, */*;q=0.1"):
    """One step, within the block's limit on requests."""
    assert url.startswith(f"{public.base}/"), url
    while (response := public.get(url, headers={"Accept": accept}, allow_redirects=False)).status_code == 429:
        time.sleep(0.05)
    return response


def addresses(response):
    """Every address on loopback in a response, whole or relative."""
    found = [response.headers.get("Location"), response.headers.get("Content-Location")]
    found += [link["url"] for link in response.links.values()]
    kind = response.headers.get("Content-Type", "")
    if "html" in kind and response.text:
        found += html.fromstring(response.content).xpath("//@href | //@src | //form[not(@method='post')]/@action")
    elif "json" in kind or kind.startswith("text/"):
        found += re.findall(r'(?<=["<])https?://(?:127\.0\.0\.1|localhost)[^\s"<>\\]*(?=[">])', response.text)
    whole = (urldefrag(urljoin(response.url, url)).url for url in found if url)
    return [url for url in whole if urlsplit(url).hostname in ("127.0.0.1", "localhost")]


def kind_of(url):
    parts = urlsplit(url)
    return (*parts.path.split("/")[2:4], parts.path.count("/"), parts.path.partition(".")[2][-6:], bool(parts.query))


def test_pages_and_data_lead_only_to_addresses_that_work_from_outside(public):
    starts = (
        "",
        ".well-known/void",
        "api/v1/archives",
        "api/v1/lists",
        "api/v1/search?q=besluit",
        "rest/v1/waarderingen/data",
    )
    waiting = [f"{public.base}/{path}" for path in starts]
    kinds, failed = {}, {}
    for url in waiting:
        response = get(public, url)
        if response.status_code >= 400:
            failed[url] = response.status_code
        for found in addresses(response):
            assert found.startswith(f"{public.base}/"), (url, found)
            seen = kinds.setdefault(kind_of(found), set())
            if found not in seen and len(seen) < _OF_EACH_KIND and not found.endswith(("=", "/id/")):
                seen.add(found)
                waiting.append(found)
    assert len(kinds) > 25
    assert failed == {}


def test_the_reconciliation_manifest_and_openapi_name_the_public_address(public):
    manifest = get(public, f"{public.base}/reconcile").json()
    begrip = f"{public.base}/id/begrip/checksumalgoritme/sha-256"
    urls = [manifest[key]["url"].replace("{{id}}", begrip) for key in ("view", "preview")]
    urls += ["".join(service.values()) for service in (*manifest["suggest"].values(), *manifest["extend"].values())]
    assert [get(public, url).status_code for url in urls] == [303, *[200] * 5]
    answer = get(public, f"{public.base}/reconcile?queries={json.dumps({'q': {'query': 'sha256'}})}").json()
    assert answer["q"]["result"][0]["id"] == begrip
    described = get(public, f"{public.base}/api/v1/openapi.json")
    assert urljoin(described.url, described.json()["servers"][0]["url"]) == public.base
