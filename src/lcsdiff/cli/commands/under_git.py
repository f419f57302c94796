"""`lcsdiff` when git started it, with less than a driver's seven arguments."""

import os

from lcsdiff.arguments import scan
from lcsdiff.cli.commands import compare, driver
from lcsdiff.cli.options.diffing import DriverFlags
from lcsdiff.git import ancestors, protocol

_HELPER = "git-difftool--helper"


def run(words: list[str]) -> int:
    if len(words) >= 2 and os.environ.get("GIT_EXTERNAL_DIFF", "").endswith(_HELPER):
        options, files = words[:-2], words[-2:]
        if arguments := _helper_arguments(files):
            return driver.run(options + arguments, as_difftool=True)
        if path := os.environ.get("BASE"):
            return compare.run([*options, "--", *files], shown_as=os.fsencode(path))
    if all(argument.name for argument in scan(words[:-1], DriverFlags.need_value())):
        return driver.run(words)  # an unmerged path
    return compare.run(words)


def _helper_arguments(files: list[str]) -> list[str]:
    """A difftool gets two files; but git's helper, which runs it, got ids, modes and names."""
    for _, words in ancestors.up_to_git():
        if any(word.endswith(_HELPER) for word in words[:2]):
            arguments = words[-protocol.count_git_arguments(words) :]
            if arguments[1:5:3] == files:
                return arguments
    return []
