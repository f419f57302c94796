"""Make a series of commits through `git commit`, from an index of our own.

Invariant: the real index and the work tree are never written. Only HEAD moves, so wherever the
series stops, what has not been committed is still staged.
"""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.drafts import Drafts
from lcsdiff.git.process import git_line, git_program, run_git
from lcsdiff.model import FilePair

# The next commit would conclude these, and take its parents or its author from them.
_UNDER_WAY = {"MERGE_HEAD": "merge", "CHERRY_PICK_HEAD": "cherry-pick", "REVERT_HEAD": "revert"}


def refuse_unfinished(git_dir: str) -> None:
    for name, what in _UNDER_WAY.items():
        # With reftable, some of them are not files.
        if os.path.exists(os.path.join(git_dir, name)) or _named(name):
            raise LcsdiffError(f"cannot split during a {what}; finish it, or git {what} --abort")


def undo_command(start: str | None) -> str:
    return f"git reset --soft {start}" if start else "git update-ref -d HEAD"


class Series:
    def __init__(self, drafts: Drafts, index: str, env: Mapping[str, str]) -> None:
        self._drafts = drafts
        self._env = {**env, "GIT_INDEX_FILE": index}
        self._tree = ""

    def reset(self, start: str | None) -> None:
        self._git("read-tree", *(("--reset", start) if start else ("--empty",)))

    def stage(self, pairs: Sequence[FilePair]) -> None:
        for pair in pairs:
            if (data := self._drafts.contents.get(pair.new.oid)) is not None:
                self._git("hash-object", "-w", "--no-filters", "--stdin", feed=data)
        null_id = self._drafts.repository.null_id
        gone = (
            old for old, new, *_ in pairs if old.mode and (old.path != new.path or not new.mode)
        )
        rows = [(0, null_id, old.path) for old in gone]
        rows += [(new.mode, new.oid, new.path) for _, new, *_ in pairs if new.mode]
        feed = b"".join(b"%o %s\t%s\0" % (mode, oid.encode(), path) for mode, oid, path in rows)
        self._git("update-index", "-z", "--index-info", feed=feed)
        self._tree = self._git("write-tree").decode().strip()

    def commit(self, subject: str, options: Sequence[str]) -> bool:
        """Git keeps our terminal, for its hooks, its editor and a passphrase."""
        words = ["git", "commit", f"--message={subject}", *options]
        return not subprocess.run(words, executable=git_program(), env=self._env).returncode

    def take_hooks_edits(self) -> list[bytes]:
        """The paths that were not committed as we staged them. The next part builds on those."""
        listing = self._git("diff-tree", "-r", "-z", "--name-only", self._tree, "HEAD")
        if listing:
            self.reset("HEAD")
        return listing.split(b"\0")[:-1]

    def _git(self, *words: str, feed: bytes = b"") -> bytes:
        return run_git("-c", "core.splitIndex=false", *words, feed=feed, env=self._env)


@contextmanager
def series_from(start: str | None, drafts: Drafts, env: Mapping[str, str]) -> Iterator[Series]:
    # Not a scratch folder: if we are killed, its janitor would take the index from a git that is
    # still at work, and git takes a missing index for an empty one.
    git_dir = drafts.repository.git_dir
    with tempfile.TemporaryDirectory(prefix="lcsdiff-split-", dir=git_dir) as folder:
        index = os.path.join(folder, "index")
        # A copy knows which files are unchanged on disk, and which a sparse checkout leaves out.
        with suppress(FileNotFoundError):
            shutil.copy2(git_line("rev-parse", "--git-path", "index"), index)
        series = Series(drafts, index, env)
        series.reset(start)
        yield series


def _named(name: str) -> str:
    return git_line("rev-parse", "-q", "--verify", name, may_miss=True)
