"""`lcsdiff pager`: git's output in, the same with our diffs out."""

import os
from contextlib import ExitStack

from lcsdiff.cli.diffing.paged_commit import Painter
from lcsdiff.cli.diffing.paged_stream import Stream
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import GitFlags
from lcsdiff.cli.options.paging import PAGER, PagerFlags
from lcsdiff.cli.terminal.output import Terminal, complain, terminal
from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.git.caller import ancestors
from lcsdiff.git.caller.commandline import NO_CALL, GitCall, parse_git_call
from lcsdiff.git.config import Config, read_config

_STDIN = 0


def run(words: list[str]) -> int:
    chain = ancestors.up_to_git()
    call = parse_git_call(chain[-1].words) if chain else NO_CALL
    flags, operands = PagerFlags.parse(words)
    if answered(PAGER, flags):
        return 0
    if operands and call.command == "grep":  # under -O, git hands its pager the files
        from lcsdiff.cli.terminal.paging import open_in_pager

        return open_in_pager(read_config(), operands)
    if operands or os.isatty(_STDIN):
        raise LcsdiffError("pipe a patch in: git log -p | lcsdiff pager, or lcsdiff pager < FILE")
    # With nothing to show, the terminal is left alone: git may be using it for a prompt.
    if not (stream := Stream(_STDIN)).head:
        return 0
    config, screen, painter = _painter(flags, call)
    with ExitStack() as paging:
        if screen.pager:
            from lcsdiff.cli.terminal.paging import paged

            paging.enter_context(paged(screen.pager))
        stream.show(painter, call, config)
    return 0


def _painter(flags: PagerFlags, call: GitCall) -> tuple[Config, Terminal, Painter]:
    """A bad setting must not cost the user their log."""
    from_git = GitFlags()
    from_git.leave(call.arguments)
    for option in GitFlags.color, GitFlags.color_moved, GitFlags.ws_error_highlight:
        if from_git.given(option) and not flags.given(option):
            flags.choose(option, getattr(from_git, option.field))
    try:
        screen = _screen(flags, config := read_config())
        painter = Painter(flags, config, screen, call)
        complain(*painter.notes)
    except LcsdiffError as error:
        complain(describe(error))
        screen = _screen(flags, config := Config())
        painter = Painter(flags, config, screen, call)
    return config, screen, painter


def _screen(flags: PagerFlags, config: Config) -> Terminal:
    if not (screen := terminal()).is_tty or not flags.paging or flags.keep_lines:
        return screen
    from lcsdiff.cli.terminal.paging import pager_for

    return screen._replace(pager=pager_for(config))
