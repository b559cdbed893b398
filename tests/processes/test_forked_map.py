"""These run in a process of their own, as a copy is only forked where there is one thread."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

# Whichever process takes the first item waits until the other has taken the second.
PROGRAM = """
import os, threading
from mdto_graph.processes import forked_map as module
module.usable_processes = lambda: 2
parent, (wait, go) = os.getpid(), os.pipe()
def meet(number):
    os.write(go, b"..") if number else os.read(wait, 1)
    return number, os.getpid() == parent
"""


def output(program):
    return subprocess.run(
        [sys.executable, "-c", PROGRAM + program], capture_output=True, check=True, timeout=120
    ).stdout


def test_both_processes_work_and_the_results_keep_their_order():
    assert output("(a, x), (b, y) = module.forked_map(meet, [0, 1]); print(a, b, x != y)") == b"0 1 True\n"


def test_what_the_copy_fails_to_do_is_done_after_all():
    program = "print(module.forked_map(lambda n: n if meet(n)[1] else os._exit(1), [0, 1]))"
    assert output(program) == b"[0, 1]\n"


def test_a_process_with_threads_is_not_forked():
    program = "threading.Thread(target=threading.Event().wait, daemon=True).start(); os.fork = None\n"
    assert output(program + "print(module.forked_map(abs, [-1, -2]))") == b"[1, 2]\n"
