"""Run a command as a person would: on a terminal."""

import os
import re
import select
import struct
import subprocess
from contextlib import suppress

from sandbox import IS_WINDOWS, needs_posix

if not IS_WINDOWS:
    import fcntl
    import termios


def _opened(columns):
    needs_posix("a pseudo-terminal")
    screen, device = os.openpty()
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
    return screen, device


def on_terminal(repo, *command, env=None, columns=100):
    screen, device = _opened(columns)
    env = repo.env | {"GIT_PAGER": "cat"} | (env or {})
    streams = {"stdin": subprocess.DEVNULL, "stdout": device, "stderr": device}
    with subprocess.Popen(command, cwd=repo.path, env=env, **streams):
        os.close(device)
        output = b""
        with suppress(OSError):  # how Linux says that the last writer has gone
            while piece := os.read(screen, 1 << 16):
                output += piece
    os.close(screen)
    return output.decode().replace("\r\n", "\n")


def uncolored(text):
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def emphasised(text):
    return re.findall(r"\x1b\[7m(.*?)\x1b\[m", text)


class Session:
    """A program on a terminal, to type at."""

    def __init__(self, repo, *command, env=None):
        self._screen, device = _opened(200)
        self.process = subprocess.Popen(
            command,
            cwd=repo.path,
            env=repo.env | (env or {}),
            **dict.fromkeys(("stdin", "stdout", "stderr"), device),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(device)
        self._unread = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self._screen)
        self.process.kill()
        self.process.wait()

    def type(self, keys):
        os.write(self._screen, keys.encode())
        return self

    def wait_for(self, pattern):
        """The match, in what has been shown since the last one."""
        while not (match := re.search(pattern, self._unread)):
            assert select.select([self._screen], [], [], 60)[0], self._unread
            self._unread += os.read(self._screen, 1 << 16).decode(errors="replace")
        self._unread = self._unread[match.end() :]
        return match
