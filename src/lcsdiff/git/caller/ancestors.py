"""The processes that started this one. Git tells a driver none of its options, but they show."""

import os
import sys
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.text import from_os

_MAX_ANCESTORS = 24  # a hook manager, npx and their shells can all stand between
DIFFTOOL_HELPER = "git-difftool--helper"


class Process(NamedTuple):
    pid: int
    words: list[str]


def up_to_git(pid: int = 0) -> list[Process]:
    """From that process, or our parent, to the nearest git; or nothing if none can be seen."""
    chain, pid = [], pid or os.getppid()
    with suppress(OSError, ValueError, IndexError):
        for _ in range(_MAX_ANCESTORS):
            parent, words = _read(pid)
            chain.append(Process(pid, words))
            if os.path.basename(words[0]) in ("git", "git-diff"):
                return chain
            pid = parent
    return []


def can_be_read() -> bool:
    """Whether this system shows the command lines of a user's own processes."""
    try:
        return bool(_read(os.getpid())[1])
    except (OSError, ValueError, IndexError):
        return False


def is_running(pid: int) -> bool:
    """Only /proc tells cheaply of one that has ended, and that its parent has yet to ask about."""
    try:
        os.kill(pid, 0)
        return not _has_proc() or _status(pid)[0] != b"Z"
    except (OSError, IndexError):
        return False


def stop_git() -> None:
    """Our reader has gone. Git would call us for every other file; its own diff ends by SIGPIPE."""
    if sys.platform != "win32" and (chain := up_to_git()):
        import signal

        with suppress(OSError):
            if _shares_our_output(chain):
                os.kill(chain[-1].pid, signal.SIGPIPE)


def _shares_our_output(chain: list[Process]) -> bool:
    """A wrapper script may have made a pipe of its own."""
    if _has_proc():
        return os.path.samestat(os.fstat(1), os.stat(f"/proc/{chain[-1].pid}/fd/1"))
    return all(
        ("-c" in words[:2] and "|" not in "".join(words)) or DIFFTOOL_HELPER in "".join(words[:2])
        for _, words in chain[:-1]
    )


def _has_proc() -> bool:
    return sys.platform != "win32" and os.path.exists("/proc/self/stat")


def _status(pid: int) -> list[bytes]:
    with open(f"/proc/{pid}/stat", "rb", buffering=0) as status:
        return status.read().rpartition(b")")[2].split()


def _read(pid: int) -> tuple[int, list[str]]:
    """Its parent and its command line."""
    if _has_proc():
        with open(f"/proc/{pid}/cmdline", "rb", buffering=0) as line:
            return int(_status(pid)[1]), from_os(line.read()).split("\0")[:-1]
    from lcsdiff.git.caller import without_proc

    return without_proc.read_process(pid)
