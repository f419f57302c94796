"""Run one command on one tree after another, in a single scratch checkout, so that builds stay
incremental.

Invariant: nothing is written to the user's repository or work tree, and no path that the command
is given leads to a tracked file there.
"""

import os
import posixpath
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from lcsdiff.git.checkout import redirect
from lcsdiff.git.checkout.clone import Clone
from lcsdiff.git.checkout.dependencies import supply, thin_environment
from lcsdiff.git.checkout.moving import moved
from lcsdiff.git.checkout.running import run_to_the_end
from lcsdiff.git.committing.side_index import Changes, index_info
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.contents.scratch import scratch_folder
from lcsdiff.git.process import outside_this_repository, run_git
from lcsdiff.paths import is_inside
from lcsdiff.text import from_os

_OUTPUT_KEPT = 1 << 20


class Trials:
    def __init__(self, folder: str, drafts: Drafts, command: str, env: Mapping[str, str]) -> None:
        repository = drafts.repository
        self._folder, self._drafts, self._command = folder, drafts, command
        self._env = outside_this_repository(env)
        self._top = os.path.realpath(from_os(repository.top) or ".") * repository.has_work_tree
        name = os.path.basename(self._top) or "checkout"
        self._clone = Clone(os.path.join(folder, "in", name), None, self._env)
        self._supplied: list[str] | None = None
        self._tree = ""
        self._written: set[str] = set()
        os.mkdir(hook := os.path.join(folder, "python"))
        shutil.copyfile(redirect.__file__, os.path.join(hook, "sitecustomize.py"))
        self._hook, self._places = hook, {self._top: self._clone.path} if self._top else {}
        # Or else `pip install -e .` would leave the user's own pointing here.
        active = env.get("VIRTUAL_ENV", "")
        is_elsewhere = not is_inside(self._top, active)
        if os.path.isabs(active) and os.path.isfile(f"{active}/pyvenv.cfg") and is_elsewhere:
            self._places[active] = os.path.join(folder, "environment")
            thin_environment(active, self._places[active], hook)

    def tree_of(self, start: str | None, changes: Changes) -> str:
        git, index = self._clone.git, os.path.join(self._folder, "index")
        for oid in {
            oid for _, oid in changes.values()
        } & self._drafts.contents.keys() - self._written:
            git("hash-object", "-w", "--no-filters", "--stdin", feed=self._drafts.contents[oid])
            self._written.add(oid)
        git("-c", "core.sparseCheckout=false", "read-tree", start or "--empty", index=index)
        feed = index_info(changes, self._drafts.repository.null_id)
        git("update-index", "-z", "--index-info", feed=feed, index=index)
        return git("write-tree", "--missing-ok", index=index).decode().strip()

    def output_of(self, tree: str, start: str | None) -> bytes | None:
        """None if the command passes."""
        self._check_out(tree, start)
        env = {
            name: moved(value, self._places) if name != "HOME" else value
            for name, value in self._env.items()
        }
        env |= {"PWD": self._clone.path, "LCSDIFF_CHECKOUT": self._clone.path}
        # Python tells a stale cache by a file's size and second, and two parts may share both.
        env["PYTHONDONTWRITEBYTECODE"] = "1"
        if self._top:
            env["LCSDIFF_WORK_TREE"] = self._top
            env["PYTHONPATH"] = os.pathsep.join(filter(None, [self._hook, env.get("PYTHONPATH")]))
        with open(os.path.join(self._folder, "output"), "w+b") as log:
            status = run_to_the_end(moved(self._command, self._places), self._clone.path, env, log)
            log.seek(max(log.seek(0, os.SEEK_END) - _OUTPUT_KEPT, 0))
            return log.read() + b"\n(exit code %d)\n" % status if status else None

    def _check_out(self, tree: str, start: str | None) -> None:
        git = self._clone.git
        parents = ["-p", start] if start else []
        commit = (
            git("commit-tree", "--no-gpg-sign", "-m", "a part", *parents, tree).decode().strip()
        )
        self._clone.go_to(commit, self._top or None)
        if self._supplied is None:
            self._supplied = list(
                supply(self._untracked(), self._top, self._clone.path, self._hook)
            )
        kept = ["--exclude=/" + re.sub(r"([][*?\\])", r"\\\1", name) for name in self._supplied]
        git("clean", "-qfd", *kept)
        # What was built from a file would stand in for it: `extra.o`, where `extra.c` is gone.
        words = "diff-tree", "-r", "-z", "--name-only", "--diff-filter=D", self._tree or tree, tree
        stems = {posixpath.basename(path).partition(b".")[0] for path in git(*words).split(b"\0")}
        if stems := {stem for stem in stems if re.fullmatch(rb"[\w-]++", stem)}:
            named = [b":(glob)**/%s.*" % stem for stem in stems] if len(stems) < 200 else []
            git("clean", "-qfdx", *kept, "--", *named)
        self._tree = tree

    def _untracked(self) -> list[str]:
        if not self._top:
            return []
        words = "ls-files", "-z", "--others", "--directory", "--full-name", "--", ":/"
        listed = from_os(run_git(*words, env=self._drafts.repository.index_env)).split("\0")[:-1]
        names = [name.removesuffix("/") for name in listed]
        return [name for name in names if not os.path.lexists(os.path.join(self._clone.path, name))]


@contextmanager
def trials_of(drafts: Drafts, command: str, env: Mapping[str, str]) -> Iterator[Trials]:
    with scratch_folder() as folder:
        yield Trials(os.path.realpath(folder), drafts, command, env)
