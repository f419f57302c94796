"""The pager's settings. Only those of looks apply, as git has chosen what to show."""

import os
from collections.abc import Sequence

from lcsdiff.cli.diffing.settings import Setup, settle
from lcsdiff.cli.options.diffing import DiffFlags
from lcsdiff.cli.options.paging import PagerFlags
from lcsdiff.cli.terminal.output import Terminal
from lcsdiff.cli.terminal.palette import pager_takes_color
from lcsdiff.diff.options import DiffOptions
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.config import Config
from lcsdiff.git.contents.plain_files import Files
from lcsdiff.patch.diffs import Sections


def setup_for(
    given: PagerFlags, config: Config, terminal: Terminal, call: GitCall, is_colored: bool
) -> Setup:
    flags = DiffFlags().overlay(given)
    # Git itself knows nothing of NO_COLOR, so on a terminal its colour is no sign of a wish.
    if is_colored and not flags.color and not (terminal.is_tty and os.environ.get("NO_COLOR")):
        flags.color = "always"
    if not flags.color and call.command and not pager_takes_color(config):
        flags.color = "never"
    if given.keep_lines:
        chosen = flags.format if flags.given(DiffFlags.format) else config.get("lcsdiff.format")
        flags.format = "unified" if chosen == "unified" or flags.color != "always" else "pretty"
        flags.fold, flags.links = False, "never"
    usual = "pretty" if terminal.is_tty else "unified"
    setup = settle(flags, config, terminal, call, usual_format=usual, keeps_text=given.keep_lines)
    view = setup.view._replace(word_diff="", line_prefix=b"", folder=b"")
    return setup._replace(
        view=view if not view.is_data else view._replace(format="unified", folds=False)
    )


def sections_for(
    setup: Setup, source: Files, config: Config, call: GitCall, prefixes: Sequence[bytes]
) -> Sections:
    chosen = setup.diff
    options = DiffOptions(
        algorithm=chosen.algorithm,
        work_limit=chosen.work_limit,
        context=config.number("diff.context", 3),
        inter_hunk_context=config.number("diff.interhunkcontext", 0),
        tidy=chosen.tidy,
        encoding=chosen.encoding,
    )
    # Where git's command line cannot be seen, its context may be one that was asked for.
    is_open = call.command and not call.has("-U", "--unified", "-W", "--function-context")
    context = chosen.context if is_open and setup.chosen.given(DiffFlags.unified) else None
    rediffs = not setup.view.keeps_text and not setup.asks_git
    return Sections(
        source, options, prefixes, context, rediffs=rediffs, decodes=not setup.view.is_patch
    )
