import sys

import pytest

from benchmarks.measure import Row, print_table, run


def test_the_memory_of_a_child_process_counts():
    child = "import time; held = b'x' * 150_000_000; time.sleep(0.5)"
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}]); print('done')"
    done = run([sys.executable, "-c", parent])
    assert done.memory > 150 and done.wall > 0.5 and done.stdout.strip() == "done"


def test_a_command_that_fails_gives_no_figure():
    command = [sys.executable, "-c", "raise SystemExit('went wrong')"]
    with pytest.raises(RuntimeError, match="went wrong"):
        run(command)
    assert run(command, status=(1,)).status == 1


def test_the_table_judges_a_ratio_or_else_the_figure(capsys):
    rows = [
        Row("Turtle", 9, baseline=2, against="parsing", at_most=4),
        Row("Serving", 7000, "/s", baseline=10_000, at_least=0.6),
        Row("Memory", 812.4, "MB", at_most=1000),
        Row("Disk", 1.5, "GB"),
    ]
    print_table("Speed", rows)
    assert capsys.readouterr().out.splitlines()[-4:] == [
        "| Turtle | 9 s | 2 s (parsing) | 4.5× | ≤ 4× | **missed** |",
        "| Serving | 7,000 /s | 10,000 /s | 0.7× | ≥ 0.6× | met |",
        "| Memory | 812 MB |  |  | ≤ 1,000 MB | met |",
        "| Disk | 1.5 GB |  |  |  |  |",
    ]
