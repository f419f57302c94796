"""Another process's parent and command line."""

import ctypes
import os
import sys
from ctypes import wintypes

assert sys.platform == "win32"
from lcsdiff.windows.kernel import POINTER, kernel, native  # noqa: E402

_MAY_QUERY, _MAY_READ = 0x1000, 0x0010
# In pointers: from PROCESS_BASIC_INFORMATION, PEB and RTL_USER_PROCESS_PARAMETERS in <winternl.h>.
_INFORMATION, _PEB, _PARENT = 6, 1, 5
_TO_PARAMETERS, _TO_COMMAND_LINE = 4 * POINTER, 16 + 12 * POINTER

_started: dict[int, int] = {}  # for a parent's id, when its child started


def read_process(pid: int) -> tuple[int, list[str]]:
    """Its parent and its command line, with the program as POSIX would name it."""
    if not (process := wintypes.HANDLE(kernel.OpenProcess(_MAY_QUERY | _MAY_READ, False, pid))):
        raise ctypes.WinError(ctypes.get_last_error())
    try:
        basics, times = (ctypes.c_size_t * _INFORMATION)(), [ctypes.c_uint64() for _ in range(4)]
        ask = native.NtQueryInformationProcess
        failed = ask(process, 0, basics, ctypes.sizeof(basics), None)
        kernel.GetProcessTimes(process, *map(ctypes.byref, times))
        # A process keeps its parent's id after that has ended, and the id may have been given anew.
        if failed or times[0].value > _started.get(pid, times[0].value):
            raise OSError("the process cannot be read")
        _started[basics[_PARENT]] = times[0].value
        string = _number_at(process, basics[_PEB] + _TO_PARAMETERS, POINTER) + _TO_COMMAND_LINE
        size, place = (
            _number_at(process, string, 2),
            _number_at(process, string + POINTER, POINTER),
        )
        program, *words = _words_in(
            _memory(process, place, size).decode("utf-16-le", "surrogatepass")
        )
        return basics[_PARENT], [os.path.basename(program).lower().removesuffix(".exe"), *words]
    finally:
        kernel.CloseHandle(process)


def _memory(process: wintypes.HANDLE, address: int, size: int) -> bytes:
    found = ctypes.create_string_buffer(size)
    if not kernel.ReadProcessMemory(
        process, ctypes.c_void_p(address), found, ctypes.c_size_t(size), None
    ):
        raise ctypes.WinError(ctypes.get_last_error())
    return found.raw


def _number_at(process: wintypes.HANDLE, address: int, size: int) -> int:
    return int.from_bytes(_memory(process, address, size), "little")


def _words_in(line: str) -> list[str]:
    split, count = ctypes.WinDLL("shell32").CommandLineToArgvW, ctypes.c_int()
    split.restype = ctypes.POINTER(wintypes.LPWSTR)
    found = split(wintypes.LPCWSTR(line), ctypes.byref(count))
    words: list[str] = found[: count.value]
    kernel.LocalFree(found)
    return words
