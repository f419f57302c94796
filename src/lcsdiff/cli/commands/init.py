"""`lcsdiff init`: write a policy from the repository's own history."""

import os

from lcsdiff.cli.help.usage import answered, refuse
from lcsdiff.cli.options.checking import INIT, InitFlags
from lcsdiff.cli.terminal.output import STDERR, complain, say, with_progress
from lcsdiff.errors import LcsdiffError
from lcsdiff.git.config import read_config
from lcsdiff.git.contents.repository import Repository
from lcsdiff.git.history.commit_names import find_commit
from lcsdiff.git.history.commits import Commit
from lcsdiff.git.history.revisions import see_only_what_is_shared
from lcsdiff.policy.file import OWN_FILE
from lcsdiff.policy.history import Counted, count_history, recent_commits
from lcsdiff.policy.proposal import propose
from lcsdiff.policy.rules import Choices, Policy
from lcsdiff.policy.sources import USUAL_PATHS, Policies
from lcsdiff.reports.init_proposal import effect, policy_text


def run(words: list[str]) -> int:
    flags, operands = InitFlags.parse(words)
    if answered(INIT, flags):
        return 0
    refuse(operands)
    see_only_what_is_shared()
    repository = Repository(read_config())
    path = None if flags.print else _free_path(repository)
    newest = repository.committed(head := find_commit("HEAD"))
    commits, notes = recent_commits(repository, head, flags.history) if head else ([], [])

    def counted(commits: list[Commit], policy: Policy) -> Counted:
        found, faults = count_history(repository, commits, policy, newest, with_progress)
        notes.extend(faults)
        return found

    proposal = propose(counted(commits, Policy()), newest, counted)
    complain(*notes)
    if path is None:
        say(policy_text(proposal))
        say(effect(proposal), STDERR)
        return 0
    with open(path, "x", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in policy_text(proposal))
    say(
        [
            *effect(proposal),
            f"Wrote {OWN_FILE}. Read it, commit it, then: lcsdiff install --hook-only",
        ]
    )
    return 0


def _free_path(repository: Repository) -> bytes:
    if repository.checkout is None:
        raise LcsdiffError("there is no work tree to write in; use lcsdiff init --print")
    path = repository.checkout + OWN_FILE.encode()
    policies, staged = Policies(repository, Choices(), None), repository.staged(USUAL_PATHS)
    if os.path.lexists(path) or policies.checked_out(staged) or policies.committed(staged):
        raise LcsdiffError(
            "there is a policy already, and it was left alone; lcsdiff init --print shows a new one"
        )
    return path
