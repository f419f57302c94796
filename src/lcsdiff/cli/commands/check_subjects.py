"""What the check is asked about: by flags, by a hook's stdin, or by pre-commit's variables."""

import os
import stat
import sys

from lcsdiff.errors import LcsdiffError
from lcsdiff.git.caller import ancestors
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history import pushes, revisions
from lcsdiff.git.history.pushes import Update
from lcsdiff.git.history.revisions import Subject
from lcsdiff.text import from_os

_HOW_TO_PASS_IT = "under a hook manager, pass git's stdin on (lefthook: use_stdin: true)"


def of_pre_commit(repository: Repository) -> tuple[Subject, bool] | None:
    """The subject that pre-commit or prek names, and whether it is a push."""
    start, end, local, ref, remote = (
        os.environ.get(f"PRE_COMMIT_{name}", "")
        for name in ("FROM_REF", "TO_REF", "LOCAL_BRANCH", "REMOTE_BRANCH", "REMOTE_NAME")
    )
    if start and not remote:
        return revisions.branch(start, end or "HEAD"), False
    # For a push that holds a root commit, pre-commit names neither end, and prek only one.
    if not end and not local:
        return None
    update = Update(ref, start, end or local)
    # They name one ref only. If that is a tag, its commits are likely those of the branch.
    if ref.startswith("refs/") and not ref.startswith("refs/tags/") and not update.is_checked:
        return Subject([], empty=f"{ref} is not a branch, so nothing was checked"), True
    return pushes.push(repository, update, pushes.FETCHED), True


def of_push(repository: Repository) -> list[Update] | Subject:
    """Git's list of refs, or else what stands in for it."""
    if listing := _hook_input():
        return [update for update in pushes.sent(listing) if update.is_checked]
    if found := of_pre_commit(repository):
        return found[0]
    if listing is None:
        raise LcsdiffError(f"nothing was checked, as stdin is not git's list; {_HOW_TO_PASS_IT}")
    # Git's own list is empty when all is up to date. So is a manager's, that does not pass it on.
    managed = any("lefthook" in process.words[0] for process in ancestors.up_to_git())
    empty = "nothing was checked, as no ref is listed to push" + f"; {_HOW_TO_PASS_IT}" * managed
    return Subject([], empty=empty)


def received_updates() -> list[Update]:
    if not (listing := _hook_input()):
        raise LcsdiffError("nothing was checked: --pre-receive needs git's list of refs on stdin")
    return pushes.received(listing)


def _hook_input() -> str | None:
    """None for a terminal or the null device: git's list comes through a pipe, even if empty."""
    if not sys.stdin or stat.S_ISCHR(os.fstat(sys.stdin.fileno()).st_mode):
        return None
    return from_os(sys.stdin.buffer.read().strip())
