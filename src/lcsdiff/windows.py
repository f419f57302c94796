"""What only Windows needs: another process's command line, the console, pipes, and git's shell."""

import ctypes
import os
import sys
import time
from ctypes import wintypes

assert sys.platform == "win32"
import msvcrt  # noqa: E402

_MAY_QUERY, _MAY_READ = 0x1000, 0x0010
_TAKES_ESCAPES = 0x0004
# In pointers: from PROCESS_BASIC_INFORMATION, PEB and RTL_USER_PROCESS_PARAMETERS in <winternl.h>.
_INFORMATION, _PEB, _PARENT = 6, 1, 5
_POINTER = ctypes.sizeof(ctypes.c_void_p)
_TO_PARAMETERS, _TO_COMMAND_LINE = 4 * _POINTER, 16 + 12 * _POINTER

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.OpenProcess.restype = wintypes.HANDLE
_started: dict[int, int] = {}  # for a parent's id, when its child started


def read_process(pid: int) -> tuple[int, list[str]]:
    """Its parent and its command line, with the program as POSIX would name it."""
    if not (process := wintypes.HANDLE(_kernel.OpenProcess(_MAY_QUERY | _MAY_READ, False, pid))):
        raise ctypes.WinError(ctypes.get_last_error())
    try:
        basics, times = (ctypes.c_size_t * _INFORMATION)(), [ctypes.c_uint64() for _ in range(4)]
        ask = ctypes.WinDLL("ntdll").NtQueryInformationProcess
        failed = ask(process, 0, basics, ctypes.sizeof(basics), None)
        _kernel.GetProcessTimes(process, *map(ctypes.byref, times))
        # A process keeps its parent's id after that has ended, and the id may have been given anew.
        if failed or times[0].value > _started.get(pid, times[0].value):
            raise OSError("the process cannot be read")
        _started[basics[_PARENT]] = times[0].value
        string = _number_at(process, basics[_PEB] + _TO_PARAMETERS, _POINTER) + _TO_COMMAND_LINE
        size, place = (
            _number_at(process, string, 2),
            _number_at(process, string + _POINTER, _POINTER),
        )
        program, *words = _words_in(
            _memory(process, place, size).decode("utf-16-le", "surrogatepass")
        )
        return basics[_PARENT], [os.path.basename(program).lower().removesuffix(".exe"), *words]
    finally:
        _kernel.CloseHandle(process)


def _memory(process: wintypes.HANDLE, address: int, size: int) -> bytes:
    found = ctypes.create_string_buffer(size)
    if not _kernel.ReadProcessMemory(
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
    _kernel.LocalFree(found)
    return words


def write(file: int, data: memoryview) -> int:
    """A console would read our UTF-8 by its code page, and print our escapes."""
    handle, mode = wintypes.HANDLE(msvcrt.get_osfhandle(file)), wintypes.DWORD()
    if not _kernel.GetConsoleMode(handle, ctypes.byref(mode)):
        return os.write(file, data)
    _kernel.SetConsoleMode(handle, mode.value | _TAKES_ESCAPES)
    try:
        with open(file, "wb", closefd=False) as console:  # which Python writes as UTF-16
            console.write(bytes(data).decode(errors="replace").encode())
    finally:
        _kernel.SetConsoleMode(handle, mode.value)
    return len(data)


def has_input(pipe: int, seconds: float) -> bool:
    """As select(), which takes only sockets here. A file, or a pipe that has ended, has some."""
    handle, waiting = wintypes.HANDLE(msvcrt.get_osfhandle(pipe)), wintypes.DWORD()
    deadline = time.monotonic() + seconds
    while _kernel.PeekNamedPipe(handle, None, 0, None, ctypes.byref(waiting), None):
        if waiting.value or time.monotonic() >= deadline:
            return bool(waiting.value)
        time.sleep(0.002)
    return True


def shell_beside(git: str) -> str | None:
    """Git for Windows has one, but by default puts only its `cmd` folder on PATH."""
    folder = os.path.dirname(os.path.dirname(git))
    for top in folder, os.path.dirname(folder):
        if os.path.isfile(shell := os.path.join(top, "bin", "sh.exe")):
            return shell
    return None
