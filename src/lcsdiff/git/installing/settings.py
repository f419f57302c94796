"""Git settings that we install, and what stood there before.

Releases must go on reading these records, which stand in the same file as their setting:

    lcsdiff-install.<key>.value      in git config: what we set <key> to
    lcsdiff-install.<key>.previous   each value that it had before
"""

from collections.abc import Iterator
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.installing.config_files import (
    Place,
    Stored,
    change,
    effective,
    possible,
    stored,
    usual_place,
    values_in,
)
from lcsdiff.git.process import GitError, refuse_old_git, run_git

DRIVER, TOOL_COMMAND, DEFAULT_TOOL = "diff.external", "difftool.lcsdiff.cmd", "diff.tool"
# `git stash show` goes by pager.diff. pager.stash would also page `git stash -p`, which asks.
PAGERS, FILTER = ("pager.log", "pager.show", "pager.diff"), "interactive.diffFilter"
MORE_PAGERS = ("pager.blame", "pager.grep", "pager.range-diff", "pager.reflog")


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
        """The value that applies at this scope, which may be inherited."""
        return entry.value if (entry := effective(self.scope, self.key)) else ""

    def own(self) -> Stored | None:
        """The last in this scope's own files, and in those that they include."""
        return next(reversed(stored(self.scope, self.key)), None)

    def is_ours(self) -> bool:
        return bool(self._our_place())

    def obstacle(self, value: str) -> str:
        if not (own := self.own()) or own.value == value or self.is_ours():
            return ""
        return f"{self.key} is already set to {own.value} in {own.file}"

    def under_force(self) -> str:
        is_replaced = (own := self.own()) and own.place == usual_place(self.scope)
        return "replaces it" if is_replaced else "sets ours as well, and leaves that file alone"

    def install(self, value: str) -> str:
        if (own := self.own()) and own.value == value:
            return f"{self.key} is already {value}"
        was = next((entry.value for entry in possible(self.scope, self.key, inherited=True)), "")
        place = self._our_place() or usual_place(self.scope)
        if not self._is_ours_in(place):
            self._set(place, self._record("previous"), values_in(place, self.scope, self.key))
        self._set(place, self._record("value"), [value])
        self._set(place, self.key, [value])
        if (winner := self.own()) and winner.value != value:
            theirs = f"{winner.value} in {winner.file}"
            return f"set {self.key} = {value}, but {theirs} wins wherever git reads that file"
        return f"set {self.key} = {value}" + (f" (was {was})" if was else "")

    def uninstall(self) -> Iterator[str]:
        for place in dict.fromkeys(
            each.place for each in stored(self.scope, self._record("value"))
        ):
            previous = values_in(place, self.scope, self._record("previous"))
            if self._is_ours_in(place):
                self._set(place, self.key, previous)
                said = f"restored {self.key} = {previous[-1]}" if previous else f"unset {self.key}"
            else:
                said = f"left {self.key}, which has been changed since"
            change(*place, "--remove-section", f"lcsdiff-install.{self.key}")
            yield said

    def _record(self, name: str) -> str:
        return f"lcsdiff-install.{self.key}.{name}"

    def _our_place(self) -> Place | None:
        """Unless the user has since overridden ours, for more than some repositories."""
        places = (entry.place for entry in possible(self.scope, self.key))
        return next(filter(self._is_ours_in, places), None)

    def _is_ours_in(self, place: Place) -> bool:
        current = values_in(place, self.scope, self.key)
        return bool(current) and current == values_in(place, self.scope, self._record("value"))

    def _set(self, place: Place, key: str, values: list[str]) -> None:
        if not values and values_in(place, self.scope, key):
            change(*place, "--unset-all", key)
        for index, value in enumerate(values):
            change(*place, "--add" if index else "--replace-all", "--", key, value)
