"""Make a series of commits through `git commit`, from an index of our own.

Invariant: the real index is never written. Only HEAD moves, so wherever the series stops, what has
not been committed is still staged. But git and its hooks take our index for the only one. What
they may do about that cannot be foreseen, so each result is compared with what was meant, and all
that they could harm is held in safekeeping.
"""

import os
import shlex
import subprocess
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.committing import locks
from lcsdiff.git.committing.safekeeping import Notify, Safekeeping
from lcsdiff.git.committing.side_index import Changes, Entry, changes_of
from lcsdiff.git.contents.drafts import Drafts
from lcsdiff.git.history.originals import Original
from lcsdiff.git.process import git_program, run_git
from lcsdiff.model import FilePair
from lcsdiff.text import some_names, to_os

_VERIFYING_HOOKS = ("pre-commit", "commit-msg")
_OTHER_HOOKS = ("prepare-commit-msg", "post-commit", "post-index-change", "reference-transaction")
_SECONDS_UNTOLD, _SECONDS_FOR_HOOKS = 1, 30


def undo_command(start: str | None) -> str:
    return f"git reset --soft {start}" if start else "git update-ref -d HEAD"


class Series:
    def __init__(
        self, kept: Safekeeping, start: str | None, drafts: Drafts, notify: Notify
    ) -> None:
        self._kept, self._index = kept, kept.index
        self._drafts = drafts
        self._notify = notify
        self._start = self._head = start or ""
        self._branch = self._branch_now()
        self._empty_tree = self._index.line("hash-object", "-t", "tree", "--stdin")
        self._staged = self._tree = ""
        self._amends = False
        self._unwatched: dict[bytes, bool] = {}  # by git; True if it must stay so even in its part
        self.edited: set[bytes] = set()  # by hooks, in the commits that are made

    @property
    def undo(self) -> str:
        is_elsewhere = self._branch and self._branch != self._branch_now()
        back = f"git symbolic-ref HEAD {shlex.quote(self._branch)} && "  # it moves no file
        return back * bool(is_elsewhere) + undo_command(self._start)

    def prepare(self, pairs: Sequence[FilePair], starts: Sequence[str | None] = ()) -> None:
        """For a rewrite, `starts` are the commits that the parts will stand on."""
        index, planned = self._index, changes_of(pairs)
        self._staged = self._kept.hold_staged()
        bases = [start or self._empty_tree for start in starts] or [self._base]
        met = [each for base in bases for each in index.changes(self._staged, base).items()]
        met += ((new.path, Entry(new.mode, new.oid)) for _, new, *_ in pairs)
        staged = index.entries(path for path, _ in met)
        if starts:
            self._kept.old_tip.hold(self._head)
        elif wrong := _differing(planned, index.changes(self._base, self._staged)):
            raise LcsdiffError(f"the plan is not what is staged for {some_names(wrong)}; try again")
        index.git("update-index", "-q", "--refresh", may_miss=True)
        tagged = ((row[:1], row[2:]) for row in index.rows("ls-files", "-v") if row[:1] != b"H")
        # After `git rm --cached` the file is private, and no hook's `git add -u` may take it.
        dropped = (path for path, entry in staged.items() if not entry.mode)
        self._unwatched = dict.fromkeys(filter(self._is_on_disk, dropped), False) | {
            path: tag.upper() == b"S"
            for tag, path in tagged
            # What a sparse checkout leaves out may be most of the tree, and no hook brings it back.
            if tag.upper() != b"S" or path in staged or self._is_on_disk(path)
        }
        unstaged = index.rows("diff-files", "--name-only", "--ignore-submodules=dirty")
        entries = index.entries([*staged, *unstaged, *self._unwatched])
        modes = dict.fromkeys((path, mode) for path, (mode, _) in (*entries.items(), *met) if mode)
        self._kept.files.take(modes)

    def start_on(self, parents: Sequence[str], original: Original) -> None:
        """Git makes a first commit only on a branch that has none, so we amend an empty one."""
        self._amends = not parents
        empty = self._amends and self._commit_tree(self._index.line("mktree"), [], original)
        self._move_to(empty or parents[0], f"take {original.oid[:10]} apart")

    def copy(self, original: Original, parents: Sequence[str]) -> str:
        """As a rebase would pick it, with no hooks. Its tree is the same, so nothing conflicts."""
        if parents == original.parents:
            return original.oid
        return self._commit_tree(f"{original.oid}^{{tree}}", parents, original)

    def end_like(self, original: str) -> str:
        self._expect_none(self._index.changes(original, self._head), "last part")
        return self._head

    def finish_at(self, commit: str) -> None:
        self._move_to(commit, "finish")
        self._kept.old_tip.release()

    def stage(self, pairs: Sequence[FilePair]) -> None:
        self._expect_head()
        index, files, planned = self._index, self._kept.files, changes_of(pairs)
        for _, oid in planned.values():
            if (data := self._drafts.contents.get(oid)) is not None:
                index.git("hash-object", "-w", "--no-filters", "--stdin", feed=data)
        self._tree = index.build(self._base, planned)
        self._expect_none(_differing(planned, index.changes(self._base, self._tree)), "next commit")
        offered = index.entries(files.paths)
        index.hide(
            path
            for path, (mode, _) in offered.items()
            if mode
            if files.is_in_the_way(path, mode)
            or (path in self._unwatched and (self._unwatched[path] or path not in planned))
        )
        files.before_commit(offered)

    def commit(self, message: str, options: Sequence[str], env: Mapping[str, str]) -> bool:
        """Git keeps our terminal, for its hooks, its editor and a passphrase."""
        edited: set[bytes] = set()
        try:
            with locks.hold(self._kept.commit_lock) as lock:
                status = subprocess.call(
                    [
                        "git",
                        "commit",
                        f"--message={message}",
                        *options,
                        *["--amend"] * self._amends,
                    ],
                    executable=git_program(),
                    cwd=self._index.top,
                    env=self._index.env_from(env),
                    pass_fds=[lock.fileno()] * (sys.platform != "win32"),
                )
            if status not in (0, 1):
                self._wait_for_hooks()
            if not status or self._head_now() != self._head:
                edited = self._accept_head(verified="--no-verify" not in options)
        finally:
            self._kept.put_back(leave=edited)
        return not status

    def finish(self) -> None:
        self._expect_none(
            self._index.changes(self._staged, self._base).keys() - self.edited, "last commit"
        )

    @property
    def _base(self) -> str:
        return self._head or self._empty_tree

    def _expect_head(self) -> None:
        if (self._head_now(), self._branch_now()) != (self._head, self._branch):
            raise LcsdiffError("HEAD was moved while the parts were being committed")

    def _move_to(self, commit: str, why: str) -> None:
        self._expect_head()
        self._kept.old_tip.move_head(self._head, commit, why)
        self._head = commit

    def _commit_tree(self, tree: str, parents: Sequence[str], like: Original) -> str:
        is_signed = self._drafts.repository.config.flag("commit.gpgsign") and parents
        words = *(f"-p{oid}" for oid in parents), *["-S"] * bool(is_signed), tree
        env = self._index.env_from(os.environ | like.author.env)
        return (
            run_git("-C", self._index.top, "commit-tree", *words, feed=to_os(like.message), env=env)
            .decode()
            .strip()
        )

    def _is_on_disk(self, path: bytes) -> bool:
        return os.path.lexists(os.path.join(self._index.top, path))

    def _wait_for_hooks(self) -> None:
        """A git that is killed does not wait for its hook, which may have edits to put back."""
        if not locks.wait_for(self._kept.commit_lock, _SECONDS_UNTOLD):
            self._notify("waiting for a hook to end")
            locks.wait_for(self._kept.commit_lock, _SECONDS_FOR_HOOKS)

    def _accept_head(self, *, verified: bool) -> set[bytes]:
        """Returns the paths that a hook changed. The next part builds on those."""
        index, head = self._index, self._head_now()
        has_hooks = self.has_hooks(_OTHER_HOOKS + _VERIFYING_HOOKS * verified)
        since = ["--first-parent", "--parents", head, *[f"^{self._head}"] * bool(self._head), "--"]
        made = index.line("rev-list", *since).splitlines() if head else []
        follows = bool(made) and made[-1].split()[1:] == self._head.split() * (not self._amends)
        if not follows or (len(made) > 1 and not has_hooks) or self._branch_now() != self._branch:
            raise LcsdiffError("HEAD is not at a new commit on top of the one before")
        edited = set(index.changes(self._tree, head))
        if edited:  # a hook has its way through our index, so it must show there too
            self._expect_none(
                edited & index.changes(None, head).keys() if has_hooks else edited, "commit"
            )
        self._head, self._amends = head, False
        self.edited |= edited
        return edited

    def has_hooks(self, events: Collection[str] = _VERIFYING_HOOKS) -> bool:
        folder = self._index.line("rev-parse", "--path-format=absolute", "--git-path", "hooks")
        settings = self._drafts.repository.config
        in_config = any(key.startswith("hook.") and key.endswith(".event") for key in settings)
        files = (f"{folder}/{event}{suffix}" for event in events for suffix in ("", ".exe"))
        return in_config or any(os.access(file, os.X_OK) for file in files)

    def _expect_none(self, wrong: Collection[bytes], what: str) -> None:
        if wrong:
            raise LcsdiffError(
                f"the {what} differs from the plan in {some_names(wrong)}, and no hook did that"
            )

    def _head_now(self) -> str:
        return self._index.line("rev-parse", "-q", "--verify", "HEAD", may_miss=True)

    def _branch_now(self) -> str:
        return self._index.line("symbolic-ref", "-q", "HEAD", may_miss=True)


@contextmanager
def series_from(start: str | None, drafts: Drafts, notify: Notify) -> Iterator[Series]:
    kept = Safekeeping.begin(drafts.repository, notify)
    try:
        yield Series(kept, start, drafts, notify)
    finally:
        kept.put_back(leave=set())  # if that fails, all stays for the next run to take over
        kept.end()


def _differing(one: Changes, other: Changes) -> set[bytes]:
    return {path for path, _ in one.items() ^ other.items()}
