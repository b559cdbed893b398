"""What every test module can use. Helpers that are no fixture are in `tests/support`."""

import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_settings_from_outside(monkeypatch):
    for name in list(os.environ):
        if name.startswith("MDTO_GRAPH_") or (
            name in ("LC_ALL", "LC_MESSAGES", "LANG") and os.environ[name][:2] == "nl"
        ):
            monkeypatch.delenv(name)


def pytest_sessionfinish(session):
    """CI installs all that the tests need, so there a skipped test is a failed one."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("FAIL_ON_SKIP") and reporter and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
