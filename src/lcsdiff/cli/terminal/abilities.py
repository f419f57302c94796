"""What the terminal can do: how many colours, on a light or a dark ground, and links."""

import os
import re
import sys
from functools import cache

from lcsdiff.cli.options.diffing import OwnFlags
from lcsdiff.cli.terminal.output import STDERR, Terminal
from lcsdiff.git.config import Config
from lcsdiff.git.process import GitError, GitMissingError, git_line
from lcsdiff.regexes import compiled_later
from lcsdiff.text import to_os
from lcsdiff.views.style import GROUNDS, ViewOptions

_TRUE_COLOR = 1 << 24
_MODERN = compiled_later("kitty|alacritty|foot|ghostty|wezterm|iterm|vscode", re.IGNORECASE)


def with_looks(
    view: ViewOptions, chosen: OwnFlags, terminal: Terminal, config: Config
) -> ViewOptions:
    env = os.environ
    is_modern = bool(_MODERN.search(env.get("TERM", "") + env.get("TERM_PROGRAM", "")))
    if env.get("COLORTERM") in ("truecolor", "24bit") or is_modern or "WT_SESSION" in env:
        colors = _TRUE_COLOR
    else:
        colors = 256 if re.search("256|direct", env.get("TERM", "")) else 16
    theme = chosen.theme
    if theme == "auto" and colors > 16:
        # While we filter for `git add -p`, git waits, and the keyboard is free.
        may_ask = terminal.is_tty or (view.keeps_text and os.isatty(STDERR))
        theme = (may_ask and _asked_theme()) or _announced_theme()
    if theme not in GROUNDS:
        from lcsdiff.views.syntax.styles import is_light

        view, theme = view._replace(style=theme), "light" if is_light(theme) else "dark"
    view = view._replace(colors=colors, is_light=theme == "light")
    takes_links = is_modern or not {"VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION"}.isdisjoint(env)
    wants_links = chosen.links == "always" or (
        chosen.links == "auto"
        and takes_links
        and view.watched
        and _pager_passes_links(terminal, config)
    )
    if not wants_links:
        return view
    if env.get("TERM_PROGRAM") == "vscode":
        return view._replace(link_start="vscode://file", link_to_line=":", link_folder=_top())
    return view._replace(link_start=f"file://{_host()}", link_to_line="#", link_folder=_top())


def _pager_passes_links(terminal: Terminal, config: Config) -> bool:
    from lcsdiff.cli.terminal import less, paging

    return less.passes_links(terminal.pager if terminal.is_tty else paging.pager_for(config))


def _asked_theme() -> str:
    from lcsdiff.cli.terminal.background import asked

    return asked().ground


def _host() -> str:
    if sys.platform == "win32":
        return ""
    return re.sub(r"(?a)[^\w.-]", "", os.uname().nodename)


@cache
def _top() -> bytes:
    try:
        return to_os(git_line("rev-parse", "--show-toplevel"))
    except (GitError, GitMissingError):
        return os.getcwdb()


def _announced_theme() -> str:
    background = os.environ.get("COLORFGBG", "").rpartition(";")[2]
    return "light" if background in ("7", "15") else "dark"
