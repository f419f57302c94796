"""Stay on after the first file, and answer the launcher for the rest of one git run.

The launcher (src/native/launcher.c) connects to an abstract Unix socket, one call a connection.

    ticket    in the environment: socket name, digest of the surroundings, git's process id
    request   digest, terminal columns (-1 for no terminal), the arguments; each ends with NUL
    reply     exit status, size of stdout, size of stderr, as native 64-bit numbers; then both

A request that is not answered makes the launcher run the Python driver, so a failure here only
needs to close the connection.
"""

import os
import select
import socket
import struct
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress

from lcsdiff.children import end_forked_child
from lcsdiff.cli.output import Terminal, complaints
from lcsdiff.cli.render import Rendered

Render = Callable[[Sequence[str], Terminal], Rendered]

_REPLY_HEADER = struct.Struct("=QQQ")
_CREDENTIALS = struct.Struct("=iII")  # process, user, group
_MAX_REQUEST_BYTES = 1 << 20


def start_worker(ticket: str, render: Render) -> None:
    # Listening starts before the fork, so that the next call cannot come too early.
    with suppress(OSError, ValueError, AttributeError), socket.socket(socket.AF_UNIX) as listener:
        name, digest, git = ticket.split()
        git_ended = os.pidfd_open(int(git))
        listener.bind(f"\0{name}")
        listener.listen()
        if os.fork():
            return
        try:
            _detach()
            threading.Thread(target=_end_with_git, args=(git_ended,), daemon=True).start()
            while True:
                _answer(listener.accept()[0], digest, render)
        finally:
            end_forked_child()


def parse_request(request: bytes, digest: str) -> tuple[list[str], Terminal]:
    """Raises ValueError unless it is whole, and from our own surroundings."""
    theirs, columns, *words, end = os.fsdecode(request).split("\0")
    if theirs != digest or end or not words:
        raise ValueError("not a request for this worker")
    return words, Terminal(int(columns) >= 0, max(int(columns), 0))


def _detach() -> None:
    """Let go of all that git handed down: a pager or a filter waits for its pipe to close."""
    nowhere = os.open(os.devnull, os.O_RDWR)
    for file in map(int, os.listdir("/proc/self/fd")):
        with suppress(OSError):
            if os.get_inheritable(file):  # what we opened ourselves is not
                os.dup2(nowhere, file)


def _end_with_git(git_ended: int) -> None:
    """In a thread, so that it works in the middle of a long file too."""
    select.select([git_ended], [], [])
    end_forked_child()


def _answer(connection: socket.socket, digest: str, render: Render) -> None:
    with connection, suppress(Exception):
        peer = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, _CREDENTIALS.size)
        if _CREDENTIALS.unpack(peer)[1] != os.geteuid():
            return
        request = b""
        while len(request) < _MAX_REQUEST_BYTES and (piece := connection.recv(1 << 16)):
            request += piece
        rendered = render(*parse_request(request, digest))
        errors = complaints(rendered.notes)
        header = _REPLY_HEADER.pack(rendered.status, len(rendered.output), len(errors))
        connection.sendall(b"".join((header, rendered.output, errors)))
