"""Git settings and a hook that we install, and what stood there before.

Releases must go on reading both records:

    lcsdiff-install.<key>.value      in git config: what we set <key> to
    lcsdiff-install.<key>.previous   each value that it had before
    pre-commit.before-lcsdiff        the hook that ours replaced; ours holds _HOOK_MARK
"""

import os
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import run_git

_HOOK_MARK = "# Written by `lcsdiff install {scope} --hook`."


class Setting(NamedTuple):
    scope: str
    key: str

    def effective(self) -> str:
        """The value that applies at this scope, which a repository may inherit."""
        scope = ("--global", "--includes") if self.scope == "--global" else ()
        found = run_git("config", *scope, "--get", self.key, may_miss=True)
        return os.fsdecode(found).removesuffix("\n")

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
        return os.fsdecode(found).split("\0")[:-1]

    def _set(self, key: str, values: list[str]) -> None:
        if not values and self._get(key):
            run_git("config", self.scope, "--unset-all", key)
        for index, value in enumerate(values):
            run_git("config", self.scope, "--add" if index else "--replace-all", "--", key, value)


class Hook(NamedTuple):
    scope: str
    path: str

    @classmethod
    def find(cls, scope: str) -> "Hook | None":
        """None where there is no folder of hooks for all repositories."""
        if scope == "--global":
            words = ["config", scope, "--includes", "--type=path", "core.hooksPath"]
        else:
            words = ["rev-parse", "--path-format=absolute", "--git-path", "hooks"]
        folder = os.fsdecode(run_git(*words, may_miss=True)).removesuffix("\n")
        return cls(scope, os.path.join(folder, "pre-commit")) if os.path.isabs(folder) else None

    def obstacle(self, command: str) -> str:
        if not os.path.lexists(self.path) or self._is_ours():
            return ""
        return f"there is already a hook at {self.path}"

    def install(self, command: str) -> str:
        script = f"#!/bin/sh\n{_HOOK_MARK.format(scope=self.scope)}\n{command}\n"
        if self._text() == script and os.access(self.path, os.X_OK):
            return f"the hook is already at {self.path}"
        kept = ""
        if self.obstacle(command):
            if os.path.lexists(self._backup):
                raise LcsdiffError(f"{self._backup} is in the way; move it, then try again")
            os.rename(self.path, self._backup)
            kept = f" (the old one is now {self._backup})"
        os.makedirs(os.path.dirname(self.path), exist_ok=True)
        with open(self.path, "wb") as file:
            file.write(os.fsencode(script))
        os.chmod(self.path, 0o755)
        return f"wrote the hook {self.path}{kept}"

    def uninstall(self) -> str:
        if not self._is_ours():
            return ""
        if os.path.lexists(self._backup):
            os.replace(self._backup, self.path)
            return f"restored the hook {self.path}"
        os.remove(self.path)
        return f"removed the hook {self.path}"

    @property
    def _backup(self) -> str:
        return self.path + ".before-lcsdiff"

    def _is_ours(self) -> bool:
        """A hook that the user has added lines to is theirs now."""
        lines = self._text().splitlines()
        return len(lines) == 3 and lines[1] == _HOOK_MARK.format(scope=self.scope)

    def _text(self) -> str:
        if not os.path.isfile(self.path):
            return ""
        with open(self.path, "rb") as file:
            return os.fsdecode(file.read())
