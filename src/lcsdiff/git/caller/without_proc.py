"""A process's parent and command line where there is no /proc: from the system, or from ps."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress

from lcsdiff.programs import program
from lcsdiff.text import from_os

# From <sys/sysctl.h> and <sys/proc_info.h>. A test holds them to those headers.
CTL_KERN, KERN_PROCARGS2 = 1, 49
PROC_PIDT_SHORTBSDINFO, SHORT_INFO_BYTES, PARENT_OFFSET = 13, 64, 4
_INT_BYTES = 4
_MAX_ARGUMENT_BYTES = 1 << 18
_MOST_SPACES_IN_A_PATH = 20
_FREE_TEXT = ("-S", "-G", "-L", "--grep", "--author", "--committer", "--format", "--pretty")


def read_process(pid: int) -> tuple[int, list[str]]:
    if sys.platform == "win32":  # a ps there is a port's, and knows only that port's processes
        from lcsdiff.windows import processes

        return processes.read_process(pid)
    if sys.platform == "darwin":
        with suppress(ImportError, OSError, AttributeError):
            return _from_macos(pid)
    return _from_ps(pid)


def arguments_in(procargs: bytes) -> list[str]:
    """Their count, the program's path, padding, the arguments; and then the environment."""
    count = int.from_bytes(procargs[:_INT_BYTES], sys.byteorder)
    rest = procargs[_INT_BYTES:].partition(b"\0")[2].lstrip(b"\0")
    return from_os(rest).split("\0")[:count]


def words_in(line: str, exists: Callable[[str], bool]) -> list[str]:
    """ps joins the words with spaces, and `Report -web.txt` must not come apart into a -w.

    Git takes no option after a path, and a path that is not after `--` must exist. After a free
    text nothing can be told, so the rest is dropped: too much is then shown, never too little.
    """
    pieces = line.split(" ")
    if os.path.basename(pieces[0]) != "git":
        return pieces
    words: list[str] = []
    at = 0
    while at < len(pieces):
        ends = range(min(at + _MOST_SPACES_IN_A_PATH, len(pieces)), at + 1, -1)
        end = next((end for end in ends if exists(" ".join(pieces[at:end]))), at + 1)
        if "commit" in words and pieces[at].endswith(":"):  # a trailer: up to the next option
            end = next((n for n in range(at + 1, len(pieces)) if pieces[n][:1] == "-"), len(pieces))
        words.append(word := " ".join(pieces[at:end]))
        is_free = word.startswith(_FREE_TEXT) or ("*" in word and not word.startswith("-"))
        if is_free and "commit" not in words:
            break
        at = end
    return words


def _from_macos(pid: int) -> tuple[int, list[str]]:
    import ctypes

    system = ctypes.CDLL(None)
    info, procargs = map(ctypes.create_string_buffer, (SHORT_INFO_BYTES, _MAX_ARGUMENT_BYTES))
    name, size = (ctypes.c_int * 3)(CTL_KERN, KERN_PROCARGS2, pid), ctypes.c_size_t(len(procargs))
    nothing = ctypes.c_size_t(0)
    got = system.proc_pidinfo(pid, PROC_PIDT_SHORTBSDINFO, nothing, info, SHORT_INFO_BYTES)
    failed = system.sysctl(name, len(name), procargs, ctypes.byref(size), None, nothing)
    # Into a buffer that is too small, macOS puts the end of the list.
    if got != SHORT_INFO_BYTES or failed or size.value >= len(procargs):
        raise OSError("the process cannot be read")
    parent = int.from_bytes(info.raw[PARENT_OFFSET:][:_INT_BYTES], sys.byteorder)
    return parent, arguments_in(procargs.raw[: size.value])


def _from_ps(pid: int) -> tuple[int, list[str]]:
    import subprocess

    command = [program("ps"), "-ww", "-o", "ppid=", "-o", "args=", "-p", str(pid)]
    parent, line = from_os(subprocess.run(command, capture_output=True).stdout).split(None, 1)
    start = os.environ.get("GIT_PREFIX", "")
    return int(parent), words_in(line.rstrip("\n"), lambda path: os.path.lexists(start + path))
