"""Hand one file to the worker, or else run the command: the twin of src/native/launcher.c.

Without a compiler this runs for every file of a diff, so it imports next to nothing: not even `os`.
"""

import gc
import sys

assert sys.platform != "win32"
import posix  # noqa: E402

from lcsdiff.cli.worker import wire  # noqa: E402

_ENCODING = sys.getfilesystemencoding()
_INTERRUPTED = 130
_LONGEST_TMPDIR = 56  # a socket's whole path must fit in 104 bytes on macOS and the BSDs
_DIGEST_PRIME = (1 << 64) - 59


def launch() -> None:
    gc.disable()  # loading modules makes no garbage
    try:
        name, ticket = _variable(b"LCSDIFF_COMMAND") or "", _variable(b"LCSDIFF_TICKET")
        _start(name, _try_worker(name) if ticket is None else ticket)
    except KeyboardInterrupt:
        posix._exit(_INTERRUPTED)


def _start(name: str, ticket: str) -> None:
    from lcsdiff.cli import bundle

    bundle.install(__file__.removesuffix("/cli/launcher.py"))
    import os

    from lcsdiff.cli.environment import tidy_environment
    from lcsdiff.git import ahead

    for ours in "LCSDIFF_COMMAND", "LCSDIFF_TICKET":
        os.environ.pop(ours, None)
    tidy_environment()
    if name != "lcsdiff" or sys.argv[1:2] == ["pager"]:
        ahead.ask(ahead.CONFIG)
        ahead.ask(ahead.LAYOUT)
    if name != "lcsdiff":
        ahead.ask(ahead.SHORT_ID)
    from lcsdiff.cli.main import launched

    launched(name, ticket)


def _variable(name: bytes) -> str | None:
    value = posix.environ.get(name)
    return None if value is None else value.decode(_ENCODING, "surrogateescape")


def _try_worker(name: str) -> str:
    """Returns only if no worker answered: where one is to listen, or nothing."""
    is_wanted = _variable(b"LCSDIFF_NO_WORKER") in (None, "", "0") and name != "git-lcsdiff"
    if not is_wanted or not (counter := _variable(b"GIT_DIFF_PATH_COUNTER")):
        return ""
    folder, start = _folder(), f"{_digest_surroundings(name):x}-"
    if wire.is_private(folder):
        _answer_from(f"{folder}/{start}{posix.getppid()}")
        if counter != "1":
            _answer_from_any(folder, start)
    return f"{folder}/{start}"


def _folder() -> str:
    top = _variable(b"TMPDIR") or ""
    is_usable = top[:1] == "/" and len(top.encode(errors="replace")) <= _LONGEST_TMPDIR
    top = top if is_usable and posix.access(top, posix.W_OK) else "/tmp"
    return f"{top}/lcsdiff-{posix.geteuid()}"


def _digest_surroundings(name: str) -> int:
    """A worker answers only calls whose program, folder and environment are its own."""
    each_files_own = b"GIT_DIFF_PATH_", b"BASE="
    entries = (b"=".join(entry) for entry in posix.environ.items())
    kept = b"\0".join([entry for entry in entries if not entry.startswith(each_files_own)])
    pids = "/proc/self/ns/pid"  # containers can share /tmp, and each counts from 1
    space = posix.access(pids, posix.F_OK) and posix.stat(pids).st_ino
    here = name, sys.argv[0], posix.stat(".")[1:3], space
    return int.from_bytes(ascii(here).encode() + kept) % _DIGEST_PRIME


def _answer_from_any(folder: str, start: str) -> None:
    """Where a shell stands between, our parent is not git. A worker knows its own git's calls."""
    try:
        names = posix.listdir(folder)
    except OSError:
        return
    for name in names:
        if name.startswith(start):
            _answer_from(f"{folder}/{name}")


def _answer_from(path: str) -> None:
    if not (reply := wire.parse_reply(_ask(path))):
        return
    status, output, errors = reply
    try:
        written = posix.write(1, output)
    except OSError:  # the driver will find the same, and knows what to do
        return
    if written < len(output) or errors:
        from lcsdiff.cli.main import finish_reply

        finish_reply(output[written:], errors, status)
    posix._exit(status)


def _ask(path: str) -> bytes:
    import _socket

    columns = posix.get_terminal_size(1).columns if posix.isatty(1) else -1
    pieces = []
    try:
        worker = _socket.socket(_socket.AF_UNIX)
        worker.connect(path)
        worker.sendall(wire.request_of(posix.getppid(), columns, sys.argv[1:]))
        worker.shutdown(_socket.SHUT_WR)
        while piece := worker.recv(1 << 16):
            pieces.append(piece)
    except OSError:
        return b""
    return b"".join(pieces)
