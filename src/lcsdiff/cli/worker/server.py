"""Stay on after the first file, and answer the launcher for the rest of one git run.

A request that is not answered makes the launcher run the Python driver, so a failure here only
needs to close the connection.
"""

import _thread
import errno
import os
import select
import signal
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

from lcsdiff.children import end_forked_child
from lcsdiff.cli.diffing.one_file import Rendered
from lcsdiff.cli.terminal.output import Terminal, complaints
from lcsdiff.git.caller import ancestors
from lcsdiff.git.caller.ancestors import Process

assert sys.platform != "win32"
from lcsdiff.cli.worker import wire  # noqa: E402

# The processes between git and the launcher are empty where there are none.
Answer = Callable[[list[str], Terminal, list[Process]], Rendered | None]

_MAX_REQUEST_BYTES = 1 << 20
_SECONDS_IDLE = 5  # git may wait for hours on its pager; the next file then starts a new worker
_SECONDS_BETWEEN_LOOKS = 0.01
# Another worker has just removed the folder, or listens already; or no process can be spared.
_PASSING_FAULTS = (errno.ENOENT, errno.EADDRINUSE, errno.EAGAIN, errno.ENOMEM)
_REMEDY = "remove it, or set TMPDIR to another folder"


def start_worker(ticket: str, git: int, answer: Answer) -> list[str]:
    """Returns a note if it cannot, and will not be able to next time either."""
    folder, path = os.path.dirname(ticket), f"{ticket}{git}"
    try:
        with suppress(FileExistsError):
            os.mkdir(folder, 0o700)
        if wire.is_private(folder):
            _fork_worker(path, git, answer)
        elif os.path.lexists(folder):
            return [f"this diff is slow, as {folder} is not a private folder of yours; {_REMEDY}"]
    except OSError as error:
        if error.errno not in _PASSING_FAULTS:
            return [f"this diff is slow, as {folder} takes no socket ({error.strerror}); {_REMEDY}"]
    return []


def _fork_worker(path: str, git: int, answer: Answer) -> None:
    # Listening starts before the fork, so that the next call cannot come too early.
    with socket.socket(socket.AF_UNIX) as listener:
        _sweep(os.path.dirname(path))
        listener.bind(path)
        listener.listen()
        if os.fork():
            return
        try:
            _detach(path)
            _thread.start_new_thread(_end_with_git, (git, path))
            while select.select([listener], [], [], _SECONDS_IDLE)[0]:
                _serve(listener.accept()[0], git, answer)
        finally:
            _end(path)


def _sweep(folder: str) -> None:
    """Remove the sockets of workers that were killed."""
    for name in os.listdir(folder):
        with socket.socket(socket.AF_UNIX) as probe, suppress(OSError):
            probe.setblocking(False)
            try:
                probe.connect(f"{folder}/{name}")
            except ConnectionRefusedError:
                os.unlink(f"{folder}/{name}")


def _detach(path: str) -> None:
    """Let go of all that git handed down: a pager or a filter waits for its pipe to close."""
    for number in signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT:
        signal.signal(number, lambda *_: _end(path))
    nowhere = os.open(os.devnull, os.O_RDWR)
    listed = map(int, os.listdir("/dev/fd")) if os.path.isdir("/dev/fd") else ()
    for file in {*range(256), *listed}:  # the BSDs list only the first three
        with suppress(OSError):
            if os.get_inheritable(file):  # what we opened ourselves is not
                os.dup2(nowhere, file)


def _end_with_git(git: int, path: str) -> None:
    """In a thread, so that it works in the middle of a long file too."""
    while ancestors.is_running(git):
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    _end(path)


def _end(path: str) -> NoReturn:
    with suppress(OSError):
        os.unlink(path)
        os.rmdir(os.path.dirname(path))  # unless other workers are in it
    end_forked_child()


def _serve(connection: socket.socket, git: int, answer: Answer) -> None:
    with connection, suppress(Exception):
        request = b""
        while len(request) < _MAX_REQUEST_BYTES and (piece := connection.recv(1 << 16)):
            request += piece
        parent, columns, words = wire.parse_request(request)
        terminal = Terminal(columns >= 0, max(columns, 0))
        chain = ancestors.up_to_git(parent) if parent != git else [Process(git, [])]
        if chain[-1].pid == git and (rendered := answer(words, terminal, chain[:-1])):
            errors = complaints(rendered.notes)
            connection.sendall(wire.reply_of(rendered.status, rendered.output, errors))
