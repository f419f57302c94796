"""Settle the view and the pager of a command that prints a whole change, as our pager would."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from lcsdiff.cli.diffing.settings import Setup, settle
from lcsdiff.cli.options.diffing import ChangeFlags
from lcsdiff.cli.terminal.output import Terminal, terminal
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config

_KEYS = "pager.lcsdiff", "pager.diff"


def settled_and_paged(
    flags: ChangeFlags, config: Config, call: GitCall, start_folder: Callable[[], str] = str
) -> tuple[Setup, Terminal, AbstractContextManager[None] | None]:
    if not (screen := terminal()).is_tty:
        return settle(flags, config, screen, call, start_folder), screen, None
    from lcsdiff.cli.terminal.paging import is_paged_by_us, paged, pager_for

    usual = "pretty" if is_paged_by_us(config, "diff") else "unified"
    screen = screen._replace(pager=pager_for(config, *_KEYS) if flags.paging else "")
    setup = settle(flags, config, screen, call, start_folder, usual_format=usual)
    if flags.paging and setup.view.format == "unified":  # a painter of diffs can read only that
        screen = screen._replace(pager=pager_for(config, *_KEYS, takes_patches=True))
    return setup, screen, paged(screen.pager) if screen.pager else None
