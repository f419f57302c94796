"""Hand one file to the worker, or else run the command: the twin of src/native/launcher.c.

Without a compiler this runs for every file of a diff, so it imports next to nothing.
"""

import gc
import os
import sys

REPLY_FIELD_BYTES = 8
_INTERRUPTED = 130
_LONGEST_TMPDIR = 56  # a socket's whole path must fit in 104 bytes on macOS and the BSDs
_DIGEST_PRIME = (1 << 64) - 59


def launch() -> None:
    gc.disable()  # loading modules makes no garbage
    try:
        name, ticket = os.environ.pop("LCSDIFF_COMMAND", ""), os.environ.pop("LCSDIFF_TICKET", None)
        _start(name, _try_worker(name) if ticket is None else ticket)
    except KeyboardInterrupt:
        os._exit(_INTERRUPTED)


def _start(name: str, ticket: str) -> None:
    from lcsdiff.cli.environment import tidy_environment
    from lcsdiff.git import ahead

    tidy_environment()
    if name != "lcsdiff" or sys.argv[1:2] == ["pager"]:
        for question in ahead.CONFIG, ahead.LAYOUT, ahead.SHORT_ID:
            ahead.ask(question)
    from lcsdiff.cli.main import launched

    launched(name, ticket)


def _try_worker(name: str) -> str:
    """Returns only if no worker answered: where one is to listen, or nothing."""
    is_wanted = os.environ.get("LCSDIFF_NO_WORKER", "") in ("", "0") and name != "git-lcsdiff"
    if not is_wanted or "GIT_DIFF_PATH_COUNTER" not in os.environ:
        return ""
    folder, start = _folder(), f"{_digest_surroundings(name):x}-"
    if is_private(folder):
        _answer_from(f"{folder}/{start}{os.getppid()}")
        if os.environ["GIT_DIFF_PATH_COUNTER"] != "1":
            _answer_from_any(folder, start)
    return f"{folder}/{start}"


def is_private(folder: str) -> bool:
    try:
        found = os.lstat(folder)
    except OSError:
        return False
    return found.st_mode & 0o170077 == 0o040000 and found.st_uid == _user()


def _user() -> int:
    if sys.platform == "win32":
        return 0
    return os.geteuid()


def _folder() -> str:
    top = os.environ.get("TMPDIR", "")
    is_usable = top[:1] == "/" and len(top.encode(errors="replace")) <= _LONGEST_TMPDIR
    return f"{top if is_usable and os.access(top, os.W_OK) else '/tmp'}/lcsdiff-{_user()}"


def _digest_surroundings(name: str) -> int:
    """A worker answers only calls whose program, folder and environment are its own."""
    kept = [x for x in os.environ.items() if x[0] != "BASE" and "GIT_DIFF_PATH_" not in x[0]]
    pids = "/proc/self/ns/pid"  # containers can share /tmp, and each counts from 1
    here = name, sys.argv[0], os.stat(".")[1:3], os.path.exists(pids) and os.stat(pids).st_ino
    return int.from_bytes(ascii((here, kept)).encode()) % _DIGEST_PRIME


def _answer_from_any(folder: str, start: str) -> None:
    """Where a shell stands between, our parent is not git. A worker knows its own git's calls."""
    try:
        names = os.listdir(folder)
    except OSError:
        return
    for name in names:
        if name.startswith(start):
            _answer_from(f"{folder}/{name}")


def _answer_from(path: str) -> None:
    reply, size = _ask(path), REPLY_FIELD_BYTES
    status, out_size, err_size = (
        int.from_bytes(reply[n * size : (n + 1) * size], sys.byteorder) for n in range(3)
    )
    if len(reply) != 3 * size + out_size + err_size:
        return
    output, errors = reply[3 * size :][:out_size], reply[3 * size + out_size :]
    try:
        written = os.write(1, output)
    except OSError:  # the driver will find the same, and knows what to do
        return
    if written < out_size or errors:
        from lcsdiff.cli.main import finish_reply

        finish_reply(output[written:], errors, status)
    os._exit(status)


def _ask(path: str) -> bytes:
    if sys.platform == "win32":
        return b""
    import _socket

    columns = os.get_terminal_size(1).columns if os.isatty(1) else -1
    request = "".join([f"{word}\0" for word in (os.getppid(), columns, *sys.argv[1:])])
    pieces = []
    try:
        worker = _socket.socket(_socket.AF_UNIX)
        worker.connect(path)
        worker.sendall(request.encode(sys.getfilesystemencoding(), "surrogateescape"))
        worker.shutdown(_socket.SHUT_WR)
        while piece := worker.recv(1 << 16):
            pieces.append(piece)
    except OSError:
        return b""
    return b"".join(pieces)
