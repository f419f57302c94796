"""Choose the command, and be the one boundary at which a failure becomes a line of text."""

import gc
import os
import sys
from collections.abc import Callable
from functools import partial
from typing import NoReturn

from lcsdiff.children import stop_children
from lcsdiff.cli.environment import tidy_environment
from lcsdiff.cli.terminal.output import STDERR, TROUBLE, complain, write
from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.git import ahead
from lcsdiff.git.caller import protocol
from lcsdiff.git.process import GitError, GitMissingError, refuse_old_git

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
# Released before these existed, `lcsdiff init other` compared two files; if it can, it still does.
_LATER_COMMANDS = ("completions", "init", "pager", "split")

Run = Callable[[list[str]], int]


# Each command is imported only when it runs: start-up is most of what a small diff costs.
def launched(name: str, ticket: str) -> NoReturn:
    """Any of the three commands, by its name. A worker listens at `ticket`."""
    if name == "git-lcsdiff":
        _finish(_git_lcsdiff)
    _finish(partial(_driver if name == "lcsdiff-driver" else _choose, ticket=ticket))


def finish_reply(output: bytes, errors: bytes, status: int) -> NoReturn:
    """What the launcher could not print of a worker's reply in one go."""

    def run(_: list[str]) -> int:
        from lcsdiff.cli.commands.driver import printed

        if printed(output):
            write(errors, STDERR)
            return status
        return 0

    _finish(run)


def _choose(words: list[str], ticket: str = "") -> int:
    if protocol.count_git_arguments(words) > 1:
        return _driver(words, ticket)
    if words and not _names_files(words) and (subcommand := _subcommand(words[0])):
        return subcommand(words[1:])
    if words and protocol.called_by_git():
        from lcsdiff.cli.commands import under_git

        return under_git.run(words, ticket)
    from lcsdiff.cli.commands import compare

    return compare.run(words)


def _subcommand(word: str) -> Run | None:
    match word:
        case "check":
            from lcsdiff.cli.commands.check import run
        case "completions":
            from lcsdiff.cli.commands.completions import run
        case "init":
            from lcsdiff.cli.commands.init import run
        case "install":
            from lcsdiff.cli.commands.install import run
        case "pager":
            from lcsdiff.cli.commands.pager import run
        case "split":
            from lcsdiff.cli.commands.split import run
        case "uninstall":
            from lcsdiff.cli.commands.uninstall import run
        case _:
            return None
    return run


def _names_files(words: list[str]) -> bool:
    """Whether a word that may be a subcommand is a path."""
    if len(words) == 1:
        return protocol.is_call_for_unmerged(words[0])
    if words[0] not in _LATER_COMMANDS or not os.path.exists(words[0]):
        return False
    from lcsdiff.cli.commands import compare

    return compare.can_compare(words)


def _driver(words: list[str], ticket: str = "") -> int:
    from lcsdiff.cli.commands import driver

    return driver.run(words, ticket)


def _git_lcsdiff(words: list[str]) -> int:
    from lcsdiff.cli.commands import git_lcsdiff

    return git_lcsdiff.run(words)


def _finish(command: Run) -> NoReturn:
    """Our output is not buffered, so Python's own shutdown would only cost time."""
    os._exit(_guarded(command))


def _guarded(command: Run) -> int:
    # We make a great many tuples and hardly any cycles.
    gc.set_threshold(200_000)
    gc.enable()
    tidy_environment()
    try:
        return command(sys.argv[1:])
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:
        complain(describe(_root_cause(error)))
        return TROUBLE
    finally:
        ahead.finish()
        stop_children()


def _root_cause(error: Exception) -> Exception:
    """An old git fails in many ways. Asking its version only now costs a good run nothing."""
    try:
        refuse_old_git()
    except (GitError, GitMissingError, OSError):
        pass
    except LcsdiffError as too_old:
        return too_old
    return error
