import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from mdto_graph.errors import StoreError, UsageError
from mdto_graph.i18n import Text
from mdto_graph.model.iris import check_name
from mdto_graph.processes.pool import BusyError, CrashError, Limits, Pool, WorkLimitError
from tests.support.server import ended, eventually

WORK = Text("Het werk", "The work")
FREE = Limits(WORK)


@pytest.fixture
def pool():
    with Pool(1, patience=0.1) as pool:
        yield pool


def occupy(pool, threads, marker):
    """Start a job that never ends, and wait until it runs."""
    job = threads.submit(pool.run, FREE, exec, f"open({str(marker)!r}, 'w'); __import__('time').sleep(600)")
    eventually(marker.exists)
    return job


def test_work_runs_in_another_process_which_serves_the_next_job_too(pool):
    first = pool.run(FREE, os.getpid)
    assert first != os.getpid()
    assert pool.run(FREE, print, "stray output") is None
    assert pool.run(FREE, os.getpid) == first


def test_errors_arrive_as_they_were_raised_and_cost_no_process(pool, tmp_path):
    process = pool.run(FREE, os.getpid)
    with pytest.raises(UsageError, match="cannot be the name of an archive") as raised:
        pool.run(FREE, check_name, "No Good", "an archive")
    assert "No Good" in raised.value.text.nl
    with pytest.raises(StoreError, match=r"absent.*No such file"):
        pool.run(FREE, Path.read_bytes, tmp_path / "absent")
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        pool.run(FREE, divmod, 1, 0)
    assert pool.run(FREE, os.getpid) == process


def test_work_past_the_time_limit_is_really_stopped(pool):
    process = pool.run(FREE, os.getpid)
    with pytest.raises(WorkLimitError, match=r"time limit of 0.2 s \(--some-timeout\)"):
        pool.run(Limits(WORK, 0.2, "--some-timeout"), time.sleep, 600)
    assert not psutil.pid_exists(process)
    assert pool.run(FREE, abs, -1) == 1


def test_work_past_the_memory_limit_is_stopped(pool):
    with pytest.raises(WorkLimitError, match="memory limit of 100 MB"):
        pool.run(Limits(WORK, megabytes=100), exec, "held = b'x' * 200_000_000; __import__('time').sleep(600)")


def test_a_crash_costs_only_its_own_job(pool):
    with pytest.raises(CrashError, match="The work crashed"):
        pool.run(FREE, os._exit, 3)
    assert pool.run(FREE, abs, -1) == 1


def test_a_process_that_died_while_idle_costs_no_job(pool):
    process = psutil.Process(pool.run(FREE, os.getpid))
    process.kill()
    eventually(lambda: ended(process))
    assert pool.run(FREE, abs, -1) == 1


def test_a_full_pool_refuses_and_closing_it_ends_the_work(pool, tmp_path):
    process = pool.run(FREE, os.getpid)
    with ThreadPoolExecutor() as threads:
        job = occupy(pool, threads, tmp_path / "running")
        with pytest.raises(BusyError, match="too busy"):
            pool.run(FREE, abs, -1)
        pool.close()
        with pytest.raises(BusyError, match="stopping"):
            job.result()
    assert not psutil.pid_exists(process)


def test_a_burst_of_quick_jobs_waits_its_turn():
    with Pool(2, queue=20, patience=None) as pool, ThreadPoolExecutor(20) as threads:
        assert list(threads.map(lambda n: pool.run(FREE, abs, -n), range(20))) == list(range(20))


def test_a_busy_process_ends_when_its_parent_is_killed(tmp_path):
    marker = tmp_path / "running"
    job = f"open({str(marker)!r}, 'w'); __import__('time').sleep(600)"
    program = f"from mdto_graph.processes.pool import *; Pool(1).run(Limits(None), exec, {job!r})"
    with subprocess.Popen([sys.executable, "-c", program]) as parent:
        eventually(marker.exists)
        children = psutil.Process(parent.pid).children()
        parent.kill()
    assert children
    eventually(lambda: all(map(ended, children)))
