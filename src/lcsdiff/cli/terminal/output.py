"""Stdout, stderr, the pager and the progress line."""

import errno
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeVar

from lcsdiff.errors import LcsdiffError
from lcsdiff.text import one_line

TROUBLE = 2
STDOUT, STDERR = 1, 2
_SECONDS_BEFORE_PROGRESS = 0.5
_SECONDS_BETWEEN_PROGRESS = 0.1

Item = TypeVar("Item")


class Terminal(NamedTuple):
    """What stdout is."""

    is_tty: bool = False
    columns: int = 0  # 0 when unknown
    pager: str = ""  # the command that we will send it through


def terminal() -> Terminal:
    try:
        return Terminal(True, os.get_terminal_size(STDOUT).columns)
    except OSError:
        return Terminal()


def write(data: bytes, file: int = STDOUT) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[_write(file, rest) :]
        except BlockingIOError:  # some other program left the pipe non-blocking
            time.sleep(0.005)
        except BrokenPipeError:
            raise
        except OSError as error:
            if error.errno == errno.EINVAL:  # how Windows says that a pipe is closed
                raise BrokenPipeError from None
            raise LcsdiffError(f"cannot write the output: {error.strerror}") from None


def _write(file: int, data: memoryview) -> int:
    if sys.platform == "win32" and os.isatty(file):
        from lcsdiff.windows import streams

        return streams.write(file, data)
    return os.write(file, data)


def say(lines: Iterable[str], file: int = STDOUT) -> None:
    write("".join(line + "\n" for line in lines).encode(errors="backslashreplace"), file)


def complaints(messages: Iterable[str]) -> bytes:
    return "".join(f"lcsdiff: {one_line(message)}\n" for message in messages).encode()


def complain(*messages: str) -> None:
    with suppress(OSError, LcsdiffError):
        write(complaints(messages), STDERR)


def with_progress(items: Iterable[Item], total: int, label: str) -> Iterator[Item]:
    """Count on a terminal's stderr, once the work has proved slow."""
    if not os.isatty(STDERR):
        yield from items
        return
    due, drawn = time.monotonic() + _SECONDS_BEFORE_PROGRESS, False
    try:
        for done, item in enumerate(items, 1):
            if time.monotonic() >= due:
                write(f"\r{label}: {100 * done // total}% ({done}/{total})".encode(), STDERR)
                due, drawn = time.monotonic() + _SECONDS_BETWEEN_PROGRESS, True
            yield item
    finally:
        if drawn:
            write(b"\r\x1b[K", STDERR)
