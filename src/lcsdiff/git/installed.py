"""Git settings that we install, and what stood there before.

Releases must go on reading these records:

    lcsdiff-install.<key>.value      in git config: what we set <key> to
    lcsdiff-install.<key>.previous   each value that it had before
"""

from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import GitError, git_line, refuse_old_git, run_git
from lcsdiff.text import from_os

DRIVER, TOOL_COMMAND, DEFAULT_TOOL = "diff.external", "difftool.lcsdiff.cmd", "diff.tool"
# `git stash show` goes by pager.diff. pager.stash would also page `git stash -p`, which asks.
PAGERS, FILTER = ("pager.log", "pager.show", "pager.diff"), "interactive.diffFilter"


def scope_of(*, everywhere: bool) -> str:
    refuse_old_git()
    if everywhere:
        return "--global"
    try:
        run_git("rev-parse", "--git-dir")
    except GitError as error:
        raise LcsdiffError(f"{error}; run this in a repository, or add --global") from None
    return "--local"


class Setting(NamedTuple):
    scope: str
    key: str

    def effective(self) -> str:
        """The value that applies at this scope, which a repository may inherit."""
        scope = ("--global", "--includes") if self.scope == "--global" else ()
        return git_line("config", *scope, "--get", self.key, may_miss=True)

    def own(self) -> str:
        """The value in this scope's own file, or in one that it includes."""
        return git_line("config", self.scope, "--includes", "--get", self.key, may_miss=True)

    def is_ours(self) -> bool:
        current = self._get(self.key)
        return bool(current) and current == self._get(self._record("value"))

    def obstacle(self, value: str) -> str:
        current = self._get(self.key)
        if current in ([], [value], self._get(self._record("value"))):
            return ""
        return f"{self.key} is already set to {current[-1]}"

    def install(self, value: str) -> str:
        current = self._get(self.key)
        if current == [value]:
            return f"{self.key} is already {value}"
        was = self.effective()
        if current != self._get(self._record("value")):
            self._set(self._record("previous"), current)
        self._set(self._record("value"), [value])
        self._set(self.key, [value])
        if (winner := self.effective()) != value:
            return f"set {self.key} = {value}, but {winner} from an included file wins; remove that"
        return f"set {self.key} = {value}" + (f" (was {was})" if was else "")

    def uninstall(self) -> str:
        if not (ours := self._get(self._record("value"))):
            return ""
        previous = self._get(self._record("previous"))
        if self._get(self.key) == ours:
            self._set(self.key, previous)
            said = f"restored {self.key} = {previous[-1]}" if previous else f"unset {self.key}"
        else:
            said = f"left {self.key}, which has been changed since"
        run_git("config", self.scope, "--remove-section", f"lcsdiff-install.{self.key}")
        return said

    def _record(self, name: str) -> str:
        return f"lcsdiff-install.{self.key}.{name}"

    def _get(self, key: str) -> list[str]:
        found = run_git("config", self.scope, "-z", "--get-all", key, may_miss=True)
        return from_os(found).split("\0")[:-1]

    def _set(self, key: str, values: list[str]) -> None:
        if not values and self._get(key):
            run_git("config", self.scope, "--unset-all", key)
        for index, value in enumerate(values):
            run_git("config", self.scope, "--add" if index else "--replace-all", "--", key, value)
