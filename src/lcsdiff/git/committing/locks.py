"""Locks that end with the last process that holds them, however it ends."""

import os
import sys
import time
from contextlib import suppress
from typing import IO

if sys.platform != "win32":
    import fcntl


def hold(path: str) -> IO[bytes]:
    """Held until the file is closed, also by each process that inherits it."""
    with suppress(FileNotFoundError):
        os.unlink(path)  # what an earlier holder left running has no part in this one
    file = open(path, "xb")  # noqa: SIM115
    if sys.platform != "win32":
        with suppress(OSError):  # a file system without locks
            fcntl.flock(file, fcntl.LOCK_EX)
    return file


def wait_for(path: str, seconds: float) -> bool:
    """Whether it came free in time."""
    deadline = time.monotonic() + seconds
    while _is_held(path):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True


def _is_held(path: str) -> bool:
    try:
        if sys.platform == "win32":
            os.rename(path, path)  # refused while the file is open
        else:
            with open(path, "rb") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, PermissionError if sys.platform == "win32" else BlockingIOError)
    return False
