import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from mdto_graph.web.request_queue import RequestQueue


def test_short_work_runs_one_at_a_time_also_after_a_failure():
    queue, busy = RequestQueue(patience=60), threading.Lock()

    def work():
        alone = busy.acquire(blocking=False)
        threading.Event().wait(0.002)
        if alone:
            busy.release()
        return alone

    with pytest.raises(ZeroDivisionError):
        queue.run(lambda: 1 / 0)
    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(queue.run, [work] * 40)) == [True] * 40


def test_long_work_holds_nobody_up():
    queue, begun, passed = RequestQueue(patience=0.01), threading.Event(), threading.Event()
    with ThreadPoolExecutor() as threads:
        slow = threads.submit(queue.run, lambda: (begun.set(), passed.wait(60))[1])
        begun.wait()
        queue.run(passed.set)
        assert slow.result()
