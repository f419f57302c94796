"""`lcsdiff pager`: git's output in, the same with our diffs out."""

import os
import select
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext

from lcsdiff.cli.diffing.paged_commit import Painter
from lcsdiff.cli.help.usage import answered
from lcsdiff.cli.options.diffing import GitFlags
from lcsdiff.cli.options.paging import PAGER, PagerFlags
from lcsdiff.cli.terminal.output import complain, terminal, write
from lcsdiff.cli.terminal.paging import pager_for
from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.git.caller import ancestors
from lcsdiff.git.caller.commandline import NO_CALL, GitCall, parse_git_call
from lcsdiff.git.caller.paged_command import colors_its_patches, prints_no_patch
from lcsdiff.git.config import Config, read_config
from lcsdiff.parallel import PIPE_BYTES, ordered_map, widen
from lcsdiff.patch.reader import Commit, Reader

_STDIN = 0
_SECONDS_OF_QUIET = 0.05


def run(words: list[str]) -> int:
    flags, operands = PagerFlags.parse(words)
    if answered(PAGER, flags):
        return 0
    if operands or os.isatty(_STDIN):
        raise LcsdiffError("pipe a patch in: git log -p | lcsdiff pager, or lcsdiff pager < FILE")
    chain = ancestors.up_to_git()
    call = parse_git_call(chain[-1].words) if chain else NO_CALL
    config, painter = _painter(flags, call)
    reader = Reader(
        has_patches=not prints_no_patch(call), has_color=colors_its_patches(call, config)
    )
    pager = pager_for(config) if flags.paging and not flags.keep_lines else None
    with pager or nullcontext():
        for commits, is_unended in _batches(reader):
            with closing(_drawn(commits, painter)) as outputs:
                held = b""
                for output in outputs:
                    write(held + output[:-1])
                    held = output[-1:]
                write(held.removesuffix(b"\n") if is_unended else held)
    return 0


def _painter(flags: PagerFlags, call: GitCall) -> tuple[Config, Painter]:
    """A bad setting must not cost the user their log."""
    from_git = GitFlags()
    from_git.leave(call.arguments)
    for option in GitFlags.color, GitFlags.color_moved, GitFlags.ws_error_highlight:
        if from_git.given(option) and not flags.given(option):
            flags.choose(option, getattr(from_git, option.field))
    try:
        painter = Painter(flags, config := read_config(), terminal(), call)
        complain(*painter.notes)
    except LcsdiffError as error:
        complain(describe(error))
        painter = Painter(flags, config := Config(), terminal(), call)
    return config, painter


def _drawn(commits: list[Commit], painter: Painter) -> Generator[bytes, None, None]:
    """Many commits are shared out between the cores; one is shared out by its files."""
    painter.warm_up(commits)
    if len(commits) == 1:
        return painter.draw(commits[0])
    return ordered_map(lambda commit: b"".join(painter.draw(commit)), commits)


def _batches(reader: Reader) -> Iterator[tuple[list[Commit], bool]]:
    """What has come so far, and whether it ends the input in the middle of a line. While git is
    the slower, that is one commit at a time; when we are, it is enough to be worth sharing out."""
    widen(_STDIN)
    last = b"\n"
    while True:
        if not _has_input(_SECONDS_OF_QUIET):
            yield reader.pause(), False
            _has_input(None)
        if not (data := os.read(_STDIN, PIPE_BYTES)):
            yield reader.finish(), last != b"\n"
            return
        last = data[-1:]
        yield reader.feed(data), False


def _has_input(seconds: float | None) -> bool:
    return os.name != "posix" or bool(select.select([_STDIN], [], [], seconds)[0])
