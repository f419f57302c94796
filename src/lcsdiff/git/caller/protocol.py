"""The arguments that git gives an external diff driver.

path                                                      an unmerged path
path  old-file old-id old-mode  new-file new-id new-mode  one path
the same seven, new-path, and usually header text         two paths
"""

import os
import re
from collections.abc import Sequence

from lcsdiff.git.caller.ancestors import DIFFTOOL_HELPER, Process
from lcsdiff.git.process import GitError, run_git
from lcsdiff.model import FilePair, Version
from lcsdiff.regexes import compiled_later
from lcsdiff.text import to_os

_COUNTS = (9, 8, 7)
_SIDE = compiled_later(r"\. \.|(?:[0-9a-f]{40}|[0-9a-f]{64}) [0-7]{6}")
_RELATION = r"similarity index (\d{1,3})%\n.*?(rename|copy) from "


def called_by_git() -> bool:
    return "GIT_DIFF_PATH_COUNTER" in os.environ


def is_call_for_unmerged(path: str) -> bool:
    """All that git starts inherits a driver's variables, a hook under a difftool too."""
    if not called_by_git():
        return False
    paths = path, os.environ.get("GIT_PREFIX", "") + path
    try:
        return bool(run_git("--literal-pathspecs", "ls-files", "--unmerged", "--", *paths))
    except GitError:
        return False


def count_git_arguments(words: Sequence[str]) -> int:
    """How many of the last words are git's. Any word can be a path, so go by ids and modes."""
    for count in _COUNTS:
        tail = words[-count:]
        if len(tail) == count and all(_SIDE.fullmatch(" ".join(tail[i : i + 2])) for i in (2, 5)):
            return count
    return 1


def difftool_arguments(words: list[str], ancestors: Sequence[Process]) -> list[str]:
    """A difftool gets two files; but git's helper, which runs it, got ids, modes and names.
    Returns our options and then those, or nothing."""
    for _, theirs in ancestors:
        if any(word.endswith(DIFFTOOL_HELPER) for word in theirs[:2]):
            arguments = theirs[-count_git_arguments(theirs) :]
            if arguments[1:5:3] == words[-2:]:
                return words[:-2] + arguments
    return []


def parse_pair(words: Sequence[str], folder: bytes = b"") -> FilePair:
    """`folder` is what --relative took off the paths."""
    old_path, new_path = (to_os(words[i]) for i in (0, 7 if len(words) > 7 else 0))
    if len(words) == 1:
        return FilePair(Version(folder + old_path), Version(folder + old_path), "unmerged")
    old, new = _version(folder + old_path, *words[1:4]), _version(folder + new_path, *words[4:7])
    if len(words) == 9 and (match := re.search(_RELATION, words[8])):
        return FilePair(old, new, "renamed" if match[2] == "rename" else "copied", int(match[1]))
    return FilePair(old, new)


def _version(path: bytes, file: str, oid: str, mode: str) -> Version:
    if mode == ".":
        return Version(path)
    return Version(path, int(mode, 8), oid if oid.strip("0") else "", to_os(file))
