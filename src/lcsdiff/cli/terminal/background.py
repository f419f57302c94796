"""Ask the terminal whether it is light or dark."""

import os
import re
import sys
import time
from contextlib import suppress
from functools import cache
from typing import NamedTuple

_SECONDS_FOR_AN_ANSWER = 0.5
_SECONDS_OVER_SSH = 2.0
_SECONDS_FOR_A_STRAGGLER = 0.1  # a multiplexer answers the second question, and hands on the first
# Every terminal answers the second question, so one that ignores the first costs little time.
_ASK_BACKGROUND, _ASK_IDENTITY = b"\x1b]11;?\x1b\\", b"\x1b[c"
_BACKGROUND, _IDENTITY = rb"\x1b\]11;[^\a\x1b]*(?:\a|\x1b\\)", rb"\x1b\[\?[\d;]*c"


class Answer(NamedTuple):
    ground: str = ""  # light, dark, or unknown
    is_owed: bool = False  # it may yet come, and be taken for keys


@cache
def asked() -> Answer:
    """Only from the foreground, and before a pager runs: it would take the answer for keys."""
    env = os.environ
    # A dumb one, such as lazygit's, prints the question. GNU screen has no one ground to tell.
    is_screen = "STY" in env or (env.get("TERM", "").startswith("screen") and "TMUX" not in env)
    if sys.platform == "win32" or env.get("TERM") == "dumb" or is_screen:
        return Answer()
    with suppress(ImportError, OSError):
        import termios

        with suppress(termios.error), open("/dev/tty", "r+b", buffering=0) as tty:
            if os.tcgetpgrp(tty.fileno()) == os.getpgrp() and "GIT_DIFF_PATH_COUNTER" not in env:
                usual, raw = termios.tcgetattr(tty), termios.tcgetattr(tty)
                raw[3] &= ~(termios.ICANON | termios.ECHO)
                termios.tcsetattr(tty, termios.TCSANOW, raw)
                try:
                    return _answer(tty.fileno())
                finally:
                    termios.tcsetattr(tty, termios.TCSANOW, usual)
    return Answer()


def may_answer_late() -> bool:
    return bool(asked.cache_info().currsize) and asked().is_owed


def _answer(tty: int) -> Answer:
    from select import select

    if select([tty], [], [], 0)[0]:  # keys that were typed ahead are not ours to read
        return Answer()
    os.write(tty, _ASK_BACKGROUND + _ASK_IDENTITY)
    patience = _SECONDS_OVER_SSH if "SSH_CONNECTION" in os.environ else _SECONDS_FOR_AN_ANSWER
    said = b""
    for wanted, seconds in (_IDENTITY, patience), (_BACKGROUND, _SECONDS_FOR_A_STRAGGLER):
        deadline = time.monotonic() + seconds
        while not re.search(wanted, said):
            is_ready = select([tty], [], [], max(deadline - time.monotonic(), 0))[0]
            if not (byte := os.read(tty, 1) if is_ready else b""):
                return Answer(_ground_in(said), is_owed=True)
            said += byte
    return Answer(_ground_in(said))


def _ground_in(answer: bytes) -> str:
    if not (
        match := re.search(rb"rgba?:([\da-f]{2})\w*/([\da-f]{2})\w*/([\da-f]{2})", answer.lower())
    ):
        return ""
    red, green, blue = (int(digits, 16) for digits in match.groups())
    return "light" if 2 * red + 7 * green + blue > 1280 else "dark"
