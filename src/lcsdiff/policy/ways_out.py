"""How to waive a change that is stopped, in commands that lose nothing."""

import sys

from lcsdiff.git.caller.commit_command import committing
from lcsdiff.git.history.commits import Commit
from lcsdiff.git.history.revisions import Subject
from lcsdiff.git.history.waivers import TRAILER
from lcsdiff.git.process import git_version, git_words
from lcsdiff.policy.verdict import Verdict

_TRAILER_OPTION_SINCE = (2, 32)
_LINE = f'"{TRAILER}: why"'
_BY_VARIABLE = 'LCSDIFF_ALLOW="why" ' + (
    "in the environment" if sys.platform == "win32" else "before the command"
)


def way_out(verdict: Verdict, subject: Subject) -> str:
    if not subject.commit:
        return _for_staged()
    at_fault = _at_fault(verdict, subject)
    if not at_fault or (oldest := at_fault[0]).oid == subject.commit:
        how = (
            f" --trailer {_LINE}" if _has_trailer_option() else f", and end its message in {_LINE}"
        )
        start = f"or let {subject.commit[:10]} through with a reason"
        return f"{start}: on its branch, git commit --amend --only{how}"
    if _can_rebase(verdict, subject):
        start = f"{oldest.oid[:10]}~" if oldest.parents else "--root"
        how = f"git rebase -i {start}, and reword it to end in {_LINE}"
        return f"or let a commit through: on its branch, {how}"
    which = oldest.oid if verdict.parts is not None or len(at_fault) == 1 else "ITS_FULL_ID"
    add = f"git interpret-trailers --no-divider --trailer {_LINE}"
    return (
        "or let a commit through. A rebase would drop what a merge here adds, so on its branch:"
        f" git filter-branch -f --msg-filter 'if test $GIT_COMMIT = {which}; then {add};"
        f" else cat; fi' -- HEAD {' '.join(_untouched(oldest, subject.commit))}"
    )


def _untouched(oldest: Commit, tip: str) -> list[str]:
    """Leaves out all that does not lead from that commit: a rewrite would cost it its signature."""
    between = "--ancestry-path", tip, f"^{oldest.oid}", "--"
    parents = {*oldest.parents, *git_words("rev-list", "--parents", *between)}
    edge = sorted(parents - {oldest.oid, *git_words("rev-list", *between)})
    last = git_words("merge-base", "--independent", *edge) if edge else []
    return ["--not"] * bool(last) + [oid[:12] for oid in last]


def _can_rebase(verdict: Verdict, subject: Subject) -> bool:
    """Not over a merge, whose own edits it leaves out without a word."""
    if not subject.commit or not (at_fault := _at_fault(verdict, subject)):
        return False
    before = [f"^{parent}" for parent in at_fault[0].parents[:1]]
    return not git_words("rev-list", "--merges", "-1", subject.commit, *before, "--")


def _at_fault(verdict: Verdict, subject: Subject) -> list[Commit]:
    failed = [part.commit for part in verdict.parts or () if part.commit and not part.ok]
    return failed or list(subject.commits)


def _for_staged() -> str:
    git, start = committing(), "or let it through with a reason"
    if git.hides_message or (git.amends and not _has_trailer_option()):
        return (
            f"{start}: end the message in {_LINE} for its push and, since this hook"
            f" cannot read that message, put {_BY_VARIABLE}."
        )
    how = "--trailer" if _has_trailer_option() else '-m "subject" -m'
    command = f"git commit{' --amend' * git.amends} {how} {_LINE}"
    return (
        f"{start}: {command} (that holds for its push too; {_BY_VARIABLE} frees this check alone)."
    )


def _has_trailer_option() -> bool:
    return git_version() >= _TRAILER_OPTION_SINCE
