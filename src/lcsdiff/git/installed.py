"""Git settings and a hook that we install, and what stood there before.

Releases must go on reading these records:

    lcsdiff-install.<key>.value      in git config: what we set <key> to
    lcsdiff-install.<key>.previous   each value that it had before
    lcsdiff-install.hook.path        where we wrote the hook
    pre-commit.before-lcsdiff        beside it: the hook that ours replaced
"""

import os
import re
from typing import NamedTuple

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import GitError, git_line, run_git

DRIVER, TOOL_COMMAND, DEFAULT_TOOL = "diff.external", "difftool.lcsdiff.cmd", "diff.tool"

_HOOK_HEAD = "#!/bin/sh\n# Written by `lcsdiff install --hook`.\n"
_HOOK_RECORD = "lcsdiff-install.hook"


def scope_of(*, everywhere: bool) -> str:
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
        folder = git_line(*words, may_miss=True)
        return cls(scope, os.path.join(folder, "pre-commit")) if os.path.isabs(folder) else None

    @classmethod
    def recorded(cls, scope: str) -> "Hook | None":
        """The hook that was installed, even if core.hooksPath has changed since."""
        if not (path := git_line("config", scope, f"{_HOOK_RECORD}.path", may_miss=True)):
            return None
        # The repository itself may have been moved.
        return cls(scope, path) if os.path.isdir(os.path.dirname(path)) else cls.find(scope)

    def obstacle(self, command: str) -> str:
        if not os.path.lexists(self.path) or _is_ours(self.path):
            return ""
        return f"there is already a hook at {self.path}"

    def install(self, command: str) -> str:
        script, folder = f"{_HOOK_HEAD}{command}\n", os.path.dirname(self.path)
        said = f"wrote the hook {self.path}"
        if _text(self.path) == script and os.access(self.path, os.X_OK):
            said = f"the hook is already at {self.path}"
        elif self.obstacle(command):
            if os.path.lexists(self._backup):
                raise LcsdiffError(f"{self._backup} is in the way; move it, then try again")
            os.rename(self.path, self._backup)
            said += f" (the old one is now {self._backup})"
        try:
            os.makedirs(folder, exist_ok=True)
            with open(self.path, "wb") as file:
                file.write(os.fsencode(script))
            os.chmod(self.path, 0o755)
        except OSError as error:
            raise LcsdiffError(
                f"cannot write a hook in {folder}: {error.strerror}; check core.hooksPath"
            ) from None
        run_git("config", self.scope, f"{_HOOK_RECORD}.path", self.path)
        shared = self._replace(scope="--global") == self.find("--global")
        return said + "; by core.hooksPath, it runs in all your repositories" * shared

    def uninstall(self) -> str:
        run_git("config", self.scope, "--remove-section", _HOOK_RECORD)
        # pre-commit and prek move a hook that they find to this name, and go on running it.
        for path in filter(_is_ours, (self.path, self.path + ".legacy")):
            if os.path.lexists(self._backup):
                os.replace(self._backup, path)
                return f"restored the hook {path}"
            os.remove(path)
            return f"removed the hook {path}"
        return f"left the hook {self.path}, which has been changed since"

    @property
    def _backup(self) -> str:
        return self.path + ".before-lcsdiff"


def _is_ours(hook: str) -> bool:
    """A hook that the user has edited is theirs now."""
    return bool(re.fullmatch(re.escape(_HOOK_HEAD) + r"exec .*lcsdiff'? check\n", _text(hook)))


def _text(path: str) -> str:
    if not os.path.isfile(path):
        return ""
    with open(path, "rb") as file:
        return os.fsdecode(file.read())
