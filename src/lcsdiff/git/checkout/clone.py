"""A repository in a scratch folder that reads another's objects, and writes nothing to it."""

import os
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress

from lcsdiff.git.process import Word, run_git
from lcsdiff.text import from_os, to_os

# What decides the bytes of a file that is checked out. The rest could lead to the work tree.
_CORE = "autocrlf|eol|symlinks|longpaths|sparsecheckout|attributesfile|excludesfile"
_SETTINGS = rf"^(filter\.|core\.({_CORE}))"
_FILES = "info/attributes", "info/exclude", "info/sparse-checkout", "shallow"
_QUIET = "-c", f"core.hooksPath={os.devnull}", "-c", "core.fsmonitor=false", "-c", "gc.auto=0"
_IDENTITY = {
    f"GIT_{who}_{what}": value
    for who in ("AUTHOR", "COMMITTER")
    for what, value in (("NAME", "lcsdiff"), ("EMAIL", "lcsdiff@lcsdiff.invalid"))
}


class Clone:
    def __init__(self, path: str, source: str | None, env: Mapping[str, str]) -> None:
        """`source` is the other's folder, or None for the repository that we are run in. `env`
        names no repository."""
        self.path, self._env = path, env
        self._submodules: dict[str, Clone] = {}

        def ask(*words: str) -> str:
            place = ["-C", source] if source else []
            return from_os(run_git(*place, *words, env=env if source else None, may_miss=True))

        def path_of(name: str) -> str:
            return ask("rev-parse", "--path-format=absolute", "--git-path", name).removesuffix("\n")

        os.makedirs(path, exist_ok=True)
        hash_name = ask("rev-parse", "--show-object-format").strip()
        self.git("init", "-q", "--template=", f"--object-format={hash_name}")
        os.makedirs(f"{path}/.git/info", exist_ok=True)
        with open(f"{path}/.git/objects/info/alternates", "wb") as file:
            file.write(to_os(path_of("objects")) + b"\n")
        for name in _FILES:
            with suppress(FileNotFoundError):
                shutil.copyfile(path_of(name), f"{path}/.git/{name}")
        for entry in ask("config", "-z", "--get-regexp", _SETTINGS).split("\0")[:-1]:
            key, has_value, value = entry.partition("\n")
            self.git("config", key, value if has_value else "true")
        self.git("config", "lfs.storage", path_of("lfs"))
        # A build may take its version from git describe.
        tags = ask("for-each-ref", "--format=create %(refname) %(objectname)", "refs/tags")
        self.git("update-ref", "--stdin", feed=to_os(tags))

    def git(self, *words: Word, feed: bytes = b"", index: str = "") -> bytes:
        env = {**self._env, **_IDENTITY, **({"GIT_INDEX_FILE": index} if index else {})}
        return run_git("-C", self.path, *_QUIET, *words, feed=feed, env=env)

    def go_to(self, commit: str, top: str | None) -> None:
        """With the submodules that are checked out under `top`."""
        self.git("reset", "-q", "--hard", "--no-recurse-submodules", commit)
        links = re.findall(rb"(?:^|\0)160000 (\w+) 0\t([^\0]*)", self.git("ls-files", "-sz"))
        for oid, name in ((oid.decode(), from_os(name)) for oid, name in links if top):
            source, path = os.path.join(top or "", name), os.path.join(self.path, name)
            if os.path.lexists(os.path.join(source, ".git")):
                if not os.path.lexists(os.path.join(path, ".git")) or name not in self._submodules:
                    self._submodules[name] = Clone(path, source, self._env)
                self._submodules[name].go_to(oid, source)
