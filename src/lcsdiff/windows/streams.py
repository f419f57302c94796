"""The console and pipes."""

import ctypes
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import wintypes

assert sys.platform == "win32"
import msvcrt  # noqa: E402

from lcsdiff.windows.kernel import SECONDS_BETWEEN_LOOKS, kernel  # noqa: E402

_TAKES_ESCAPES, _UTF_8 = 0x0004, 65001


def write(file: int, data: memoryview) -> int:
    """A console would read our UTF-8 by its code page, and print our escapes."""
    with _taking_escapes(file) as is_console:
        if not is_console:
            return os.write(file, data)
        with open(file, "wb", closefd=False) as console:  # which Python writes as UTF-16
            console.write(bytes(data).decode(errors="replace").encode())
    return len(data)


@contextmanager
def console_for_utf8(file: int) -> Iterator[None]:
    """For a pager, which hands our bytes on as they are."""
    usual = kernel.GetConsoleOutputCP()
    kernel.SetConsoleOutputCP(_UTF_8)
    try:
        with _taking_escapes(file):
            yield
    finally:
        kernel.SetConsoleOutputCP(usual)


@contextmanager
def _taking_escapes(file: int) -> Iterator[bool]:
    """Yields whether it is a console."""
    own, mode = os.dup(file), wintypes.DWORD()  # the file may be led elsewhere meanwhile
    handle = wintypes.HANDLE(msvcrt.get_osfhandle(own))
    if is_console := bool(kernel.GetConsoleMode(handle, ctypes.byref(mode))):
        kernel.SetConsoleMode(handle, mode.value | _TAKES_ESCAPES)
    try:
        yield is_console
    finally:
        if is_console:
            kernel.SetConsoleMode(handle, mode.value)
        os.close(own)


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
