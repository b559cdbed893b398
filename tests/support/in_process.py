"""The command line in the test's own process, for tests that run it too often to start a process each time."""

from click.testing import CliRunner

from mdto_graph.cli import cli


def call(*arguments, status=0, answer=None):
    """Run it and check its exit status (None accepts any). An exception, which would be a traceback, is raised."""
    done = CliRunner().invoke(cli, list(map(str, arguments)), input=answer, catch_exceptions=False)
    assert status is None or done.exit_code == status, (done.exit_code, done.output)
    return done
