import os
import time

from lcsdiff.parallel import ordered_map


def test_parallel_work_stays_in_order_and_survives_a_dead_child():
    parent = os.getpid()

    def work(number):
        time.sleep(0.002)
        if number == 60 and os.getpid() != parent:
            os._exit(1)
        return number, os.getpid()

    numbers, pids = zip(*ordered_map(work, range(100)), strict=True)
    assert numbers == tuple(range(100))
    assert len(set(pids)) > 1 or len(os.sched_getaffinity(0)) == 1
