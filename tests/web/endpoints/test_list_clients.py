"""The lists through a real server: its own API, Skosmos's client, OpenRefine's protocol and the Termennetwerk."""

import json
import re
from urllib.parse import quote

import pytest
import rdflib
from skosmos_client import SkosmosClient

from mdto_graph.catalog.imports import import_paths
from mdto_graph.catalog.lists.publication import ListMetadata, add_list
from tests.support.files import EXAMPLES, ROOT
from tests.support.hash_list import WIJKEN
from tests.support.lists import catalog_in
from tests.support.server import free_port, serving

TOKEN = "een-geheim-token-voor-de-test"
ROLE = "https://data.maasrand.example/id/rol/"
MORE_ROLES = """
:vergunninghouder skos:broader <id/begrip/relatietypen-betrokkene/belanghebbende> .
:aannemer skos:related :vergunninghouder .
:zzp a skos:Concept ; skos:prefLabel "<script>Zelfstandige</script>"@nl ; skos:broader :onderaannemer .
:bouw a skos:Collection ; skos:prefLabel "Bouw"@nl ; skos:member :aannemer, :onderaannemer .
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("clients"), free_port()
    (folder / "rollen.ttl").write_text((EXAMPLES / "lists/rollen.ttl").read_text("utf-8") + MORE_ROLES, "utf-8")
    with catalog_in(folder / "data", base_url=f"http://127.0.0.1:{port}") as catalog:
        import_paths(catalog, [EXAMPLES / "zuiderwaard"], "zuiderwaard")
        add_list(catalog, folder / "rollen.ttl", "rollen", ListMetadata(extends="relatietypen-betrokkene"))
        (folder / "wijken.ttl").write_text(WIJKEN, "utf-8")
        add_list(catalog, folder / "wijken.ttl", "wijken")
        add_list(catalog, EXAMPLES / "lists/zuiderwaard.csv", "zaken")
        add_list(catalog, EXAMPLES / "lists/zuiderwaard-2.csv", "zaken", deprecate_missing=True)
    with serving(folder / "data", port=port, env={"MDTO_GRAPH_TOKEN": TOKEN}) as server:
        yield server


def labels(found, key="prefLabel"):
    return [one[key] for one in found]


class TestResolving:
    def test_an_answer_has_the_begrip_and_its_fragments(self, server):
        answer = server.get("/api/v1/resolve?label=SHA256").json()
        assert {key: answer[key] for key in ("uri", "label", "code", "list", "match")} == {
            "uri": f"{server}/id/begrip/checksumalgoritme/sha-256",
            "label": "SHA-256",
            "code": None,
            "list": "checksumalgoritme",
            "match": "normalised",
        }
        assert all(f"{server}/id/begrippenlijst/checksumalgoritme" in answer[form] for form in ("xml", "turtle"))

    @pytest.mark.parametrize(
        ("query", "status", "member", "first"),
        [
            ("label=Dosier", 404, "suggestions", "Dossier"),
            ("label=Dossier&list=onbekend", 404, "suggestions", "Dossier"),
            ("label=Blijvend te bewaren&code=V", 404, "suggestions", "Tijdelijk te bewaren"),
            ("label=Nader te bepalen&list=&code=", 409, "candidates", "Nader te bepalen"),
        ],
    )
    def test_a_miss_is_a_problem_with_options(self, server, query, status, member, first):
        response = server.get(f"/api/v1/resolve?{query}")
        assert (response.status_code, response.headers["Content-Type"]) == (status, "application/problem+json")
        assert response.json()[member][0]["label"] == first

    def test_a_batch_is_answered_in_order_whatever_fails(self, server):
        batch = ["Vergaderdatum", {"label": "Aannemer", "attribute": "betrokkeneTypeRelatie"}, "Dosier", {}, "Serie"]
        answers = server.post("/api/v1/resolve", json=batch).json()
        assert labels(answers, "status") == [200, 200, 404, 400, 200]
        assert answers[0]["successors"] == [f"{server}/id/begrip/zaken/vergaderperiode"]
        assert answers[1]["uri"] == f"{ROLE}aannemer"

    def test_a_large_batch_gives_the_same_answers_up_to_its_limits(self, server):
        few = ["Serie", "Dosier", "x" * 9_000]
        answers = server.post("/api/v1/resolve", json=few).json()
        assert labels(answers, "status") == [200, 404, 400]
        assert server.post("/api/v1/resolve", json=few * 20).json() == answers * 20
        assert server.post("/api/v1/resolve", json=["Serie"] * 1_001).status_code == 413
        queries = json.dumps({f"q{n}": {"query": "Dosier", "limit": 1} for n in range(50)})
        results = server.post("/reconcile", data={"queries": queries}).json().values()
        assert [labels(one["result"], "name") for one in results] == [["Dossier"]] * 50

    @pytest.mark.parametrize("body", ["", "{}", "[1]", '[{"label": 1}]', '["\\ud800"]', "[" * 5_000])
    def test_a_wrong_batch_is_a_wrong_call(self, server, body):
        assert server.post("/api/v1/resolve", data=body).status_code == 400


class TestLists:
    def test_a_list_is_added_versioned_and_removed_with_the_token(self, server):
        path, table = (
            "/api/v1/lists/formaten",
            server.get("/api/v1/archives/zuiderwaard/begrippen.csv?list=PRONOM-register"),
        )
        assert server.request("PUT", path, data=table.content).status_code == 401
        added = server.request("PUT", path, data=table.content, token=TOKEN)
        assert (added.status_code, added.json()["relinked"]) == (201, {"zuiderwaard": 3})
        uses = server.get("/api/v1/archives/zuiderwaard/begrippen").json()
        assert all(use["uri"] for use in uses if use["attribute"] == "bestandsformaat")

        form = {"files": {"file": ("f.csv", "Soort\nPDF\n")}, "data": {"column": "label=Soort"}, "token": TOKEN}
        refused = server.post(path, **form)
        assert (refused.status_code, len(refused.json()["problems"])) == (422, 3)
        assert server.post(f"{path}?deprecate_missing=true", **form).json()["deprecated"] == 3
        assert labels(server.get(path).json()["versions"], "begrippen") == [3, 4]
        assert "PDF" not in server.get(f"{path}/export?format=csv&version=1").text

        assert server.request("DELETE", path).status_code == 401
        assert server.request("DELETE", path, token=TOKEN).status_code == 204
        assert server.get(path).status_code == 410


class TestSkosmos:
    @pytest.fixture
    def client(self, server, monkeypatch):
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        return SkosmosClient(f"{server}/rest/v1/")

    def test_vocabularies_and_their_types_groups_and_top_concepts(self, client):
        assert {"uri": "waarderingen", "id": "waarderingen", "title": "Appraisals"} in client.vocabularies("en")
        vocabulary = client.get_vocabulary("rollen")
        assert (vocabulary["languages"], vocabulary["defaultLanguage"]) == (["en", "nl"], "nl")
        assert vocabulary["conceptschemes"][0]["uri"] == "https://data.maasrand.example/id/rollen"
        assert labels(client.types("en"), "label") == ["Concept", "Collection"]
        assert labels(client.types("nl", "zaken"), "label") == ["Begrip"]
        assert client.groups("rollen") == [{"uri": f"{ROLE}bouw", "prefLabel": "Bouw", "hasMembers": True}]
        tops = client.top_concepts("rollen", "en")
        assert [(top["label"], top["hasChildren"]) for top in tops] == [("Permit holder", False), ("Contractor", True)]
        with pytest.raises(ValueError, match="no list"):
            client.get_vocabulary("onbekend")

    @pytest.mark.parametrize(
        ("query", "options", "found"),
        [
            ("aannemer", {}, ["Aannemer"]),
            ("aann", {}, []),
            ("aann*", {}, ["Aannemer"]),
            ("*nemer", {"vocabs": ["rollen", "zaken"]}, ["Aannemer", "Onderaannemer"]),
            ("*te bewa*", {"vocabs": "waarderingen", "maxhits": 1, "offset": 1}, ["Tijdelijk te bewaren"]),
            ("aann*", {"maxhits": 0}, ["Aannemer"]),
            ("cooperatie*", {"lang": "nl"}, ["Coöperatiebuurt"]),
            ("contractor", {"lang": "en"}, ["Contractor"]),
            ("contractor", {"lang": "nl"}, []),
            ("1.10", {}, ["Besluit tot geheimhouding"]),
            ("vergader*", {"vocabs": "zaken"}, ["Vergaderperiode"]),
            ("*", {"parent": f"{ROLE}aannemer"}, ["<script>Zelfstandige</script>", "Onderaannemer"]),
            ("*", {"group": f"{ROLE}bouw"}, ["Aannemer", "Onderaannemer"]),
            ("aannemer", {"type_": "skos:Collection"}, []),
        ],
    )
    def test_search(self, client, query, options, found):
        assert labels(client.search(query, **options)) == found

    def test_lookup_prefers_a_label_and_says_when_it_was_an_alternative(self, client):
        [hit] = client.lookup("rollen", "opdrachtnemer")
        assert (hit["uri"], hit["prefLabel"], hit["altLabel"]) == (f"{ROLE}aannemer", "Aannemer", "Opdrachtnemer")
        assert client.lookup("waarderingen", "Blijvend te bewaren", "nl")[0]["notation"] == "B"
        with pytest.raises(ValueError, match="not known"):
            client.lookup("rollen", "Aanemer")

    def test_a_concept_leads_to_its_neighbours(self, client):
        top, middle, low = (client.get_concept("rollen", ROLE + name) for name in ("aannemer", "onderaannemer", "zzp"))
        assert (top.label(), top.label("en")) == ("Aannemer", "Contractor")
        assert middle.broader("en") == [{"uri": top.uri, "prefLabel": "Contractor"}]
        assert labels(top.narrower()) == ["Onderaannemer"]
        assert labels(client.get_concept("rollen", f"{ROLE}vergunninghouder").related()) == ["Aannemer"]
        assert list(low.broaderTransitive()) == [low.uri, middle.uri, top.uri]
        assert top.narrowerTransitive(limit=2)[middle.uri]["narrower"] == [low.uri]
        assert len(top.narrowerTransitive(limit=2)) == 2

    @pytest.mark.parametrize("media_type", ["application/rdf+xml", "text/turtle", "application/ld+json"])
    @pytest.mark.parametrize("route", ["data", "rollen/data"])
    def test_data_is_the_concept_with_the_labels_of_its_neighbours(self, server, route, media_type):
        response = server.get(f"/rest/v1/{route}", params={"uri": f"{ROLE}aannemer", "format": media_type})
        graph = rdflib.Graph().parse(data=response.text, format=media_type)
        child = graph.value(rdflib.URIRef(f"{ROLE}aannemer"), rdflib.SKOS.narrower)
        assert rdflib.Literal("Onderaannemer", "nl") in set(graph.objects(child, rdflib.SKOS.prefLabel))

    def test_data_without_a_uri_is_the_whole_list(self, server):
        graph = rdflib.Graph().parse(data=server.get("/rest/v1/rollen/data", accept="text/turtle").text)
        assert len(list(graph.subjects(rdflib.RDF.type, rdflib.SKOS.Concept))) == 4

    def test_children_members_and_extra_fields_are_there_for_browsers_of_a_list(self, server):
        def get(route, **parameters):
            return server.get(f"/rest/v1/rollen/{route}", params=parameters).json()

        assert labels(get("children", uri=f"{ROLE}aannemer")["narrower"], "hasChildren") == [True]
        assert labels(get("groupMembers", uri=f"{ROLE}bouw")["members"]) == ["Aannemer", "Onderaannemer"]
        [hit] = get("search", query="onder*", fields="broader prefLabel")["results"]
        assert (labels(hit["broader"]), hit["prefLabels"]["en"]) == (["Aannemer"], "Subcontractor")

    def test_new_and_modified_follow_the_versions_of_a_list(self, server):
        new, modified = (server.get(f"/rest/v1/zaken/{route}").json()["changeList"] for route in ("new", "modified"))
        assert "Vergaderperiode" in labels(new) and "Vergaderdatum" not in labels(new)
        by_label = {one["prefLabel"]: one for one in modified}
        assert "Afhandeling van de zaak" in by_label and "Looptijd zaak" not in by_label
        assert by_label["Vergaderdatum"]["replacingLabel"] == "Vergaderperiode"
        assert re.fullmatch(r"\d{4}-\d\d-\d\dT00:00:00\+0000", new[0]["date"])
        assert server.get("/rest/v1/zaken/new?limit=1&offset=1").json()["changeList"] == new[1:2]

    def test_search_under_a_parent_reaches_into_an_extension(self, server, client):
        assert labels(client.search("*", parent=f"{server}/id/begrip/relatietypen-betrokkene/belanghebbende")) == [
            "Vergunninghouder"
        ]

    def test_answers_are_json_ld_and_data_is_also_plain_json(self, server):
        tops = rdflib.Graph().parse(data=server.get("/rest/v1/zaken/topConcepts").text, format="json-ld")
        assert (
            len(list(tops.objects(rdflib.URIRef(f"{server}/id/begrippenlijst/zaken"), rdflib.SKOS.hasTopConcept))) == 2
        )
        node = server.get("/rest/v1/data", params={"uri": f"{ROLE}zzp", "format": "application/json"}).json()["graph"][
            0
        ]
        assert (node["type"], node["broader"]) == ("skos:Concept", {"uri": f"{ROLE}onderaannemer"})

    @pytest.mark.parametrize(
        ("path", "status"),
        [
            ("search", 400),
            ("search?query=a&maxhits=nul", 400),
            ("rollen/lookup", 400),
            ("rollen/broader?uri=urn:x", 404),
            (f"zaken/label?uri={ROLE}zzp", 404),
            ("rollen/data?format=image/png", 406),
        ],
    )
    def test_a_wrong_call_gets_its_status(self, server, path, status):
        assert server.get(f"/rest/v1/{path}").status_code == status


class TestReconciliation:
    @pytest.fixture
    def manifest(self, server):
        return server.get("/reconcile").json()

    def follow(self, server, url, **parameters):
        assert url.startswith(server.url)
        response = server.get(url.removeprefix(server.url), params=parameters, accept="text/html, */*")
        assert response.status_code == 200
        return response

    def test_only_what_resolves_and_is_current_is_a_sure_match(self, server):
        queries = {
            "sure": {"query": "sha256"},
            "slip": {"query": "Dosier", "limit": 1},
            "two": {"query": "Nader te bepalen", "limit": 2},
            "typed": {"query": "Nader te bepalen", "type": f"{server}/id/begrippenlijst/waarderingen", "limit": 1},
            "code": {"properties": [{"pid": "code", "v": "1.10"}, {"pid": "list", "v": ["zaken"]}]},
            "old": {"query": "Vergaderdatum", "limit": 2},
            "iri": {"query": f"{ROLE}aannemer"},
            "none": {"query": "xqzw"},
            "long": {"query": "x" * 5_001},
        }
        form = {"queries": json.dumps(queries)}
        answers = server.post("/reconcile", data=form).json()
        assert answers == server.get("/reconcile", params=form).json()
        found = {key: [(one["name"], one["match"]) for one in answer["result"]] for key, answer in answers.items()}
        assert [match for _, match in found["sure"]] == [True] + [False] * (len(found["sure"]) - 1)
        assert found | {"sure": found["sure"][:1]} == {
            "sure": [("SHA-256", True)],
            "slip": [("Dossier", False)],
            "two": [("Nader te bepalen", False)] * 2,
            "typed": [("Nader te bepalen", True)],
            "code": [("Besluit tot geheimhouding", True)],
            "old": [("Vergaderdatum", False), ("Vergaderperiode", False)],
            "iri": [("Aannemer", True)],
            "none": [],
            "long": [],
        }

    @pytest.mark.parametrize(
        ("kind", "prefix", "name"),
        [
            ("entity", "onderaan", "Onderaannemer"),
            ("entity", f"{ROLE}aannemer", "Aannemer"),
            ("type", "waard", "Waarderingen"),
            ("property", "begripc", "begripCode"),
        ],
    )
    def test_suggest_completes_a_prefix(self, server, manifest, kind, prefix, name):
        url = "".join(manifest["suggest"][kind].values())
        answer = self.follow(server, url, prefix=prefix).json()
        assert labels(answer["result"], "name") == [name]
        assert self.follow(server, url, prefix=prefix, cursor=1).json()["result"] == []

    def test_the_preview_can_be_framed_and_shows_a_label_as_text(self, server, manifest):
        view, preview = (
            manifest[key]["url"].replace("{{id}}", quote(f"{ROLE}zzp", safe="")) for key in ("view", "preview")
        )
        response = self.follow(server, preview)
        assert "&lt;script&gt;Zelfstandige" in response.text
        assert "<script" not in response.text
        assert "frame-ancestors" not in response.headers["Content-Security-Policy"]
        assert "X-Frame-Options" not in response.headers
        assert "Zelfstandige" in self.follow(server, view).text

    def test_columns_can_be_added_from_a_reconciled_value(self, server, manifest):
        url = "".join(manifest["extend"]["propose_properties"].values())
        proposed = self.follow(server, url).json()["properties"]
        begrip = f"{server}/id/begrip/zaken/looptijd-zaak"
        query = {"ids": [begrip, "urn:onbekend"], "properties": [{"id": one["id"]} for one in proposed]}
        rows = server.post("/reconcile", data={"extend": json.dumps(query)}).json()["rows"]
        assert (rows[begrip]["code"], rows[begrip]["broader"][0]["name"]) == ([{"str": "2.1"}], "Soort periode")
        assert not any(rows["urn:onbekend"].values())

    @pytest.mark.parametrize("queries", ["{", "[]", '{"q": 1}', '{"q": {"query": 1}}', '{"q": {"limit": "x"}}'])
    def test_a_wrong_batch_is_a_wrong_call(self, server, queries):
        assert server.post("/reconcile", data={"queries": queries}).status_code == 400


def test_the_documented_termennetwerk_queries_find_and_look_up_terms(server):
    search, lookup = re.findall(r"```sparql\n(.*?)```", (ROOT / "docs/clients.md").read_text("utf-8"), re.DOTALL)
    search = re.sub(r"<https://[^>]*/begrippenlijst/\w+>", f"<{server}/id/begrippenlijst/zaken>", search)
    expected = rdflib.URIRef(f"{server}/id/begrip/zaken/afhandeling-van-de-zaak")
    for query in (search.replace("?query", '"afdoen"'), lookup.replace("?uris", expected.n3())):
        graph = rdflib.Graph().parse(data=server.post("/sparql", data={"query": query}, accept="text/turtle").text)
        assert list(graph.subjects(rdflib.RDF.type, rdflib.SKOS.Concept)) == [expected]
        assert (
            str(graph.value(graph.value(expected, rdflib.SKOS.broader), rdflib.SKOS.prefLabel))
            == "Begin van een termijn"
        )
        assert "laatste stap" in graph.value(expected, rdflib.SKOS.scopeNote)


@pytest.mark.parametrize("typed", ["cooperatie", "COÖPERATIE", "coo\u0308peratie"])
def test_the_documented_termennetwerk_search_is_blind_to_accents(server, typed):
    search = re.findall(r"```sparql\n(.*?)```", (ROOT / "docs/clients.md").read_text("utf-8"), re.DOTALL)[0]
    search = re.sub(r"<https://[^>]*/begrippenlijst/\w+>", "<https://stad.example/wijken>", search)
    found = server.post("/sparql", data={"query": search.replace("?query", f'"{typed}"')}, accept="text/turtle").text
    assert "Coöperatiebuurt" in found and "Kadewijk" not in found
