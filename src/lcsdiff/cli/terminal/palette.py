"""Whether to use colour, and which: by git's rules and its `color.diff.*` slots."""

import os

from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.git.config import Config, as_flag
from lcsdiff.views.style import COLORBLIND, COLORS, PLAIN, Palette


def palette_for(
    when: str,
    config: Config,
    terminal: Terminal,
    *,
    for_programs: bool = False,
    is_colorblind: bool = False,
) -> Palette:
    """`when` is the flag's value, or empty."""
    if not when:
        wanted = config.get("color.diff", config.get("diff.color", config.get("color.ui", "auto")))
        when = "never" if for_programs else wanted
        when = "auto" if as_flag(when) else when.lower()
    if when == "auto":
        is_paged = terminal.pager or as_flag(os.environ.get("GIT_PAGER_IN_USE", ""))
        is_wanted = pager_takes_color(config) if is_paged else terminal.is_tty
        capable = os.environ.get("TERM") != "dumb" and not os.environ.get("NO_COLOR")
        when = "always" if is_wanted and capable else "never"
    if when != "always":
        return PLAIN
    slots = config.colors()
    slots.setdefault("context", slots.get("plain", ""))
    usual = COLORBLIND if is_colorblind else COLORS
    return usual._replace(**{slot: slots[slot] for slot in Palette._fields if slot in slots})


def pager_takes_color(config: Config) -> bool:
    return config.flag("color.pager", config.flag("pager.color", True))
