"""A job is what a process group is on POSIX."""

import ctypes
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import wintypes
from subprocess import Popen
from typing import Any

assert sys.platform == "win32"
from lcsdiff.windows.kernel import POINTER, SECONDS_BETWEEN_LOOKS, kernel, native  # noqa: E402

_MAY_DO_ALL, _SUSPENDED, _KILL_ON_CLOSE = 0x1FFFFF, 0x0004, 0x2000
# A class of information, its size in 32-bit words, and the word that we need: from <winnt.h>.
_LIMITS, _LIMITS_WORDS, _LIMIT_FLAGS = 9, 20 + 2 * POINTER, 4
_ACCOUNTS, _ACCOUNTS_WORDS, _ACTIVE_PROCESSES = 1, 12, 10
_SECONDS_TO_END = 5


@contextmanager
def in_a_job(words: list[str], **options: Any) -> Iterator["Popen[bytes]"]:
    """All that the program starts ends with the block, or with us."""
    job, limits = wintypes.HANDLE(kernel.CreateJobObjectW(None, None)), _words(_LIMITS_WORDS)
    limits[_LIMIT_FLAGS] = _KILL_ON_CLOSE
    try:
        kernel.SetInformationJobObject(job, _LIMITS, limits, ctypes.sizeof(limits))
        process = Popen(words, creationflags=_SUSPENDED, **options)  # it starts nothing yet
        handle = wintypes.HANDLE(kernel.OpenProcess(_MAY_DO_ALL, False, process.pid))
        kernel.AssignProcessToJobObject(job, handle)
        native.NtResumeProcess(handle)
        kernel.CloseHandle(handle)
        yield process
    finally:
        _end_job(job)


def _end_job(job: wintypes.HANDLE) -> None:
    """Until its processes have gone, their files cannot be deleted."""
    kernel.TerminateJobObject(job, 1)
    accounts, deadline = _words(_ACCOUNTS_WORDS), time.monotonic() + _SECONDS_TO_END
    while (
        kernel.QueryInformationJobObject(job, _ACCOUNTS, accounts, ctypes.sizeof(accounts), None)
        and accounts[_ACTIVE_PROCESSES]
        and time.monotonic() < deadline
    ):
        time.sleep(SECONDS_BETWEEN_LOOKS)
    kernel.CloseHandle(job)


def _words(count: int) -> "ctypes.Array[ctypes.c_uint32]":
    return (ctypes.c_uint32 * count)()
