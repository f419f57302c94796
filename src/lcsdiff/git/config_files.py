"""Each setting with the file that holds it. `git config --global` alone reads just one file."""

import os
from typing import NamedTuple

from lcsdiff.git.process import git_line, run_git
from lcsdiff.text import from_os

Place = tuple[str, ...]  # tells `git config` which file to write

_OWN = {"--global": ("global",), "--local": ("local", "worktree")}
_INHERITED = {"--global": ("unknown", "system"), "--local": ("unknown", "system", "global")}


class Stored(NamedTuple):
    value: str
    file: str

    @property
    def place(self) -> Place:
        return "--file", self.file


def stored(scope: str, key: str, *, inherited: bool = False) -> list[Stored]:
    """In every file that git reads for that scope, and in git's order: the last one counts."""
    scopes = _OWN[scope] + _INHERITED[scope] * inherited
    return [
        entry for found, name, entry in _listed(scope) if found in scopes and name == key.lower()
    ]


def values_in(place: Place, scope: str, key: str) -> list[str]:
    return [entry.value for entry in stored(scope, key) if entry.place == place]


def usual_place(scope: str) -> Place:
    """The file that `git config` writes for that scope, by name unless it holds nothing yet."""
    return next((entry.place for _, _, entry in reversed(_listed(scope, scope))), (scope,))


def _listed(scope: str, *options: str) -> list[tuple[str, str, Stored]]:
    env = dict(os.environ)
    if scope == "--local":  # or files are named from the top of the work tree
        env["GIT_DIR"] = git_line("rev-parse", "--absolute-git-dir")
    words = ("config", *options, "-z", "--show-scope", "--show-origin", "--get-regexp", "")
    fields = from_os(run_git(*words, env=env, may_miss=True)).split("\0")
    listed = []
    for found, origin, entry in zip(*[iter(fields)] * 3, strict=False):
        key, has_value, value = entry.partition("\n")
        # A key alone means true, and with an empty value it would mean false.
        value = value if has_value else "true"
        listed.append((found, key.lower(), Stored(value, origin.removeprefix("file:"))))
    return listed
