"""Have git print a change that only it can. For a tinted view, our pager then paints that."""

from contextlib import AbstractContextManager, nullcontext
from subprocess import PIPE, Popen

from lcsdiff.cli.diffing.by_git import made_safe, options_for_git
from lcsdiff.cli.diffing.paged_commit import Painter
from lcsdiff.cli.diffing.paged_stream import Stream
from lcsdiff.cli.diffing.settings import Setup
from lcsdiff.cli.options.diffing import ChangeFlags, SummaryFlags
from lcsdiff.cli.options.paging import PagerFlags
from lcsdiff.cli.terminal.output import TROUBLE, Terminal, complain, write
from lcsdiff.git.caller.commandline import GitCall
from lcsdiff.git.caller.rerun import undriven
from lcsdiff.git.config import Config
from lcsdiff.git.process import git_program


def show_by_git(
    call: GitCall,
    flags: ChangeFlags,
    config: Config,
    setup: Setup,
    screen: Terminal,
    pager: AbstractContextManager[None] | None,
) -> int:
    complain(*setup.notes)
    summaries = [
        word.replace("-q", "--quiet") for word in flags.words(SummaryFlags) if word != "-s"
    ]
    if flags.patch is False and not (flags.stat or flags.numstat or flags.shortstat):
        summaries.insert(0, "-s")
    words = undriven(call, [*options_for_git(setup), *summaries], config)
    with (
        pager or nullcontext(),
        Popen(["git", *words], executable=git_program(), stdout=PIPE) as git,
    ):
        assert git.stdout
        if setup.view.is_tinted:
            own = PagerFlags().overlay(flags)
            own.format = setup.view.format
            Stream(git.stdout.fileno()).show(Painter(own, config, screen, call), call, config)
        while lines := git.stdout.readlines(1 << 16):
            write(made_safe(b"".join(lines), setup.view))
    return TROUBLE if git.returncode > 3 else git.returncode  # --check has 2 and 3 of its own
