"""The three entry points, and the one boundary at which a failure becomes a line of text."""

import gc
import os
import sys
from collections.abc import Callable
from importlib import import_module

from lcsdiff.children import stop_children
from lcsdiff.cli.output import TROUBLE, complain
from lcsdiff.errors import describe
from lcsdiff.git import protocol

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_SUBCOMMANDS = {
    "check": "check.run",
    "install": "install.install",
    "uninstall": "install.uninstall",
}


def lcsdiff() -> int:
    return _guarded(_choose)


def lcsdiff_driver() -> int:
    return _guarded(lambda words: _call("driver.run", words))


def git_lcsdiff() -> int:
    return _guarded(lambda words: _call("whole_change.run", words))


def _choose(words: list[str]) -> int:
    if "LCSDIFF_LAUNCHED" in os.environ or protocol.count_git_arguments(words) > 1:
        return _call("driver.run", words)
    if words and protocol.called_by_git():
        return _call("under_git.run", words)
    if words and words[0] in _SUBCOMMANDS:
        return _call(_SUBCOMMANDS[words[0]], words[1:])
    return _call("compare.run", words)


def _call(name: str, words: list[str]) -> int:
    """Import only the command that runs: start-up is most of what a small diff costs."""
    module, _, function = name.partition(".")
    status: int = getattr(import_module(f"lcsdiff.cli.{module}"), function)(words)
    return status


def _guarded(command: Callable[[list[str]], int]) -> int:
    # We make a great many tuples and hardly any cycles.
    gc.set_threshold(200_000)
    try:
        return command(sys.argv[1:])
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:
        complain(describe(error))
        return TROUBLE
    finally:
        stop_children()
        gc.freeze()  # spares a last collection at exit
