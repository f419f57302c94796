"""The console and pipes."""

import ctypes
import os
import sys
import time
from ctypes import wintypes

assert sys.platform == "win32"
import msvcrt  # noqa: E402

from lcsdiff.windows.kernel import SECONDS_BETWEEN_LOOKS, kernel  # noqa: E402

_TAKES_ESCAPES = 0x0004


def write(file: int, data: memoryview) -> int:
    """A console would read our UTF-8 by its code page, and print our escapes."""
    handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(file)), wintypes.DWORD()
    if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
        return os.write(file, data)
    kernel.SetConsoleMode(handle, mode.value | _TAKES_ESCAPES)
    try:
        with open(file, "wb", closefd=False) as console:  # which Python writes as UTF-16
            console.write(bytes(data).decode(errors="replace").encode())
    finally:
        kernel.SetConsoleMode(handle, mode.value)
    return len(data)


def readable(pipes: list[int], seconds: float | None) -> list[int]:
    """As select(), which takes only sockets here."""
    deadline = time.monotonic() + (float("inf") if seconds is None else seconds)
    while not (found := list(filter(_has_input, pipes))) and time.monotonic() < deadline:
        time.sleep(SECONDS_BETWEEN_LOOKS)
    return found


def _has_input(pipe: int) -> bool:
    """A file, or a pipe that has ended, has some."""
    handle, waiting = wintypes.HANDLE(msvcrt.get_osfhandle(pipe)), wintypes.DWORD()
    is_open = kernel.PeekNamedPipe(handle, None, 0, None, ctypes.byref(waiting), None)
    return not is_open or bool(waiting.value)
