"""How a launcher and the worker speak. src/native/launcher.c has the launcher's half in C.

A launcher connects, once for each call, to a Unix socket in a folder that only the user can enter.

    ticket    in the environment: the socket's path, but for git's process id at its end
    request   its parent, terminal columns (-1 for no terminal), the arguments; each ends with NUL
    reply     exit status, size of stdout, size of stderr, as native 64-bit numbers; then both

Without a compiler this is loaded for every file of a diff, so it imports next to nothing.
"""

import sys

assert sys.platform != "win32"
import posix  # noqa: E402

_NUMBER_BYTES = 8
_ENCODING = sys.getfilesystemencoding(), "surrogateescape"


def is_private(folder: str) -> bool:
    try:
        found = posix.lstat(folder)
    except OSError:
        return False
    return found.st_mode & 0o170077 == 0o040000 and found.st_uid == posix.geteuid()


def request_of(parent: int, columns: int, words: list[str]) -> bytes:
    return "".join([f"{word}\0" for word in (parent, columns, *words)]).encode(*_ENCODING)


def parse_request(request: bytes) -> tuple[int, int, list[str]]:
    """Raises ValueError unless it is whole."""
    parent, columns, *words, end = request.decode(*_ENCODING).split("\0")
    if end or not words:
        raise ValueError("not a request")
    return int(parent), int(columns), words


def reply_of(status: int, output: bytes, errors: bytes) -> bytes:
    header = [n.to_bytes(_NUMBER_BYTES, sys.byteorder) for n in (status, len(output), len(errors))]
    return b"".join((*header, output, errors))


def parse_reply(reply: bytes) -> tuple[int, bytes, bytes] | None:
    """None unless it is whole."""
    size = _NUMBER_BYTES
    status, out_size, err_size = (
        int.from_bytes(reply[n * size : (n + 1) * size], sys.byteorder) for n in range(3)
    )
    if len(reply) != 3 * size + out_size + err_size:
        return None
    return status, reply[3 * size : 3 * size + out_size], reply[3 * size + out_size :]
