"""`lcsdiff` when git started it, with less than a driver's seven arguments."""

import os

from lcsdiff.arguments import scan
from lcsdiff.cli.commands import compare, driver
from lcsdiff.cli.options.diffing import DriverFlags
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller import ancestors, protocol
from lcsdiff.text import to_os


def run(words: list[str], ticket: str) -> int:
    helper = os.environ.get("GIT_EXTERNAL_DIFF", "")
    if len(words) >= 2 and helper.endswith(ancestors.DIFFTOOL_HELPER):
        arguments = protocol.difftool_arguments(words, ancestors.up_to_git())
        if arguments and _suit_the_driver(words[:-2]):
            return driver.run(arguments, ticket, as_difftool=True)
        if path := os.environ.get("BASE"):
            return compare.run([*words[:-2], "--", *words[-2:]], shown_as=to_os(path))
    if all(argument.name for argument in scan(words[:-1], DriverFlags.need_value())):
        return driver.run(words)  # an unmerged path
    return compare.run(words)


def _suit_the_driver(options: list[str]) -> bool:
    """`--stat`, `-u` and the like are only for two files."""
    try:
        DriverFlags.parse(options)
    except LcsdiffError:
        return False
    return True
