"""Work that git has under way, which a commit of ours would end or spoil."""

import os

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.process import git_line

# The next commit would conclude these, and take its parents or its author from them.
_UNDER_WAY = {"MERGE_HEAD": "merge", "CHERRY_PICK_HEAD": "cherry-pick", "REVERT_HEAD": "revert"}


def refuse_to_plan(git_dir: str) -> None:
    for name, what in _UNDER_WAY.items():
        if _exists(git_dir, name):
            raise LcsdiffError(f"cannot split during a {what}; finish it, or git {what} --abort")


def refuse_to_commit(git_dir: str) -> None:
    if _exists(git_dir, "MERGE_AUTOSTASH"):
        raise LcsdiffError(
            "cannot split while a merge has edits stashed, as git would put them into a part;"
            " git merge --quit keeps them in the stash, for git stash pop after the split"
        )
    if command := _stopped_in_a_commit(git_dir):
        raise LcsdiffError(
            f"cannot split while git {command} is stopped in a commit, whose author and message"
            f" would be lost; git {command} --continue first"
        )
    if os.path.lexists(lock := git_line("rev-parse", "--git-path", "index") + ".lock"):
        raise LcsdiffError(f"another git is at work here; if none is, delete {lock}")


def _exists(git_dir: str, name: str) -> bool:
    """With reftable, some of them are not files."""
    is_file = os.path.exists(os.path.join(git_dir, name))
    return is_file or bool(git_line("rev-parse", "-q", "--verify", name, may_miss=True))


def _stopped_in_a_commit(git_dir: str) -> str:
    if os.path.isdir(folder := os.path.join(git_dir, "rebase-apply")):
        return "am" if os.path.exists(os.path.join(folder, "applying")) else "rebase"
    if not os.path.isdir(folder := os.path.join(git_dir, "rebase-merge")):
        return ""
    try:
        with open(os.path.join(folder, "done"), "rb") as file:
            step = file.read().strip().splitlines()[-1].split()[0]
    except (OSError, IndexError):
        return "rebase"
    # These stop between commits, which is where people take one apart.
    was_made = step in (b"edit", b"e") and os.path.exists(os.path.join(folder, "amend"))
    return "" if was_made or step in (b"break", b"b", b"exec", b"x") else "rebase"
