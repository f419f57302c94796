"""Each setting with the file that holds it. `git config --global` alone reads just one file."""

import os
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lcsdiff.git.process import git_line, run_git
from lcsdiff.text import from_os, with_slashes

Place = tuple[str, ...]  # tells `git config` which file to write

_OWN = {"--global": ("global",), "--local": ("local", "worktree")}
_INHERITED = {"--global": ("unknown", "system"), "--local": ("unknown", "system", "global")}


class Stored(NamedTuple):
    value: str
    file: str
    is_conditional: bool = False  # it holds in some repositories, or on some branches, only

    @property
    def place(self) -> Place:
        return "--file", self.file


_Row = tuple[str, str, Stored]  # with its scope and its key


def stored(scope: str, key: str, *, inherited: bool = False) -> list[Stored]:
    """In every file that git reads for that scope, and in git's order: the last one counts."""
    scopes, rows = _OWN[scope] + _INHERITED[scope] * inherited, _listed(scope)
    rows = list(_with_conditional(rows, {os.path.realpath(row[2].file) for row in rows}, scope))
    return [entry for found, name, entry in rows if found in scopes and name == key.lower()]


def possible(scope: str, key: str, *, inherited: bool = False) -> Iterator[Stored]:
    """Each that applies somewhere, the strongest first."""
    for entry in reversed(stored(scope, key, inherited=inherited)):
        yield entry
        if not entry.is_conditional:
            break


def effective(scope: str, key: str) -> Stored | None:
    """The one that applies where no condition does. It may be inherited."""
    found = possible(scope, key, inherited=True)
    return next((entry for entry in found if not entry.is_conditional), None)


def values_in(place: Place, scope: str, key: str) -> list[str]:
    return [entry.value for entry in stored(scope, key) if entry.place == place]


def usual_place(scope: str) -> Place:
    """The file that `git config` writes for that scope, by name unless it holds nothing yet."""
    return next((entry.place for _, _, entry in reversed(_listed(scope, scope))), (scope,))


def change(*words: str) -> None:
    """The one way to write a setting, so that what has been read can be kept until then."""
    _listed.cache_clear()
    run_git("config", *words)


@cache
def _git_dir() -> str:
    return git_line("rev-parse", "--absolute-git-dir")


@cache
def _listed(scope: str, *options: str) -> list[_Row]:
    # For a repository, files are otherwise named from the top of its work tree. For the user's
    # files, it must not matter which repository we are in.
    git_dir = _git_dir() if scope == "--local" else os.devnull
    words = ("config", *options, "-z", "--show-scope", "--show-origin", "--get-regexp", "")
    listing = run_git(*words, env={**os.environ, "GIT_DIR": git_dir}, may_miss=True)
    rows = []
    for found, origin, entry in zip(*[iter(from_os(listing).split("\0"))] * 3, strict=False):
        key, has_value, value = entry.partition("\n")
        # A key alone means true, and with an empty value it would mean false.
        value = value if has_value else "true"
        rows.append((found, key.lower(), Stored(value, origin.removeprefix("file:"))))
    return rows


def _with_conditional(rows: list[_Row], seen: set[str], scope: str) -> Iterator[_Row]:
    """A file may include another for some repositories, or some branches, only."""
    for found, key, entry in rows:
        yield found, key, entry
        may_apply = scope == "--global" or found in _OWN[scope]
        if may_apply and key.startswith("includeif.") and key.endswith(".path"):
            file = os.path.join(os.path.dirname(entry.file), _expanded(entry.value))
            if os.path.isfile(file) and (real := os.path.realpath(file)) not in seen:
                seen.add(real)
                included = _listed("--global", "--file", with_slashes(file), "--includes")
                for _, name, each in _with_conditional(included, seen, "--global"):
                    yield found, name, each._replace(is_conditional=True)


def _expanded(path: str) -> str:
    """On Windows, Python pays no heed to HOME, but git does."""
    if path.startswith("~/") and (home := os.environ.get("HOME")):
        return home + path[1:]
    return os.path.expanduser(path)
