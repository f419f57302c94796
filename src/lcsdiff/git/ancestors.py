"""The processes that started this one. Git tells a driver none of its options, but they show."""

import os
import signal
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

_MAX_ANCESTORS = 24  # a hook manager, npx and their shells can all stand between


class Process(NamedTuple):
    pid: int
    words: list[str]


def up_to_git() -> list[Process]:
    """From our parent to the nearest git, or nothing if none can be seen."""
    chain = []
    with suppress(OSError, ValueError, IndexError):
        for process in _ancestors():
            chain.append(process)
            if os.path.basename(process.words[0]) in ("git", "git-diff"):
                return chain
    return []


def stop_git() -> None:
    """Our reader has gone. Git would call us for every other file; its own diff ends by SIGPIPE."""
    for git in up_to_git()[-1:]:
        with suppress(OSError):
            # A wrapper script may have made a pipe of its own.
            if os.path.samestat(os.fstat(1), os.stat(f"/proc/{git.pid}/fd/1")):
                os.kill(git.pid, signal.SIGPIPE)


def _ancestors() -> Iterator[Process]:
    read = _from_proc if os.path.exists("/proc/self/stat") else _from_ps
    pid = os.getppid()
    for _ in range(_MAX_ANCESTORS):
        parent, words = read(pid)
        yield Process(pid, words)
        pid = parent


def _from_proc(pid: int) -> tuple[int, list[str]]:
    with open(f"/proc/{pid}/stat", "rb") as status, open(f"/proc/{pid}/cmdline", "rb") as line:
        parent = int(status.read().rpartition(b")")[2].split()[1])
        return parent, os.fsdecode(line.read()).split("\0")[:-1]


def _from_ps(pid: int) -> tuple[int, list[str]]:
    """ps joins the words with spaces, so one that holds a space comes apart."""
    command = ["ps", "-ww", "-o", "ppid=", "-o", "args=", "-p", str(pid)]
    parent, *words = os.fsdecode(subprocess.run(command, capture_output=True).stdout).split()
    return int(parent), words
