"""One setting chooses the language of all that a command says, and a terminal gets no control characters."""

import os
import subprocess
from contextlib import suppress

import pytest

from tests.support.command import COMMAND, run
from tests.support.files import EXAMPLES


@pytest.mark.parametrize(
    ("arguments", "environment", "report", "error"),
    [
        ([], {}, "Niet conform", "Error: "),
        (["--lang", "nl"], {}, "Niet conform", "Fout: "),
        ([], {"MDTO_GRAPH_LANG": "en", "LC_ALL": "nl_NL.UTF-8"}, "Does not conform", "Error: "),
        (["--lang=nl"], {"MDTO_GRAPH_LANG": "en"}, "Niet conform", "Fout: "),
        ([], {"LC_ALL": "nl_BE.UTF-8"}, "Niet conform", "Fout: "),
    ],
)
def test_the_report_and_the_refusal_follow_the_option_then_the_variable_then_the_locale(
    tmp_path, arguments, environment, report, error
):
    command = ["import", EXAMPLES / "mistakes", "--archive", "a", "--data", tmp_path / "data", *arguments]
    done = run(*command, status=1, env=os.environ | environment)
    assert report in done.stdout
    assert done.stderr.splitlines()[-1].startswith(error)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["import", "x"], "'--archive' ontbreekt."),
        (["validate", "x", "--profiel", "mdto"], "De optie --profiel bestaat niet. Bedoelde u"),
        (["validate", "x", "--format", "pdf"], "kies text, json"),
        (["archives", "list", "te-veel"], "Er zijn te veel argumenten: te-veel"),
    ],
)
def test_a_wrong_call_is_explained_in_dutch(arguments, said):
    assert said in run(*arguments, "--lang", "nl", status=2).stderr


def test_help_lists_a_commands_own_options_before_the_settings():
    shown = run("import", "--help").stdout
    places = [shown.index(f"  {option}") for option in ("--archive", "--lang", "--data", "--max-files")]
    assert places == sorted(places)


def test_data_on_a_terminal_shows_control_characters_and_in_a_pipe_keeps_them(tmp_path):
    pty = pytest.importorskip("pty")
    run("import", EXAMPLES / "maasrand.ttl", "--archive", "a", "--data", tmp_path)
    query = ["query", r'SELECT ("a\u001B[2J\u009Bb" AS ?x) {}', "--format", "csv", "--data", tmp_path]
    assert "a\x1b[2J\x9bb" in run(*query).stdout
    screen, terminal = pty.openpty()
    with subprocess.Popen([*COMMAND, *query], stdout=terminal):
        os.close(terminal)
        seen = b""
        with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as output:  # Linux ends a terminal with EIO.
            while chunk := output.read(4096):
                seen += chunk
    assert rb"a\x1b[2J\x9bb" in seen
