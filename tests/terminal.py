"""Run a command as a person would: on a terminal."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios
from contextlib import suppress


def on_terminal(repo, *command, env=None, columns=100):
    screen, device = pty.openpty()
    fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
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
