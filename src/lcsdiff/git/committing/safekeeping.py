"""What one run of `split --commit` holds until it ends, or until the next run if it is killed.

lcsdiff-split-ID/              in git's folder: our index, and the copy of the work tree's files
refs/lcsdiff/split-ID/staged   the staged tree
refs/lcsdiff/split-ID/rest     the other blobs that the real index names
refs/lcsdiff/split-ID/tip      where commits are being rewritten, the last of them
lcsdiff-kept-ID/               afterwards, and only if it holds something that the user may miss
"""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress

from lcsdiff.errors import LcsdiffError, describe
from lcsdiff.git.caller.commit_command import SPLIT_FOLDER
from lcsdiff.git.committing import disk, locks
from lcsdiff.git.committing.old_tip import OldTip
from lcsdiff.git.committing.side_index import SideIndex
from lcsdiff.git.committing.work_copy import WorkCopy, kept_paths
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import GitError
from lcsdiff.model import SUBMODULE
from lcsdiff.text import some_names, to_os, with_slashes

Notify = Callable[[str], object]

_RUN_LOCK, _COMMIT_LOCK = "running", "committing"  # git and its hooks inherit the second
_KEPT_FOLDER = "lcsdiff-kept-"
_SECONDS_FOR_ANOTHER_RUN = 10
_COMMITS_SEARCHED = 1000


class Safekeeping:
    def __init__(self, repository: Repository, folder: str, notify: Notify) -> None:
        self._folder = folder = with_slashes(folder)
        self._id = os.path.basename(folder).removeprefix(SPLIT_FOLDER)
        self._refs = f"refs/lcsdiff/split-{self._id}"
        self._notify = notify
        self._held = ExitStack()
        self.commit_lock = f"{folder}/{_COMMIT_LOCK}"
        self.index = SideIndex(repository, f"{folder}/index")
        self.old_tip = OldTip(self.index, f"{self._refs}/tip")
        self.files = WorkCopy(self.index, folder)

    @classmethod
    def begin(cls, repository: Repository, notify: Notify) -> "Safekeeping":
        # Not a scratch folder: if we are killed, its janitor would take the index from a git that
        # is still at work, and git takes a missing index for an empty one.
        folder = tempfile.mkdtemp(prefix=SPLIT_FOLDER, dir=repository.git_dir)
        self = cls(repository, folder, notify)
        self._held.enter_context(locks.hold(f"{folder}/{_RUN_LOCK}"))
        return self

    def hold_staged(self) -> str:
        """Returns the staged tree. Our index is then a copy of the real one."""
        for other in set(_folders_in(os.path.dirname(self._folder))) - {self._folder}:
            _refuse_if_at_work(other, 0)
        index = self.index
        staged = index.copy_real()
        # An entry from `git add -N` has the empty blob, and a resolved conflict has its sides.
        rest = {index.line("hash-object", "-w", "--stdin")}
        for row in index.rows("ls-files", "--resolve-undo"):
            mode, oid, _ = row.partition(b"\t")[0].decode().split()
            rest.update([oid] * (int(mode, 8) != SUBMODULE))
        listing = "".join(f"100644 blob {oid}\t{oid}\n" for oid in self._existing(rest))
        trees = {"staged": staged, "rest": index.line("mktree", feed=listing.encode())}
        self._update_refs(f"create {self._refs}/{name} {tree}" for name, tree in trees.items())
        return staged

    def put_back(self, *, leave: set[bytes] | None) -> None:
        try:
            paths = self.files.after_commit(leave=leave)
        except (OSError, GitError) as error:
            raise LcsdiffError(
                f"cannot put the work tree back ({describe(error)}); mend that and run this again,"
                f" or take what you miss from {self._folder}/files"
            ) from None
        if paths:
            self._notify(
                f"put back {some_names(paths)}, which had been set aside or deleted during a commit"
            )

    def end(self) -> None:
        """Let go of all that the user has in another place, and say where the rest is."""
        if (tip := self.old_tip.held) and not self.old_tip.go_back():
            self._notify(
                f"HEAD has been moved since; to go back to the old commits: git reset --soft {tip}"
            )
        staged, unwanted = self._held_tree(), ["rest"]
        if not staged or staged == self._staged_now():
            unwanted.append("staged")
        elif staged in self._committed_trees():
            unwanted.append("staged")
            self._notify("the index has changed since the split began; see git status")
        else:
            ref = f"{self._refs}/staged"
            self._notify(
                f"the index has changed since the split began, so what was staged is kept. To stage"
                f" that in place of all that is now: git read-tree {ref}; to let it go:"
                f" git update-ref -d {ref}"
            )
        if os.path.isdir(self.files.kept):
            kept = f"{os.path.dirname(self._folder)}/{_KEPT_FOLDER}{self._id}"
            os.rename(self.files.kept, to_os(kept))
            for line in _about_kept(kept):
                self._notify(line)
        self._update_refs(f"delete {self._refs}/{name}" for name in unwanted)
        self._held.close()
        disk.remove_tree(to_os(self._folder))

    def take_over(self) -> None:
        """From a run that was killed. Once other work is staged, no file is put back."""
        _refuse_if_at_work(self._folder, _SECONDS_FOR_ANOTHER_RUN)
        if os.path.isdir(self._folder):  # it may have ended meanwhile
            with suppress(FileNotFoundError):
                os.unlink(f"{self._folder}/index.lock")
            self.put_back(leave=set() if self._held_tree() == self._staged_now() else None)
            self.end()

    def _held_tree(self) -> str:
        return self.index.line("rev-parse", "-q", "--verify", f"{self._refs}/staged", may_miss=True)

    def _committed_trees(self) -> list[str]:
        words = "rev-list", f"--max-count={_COMMITS_SEARCHED}", "--format=%T", "--ignore-missing"
        return self.index.line(*words, "HEAD", "--").split()

    def _staged_now(self) -> str | None:
        try:
            return self.index.copy_real()
        except GitError:  # a conflict, or an index that cannot be read
            return None

    def _existing(self, oids: set[str]) -> list[str]:
        feed = "".join(f"{oid}\n" for oid in oids).encode()
        rows = self.index.line("cat-file", "--batch-check", feed=feed).splitlines()
        return [row.split()[0] for row in rows if not row.endswith(" missing")]

    def _update_refs(self, commands: Iterable[str]) -> None:
        self.index.git("update-ref", "--stdin", feed="".join(f"{c}\n" for c in commands).encode())


def take_over_earlier_runs(repository: Repository, notify: Notify) -> None:
    def notify_late(text: str) -> None:
        notify(f"an earlier split was killed: {text}")

    for folder in _folders_in(repository.git_dir):
        Safekeeping(repository, folder, notify_late).take_over()


def reminders(git_dir: str, *, of_runs: bool) -> Iterator[str]:
    """What an earlier run said may have gone to a terminal that was closed."""
    for folder in _folders_in(git_dir) if of_runs else ():
        yield f"a split was killed, or still runs; --commit puts back what is in {folder}/files"
    for folder in _folders_in(git_dir, _KEPT_FOLDER):
        yield from _about_kept(folder)


def _about_kept(folder: str) -> Iterator[str]:
    if paths := kept_paths(to_os(folder)):
        yield (
            f"{some_names(paths)} changed during a split, and the other version is in {folder};"
            " compare them, then delete that folder"
        )


def _folders_in(git_dir: str, start: str = SPLIT_FOLDER) -> list[str]:
    names = sorted(name for name in os.listdir(git_dir) if name.startswith(start))
    return [with_slashes(os.path.join(git_dir, name)) for name in names]


def _refuse_if_at_work(folder: str, seconds: float) -> None:
    for lock in f"{folder}/{_RUN_LOCK}", f"{folder}/{_COMMIT_LOCK}":
        if not locks.wait_for(lock, seconds):
            raise LcsdiffError(
                "another lcsdiff split, or a hook that it started, is at work here;"
                f" if none is, delete {lock}"
            )
