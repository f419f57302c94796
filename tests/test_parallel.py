import os
import time

import pytest

from lcsdiff.parallel import cores, ordered_map


def test_parallel_work_stays_in_order_and_survives_a_dead_child():
    parent = os.getpid()

    def work(number):
        time.sleep(0.002)
        if number == 60 and os.getpid() != parent:
            os._exit(1)
        return number, os.getpid()

    numbers, pids = zip(*ordered_map(work, range(100)), strict=True)
    assert numbers == tuple(range(100))
    assert len(set(pids)) > 1 or cores() == 1


def test_an_error_comes_in_its_turn():
    def work(number):
        time.sleep(0.002)
        return 1 / (number - 70)

    results = ordered_map(work, range(100))
    assert [next(results) for _ in range(70)] == [1 / (n - 70) for n in range(70)]
    with pytest.raises(ZeroDivisionError):
        next(results)
