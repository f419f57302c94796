"""What the terminal can do: how many colours, on a light or a dark ground, and links."""

import os
import re
import sys
import time
from contextlib import suppress
from functools import cache

from lcsdiff.cli.options.diffing import OwnFlags
from lcsdiff.cli.terminal.output import STDOUT, Terminal
from lcsdiff.git.process import GitError, GitMissingError, git_line
from lcsdiff.regexes import compiled_later
from lcsdiff.text import to_os
from lcsdiff.views.style import ViewOptions

_TRUE_COLOR = 1 << 24
_MODERN = compiled_later("kitty|alacritty|foot|ghostty|wezterm|iterm|vscode", re.IGNORECASE)
_SECONDS_FOR_AN_ANSWER = 0.5
_SECONDS_OVER_SSH = 2.0  # an answer that comes too late is typed into the pager
# Every terminal answers the second question, so we need not wait for one that ignores the first.
_ASK_BACKGROUND, _ASK_IDENTITY = b"\x1b]11;?\x1b\\", b"\x1b[c"


def with_looks(view: ViewOptions, chosen: OwnFlags, terminal: Terminal) -> ViewOptions:
    env = os.environ
    is_modern = bool(_MODERN.search(env.get("TERM", "") + env.get("TERM_PROGRAM", "")))
    if env.get("COLORTERM") in ("truecolor", "24bit") or is_modern or "WT_SESSION" in env:
        colors = _TRUE_COLOR
    else:
        colors = 256 if re.search("256|direct", env.get("TERM", "")) else 16
    theme = chosen.theme
    if theme == "auto" and colors > 16:
        theme = (terminal.is_tty and _asked_theme()) or _announced_theme()
    view = view._replace(colors=colors, is_light=theme == "light")
    takes_links = is_modern or not {"VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION"}.isdisjoint(env)
    wants_links = chosen.links == "always" or (
        chosen.links == "auto" and takes_links and view.watched
    )
    if not wants_links or view.format != "pretty":
        return view
    if env.get("TERM_PROGRAM") == "vscode":
        return view._replace(link_start="vscode://file", link_to_line=":", link_folder=_top())
    return view._replace(link_start=f"file://{_host()}", link_to_line="#", link_folder=_top())


def _host() -> str:
    if sys.platform == "win32":
        return ""
    return re.sub(r"(?a)[^\w.-]", "", os.uname().nodename)


def _top() -> bytes:
    try:
        return to_os(git_line("rev-parse", "--show-toplevel"))
    except (GitError, GitMissingError):
        return os.getcwdb()


def _announced_theme() -> str:
    background = os.environ.get("COLORFGBG", "").rpartition(";")[2]
    return "light" if background in ("7", "15") else "dark"


@cache
def _asked_theme() -> str:
    """Only from the foreground, and before a pager runs: it would take the answer for keys."""
    # A dumb one, such as lazygit's, prints the question and never answers.
    if sys.platform == "win32" or os.environ.get("TERM") == "dumb":
        return ""
    with suppress(ImportError, OSError):
        import termios

        if os.tcgetpgrp(STDOUT) == os.getpgrp() and "GIT_DIFF_PATH_COUNTER" not in os.environ:
            with suppress(termios.error), open("/dev/tty", "r+b", buffering=0) as tty:
                usual, raw = termios.tcgetattr(tty), termios.tcgetattr(tty)
                raw[3] &= ~(termios.ICANON | termios.ECHO)
                termios.tcsetattr(tty, termios.TCSANOW, raw)
                try:
                    return _theme_in(_answer(tty.fileno()))
                finally:
                    termios.tcsetattr(tty, termios.TCSANOW, usual)
    return ""


def _answer(tty: int) -> bytes:
    from select import select

    if select([tty], [], [], 0)[0]:  # keys that were typed ahead are not ours to read
        return b""
    os.write(tty, _ASK_BACKGROUND + _ASK_IDENTITY)
    seconds = _SECONDS_OVER_SSH if "SSH_CONNECTION" in os.environ else _SECONDS_FOR_AN_ANSWER
    answer, deadline = b"", time.monotonic() + seconds
    while not re.search(rb"\x1b\[\?[\d;]*c", answer):
        if not select([tty], [], [], max(deadline - time.monotonic(), 0))[0]:
            break
        answer += (byte := os.read(tty, 1))
        if not byte:
            break
    return answer


def _theme_in(answer: bytes) -> str:
    if not (
        match := re.search(rb"rgba?:([\da-f]{2})\w*/([\da-f]{2})\w*/([\da-f]{2})", answer.lower())
    ):
        return ""
    red, green, blue = (int(digits, 16) for digits in match.groups())
    return "light" if 2 * red + 7 * green + blue > 1280 else "dark"
