"""An index of our own beside the real one, and the git that works on it."""

import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.process import Word, finish, git_line, git_program
from lcsdiff.model import ABSENT, FilePair
from lcsdiff.text import from_os

# Git, and each hook's git, takes this index for the only one. So none may tidy up after another
# index, nor leave out entries, nor take a mark off an entry that we have hidden.
_SETTINGS = (
    *("gc.auto=0", "maintenance.auto=false", "core.splitIndex=false"),
    *("index.sparse=false", "sparse.expectFilesOutsideOfPatterns=true"),
)
_PLACES = ("GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY")


class Entry(NamedTuple):
    mode: int = ABSENT
    oid: str = ""


Changes = dict[bytes, Entry]  # what each path becomes


def changes_of(pairs: Iterable[FilePair]) -> Changes:
    """Of one commit, or of several in their order."""
    found: Changes = {}
    for old, new, *_ in pairs:
        if old.mode:
            found[old.path] = Entry()
        if new.mode:
            found[new.path] = Entry(new.mode, new.oid)
    return found


def index_info(changes: Changes, null_id: str) -> bytes:
    """What `git update-index -z --index-info` reads."""
    removals_first = sorted(changes.items(), key=lambda change: bool(change[1].mode))
    return b"".join(
        b"%o %s\t%s\0" % (mode, (oid or null_id).encode(), path)
        for path, (mode, oid) in removals_first
    )


class SideIndex:
    def __init__(self, repository: Repository, path: str) -> None:
        self.top = os.path.abspath(repository.top or b".")
        self._null_id = repository.null_id
        self._path = path
        self._real = os.path.abspath(git_line("rev-parse", "--git-path", "index"))
        # Settled now: a hook may remove the folder that we were started in.
        self._places = {
            name: os.path.abspath(os.environ[name]) for name in _PLACES & os.environ.keys()
        }

    def env_from(self, env: Mapping[str, str]) -> dict[str, str]:
        """For a git that is started at the top."""
        settings = [env.get("GIT_CONFIG_PARAMETERS", ""), *(f"'{each}'" for each in _SETTINGS)]
        ours = {"GIT_INDEX_FILE": self._path, "GIT_CONFIG_PARAMETERS": " ".join(settings).strip()}
        return {**env, **self._places, **ours}

    def git(self, *words: Word, feed: bytes = b"", may_miss: bool = False) -> bytes:
        """Out of reach of Ctrl-C, which must not end the work of putting things back."""
        process = subprocess.Popen(
            ["git", "-c", "core.safecrlf=false", *words],
            executable=git_program(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=self.top,
            env=self.env_from(os.environ),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        return finish(process, feed, may_miss=may_miss)

    def line(self, *words: Word, feed: bytes = b"", may_miss: bool = False) -> str:
        return from_os(self.git(*words, feed=feed, may_miss=may_miss)).removesuffix("\n")

    def rows(self, command: str, *words: str) -> list[bytes]:
        return self.git(command, "-z", *words).split(b"\0")[:-1]

    def copy_real(self) -> str:
        """Returns the staged tree. A copy knows which files are unchanged on disk, and which a
        sparse checkout leaves out."""
        with suppress(FileNotFoundError):
            os.unlink(self._path)
        with suppress(FileNotFoundError):
            shutil.copy2(self._real, self._path)
        return self.line("write-tree")

    def build(self, start: str, changes: Changes) -> str:
        """Returns the tree that it then holds."""
        # Not read-tree, which refuses to replace a hidden entry whose file has been edited.
        feed = index_info(self.changes(None, start) | changes, self._null_id)
        self.git("update-index", "-z", "--index-info", feed=feed)
        return self.line("write-tree")

    def entries(self, paths: Iterable[bytes]) -> Changes:
        listed = (row.partition(b"\t") for row in self.rows("ls-files", "--stage"))
        found = dict.fromkeys(paths, Entry())
        for fields, _, path in listed:
            if path in found:
                mode, oid, _ = fields.decode().split()
                found[path] = Entry(int(mode, 8), oid)
        return found

    def unmerged(self) -> set[bytes]:
        return {row.partition(b"\t")[2] for row in self.rows("ls-files", "--unmerged")}

    def hide(self, paths: Iterable[bytes]) -> None:
        """Git then neither compares these entries with the work tree, nor checks them out."""
        if feed := b"".join(path + b"\0" for path in paths):
            self.git("update-index", "-z", "--skip-worktree", "--stdin", feed=feed)

    def changes(self, old: str | None, new: str) -> Changes:
        """From a tree, or else from this index, to another tree."""
        command, *ends = (
            ("diff-tree", "-r", old, new) if old else ("diff-index", "--cached", "-R", new)
        )
        rows = iter(self.rows(command, "--no-renames", "--ignore-submodules=none", *ends, "--"))
        found = {}
        for fields, path in zip(rows, rows, strict=True):
            _, mode, _, oid, _ = fields.decode().split()
            found[path] = Entry(int(mode, 8), oid) if int(mode, 8) else Entry()
        return found
