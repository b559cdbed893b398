"""Nothing changes without a session, its CSRF token and the site's own origin."""

import re
import time

import pytest

from mdto_graph.catalog.jobs.changes import CHANGES
from mdto_graph.web.manage import sessions
from mdto_graph.web.manage.sessions import COOKIE, FREE_ATTEMPTS, SESSION_SECONDS
from tests.support.site import TOKEN

POSTS = [*(f"/manage/changes/{kind}" for kind in CHANGES), "/manage/tasks/x", "/manage/sign-out"]


def routes(keeper, method):
    rules = keeper.client.application.url_map.iter_rules()
    return [re.sub("<.*?>", "x", one.rule) for one in rules if one.rule.startswith("/manage") and method in one.methods]


def csrf(keeper):
    return keeper.open("/manage").form("Uitloggen")[1]["csrf"]


def nothing_happened(keeper):
    return "Uitloggen" in keeper.open("/manage").text and "Taken" not in keeper.text


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = time.time()

        def time(self):
            return self.now

    monkeypatch.setattr(sessions, "time", Clock())
    return sessions.time


def test_without_a_token_there_is_nothing_to_manage(keepers):
    visitor = keepers(token=None)
    for method in ("GET", "POST"):
        assert {visitor.client.open(path, method=method).status_code for path in routes(visitor, method)} == {404}
    assert visitor.open("/").page.xpath("//a[contains(@href, 'manage')]") == []


def test_every_page_asks_to_sign_in_first_and_then_shows(keepers):
    visitor = keepers()
    for path in routes(visitor, "GET"):
        assert "Inloggen voor beheer" in visitor.open(path).text
    visitor.open("/manage/delivery?archive=raad").press("Log in", token=TOKEN)
    assert visitor.address.endswith("/manage/delivery?archive=raad")


@pytest.mark.parametrize("wanted", ["//elders.example/manage", "https://elders.example", "/manage/../\\x", "/sparql"])
def test_signing_in_never_leads_off_these_pages(keepers, wanted):
    response = keepers().client.post("/manage/sign-in", query_string={"next": wanted}, data={"token": TOKEN})
    assert response.location == "/manage"


def test_the_cookie_is_not_the_token_and_is_out_of_reach_of_scripts_and_other_sites(keepers):
    client = keepers().client
    header = client.post("/manage/sign-in", data={"token": TOKEN}).headers["Set-Cookie"]
    assert TOKEN not in header
    assert {"HttpOnly", "SameSite=Strict", "Path=/manage", f"Max-Age={SESSION_SECONDS}"} <= set(header.split("; "))
    assert client.get("/manage").headers["Cache-Control"] == "no-store"
    bearer = {"Authorization": f"Bearer {client.get_cookie(COOKIE, path='/manage').value}"}
    assert client.delete("/api/v1/archives/x", headers=bearer).status_code == 401
    proxy = {"X-Forwarded-Proto": "https", "X-Forwarded-Prefix": "/mdto"}
    header = client.post("/manage/sign-in", data={"token": TOKEN}, headers=proxy).headers["Set-Cookie"]
    assert {"Secure", "Path=/mdto/manage"} <= set(header.split("; "))


def test_a_session_holds_in_every_server_process_until_it_expires_or_signs_out(keepers, clock):
    first, second = keepers().sign_in(), keepers()

    def copy_of_cookie_works():
        return second.client.get("/manage").status_code == 200

    second.client.set_cookie(COOKIE, first.client.get_cookie(COOKIE, path="/manage").value)
    assert copy_of_cookie_works()
    clock.now += SESSION_SECONDS + 1
    assert not copy_of_cookie_works()
    clock.now -= SESSION_SECONDS
    assert copy_of_cookie_works()
    first.press("Uitloggen")
    assert not copy_of_cookie_works()


def test_no_change_without_the_cookie_whatever_else_is_sent(keepers):
    keeper, stranger = keepers().sign_in(), keepers()
    assert set(routes(keeper, "POST")) == {"/manage/sign-in", "/manage/changes/x", *POSTS[-2:]}
    data = {"csrf": csrf(keeper)}
    for path in POSTS:
        for options in ({}, {"auth": ("x", TOKEN)}, {"headers": {"Authorization": f"Bearer {TOKEN}"}}):
            assert stranger.client.post(path, data=data, **options).status_code == 403
    stranger.client.set_cookie(COOKIE, TOKEN)
    assert {stranger.client.post(path, data=data).status_code for path in POSTS} == {403}
    assert nothing_happened(keeper)


def test_no_change_without_the_csrf_token_of_this_session(keepers):
    keeper, other = keepers().sign_in(), keepers().sign_in()
    for data in ({}, {"csrf": ""}, {"csrf": "é"}, {"csrf": csrf(other)}):
        assert {keeper.client.post(path, data=data).status_code for path in POSTS} == {403}
    assert nothing_happened(keeper)


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elders.example"},
        {"Origin": "http://localhost:81"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"},
    ],
)
def test_no_change_from_another_origin_even_with_cookie_and_csrf_token(keeper, headers):
    data = {"csrf": csrf(keeper), "token": TOKEN}
    assert {keeper.client.post(p, data=data, headers=headers).status_code for p in [*POSTS, "/manage/sign-in"]} == {403}
    assert nothing_happened(keeper)


def test_behind_a_proxy_that_hides_the_host_the_base_url_is_the_origin(keepers):
    client = keepers(base_url="https://archief.example/mdto").client
    headers = {"Origin": "https://archief.example", "Host": "127.0.0.1:8000"}
    assert client.post("/mdto/manage/sign-in", data={"token": TOKEN}, headers=headers).location == "/mdto/manage"


def test_failed_attempts_are_slowed_across_server_processes(keepers, clock):
    clients = [keepers().client, keepers().client]

    def attempt(token):
        clients.reverse()
        response = clients[0].post("/manage/sign-in", data={"token": token})
        return response.status_code, response.headers.get("Retry-After")

    assert [attempt("fout") for _ in range(FREE_ATTEMPTS)] == [(403, None)] * FREE_ATTEMPTS
    assert attempt(TOKEN) == attempt("fout") == (429, "2")
    clock.now += 2
    assert [attempt("fout"), attempt(TOKEN)] == [(403, None), (429, "4")]
    clock.now += 4
    assert [attempt(TOKEN), attempt("fout"), attempt("fout")] == [(303, None), (403, None), (403, None)]


def test_on_a_closed_instance_the_password_reads_and_signing_in_writes(keepers):
    keeper = keepers(closed=True)
    assert keeper.client.get("/manage/sign-in").status_code == 401
    keeper.client.environ_base["HTTP_AUTHORIZATION"] = "Basic eDpzM2NyZXQtdDBrZW4="
    assert keeper.client.post("/manage/changes/remove").status_code == 403
    assert "Uitloggen" in keeper.sign_in().text
