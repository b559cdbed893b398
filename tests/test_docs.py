"""The manual is true and complete: its commands run, its links lead somewhere, and nothing is left out of it."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext
from dataclasses import fields
from pathlib import Path

import click
import pytest

from mdto_graph.cli import cli
from mdto_graph.settings import DEFAULT_BASE_URL, Settings
from mdto_graph.web.app import close_app, create_app
from tests.support.files import EXAMPLES, ROOT
from tests.support.server import serving

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
MANUAL = "\n".join(PAGES.values())


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.M | re.S)


def commands(group=cli, words=()):
    for name in group.list_commands(None):
        command = group.get_command(None, name)
        if isinstance(command, click.Group):
            yield from commands(command, (*words, name))
        else:
            yield " ".join((*words, name)), command


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh") or blocks(page, "python")])
def test_the_commands_on_a_page_run_in_order(page, tmp_path):
    """`sh` and `python` blocks run here. A `console` block needs files or services that are not in the project."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    script = re.sub(r"(?m)\s+# exit (\d)$", r" && exit 99 || test $? = \1", "".join(blocks(page, "sh")))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "capture_output": True, "errors": "replace"}
    done = subprocess.run(["sh", "-exc", script], **options)
    assert done.returncode == 0, done.stderr[-3000:]
    program = "".join(blocks(page, "python"))
    with serving(tmp_path / "mdto-data") if DEFAULT_BASE_URL in program else nullcontext() as server:
        program = program.replace(DEFAULT_BASE_URL, server.url) if server else program
        done = subprocess.run([sys.executable, "-c", program], **options)
    assert done.returncode == 0, done.stderr[-3000:]


def test_every_command_and_option_is_documented():
    found = dict(commands())
    assert len(found) > 20
    assert [name for name in found if f"`{name}`" not in PAGES["docs/cli.md"]] == []
    flags = {
        (name, max(option.opts, key=len))
        for name, one in found.items()
        for option in one.params
        if isinstance(option, click.Option)
    }
    assert sorted((name, flag) for name, flag in flags if not re.search(rf"{flag}(?![\w-])", MANUAL)) == []


def test_every_documented_call_has_options_that_exist():
    found = dict(commands())
    for call in re.findall(r"(?m)^(?:\$ )?mdto-graph ([a-z].*)$", MANUAL.replace("\\\n", "")):
        [name] = [name for name in found if f"{call} ".startswith(f"{name} ")]
        known = {flag for option in found[name].params for flag in (*option.opts, *option.secondary_opts)}
        assert set(re.findall(r"(?<= )--[a-z-]+", re.split(r" [|>] ", call)[0])) <= known | {"--help"}, call


def test_every_setting_is_documented_as_the_command_line_describes_it():
    documented = dict(re.findall(r"(?m)^\| `--([a-z-]+)` \|[^|]*\| (.*) \|$", PAGES["docs/cli.md"]))
    assert documented == {field.name.replace("_", "-"): field.metadata["help"] for field in fields(Settings)}


def test_every_route_is_documented(tmp_path):
    app = create_app(Settings(data=tmp_path / "data"))
    routes = {rule.rule for rule in app.url_map.iter_rules()}
    close_app(app)

    def documented(route):
        pattern = r"(?:\{[^}]+\}|…|[\w.-]+)".join(map(re.escape, re.split(r"<[^>]+>", route.rstrip("/") or "/")))
        return re.search(rf"[ `]{pattern}/?[`?\[ ]", MANUAL)

    assert len(routes) > 30
    assert sorted(route for route in routes if not documented(route)) == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)", PAGES[page]):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if page != "README.md" and f"({page})" not in PAGES["README.md"]] == []
